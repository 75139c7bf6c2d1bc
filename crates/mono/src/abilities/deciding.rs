//! Lets narrow implementations decide the variables that their callers leave open.
//!
//! ```text
//! list : c, ElemWalker Trace c elem, (elem -> Inspector Trace) -> Inspector Trace
//!
//! bytes = |items, walk| Inspect.list(items, walk, Inspect.u8)
//! show = |@Stack(items)| bytes(items, List.walk)
//! ```
//!
//! Nothing in `show` says what the `state` of `List.walk` is. Before `show` is copied for the
//! formatter `Trace`, each name in its body is asked which type it *needs* in place of the one
//! that it would get. `bytes` asks `Inspect.list` in turn, whose implementation has `Trace` for
//! `state`. The answer *pins* that variable of `bytes`, and so the one of `show`, and the questions
//! are put again until no answer changes anything.
//!
//! A caller whose own type contradicts the answer cannot follow it. It asks for the copy at the
//! type that it has, and that is reported when the copy is built.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use whittle_base::ensure_stack;
use whittle_canonicalize::{Ability, BinderId, DefinitionId, ExprId};
use whittle_solve::TypeId;

use super::implementations::{Choice, Implementations};
use super::uses::{Outlines, Target};
use crate::ground::Ground;
use crate::input::{UnitId, Units};
use crate::top_level::{Referent, TopLevel};
use crate::typing::{Pins, ScopeId, Typing};
use crate::work::Scopes;

/// How many open questions cost a step for each further one. An implementation that asks for
/// itself at ever larger types then meets the limit on types before it takes much memory.
const QUESTIONS_PER_STEP: usize = 64;

/// Some code that is about to be copied.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Subject {
    /// A definition, whose type `scheme` is wanted at a ground type.
    Definition { definition: DefinitionId, scheme: TypeId, wanted: Ground },
    /// A top-level expect.
    Expect(ExprId),
    /// A use of `main`.
    Main(BinderId),
}

/// What the implementations that some code reaches make of its types.
struct Decision {
    scope: ScopeId,
    /// The type that a definition needs, if it is not the one that is wanted.
    needed: Option<Ground>,
    /// The pins of a local function that are on variables of the definitions around it.
    outward: Vec<(TypeId, Ground)>,
    /// The implementation that is behind either.
    cause: Option<(UnitId, DefinitionId)>,
}

enum Entry {
    /// It is being worked out. The flag says whether a cycle has led back to it.
    Open(bool),
    Done(Rc<Decision>),
}

/// The decisions so far.
pub(crate) struct Decisions {
    /// Whether the program has anything that could pin a variable.
    is_active: bool,
    /// The definitions that opaque types name as implementations.
    implementations: FxHashSet<(UnitId, DefinitionId)>,
    outlines: Outlines,
    entries: FxHashMap<(ScopeId, Subject), Entry>,
    /// The keys of the entries that are done, in that order.
    done: Vec<(ScopeId, Subject)>,
    depth: usize,
}

impl Decisions {
    pub(crate) fn new<'a>(units: &Units<'a>, top_level: &mut TopLevel<'a>) -> Self {
        let (mut implementations, mut is_active) = (FxHashSet::default(), false);
        for (unit, source) in units.iter().enumerate() {
            let types = &source.module.types;
            let opaques = types.declarations.values().flat_map(|declared| &declared.opaque);
            let lists = opaques.flat_map(|opaque| &opaque.implementations);
            for name in lists.flat_map(|it| &it.members).flatten().filter_map(|it| it.value) {
                let referent = top_level.referent(unit, name);
                implementations.extend(referent.and_then(Referent::definition));
                is_active |= !source.is_library;
            }
            is_active |= types.abilities.values().any(|it| it.builtin != Some(Ability::Eq));
        }
        let (outlines, entries) = Default::default();
        Self { is_active, implementations, outlines, entries, done: Vec::new(), depth: 0 }
    }
}

/// Adds to the decisions, with what that takes.
pub(crate) struct Decider<'d, 'a> {
    pub(crate) decisions: &'d mut Decisions,
    pub(crate) implementations: &'d mut Implementations<'a>,
    pub(crate) typing: &'d mut Typing<'a>,
    pub(crate) top_level: &'d mut TopLevel<'a>,
}

impl Decider<'_, '_> {
    /// The scope of a copy of some code. It is written in `outer`, which ends the scopes `around`
    /// it unless it is at the top level.
    ///
    /// # Errors
    ///
    /// The implementation that does not serve the type that is wanted.
    pub(crate) fn scope(
        &mut self,
        outer: ScopeId,
        around: &[ScopeId],
        subject: Subject,
    ) -> Result<ScopeId, (UnitId, DefinitionId)> {
        if !self.decisions.is_active {
            return Ok(self.plain_scope(outer, subject));
        }
        match self.decision(outer, around, subject).as_deref() {
            Some(Decision { needed: None, outward, scope, .. }) if outward.is_empty() => Ok(*scope),
            Some(&Decision { cause: Some(cause), .. }) => Err(cause),
            // The limit on types has been reached.
            Some(_) | None => Ok(self.plain_scope(outer, subject)),
        }
    }

    fn plain_scope(&mut self, outer: ScopeId, subject: Subject) -> ScopeId {
        match subject {
            Subject::Definition { definition, scheme, wanted } => {
                self.typing.instantiate(outer, definition, scheme, wanted)
            }
            Subject::Expect(_) | Subject::Main(_) => outer,
        }
    }

    /// The decision about some code, unless it is being worked out.
    fn decision(
        &mut self,
        outer: ScopeId,
        around: &[ScopeId],
        subject: Subject,
    ) -> Option<Rc<Decision>> {
        let key = (outer, subject);
        match self.decisions.entries.get_mut(&key) {
            Some(Entry::Done(decision)) => return Some(Rc::clone(decision)),
            Some(Entry::Open(is_on_cycle)) => {
                *is_on_cycle = true;
                return None;
            }
            None if self.typing.grounds.is_exhausted() => return None,
            None => self.decisions.entries.insert(key, Entry::Open(false)),
        };
        let first_inside = self.decisions.done.len();
        self.typing.grounds.spend(1 + self.decisions.depth / QUESTIONS_PER_STEP);
        self.decisions.depth += 1;
        let decision = Rc::new(ensure_stack(|| self.decide(outer, around, subject)));
        let Decisions { entries, done, depth, .. } = self.decisions;
        *depth -= 1;
        let open = entries.insert(key, Entry::Done(Rc::clone(&decision)));
        // Those that led back here took it that this needs nothing.
        if matches!(open, Some(Entry::Open(true)))
            && (decision.needed.is_some() || !decision.outward.is_empty())
        {
            done.drain(first_inside..).for_each(|inside| _ = entries.remove(&inside));
        }
        done.push(key);
        Some(decision)
    }

    fn decide(&mut self, outer: ScopeId, around: &[ScopeId], subject: Subject) -> Decision {
        let unit = self.typing.unit_of(outer);
        let (outline, signature) = {
            let outlines = &mut self.decisions.outlines;
            let source = &self.typing.units[unit];
            match subject {
                Subject::Definition { definition, scheme, wanted } => {
                    let value = source.module.body.definitions[definition].value;
                    let outline = outlines.of(self.typing.units, self.top_level, unit, value);
                    (outline, Some((definition, scheme, wanted)))
                }
                Subject::Expect(expr) => {
                    (outlines.of(self.typing.units, self.top_level, unit, expr), None)
                }
                Subject::Main(name) => (Outlines::of_name(source, unit, name), None),
            }
        };
        let own = signature.map(|(definition, ..)| (unit, definition));
        let mut cause = own.filter(|own| self.decisions.implementations.contains(own));
        let mut pins = Pins::default();
        let mut scope = match cause {
            Some(_) => self.typing.instantiate_pinned(outer, signature, &pins),
            None => self.plain_scope(outer, subject),
        };
        loop {
            let mut has_changed = false;
            let chain: Scopes = around.iter().copied().chain([scope]).collect();
            for &(node, target) in &outline.uses {
                let Some(answer) = self.ask(&chain, node, target) else { continue };
                let inward =
                    answer.needed.map(|needed| self.typing.differences(scope, node, needed));
                for &(variable, ground) in inward.iter().flatten().chain(&answer.outward) {
                    if self.typing.pin(&mut pins, scope, variable, ground) {
                        (has_changed, cause) = (true, answer.cause);
                    }
                }
            }
            if !has_changed || self.typing.grounds.is_exhausted() {
                break;
            }
            scope = self.typing.instantiate_pinned(outer, signature, &pins);
        }
        let needed = signature.filter(|_| cause.is_some()).and_then(|(_, scheme, wanted)| {
            Some(self.typing.ground(scope, scheme)).filter(|&needed| needed != wanted)
        });
        let types = &self.typing.units[unit].solved.types;
        let outward = pins.iter().filter(|&(variable, _)| outline.is_outer(types, variable));
        Decision { scope, needed, outward: outward.collect(), cause }
    }

    /// The decision about a name that is used at `node`, in the last of some scopes.
    fn ask(&mut self, chain: &[ScopeId], node: TypeId, target: Target) -> Option<Rc<Decision>> {
        let scope = *chain.last()?;
        let wanted = self.typing.ground(scope, node);
        let (unit, around, definition, name) = match target {
            Target::Local { definition, levels_up } => {
                (self.typing.unit_of(scope), &chain[..chain.len() - levels_up], definition, None)
            }
            Target::TopLevel(unit, name) => {
                let mut referent = self.top_level.referent(unit, name)?;
                if let Referent::Member(member) = referent {
                    let choice =
                        self.implementations.choose(self.typing, self.top_level, member, wanted);
                    let Choice::Made(implementation) = choice else { return None };
                    referent = implementation;
                }
                let (unit, definition) = referent.definition()?;
                let part =
                    if let Referent::Part(_, _, name) = referent { Some(name) } else { None };
                (unit, &[][..], definition, part)
            }
        };
        let source = &self.typing.units[unit];
        let whole = source.solved.exprs[source.module.body.definitions[definition].value];
        let scheme = name.map_or(whole, |name| source.solved.binders[name]);
        let outer = around.last().copied().unwrap_or(self.typing.module_scope(unit));
        self.decision(outer, around, Subject::Definition { definition, scheme, wanted })
    }
}
