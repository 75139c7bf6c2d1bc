//! Gives the checker's types their ground meaning, one specialisation at a time.
//!
//! A scope says what the variables of one definition stand for. Using
//!
//! ```text
//! cool : [Boiling]r -> [Warm]r
//! ```
//!
//! at `[Boiling, Frozen] -> [Frozen, Warm]` makes a scope in which `r` is `[Frozen]`
//! ([`binding`]), and in which each row that the body's flows lead to from `r` holds `Frozen` too
//! ([`flows`]). Every type in the body then has one ground type there ([`scopes`]).
//!
//! Invariant: a scope does not change once it is made, so its memo never goes stale.

mod binding;
mod flows;
mod join;
mod row;
mod scopes;

pub(crate) use self::binding::Pins;
pub(crate) use self::row::{FlatRow, variables_in};
pub(crate) use self::scopes::{ScopeId, ScopedType, Typing};
