//! Drops the functions that nothing reaches, and numbers the rest in the order that they are met.

use whittle_ir::{Callee, Function, FunctionId, Program, Symbol, Terminator};

/// Keeps what the roots, the cleanup and static data refer to, directly or not.
pub(crate) fn functions(program: &mut Program) {
    let mut renamed = vec![None; program.functions.len()];
    let mut order = Vec::new();
    let mut rename = |order: &mut Vec<FunctionId>, id: &mut FunctionId| {
        *id = *renamed[id.index()].get_or_insert_with(|| {
            order.push(*id);
            FunctionId::new(order.len() - 1)
        });
    };
    program.roots.iter_mut().chain(&mut program.cleanup).for_each(|id| rename(&mut order, id));
    for (_, symbol) in program.data.iter_mut().flat_map(|data| &mut data.addresses) {
        if let Symbol::Function(id) = symbol {
            rename(&mut order, id);
        }
    }
    let mut kept = Vec::new();
    while let Some(&id) = order.get(kept.len()) {
        let mut function = std::mem::take(&mut program[id]);
        references(&mut function).for_each(|id| rename(&mut order, id));
        kept.push(function);
    }
    program.functions = kept;
}

fn references(function: &mut Function) -> impl Iterator<Item = &mut FunctionId> {
    function.blocks.iter_mut().flat_map(|block| {
        let tail = match &mut block.terminator {
            Terminator::TailCall(Callee::Function(id), _) => Some(id),
            Terminator::TailCall(Callee::Closure | Callee::Address, _)
            | Terminator::Jump(..)
            | Terminator::Switch { .. }
            | Terminator::Return(_)
            | Terminator::Crash(_)
            | Terminator::Unreachable => None,
        };
        block.instructions.iter_mut().filter_map(|step| step.operation.function_mut()).chain(tail)
    })
}
