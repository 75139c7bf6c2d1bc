//! Builds a function, one instruction after another.

use crate::bits::truncated;
use crate::ids::{BlockId, FunctionId, Value, Values};
use crate::layout::LayoutId;
use crate::operation::{Binary, Callee, Managed, Operation};
use crate::origin::Origin;
use crate::program::{Block, Function, Terminator};

/// A function under construction, with a current block and a current [`Origin`].
///
/// Blocks may be made and filled in any order. A block that is never ended is unreachable. Ending
/// a block makes a new one current, which nothing leads to, so code that follows a `return` or a
/// `crash` can be emitted as usual and is dropped unread. A call whose result is only returned,
/// even by way of jumps, becomes a tail call without being built as one.
#[derive(Debug)]
pub struct Builder {
    function: Function,
    current: Option<BlockId>,
    origin: Origin,
}

impl Builder {
    /// Starts a function in its entry block.
    pub fn new(name: impl Into<String>, parameters: &[LayoutId], result: LayoutId) -> Self {
        let function = Function { name: name.into(), result, ..Function::default() };
        let mut builder = Self { function, current: Some(BlockId::ENTRY), origin: Origin::NONE };
        builder.block(parameters);
        builder
    }

    /// Says where the function is defined, and makes that the current origin.
    #[must_use]
    pub fn defined_at(mut self, origin: Origin) -> Self {
        (self.function.origin, self.origin) = (origin, origin);
        self
    }

    /// Sets the origin of the instructions and terminators that follow, and gives the one before.
    pub fn set_origin(&mut self, origin: Origin) -> Origin {
        std::mem::replace(&mut self.origin, origin)
    }

    /// The finished function.
    pub fn finish(self) -> Function {
        self.function
    }

    /// The layout of a value.
    pub fn layout(&self, value: Value) -> LayoutId {
        self.function.layout(value)
    }

    /// A new, empty block. The current block stays current.
    pub fn block(&mut self, parameters: &[LayoutId]) -> BlockId {
        let parameters = parameters.iter().map(|&layout| self.function.new_value(layout)).collect();
        self.function.new_block(Block { parameters, ..Block::default() })
    }

    /// Notes that a block is expected to run rarely.
    pub fn set_cold(&mut self, block: BlockId) {
        self.function[block].is_cold = true;
    }

    /// The parameters of a block. Those of [`BlockId::ENTRY`] are the function's.
    pub fn parameters(&self, block: BlockId) -> &[Value] {
        &self.function[block].parameters
    }

    /// Adds a parameter after those that a block has.
    pub fn add_parameter(&mut self, block: BlockId, layout: LayoutId) -> Value {
        let parameter = self.function.new_value(layout);
        self.function[block].parameters.push(parameter);
        parameter
    }

    /// The block that instructions go to.
    pub fn current(&mut self) -> BlockId {
        let current = self.current.unwrap_or_else(|| self.block(&[]));
        self.current = Some(current);
        current
    }

    /// Makes a block current. Instructions go after those that it has, and before its terminator.
    pub fn enter(&mut self, block: BlockId) {
        self.current = Some(block);
    }

    /// Adds an instruction, and gives its result.
    pub fn emit(
        &mut self,
        operation: impl Into<Operation>,
        operands: &[Value],
        layout: LayoutId,
    ) -> Value {
        let block = self.current();
        self.function.append(block, operation, operands, layout, self.origin)
    }

    /// A number, from bits of which those beyond its size are dropped.
    pub fn number(&mut self, bits: u128, layout: LayoutId) -> Value {
        let bits = layout.as_number().map_or(bits, |number| truncated(bits, number));
        self.emit(Operation::Number(bits), &[], layout)
    }

    /// A `U64`.
    pub fn word(&mut self, word: u64) -> Value {
        self.number(word.into(), LayoutId::U64)
    }

    /// The empty record.
    pub fn unit(&mut self) -> Value {
        self.emit(Operation::Record, &[], LayoutId::UNIT)
    }

    /// A `Bool`.
    pub fn boolean(&mut self, truth: bool) -> Value {
        self.emit(Operation::Tag(truth.into()), &[], LayoutId::BOOL)
    }

    /// A string literal.
    pub fn text(&mut self, text: &str) -> Value {
        self.emit(Managed::Bytes(text.as_bytes().into()), &[], LayoutId::STR)
    }

    /// An operation on two numbers.
    pub fn binary(&mut self, binary: Binary, left: Value, right: Value) -> Value {
        let layout = if binary.is_test() { LayoutId::BOOL } else { self.layout(left) };
        self.emit(binary, &[left, right], layout)
    }

    /// A call of a known function.
    pub fn call(&mut self, function: FunctionId, arguments: &[Value], result: LayoutId) -> Value {
        self.emit(Operation::Call(Callee::Function(function)), arguments, result)
    }

    /// A call of a function value.
    pub fn call_closure(&mut self, closure: Value, arguments: &[Value], result: LayoutId) -> Value {
        let operands: Values = arguments.iter().copied().chain([closure]).collect();
        self.emit(Operation::Call(Callee::Closure), &operands, result)
    }

    /// Ends the current block.
    pub fn end(&mut self, terminator: Terminator) {
        let block = self.current();
        self.function[block].terminator = terminator;
        self.function[block].terminator_origin = self.origin;
        self.current = None;
    }

    /// Ends the current block with a jump.
    pub fn jump(&mut self, target: BlockId, arguments: &[Value]) {
        self.end(Terminator::Jump(target, Values::from_slice(arguments)));
    }

    /// Ends the current block with a test of a `Bool`.
    pub fn branch(&mut self, condition: Value, if_true: BlockId, if_false: BlockId) {
        self.switch(condition, vec![(0, if_false)], Some(if_true));
    }

    /// Ends the current block with a switch on distinct cases, which may come in any order.
    /// Without a default, the cases must cover every value that can get here.
    pub fn switch(
        &mut self,
        value: Value,
        mut cases: Vec<(u128, BlockId)>,
        default: Option<BlockId>,
    ) {
        cases.sort_unstable_by_key(|&(number, _)| number);
        self.end(match default.or_else(|| cases.pop().map(|(_, target)| target)) {
            None => Terminator::Unreachable,
            Some(default) if cases.is_empty() => Terminator::Jump(default, Values::new()),
            Some(default) => Terminator::Switch { value, cases, default },
        });
    }

    /// Ends the current block as one that control never gets to the end of, and gives a value of
    /// any layout for the dead code that follows.
    pub fn unreachable(&mut self, layout: LayoutId) -> Value {
        self.end(Terminator::Unreachable);
        self.function.new_value(layout)
    }
}
