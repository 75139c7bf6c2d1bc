//! Brings the flows of a definition to a fixed point, so that it can be generalised.
//!
//! Each round takes the least presumptuous step that is left, and then propagates:
//!
//! 1. narrow again, where a tail has changed or has turned out to be live ([`super::liveness`]);
//! 2. decide the targets and payloads of which nothing else is known ([`super::payloads`]);
//! 3. close the tails that flow into closed unions, and move the tags that a tail meets on its way
//!    into the definition's type ([`super::tails`]).
//!
//! A flow that involves an enclosing definition's tails is left for that one ([`super::outer`]).

use super::TailFlow;
use super::flows::Stage;
use super::liveness::Liveness;
use crate::solver::Solver;
use crate::store::{EMPTY_UNION, Level};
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
    pub(crate) scheme: Vec<TailFlow>,
    /// All that a tail of its type leads to, which mono needs.
    pub(crate) body: Vec<TailFlow>,
}

impl Settled {
    /// The flows of the body, as mono takes them.
    pub(crate) fn body_flows(&self) -> Vec<Flow> {
        self.body.iter().map(|flow| Flow { source: flow.tail, target: flow.target }).collect()
    }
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
            let Liveness { visible, to_close } = self.mark_live(roots, &own, outer);
            for &tail in &to_close {
                let _ = self.store.unify(tail, EMPTY_UNION);
            }
            if !to_close.is_empty()
                || self.narrow_stale(mark.matches, outer)
                || self.decide_payloads(&own)
            {
                continue;
            }
            if own.is_empty() {
                break;
            }
            if let Some(result) = self.settle_tails(&own, visible) {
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
}
