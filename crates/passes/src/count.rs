//! Decides who owns each reference, and adds the retains and releases that follow from it.
//!
//! ```text
//! push = |r, x| { r & xs: List.append(r.xs, x) }
//!
//! fn push(v0: {Str, List U64}, v1: U64) -> {Str, List U64}
//!     v2: List U64 = field.1 v0
//!     v3: Str = field.0 v0
//!     open.0 v0, v2, v3                  the record's references pass to its fields
//!     v4: List U64 = list_push v2, v1    so the list is not shared, and grows in place
//!     v5: {Str, List U64} = record v3, v4
//!     return v5
//! ```
//!
//! One rule gives every count: *a value holds a reference exactly while it is live and nothing that
//! it is part of is.* So reading a field, a payload or an element costs nothing while its owner is
//! needed anyway, and nothing is kept from an update in place by an owner that is not.
//!
//! [`closures`] gives function values their calling convention, and [`borrow`] decides, for the
//! whole program, which parameters are only lent. Then in each function [`liveness`] and
//! [`lineage`] find the two things that the rule speaks of, and [`insert`] applies it. Two passes
//! go with this one: [`hoist`] before it lets records die early, and [`reuse`] after it builds new
//! cells in dying ones.

mod borrow;
mod closures;
pub(crate) mod hoist;
mod insert;
mod lineage;
mod liveness;
pub(crate) mod reuse;

use whittle_ir::Program;

use crate::options::Options;
use crate::tail;

/// The `count` pass.
pub(crate) fn program(program: &mut Program, options: Options) {
    closures::convert(program);
    let loans = borrow::infer(program);
    options.rewrite_all(program, |program, id, function| {
        insert::counts(&program.layouts, &loans, id, function);
        tail::mark_calls(function);
    });
}
