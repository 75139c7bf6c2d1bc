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
use whittle_ir::{
    Block, BlockId, Callee, Function, FunctionId, Operation, Origin, Program, Terminator,
};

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
    unmark_calls_of(function, |_| true);
}

/// Keeps the frame of user's code that ends by calling the library, so that a crash in there can say
/// which line it was called from. That takes bounded stack if no tail call leads on to user's code.
pub(crate) fn keep_last_callers(program: &mut Program) {
    let mut callers = vec![Vec::new(); program.functions.len()];
    let mut pending = Vec::new();
    for (index, function) in program.functions.iter().enumerate() {
        pending.extend((!function.is_library).then_some(index));
        for block in &function.blocks {
            if let Terminator::TailCall(callee, _) = block.terminator {
                match callee {
                    Callee::Function(callee) => callers[callee.index()].push(index),
                    Callee::Closure | Callee::Address => pending.push(index),
                }
            }
        }
    }
    let mut stays_in_library: Vec<_> =
        program.functions.iter().map(|function| function.origin != Origin::NONE).collect();
    while let Some(index) = pending.pop() {
        stays_in_library[index] = false;
        pending.append(&mut callers[index]);
    }
    let stays = |callee| matches!(callee, Callee::Function(id) if stays_in_library[id.index()]);
    let users = program.functions.iter_mut().filter(|function| !function.is_library);
    users.for_each(|function| unmark_calls_of(function, stays));
}

fn unmark_calls_of(function: &mut Function, is_chosen: impl Fn(Callee) -> bool) {
    for block in function.block_ids() {
        if let Terminator::TailCall(callee, arguments) = &mut function[block].terminator
            && is_chosen(*callee)
        {
            let (call, arguments) = (Operation::Call(*callee), std::mem::take(arguments));
            let origin = function[block].terminator_origin;
            let result = function.append(block, call, &arguments, function.result, origin);
            function[block].terminator = Terminator::Return(result);
        }
    }
}
