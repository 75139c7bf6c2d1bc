//! Turns written types into nodes.
//!
//! [`converter`] does what is written out, [`declaration`] aliases and opaque types, [`apply`]
//! their names, [`extension`] rows that have extensions, and [`signature`] what an annotation means
//! beyond its type.
//!
//! Invariant: once a conversion is finished, each of its rows is one node with no name twice.

mod apply;
mod bounds;
mod converter;
mod declaration;
mod extension;
mod family;
mod inputs;
mod opening;
mod row_parameter;
mod shared_tails;
mod signature;

pub(crate) use self::converter::{Annotations, Converter, Signature, Template};
pub(crate) use self::family::Families;
pub(crate) use self::signature::Generality;
