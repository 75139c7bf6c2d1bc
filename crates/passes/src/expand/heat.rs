//! Guesses which blocks may run many times.
//!
//! Most of a small program runs once, and takes longer to compile than to run. A block is hot if
//! it is in a loop, or in a function that is recursive, is a value, or is called from a hot block.
//! A block that only crashes is not.

use whittle_ir::{Block, Callee, FunctionId, Groups, Instruction, Program, Terminator};

/// Whether each block of each function is hot.
pub(super) fn blocks(program: &Program) -> Vec<Vec<bool>> {
    let loops: Vec<_> = program.functions.iter().map(|it| it.loops(&it.predecessors())).collect();
    let (mut hot, mut calls) = (Vec::new(), Vec::new());
    for (caller, function) in program.functions.iter().enumerate() {
        for (block, in_loop) in function.blocks.iter().zip(&loops[caller]) {
            calls.extend(callees(block).map(|callee| (caller, callee)));
            hot.extend(callees(block).filter(|_| in_loop.is_some()));
            let values = block.instructions.iter().filter_map(Instruction::closure_code);
            hot.extend(values.map(FunctionId::index));
        }
    }
    let calls = Groups::new(program.functions.len(), &calls);
    let is_recursive = calls.on_cycle();
    hot.extend((0..program.functions.len()).filter(|&id| is_recursive[id]));
    let functions = program.functions.iter().zip(loops).zip(calls.reach(hot, |id| id));
    let heat = functions.map(|((function, loops), is_hot)| {
        let blocks = function.blocks.iter().zip(loops);
        blocks.map(|(block, in_loop)| (is_hot || in_loop.is_some()) && !crashes(block)).collect()
    });
    heat.collect()
}

fn crashes(block: &Block) -> bool {
    matches!(block.terminator, Terminator::Crash(_))
}

/// The functions that a block calls by name.
fn callees(block: &Block) -> impl Iterator<Item = usize> {
    let last = match block.terminator {
        Terminator::TailCall(Callee::Function(callee), _) => Some(callee),
        Terminator::TailCall(Callee::Closure | Callee::Address, _)
        | Terminator::Jump(..)
        | Terminator::Switch { .. }
        | Terminator::Return(_)
        | Terminator::Crash(_)
        | Terminator::Unreachable => None,
    };
    block.instructions.iter().filter_map(Instruction::callee).chain(last).map(FunctionId::index)
}
