//! The names that branches bind, and their uses.
//!
//! A match's type may still grow after its names are defined, so narrowing starts from the least
//! that could reach a name: a flexible tail counts as empty until it is known to be live. The match
//! remembers what it looked at, and is narrowed again if any of that changes.
//!
//! A name whose type is not known yet flows into its uses like any other. If the type turns out to
//! be no union, those flows are equations, and the name is an ordinary one.
//!
//! Invariant: once its definition is settled, a narrowed type holds every value that can arrive.

use smallvec::SmallVec;
use whittle_base::Slice;
use whittle_canonicalize::{ExprId, PatternId};
use whittle_exhaustiveness::Extent;

use super::state::{Bound, Refinement, RefinementId, Refiner, Site, SiteId, Use};
use crate::flows::{Cause, Role, Source};
use crate::matches::{MatchId, Reach, Reaches, Rests, WatchList, Watched};
use crate::mismatch::Expected;
use crate::problem::Context;
use crate::types::{EMPTY_UNION, Level, MODULE, Type, TypeId};

impl Refiner<'_, '_> {
    /// Refines those of the names that a match has `bound` that can be, in a definition at `level`.
    /// The match is on the refined name `subject`, if there is one. The names keep their order.
    pub(crate) fn define_names(
        &mut self,
        matching: MatchId,
        subject: Option<RefinementId>,
        bound: &[Bound],
        level: Level,
    ) -> Slice<Refinement> {
        let (mut candidates, mut tests_fields) = (SmallVec::<[&[Bound]; 4]>::new(), None);
        for places in bound.chunk_by(|left, right| left.binder == right.binder) {
            if self.may_refine(matching, places, &mut tests_fields) {
                candidates.push(places);
            }
        }
        if candidates.is_empty() && subject.is_none() {
            return Slice::EMPTY;
        }
        self.add_site(matching, subject, &candidates, level)
    }

    /// Whether the types at which a name is bound are unions, or products that may be tested, as
    /// far as they are known.
    fn may_refine(
        &self,
        matching: MatchId,
        places: &[Bound],
        tests_fields: &mut Option<bool>,
    ) -> bool {
        let types = places.iter().map(|place| self.matches.pattern_type(place.pattern));
        let mut known = types.filter(|&ty| !self.store.is_flexible(ty));
        places.iter().all(|place| !place.has_default)
            && (known.clone().all(|ty| self.store.is_union(ty))
                || (known.all(|ty| self.store.is_product(ty))
                    && *tests_fields.get_or_insert_with(|| self.matches.tests_fields(matching))))
    }

    fn add_site(
        &mut self,
        matching: MatchId,
        subject: Option<RefinementId>,
        candidates: &[&[Bound]],
        level: Level,
    ) -> Slice<Refinement> {
        let site = self.refinements.sites.push(Site {
            matching,
            subject: subject.map(|subject| (subject, 0)),
            names: Slice::EMPTY,
            watched: WatchList::new(),
            is_settled: false,
        });
        if candidates.is_empty() {
            return Slice::EMPTY;
        }
        let places = candidates.iter().copied().flatten();
        let patterns: SmallVec<[PatternId; 4]> = places.map(|place| place.pattern).collect();
        let reaches = self.reaches(site, &patterns, MODULE);
        let (first, mut reaches) = (self.refinements.names.len(), &reaches[..]);
        for places in candidates {
            let own;
            (own, reaches) = reaches.split_at(places.len());
            if self.is_refined(places, own) {
                let id = self.add_name(site, places, level);
                self.narrow(id, own, MODULE);
            }
        }
        let names = Slice::new(first, self.refinements.names.len() - first);
        self.refinements.sites[site].names = names;
        names
    }

    /// Whether a name is above every recursion point, and is no product that the match leaves
    /// alone.
    fn is_refined(&self, places: &[Bound], reaches: &[Reach]) -> bool {
        let types = || places.iter().map(|place| self.matches.pattern_type(place.pattern));
        let is_tested = |reach: &Reach| {
            matches!(
                reach,
                Reach::Part(Extent::Product { .. }) | Reach::NoProduct(Extent::Product { .. })
            )
        };
        !reaches.iter().any(|reach| matches!(reach, Reach::Recursive))
            && (!types().any(|ty| self.store.is_product(ty)) || reaches.iter().any(is_tested))
    }

    /// Adds a name that is yet to be narrowed. In several alternatives, its type is their join.
    fn add_name(&mut self, site: SiteId, places: &[Bound], level: Level) -> RefinementId {
        let mut full = self.matches.pattern_type(places[0].pattern);
        if places.len() > 1 {
            let is_union =
                |place: &Bound| self.store.is_union(self.matches.pattern_type(place.pattern));
            full = if places.iter().any(is_union) {
                self.store.blank_union(level)
            } else {
                self.store.fresh(level)
            };
        }
        let binding = |&Bound { pattern, .. }: &Bound| {
            let full = self.matches.pattern_type(pattern);
            (pattern, Source { narrowed: EMPTY_UNION, full, is_provisional: false })
        };
        self.refinements.names.push(Refinement {
            binder: places[0].binder,
            site,
            level,
            bindings: places.iter().map(binding).collect(),
            narrowed: full,
            full,
            version: 0,
            is_recursive: false,
            uses: SmallVec::new(),
        })
    }

    /// What reaches each of `patterns`, which bind names. Tails up to the level `outer` are live.
    fn reaches(&mut self, site: SiteId, patterns: &[PatternId], outer: Level) -> Reaches {
        let Site { matching, ref mut watched, .. } = self.refinements.sites[site];
        watched.clear();
        self.update_view(site, outer);
        let flows = &*self.flows;
        let rests =
            Rests::Coming { outer, is_awaited: &|types, tail| flows.is_awaited(types, tail) };
        let Ok((reaches, tails)) = self.matches.reaches(self.store, matching, patterns, rests)
        else {
            self.matches.give_up_on(self.store, self.reporter, matching);
            self.refinements.sites[site].watched.clear();
            return patterns.iter().map(|_| Reach::WHOLE).collect();
        };
        self.refinements.sites[site].watched.extend(tails);
        reaches
    }

    /// Narrows the names of a match again if anything has changed that they depend on, and says
    /// whether it has.
    pub(super) fn narrow_if_stale(&mut self, site: SiteId, outer: Level) -> bool {
        let Site { ref watched, subject, names, is_settled, .. } = self.refinements.sites[site];
        let has_changed = |&Watched { tail, live }: &Watched| {
            self.store.find(tail) != tail || self.store.is_live(tail, outer) != live
        };
        let bindings = self.refinements.names[names].iter().flat_map(|name| &name.bindings);
        let is_outdated = |(subject, version)| self.view_version(subject, outer) != version;
        if is_settled
            || names.is_empty()
            || !(watched.iter().any(has_changed)
                || bindings.clone().any(|(_, it)| it.is_superseded(self.store))
                || subject.is_some_and(is_outdated))
        {
            return false;
        }
        let patterns: SmallVec<[PatternId; 4]> = bindings.map(|&(pattern, _)| pattern).collect();
        let reaches = self.reaches(site, &patterns, outer);
        let mut reaches = &reaches[..];
        for id in names.indices() {
            let own;
            (own, reaches) = reaches.split_at(self.refinements.names[id].bindings.len());
            self.narrow(id, own, outer);
        }
        true
    }

    /// Sets the narrowed types of a name from what reaches each of its bindings.
    fn narrow(&mut self, id: RefinementId, reaches: &[Reach], outer: Level) {
        let Refinement { site, version, .. } = self.refinements.names[id];
        for (index, reach) in reaches.iter().enumerate() {
            let (pattern, old) = self.refinements.names[id].bindings[index];
            let narrowed = self.narrowed_type(site, pattern, reach, outer);
            let is_superseded = old.is_superseded(self.store);
            let name = &mut self.refinements.names[id];
            name.is_recursive |= matches!(reach, Reach::Recursive);
            // A new flow can change the tails that narrowing watches, so an equal type adds none.
            if version > 0 && !is_superseded && self.store.same(narrowed, old.narrowed) {
                continue;
            }
            let source =
                Source { narrowed, is_provisional: self.store.is_flexible(narrowed), ..old };
            name.version += 1;
            name.bindings[index].1 = source;
            if reaches.len() > 1 {
                let context = Context::Alternative(name.bindings[0].0);
                let cause =
                    Cause::new(self.module.spans.pattern(pattern), context, Role::Alternative);
                self.flows.include(source, name.full, cause);
            } else {
                name.narrowed = narrowed;
                for &Use { target, cause, .. } in &name.uses {
                    self.flows.include(source, target, cause);
                }
            }
        }
        self.propagate();
    }

    /// Gives a use of a name, in a definition at `level`, a type that includes the narrowed one.
    ///
    /// If the two can only be equal, the result is `None`, and the use is that of an ordinary name.
    pub(crate) fn use_name(
        &mut self,
        expr: ExprId,
        id: RefinementId,
        expected: Option<Expected>,
        level: Level,
    ) -> Option<TypeId> {
        let Refinement { site, full, ref bindings, .. } = self.refinements.names[id];
        if let Type::Function { .. } = self.store.shape(full) {
            self.refinements.names[id].narrowed = full;
            return None;
        }
        if bindings.iter().any(|(_, it)| it.is_superseded(self.store)) {
            self.narrow_if_stale(site, MODULE);
        }
        let Refinement { binder, narrowed, full, level: own, ref bindings, .. } =
            self.refinements.names[id];
        let is_no_union = |expected: Expected| !self.store.may_be_union(expected.ty);
        let may_differ = self.store.may_widen(narrowed)
            || (self.store.is_product(narrowed) && bindings.len() > 1);
        if !may_differ
            || (self.store.is_flexible(narrowed)
                && bindings.len() == 1
                && expected.is_some_and(is_no_union))
        {
            return None;
        }
        let role = Role::Use { name: binder, is_join: bindings.len() > 1 };
        let source = if let [(_, only)] = bindings[..] {
            only
        } else {
            Source { narrowed, full, is_provisional: false }
        };
        // More may yet flow here, so a definition in between must not generalise the use's type.
        let level = if self.refinements.is_final(self.store, id) { level } else { own };
        let expected =
            expected.unwrap_or_else(|| Expected::new(self.store.fresh(level), Context::Use));
        let cause = Cause { span: self.module.spans.expr(expr), expected, role };
        let target = self.flows.lower_target(self.store, [full, expected.ty], level, cause);
        self.refinements.names[id].uses.push(Use { expr, target, cause });
        self.flows.include(source, target, cause);
        self.propagate();
        Some(expected.ty)
    }
}
