//! Union refinement.
//!
//! ```text
//! cool = |t| when t is
//!     Boiling -> Warm
//!     rest -> rest
//! ```
//!
//! The patterns give `t` the type `[Boiling]a`. [`narrow`] finds that only `[]a` reaches `rest`.
//! The use of `rest` has the type of the result, `[Warm]b`, and [`names`] records that the one is
//! included in the other. Tags move along that flow as they become known. When `cool`
//! generalises, [`settle`] decides what is still open, and keeps `a ⊆ [Warm]b` in the type of
//! `cool`. Each call checks that flow again, which is what catches a `Warm` with another payload.
//!
//! This part owns the refined names, and is the only one that uses both matches and flows.
//!
//! Invariant: every value that can get to a use has a tag, at every depth, that the type of the use
//! holds with the same payloads, or will hold once the row variables of its definition are known.

mod closing;
mod names;
mod narrow;
mod settle;
mod state;
mod view;

pub(crate) use self::settle::Mark;
pub(crate) use self::state::{Bound, RefinementId, Refinements, Refiner};
