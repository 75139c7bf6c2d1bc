//! The small queries and edits that the passes share.

use crate::ids::{BlockId, FunctionId, Value, Values};
use crate::layout::LayoutId;
use crate::operation::{Callee, Managed, Operation};
use crate::origin::Origin;
use crate::program::{Block, Function, Instruction, Terminator};

impl Function {
    /// A new value, which the caller must define.
    pub fn new_value(&mut self, layout: LayoutId) -> Value {
        self.values.push(layout);
        Value::new(self.values.len() - 1)
    }

    /// Adds a block after the others.
    pub fn new_block(&mut self, block: Block) -> BlockId {
        self.blocks.push(block);
        BlockId::new(self.blocks.len() - 1)
    }

    /// Moves the entry to a new, last block that can be jumped to. A new entry jumps there.
    pub fn detach_entry(&mut self) -> BlockId {
        let layouts = self.parameter_layouts().into_iter();
        let parameters: Values = layouts.map(|layout| self.new_value(layout)).collect();
        let jump = Block::jumping(BlockId::new(self.blocks.len()), parameters.clone());
        let body = std::mem::replace(&mut self[BlockId::ENTRY], Block { parameters, ..jump });
        self.new_block(body)
    }

    /// An instruction with a new result, for the caller to place.
    pub fn instruction(
        &mut self,
        operation: impl Into<Operation>,
        operands: &[Value],
        layout: LayoutId,
        origin: Origin,
    ) -> Instruction {
        let (operation, operands) = (operation.into(), Values::from_slice(operands));
        Instruction { result: self.new_value(layout), operation, operands, origin }
    }

    /// Adds an instruction at the end of a block, and gives its result.
    pub fn append(
        &mut self,
        block: BlockId,
        operation: impl Into<Operation>,
        operands: &[Value],
        layout: LayoutId,
        origin: Origin,
    ) -> Value {
        let instruction = self.instruction(operation, operands, layout, origin);
        let result = instruction.result;
        self[block].instructions.push(instruction);
        result
    }

    /// An origin for code that a pass adds at the start of a block: that of the code after it.
    pub fn origin_at_start(&self, block: BlockId) -> Origin {
        self[block].instructions.first().map_or(self.origin, |first| first.origin)
    }

    /// An origin for code that a pass adds at the end of a block: that of the code before it.
    pub fn origin_at_end(&self, block: BlockId) -> Origin {
        self[block].instructions.last().map_or(self.origin, |last| last.origin)
    }

    /// Replaces a parameter by the parts that a constructor makes it from.
    pub fn build_parameter(
        &mut self,
        position: usize,
        operation: Operation,
        parts: impl Iterator<Item = LayoutId>,
    ) {
        let operands: Values = parts.map(|layout| self.new_value(layout)).collect();
        let origin = self.origin;
        let entry = &mut self[BlockId::ENTRY];
        let result = entry.parameters.remove(position);
        entry.parameters.insert_from_slice(position, &operands);
        entry.instructions.insert(0, Instruction { result, operation, operands, origin });
    }

    /// Every instruction, block by block.
    pub fn instructions(&self) -> impl Iterator<Item = &Instruction> {
        self.blocks.iter().flat_map(|block| &block.instructions)
    }

    /// As [`Self::instructions`], to change them.
    pub fn instructions_mut(&mut self) -> impl Iterator<Item = &mut Instruction> {
        self.blocks.iter_mut().flat_map(|block| &mut block.instructions)
    }

    /// The instruction that defines each value, if one does.
    pub fn definitions(&self) -> Vec<Option<&Instruction>> {
        let mut definitions = vec![None; self.values.len()];
        for instruction in self.instructions() {
            definitions[instruction.result.index()] = Some(instruction);
        }
        definitions
    }

    /// The block that defines each value.
    pub fn homes(&self) -> Vec<BlockId> {
        let mut homes = vec![BlockId::ENTRY; self.values.len()];
        for block in self.block_ids() {
            self[block].defined().for_each(|value| homes[value.index()] = block);
        }
        homes
    }

    /// Whether a parameter is among [`Self::borrowed`].
    pub fn is_borrowed(&self, parameter: Value) -> bool {
        self.borrowed.binary_search(&parameter).is_ok()
    }
}

impl Block {
    /// A block that only goes on to another.
    pub fn jumping(target: BlockId, arguments: Values) -> Self {
        Self { terminator: Terminator::Jump(target, arguments), ..Self::default() }
    }

    /// Moves another block's terminator here, with its origin, and leaves that block without one.
    pub fn take_terminator(&mut self, other: &mut Self) {
        self.terminator = std::mem::take(&mut other.terminator);
        self.terminator_origin = other.terminator_origin;
    }

    /// The origins of the instructions, and of the terminator if it keeps one.
    pub fn origins_mut(&mut self) -> impl Iterator<Item = &mut Origin> {
        let last = self.terminator.has_origin().then_some(&mut self.terminator_origin);
        self.instructions.iter_mut().map(|instruction| &mut instruction.origin).chain(last)
    }

    /// The values that the block defines.
    pub fn defined(&self) -> impl Iterator<Item = Value> {
        let results = self.instructions.iter().map(|instruction| instruction.result);
        self.parameters.iter().copied().chain(results)
    }

    /// The values that the block reads, once for each reading.
    pub fn uses(&self) -> impl Iterator<Item = Value> {
        let operands = self.instructions.iter().flat_map(|instruction| &instruction.operands);
        operands.chain(self.terminator.operands()).copied()
    }

    /// Replaces each value that the block reads.
    pub fn replace_uses(&mut self, mut replace: impl FnMut(Value) -> Value) {
        let operands = self.instructions.iter_mut().flat_map(|step| &mut step.operands);
        operands.chain(self.terminator.operands_mut()).for_each(|value| *value = replace(*value));
    }

    /// The call whose result the block returns at once, if there is one.
    pub fn final_call(&self) -> Option<(Callee, &Values)> {
        match (self.instructions.last()?, &self.terminator) {
            (
                Instruction { result, operation: Operation::Call(callee), operands, .. },
                Terminator::Return(returned),
            ) if result == returned => Some((*callee, operands)),
            _ => None,
        }
    }
}

impl Instruction {
    /// An instruction that defines a value which its function already has.
    pub fn new(
        result: Value,
        operation: impl Into<Operation>,
        operands: Values,
        origin: Origin,
    ) -> Self {
        Self { result, operation: operation.into(), operands, origin }
    }

    /// The function that the instruction calls by name, if it calls one.
    pub fn callee(&self) -> Option<FunctionId> {
        let Operation::Call(Callee::Function(callee)) = self.operation else { return None };
        Some(callee)
    }

    /// The function whose value the instruction makes, if it makes one.
    pub fn closure_code(&self) -> Option<FunctionId> {
        let Operation::Managed(Managed::Closure(code)) = self.operation else { return None };
        Some(code)
    }
}

impl Terminator {
    /// As [`Self::operands`], to replace them.
    pub fn operands_mut(&mut self) -> &mut [Value] {
        match self {
            Self::Jump(_, values) | Self::TailCall(_, values) => values,
            Self::Switch { value, .. } | Self::Return(value) | Self::Crash(value) => {
                std::slice::from_mut(value)
            }
            Self::Unreachable => &mut [],
        }
    }

    /// As [`Self::successors`], to redirect them.
    pub fn successors_mut(&mut self) -> impl Iterator<Item = &mut BlockId> {
        let (cases, last) = match self {
            Self::Jump(target, _) => (&mut [][..], Some(target)),
            Self::Switch { cases, default, .. } => (&mut cases[..], Some(default)),
            Self::Return(_) | Self::TailCall(..) | Self::Crash(_) | Self::Unreachable => {
                (&mut [][..], None)
            }
        };
        cases.iter_mut().map(|(_, target)| target).chain(last)
    }

    /// Where a switch leads for a number.
    pub fn target_for(&self, number: u128) -> Option<BlockId> {
        let Self::Switch { cases, default, .. } = self else { return None };
        let found = cases.binary_search_by_key(&number, |&(case, _)| case);
        Some(found.map_or(*default, |position| cases[position].1))
    }
}
