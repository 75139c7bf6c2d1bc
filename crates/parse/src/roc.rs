//! The grammar of Roc.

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
