//! The narrowed types of the names that branches bind, and their uses.
//!
//! A match's type may still grow after its names are defined, so narrowing starts from the least
//! that could reach a name: a flexible tail counts as empty until it is known to be live. The match
//! remembers the tails that it looked at, and is narrowed again if one of them changes.
//!
//! Invariant: once its definition is settled, a narrowed type holds every value that can arrive.

use smallvec::SmallVec;
use whittle_base::{Name, Slice, ensure_stack};
use whittle_canonicalize::{ExprId, Pattern, PatternId};
use whittle_exhaustiveness::Reach;

use super::flows::{Pending, Stage};
use super::{Cause, Refinement, RefinementId, Use};
use crate::infer::{Bound, Expected, Meaning};
use crate::matches::MatchId;
use crate::solver::Solver;
use crate::store::{EMPTY_UNION, Entries, Flag, GROUND, Level, MODULE, Unions};
use crate::{Binding, Context, Narrowing, Type, TypeId};

impl Solver<'_> {
    /// Defines the names that the branches of a match bind, refining those that are unions.
    pub(crate) fn define_branch_names(&mut self, matching: MatchId, bound: &[Bound]) {
        let mut unions = SmallVec::<[&[Bound]; 4]>::new();
        for places in bound.chunk_by(|left, right| left.binder == right.binder) {
            if self.is_refinable(places) {
                unions.push(places);
            } else {
                self.define_plain(places);
            }
        }
        if unions.is_empty() {
            return;
        }
        let patterns: SmallVec<[PatternId; 4]> =
            unions.iter().flat_map(|places| places.iter().map(|place| place.pattern)).collect();
        let reaches = self.reaches(matching, &patterns, MODULE);
        let (first, mut reaches) = (self.refinements.len(), &reaches[..]);
        for places in unions {
            let own;
            (own, reaches) = reaches.split_at(places.len());
            if own.iter().any(Option::is_none) {
                self.define_plain(places);
            } else {
                let refinement = self.add_refinement(matching, places);
                self.narrow(refinement, own, MODULE);
            }
        }
        self.matches[matching].refinements = Slice::new(first, self.refinements.len() - first);
    }

    fn is_refinable(&self, places: &[Bound]) -> bool {
        let types = || places.iter().map(|place| self.pattern_type(place.pattern));
        self.refine
            && types().any(|ty| self.store.is_union(ty))
            && types().all(|ty| self.store.is_union(ty) || self.store.is_flexible(ty))
            && places.iter().all(|place| !place.has_default)
    }

    /// Defines a name that is yet to be narrowed. In several alternatives, its type is their join.
    fn add_refinement(&mut self, matching: MatchId, places: &[Bound]) -> RefinementId {
        let mut full = self.pattern_type(places[0].pattern);
        if places.len() > 1 {
            full = self.store.blank_union(self.level);
            for place in places {
                let ty = self.pattern_type(place.pattern);
                if self.store.is_flexible(ty) {
                    let blank = self.store.blank_union(self.level);
                    let _ = self.store.unify(ty, blank);
                }
            }
        }
        let binding = |place: &Bound| Binding { pattern: place.pattern, narrowed: EMPTY_UNION };
        let id = self.refinements.push(Refinement {
            binder: places[0].binder,
            matching,
            level: self.level,
            bindings: places.iter().map(binding).collect(),
            narrowed: full,
            full,
            version: 0,
            uses: Vec::new(),
        });
        self.define(places[0].binder, full, Meaning::Refined(id));
        id
    }

    /// Narrows the names of a match again. Tails up to the level `outer` are live.
    pub(super) fn narrow_again(&mut self, matching: MatchId, outer: Level) {
        let refinements = self.matches[matching].refinements;
        let bindings =
            self.refinements[refinements].iter().flat_map(|refinement| &refinement.bindings);
        let patterns: SmallVec<[PatternId; 4]> = bindings.map(|binding| binding.pattern).collect();
        let reaches = self.reaches(matching, &patterns, outer);
        let mut reaches = &reaches[..];
        for id in refinements.indices() {
            let own;
            (own, reaches) = reaches.split_at(self.refinements[id].bindings.len());
            self.narrow(id, own, outer);
        }
    }

    /// Sets the narrowed types of a name from what reaches each of its bindings.
    fn narrow(&mut self, id: RefinementId, reaches: &[Option<Reach<Name>>], outer: Level) {
        let Refinement { matching, version, .. } = self.refinements[id];
        for (index, reach) in reaches.iter().enumerate() {
            let Binding { pattern, narrowed: old } = self.refinements[id].bindings[index];
            let viewed = self.viewed_type(matching, pattern);
            let narrowed = match reach {
                None | Some(Reach::All) => {
                    let whole = self.without_dead_tail(matching, viewed, outer);
                    self.store.without_empty_tags(whole)
                }
                Some(reach) => self.narrowed_type(reach, viewed),
            };
            // A new flow can change the tails that narrowing watches, so an equal type adds none.
            if version > 0 && self.store.same(narrowed, old) {
                continue;
            }
            self.refinements[id].version += 1;
            self.refinements[id].bindings[index].narrowed = narrowed;
            if reaches.len() > 1 {
                self.flow_into_join(id, pattern, narrowed);
            } else {
                self.flow_into_uses(id, narrowed);
            }
        }
        self.propagate();
    }

    /// Adds what reaches one `pattern` of several to the union of them all.
    fn flow_into_join(&mut self, id: RefinementId, pattern: PatternId, narrowed: TypeId) {
        let Refinement { full: join, ref bindings, .. } = self.refinements[id];
        let context = Context::Alternative(bindings[0].pattern);
        let cause = Cause::new(self.module.spans.pattern(pattern), context);
        let flow = Pending::new(narrowed, self.pattern_type(pattern), join, cause);
        self.flows.add(Pending { stage: Stage::Whole { forced: true }, ..flow });
    }

    /// Gives a name with one binding a new type, which the uses so far must include.
    fn flow_into_uses(&mut self, id: RefinementId, narrowed: TypeId) {
        let refinement = &mut self.refinements[id];
        refinement.narrowed = narrowed;
        self.tables.binders.insert(refinement.binder, narrowed);
        for &Use { target, cause, .. } in &refinement.uses {
            self.flows.add(Pending::new(narrowed, refinement.full, target, cause));
        }
    }

    /// The type at a pattern, without the tags that a refined condition cannot hold.
    fn viewed_type(&mut self, matching: MatchId, pattern: PatternId) -> TypeId {
        let (viewed, ty) = (self.matches[matching].viewed, self.matches[matching].ty);
        if viewed == ty {
            return self.pattern_type(pattern);
        }
        let mut work: Vec<_> = self.arms(matching).map(|arm| (arm.pattern, viewed)).collect();
        while let Some((id, ty)) = work.pop() {
            self.store.spend(1);
            match self.body.patterns[id] {
                _ if id == pattern => return ty,
                Pattern::As { pattern, .. } => work.push((pattern, ty)),
                Pattern::Or(list) => {
                    work.extend(self.body.pattern_lists[list].iter().map(|&id| (id, ty)))
                }
                Pattern::Tag { name, payloads } => {
                    if let Ok(tag) = self.store.look_up::<Unions>(ty, name) {
                        let types = self.store.list(tag.payloads).iter().copied();
                        work.extend(self.body.pattern_lists[payloads].iter().copied().zip(types));
                    }
                }
                _ => {}
            }
        }
        self.pattern_type(pattern)
    }

    /// A union, closed if nothing can arrive in its tail.
    fn without_dead_tail(&mut self, matching: MatchId, union: TypeId, outer: Level) -> TypeId {
        let tail = self.store.tail::<Unions>(union);
        if self.store.variable(tail).is_none() {
            return union;
        }
        self.store.set_flag(tail, Flag::MayBeFunction, false);
        if self.watch(matching, tail, outer) || self.store.is_recursive(union) {
            return union;
        }
        match self.store.shape(union) {
            _ if self.store.is_blank(union) => EMPTY_UNION,
            Type::Union { tags, rest } if self.store.real(rest) == tail => {
                self.store.add(Type::Union { tags, rest: EMPTY_UNION })
            }
            _ => {
                let mut tags = self.store.row::<Unions>(union).entries;
                self.store.add_row::<Unions>(&mut tags, EMPTY_UNION)
            }
        }
    }

    /// The part of `ty` that `reach` describes. It shares the tail of `ty`, if that gets through.
    fn narrowed_type(&mut self, reach: &Reach<Name>, ty: TypeId) -> TypeId {
        let (survivors, open) = match reach {
            Reach::Tags { tags, open } => (tags, *open),
            Reach::Nothing => return EMPTY_UNION,
            _ => return self.store.without_empty_tags(ty),
        };
        let row = self.store.row::<Unions>(ty);
        let mut tags = Entries::<Unions>::new();
        for survivor in survivors.iter() {
            let Some(tag) = row.get(survivor.tag) else { continue };
            let mut payloads = SmallVec::<[TypeId; 4]>::from(self.store.list(tag.payloads));
            for (payload, reach) in payloads.iter_mut().zip(survivor.payloads.iter()) {
                *payload = ensure_stack(|| self.narrowed_type(reach, *payload));
            }
            tags.push(self.store.with_payloads(tag, &payloads));
        }
        self.store.add_row::<Unions>(&mut tags, if open { row.tail } else { EMPTY_UNION })
    }

    /// Whether the narrowed type of a name is known for good.
    pub(crate) fn is_final(&self, id: RefinementId) -> bool {
        let refinement = &self.refinements[id];
        self.store.level(refinement.narrowed) == GROUND
            && self.matches[refinement.matching].is_final()
    }

    /// Whether a name belongs to a definition around the one that is at a level above `outer`.
    pub(crate) fn is_outer(&self, id: RefinementId, outer: Level) -> bool {
        self.refinements[id].level <= outer
    }

    /// Gives a use of a refined name a type that includes the narrowed one.
    pub(crate) fn use_refined(
        &mut self,
        expr: ExprId,
        id: RefinementId,
        expected: Option<Expected>,
    ) -> TypeId {
        let Refinement { narrowed, full, level, .. } = self.refinements[id];
        // More may yet flow here, so a definition in between must not generalise the use's type.
        let level = if self.is_final(id) { self.level } else { level };
        let expected =
            expected.unwrap_or_else(|| Expected::new(self.store.fresh(level), Context::Use));
        let target = self.lower_target(expected.ty, level);
        let cause = Cause { span: self.module.spans.expr(expr), expected, refinement: Some(id) };
        self.refinements[id].uses.push(Use { expr, target, cause });
        self.flows.add(Pending::new(narrowed, full, target, cause));
        self.propagate();
        expected.ty
    }

    /// Moves what is known of the refined names of a finished unit into the side tables.
    pub(crate) fn record_narrowings(&mut self) {
        for (_, Refinement { binder, bindings, narrowed, uses, .. }) in self.refinements.iter() {
            let uses = uses.iter().map(|used| used.expr).collect();
            let narrowing = Narrowing { bindings: bindings.to_vec(), narrowed: *narrowed, uses };
            self.tables.narrowings.insert(*binder, narrowing);
        }
    }
}
