//! A builder with shorthands for addresses, memory and structured control flow.

use std::ops::{Deref, DerefMut};

use whittle_base::NumberType;
use whittle_ir::layout::{Field, LayoutId, Layouts, WORD, cell};
use whittle_ir::{
    Binary, BlockId, Builder, DataId, Function, Operation, Symbol, Terminator, Value,
};

use super::helpers::{Helper, Shared};

/// Builds one expanded function.
pub(super) struct Expander<'a, 'layouts> {
    builder: Builder,
    pub(super) shared: &'a mut Shared<'layouts>,
    pub(super) layouts: &'layouts Layouts,
    /// In a function that frees, how deeply the frees that it starts are nested.
    pub(super) depth: Option<Value>,
    /// Whether the code being built runs so seldom that it is better short than fast.
    pub(super) is_compact: bool,
}

impl Deref for Expander<'_, '_> {
    type Target = Builder;

    fn deref(&self) -> &Builder {
        &self.builder
    }
}

impl DerefMut for Expander<'_, '_> {
    fn deref_mut(&mut self) -> &mut Builder {
        &mut self.builder
    }
}

impl<'a, 'layouts> Expander<'a, 'layouts> {
    pub(super) fn new(shared: &'a mut Shared<'layouts>, builder: Builder) -> Self {
        Self { builder, layouts: shared.layouts, shared, depth: None, is_compact: false }
    }

    pub(super) fn finish(self) -> Function {
        self.builder.finish()
    }

    /// The function's first parameters.
    pub(super) fn arguments<const COUNT: usize>(&self) -> [Value; COUNT] {
        std::array::from_fn(|position| self.parameters(BlockId::ENTRY)[position])
    }

    pub(super) fn effect(&mut self, operation: Operation, operands: &[Value]) {
        self.emit(operation, operands, LayoutId::UNIT);
    }

    pub(super) fn add(&mut self, left: Value, right: Value) -> Value {
        self.binary(Binary::AddWrapping, left, right)
    }

    pub(super) fn subtract(&mut self, left: Value, right: Value) -> Value {
        self.binary(Binary::SubtractWrapping, left, right)
    }

    pub(super) fn multiply(&mut self, left: Value, right: Value) -> Value {
        self.binary(Binary::MultiplyWrapping, left, right)
    }

    /// An operation between a word and a constant.
    pub(super) fn with_constant(
        &mut self,
        binary: Binary,
        left: Value,
        right: impl Into<u64>,
    ) -> Value {
        let right = self.word(right.into());
        self.binary(binary, left, right)
    }

    pub(super) fn add_constant(&mut self, left: Value, right: impl Into<u64>) -> Value {
        self.with_constant(Binary::AddWrapping, left, right)
    }

    pub(super) fn select(&mut self, condition: Value, if_true: Value, if_false: Value) -> Value {
        self.emit(Operation::Select, &[condition, if_true, if_false], WORD)
    }

    pub(super) fn minimum(&mut self, left: Value, right: Value) -> Value {
        let is_less = self.binary(Binary::Less, left, right);
        self.select(is_less, left, right)
    }

    pub(super) fn maximum(&mut self, left: Value, right: Value) -> Value {
        let is_less = self.binary(Binary::Less, left, right);
        self.select(is_less, right, left)
    }

    pub(super) fn address(&mut self, data: DataId) -> Value {
        self.emit(Operation::Address(Symbol::Data(data)), &[], WORD)
    }

    pub(super) fn code(&mut self, helper: Helper) -> Value {
        let function = self.shared.helper(helper);
        self.emit(Operation::Address(Symbol::Function(function)), &[], WORD)
    }

    pub(super) fn load(&mut self, address: Value, offset: u32, layout: LayoutId) -> Value {
        self.emit(Operation::Load(offset), &[address], layout)
    }

    pub(super) fn store(&mut self, address: Value, offset: u32, value: Value) {
        self.effect(Operation::Store(offset), &[address, value]);
    }

    pub(super) fn store_word(&mut self, address: Value, offset: u32, word: u64) {
        let word = self.word(word);
        self.store(address, offset, word);
    }

    pub(super) fn load_field(&mut self, cell: Value, field: Field) -> Value {
        self.load(cell, cell::HEADER + field.offset(), field.layout)
    }

    pub(super) fn store_field(&mut self, cell: Value, field: Field, value: Value) {
        self.store(cell, cell::HEADER + field.offset(), value);
    }

    pub(super) fn allocate(&mut self, size: u32, layout: LayoutId) -> Value {
        let size = self.word(size.into());
        self.emit(Operation::Allocate, &[size], layout)
    }

    pub(super) fn deallocate(&mut self, address: Value, size: u32) {
        let size = self.word(size.into());
        self.effect(Operation::Deallocate, &[address, size]);
    }

    /// A cell with one reference and room for `fields`, which are not written yet.
    pub(super) fn new_cell(&mut self, variant: u32, fields: &[Field], layout: LayoutId) -> Value {
        let cell = self.allocate(cell::size(self.layouts, fields), layout);
        self.store_word(cell, 0, cell::ONE + u64::from(variant));
        cell
    }

    /// The variant that a cell's header names.
    pub(super) fn cell_variant(&mut self, cell: Value) -> Value {
        self.load(cell, 0, LayoutId::number(NumberType::U16))
    }

    pub(super) fn call_helper(
        &mut self,
        helper: Helper,
        arguments: &[Value],
        result: LayoutId,
    ) -> Value {
        let function = self.shared.helper(helper);
        self.call(function, arguments, result)
    }

    pub(super) fn return_value(&mut self, value: Value) {
        self.end(Terminator::Return(value));
    }

    pub(super) fn return_unit(&mut self) {
        let unit = self.unit();
        self.return_value(unit);
    }

    /// Runs some code if a condition holds. The code may end its block.
    /// Gives the block that it starts in.
    pub(super) fn when(&mut self, condition: Value, body: impl FnOnce(&mut Self)) -> BlockId {
        let (then, after) = (self.block(&[]), self.block(&[]));
        self.branch(condition, then, after);
        self.enter(then);
        body(self);
        self.jump(after, &[]);
        self.enter(after);
        then
    }

    /// As [`Self::when`], for a condition that seldom holds.
    pub(super) fn rarely(&mut self, condition: Value, body: impl FnOnce(&mut Self)) {
        let then = self.when(condition, body);
        self.set_cold(then);
    }

    /// Goes on in a new block if a condition holds, and otherwise to `refusal`.
    pub(super) fn guard(&mut self, condition: Value, refusal: BlockId) {
        let next = self.block(&[]);
        self.branch(condition, next, refusal);
        self.enter(next);
    }

    /// The values that `fast` gives, unless one of its guards fails, and then those of `slow`.
    /// Also gives the block that `slow` starts in.
    pub(super) fn attempt<const COUNT: usize>(
        &mut self,
        fast: impl FnOnce(&mut Self, BlockId) -> [Value; COUNT],
        slow: impl FnOnce(&mut Self) -> [Value; COUNT],
    ) -> ([Value; COUNT], BlockId) {
        let refusal = self.block(&[]);
        let values = fast(self, refusal);
        let layouts = values.map(|value| self.layout(value));
        let join = self.block(&layouts);
        self.jump(join, &values);
        self.enter(refusal);
        let values = slow(self);
        self.jump(join, &values);
        self.enter(join);
        (std::array::from_fn(|position| self.parameters(join)[position]), refusal)
    }

    /// Runs some code on each value of a layout that lies from one address up to another.
    pub(super) fn for_each(
        &mut self,
        [start, end]: [Value; 2],
        layout: LayoutId,
        body: impl FnOnce(&mut Self, Value),
    ) {
        let (header, after) = (self.block(&[WORD]), self.block(&[]));
        self.jump(header, &[start]);
        self.enter(header);
        let address = self.parameters(header)[0];
        let is_inside = self.binary(Binary::Less, address, end);
        self.guard(is_inside, after);
        let value = self.load(address, 0, layout);
        body(self, value);
        let size = self.layouts[layout].size;
        let next = self.add_constant(address, size);
        self.jump(header, &[next]);
        self.enter(after);
    }
}
