//! Builds a value in the blocks that use it, and not before.
//!
//! ```text
//!   b1(v0, v1):                        b1(v0, v1):
//!     v2 = record v0, v1                 switch v1 [0 -> b2, _ -> b3]
//!     switch v1 [0 -> b2, _ -> b3]  => b2:
//!   b2:                                  v3 = record v0, v1
//!     return v2                          return v3
//! ```
//!
//! On the left, each turn of the loop would retain `v0` for a record that it then releases. A value
//! held in place is copied to each of its users. A cell moves only if it has a single one. Nothing
//! moves into a loop.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use whittle_ir::layout::{Layouts, Shape};
use whittle_ir::{BlockId, Function, Instruction, Operation, Program, Value};

use crate::options::Options;

/// The most blocks that one value is copied to.
const MAX_COPIES: usize = 16;

/// The `sink` pass.
pub(crate) fn program(program: &mut Program, options: Options) {
    options.rewrite_all(program, |program, _, function| constructors(&program.layouts, function));
}

/// Sinks the constructors of a tidy function.
fn constructors(layouts: &Layouts, function: &mut Function) {
    if function.blocks.len() == 1 {
        return;
    }
    let mut sinker = Sinker {
        layouts,
        loops: function.loops(&function.predecessors()),
        users: vec![SmallVec::new(); function.values.len()],
        sunk: vec![Vec::new(); function.blocks.len()],
    };
    for block in function.block_ids() {
        function[block].uses().for_each(|value| sinker.note_use(value, block));
    }
    for block in function.block_ids().rev() {
        let mut instructions = std::mem::take(&mut function[block].instructions);
        instructions.reverse();
        instructions.retain(|instruction| !sinker.sink(function, block, instruction));
        instructions.reverse();
        function[block].instructions = instructions;
    }
    function.block_ids().zip(sinker.sunk).for_each(|(block, sunk)| place(function, block, sunk));
}

struct Sinker<'a> {
    layouts: &'a Layouts,
    loops: Vec<Option<BlockId>>,
    /// The blocks that use each value, with a count of the uses. Past [`MAX_COPIES`] of them, the
    /// value stays where it is and its list is no longer kept up.
    users: Vec<SmallVec<[(BlockId, u32); 2]>>,
    /// The instructions that move to each block, last first.
    sunk: Vec<Vec<Instruction>>,
}

impl Sinker<'_> {
    fn note_use(&mut self, value: Value, block: BlockId) {
        let users = &mut self.users[value.index()];
        if users.len() <= MAX_COPIES {
            match users.iter_mut().find(|(user, _)| *user == block) {
                Some((_, count)) => *count += 1,
                None => users.push((block, 1)),
            }
        }
    }

    fn forget_use(&mut self, value: Value, block: BlockId) {
        let users = &mut self.users[value.index()];
        if users.len() <= MAX_COPIES {
            users.iter_mut().filter(|(user, _)| *user == block).for_each(|(_, count)| *count -= 1);
            users.retain(|(_, count)| *count > 0);
        }
    }

    /// Moves an instruction to its users if it should go, and tells whether it did.
    fn sink(&mut self, function: &Function, home: BlockId, instruction: &Instruction) -> bool {
        let is_movable = instruction.operation.is_constructor()
            && !matches!(instruction.operation, Operation::Number(_));
        let shape = &self.layouts[function.layout(instruction.result)].shape;
        let most = if matches!(shape, Shape::Record(_) | Shape::Union(_)) { MAX_COPIES } else { 1 };
        let users = self.users[instruction.result.index()].clone();
        // A loop whose header comes after the definition would build the value at each turn.
        let is_no_deeper = |user: BlockId| user != home && self.loops[user.index()] <= Some(home);
        if !is_movable || users.len() > most || !users.iter().all(|&(user, _)| is_no_deeper(user)) {
            return false;
        }
        instruction.operands.iter().for_each(|&operand| self.forget_use(operand, home));
        for (user, _) in users {
            instruction.operands.iter().for_each(|&operand| self.note_use(operand, user));
            self.sunk[user.index()].push(instruction.clone());
        }
        true
    }
}

/// Puts copies of some instructions at the start of a block, which then uses their results.
fn place(function: &mut Function, block: BlockId, mut sunk: Vec<Instruction>) {
    if sunk.is_empty() {
        return;
    }
    sunk.reverse();
    let mut copies = FxHashMap::default();
    for Instruction { result, .. } in &mut sunk {
        let copy = function.new_value(function.layout(*result));
        copies.insert(std::mem::replace(result, copy), copy);
    }
    function[block].instructions.splice(0..0, sunk);
    function[block].replace_uses(|value| copies.get(&value).copied().unwrap_or(value));
}
