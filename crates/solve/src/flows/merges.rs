//! Visible tails that flow into one union, which no caller sees.
//!
//! If a function compares the rests of its two arguments with `==`, both go into one union, and
//! nowhere else. A tag that is in both must still have the same payloads in each. So the scheme
//! gets a union for this purpose alone, and a flow into it from each tail.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{EdgeId, Graph, Simplifier};
use super::routes::Route;
use crate::problem::ProblemKind;
use crate::types::{FlowKind, TailFlow, TypeId};

/// A tail at which the routes of several visible tails come together.
struct Merge {
    tail: TypeId,
    /// One edge into it.
    edge: EdgeId,
    /// The sources of the routes.
    sources: Vec<TypeId>,
}

impl Simplifier<'_> {
    /// Adds a union to the scheme for each set of visible tails that meet where no caller sees it.
    pub(super) fn keep_merges(
        &mut self,
        graph: &Graph<'_>,
        routes: &[Route],
        scheme: &mut Vec<TailFlow>,
    ) {
        if routes.len() < 2 {
            return;
        }
        // Tails that meet where callers do see it, or in a larger merge, need no other union.
        let is_hidden = |tail| !graph.visible.contains(&tail) && self.store.is_flexible(tail);
        let mut merges = merges(graph, routes);
        merges
            .sort_by_key(|merge| (is_hidden(merge.tail), Reverse(merge.sources.len()), merge.edge));
        let first_hidden = merges.partition_point(|merge| !is_hidden(merge.tail));

        let mut covered: Vec<FxHashSet<TypeId>> = Vec::new();
        for (index, merge) in merges.into_iter().enumerate() {
            self.store.spend(covered.len() + merge.sources.len());
            let covers =
                |set: &FxHashSet<TypeId>| merge.sources.iter().all(|source| set.contains(source));
            if self.store.is_exhausted() || covered.iter().any(covers) {
                continue;
            }
            if index >= first_hidden {
                self.keep_merge(graph, &merge, scheme);
            }
            covered.push(merge.sources.into_iter().collect());
        }
    }

    fn keep_merge(&mut self, graph: &Graph<'_>, merge: &Merge, scheme: &mut Vec<TailFlow>) {
        let Merge { tail, edge, ref sources } = *merge;
        // An annotation has no way to tell callers that two of its row names must agree.
        let mut rigid = sources.iter().copied().filter(|&source| self.store.is_rigid(source));
        if let Some(first) = rigid.next()
            && let Some(second) = rigid.find(|&other| !self.families.related(first, other))
        {
            let [first, second] =
                [first, second].map(|tail| self.store.show(self.full_of(graph, tail)));
            self.flows.refuse(graph.edges[edge].flow, ProblemKind::RowsMeet { first, second });
        } else if !sources.iter().all(|&source| self.store.is_rigid(source)) {
            let target = self.store.blank_union(self.store.level(tail));
            let flow = |&tail| TailFlow {
                tail,
                full: self.full_of(graph, tail),
                target,
                kind: FlowKind::Inferred,
            };
            scheme.extend(sources.iter().map(flow));
        }
    }
}

/// The tails that two or more routes enter, in no order.
fn merges(graph: &Graph<'_>, routes: &[Route]) -> Vec<Merge> {
    let mut merges = FxHashMap::default();
    for route in routes {
        for &edge in &route.edges {
            let tail = graph.edges[edge].target.tail;
            let merge = merges.entry(tail).or_insert(Merge { tail, edge, sources: Vec::new() });
            if merge.sources.last() != Some(&route.source) {
                merge.sources.push(route.source);
            }
        }
    }
    merges.into_values().filter(|merge| merge.sources.len() > 1).collect()
}
