//! Gives each function that is used as a value an entry that takes the value itself.
//!
//! ```text
//! fn add(v0: U64, v1: U64)     =>     fn add(v0: U64, v2: Function)
//!     ...                                 v1: U64 = capture.24 v2
//!                                         ...
//! ```
//!
//! A function that is also called by name stays as it is, and its entry calls it.

use rustc_hash::FxHashMap;
use whittle_ir::layout::{LayoutId, Layouts, cell};
use whittle_ir::{
    BlockId, Builder, Function, FunctionId, Instruction, Managed, Operation, Program, Terminator,
    Values,
};

/// Points each `Closure` at an entry for its function and its number of captures.
pub(super) fn convert(program: &mut Program) {
    let mut is_called = vec![false; program.functions.len()];
    program.roots.iter().for_each(|root| is_called[root.index()] = true);
    let mut values = Vec::new();
    for instruction in program.functions.iter().flat_map(Function::instructions) {
        if let Some(id) = instruction.closure_code() {
            values.push((id, instruction.operands.len()));
        } else if let Some(id) = instruction.operation.function() {
            is_called[id.index()] = true;
        }
    }
    values.sort_unstable();
    values.dedup();
    let mut entries = FxHashMap::default();
    for uses in values.chunk_by(|left, right| left.0 == right.0) {
        for &(id, captures) in uses {
            let is_shared = is_called[id.index()] || uses.len() > 1;
            let entry = if is_shared { forwarder(program, id) } else { id };
            read_captures(&program.layouts, &mut program.functions[entry.index()], captures);
            entries.insert((id, captures), entry);
        }
    }
    for instruction in program.functions.iter_mut().flat_map(Function::instructions_mut) {
        if let Operation::Managed(Managed::Closure(id)) = &mut instruction.operation {
            *id = entries[&(*id, instruction.operands.len())];
        }
    }
}

/// A new function that does nothing but call `target`.
fn forwarder(program: &mut Program, target: FunctionId) -> FunctionId {
    let function = &program[target];
    let layouts = function.parameter_layouts();
    let mut builder = Builder::new(format!("{}.entry", function.name), &layouts, function.result);
    let arguments = Values::from_slice(builder.parameters(BlockId::ENTRY));
    let result = builder.call(target, &arguments, function.result);
    builder.end(Terminator::Return(result));
    let id = program.declare();
    program[id] = builder.finish();
    program[id].is_library = true;
    id
}

/// Replaces a function's last `count` parameters by the function value that holds them.
fn read_captures(layouts: &Layouts, function: &mut Function, count: usize) {
    let first = function.parameters().len() - count;
    let captures: Values = function[BlockId::ENTRY].parameters.drain(first..).collect();
    let places = cell::captures(layouts, captures.iter().map(|&value| function.layout(value)));
    let closure = function.new_value(LayoutId::FUNCTION);
    let origin = function.origin;
    let reads = captures.iter().zip(places).map(|(&result, place)| {
        let capture = Managed::Capture { offset: cell::HEADER + place.offset() };
        Instruction::new(result, capture, Values::from_slice(&[closure]), origin)
    });
    let entry = &mut function[BlockId::ENTRY];
    entry.parameters.push(closure);
    entry.instructions.splice(0..0, reads);
}
