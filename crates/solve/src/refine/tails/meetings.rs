//! Visible tails that meet in a union which no caller sees.
//!
//! If a function compares the rests of its two arguments with `==`, both go into one union, and
//! nowhere else. A tag that is in both must still have the same payloads in each. So the scheme
//! gets a union for this purpose alone, and a flow into it from each tail.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::routes::Route;
use super::{EdgeId, Graph};
use crate::refine::TailFlow;
use crate::solver::Solver;
use crate::{ProblemKind, TypeId};

/// A tail that routes enter.
struct Meeting {
    tail: TypeId,
    /// One edge into it.
    edge: EdgeId,
    /// The sources of the routes.
    sources: Vec<TypeId>,
}

impl Solver<'_> {
    /// Adds a union to the scheme for each set of visible tails that meet where no caller sees it.
    pub(super) fn keep_meetings(
        &mut self,
        graph: &Graph<'_>,
        routes: &[Route],
        scheme: &mut Vec<TailFlow>,
    ) {
        if routes.len() < 2 {
            return;
        }
        // Tails that meet where callers do see it, or in a larger meeting, need no other union.
        let is_hidden = |tail| !graph.visible.contains(&tail) && self.store.is_flexible(tail);
        let mut meetings = meetings(graph, routes);
        meetings.sort_by_key(|meeting| {
            (is_hidden(meeting.tail), Reverse(meeting.sources.len()), meeting.edge)
        });
        let first_hidden = meetings.partition_point(|meeting| !is_hidden(meeting.tail));

        let mut covered: Vec<FxHashSet<TypeId>> = Vec::new();
        for (index, meeting) in meetings.into_iter().enumerate() {
            self.store.spend(covered.len() + meeting.sources.len());
            let covers =
                |set: &FxHashSet<TypeId>| meeting.sources.iter().all(|source| set.contains(source));
            if self.store.is_exhausted() || covered.iter().any(covers) {
                continue;
            }
            if index >= first_hidden {
                self.keep_meeting(graph, &meeting, scheme);
            }
            covered.push(meeting.sources.into_iter().collect());
        }
    }

    fn keep_meeting(&mut self, graph: &Graph<'_>, meeting: &Meeting, scheme: &mut Vec<TailFlow>) {
        let Meeting { tail, edge, ref sources } = *meeting;
        // An annotation has no way to tell callers that two of its row names must agree.
        let mut rigid = sources.iter().copied().filter(|&source| self.store.is_rigid(source));
        if let Some(first) = rigid.next()
            && let Some(second) = rigid.find(|&other| !self.written.families.related(first, other))
        {
            let [first, second] = [first, second].map(|tail| self.show(self.full_of(graph, tail)));
            let span = self.flows.all[graph.edges[edge].flow].cause.span;
            self.report(span, ProblemKind::RowsMeet { first, second });
        } else if !sources.iter().all(|&source| self.store.is_rigid(source)) {
            let target = self.store.blank_union(self.store.level(tail));
            let flow = |&tail| TailFlow { tail, full: self.full_of(graph, tail), target };
            scheme.extend(sources.iter().map(flow));
        }
    }
}

/// The tails that two or more routes enter, in no order.
fn meetings(graph: &Graph<'_>, routes: &[Route]) -> Vec<Meeting> {
    let mut meetings = FxHashMap::default();
    for route in routes {
        for &edge in &route.edges {
            let tail = graph.edges[edge].target.tail;
            let meeting =
                meetings.entry(tail).or_insert(Meeting { tail, edge, sources: Vec::new() });
            if meeting.sources.last() != Some(&route.source) {
                meeting.sources.push(route.source);
            }
        }
    }
    meetings.into_values().filter(|meeting| meeting.sources.len() > 1).collect()
}
