//! Sends a jump straight to the case that it is bound to take.
//!
//! ```text
//!     v1 = tag.1 v0                        v1 = tag.1 v0
//!     jump b3(v1)                          jump b5(v1)
//!   b3(v2):                         =>
//!     switch v2 [0 -> b4, _ -> b5]
//!   b5:                                  b5(v4):
//!     v3 = payload.1.0 v2                  v3 = payload.1.0 v4
//! ```
//!
//! The blocks on the way are copied into the jumping block, folding as they go. Their values then
//! have several definitions, which [`Versions`] puts back in SSA form. A loop is never entered, so every loop
//! keeps its one entry.

use rustc_hash::FxHashMap;
use whittle_ir::layout::Layouts;
use whittle_ir::{BlockId, Function, Groups, Instruction, Operation, Terminator, Value, Values};

use super::knowledge::Knowledge;
use super::ssa::Versions;

/// The most instructions and blocks that one jump is followed through.
const MAX_STEPS: usize = 48;
/// The most instructions of any weight that are copied for one jump.
const MAX_COPIED: usize = 4;
/// The number of blocks above which repairing a function's values has a budget.
const LARGE: usize = 256;
/// That budget, in blocks looked through for each value of the function.
const STEPS_PER_VALUE: usize = 16;

/// Threads the jumps of a tidy function, and tells whether it is now untidy.
pub(super) fn jumps(layouts: &Layouts, function: &mut Function) -> bool {
    let predecessors = function.predecessors();
    // Only a switch that several jumps lead to, and no loop, has anything to gain.
    let is_fork = |block: BlockId| {
        matches!(predecessors[block.index()], [_, .., last] if last < block)
            && matches!(function[block].terminator, Terminator::Switch { .. })
    };
    if !function.block_ids().any(is_fork) {
        return false;
    }
    let mut knowledge = Knowledge::new(layouts, function, &predecessors);
    let mut shortcuts = Vec::new();
    for block in function.block_ids() {
        knowledge.enter(block, |value| value);
        function[block].instructions.iter().for_each(|instruction| knowledge.learn(instruction));
        let Terminator::Jump(target, arguments) = &function[block].terminator else { continue };
        let mut relevant = arguments.iter().chain(function[*target].terminator.operands());
        if relevant.any(|&value| may_settle_switch(&knowledge, value)) {
            let follower = Follower::new(function, &predecessors, &mut knowledge);
            shortcuts.extend(follower.follow(block).map(|shortcut| (block, shortcut)));
        }
    }
    !shortcuts.is_empty() && take(function, shortcuts)
}

/// Whether what is known of a value may settle a switch.
fn may_settle_switch(knowledge: &Knowledge, value: Value) -> bool {
    let is_built = matches!(knowledge.definition(value), Some((Operation::Record, [_, ..])));
    is_built || knowledge.number(value).is_some() || is_test(knowledge, value)
}

fn is_test(knowledge: &Knowledge, value: Value) -> bool {
    matches!(knowledge.definition(value), Some((Operation::Binary(binary), _)) if binary.is_test())
}

/// A new end for a block.
#[derive(Clone, Default)]
struct Shortcut {
    instructions: Vec<Instruction>,
    terminator: Terminator,
    /// What stands for each value of the blocks that are passed by.
    copies: FxHashMap<Value, Value>,
}

/// Follows one jump.
struct Follower<'a, 'layouts> {
    function: &'a mut Function,
    predecessors: &'a Groups<BlockId>,
    knowledge: &'a mut Knowledge<'layouts>,
    so_far: Shortcut,
    steps: usize,
}

impl<'a, 'layouts> Follower<'a, 'layouts> {
    fn new(
        function: &'a mut Function,
        predecessors: &'a Groups<BlockId>,
        knowledge: &'a mut Knowledge<'layouts>,
    ) -> Self {
        Self { function, predecessors, knowledge, so_far: Shortcut::default(), steps: 0 }
    }

    /// The way from a block to just past the last switch that it settles.
    fn follow(mut self, start: BlockId) -> Option<Shortcut> {
        let mut best = None;
        let mut jump = self.function[start].terminator.clone();
        while let Terminator::Jump(block, arguments) = jump
            && self.copy_block(block, &arguments)
        {
            let terminator = &self.function[block].terminator;
            let operands: Values =
                terminator.operands().iter().map(|&it| self.copy_of(it)).collect();
            jump = match terminator {
                Terminator::Jump(target, _) => Terminator::Jump(*target, operands),
                Terminator::Switch { .. } => {
                    let Some(exit) = self.settle(block, operands[0]) else { break };
                    best = Some(Shortcut { terminator: exit.clone(), ..self.so_far.clone() });
                    exit
                }
                Terminator::Return(_)
                | Terminator::TailCall(..)
                | Terminator::Crash(_)
                | Terminator::Unreachable => break,
            };
        }
        best
    }

    /// What becomes of a block's switch on a value. A comparison that was only made to be passed
    /// there is branched on at once.
    fn settle(&self, block: BlockId, value: Value) -> Option<Terminator> {
        let source = &self.function[block];
        if let Some(number) = self.knowledge.number(value) {
            return Some(Terminator::Jump(source.terminator.target_for(number)?, Values::new()));
        }
        let is_passed = source.parameters.contains(&source.terminator.operands()[0]);
        if !is_passed || !self.so_far.instructions.is_empty() || !is_test(self.knowledge, value) {
            return None;
        }
        let mut switch = source.terminator.clone();
        switch.operands_mut()[0] = value;
        Some(switch)
    }

    fn copy_of(&self, value: Value) -> Value {
        self.so_far.copies.get(&value).copied().unwrap_or(value)
    }

    /// Copies a block's instructions, unless it heads a loop or they are too many.
    fn copy_block(&mut self, block: BlockId, arguments: &[Value]) -> bool {
        let source = &self.function[block];
        self.steps += source.instructions.len() + 1;
        if self.steps > MAX_STEPS
            || self.predecessors.heads_loop(block)
            || !matches!(source.terminator, Terminator::Jump(..) | Terminator::Switch { .. })
        {
            return false;
        }
        self.so_far.copies.extend(source.parameters.iter().copied().zip(arguments.iter().copied()));
        for position in 0..source.instructions.len() {
            self.copy_instruction(self.function[block].instructions[position].clone());
        }
        let copied = self.so_far.instructions.iter().filter(|it| super::summary::weight(it) > 0);
        copied.count() <= MAX_COPIED
    }

    fn copy_instruction(&mut self, mut instruction: Instruction) {
        let original = instruction.result;
        instruction.operands.iter_mut().for_each(|value| *value = self.copy_of(*value));
        let copy = self.knowledge.fold(self.function, &mut instruction).unwrap_or_else(|| {
            let result = self.function.new_value(self.function.layout(original));
            instruction.result = result;
            self.knowledge.learn(&instruction);
            self.so_far.instructions.push(instruction);
            result
        });
        self.so_far.copies.insert(original, copy);
    }
}

/// Gives blocks their new ends, unless repairing the values would be too much work.
fn take(function: &mut Function, shortcuts: Vec<(BlockId, Shortcut)>) -> bool {
    let original = (function.blocks.len() > LARGE).then(|| function.clone());
    let mut versions = Versions::default();
    for (block, Shortcut { instructions, terminator, copies }) in shortcuts {
        function[block].instructions.extend(instructions);
        function[block].terminator = terminator;
        copies.into_iter().for_each(|(original, copy)| versions.define(original, block, copy));
    }
    let budget = original.as_ref().map_or(usize::MAX, |it| it.values.len() * STEPS_PER_VALUE);
    let is_repaired = versions.repair(function, budget).is_ok();
    if let Some(original) = original.filter(|_| !is_repaired) {
        *function = original;
    }
    is_repaired
}
