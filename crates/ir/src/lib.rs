//! The intermediate representation: first-order functions in SSA form, typed by layout.
//!
//! ```text
//! fn first_or_zero(v0: List U64) -> U64
//!     v1: U64 = list_length v0
//!     switch v1 [0 -> b1, _ -> b2]
//!   b1:
//!     v2: U64 = 0
//!     return v2
//!   b2:
//!     v3: U64 = 0
//!     v4: U64 = list_get v0, v3
//!     return v4
//! ```
//!
//! A program goes through three [`Phase`]s. It is built with values that are simply values, and
//! no thought for memory. Counting adds retains and releases. Expansion then spells every
//! [`Managed`] operation out as loads, stores and calls of generated functions. So an engine knows
//! only numbers, records, unions held in place, memory and calls, and sees layouts as [`Form`]s.
//!
//! A [`Program`] prints as such text, and [`str::parse`] reads it back.
//!
//! Each instruction has an [`Origin`]: its place in source, and the calls that it was inlined
//! through. Nothing here knows the source language.
//!
//! The enums that an engine must handle in full, such as [`Operation`] and [`Terminator`], are
//! exhaustive on purpose, so that a missing case does not compile. The IR grows through
//! [`Managed`].
//!
//! [`Form`]: crate::layout::Form

#![warn(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]

pub mod bits;
mod builder;
mod edit;
mod effects;
mod graph;
mod groups;
mod ids;
pub mod layout;
mod operation;
mod origin;
mod print;
mod program;
mod read;
mod spelling;
mod verify;

pub use builder::Builder;
pub use graph::Dominators;
pub use groups::Groups;
pub use ids::{BlockId, DataId, FunctionId, Value, Values};
pub use operation::{Binary, Callee, Managed, Operation, Report, Symbol, Unary};
pub use origin::{InlinedOrigins, Origin, Origins, Position, Routine, RoutineId};
pub use program::{Block, Data, Function, Instruction, Phase, Program, Terminator};
pub use read::ReadError;
pub use verify::{Fault, verify, verify_as};
