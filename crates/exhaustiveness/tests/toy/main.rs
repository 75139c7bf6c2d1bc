//! Tests of the whole crate through a toy host.

mod brute_force;
mod cases;
mod extents;
mod host;
mod large;
mod random;
mod text;
