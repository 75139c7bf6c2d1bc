//! Guesses which blocks may run many times.
//!
//! Most of a small program runs once, and takes longer to compile than to run. A block is hot if
//! it is in a loop, or in a function that is recursive, is a value, or is called from a hot block.
//! A block that only crashes is not.

use whittle_base::components;

use crate::ir::{Block, Callee, Groups, Managed, Operation, Program, Terminator};

/// Whether each block of each function is hot.
pub(super) fn blocks(program: &Program) -> Vec<Vec<bool>> {
    let loops: Vec<_> = program.functions.iter().map(|it| it.loops(&it.predecessors())).collect();
    let (mut hot, mut calls) = (Vec::new(), Vec::new());
    for (caller, function) in program.functions.iter().enumerate() {
        for (block, in_loop) in function.blocks.iter().zip(&loops[caller]) {
            calls.extend(callees(block).map(|callee| (caller, callee)));
            hot.extend(callees(block).filter(|_| in_loop.is_some()));
            hot.extend(block.instructions.iter().filter_map(|it| match it.operation {
                Operation::Managed(Managed::Closure(code)) => Some(code.index()),
                _ => None,
            }));
        }
    }
    let calls = Groups::new(program.functions.len(), &calls);
    let note_cycle = |members: &[usize]| {
        let is_cycle = members.len() > 1 || calls[members[0]].contains(&members[0]);
        hot.extend(is_cycle.then_some(members[0]));
    };
    components(program.functions.len(), |caller| calls[caller].iter().copied(), note_cycle);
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

fn callees(block: &Block) -> impl Iterator<Item = usize> {
    let last = match block.terminator {
        Terminator::TailCall(callee, _) => Some(callee),
        _ => None,
    };
    let calls = block.instructions.iter().filter_map(|instruction| match instruction.operation {
        Operation::Call(callee) => Some(callee),
        _ => None,
    });
    calls.chain(last).filter_map(|callee| match callee {
        Callee::Function(id) => Some(id.index()),
        Callee::Closure | Callee::Address => None,
    })
}
