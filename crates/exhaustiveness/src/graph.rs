//! The decision tree read backwards: how each node is reached, and where each name is bound.
//!
//! Only narrowing needs this, so it is filled in on first use.

use std::cmp::Reverse;

use crate::{Binding, DecisionTree, Node, NodeId, Occurrence, PlaceId};

/// One way from a node to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Edge {
    /// What `from` tests, if it is a switch.
    pub(crate) place: Option<PlaceId>,
    pub(crate) from: NodeId,
    /// The index of the case, or the number of cases for a default or a fallback.
    pub(crate) case: u32,
    pub(crate) to: NodeId,
}

/// A node that binds a name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Site {
    pub(crate) binding: Binding,
    pub(crate) node: NodeId,
}

#[derive(Debug, Default)]
pub(crate) struct Graph {
    /// Ordered by falling target, which is nearly the order in which they are found.
    edges: Vec<Edge>,
    /// Ordered.
    sites: Vec<Site>,
    /// Where the source puts each name, ordered. It is needed only for names that no node binds.
    pub(crate) written: Vec<Binding>,
    pub(crate) visited: Visited,
}

impl Graph {
    pub(crate) fn clear(&mut self) {
        self.edges.clear();
        self.sites.clear();
        self.written.clear();
        self.visited.stamps.clear();
    }

    pub(crate) fn fill<Label, Literal, Ty>(&mut self, tree: &DecisionTree<Label, Literal, Ty>) {
        if !self.visited.stamps.is_empty() {
            return;
        }
        self.visited.stamps.resize(tree.node_count(), 0);
        for node in tree.node_ids() {
            self.edges.extend(edges_from(tree, node));
            if let Node::Arm { bindings, .. } = tree.node(node) {
                self.sites.extend(bindings.iter().map(|&binding| Site { binding, node }));
            }
        }
        self.edges.sort_unstable_by_key(|edge| Reverse(edge.to));
        self.sites.sort_unstable();
    }

    pub(crate) fn edges_to(&self, node: NodeId) -> &[Edge] {
        with_key(&self.edges, Reverse(node), |edge| Reverse(edge.to))
    }

    /// The nodes that bind an occurrence, ordered by place and then by node.
    ///
    /// There is more than one place only in the suffix of a list pattern.
    pub(crate) fn sites(&self, occurrence: Occurrence) -> &[Site] {
        with_key(&self.sites, occurrence, |site| site.binding.occurrence)
    }
}

/// What a node tests, if it is a switch.
pub(crate) fn tested_place<Label, Literal, Ty>(
    tree: &DecisionTree<Label, Literal, Ty>,
    node: NodeId,
) -> Option<PlaceId> {
    match tree.node(node) {
        Node::Switch { place, .. } => Some(place),
        Node::Arm { .. } | Node::Fail => None,
    }
}

pub(crate) fn edges_from<Label, Literal, Ty>(
    tree: &DecisionTree<Label, Literal, Ty>,
    from: NodeId,
) -> impl Iterator<Item = Edge> {
    let place = tested_place(tree, from);
    (0..).zip(tree.successors(from)).map(move |(case, to)| Edge { place, from, case, to })
}

/// The items that have `key`, of some that are ordered by it.
pub(crate) fn with_key<Item, Key: Ord>(
    items: &[Item],
    key: Key,
    key_of: impl Fn(&Item) -> Key,
) -> &[Item] {
    let items = &items[items.partition_point(|item| key_of(item) < key)..];
    &items[..items.partition_point(|item| key_of(item) == key)]
}

/// A set of nodes that is emptied in constant time.
#[derive(Debug, Default)]
pub(crate) struct Visited {
    stamps: Vec<u64>,
    now: u64,
}

impl Visited {
    pub(crate) fn clear(&mut self) {
        self.now += 1;
    }

    /// Adds a node, and says whether it is new.
    pub(crate) fn insert(&mut self, node: NodeId) -> bool {
        std::mem::replace(&mut self.stamps[node.index()], self.now) != self.now
    }
}
