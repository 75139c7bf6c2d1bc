//! What the solver keeps beside each node: its level, its flags, and the marks of walks.

use super::Level;
use crate::{TypeId, Types};

/// A yes-or-no fact about a node.
#[derive(Clone, Copy)]
pub(crate) enum Flag {
    /// A tail that values from outside the definition can reach.
    Live,
    /// A variable that a pending flow waits on.
    Watched,
    /// The tail of a union of bare tags, which may yet turn out to be a function.
    MayBeFunction,
    /// An output tail of a union whose tags a match lists in full. It must close if it is live.
    Listed,
    /// An alias whose last argument is not written: it is the tail that opened its union.
    Opened,
    /// A row of no entries that stands for a row variable written on its own.
    Bare,
    /// A union whose payloads are all ground, so that copies can share its tags.
    GroundPayloads,
    /// A ground union known to lie on a cycle.
    Cyclic,
    /// A ground union known not to.
    Acyclic,
    /// A type that has been required to implement `Eq`.
    HasEq,
    /// Likewise `Hash`.
    HasHash,
    /// Likewise `Inspect`.
    HasInspect,
}

impl Flag {
    /// The flags that a copy of a node keeps.
    pub(crate) const INHERITED: u16 =
        Self::Opened.bit() | Self::Bare.bit() | Self::GroundPayloads.bit();

    pub(super) const fn bit(self) -> u16 {
        1 << self as u16
    }
}

/// What the solver keeps beside each node.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Facts {
    pub(crate) level: Level,
    pub(crate) flags: u16,
    /// The last walk that came by.
    pub(super) walk: u32,
    /// What that walk made of the node.
    pub(super) image: TypeId,
}

impl Types {
    #[inline]
    pub(crate) fn level(&self, id: TypeId) -> Level {
        self.facts[self.find(id).position()].level
    }

    /// Whether the node `id` itself has a flag.
    #[inline]
    pub(crate) fn has(&self, id: TypeId, flag: Flag) -> bool {
        self.facts[id.position()].flags & flag.bit() != 0
    }
}
