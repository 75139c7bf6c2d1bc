//! Folds what is known, and computes each thing once.
//!
//! ```text
//! v1 = less v0, v9                     v1 = less v0, v9
//! switch v1 [0 -> b2, _ -> b1]         switch v1 [0 -> b2, _ -> b1]
//! b1:                             =>   b1:
//! v2 = less v0, v9                     jump b3
//! switch v2 [0 -> b4, _ -> b3]
//! ```

use rustc_hash::FxHashMap;
use whittle_ir::layout::{Layout, LayoutId, Layouts};
use whittle_ir::{BlockId, Function, Instruction, Managed, Operation, Terminator, Value, Values};

use super::knowledge::Knowledge;
use crate::aliases::Aliases;

/// Simplifies a tidy function, and tells whether it is now untidy.
pub(super) fn function(layouts: &Layouts, function: &mut Function) -> bool {
    let mut simplifier = Simplifier {
        layouts,
        knowledge: Knowledge::new(layouts, function, &function.predecessors()),
        aliases: Aliases::new(function),
        computed: FxHashMap::default(),
    };
    let mut is_changed = false;
    for block in function.block_ids() {
        is_changed |= simplifier.block(function, block);
    }
    is_changed
}

struct Simplifier<'a> {
    layouts: &'a Layouts,
    knowledge: Knowledge<'a>,
    aliases: Aliases,
    /// The latest result of each computation, and where it is.
    computed: FxHashMap<(Operation, Values, LayoutId), (BlockId, Value)>,
}

impl Simplifier<'_> {
    /// Simplifies a block, and tells whether it has settled where the block leads.
    fn block(&mut self, function: &mut Function, block: BlockId) -> bool {
        self.knowledge.enter(block, |value| self.aliases.resolve(value));
        let mut instructions = std::mem::take(&mut function[block].instructions);
        instructions.retain_mut(|instruction| {
            instruction.operands.iter_mut().for_each(|value| *value = self.aliases.resolve(*value));
            let same = self.knowledge.fold(function, instruction);
            match same.or_else(|| self.earlier(function, block, instruction)) {
                Some(value) => self.aliases.set(instruction.result, value),
                None => self.knowledge.learn(instruction),
            }
            self.aliases.resolve(instruction.result) == instruction.result
        });
        function[block].instructions = instructions;

        let terminator = &mut function[block].terminator;
        terminator.operands_mut().iter_mut().for_each(|it| *it = self.aliases.resolve(*it));
        let Terminator::Switch { value, .. } = *terminator else { return false };
        let target = self.knowledge.number(value).and_then(|number| terminator.target_for(number));
        let Some(target) = target else { return false };
        *terminator = Terminator::Jump(target, Values::new());
        true
    }

    /// The result of the same computation on the way here. If there is none, notes this one.
    fn earlier(
        &mut self,
        function: &Function,
        block: BlockId,
        step: &Instruction,
    ) -> Option<Value> {
        if !is_repeatable(&step.operation, &self.layouts[function.layout(step.result)]) {
            return None;
        }
        let key = (step.operation.clone(), step.operands.clone(), function.layout(step.result));
        let (home, latest) = self.computed.entry(key).or_insert((block, step.result));
        if !self.knowledge.has_passed(*home) {
            (*home, *latest) = (block, step.result);
        }
        (*latest != step.result).then_some(*latest)
    }
}

/// Whether one result can serve for two. Sharing a new list or cell would prevent updates in place.
fn is_repeatable(operation: &Operation, result: &Layout) -> bool {
    use Operation::{Binary, Discriminant, Number, Select, Unary};
    operation.is_projection()
        || matches!(operation, Operation::Runtime { has_effect: false, .. } if !result.is_counted)
        || matches!(operation, Number(_) | Unary(_) | Binary(_) | Select | Discriminant)
        || matches!(operation, Operation::Managed(Managed::ListLength | Managed::Global(_)))
}
