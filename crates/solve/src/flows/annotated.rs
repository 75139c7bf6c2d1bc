//! Checks the route of an annotation's row against what the annotation promises.
//!
//! Callers of `[Boiling]r -> [Warm]r` see to it that a `Warm` in their rest has no payload, and
//! know of no other tag. So the body may put `r` in a union with `Warm`, but not in one with
//! `Cold`, nor in a closed one.

use super::graph::{EdgeId, Graph, Simplifier};
use super::routes::{Met, Route};
use crate::problem::ProblemKind;
use crate::store::{Clash, ClashKind};
use crate::types::{TypeId, Unions};

impl Simplifier<'_> {
    /// Says whether the check added or ended a flow.
    pub(super) fn check_annotated(
        &mut self,
        graph: &Graph<'_>,
        route: &Route,
        hidden: &[Met],
    ) -> bool {
        if !route.blocked.is_empty() {
            route.blocked.iter().for_each(|&edge| self.report_blocked(graph, route.source, edge));
            return true;
        }
        let mut changed = false;
        for &met in hidden {
            changed |= self.check_met(graph, route.source, met);
        }
        changed
    }

    fn report_blocked(&mut self, graph: &Graph<'_>, source: TypeId, edge: EdgeId) {
        let flow = graph.edges[edge].flow;
        let found = self.store.add_row::<Unions>(&mut [], source);
        let expected = self.flows.all[flow].target;
        let kind = ClashKind::Tags { extra: Vec::new(), missing: Vec::new(), found, expected };
        self.flows.fail(self.store, flow, Clash { kind, under: None });
    }

    /// Makes the payloads that the annotation shows for a tag flow into those that the row meets.
    /// Says whether that added or ended a flow.
    fn check_met(&mut self, graph: &Graph<'_>, source: TypeId, Met { edge, tag }: Met) -> bool {
        let flow = graph.edges[edge].flow;
        let family = self.families.of_input(source);
        let shown: Vec<_> =
            family.into_iter().flat_map(|family| family.shown(self.store, tag.name)).collect();
        if shown.iter().any(|&shown| self.store.same_payloads(shown, tag)) {
            return false;
        }
        let Some(&shown) = shown.first() else {
            let (tag, row) = (self.store.placed(tag), self.store.show(self.full_of(graph, source)));
            self.flows.refuse(flow, ProblemKind::UnshownTag { tag, row });
            return true;
        };
        let is_new = self.flows.assumed.insert((flow, shown.name), shown).is_none();
        if is_new && let Err(clash) = self.flows.connect_payloads(self.store, flow, shown, tag) {
            self.flows.fail(self.store, flow, *clash);
        }
        is_new
    }
}
