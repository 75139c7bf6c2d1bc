//! Chooses between two numbers without a branch.
//!
//! ```text
//!     switch v2 [0 -> b1, _ -> b2]
//!   b1:                                    v3 = select v2, v0, v1
//!     jump b3(v1)                   =>     jump b3(v3)
//!   b2:
//!     jump b3(v0)
//! ```
//!
//! Such a branch, as in `Num.max`, tends to depend on data and so to be mispredicted.

use whittle_ir::layout::LayoutId;
use whittle_ir::{Block, BlockId, Function, Operation, Program, Terminator, Value};

use crate::options::Options;
use crate::tidy;

/// The `select` pass.
pub(crate) fn program(program: &mut Program, options: Options) {
    options.rewrite_all(program, |_, _, function| numbers(function));
}

/// Replaces the branches of a tidy function that only choose one small integer, and leaves it tidy.
fn numbers(function: &mut Function) {
    let mut is_changed = false;
    for block in function.block_ids() {
        is_changed |= replace_branch(function, block).is_some();
    }
    if is_changed {
        tidy::function(function);
    }
}

fn replace_branch(function: &mut Function, block: BlockId) -> Option<()> {
    let switch @ &Terminator::Switch { value, .. } = &function[block].terminator else {
        return None;
    };
    let arms = [switch.target_for(1)?, switch.target_for(0)?];
    let ((join, if_true), (other_join, if_false)) =
        (exit(&function[arms[0]])?, exit(&function[arms[1]])?);
    let mut differences = (0..if_true.len()).filter(|&at| if_true.get(at) != if_false.get(at));
    let position = differences.next()?;
    let layout = function.layout(if_true[position]);
    let is_choice = function.layout(value) == LayoutId::BOOL
        && join == other_join
        && differences.next().is_none()
        && layout.as_number().is_some_and(|number| number.is_integer() && number.size() <= 8);
    if !is_choice {
        return None;
    }
    let operands = [value, if_true[position], if_false[position]];
    let mut arguments = if_true.to_vec();
    for arm in arms {
        let constants = std::mem::take(&mut function[arm].instructions);
        function[block].instructions.extend(constants);
    }
    let origin = function.origin_at_end(block);
    arguments[position] = function.append(block, Operation::Select, &operands, layout, origin);
    function[block].terminator = Terminator::Jump(join, arguments.into());
    Some(())
}

/// The jump that ends a block of nothing but constants.
fn exit(arm: &Block) -> Option<(BlockId, &[Value])> {
    let Terminator::Jump(target, arguments) = &arm.terminator else { return None };
    let is_free = arm.instructions.iter().all(|it| matches!(it.operation, Operation::Number(_)));
    is_free.then_some((*target, arguments))
}
