//! The flows that are left when only tails can still bring tags, as a graph.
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

mod annotated;
mod bounds;
mod meetings;
mod routes;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::Settled;
use super::flows::{FlowId, Stage};
use crate::solver::Solver;
use crate::store::{Demand, Row, Unions};
use crate::{Type, TypeId};

/// A flow from a tail.
struct Edge {
    flow: FlowId,
    source: TypeId,
    target: Row<Unions>,
}

/// A position in [`Graph::edges`].
type EdgeId = usize;
type Edges = SmallVec<[EdgeId; 2]>;

struct Graph<'a> {
    edges: Vec<Edge>,
    outgoing: FxHashMap<TypeId, Edges>,
    /// By the tail of their targets.
    incoming: FxHashMap<TypeId, Edges>,
    visible: &'a FxHashSet<TypeId>,
    /// The visible tails that have flows, in the order of their first.
    sources: Vec<TypeId>,
}

impl Graph<'_> {
    fn from(&self, tail: TypeId) -> &[EdgeId] {
        self.outgoing.get(&tail).map_or(&[], |edges| edges)
    }

    fn to(&self, tail: TypeId) -> &[EdgeId] {
        self.incoming.get(&tail).map_or(&[], |edges| edges)
    }
}

impl Solver<'_> {
    /// The final flows, or `None` if a type had to change first.
    pub(super) fn settle_tails(
        &mut self,
        own: &[FlowId],
        mut visible: FxHashSet<TypeId>,
    ) -> Option<Settled> {
        loop {
            let graph = self.graph(own, &visible);
            if !self.pass_abilities(&graph) || self.close_bounded(&graph) {
                return None;
            }
            let routes: Vec<_> =
                graph.sources.iter().map(|&tail| self.route(&graph, tail)).collect();
            let exposed = self.exposed_tails(&graph, &routes);
            if exposed.is_empty() {
                return self.follow_routes(&graph, &routes);
            }
            visible.extend(exposed);
        }
    }

    fn graph<'a>(&mut self, own: &[FlowId], visible: &'a FxHashSet<TypeId>) -> Graph<'a> {
        let (outgoing, incoming) = Default::default();
        let mut graph =
            Graph { edges: Vec::new(), outgoing, incoming, visible, sources: Vec::new() };
        for &flow in own {
            let Stage::Rest(source) = self.flows.all[flow].stage else { continue };
            let target = self.store.row::<Unions>(self.flows.all[flow].target);
            self.store.spend(1 + 4 * target.entries.len());
            if target.tail == source || self.store.nodes[target.tail] == Type::Error {
                continue;
            }
            let outgoing: &mut Edges = graph.outgoing.entry(source).or_default();
            if outgoing.is_empty() && (visible.contains(&source) || self.store.is_rigid(source)) {
                graph.sources.push(source);
            }
            outgoing.push(graph.edges.len());
            graph.incoming.entry(target.tail).or_default().push(graph.edges.len());
            graph.edges.push(Edge { flow, source, target });
        }
        graph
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
                self.fail(*flow, *clash);
                return false;
            }
            work.extend(graph.to(*source));
        }
        true
    }

    /// The union that the tail `source` is the rest of.
    fn full_of(&self, graph: &Graph<'_>, source: TypeId) -> TypeId {
        self.flows.all[graph.edges[graph.from(source)[0]].flow].full
    }
}
