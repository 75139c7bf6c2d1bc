//! The grammar of Roc.

mod block;
mod branching;
mod expr;
mod header;
mod pattern;
mod shape;
mod statement;
mod term;
mod types;

pub(crate) use shape::Shape;
