//! Simplifies the flows between the tails of a body to those between the tails of its type.
//!
//! ```text
//! both = |t| no_b(no_a(t))        # t : [A]a,  a ⊆ [B, Done]x,  x ⊆ [Done]y,  result [Done]y
//! ```
//!
//! `a` and `y` are *visible*: they are in the type of `both`, and callers will fill them. `x` is
//! not, so what happens at `x` must be said without it. `a` meets `B` on its way, which therefore
//! moves into the type of `t`. It meets `Done` too, but the result shows that tag with the same
//! payload. What remains is `[A, B]a -> [Done]y` with the one flow `a ⊆ [Done]y`, however long the
//! chain was.
//!
//! Invariant: any caller that satisfies the scheme's flows leaves a solution for the body's.

use rustc_hash::FxHashSet;

use super::graph::{Edge, Graph, Simplifier};
use super::routes::Route;
use super::settled::Settled;
use super::table::{FlowId, Stage};
use crate::store::Demand;
use crate::types::TypeId;

impl Simplifier<'_> {
    /// The final flows, or `None` if a type had to change first.
    pub(crate) fn simplify(
        &mut self,
        own: &[FlowId],
        roots: &[TypeId],
        mut visible: FxHashSet<TypeId>,
    ) -> Option<Settled> {
        loop {
            let graph = self.graph(own, &visible);
            if !self.pass_abilities(&graph) || self.close_bounded(&graph, &[]) {
                return None;
            }
            let routes: Vec<_> =
                graph.sources.iter().map(|&tail| self.route(&graph, tail)).collect();
            let mut exposed = self.exposed_tails(&graph, &routes);
            exposed.extend(self.tails_behind_records(&graph, &routes, roots));
            exposed.extend(self.tails_behind_holes(&graph, &routes));
            if exposed.is_empty() {
                let settled = self.follow_routes(&graph, &routes)?;
                own.iter().for_each(|&id| self.flows.all[id].stage = Stage::Done);
                return Some(settled);
            }
            visible.extend(exposed);
        }
    }

    /// Closes the `visible` tails that flow into closed unions, and says whether there were any.
    pub(crate) fn close_sources(&mut self, own: &[FlowId], visible: &FxHashSet<TypeId>) -> bool {
        let graph = self.graph(own, visible);
        self.close_bounded(&graph, &[])
    }

    /// The final flows, or `None` if a type had to change first.
    fn follow_routes(&mut self, graph: &Graph<'_>, routes: &[Route]) -> Option<Settled> {
        let mut changed = self.store.is_exhausted();
        for route in routes {
            let hidden = self.hidden_tags(graph, route);
            let refusing = self.refusing(graph, route, &hidden);
            if !refusing.is_empty() && (changed || self.close_bounded(graph, &refusing)) {
                return None;
            }
            changed |= if self.store.is_rigid(route.source) {
                self.check_annotated(graph, route, &hidden)
            } else if !route.blocked.is_empty() {
                self.store.close(route.source);
                true
            } else {
                self.adopt(graph, route.source, &hidden)
            };
        }
        if changed {
            return None;
        }
        let mut settled = self.flows_of(graph, routes);
        self.keep_merges(graph, routes, &mut settled.scheme);
        Some(settled)
    }

    /// Asks of each source what has been asked of its target. Says whether all can comply.
    fn pass_abilities(&mut self, graph: &Graph<'_>) -> bool {
        let mut work: Vec<_> = (0..graph.edges.len()).collect();
        while let Some(edge) = work.pop() {
            let Edge { flow, source, target } = &graph.edges[edge];
            let (Some(asked), Some(has)) =
                (self.store.variable(target.tail), self.store.variable(*source))
            else {
                continue;
            };
            if has.abilities.union(asked.abilities) == has.abilities {
                continue;
            }
            if let Err(clash) = self.store.constrain(*source, Demand::abilities(asked.abilities)) {
                self.flows.fail(self.store, *flow, *clash);
                return false;
            }
            work.extend(graph.to(*source));
        }
        true
    }
}
