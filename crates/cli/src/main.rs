//! A compiler for the Roc language, with union refinement.

fn main() {}
