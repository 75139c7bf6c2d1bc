//! What the stage is given: solved modules, where to start, and options.

use std::ops::Deref;

use rustc_hash::FxHashMap;
use whittle_base::Span;
use whittle_canonicalize::{BinderId, ImportId, Module};
use whittle_passes::Scheduler;
use whittle_solve::{ModuleId, Solved};

/// One module of a program that has no errors.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Unit<'a> {
    /// The module's code.
    pub module: &'a Module,
    /// Its types. [`Solved::module`] is how roots, problems and other modules refer to this unit.
    pub solved: &'a Solved,
    /// Its dotted name, which goes in front of the names of its functions. It may be empty.
    pub name: &'a str,
    /// The name of its file, for the origins of instructions. It may be empty.
    pub file: &'a str,
    /// Its source, for the lines and columns there and in a description. It may be empty.
    pub text: &'a str,
    /// The contents of each file that it embeds.
    pub files: Vec<(ImportId, &'a [u8])>,
    /// Whether it belongs to the standard library, which the dumps leave out.
    pub is_library: bool,
}

impl<'a> Unit<'a> {
    /// A module of the user's, with no name, no source and no embedded files.
    pub fn new(module: &'a Module, solved: &'a Solved) -> Self {
        Self { module, solved, name: "", file: "", text: "", files: Vec::new(), is_library: false }
    }
}

/// The position of a module among the [`Units`].
pub(crate) type UnitId = usize;

/// All the modules of a program.
pub(crate) struct Units<'a> {
    list: &'a [Unit<'a>],
    ids: FxHashMap<ModuleId, UnitId>,
}

impl<'a> Units<'a> {
    pub(crate) fn new(list: &'a [Unit<'a>]) -> Self {
        Self { list, ids: list.iter().map(|unit| unit.solved.module).zip(0..).collect() }
    }

    pub(crate) fn id(&self, module: ModuleId) -> UnitId {
        *self.ids.get(&module).expect("every module that a program uses is among its units")
    }

    pub(crate) fn site(&self, unit: UnitId, span: Span) -> Site {
        Site { module: self[unit].solved.module, span }
    }

    /// The number of expressions in the source, which the budgets grow with.
    pub(crate) fn expression_count(&self) -> usize {
        self.iter().map(|unit| unit.module.body.exprs.len()).sum()
    }
}

impl<'a> Deref for Units<'a> {
    type Target = [Unit<'a>];

    fn deref(&self) -> &Self::Target {
        self.list
    }
}

/// A place in the source of a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Site {
    /// The module.
    pub module: ModuleId,
    /// The place there.
    pub span: Span,
}

/// Where specialisation starts. Nothing else is compiled.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Roots<'a> {
    /// The [`Entry`](whittle_canonicalize::Entry) of a module.
    Main(ModuleId),
    /// The top-level expects of some modules, in this order.
    Expects(&'a [ModuleId]),
    /// A module's entry and expects or, if it has neither, each exposed definition of a concrete
    /// type. Such a definition is a root as it stands, with its parameters, so the program is one
    /// to read and not to run.
    Everything(ModuleId),
    /// Some top-level names of a module, for Rust to call. Hosted functions then call Rust in turn,
    /// and [`Compiled::boundary`](crate::Compiled::boundary) has the types of both.
    Exports(ModuleId, &'a [BinderId]),
}

/// How to compile.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Whether to run the optimiser.
    pub optimise: bool,
    /// Whether to verify the IR after each pass. By default, only a debug build does.
    pub verify: bool,
    /// Whether [`expand`](crate::expand) verifies the program that it is given even if `verify` is
    /// off. By default it does.
    pub verify_input: bool,
    /// Whether to describe the unions and conversions of the user's modules.
    pub describe: bool,
    /// How to run a pass over many functions. The result does not depend on it.
    pub scheduler: Scheduler,
}

impl Default for Options {
    fn default() -> Self {
        let whittle_passes::Options { optimise, verify, verify_input, scheduler, .. } =
            Default::default();
        Self { optimise, verify, verify_input, describe: false, scheduler }
    }
}

impl From<Options> for whittle_passes::Options {
    fn from(options: Options) -> Self {
        let mut passes = Self::default();
        passes.optimise = options.optimise;
        passes.verify = options.verify;
        passes.verify_input = options.verify_input;
        passes.scheduler = options.scheduler;
        passes
    }
}
