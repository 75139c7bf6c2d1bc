//! Solves for the types that nothing but flows says anything of.
//!
//! Once its definition has ended, such a type has all its bounds. One with lower bounds becomes the
//! least type above them: `[A] ⊆ p` and `[B] ⊆ p` give `p = [A, B]t`, and `[A] ⊆ p` alone gives
//! `p = [A]`, which costs nothing however deep that is. [`super::sources`] has those with only
//! upper bounds.
//!
//! Each step makes types one level deeper, so [`Cycles`] are looked for first. On one the solution
//! is recursive, and a recursive type must be equal to what flows into it.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::cycles::Cycles;
use super::sources::{Bounds, distinct};
use super::table::{End, FlowId, Flows, Pending, Role};
use crate::store::Store;
use crate::types::{TypeId, Types, Unions};

/// A blank union with the flows that wait for it.
struct Position {
    tail: TypeId,
    flows: SmallVec<[FlowId; 2]>,
    bounds: Bounds,
    /// Whether it needs a row of its own, which may gain tags that no bound has.
    is_own_row: bool,
}

impl Flows {
    /// Takes one step for the `own` flows of definitions of the types `roots`, and says whether any
    /// was still waiting. The steps that can bring others more bounds come first.
    pub(crate) fn solve_unknowns(
        &mut self,
        store: &mut Store,
        own: &[FlowId],
        roots: &[TypeId],
    ) -> bool {
        let waiting = own.iter().copied().filter(|&id| self.all[id].is_waiting());
        let (from_variables, from_unions): (Vec<_>, Vec<_>) =
            waiting.partition(|&id| store.is_flexible(self.all[id].source));
        if from_variables.is_empty() && from_unions.is_empty() {
            return false;
        }
        if self.equate_cycles(store, &from_unions, own) {
            return true;
        }
        let positions = self.positions(store, &from_unions, own);
        let (own_rows, positions): (Vec<_>, Vec<_>) =
            positions.into_iter().partition(|it| it.is_own_row);
        let (joins, singles): (Vec<_>, Vec<_>) =
            positions.into_iter().partition(|it| it.bounds.len() > 1);
        if !own_rows.is_empty() {
            self.join(&own_rows);
        } else if !joins.is_empty() {
            // Positions that have the same bounds are one type, or joining would be exponential.
            let mut by_bounds = FxHashMap::default();
            for Position { tail, bounds, .. } in &joins {
                store.assign(*tail, *by_bounds.entry(bounds).or_insert(*tail));
            }
            self.join(&joins);
        } else if !self.solve_sources(store, &from_variables, own, roots) {
            let single_bounds = singles.iter().flat_map(|position| &position.flows).copied();
            let flows = if singles.is_empty() { from_variables } else { single_bounds.collect() };
            flows.into_iter().for_each(|id| self.equate_or_fail(store, id));
        }
        true
    }

    /// Equates the `own` flows if they are all between variables, and says whether they were.
    /// Nothing says that such types are unions.
    pub(crate) fn equate_variables(&mut self, store: &mut Store, own: &[FlowId]) -> bool {
        let is_between_variables = |&id: &FlowId| {
            let flow = &self.all[id];
            flow.is_waiting() && store.is_flexible(flow.source) && store.is_flexible(flow.target)
        };
        let are_all = !own.is_empty() && own.iter().all(is_between_variables);
        own.iter().filter(|_| are_all).for_each(|&id| self.equate_or_fail(store, id));
        are_all
    }

    /// Equates those of the `waiting` flows from unions whose sources lead back to their targets,
    /// and says whether there were any.
    fn equate_cycles(&mut self, store: &mut Store, waiting: &[FlowId], own: &[FlowId]) -> bool {
        let cycles = Cycles::new(self, store, own, waiting, End::Target);
        let is_cyclic = |&id: &FlowId| {
            let flow = &self.all[id];
            !flow.is_narrowed(store) && cycles.lead_back(store, flow.source, flow.target)
        };
        let cyclic: Vec<_> = waiting.iter().copied().filter(is_cyclic).collect();
        cyclic.iter().for_each(|&id| self.equate_or_fail(store, id));
        !cyclic.is_empty()
    }

    /// Lets the tags of their bounds move into `positions`.
    fn join(&mut self, positions: &[Position]) {
        positions.iter().flat_map(|position| &position.flows).for_each(|&id| self.force(id));
    }

    /// The targets of some `waiting` flows from unions.
    fn positions(&self, types: &Types, waiting: &[FlowId], own: &[FlowId]) -> Vec<Position> {
        if waiting.is_empty() {
            return Vec::new();
        }
        let end = |id: FlowId| types.tail::<Unions>(self.all[id].target);
        // A tail brings tags that are not known yet, and each use of a name may widen on its own.
        let widens = |&id: &FlowId| !(self.all[id].is_waiting() && self.all[id].is_inner);
        let widened: FxHashSet<_> = own.iter().copied().filter(widens).map(end).collect();
        // A blank source whose own bounds have been passed on to here adds nothing to them.
        let passing = waiting.iter().copied().filter(|&id| self.is_passed_on(types, id));
        let passing: FxHashSet<_> = passing.map(end).collect();
        let is_bound =
            |source| !(types.is_blank(source) && passing.contains(&types.tail::<Unions>(source)));

        let mut by_target: Vec<_> = waiting.iter().map(|&id| (end(id), id)).collect();
        by_target.sort_unstable();
        let position = |group: &[(TypeId, FlowId)]| {
            let mut flows: SmallVec<[FlowId; 2]> = group.iter().map(|&(_, id)| id).collect();
            let sources = |flows: &[FlowId], keep: &dyn Fn(&Pending) -> bool| {
                let kept = flows.iter().map(|&id| &self.all[id]).filter(|flow| keep(flow));
                distinct(types, kept.map(|flow| flow.source).collect())
            };
            if sources(&flows, &|flow| !flow.is_implied).len() == 1
                && flows.iter().any(|&id| is_bound(self.all[id].source))
            {
                flows.retain(|id| is_bound(self.all[*id].source));
            }
            let (tail, bounds) = (group[0].0, sources(&flows, &|_| true));
            let is_own_row =
                widened.contains(&tail) || flows.iter().any(|&id| !self.may_share(types, id));
            Position { tail, flows, bounds, is_own_row }
        };
        by_target.chunk_by(|left, right| left.0 == right.0).map(position).collect()
    }

    /// Whether a flow's target may become its source. What later happens to the one then happens to
    /// the other, which must not add to a narrowed type, nor to the join of a name's alternatives.
    fn may_share(&self, types: &Types, id: FlowId) -> bool {
        let flow = &self.all[id];
        let is_join = matches!(flow.cause.role, Role::Use { is_join: true, .. });
        let is_open = types.is_flexible(types.tail::<Unions>(flow.source));
        !(flow.is_narrowed(types) || (is_join && is_open))
    }
}
