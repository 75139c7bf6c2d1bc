//! Lowers one specialisation of a function from expressions to blocks.
//!
//! ```text
//! level = |t| when t is            fn level(v0)
//!     User -> 0                        switch v0 [2 -> b1, _ -> b2]
//!     other -> clearance(other)      b1: v1 = 0; jump b3(v1)
//!                                    b2: v2 = reinterpret v0; v3 = clearance(v2); jump b3(v3)
//!                                    b3(v4): return v4
//! ```
//!
//! Tail calls and reference counts are left to later passes, and so is dropping the code that
//! follows a `return` or a `crash`.
//!
//! Invariant: lowering an expression gives a value whose layout is that of the expression's ground
//! type, in a block that all the values in scope dominate.
//!
//! Each module here calls only those after it: [`function`], [`expression`], [`decision`],
//! [`reporting`], [`names`], [`imports`], [`members`], [`refined`], [`lowerer`]. A match has
//! expressions in its arms, and gets them lowered through [`decision::Expressions`].

mod decision;
mod expression;
mod function;
mod imports;
mod lowerer;
mod members;
mod names;
mod operands;
mod refined;
mod reporting;
mod scoped;
mod steps;

pub(crate) use self::function::{definition, lambda, part, root, undefined};
