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

mod infer;
mod interface;
mod listing;
mod matches;
mod mismatch;
mod print;
mod problem;
mod refine;
mod solved;
mod solver;
mod store;
mod types;
mod variable;
mod written;

use whittle_canonicalize::{ImportId, Module};

pub use crate::interface::Interface;
pub use crate::listing::{dump, dump_matches, list_types};
pub use crate::problem::{
    Blame, Context, Culprit, Difference, Hint, Limit, MatchKind, Mismatch, PlacedTag, Problem,
    ProblemKind, RowSort, Unreached,
};
pub use crate::solved::{Binding, Flow, Generalised, Narrowing, OpaqueBody, Solved};
use crate::solver::{Outcome, Solver};
pub use crate::types::{Field, Location, ModuleId, OpaqueType, Tag, Type, TypeId, Types};
pub use crate::variable::Variable;

/// How to solve.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// Whether names that branches bind are refined. Without that, the type system is Roc's.
    pub refine: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self { refine: true }
    }
}

/// Everything that solving a module gives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// The side tables. They are complete even if there are problems, but then hold error types.
    pub solved: Solved,
    /// What other modules need in order to import this one.
    pub interface: Interface,
    /// Errors and warnings.
    pub problems: Vec<Problem>,
}

/// Infers the types of a module.
///
/// `imports` gives the interface of each module that it imports. `None` stands for one that could
/// not be loaded: what it should have given has any type, and no problem is reported for it.
pub fn solve<'a>(
    module: &Module,
    id: ModuleId,
    imports: &dyn Fn(ImportId) -> Option<&'a Interface>,
    options: Options,
) -> Solution {
    let Outcome { solution, doubtful } = Solver::new(module, id, options).run(imports);
    if doubtful && options.refine {
        // A refined type can be less convenient for a caller than the plain one, and refinement
        // must never lose a program.
        let plain = Solver::new(module, id, Options { refine: false }).run(imports).solution;
        if !plain.problems.iter().any(Problem::is_error) {
            return plain;
        }
    }
    solution
}
