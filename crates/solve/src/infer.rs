//! Inference over expressions, in both directions.
//!
//! A type that is expected of an expression is pushed into it as far as it goes. That puts a
//! mismatch on the smallest piece of code that has it, and lets a `when` know that a name is a
//! union before the name is used.
//!
//! This part owns the types of expressions and names. It drives the others, through their methods.

mod abilities;
mod absent;
mod call;
mod collection;
mod definition;
mod effects;
mod expr;
mod implementations;
mod literal;
mod module;
mod name;
mod operator;
mod parameters;
mod pattern;
mod recursion;
mod state;
mod when;

pub(crate) use self::state::{Inference, Meaning, Parts, Tables};
