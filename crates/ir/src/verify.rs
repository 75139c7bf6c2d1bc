//! Checks that a program is well formed: that all it names exists, that each value is defined once
//! and before its uses, that layouts agree, that no origin is lost and, once it is counted, that
//! every reference is given up exactly once.
//!
//! A fault is a mistake in the compiler or its embedder, and never in the user's program.

mod definitions;
mod fault;
mod layouts;
mod ownership;
mod references;
#[cfg(test)]
mod tests;

pub use fault::Fault;
use fault::{Place, Verdict};

use crate::program::{Function, Phase, Program};

/// Verifies a program for the phase that it says it is in.
///
/// Blocks may come in any order. One that nothing leads to is only checked for naming what exists.
///
/// # Errors
///
/// The first fault that is found.
pub fn verify(program: &Program) -> Result<(), Fault> {
    verify_as(program, program.phase)
}

/// As [`verify`], for the phase that the caller needs, whichever the program says it is in.
///
/// # Errors
///
/// The first fault that is found.
pub fn verify_as(program: &Program, phase: Phase) -> Result<(), Fault> {
    references::check_program(program, phase).map_err(Fault::new)?;
    // Until every function has passed this, none can be printed or have its signature read.
    for (id, function) in program.function_ids().zip(&program.functions) {
        references::check(program, function).map_err(|found| Fault::in_function(id, found))?;
    }
    program.function_ids().try_for_each(|id| {
        in_sorted_order(&program[id], |function| check(program, phase, function)).map_err(|found| {
            Fault::in_function(id, found).with_listing(program.listing(|other| other == id))
        })
    })
}

fn check(program: &Program, phase: Phase, function: &Function) -> Verdict {
    definitions::check(function)?;
    layouts::check(program, phase, function)?;
    references::check_origins(function)?;
    match phase {
        Phase::Counted => ownership::check(program, function),
        Phase::Built | Phase::Expanded => Ok(()),
    }
}

/// Runs a check that needs sorted blocks, on a copy if they are not.
fn in_sorted_order(function: &Function, check: impl FnOnce(&Function) -> Verdict) -> Verdict {
    if function.is_sorted() {
        return check(function);
    }
    let mut sorted = function.clone();
    sorted.sort_blocks();
    check(&sorted).map_err(|(place, complaint)| {
        (Place { block: function.reverse_postorder()[place.block.index()], ..place }, complaint)
    })
}
