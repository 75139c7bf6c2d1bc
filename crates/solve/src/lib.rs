//! Type inference with union refinement.

mod solved;
mod types;

pub use solved::*;
pub use types::*;
