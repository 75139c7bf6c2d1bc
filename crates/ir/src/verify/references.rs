//! Checks that everything a program names is there, so that the other checks can look it up.

use super::fault::{Place, Verdict};
use crate::ids::{FunctionId, Value};
use crate::layout::LayoutId;
use crate::operation::{Callee, Operation, Symbol};
use crate::origin::Origin;
use crate::program::{Data, Function, Phase, Program, Terminator};

/// The size of an address in static data, in bytes.
const ADDRESS_SIZE: usize = 8;

/// Checks what lies outside the functions.
pub(super) fn check_program(program: &Program, phase: Phase) -> Result<(), &'static str> {
    let fits = |data: &Data| {
        data.addresses.iter().all(|&(offset, symbol)| {
            offset as usize + ADDRESS_SIZE <= data.bytes.len() && has_symbol(program, symbol)
        })
    };
    if !program.roots.iter().chain(&program.cleanup).all(|&id| has_function(program, id)) {
        Err("a root or the cleanup does not exist")
    } else if phase != Phase::Expanded && (!program.data.is_empty() || program.cleanup.is_some()) {
        Err("there is static data or a cleanup before expansion")
    } else if !program.data.iter().all(fits) {
        Err("an address lies outside its static data, or is of nothing")
    } else {
        Ok(())
    }
}

/// Checks one function, the blocks that nothing leads to included.
pub(super) fn check(program: &Program, function: &Function) -> Verdict {
    let has_layout = |layout: &LayoutId| layout.index() < program.layouts.ids().len();
    let has_values = |values: &[Value]| values.iter().all(|it| it.index() < function.values.len());
    let has_origin = |origin| program.origins.contains(origin);
    let start = Place::START;
    start.require(!function.blocks.is_empty(), "the function is declared but not defined")?;
    let has_layouts = function.values.iter().chain([&function.result]).all(has_layout);
    start.require(has_layouts, "a layout does not exist")?;
    start.require(has_origin(function.origin), "an origin does not exist")?;
    for id in function.block_ids() {
        let (block, mut place) = (&function[id], Place { block: id, step: 0 });
        place.require(has_values(&block.parameters), "a value does not exist")?;
        for step in &block.instructions {
            let exists = has_values(&step.operands) && has_values(&[step.result]);
            place.require(exists, "a value does not exist")?;
            let exists = step.operation.function().is_none_or(|id| has_function(program, id));
            place.require(exists, "a function does not exist")?;
            if let Operation::Address(symbol) = step.operation {
                place.require(has_symbol(program, symbol), "some static data does not exist")?;
            }
            place.require(has_origin(step.origin), "an origin does not exist")?;
            place.step += 1;
        }
        place.require(has_values(block.terminator.operands()), "a value does not exist")?;
        let exist = block.terminator.successors().all(|to| to.index() < function.blocks.len());
        place.require(exist, "a block does not exist")?;
        if let Terminator::TailCall(Callee::Function(id), _) = block.terminator {
            place.require(has_function(program, id), "a function does not exist")?;
        }
        let exists = !block.terminator.has_origin() || has_origin(block.terminator_origin);
        place.require(exists, "an origin does not exist")?;
    }
    Ok(())
}

/// Checks that a function which comes from source says so for all its code.
pub(super) fn check_origins(function: &Function) -> Verdict {
    if function.origin == Origin::NONE {
        return Ok(());
    }
    function.block_ids().try_for_each(|id| {
        let block = &function[id];
        let last = block.terminator.has_origin().then_some(block.terminator_origin);
        let mut origins = block.instructions.iter().map(|step| step.origin).chain(last);
        match origins.position(|origin| origin == Origin::NONE) {
            Some(step) => Err((Place { block: id, step }, "the origin is lost")),
            None => Ok(()),
        }
    })
}

fn has_function(program: &Program, id: FunctionId) -> bool {
    id.index() < program.functions.len()
}

fn has_symbol(program: &Program, symbol: Symbol) -> bool {
    match symbol {
        Symbol::Data(id) => id.index() < program.data.len(),
        Symbol::Function(id) => has_function(program, id),
    }
}
