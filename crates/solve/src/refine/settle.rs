//! Brings the flows of a definition to a fixed point, so that it can be generalised.
//!
//! Each round takes the least presumptuous step that is left, and then propagates:
//!
//! 1. narrow again, where a tail has changed or has turned out to be live ([`super::liveness`]);
//! 2. decide the targets and payloads of which nothing else is known ([`super::payloads`]);
//! 3. close the tails that flow into closed unions, and move the tags that a tail meets on its way
//!    into the definition's type ([`super::tails`]).
//!
//! A flow that involves an enclosing definition's tails is left for that definition to settle.

use super::SchemeFlow;
use super::flows::{FlowId, Stage};
use crate::solver::Solver;
use crate::store::{Level, Unions};
use crate::{Flow, TypeId};

/// Each round costs this much more than the one before, so that a definition which never settles
/// runs out of steps after a few thousand. Others need about one for each level of their payloads.
const ROUND_COST: usize = 32;

/// Where a definition's entries start in the solver's lists.
#[derive(Clone, Copy, Default)]
pub(crate) struct Mark {
    flows: usize,
    matches: usize,
    pub(crate) calls: usize,
}

/// The flows that are left of a definition.
#[derive(Default)]
pub(crate) struct Settled {
    /// Those between the tails of its type, which each use must satisfy.
    pub(crate) scheme: Vec<SchemeFlow>,
    /// All that a tail of its type leads to, which mono needs.
    pub(crate) body: Vec<Flow>,
}

impl Solver<'_> {
    pub(crate) fn mark(&self) -> Mark {
        Mark {
            flows: self.flows.all.len(),
            matches: self.matches.len(),
            calls: self.inference.undecided_calls(),
        }
    }

    /// Settles what has come since `mark`, for definitions of the types `roots`. Variables up to
    /// the level `outer` belong to enclosing definitions.
    pub(crate) fn settle(&mut self, mark: Mark, roots: &[TypeId], outer: Level) -> Settled {
        let mut settled = Settled::default();
        for round in 0.. {
            self.store.spend(round * ROUND_COST);
            self.propagate();
            let own = self.own_flows(mark.flows, outer);
            if self.store.is_exhausted() || (own.is_empty() && self.matches.len() == mark.matches) {
                break;
            }
            let visible = self.mark_live(roots, &own, outer);
            if self.narrow_stale(mark.matches, outer) || self.decide_payloads(&own) {
                continue;
            }
            if own.is_empty() {
                break;
            }
            if let Some(result) = self.settle_tails(&own, &visible) {
                own.iter().for_each(|&id| self.flows.advance(id, Stage::Done));
                settled = result;
                break;
            }
        }
        self.matches.freeze(mark.matches);
        settled
    }

    /// Narrows again the matches since `first` that need it, and says whether there were any.
    fn narrow_stale(&mut self, first: usize, outer: Level) -> bool {
        let mut any = false;
        for matching in self.matches.since(first) {
            self.store.spend(1);
            if self.is_stale(matching, outer) {
                self.narrow_again(matching, outer);
                any = true;
            }
        }
        any
    }

    /// The unfinished flows since `first` that are this definition's to settle. The others are
    /// lowered to `outer`, so that it generalises nothing that they may still add to.
    fn own_flows(&mut self, first: usize, outer: Level) -> Vec<FlowId> {
        self.store.spend(self.flows.all.len() - first);
        let unfinished = |&id: &FlowId| self.flows.all[id].stage != Stage::Done;
        let mut own: Vec<_> = (first..self.flows.all.len()).filter(unfinished).collect();
        // Lowering one flow can make its neighbours outer. Sweeping in both directions ends a chain
        // in two passes, whichever way it runs.
        loop {
            let count = own.len();
            self.store.spend(count);
            own.retain(|&id| !self.leave_to_outer(id, outer));
            if own.len() == count || self.store.is_exhausted() {
                own.sort_unstable();
                return own;
            }
            own.reverse();
        }
    }

    /// Lowers a flow if either of its tails is outer, and says whether it did.
    fn leave_to_outer(&mut self, id: FlowId, outer: Level) -> bool {
        let flow = self.flows.all[id];
        let is_outer = |ty| self.store.variable(ty).is_some() && self.store.level(ty) <= outer;
        let end = self.store.tail::<Unions>(flow.target);
        let (source, source_is_outer) = match flow.stage {
            Stage::Rest(tail) => (tail, is_outer(tail)),
            _ => (flow.source, is_outer(flow.source) && self.store.level(flow.target) <= outer),
        };
        let is_left = source_is_outer || (self.store.is_flexible(end) && is_outer(end));
        if is_left {
            // The union in front of the source goes too: generalising stops at a generic node, so
            // one around an outer tail would hide that tail from its own definition.
            [source, flow.full, flow.target].into_iter().for_each(|ty| self.store.lower(ty, outer));
        }
        is_left
    }
}
