//! Checks that a program is well formed: that each value is defined once and before its uses,
//! that layouts agree, and, once it is counted, that every reference is given up exactly once.
//!
//! A fault is a mistake in the compiler or its embedder, and never in the user's program.

mod layouts;
mod ownership;
#[cfg(test)]
mod tests;

use std::fmt;

use crate::{BlockId, Dominators, Function, FunctionId, Phase, Program, Terminator, Value};

/// What is wrong with a malformed program.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pass: Option<&'static str>,
    complaint: String,
    /// The function that it is in.
    listing: Option<String>,
}

impl Fault {
    /// A fault that is in no one function.
    pub fn new(complaint: impl Into<String>) -> Self {
        Self { pass: None, complaint: complaint.into(), listing: None }
    }

    /// The same fault, blamed on the pass that ran last.
    pub fn after(self, pass: &'static str) -> Self {
        Self { pass: Some(pass), ..self }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("malformed IR")?;
        if let Some(pass) = self.pass {
            write!(formatter, " after {pass}")?;
        }
        write!(formatter, ": {}", self.complaint)?;
        if let Some(listing) = &self.listing {
            write!(formatter, "\n{listing}")?;
        }
        Ok(())
    }
}

impl std::error::Error for Fault {}

/// A position in a function: an instruction, or the terminator that follows the last one.
#[derive(Clone, Copy, Debug)]
struct Place {
    block: BlockId,
    step: usize,
}

type Verdict = Result<(), (Place, &'static str)>;

impl Place {
    const START: Self = Self { block: BlockId::ENTRY, step: 0 };

    fn require(self, holds: bool, complaint: &'static str) -> Verdict {
        if holds { Ok(()) } else { Err((self, complaint)) }
    }
}

/// Verifies a program whose blocks are sorted.
pub fn verify(program: &Program) -> Result<(), Fault> {
    program.function_ids().try_for_each(|id| verify_function(program, id))
}

fn verify_function(program: &Program, id: FunctionId) -> Result<(), Fault> {
    let function = &program[id];
    let verdict = Place::START
        .require(!function.blocks.is_empty(), "the function is declared but not defined")
        .and_then(|()| check_definitions(function))
        .and_then(|()| layouts::check(program, function))
        .and_then(|()| match program.phase {
            Phase::Counted => ownership::check(program, function),
            Phase::Built | Phase::Expanded => Ok(()),
        });
    verdict.map_err(|(Place { block, step }, complaint)| Fault {
        listing: Some(program.listing(|other| other == id)),
        ..Fault::new(format!("line {} of b{}: {complaint}", step + 1, block.index()))
    })
}

fn check_definitions(function: &Function) -> Verdict {
    let dominators = Dominators::new(function, &function.predecessors());
    let mut homes: Vec<Option<BlockId>> = vec![None; function.values.len()];
    for block in function.block_ids() {
        let define = |homes: &mut [Option<BlockId>], place: Place, value: Value| {
            place.require(homes[value.index()].replace(block).is_none(), "a value is defined twice")
        };
        let read = |homes: &[Option<BlockId>], place: Place, values: &[Value]| {
            let is_defined = |value: &Value| {
                homes[value.index()].is_some_and(|home| dominators.dominates(home, block))
            };
            place.require(values.iter().all(is_defined), "a value is not defined on every path")
        };
        let mut place = Place { block, step: 0 };
        for &parameter in &function[block].parameters {
            define(&mut homes, place, parameter)?;
        }
        for instruction in &function[block].instructions {
            read(&homes, place, &instruction.operands)?;
            define(&mut homes, place, instruction.result)?;
            place.step += 1;
        }
        read(&homes, place, function[block].terminator.operands())?;
        check_edges(&function[block].terminator, place, &dominators)?;
    }
    Ok(())
}

fn check_edges(terminator: &Terminator, place: Place, dominators: &Dominators) -> Verdict {
    terminator.successors().try_for_each(|target| {
        place.require(target != BlockId::ENTRY, "control goes back to the entry")?;
        let is_sound = target > place.block || dominators.dominates(target, place.block);
        place.require(is_sound, "a loop has more than one entry")
    })
}
