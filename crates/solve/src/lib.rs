//! Type inference with union refinement: canonical bodies in, side tables and an interface out.
//!
//! The core is Hindley–Milner with rows. Refinement adds one thing to it: a use of a name that a
//! branch binds does not unify with the name's type, but becomes a *flow*, which says that the
//! narrowed type is included in the type at the use. Flows are settled when a definition
//! generalises.
//!
//! ```
//! use whittle_canonicalize::canonicalize;
//! use whittle_parse::{Bump, Syntax, parse};
//! use whittle_solve::{ModuleId, Options, solve};
//!
//! let text = "cool = |t| when t is\n    Boiling -> Warm\n    rest -> rest\n";
//! let arena = Bump::new();
//! let tree = parse(&arena, text, Syntax::Roc).file;
//! let module = canonicalize(&tree, Default::default()).module;
//!
//! let solution = solve(&module, ModuleId(0), &|_| None, Options::default());
//! assert!(solution.problems.is_empty());
//! let cool = module.exposed_values[0];
//! assert_eq!(solution.solved.show_binder(cool), "[Boiling]a -> [Warm]a");
//! ```

#![warn(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]

mod annotations;
mod fates;
mod flows;
mod infer;
mod interface;
pub mod listing;
mod matches;
mod mismatch;
mod print;
mod problem;
mod refine;
mod reporter;
mod show;
mod solved;
mod solver;
mod store;
mod types;

pub use crate::fates::{Fate, TagFate, refined_names, tag_fates};
pub use crate::interface::Interface;
pub use crate::listing::{dump, dump_matches, list_types};
pub use crate::problem::{
    Blame, Context, Culprit, Difference, Hint, Limit, MatchKind, Mismatch, PlacedTag, Problem,
    ProblemKind, Unreached,
};
pub use crate::show::Brief;
pub use crate::solved::{Binding, Flow, Generalised, Narrowing, OpaqueBody, Solved};
pub use crate::solver::{Options, Solution, same_imports, solve};
pub use crate::types::{
    Field, Location, ModuleId, OpaqueType, RowSort, Tag, Type, TypeId, Types, Variable,
};
