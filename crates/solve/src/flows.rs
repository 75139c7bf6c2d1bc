//! Flows: the inclusion constraints `source ⊆ target` that refinement adds to unification.
//!
//! A flow between two known types is taken apart at once ([`propagate`]). What is left when a
//! definition ends has an unknown on one side ([`unknowns`]), or starts at a tail and is simplified
//! into the definition's type ([`scheme`]), or belongs to an enclosing definition ([`outer`]).
//! [`unrefined`] asks what the types would be if flows were equations.
//!
//! This part changes its own table and the store. It knows nothing of expressions or patterns, and
//! hands back each flow that cannot hold as a [`Failure`].

mod annotated;
mod bounds;
mod constructors;
mod cycles;
mod graph;
mod guesses;
mod kept;
mod liveness;
mod merges;
mod outer;
mod propagate;
mod routes;
mod scheme;
mod settled;
mod sources;
mod table;
mod unknowns;
mod unrefined;

pub(crate) use self::graph::Simplifier;
pub(crate) use self::liveness::Liveness;
pub(crate) use self::settled::{Settled, flows_about};
pub(crate) use self::table::{Cause, Failure, Flows, Guess, LeftOver, Role, Source};
pub(crate) use self::unrefined::{Differences, Equations, UnrefinedUses};
