//! Restores SSA form when values have been given further definitions.
//!
//! Each use looks back along the control flow for the nearest definition. Where paths meet on the
//! way, the block gets a parameter; tidying removes those that turn out to be needless.

use rustc_hash::{FxHashMap, FxHashSet};
use whittle_ir::{Block, BlockId, Function, Groups, Terminator, Value};

use crate::tidy;

/// The repair would take too long.
pub(super) struct OverBudget;

/// The further definitions of some values.
#[derive(Default)]
pub(super) struct Versions {
    /// What a value is at the end of a block. That is read there in turn, and may have versions.
    on_exit: FxHashMap<(Value, BlockId), Value>,
    originals: FxHashSet<Value>,
}

impl Versions {
    pub(super) fn define(&mut self, original: Value, block: BlockId, version: Value) {
        self.on_exit.insert((original, block), version);
        self.originals.insert(original);
    }

    /// Makes each use read the right version. If that means looking through more than `budget`
    /// blocks, fails and leaves the function malformed.
    pub(super) fn repair(self, function: &mut Function, budget: usize) -> Result<(), OverBudget> {
        let homes = function.homes();
        clear_unreachable(function);
        tidy::split_edges(function, &function.predecessors());
        let mut repairer = Repairer {
            versions: self,
            homes,
            predecessors: function.predecessors(),
            on_entry: FxHashMap::default(),
            new_parameters: Vec::new(),
            budget,
        };
        for block in function.block_ids() {
            let mut source = std::mem::take(&mut function[block]);
            source.replace_uses(|value| repairer.read(function, value, block));
            function[block] = source;
            repairer.check_budget()?;
        }
        repairer.add_parameters(function)
    }
}

fn clear_unreachable(function: &mut Function) {
    let mut is_reached = vec![false; function.blocks.len()];
    function.reverse_postorder().into_iter().for_each(|block| is_reached[block.index()] = true);
    for (block, _) in function.blocks.iter_mut().zip(is_reached).filter(|(_, reached)| !reached) {
        *block = Block::default();
    }
}

struct Repairer {
    versions: Versions,
    homes: Vec<BlockId>,
    predecessors: Groups<BlockId>,
    on_entry: FxHashMap<(Value, BlockId), Value>,
    /// Each parameter that is called for, with its block and the value that it is a version of.
    new_parameters: Vec<(Value, BlockId, Value)>,
    budget: usize,
}

impl Repairer {
    fn check_budget(&self) -> Result<(), OverBudget> {
        if self.on_entry.len() <= self.budget { Ok(()) } else { Err(OverBudget) }
    }

    /// The version of a value that an instruction in a block reads.
    fn read(&mut self, function: &mut Function, mut value: Value, mut block: BlockId) -> Value {
        let mut passed = Vec::new();
        while self.versions.originals.contains(&value) && self.homes[value.index()] != block {
            if let Some(&known) = self.on_entry.get(&(value, block)) {
                value = known;
                break;
            }
            passed.push((value, block));
            let [source] = self.predecessors[block.index()] else {
                let parameter = function.new_value(function.layout(value));
                self.new_parameters.push((parameter, block, value));
                value = parameter;
                break;
            };
            (value, block) = (self.on_exit(value, source), source);
        }
        self.on_entry.extend(passed.into_iter().map(|place| (place, value)));
        value
    }

    fn on_exit(&self, value: Value, block: BlockId) -> Value {
        self.versions.on_exit.get(&(value, block)).copied().unwrap_or(value)
    }

    /// Adds the new parameters and their arguments, which may call for more.
    fn add_parameters(&mut self, function: &mut Function) -> Result<(), OverBudget> {
        while let Some((parameter, block, original)) = self.new_parameters.pop() {
            function[block].parameters.push(parameter);
            for position in 0..self.predecessors[block.index()].len() {
                let source = self.predecessors[block.index()][position];
                let argument = self.read(function, self.on_exit(original, source), source);
                if let Terminator::Jump(_, arguments) = &mut function[source].terminator {
                    arguments.push(argument);
                }
            }
            self.check_budget()?;
        }
        Ok(())
    }
}
