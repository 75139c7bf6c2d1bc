//! Removes the instructions and block parameters that no effect or result depends on.
//!
//! A counter that only feeds itself round a loop goes too. A call, or an addition that may
//! overflow, stays: Roc evaluates a definition even if nothing uses it.

use whittle_ir::{BlockId, Function, Groups, Instruction, Terminator, Value};

/// Removes what is dead. It must not run while references are counted but not yet expanded.
pub(crate) fn sweep(function: &mut Function) {
    let (roots, inputs) = dependencies(function, |_| true);
    let needed = Groups::new(function.values.len(), &inputs).reach(roots, Value::index);
    for block in &mut function.blocks {
        block.instructions.retain(|instruction| needed[instruction.result.index()]);
    }
    retain_parameters(function, |parameter| needed[parameter.index()]);
}

/// The values that are needed in any case, and pairs of a value's index and one that it needs.
pub(crate) fn dependencies(
    function: &Function,
    needs_operands: impl Fn(&Instruction) -> bool,
) -> (Vec<Value>, Vec<(usize, Value)>) {
    let mut roots = Vec::new();
    let mut inputs = Vec::with_capacity(function.values.len() * 2);
    for block in &function.blocks {
        for instruction in &block.instructions {
            let result = instruction.result;
            if needs_operands(instruction) {
                inputs.extend(instruction.operands.iter().map(|&it| (result.index(), it)));
            }
            if instruction.has_effect(function.layout(result)) {
                roots.push(result);
            }
        }
        match &block.terminator {
            Terminator::Jump(target, arguments) => {
                let parameters = function[*target].parameters.iter().map(|value| value.index());
                inputs.extend(parameters.zip(arguments.iter().copied()));
            }
            Terminator::Switch { value, .. }
            | Terminator::Return(value)
            | Terminator::Crash(value) => roots.push(*value),
            Terminator::TailCall(_, arguments) => roots.extend(arguments),
            Terminator::Unreachable => {}
        }
    }
    (roots, inputs)
}

/// Removes the block parameters that are not to be kept, and what jumps pass for them.
pub(crate) fn retain_parameters(function: &mut Function, keep: impl Fn(Value) -> bool) {
    for block in function.block_ids() {
        let Terminator::Jump(target, _) = function[block].terminator else { continue };
        if function[target].parameters.iter().all(|&parameter| keep(parameter)) {
            continue;
        }
        let passed = function[block].terminator.operands().iter().zip(&function[target].parameters);
        let kept = passed.filter(|&(_, &parameter)| keep(parameter)).map(|(&value, _)| value);
        function[block].terminator = Terminator::Jump(target, kept.collect());
    }
    for block in function.block_ids().filter(|&block| block != BlockId::ENTRY) {
        function[block].parameters.retain(|parameter| keep(*parameter));
    }
}

/// Numbers a function's values anew, leaving out those that are no longer defined.
pub(crate) fn renumber(function: &mut Function) {
    let mut renamed = vec![Value::new(0); function.values.len()];
    let old_layouts = std::mem::take(&mut function.values);
    for block in &mut function.blocks {
        let results = block.instructions.iter_mut().map(|instruction| &mut instruction.result);
        for value in block.parameters.iter_mut().chain(results) {
            renamed[value.index()] = Value::new(function.values.len());
            function.values.push(old_layouts[value.index()]);
            *value = renamed[value.index()];
        }
    }
    function.blocks.iter_mut().for_each(|block| block.replace_uses(|old| renamed[old.index()]));
}
