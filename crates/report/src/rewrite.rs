//! Proposes rewrites for the errors that come of a value that is not refined, or does not widen.
//!
//! ```text
//! when job.state is                   when job.state is
//!     Done -> 0                =>         Done -> 0
//!     _ -> retry(job.state)               other -> retry(other)
//! ```
//!
//! Only a name that a branch binds narrows and widens, so every rewrite makes a value such a name.
//! [`suspects`] follows the types of an error back to the values that may have brought them.
//! [`narrow`] names one in a branch that tests it, and [`widen`] gives one a branch of its own.
//!
//! Nothing here predicts types. A proposal is a guess, and is advice only once the module has been
//! checked with it, which the driver does.

mod comparison;
mod draft;
mod narrow;
mod outline;
mod suspects;
mod widen;

use whittle_base::Name;
use whittle_canonicalize::{Expr, ExprId, Module};
use whittle_parse::Syntax;
use whittle_solve::{Context, Difference, MatchKind, Mismatch, Problem, ProblemKind, Solved};

use self::draft::{Draft, Scope};
pub use self::draft::{Reason, Rewrite};
use self::narrow::Test;
use self::outline::Outline;
use crate::closest;

/// How many tests, peers, fields or other uses of a value are tried one by one.
const MOST_ALTERNATIVES: usize = 3;

/// Proposes rewrites for the problems of one module.
pub struct Rewriter<'a> {
    outline: Outline<'a>,
}

/// A rewrite that is yet to be written.
enum Plan {
    /// Name a value in these tests of it, innermost first.
    Narrow(Vec<Test>),
    /// Use a refined name in place of this copy of it.
    Inline(ExprId),
    /// Pass on the error of this call with `?`.
    Propagate(ExprId),
    /// Put each of these through a `when`.
    Widen(Vec<ExprId>),
    /// Put the result of this function through a `when`.
    Wrap(ExprId),
    /// Put these fields of this record or tuple through a `when`.
    Rebuild(ExprId, Vec<Name>),
}

impl<'a> Rewriter<'a> {
    /// A rewriter for `module`, which was read from `text`. It takes a walk over all the code.
    pub fn new(module: &'a Module, solved: &'a Solved, text: &'a str, syntax: Syntax) -> Self {
        Self { outline: Outline::new(module, solved, text, syntax) }
    }

    /// Whether a problem is of a kind that may have rewrites.
    pub fn may_mend(problem: &Problem) -> bool {
        if let ProblemKind::Mismatch(mismatch) = &problem.kind {
            let is_about_unions = mismatch.under.is_some()
                || matches!(mismatch.difference, Difference::Tags { .. } | Difference::Rest { .. });
            is_about_unions && !matches!(mismatch.context, Context::Pattern(_))
        } else {
            matches!(problem.kind, ProblemKind::NonExhaustive { kind: MatchKind::When(_), .. })
        }
    }

    /// Rewrites that may remove a problem, best first. Each keeps the meaning of the program, but
    /// none is known to compile.
    pub fn propose(&self, problem: &Problem) -> impl Iterator<Item = Rewrite> {
        let outline = &self.outline;
        let blamed = outline.at(problem.span).filter(|_| Self::may_mend(problem));
        blamed.into_iter().flat_map(move |blamed| {
            let plans = if let ProblemKind::Mismatch(mismatch) = &problem.kind {
                self.plans(blamed, mismatch)
            } else if let Expr::When { condition, .. } = outline.expr(blamed) {
                self.narrowings(&suspects::sources(outline, [condition]))
            } else {
                Vec::new()
            };
            let scope = Scope::around(outline, blamed);
            plans.into_iter().filter_map(move |plan| {
                let draft = Draft::new(outline, &scope);
                match plan {
                    Plan::Narrow(tests) => narrow::name_in(draft, &tests),
                    Plan::Inline(copy) => widen::inline(draft, copy),
                    Plan::Propagate(call) => widen::propagate(draft, call),
                    Plan::Widen(values) => widen::rebind(draft, &values),
                    Plan::Wrap(function) => widen::wrap(draft, function),
                    Plan::Rebuild(value, fields) => widen::rebuild(draft, value, &fields),
                }
            })
        })
    }

    /// Why a problem arises, as far as that can be told without a rewrite that works.
    pub fn explain(&self, problem: &Problem) -> Option<Reason> {
        let ProblemKind::Mismatch(mismatch) = &problem.kind else { return None };
        let Difference::Tags { extra, .. } = &mismatch.difference else { return None };
        let values = suspects::sources(&self.outline, self.outline.at(problem.span));
        values.into_iter().find_map(|value| narrow::futile_comparison(&self.outline, value, extra))
    }

    fn plans(&self, blamed: ExprId, mismatch: &Mismatch) -> Vec<Plan> {
        let outline = &self.outline;
        let found = suspects::sources(outline, [blamed]);
        let mut peers = suspects::sources(outline, suspects::peers(outline, mismatch.context));
        peers.retain(|peer| !found.contains(peer));
        let all = [&found[..], &peers].concat();

        let mut plans = self.narrowings(&all);
        plans.extend(all.iter().copied().map(Plan::Inline));
        if !self.may_need_widening(blamed, mismatch) {
            return plans;
        }
        // Widening adds tags, so a value that has too many needs a wider peer.
        let has_too_many =
            matches!(&mismatch.difference, Difference::Tags { missing, .. } if missing.is_empty());
        let fixed = |values: &[ExprId]| -> Vec<_> {
            values.iter().copied().filter(|&value| outline.is_fixed_union(value)).collect()
        };
        let (found, peers, all) = (fixed(&found), fixed(&peers), fixed(&all));
        for &value in if has_too_many { &peers } else { &all } {
            plans.extend([Plan::Propagate(value), Plan::Widen(vec![value])]);
        }
        if let Some(&first) = found.first() {
            let pairs = peers.iter().take(MOST_ALTERNATIVES);
            plans.extend(pairs.map(|&peer| Plan::Widen(vec![first, peer])));
        }
        if all.len() > 2 {
            plans.push(Plan::Widen(all));
        }
        if !has_too_many && outline.place(blamed).is_some() {
            plans.push(Plan::Wrap(blamed));
            let unions = outline.fields(blamed).into_iter().filter(|it| outline.is_union(it.value));
            let unions: Vec<_> = unions.map(|field| field.name).collect();
            let alone = unions.iter().take(MOST_ALTERNATIVES);
            plans.extend(alone.map(|&field| Plan::Rebuild(blamed, vec![field])));
            plans.extend((unions.len() > 1).then_some(Plan::Rebuild(blamed, unions)));
        }
        // The uses of one name share its type, so another of them may have decided it.
        if let Some((value, place)) = found.iter().find_map(|&it| Some((it, outline.place(it)?))) {
            let reads: Vec<_> = outline.reads(&place).collect();
            let others = reads.iter().filter(|&&read| read != value).take(MOST_ALTERNATIVES);
            plans.extend(others.map(|&read| Plan::Widen(vec![read])));
            plans.extend((reads.len() > 1).then_some(Plan::Widen(reads)));
        }
        plans
    }

    /// For each value, each test around it alone, and then all of them together.
    fn narrowings(&self, values: &[ExprId]) -> Vec<Plan> {
        let mut plans = Vec::new();
        for &value in values {
            let tests = narrow::tests_around(&self.outline, value);
            let alone = tests.iter().take(MOST_ALTERNATIVES);
            plans.extend(alone.map(|test| Plan::Narrow(vec![test.clone()])));
            plans.extend((tests.len() > 1).then_some(Plan::Narrow(tests)));
        }
        plans
    }

    /// Whether a wider union could be what was meant. One would also silence a misspelt tag, and a
    /// comparison with a tag that the value never is.
    fn may_need_widening(&self, blamed: ExprId, mismatch: &Mismatch) -> bool {
        let is_tag = |id| matches!(self.outline.expr(id), Expr::Tag { .. });
        if let Context::Operand { left, .. } = mismatch.context
            && (is_tag(blamed) || left.is_some_and(is_tag))
        {
            return false;
        }
        if let Difference::Tags { extra, accepted, .. } = &mismatch.difference {
            let near = |name| closest(name, accepted.iter().map(String::as_str));
            !(is_tag(blamed) && extra.iter().any(|tag| near(&tag.name).is_some()))
        } else {
            matches!(mismatch.difference, Difference::Rest { .. })
        }
    }
}
