//! What the callers of an optimised function need to know of it.

use rustc_hash::FxHashSet;
use whittle_ir::{BlockId, Function, FunctionId, Instruction, Managed, Operation, Terminator};

/// How many instructions add one to a size, since even those of no weight take time to compile.
const INSTRUCTIONS_PER_UNIT: usize = 8;

#[derive(Clone, Debug)]
pub(super) struct Summary {
    /// Roughly how much machine code it makes.
    pub(super) size: usize,
    /// How many loops it has.
    pub(super) loops: usize,
    /// Whether it names itself, and so cannot be inlined away.
    pub(super) is_recursive: bool,
    /// Whether all it does is give a constant.
    pub(super) is_constant: bool,
    /// For each parameter, whether it is a function value that is called or passed on.
    pub(super) calls_parameter: Vec<bool>,
}

impl Summary {
    pub(super) fn new(id: FunctionId, function: &Function) -> Self {
        let mut is_called = vec![false; function.values.len()];
        for call in function.instructions().filter(|it| matches!(it.operation, Operation::Call(_)))
        {
            // A function value is the last operand of its call.
            let first = if call.callee().is_some() { 0 } else { call.operands.len() - 1 };
            let passed = &call.operands[first..];
            passed.iter().for_each(|value| is_called[value.index()] = true);
        }
        for closure in function.instructions().filter(|it| it.closure_code().is_some()) {
            let is_passed = is_called[closure.result.index()];
            closure.operands.iter().for_each(|capture| is_called[capture.index()] |= is_passed);
        }
        let headers = function.block_ids().flat_map(|block| {
            function[block].terminator.successors().filter(move |&next| next <= block)
        });
        let only_returns = matches!(function[BlockId::ENTRY].terminator, Terminator::Return(_));
        let only_builds = function.instructions().all(|it| it.operation.is_constructor());
        Self {
            size: size(function),
            loops: headers.collect::<FxHashSet<_>>().len(),
            is_recursive: function.instructions().any(|it| it.operation.function() == Some(id)),
            is_constant: only_returns && only_builds,
            calls_parameter: function.parameters().iter().map(|it| is_called[it.index()]).collect(),
        }
    }
}

/// Roughly how much machine code a function makes.
pub(super) fn size(function: &Function) -> usize {
    let exits = function.blocks.iter().map(|block| match &block.terminator {
        Terminator::Switch { cases, .. } => cases.len(),
        Terminator::Jump(..)
        | Terminator::Return(_)
        | Terminator::TailCall(..)
        | Terminator::Crash(_)
        | Terminator::Unreachable => 0,
    });
    let count = function.blocks.iter().map(|block| block.instructions.len()).sum::<usize>();
    exits.sum::<usize>()
        + function.instructions().map(weight).sum::<usize>()
        + count / INSTRUCTIONS_PER_UNIT
}

/// Roughly how much machine code an instruction makes.
pub(super) fn weight(instruction: &Instruction) -> usize {
    use Managed::{ListLength, ListPush, ListSet, ListSwap, ListUnique};
    match &instruction.operation {
        Operation::Number(_) | Operation::Record | Operation::Field(_) => 0,
        Operation::Reinterpret | Operation::Managed(ListLength) => 0,
        Operation::Tag(_) | Operation::Payload { .. } => instruction.operands.len() / 2,
        Operation::Managed(ListPush | ListSet | ListSwap | ListUnique) => 5,
        Operation::Call(_) | Operation::Runtime { .. } | Operation::Managed(_) => {
            2 + instruction.operands.len() / 4
        }
        Operation::Unary(_) | Operation::Binary(_) | Operation::Select => 1,
        Operation::Discriminant | Operation::Retag | Operation::Report(_) => 1,
        Operation::Address(_) | Operation::Load(_) | Operation::Store(_) => 1,
        Operation::Allocate | Operation::Reallocate | Operation::Deallocate => 1,
        Operation::CopyBytes | Operation::EqualBytes => 1,
    }
}
