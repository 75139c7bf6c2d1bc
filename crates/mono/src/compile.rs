//! The way in: from solved modules to a counted program.

use whittle_base::Span;
use whittle_passes::finish;
use whittle_solve::ModuleId;

use crate::context::Context;
use crate::describe::Describer;
use crate::ir::Program;
use crate::{Description, Fault, Options, Problem, Roots, Unit};

/// The result of [`compile`].
#[derive(Debug)]
#[non_exhaustive]
pub struct Compiled {
    /// The program with its reference counts, unless there is a problem or a fault.
    pub program: Option<Program>,
    /// Where each of [`Program::roots`] comes from. An entry or an expect takes nothing, and
    /// gives an `I32` to exit with.
    pub roots: Vec<Site>,
    /// The places that the program's [reports](crate::ir::Report) refer to by number.
    pub sites: Vec<Site>,
    /// The layouts and conversions in the user's modules, if [`Options::describe`] asks for them.
    pub description: Description,
    /// The errors in the program.
    pub problems: Vec<Problem>,
    /// What the verifier objected to, which is a mistake of the compiler's.
    pub fault: Option<Fault>,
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

/// Specialises what the roots reach, lowers it, optimises it and counts its references.
///
/// # Panics
///
/// It may panic if checking a unit gave an error, or if a module that the roots name or a unit
/// imports is not among `units`.
pub fn compile(units: &[Unit<'_>], roots: Roots<'_>, options: Options) -> Compiled {
    let mut context = Context::new(units, options.describe);
    let roots = context.request_roots(roots);
    context.build_requested();
    let Context { mut program, sites, problems, describer, .. } = context;
    let fault = if problems.is_empty() { finish(&mut program, options.into()).err() } else { None };
    Compiled {
        program: (problems.is_empty() && fault.is_none()).then_some(program),
        roots,
        sites,
        description: describer.map(Describer::finish).unwrap_or_default(),
        problems,
        fault,
    }
}

/// Takes a counted program to [`Phase::Expanded`](crate::ir::Phase::Expanded), which is what
/// engines run.
///
/// # Errors
///
/// If the program is in another phase or is malformed.
pub fn expand(program: &mut Program, options: Options) -> Result<(), Fault> {
    whittle_passes::expand(program, options.into())
}
