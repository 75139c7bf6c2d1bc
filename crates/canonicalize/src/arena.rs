//! Positions in arenas.

use la_arena::{Arena, Idx, RawIdx};

/// The position of a node in its arena.
pub(crate) fn position<T>(id: Idx<T>) -> usize {
    id.into_raw().into_u32() as usize
}

/// The node at a position in its arena.
pub(crate) fn at_position<T>(position: usize) -> Idx<T> {
    Idx::from_raw(RawIdx::from_u32(position as u32))
}

/// The nodes that `arena` has gained since it held `count`.
pub(crate) fn added_since<T>(
    arena: &Arena<T>,
    count: usize,
) -> impl Iterator<Item = Idx<T>> + use<T> {
    (count..arena.len()).map(at_position)
}
