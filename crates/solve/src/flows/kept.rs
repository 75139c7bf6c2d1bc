//! The unions of a body that stay in its scheme, though its type does not show them.
//!
//! A tail that meets a tag in a union of the body gains that tag, unless the definition's type
//! shows the union or the tag. An argument that gains a tag refuses the closed unions that lack it,
//! and an annotation's row cannot gain one at all. So where the type shows only a refined copy of
//! the union, the original stays in the scheme as well, and each call checks the flow into it.

use rustc_hash::FxHashSet;
use whittle_exhaustiveness::Step;

use super::graph::{Edge, Graph, Simplifier};
use super::routes::{Met, Route};
use super::table::{FlowId, Pending};
use crate::types::{Flag, Row, TypeId};

impl Simplifier<'_> {
    /// The tails of the unions on some `routes` that are in a narrowed record whose copy is in the
    /// types `roots`, or that hold one under a tag which the route's end has too.
    pub(super) fn tails_behind_records(
        &mut self,
        graph: &Graph<'_>,
        routes: &[Route],
        roots: &[TypeId],
    ) -> Vec<TypeId> {
        let mut found = Vec::new();
        // A complete annotation says all that there is to say.
        if routes.iter().all(|route| route.met.is_empty())
            || !graph.visible.iter().any(|&id| self.store.is_flexible(id))
        {
            return found;
        }
        let is_narrowed =
            |flow: &&Pending| self.store.has(self.store.real(flow.source), Flag::Narrowed);
        let records: Vec<_> =
            self.flows.all[self.first_flow..].iter().filter(is_narrowed).copied().collect();
        for route in routes.iter().filter(|_| !records.is_empty()) {
            let ends = || route.ends.iter().map(|&end| &graph.edges[end].target);
            for Met { edge, tag } in self.hidden_tags(graph, route) {
                let Edge { flow, target: Row { tail, .. }, .. } = graph.edges[edge];
                if self.is_in_field(flow)
                    || !self.store.is_flexible(tail)
                    || graph.visible.contains(&tail)
                {
                    continue;
                }
                let is_shown = ends().any(|end| end.get(tag.name).is_some());
                let payloads = self.store.list(tag.payloads).to_vec();
                let is_behind = |record: &Pending| {
                    (is_shown
                        && payloads
                            .iter()
                            .any(|&payload| self.store.contains(payload, record.full)))
                        || (self.store.contains(record.full, tail)
                            && roots.iter().any(|&root| self.store.contains(root, record.target)))
                };
                found.extend(records.iter().any(is_behind).then_some(tail));
            }
        }
        found
    }

    /// The tails at which an annotation's row that meets a hidden tag is joined by a row that the
    /// annotation leaves to inference.
    pub(super) fn tails_behind_holes(&self, graph: &Graph<'_>, routes: &[Route]) -> Vec<TypeId> {
        let tails = |route: &Route| {
            route.edges.iter().map(|&edge| graph.edges[edge].target.tail).collect::<Vec<_>>()
        };
        let written = routes.iter().filter(|route| {
            self.store.is_rigid(route.source) && !self.hidden_tags(graph, route).is_empty()
        });
        let mut found: Vec<_> = written.flat_map(tails).collect();
        if !found.is_empty() {
            let inferred = routes.iter().filter(|route| self.store.is_flexible(route.source));
            let inferred: FxHashSet<_> = inferred.flat_map(tails).collect();
            found.retain(|tail| {
                inferred.contains(tail)
                    && self.store.is_flexible(*tail)
                    && !graph.visible.contains(tail)
            });
        }
        found
    }

    /// Whether a flow comes out of a tested field.
    fn is_in_field(&self, id: FlowId) -> bool {
        let parent = |&(flow, _): &(FlowId, _)| self.flows.all[flow].parent;
        std::iter::successors(self.flows.all[id].parent, parent)
            .any(|(_, step)| matches!(step, Step::Field(_)))
    }
}
