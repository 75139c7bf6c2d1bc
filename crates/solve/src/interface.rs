//! What a module offers to others, and how its types enter their tables.
//!
//! An interface shares its module's table of types, so exposing costs nothing. An importer copies
//! over only the types that it names.

mod exports;
mod imports;
mod transfer;

pub use self::exports::Interface;
pub(crate) use self::exports::{Member, Offer, Parameters};
pub(crate) use self::imports::{Imported, Imports};
