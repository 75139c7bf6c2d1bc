//! The grammar of Roc.
//!
//! ```text
//! main =                  # `block` splits lines into statements, by their indentation
//!     (a, b) = pair       # `shape` sees the `=`, so `statement` starts with a `pattern`
//!     List.sum [a, b]     # `expr` reads operators and calls, and `term` their operands
//! ```
//!
//! Each function starts at the first token of its construct and stops after the last. Whether a
//! token on a later line is part of the construct is for the current
//! [`Layout`](crate::parser::Layout) to say.

mod block;
mod branching;
mod expr;
mod header;
mod pattern;
mod salvage;
mod shape;
mod statement;
mod term;
mod types;

pub(crate) use shape::Shape;
