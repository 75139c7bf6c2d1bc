//! Tells people how their types are laid out and what their refinements cost.
//!
//! The facts are gathered while the user's code is lowered, so a polymorphic function contributes
//! each of its specialisations.

mod describer;
mod facts;
mod hand_written;
mod spelling;

pub(crate) use self::describer::{Describer, Use};
pub use self::facts::{Conversion, Description, PartLayout, Storage, TagLayout, TypeLayout};
