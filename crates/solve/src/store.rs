//! The growing graph of types, with levels for generalisation and a trail for undoing.
//!
//! A variable's level is the depth of the definition that may generalise it. Any other node's level
//! is at least that of every variable under it, so a walk that looks for young variables stops at
//! old nodes, and never enters a ground type at all.
//!
//! Invariant: every change to a finished node goes through the trail.

mod clash;
mod constrain;
mod copy;
mod effects;
mod emptiness;
mod graph;
mod inputs;
mod levels;
mod rows;
mod unify;

pub(crate) use self::clash::{Clash, ClashKind, Unified};
pub(crate) use self::constrain::Demand;
pub(crate) use self::copy::Copier;
pub(crate) use self::graph::Store;
