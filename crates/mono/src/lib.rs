//! Specialisation, layouts and the optimising IR of the Whittle compiler.
//!
//! [`compile()`] takes checked modules to a first-order [`ir::Program`]. It copies each definition
//! that the roots reach once for every concrete type that it is used at, gives those types their
//! [`layout`]s, and turns matches into switches and refined names into conversions. Then it
//! optimises the result and counts its references. [`expand()`] makes that ready for an engine.
//!
//! ```
//! use whittle_mono::{ConversionKind, Options, Roots, Unit, compile};
//! use whittle_parse::{Bump, Syntax, parse};
//! use whittle_solve::{ModuleId, solve};
//!
//! let text = "widen : [B, C] -> [A, B, C]\nwiden = |t| when t is\n    all -> all\n";
//! let arena = Bump::new();
//! let tree = parse(&arena, text, Syntax::Roc).file;
//! let module = whittle_canonicalize::canonicalize(&tree, Default::default()).module;
//! let solved = solve(&module, ModuleId(0), &|_| None, Default::default()).solved;
//!
//! let mut options = Options::default();
//! options.describe = true;
//! let compiled = compile(&[Unit::new(&module, &solved)], Roots::Everything(ModuleId(0)), options);
//! assert_eq!(compiled.description.conversions[0].kind, ConversionKind::Retag);
//! assert_eq!(compiled.program.unwrap().functions[0].name, "widen");
//! ```

#![warn(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]

mod abilities;
pub mod boundary;
mod budget;
mod children;
mod compile;
mod convert;
mod derive;
mod describe;
mod emit;
mod ground;
mod input;
mod instances;
mod locals;
mod lower;
mod matcher;
mod parts;
mod positions;
mod primitive;
mod problem;
mod represent;
mod roots;
mod specialise;
mod top_level;
mod typing;
mod work;

pub use compile::{Compiled, build, compile, expand};
pub use convert::ConversionKind;
pub use describe::{Conversion, Description, PartLayout, Storage, TagLayout, TypeLayout};
pub use input::{Options, Roots, Site, Unit};
pub use problem::{Limit, Problem, ProblemKind};
pub use whittle_ir::{self as ir, Fault, layout};
pub use whittle_passes::{Scheduler, Task};
