//! Finds the blocks at whose start a value is still needed.
//!
//! Each value is traced back from its uses, so the work is the size of the answer.

use whittle_ir::{BlockId, Function, Groups, Value};

/// The values that are live on entry to each block, less its own parameters.
pub(super) struct Liveness(Groups<Value>);

impl Liveness {
    /// The liveness of the values that are `tracked`.
    pub(super) fn new(
        function: &Function,
        predecessors: &Groups<BlockId>,
        tracked: &[bool],
    ) -> Self {
        let homes = function.homes();
        let mut uses = Vec::new();
        for block in function.block_ids() {
            let read = function[block].uses().map(Value::index);
            uses.extend(read.filter(|&it| tracked[it] && homes[it] != block).map(|it| (it, block)));
        }
        uses.sort_unstable();
        let mut latest = vec![None; function.blocks.len()];
        let (mut live, mut pending) = (Vec::new(), Vec::new());
        for (value, block) in uses {
            pending.push(block);
            while let Some(block) = pending.pop() {
                if block != homes[value] && latest[block.index()].replace(value) != Some(value) {
                    live.push((block.index(), Value::new(value)));
                    pending.extend(&predecessors[block.index()]);
                }
            }
        }
        Self(Groups::new(function.blocks.len(), &live))
    }

    /// The values that are live on entry to a block, in ascending order.
    pub(super) fn on_entry(&self, block: BlockId) -> &[Value] {
        &self.0[block.index()]
    }

    pub(super) fn is_live(&self, value: Value, block: BlockId) -> bool {
        self.on_entry(block).binary_search(&value).is_ok()
    }

    /// The values that are live on entry to any successor of a block, in ascending order.
    pub(super) fn on_exit(&self, function: &Function, block: BlockId) -> Vec<Value> {
        let mut successors: Vec<_> = function[block].terminator.successors().collect();
        successors.sort_unstable();
        successors.dedup();
        let mut live: Vec<_> =
            successors.iter().flat_map(|&to| self.on_entry(to)).copied().collect();
        live.sort_unstable();
        live.dedup();
        live
    }
}
