//! Converts the value of a refined name, from the type that was matched to the type at a use.
//!
//! | from | narrowed to | used as | kind |
//! |---|---|---|---|
//! | `[A, B, C]` | `[B, C]` | `[A, B, C]` | identity |
//! | `[A, B, C]` | `[A, B]` | `[A, B]` | reinterpret: `A` is 0 and `B` is 1 in both |
//! | `[A, B, C]` | `[B, C]` | `[B, C]` | retag: subtract 1 |
//! | `[A U128, B U8, C U8]` | `[B U8, C U8]` | `[B U8, C U8]` | repack: move a byte, subtract 1 |
//! | `(U8, [A, B, C])` | `(U8, [B, C])` | `(U8, [B, C])` | retag: subtract 1 from one element |
//!
//! A plan is made once for a [`Route`], from the plans of its payloads or fields ([`planning`]),
//! and followed at each use ([`emitting`]).
//!
//! Invariant: a plan looks at the tags of the narrowed type alone, and stops at a payload or field
//! whose type stays the same. A recursive type that was not narrowed stays the same, so no
//! conversion walks a structure.

mod emitting;
mod overlap;
mod plan;
mod planning;

pub(crate) use self::emitting::Converter;
pub use self::plan::ConversionKind;
pub(crate) use self::plan::{Move, Plans, Route};
pub(crate) use self::planning::Planner;
