//! Name resolution and desugaring for the Whittle compiler.

mod annotation;
mod body;
mod module;
mod number;

pub use annotation::*;
pub use body::*;
pub use module::*;
pub use number::*;
