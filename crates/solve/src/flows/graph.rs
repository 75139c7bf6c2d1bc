//! The flows that are left when only tails can still bring tags, as a graph.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::table::{FlowId, Flows, Stage};
use crate::annotations::Families;
use crate::store::Store;
use crate::types::{Level, Row, Type, TypeId, Unions};

/// A flow from a tail.
pub(super) struct Edge {
    pub(super) flow: FlowId,
    pub(super) source: TypeId,
    pub(super) target: Row<Unions>,
}

/// A position in [`Graph::edges`].
pub(super) type EdgeId = usize;

pub(super) type Edges = SmallVec<[EdgeId; 2]>;

pub(super) struct Graph<'a> {
    pub(super) edges: Vec<Edge>,
    pub(super) outgoing: FxHashMap<TypeId, Edges>,
    /// By the tail of their targets.
    pub(super) incoming: FxHashMap<TypeId, Edges>,
    pub(super) visible: &'a FxHashSet<TypeId>,
    /// The visible tails that have flows, in the order of their first.
    pub(super) sources: Vec<TypeId>,
}

impl Graph<'_> {
    pub(super) fn from(&self, tail: TypeId) -> &[EdgeId] {
        self.outgoing.get(&tail).map_or(&[], |edges| edges)
    }

    pub(super) fn to(&self, tail: TypeId) -> &[EdgeId] {
        self.incoming.get(&tail).map_or(&[], |edges| edges)
    }
}

/// What simplifying the flows of a definition may change.
pub(crate) struct Simplifier<'a> {
    pub(crate) flows: &'a mut Flows,
    pub(crate) store: &'a mut Store,
    pub(crate) families: &'a Families,
    /// Where the definition's flows start.
    pub(crate) first_flow: FlowId,
    /// The level of the enclosing definition.
    pub(crate) outer: Level,
}

impl Simplifier<'_> {
    pub(super) fn graph<'a>(
        &mut self,
        own: &[FlowId],
        visible: &'a FxHashSet<TypeId>,
    ) -> Graph<'a> {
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

    /// The union that the tail `source` is the rest of.
    pub(super) fn full_of(&self, graph: &Graph<'_>, source: TypeId) -> TypeId {
        self.flows.all[graph.edges[graph.from(source)[0]].flow].full
    }
}
