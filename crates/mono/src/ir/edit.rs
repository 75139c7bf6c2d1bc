//! The small queries and edits that the passes share.

use super::{
    Block, BlockId, Callee, Function, FunctionId, Instruction, Managed, Operation, Terminator,
    Value, Values,
};
use crate::layout::LayoutId;

impl Function {
    pub(crate) fn new_value(&mut self, layout: LayoutId) -> Value {
        self.values.push(layout);
        Value::new(self.values.len() - 1)
    }

    pub(crate) fn new_block(&mut self, block: Block) -> BlockId {
        self.blocks.push(block);
        BlockId::new(self.blocks.len() - 1)
    }

    /// Moves the entry to a new, last block that can be jumped to. A new entry jumps there.
    pub(crate) fn detach_entry(&mut self) -> BlockId {
        let layouts = self.parameter_layouts().into_iter();
        let parameters: Values = layouts.map(|layout| self.new_value(layout)).collect();
        let jump = Block::jumping(BlockId::new(self.blocks.len()), parameters.clone());
        let body = std::mem::replace(&mut self[BlockId::ENTRY], Block { parameters, ..jump });
        self.new_block(body)
    }

    /// An instruction with a new result, for the caller to place.
    pub(crate) fn instruction(
        &mut self,
        operation: impl Into<Operation>,
        operands: &[Value],
        layout: LayoutId,
    ) -> Instruction {
        let (operation, operands) = (operation.into(), Values::from_slice(operands));
        Instruction { result: self.new_value(layout), operation, operands }
    }

    /// Adds an instruction at the end of a block, and gives its result.
    pub(crate) fn append(
        &mut self,
        block: BlockId,
        operation: impl Into<Operation>,
        operands: &[Value],
        layout: LayoutId,
    ) -> Value {
        let instruction = self.instruction(operation, operands, layout);
        let result = instruction.result;
        self[block].instructions.push(instruction);
        result
    }

    /// Replaces a parameter by the parts that a constructor makes it from.
    pub(crate) fn build_parameter(
        &mut self,
        position: usize,
        operation: Operation,
        parts: impl Iterator<Item = LayoutId>,
    ) {
        let operands: Values = parts.map(|layout| self.new_value(layout)).collect();
        let entry = &mut self[BlockId::ENTRY];
        let result = entry.parameters.remove(position);
        entry.parameters.insert_from_slice(position, &operands);
        entry.instructions.insert(0, Instruction { result, operation, operands });
    }

    pub(crate) fn instructions(&self) -> impl Iterator<Item = &Instruction> {
        self.blocks.iter().flat_map(|block| &block.instructions)
    }

    pub(crate) fn instructions_mut(&mut self) -> impl Iterator<Item = &mut Instruction> {
        self.blocks.iter_mut().flat_map(|block| &mut block.instructions)
    }

    /// The instruction that defines each value, if one does.
    pub(crate) fn definitions(&self) -> Vec<Option<&Instruction>> {
        let mut definitions = vec![None; self.values.len()];
        for instruction in self.instructions() {
            definitions[instruction.result.index()] = Some(instruction);
        }
        definitions
    }

    /// The block that defines each value.
    pub(crate) fn homes(&self) -> Vec<BlockId> {
        let mut homes = vec![BlockId::ENTRY; self.values.len()];
        for block in self.block_ids() {
            self[block].defined().for_each(|value| homes[value.index()] = block);
        }
        homes
    }

    pub(crate) fn is_borrowed(&self, parameter: Value) -> bool {
        self.borrowed.binary_search(&parameter).is_ok()
    }
}

impl Block {
    /// A block that only goes on to another.
    pub(crate) fn jumping(target: BlockId, arguments: Values) -> Self {
        Self { terminator: Terminator::Jump(target, arguments), ..Self::default() }
    }

    /// The values that the block defines.
    pub(crate) fn defined(&self) -> impl Iterator<Item = Value> {
        let results = self.instructions.iter().map(|instruction| instruction.result);
        self.parameters.iter().copied().chain(results)
    }

    /// The values that the block reads, once for each reading.
    pub(crate) fn uses(&self) -> impl Iterator<Item = Value> {
        let operands = self.instructions.iter().flat_map(|instruction| &instruction.operands);
        operands.chain(self.terminator.operands()).copied()
    }

    /// Replaces each value that the block reads.
    pub(crate) fn replace_uses(&mut self, mut replace: impl FnMut(Value) -> Value) {
        let operands = self.instructions.iter_mut().flat_map(|step| &mut step.operands);
        operands.chain(self.terminator.operands_mut()).for_each(|value| *value = replace(*value));
    }

    /// The call whose result the block returns at once, if there is one.
    pub(crate) fn final_call(&self) -> Option<(Callee, &Values)> {
        match (self.instructions.last()?, &self.terminator) {
            (
                Instruction { result, operation: Operation::Call(callee), operands },
                Terminator::Return(returned),
            ) if result == returned => Some((*callee, operands)),
            _ => None,
        }
    }
}

impl Instruction {
    /// The function that the instruction calls by name, if it calls one.
    pub(crate) fn callee(&self) -> Option<FunctionId> {
        match self.operation {
            Operation::Call(Callee::Function(callee)) => Some(callee),
            _ => None,
        }
    }

    /// The function whose value the instruction makes, if it makes one.
    pub(crate) fn closure_code(&self) -> Option<FunctionId> {
        match self.operation {
            Operation::Managed(Managed::Closure(code)) => Some(code),
            _ => None,
        }
    }
}

impl Terminator {
    pub(crate) fn operands_mut(&mut self) -> &mut [Value] {
        match self {
            Self::Jump(_, values) | Self::TailCall(_, values) => values,
            Self::Switch { value, .. } | Self::Return(value) | Self::Crash(value) => {
                std::slice::from_mut(value)
            }
            Self::Unreachable => &mut [],
        }
    }

    pub(crate) fn successors_mut(&mut self) -> impl Iterator<Item = &mut BlockId> {
        let (cases, last) = match self {
            Self::Jump(target, _) => (&mut [][..], Some(target)),
            Self::Switch { cases, default, .. } => (&mut cases[..], Some(default)),
            _ => (&mut [][..], None),
        };
        cases.iter_mut().map(|(_, target)| target).chain(last)
    }

    /// Where a switch leads for a number.
    pub(crate) fn target_for(&self, number: u128) -> Option<BlockId> {
        let Self::Switch { cases, default, .. } = self else { return None };
        let found = cases.binary_search_by_key(&number, |&(case, _)| case);
        Some(found.map_or(*default, |position| cases[position].1))
    }
}
