//! Walks over the graph of types, which may have cycles and be of any depth.
//!
//! A walk marks the nodes that it has seen with its own number, so it needs no set, and keeps those
//! that it has yet to see on the store's scratch stack, so it needs no recursion.

use super::Store;
use crate::TypeId;

/// One traversal of the graph, for marking the nodes that it has seen. Only the latest is valid.
#[derive(Clone, Copy)]
pub(crate) struct Walk(u32);

impl Store {
    pub(crate) fn start_walk(&mut self) -> Walk {
        self.walks += 1;
        Walk(self.walks)
    }

    /// Marks a node as seen by `walk`, and says whether that is new.
    #[inline]
    pub(crate) fn visit(&mut self, walk: Walk, id: TypeId) -> bool {
        self.spend(1);
        let seen = &mut self.types.facts[id.position()].walk;
        std::mem::replace(seen, walk.0) != walk.0
    }

    #[inline]
    pub(crate) fn has_visited(&self, walk: Walk, id: TypeId) -> bool {
        self.facts[id.position()].walk == walk.0
    }

    /// Puts the children of `id` on the scratch stack.
    #[inline]
    pub(super) fn push_children(&mut self, id: TypeId) {
        let Self { types, stack, .. } = self;
        types.each_child(types.nodes[id], |child| stack.push(child));
    }

    /// Takes the top of the scratch stack, unless it is only `floor` high.
    #[inline]
    pub(super) fn pop_above(&mut self, floor: usize) -> Option<TypeId> {
        if self.stack.len() > floor { self.stack.pop() } else { None }
    }
}
