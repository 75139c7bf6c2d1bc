//! The way in: from solved modules to a counted program.

use whittle_ir::{Fault, Program};
use whittle_passes::finish;

use crate::boundary::Boundary;
use crate::describe::{Describer, Description};
use crate::input::{Options, Roots, Site, Unit, Units};
use crate::parts::Parts;
use crate::problem::Problem;
use crate::specialise::{build_requested, request_roots};

/// The result of [`compile`] or [`build`].
#[derive(Debug)]
#[non_exhaustive]
pub struct Compiled {
    /// The program, unless there is a problem or a fault.
    pub program: Option<Program>,
    /// Where each of [`Program::roots`] comes from. An entry or an expect takes nothing, and
    /// gives an `I32` to exit with.
    pub roots: Vec<Site>,
    /// The places that the program's [reports](crate::ir::Report) refer to by number.
    pub sites: Vec<Site>,
    /// The layouts and conversions in the user's modules, if [`Options::describe`] asks for them.
    pub description: Description,
    /// What Rust needs in order to call the roots, if they are [exports](Roots::Exports).
    pub boundary: Boundary,
    /// The errors in the program.
    pub problems: Vec<Problem>,
    /// Types that disagree, or what the verifier objected to: a mistake of the compiler's.
    pub fault: Option<Fault>,
}

/// Specialises what the roots reach, lowers it, optimises it and counts its references.
///
/// # Panics
///
/// It may panic if checking a unit gave an error, or if a module that the roots name or a unit
/// imports is not among `units`.
pub fn compile(units: &[Unit<'_>], roots: Roots<'_>, options: Options) -> Compiled {
    let mut compiled = build(units, roots, options);
    if let Some(mut program) = compiled.program.take() {
        match finish(&mut program, Options { verify_input: false, ..options }.into()) {
            Ok(()) => compiled.program = Some(program),
            Err(fault) => compiled.fault = Some(fault),
        }
    }
    compiled
}

/// As [`compile`], but runs no pass, so that the program is [as built](crate::ir::Phase::Built).
///
/// # Panics
///
/// As for [`compile`].
pub fn build(units: &[Unit<'_>], roots: Roots<'_>, options: Options) -> Compiled {
    let units = Units::new(units);
    let (mut parts, mut program) = (Parts::new(&units, options.describe), Program::default());
    let roots = request_roots(&mut parts, &mut program, roots);
    let fault = build_requested(&mut parts, &mut program).err();
    let Parts { representations, positions, sites, problems, describer, surveyor, .. } = parts;
    let problems = problems.finish();
    program.layouts = representations.finish();
    program.origins = positions.finish();
    Compiled {
        program: (problems.is_empty() && fault.is_none()).then_some(program),
        roots,
        sites,
        description: describer.map(Describer::finish).unwrap_or_default(),
        boundary: surveyor.boundary,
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
