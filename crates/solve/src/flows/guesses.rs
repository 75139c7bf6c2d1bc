//! The uses of an annotation that come before its body has been checked.
//!
//! In a recursive group, `dive` may widen the result of `descend : U8 -> [Bottom]o`, and so gets a
//! variable of its own for `o`. That is a guess that the body of `descend` leaves `o` free. Whatever
//! the body turns out to do to `o` is done to that variable too, which may touch another annotation
//! in turn. So the order of the group's functions makes no difference.

use rustc_hash::FxHashSet;

use super::table::{Failure, Flows, Guess};
use crate::mismatch::Expected;
use crate::problem::{Context, ProblemKind};
use crate::store::{ClashKind, Demand, Store, Unified};
use crate::types::{Flag, Level, TypeId};

impl Flows {
    pub(crate) fn guess(&mut self, guess: Guess) {
        self.guesses.push(guess);
    }

    /// Whether the definitions above the level `outer` have guesses to correct.
    pub(crate) fn has_guesses(&self, outer: Level) -> bool {
        self.guesses.iter().any(|guess| guess.level > outer)
    }

    /// Corrects those guesses, and says whether any was wrong.
    pub(crate) fn correct_guesses(&mut self, store: &mut Store, outer: Level) -> bool {
        let mut any = false;
        for guess in
            self.guesses.iter_mut().filter(|guess| guess.level > outer && !guess.pairs.is_empty())
        {
            let count = guess.pairs.len();
            if let Err(mut clash) = correct(store, guess) {
                if let ClashKind::Types { .. } = clash.kind {
                    // Two presences mean nothing without the field that they are of.
                    let whole = store.tentatively(|store| store.unify(guess.declared, guess.used));
                    clash = whole.err().unwrap_or(clash);
                }
                let expected = Expected::new(guess.used, Context::Recursion);
                let mismatch = Box::new(store.mismatch(guess.declared, expected, *clash));
                let problem = ProblemKind::Mismatch(mismatch);
                self.failures.push(Failure { span: guess.span, problem, left_over: None });
                guess.pairs.clear();
            }
            any |= guess.pairs.len() < count;
        }
        any
    }

    pub(crate) fn drop_guesses(&mut self, outer: Level) {
        self.guesses.retain(|guess| guess.level <= outer);
    }
}

/// Ties the copy of each variable that is no longer free, and forgets that pair.
fn correct(store: &mut Store, guess: &mut Guess) -> Unified {
    guess.pairs.sort_by_key(|&(original, _)| store.real(original));
    // A variable gets into the type of the use by way of a `_`, or as an argument.
    let shared: FxHashSet<_> = store.variables(guess.used).into_iter().collect();
    let is_free = |store: &Store, variable| {
        store.level(variable) >= guess.level
            && !(store.is_output(variable) && store.has(variable, Flag::Live))
            && !shared.contains(&variable)
    };
    let mut free: Vec<(TypeId, TypeId)> = Vec::new();
    for &(original, copy) in &guess.pairs {
        store.spend(1);
        match (store.variable(original), free.last()) {
            (_, Some(&(last, other))) if store.real(last) == store.real(original) => {
                store.unify(other, copy)?;
            }
            (Some(variable), _) if is_free(store, store.real(original)) => {
                store.constrain(copy, Demand::of(variable))?;
                free.push((original, copy));
            }
            _ => store.unify(original, copy)?,
        }
    }
    guess.pairs = free;
    Ok(())
}
