//! Decides the flows that still wait because one side is unknown.
//!
//! If `[Err [A]]` and `[Err [B]]` both flow into one union, its payload `p` waits with `[A] ⊆ p`
//! and `[B] ⊆ p`. Where several unions meet like this, or one is narrowed, their tags move in, one
//! level at a time. Where a whole union is alone, `p` simply becomes that union, which costs
//! nothing however deep it is.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::flows::{FlowId, Stage};
use crate::TypeId;
use crate::solver::Solver;
use crate::store::{Flag, GROUND, Unions};

/// How many tags down unions are joined if they hold variables, and so may still grow.
const DEEPEST_JOIN: u32 = 8;

type Sides = SmallVec<[TypeId; 2]>;

impl Solver<'_> {
    /// Decides some of the flows that have not started, and says whether there were any.
    pub(super) fn decide_payloads(&mut self, own: &[FlowId]) -> bool {
        let waiting = own
            .iter()
            .copied()
            .filter(|&id| matches!(self.flows.all[id].stage, Stage::Whole { .. }));
        let (unknown, known): (Vec<_>, Vec<_>) =
            waiting.partition(|&id| self.store.is_flexible(self.flows.all[id].source));
        if !known.is_empty() {
            self.decide_targets(known, own);
        } else if !unknown.is_empty() {
            self.decide_sources(unknown);
        } else {
            return false;
        }
        true
    }

    /// Decides the shallowest targets, since their tags may bring more sources to deeper ones.
    fn decide_targets(&mut self, waiting: Vec<FlowId>, own: &[FlowId]) {
        let end =
            |solver: &Self, id: FlowId| solver.store.tail::<Unions>(solver.flows.all[id].target);
        let shallowest = waiting.iter().map(|&id| self.flows.all[id].depth).min();
        let moving = own.iter().filter(|&&id| matches!(self.flows.all[id].stage, Stage::Rest(_)));
        let fed: FxHashSet<_> = moving.map(|&id| end(self, id)).collect();
        let mut by_target: Vec<_> = waiting.into_iter().map(|id| (end(self, id), id)).collect();
        by_target.sort_unstable();

        // Targets that have the same sources are one type, or joining would be exponential.
        let mut joins = FxHashMap::<Sides, TypeId>::default();
        for group in by_target.chunk_by(|left, right| left.0 == right.0) {
            let (tail, first) = group[0];
            let flows = || group.iter().map(|&(_, id)| id);
            if flows().all(|id| Some(self.flows.all[id].depth) != shallowest) {
                continue;
            }
            self.store.set_flag(tail, Flag::Live, false);
            if !fed.contains(&tail) && flows().all(|id| self.may_share(id)) {
                let sources = self.distinct(flows().map(|id| self.flows.all[id].source).collect());
                if sources.len() == 1 {
                    flows().for_each(|id| self.equate_or_fail(id));
                    continue;
                }
                let target = self.flows.all[first].target;
                let _ = self.store.unify(*joins.entry(sources).or_insert(target), target);
            }
            flows().for_each(|id| self.join(id));
        }
    }

    /// Whether a flow's target may become its source. What later happens to the one then happens to
    /// the other, which must not add to a narrowed type, nor to the join of a name's alternatives.
    fn may_share(&self, id: FlowId) -> bool {
        let flow = &self.flows.all[id];
        let is_join =
            flow.cause.refinement.is_some_and(|name| self.refinements[name].bindings.len() > 1);
        let is_open = self.store.is_flexible(self.store.tail::<Unions>(flow.source));
        flow.depth > 0 && !self.is_narrowed(flow) && !(is_join && is_open)
    }

    /// Lets the tags of a flow move into a target that other flows add to as well.
    fn join(&mut self, id: FlowId) {
        let flow = self.flows.all[id];
        // A source that holds its own target would bring one more level with each round. So would
        // one that holds it by way of other flows, which shows only in how deep the join gets.
        let is_runaway = flow.depth > DEEPEST_JOIN && self.store.level(flow.source) != GROUND;
        if !self.is_narrowed(&flow) && (is_runaway || self.store.contains(flow.source, flow.target))
        {
            self.equate_or_fail(id);
        } else {
            self.flows.force(id);
        }
    }

    /// Decides sources that are variables. One that flows into several unions becomes a union of
    /// what they have in common, and any other becomes its target.
    fn decide_sources(&mut self, waiting: Vec<FlowId>) {
        let (unknown, known): (Vec<_>, Vec<_>) =
            waiting.into_iter().partition(|&id| self.store.is_flexible(self.flows.all[id].target));
        if !unknown.is_empty() {
            return unknown.into_iter().for_each(|id| self.equate_or_fail(id));
        }
        let mut by_source: Vec<_> =
            known.into_iter().map(|id| (self.store.real(self.flows.all[id].source), id)).collect();
        by_source.sort_unstable();
        for group in by_source.chunk_by(|left, right| left.0 == right.0) {
            let source = group[0].0;
            let targets = group.iter().map(|&(_, id)| self.flows.all[id].target);
            let targets =
                self.distinct(targets.filter(|&target| !self.store.is_blank(target)).collect());
            let is_plain = |&target: &TypeId| {
                !self.store.is_recursive(target) && !self.store.contains(target, source)
            };
            if targets.len() > 1 && targets.iter().all(is_plain) {
                let blank = self.store.blank_union(self.store.level(source));
                if self.store.unify(source, blank).is_ok() {
                    continue;
                }
            }
            group.iter().for_each(|&(_, id)| self.equate_or_fail(id));
        }
    }

    /// The nodes of `types` in order, or just one if they are all the same type.
    fn distinct(&self, mut types: Sides) -> Sides {
        types.iter_mut().for_each(|ty| *ty = self.store.real(*ty));
        types.sort_unstable();
        types.dedup();
        if types.iter().all(|&ty| self.store.same(ty, types[0])) {
            types.truncate(1);
        }
        types
    }

    fn equate_or_fail(&mut self, id: FlowId) {
        if let Err(clash) = self.equate(id) {
            self.fail(id, *clash);
        }
    }
}
