//! Specialisation, layouts and the optimising IR of the Whittle compiler.
//!
//! [`compile`] takes checked modules to a first-order [`ir::Program`]. It copies each definition
//! that the roots reach once for every concrete type that it is used at, gives those types their
//! [`layout`]s, and turns matches into switches and refined names into conversions.
//!
//! ```
//! use whittle_mono::layout::{LayoutId, Layouts};
//!
//! // The tag of `[A U32 U8, B]` fits in the padding after the payloads.
//! let mut layouts = Layouts::default();
//! let union = layouts.union(&[vec![LayoutId::U32, LayoutId::U8], vec![]]).unwrap();
//! assert_eq!(layouts[union].size, 8);
//! ```

mod compile;
mod context;
mod convert;
mod count;
mod derive;
mod describe;
mod emit;
mod expand;
mod ground;
mod input;
pub mod ir;
pub mod layout;
mod lower;
mod optimise;
mod passes;
mod primitive;
mod problem;
mod represent;
mod specialise;
mod typing;
mod verify;

pub use compile::{Compiled, Site, compile};
pub use describe::{
    Conversion, ConversionKind, Description, PartLayout, Storage, TagLayout, TypeLayout,
};
pub use input::{Options, Roots, Unit};
pub use passes::{Scheduler, Settings, Task, expand, finish};
pub use problem::{Limit, Problem, ProblemKind};
pub use verify::Fault;
