//! Finds the calls that are the last thing a function does.
//!
//! ```text
//! fn count(v0)                     fn count(v2)
//!     ...                              jump b1(v2)
//!     v2 = call count(v1)    =>      b1(v0):
//!     return v2                        ...
//!                                      jump b1(v1)
//! ```
//!
//! Until references are counted, a tail call is a call followed by the return of its result. No
//! pass puts anything between the two, unless the call cannot lead back to its caller.

use whittle_ir::layout::LayoutId;
use whittle_ir::{Block, BlockId, Callee, Function, FunctionId, Operation, Terminator};

use crate::tidy;

/// Turns a tidy function's tail calls of itself into jumps, and leaves it tidy.
pub(crate) fn make_loop(id: FunctionId, function: &mut Function) {
    expose_unit_calls(function);
    let header = BlockId::new(function.blocks.len());
    let mut loops = false;
    for block in &mut function.blocks {
        if let Some((callee, arguments)) = block.final_call()
            && callee == Callee::Function(id)
        {
            block.terminator = Terminator::Jump(header, arguments.clone());
            block.instructions.pop();
            loops = true;
        }
    }
    if loops {
        function.detach_entry();
        tidy::function(function);
    }
}

/// Returns the `{}` that a last call gives, in place of any other.
fn expose_unit_calls(function: &mut Function) {
    if function.result != LayoutId::UNIT {
        return;
    }
    let Function { blocks, values, .. } = function;
    for Block { instructions, terminator, .. } in blocks {
        let last =
            instructions.iter().rposition(|step| step.has_effect(values[step.result.index()]));
        if let (Some(last), Terminator::Return(returned)) = (last, terminator)
            && matches!(instructions[last].operation, Operation::Call(_))
            && values[instructions[last].result.index()] == LayoutId::UNIT
        {
            *returned = instructions[last].result;
            instructions.truncate(last + 1);
        }
    }
}

/// Makes each tail call a terminator.
pub(crate) fn mark_calls(function: &mut Function) {
    for block in &mut function.blocks {
        if let Some((callee, arguments)) = block.final_call() {
            block.terminator = Terminator::TailCall(callee, arguments.clone());
            if let Some(call) = block.instructions.pop() {
                block.terminator_origin = call.origin;
            }
        }
    }
}

/// Makes each tail call that is a terminator a call and a return.
pub(crate) fn unmark_calls(function: &mut Function) {
    for block in function.block_ids() {
        if let Terminator::TailCall(callee, arguments) = &mut function[block].terminator {
            let (call, arguments) = (Operation::Call(*callee), std::mem::take(arguments));
            let origin = function[block].terminator_origin;
            let result = function.append(block, call, &arguments, function.result, origin);
            function[block].terminator = Terminator::Return(result);
        }
    }
}
