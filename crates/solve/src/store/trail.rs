//! Changes to finished nodes, and the record that undoes them.
//!
//! A unification that fails is undone, so that its message shows the types as they were. So is a
//! top-level definition that is to be solved again without refinement.

use super::{Facts, Flag, Level, Store};
use crate::{Type, TypeId};

/// A node as it was before a change.
pub(super) struct Change {
    id: TypeId,
    node: Type,
    level: Level,
    flags: u16,
}

/// A point in the trail to go back to.
#[derive(Clone, Copy)]
pub(crate) struct Checkpoint {
    changes: usize,
    woken: usize,
}

impl Store {
    /// Replaces a node, and tells the flows that wait on it.
    #[inline]
    pub(crate) fn set(&mut self, id: TypeId, node: Type) {
        self.record(id);
        self.types.nodes[id] = node;
        if self.has(id, Flag::Watched) {
            self.woken.push(id);
        }
    }

    #[inline]
    pub(crate) fn set_flag(&mut self, id: TypeId, flag: Flag, on: bool) {
        if self.has(id, flag) != on {
            self.record(id);
            self.types.facts[id.position()].flags ^= flag.bit();
        }
    }

    /// Sets a flag that undoing does not clear.
    #[inline]
    pub(crate) fn note(&mut self, id: TypeId, flag: Flag) {
        self.types.facts[id.position()].flags |= flag.bit();
    }

    #[inline]
    pub(super) fn set_level(&mut self, id: TypeId, level: Level) {
        self.record(id);
        self.types.facts[id.position()].level = level;
    }

    #[inline]
    fn record(&mut self, id: TypeId) {
        let Facts { level, flags, .. } = self.facts[id.position()];
        self.trail.push(Change { id, node: self.types.nodes[id], level, flags });
    }

    pub(crate) fn checkpoint(&self) -> Checkpoint {
        Checkpoint { changes: self.trail.len(), woken: self.woken.len() }
    }

    /// Undoes every change since `checkpoint`. Nodes that were added stay, unreferenced.
    pub(crate) fn undo(&mut self, checkpoint: Checkpoint) {
        for Change { id, node, level, flags } in self.trail.drain(checkpoint.changes..).rev() {
            self.types.nodes[id] = node;
            let facts = &mut self.types.facts[id.position()];
            (facts.level, facts.flags) = (level, flags);
        }
        self.woken.truncate(checkpoint.woken);
    }

    /// Makes the changes so far final, and their chains of links one step long.
    pub(crate) fn commit(&mut self) {
        for Change { mut id, .. } in self.trail.drain(..) {
            let end = self.types.find(id);
            while let Type::Link(next) = &mut self.types.nodes[id] {
                id = std::mem::replace(next, end);
            }
        }
    }
}
