//! What the solver keeps beside each node: its level, its flags, and the marks of walks.

use super::node::TypeId;

/// How many generalisable definitions enclose a variable.
pub(crate) type Level = u32;
/// The level of a type with no variables. Such a type is shared, and never changes.
pub(crate) const GROUND: Level = 0;
/// The level of the variables that a module's top-level values share between their uses.
pub(crate) const MODULE: Level = 1;
/// The level of a variable that each use of its definition replaces.
pub(crate) const GENERIC: Level = Level::MAX;

/// A yes-or-no fact about a node.
#[derive(Clone, Copy)]
pub(crate) enum Flag {
    /// A tail that values from outside the definition can reach.
    Live,
    /// A variable that a pending flow waits on.
    Watched,
    /// The tail of a union of bare tags, which may yet turn out to be a function.
    MayBeFunction,
    /// An output tail of a union whose tags a match lists in full. No value may arrive in it.
    Listed,
    /// An alias whose last argument is not written: it is the tail that opened its union.
    Opened,
    /// A row of no entries that stands for a row variable written on its own.
    Bare,
    /// A record or tuple that narrowing has made, and so has fields that are [`Self::Tested`].
    Narrowed,
    /// The type of such a field, which each use may widen. The node is that field's alone.
    Tested,
    /// A row that several mentions of an alias share, in a type too large to give each its own.
    Shared,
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
    /// Likewise `Encoding`.
    HasEncoding,
    /// Likewise `Decoding`.
    HasDecoding,
}

impl Flag {
    /// The flags that a copy of a node keeps.
    pub(crate) const INHERITED: u32 = Self::Opened.bit()
        | Self::Bare.bit()
        | Self::Shared.bit()
        | Self::GroundPayloads.bit()
        | Self::MayBeFunction.bit();

    pub(crate) const fn bit(self) -> u32 {
        1 << self as u32
    }
}

/// What the solver keeps beside each node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Facts {
    pub(crate) level: Level,
    pub(crate) flags: u32,
    /// The last walk that came by.
    pub(crate) walk: u32,
    /// What that walk made of the node.
    pub(crate) image: TypeId,
}
