//! Copies a counted function, expanding each instruction that an engine does not know.
//!
//! ```text
//! v6 = open.1 v0, v1          if v0 is unique: release its other fields; v6 = v0
//!                             else: retain v1; count v0 down; v6 = a new cell
//! v7 = reuse.1 v4, v2, v6     write the fields of v6 that differ
//! ```
//!
//! The new cell is given the fields that its reuse will leave alone, so a reuse has no branch, and
//! those fields need no register in the meantime.

use rustc_hash::{FxHashMap, FxHashSet};
use whittle_base::ensure_stack;
use whittle_ir::layout::{Field, LayoutId, Shape, WORD, cell};
use whittle_ir::{
    Binary, BlockId, Builder, Callee, Data, Function, FunctionId, Instruction, Managed, Operation,
    Symbol, Terminator, Unary, Value, Values,
};

use super::counts::INLINE_WEIGHT;
use super::expander::Expander;
use super::helpers::{Helper, Role, Shared};
use super::statics::{self, Statics};

/// Expands a function, of which each block is hot or not.
pub(super) fn function(shared: &mut Shared, source: &Function, is_hot: &[bool]) -> Function {
    let builder = Builder::new(source.name.clone(), &source.parameter_layouts(), source.result)
        .defined_at(source.origin);
    let definitions = source.definitions();
    let mut translator = Translator {
        source,
        definitions: &definitions,
        constants: source.constants(shared.layouts),
        statics: Statics::new(source, &definitions),
        values: vec![Value::new(0); source.values.len()],
        unchanged: FxHashMap::default(),
        updated: updated_lists(source),
        out: Expander::new(shared, builder),
    };
    translator.find_unchanged_fields();
    source.block_ids().for_each(|block| translator.declare_block(block));
    source.block_ids().for_each(|block| translator.block(block, is_hot[block.index()]));
    let mut function = translator.out.finish();
    function.is_library = source.is_library;
    function
}

/// See [`Translator::updated`].
fn updated_lists(function: &Function) -> FxHashSet<Value> {
    let operands = function.blocks.iter().flat_map(|block| {
        let updates = block.instructions.iter().filter(|step| {
            step.operation.is_list_update() || matches!(step.operation, Operation::Call(_))
        });
        let last = matches!(block.terminator, Terminator::TailCall(..))
            .then(|| block.terminator.operands());
        updates.map(|step| &step.operands[..]).chain(last)
    });
    operands.filter_map(|operands| operands.first().copied()).collect()
}

struct Translator<'a, 'layouts> {
    source: &'a Function,
    definitions: &'a [Option<&'a Instruction>],
    constants: Vec<bool>,
    statics: Statics<'a>,
    /// What each value of the source has become. Its blocks keep their numbers.
    values: Vec<Value>,
    /// For each spare cell, the fields that a reuse of it expects to find in place.
    unchanged: FxHashMap<Value, Vec<Field>>,
    /// The values that are changed here, or come first in a call, as a list to change does.
    updated: FxHashSet<Value>,
    out: Expander<'a, 'layouts>,
}

impl Translator<'_, '_> {
    fn declare_block(&mut self, block: BlockId) {
        let source = &self.source[block];
        if block != BlockId::ENTRY {
            let layouts: Vec<_> =
                source.parameters.iter().map(|&it| self.source.layout(it)).collect();
            self.out.block(&layouts);
        }
        if source.is_cold || matches!(source.terminator, Terminator::Crash(_)) {
            self.out.set_cold(block);
        }
        for (old, &new) in source.parameters.iter().zip(self.out.parameters(block)) {
            self.values[old.index()] = new;
        }
    }

    fn block(&mut self, block: BlockId, is_hot: bool) {
        self.out.is_compact = !is_hot;
        self.out.enter(block);
        for instruction in &self.source[block].instructions {
            self.out.set_origin(instruction.origin);
            let operands = instruction.operands.iter().map(|it| self.values[it.index()]).collect();
            if let Some(result) = self.instruction(instruction, operands) {
                self.values[instruction.result.index()] = result;
            }
        }
        let mut terminator = self.source[block].terminator.clone();
        self.out.set_origin(match terminator.has_origin() {
            true => self.source[block].terminator_origin,
            false => self.source.origin_at_end(block),
        });
        terminator.operands_mut().iter_mut().for_each(|value| *value = self.values[value.index()]);
        match &mut terminator {
            Terminator::Switch { value, .. } if self.is_recursive(*value) => {
                *value = self.out.cell_variant(*value);
            }
            Terminator::TailCall(callee, arguments) => self.find_code(callee, arguments),
            Terminator::Jump(..)
            | Terminator::Switch { .. }
            | Terminator::Return(_)
            | Terminator::Crash(_)
            | Terminator::Unreachable => {}
        }
        self.out.end(terminator);
    }

    fn is_recursive(&self, value: Value) -> bool {
        self.out.layouts.is_recursive(self.out.layout(value))
    }

    /// Turns a call of a function value into a call of its code, which is passed the value.
    fn find_code(&mut self, callee: &mut Callee, operands: &mut Values) {
        if let (Callee::Closure, Some(&closure)) = (*callee, operands.last()) {
            operands.push(self.out.load(closure, cell::FUNCTION_CODE, WORD));
            *callee = Callee::Address;
        }
    }

    /// Expands an instruction, and gives its result unless that is never read.
    #[expect(clippy::wildcard_enum_match_arm, reason = "the engines know all other operations")]
    fn instruction(&mut self, instruction: &Instruction, mut operands: Values) -> Option<Value> {
        let (layouts, layout) = (self.out.layouts, self.source.layout(instruction.result));
        Some(match instruction.operation {
            Operation::Managed(ref managed) => {
                return self.managed(instruction, managed, &operands);
            }
            Operation::Tag(variant) if layouts.is_recursive(layout) => {
                self.construct(instruction, variant, &layouts.variants(layout)[variant as usize])
            }
            Operation::Payload { variant, field } if self.is_recursive(operands[0]) => {
                let fields = &layouts.variants(self.out.layout(operands[0]))[variant as usize];
                self.out.load_field(operands[0], fields[field as usize])
            }
            Operation::Discriminant if self.is_recursive(operands[0]) => {
                let variant = self.out.cell_variant(operands[0]);
                self.out.emit(Unary::Convert, &[variant], layout)
            }
            Operation::Call(mut callee) => {
                self.find_code(&mut callee, &mut operands);
                self.out.emit(Operation::Call(callee), &operands, layout)
            }
            ref operation => self.out.emit(operation.clone(), &operands, layout),
        })
    }

    fn managed(
        &mut self,
        step: &Instruction,
        managed: &Managed,
        operands: &[Value],
    ) -> Option<Value> {
        let layout = self.source.layout(step.result);
        Some(match *managed {
            Managed::Retain => {
                self.retain(step.operands[0]);
                return None;
            }
            Managed::Release => {
                self.out.release(operands[0]);
                return None;
            }
            Managed::Open(variant) => return self.open(step, variant),
            Managed::Discard => {
                self.discard(step.operands[0]);
                return None;
            }
            Managed::Reuse(variant) => self.reuse(step, variant),
            Managed::Lookup(ref table) => self.lookup(table, operands[0], layout),
            Managed::Global(global) => self.out.global(global, layout),
            Managed::Closure(code) => self.closure(step, code),
            Managed::Capture { offset } => self.out.load(operands[0], offset, layout),
            Managed::Box => self.construct(step, 0, &[cell::content(self.out.element(layout))]),
            Managed::Unbox => self.out.load(operands[0], cell::HEADER, layout),
            Managed::Bytes(_) | Managed::List => self.list_literal(step, operands),
            Managed::ListWithCapacity => {
                let view = self.out.list_with_capacity(layout, operands[0]);
                self.out.list(view)
            }
            Managed::ListLength
            | Managed::ListCapacity
            | Managed::ListGet
            | Managed::ListSlice
            | Managed::ListEqualBytes
            | Managed::ListSet
            | Managed::ListSwap
            | Managed::ListPush
            | Managed::ListPushFront
            | Managed::ListConcat
            | Managed::ListReserve
            | Managed::ListPushUnchecked
            | Managed::ListUnique
            | Managed::ListTake
            | Managed::ListPut => self.list_operation(managed, operands),
            _ => unreachable!("expansion does not know {managed:?}"),
        })
    }

    fn list_operation(&mut self, managed: &Managed, operands: &[Value]) -> Value {
        let out = &mut self.out;
        let view = out.view(operands[0]);
        let changed = match (managed, &operands[1..]) {
            (Managed::ListLength, []) => return view.length,
            (Managed::ListCapacity, []) => return out.list_capacity(view),
            (Managed::ListGet, &[index]) => return out.list_get(view, index),
            (Managed::ListTake, &[index]) => return out.list_take(view, index),
            (Managed::ListEqualBytes, &[other]) => {
                let other = out.view(other);
                return out.list_equal_bytes(view, other);
            }
            (Managed::ListSlice, &[start, length]) => out.list_slice(view, start, length),
            (Managed::ListSet, &[index, element]) => out.list_set(view, index, element),
            (Managed::ListPut, &[index, element]) => out.list_put(view, index, element),
            (Managed::ListSwap, &[first, second]) => out.list_swap(view, [first, second]),
            (Managed::ListPush, &[element]) => out.list_push(view, element),
            (Managed::ListPushUnchecked, &[element]) => out.list_push_unchecked(view, element),
            (Managed::ListPushFront, &[element]) => out.list_push_front(view, element),
            (Managed::ListConcat, &[right]) => out.list_concat(view, right),
            (Managed::ListReserve, &[extra]) => out.list_reserve(view, extra),
            (Managed::ListUnique, []) => out.list_unique(view),
            _ => unreachable!("{managed:?} is malformed, which the verifier reports"),
        };
        out.list(changed)
    }

    fn list_literal(&mut self, list: &Instruction, elements: &[Value]) -> Value {
        let layout = self.source.layout(list.result);
        let view = if self.constants[list.result.index()] {
            let element = self.out.element(layout);
            let data = [
                self.statics.elements(self.out.shared, list, element),
                Statics::storage(self.out.shared),
            ];
            let [start, storage] = data.map(|data| self.out.address(data));
            let length = self.out.word(statics::length(list));
            self.out.view_of(layout, [start, length, storage])
        } else {
            self.out.list_of(layout, elements)
        };
        self.out.list(view)
    }

    /// Retains a value of the source. One that was built here needs no test of its variant, and
    /// no count if that has no payload.
    fn retain(&mut self, value: Value) {
        let shape = &self.out.layouts[self.source.layout(value)].shape;
        match (self.definitions[value.index()], shape) {
            (Some(built), Shape::Record(_) | Shape::Union(_))
                if built.operation.is_constructor() && self.is_light(built) =>
            {
                for &part in &built.operands {
                    if self.out.layouts[self.source.layout(part)].is_counted {
                        ensure_stack(|| self.retain(part));
                    }
                }
            }
            (
                Some(&Instruction { operation: Operation::Tag(variant), .. }),
                Shape::Recursive(all),
            ) if cell::size(self.out.layouts, &all[variant as usize]) == cell::HEADER => {}
            _ => self.out.retain(self.values[value.index()]),
        }
    }

    /// Whether the operands of a constructor are few enough to retain one by one.
    fn is_light(&self, constructor: &Instruction) -> bool {
        let weights =
            constructor.operands.iter().map(|&it| self.out.shared.weight(self.source.layout(it)));
        weights.fold(0, u32::saturating_add) <= INLINE_WEIGHT
    }

    /// A table that fits in a word is shifted; a longer one is read from static data.
    fn lookup(&mut self, table: &[u32], index: Value, layout: LayoutId) -> Value {
        let out = &mut self.out;
        let index = out.emit(Unary::Convert, &[index], WORD);
        let widest = table.iter().map(|entry| u32::BITS - entry.leading_zeros()).max();
        let width = widest.unwrap_or(0).next_power_of_two();
        let entry = if table.len() * width as usize <= u64::BITS as usize {
            let packed =
                out.word(table.iter().rfold(0, |word, &entry| word << width | u64::from(entry)));
            let shift = out.with_constant(Binary::MultiplyWrapping, index, width);
            let shift = out.emit(Unary::Convert, &[shift], LayoutId::U8);
            let shifted = out.binary(Binary::ShiftRightZeroFill, packed, shift);
            out.with_constant(Binary::And, shifted, (1u64 << width) - 1)
        } else {
            let bytes = table.iter().flat_map(|entry| entry.to_le_bytes()).collect();
            let data = out.shared.constant(Role::ReadOnly, Data { bytes, addresses: Vec::new() });
            let start = out.address(data);
            let offset = out.with_constant(Binary::MultiplyWrapping, index, u32::BITS / 8);
            let address = out.add(start, offset);
            out.load(address, 0, LayoutId::U32)
        };
        out.emit(Unary::Convert, &[entry], layout)
    }
}

/// Building, opening and reusing cells.
impl<'a> Translator<'a, '_> {
    /// The cell of a box, a function value or a recursive union.
    fn construct(&mut self, constructor: &Instruction, variant: u32, fields: &[Field]) -> Value {
        let layout = self.source.layout(constructor.result);
        if self.constants[constructor.result.index()] {
            let data = self.statics.cell(self.out.shared, constructor, variant, fields);
            return self.out.emit(Operation::Address(Symbol::Data(data)), &[], layout);
        }
        let cell = self.out.new_cell(variant, fields, layout);
        for (&field, value) in fields.iter().zip(&constructor.operands) {
            self.out.store_field(cell, field, self.values[value.index()]);
        }
        cell
    }

    fn closure(&mut self, constructor: &Instruction, code: FunctionId) -> Value {
        let captures: Vec<_> =
            constructor.operands.iter().map(|&it| self.source.layout(it)).collect();
        let fields = cell::captures(self.out.layouts, captures.iter().copied());
        let cell = self.construct(constructor, 0, &fields);
        if !self.constants[constructor.result.index()] {
            let code = self.out.emit(Operation::Address(Symbol::Function(code)), &[], WORD);
            let free = self.out.code(Helper::FreeFunction(captures));
            self.out.store(cell, cell::FUNCTION_CODE, code);
            self.out.store(cell, cell::FUNCTION_FREE, free);
        }
        cell
    }

    /// Expands an open, and gives its spare cell if it has one.
    fn open(&mut self, open: &Instruction, variant: u32) -> Option<Value> {
        let (layouts, value) = (self.out.layouts, self.values[open.operands[0].index()]);
        let mut kept = Vec::new();
        for part in &open.operands[1..] {
            let projection = self.definitions[part.index()]?;
            if let Operation::Field(field) | Operation::Payload { field, .. } = projection.operation
            {
                kept.push(field);
            } else if projection.operation == Managed::Unbox.into() {
                kept.push(0);
            } else {
                // The part has the very references of the whole, so no count changes.
                if projection.operation == Managed::ListSlice.into()
                    && self.is_worth_trimming(projection)
                {
                    self.out.list_trim(self.values[part.index()]);
                }
                return None;
            }
        }
        kept.sort_unstable();
        let layout = self.out.layout(value);
        match layouts[layout].shape {
            Shape::Record(ref fields) => {
                self.release_others(value, fields, &kept, Operation::Field)
            }
            Shape::Union(ref union) => {
                let read = |field| Operation::Payload { variant, field };
                self.release_others(value, &union.variants[variant as usize], &kept, read);
            }
            Shape::Recursive(_) | Shape::Box(_) => return self.open_cell(open, variant, &kept),
            Shape::Number(_) | Shape::List(_) | Shape::Function => {
                unreachable!("only a value with fields is opened for them")
            }
            _ => unreachable!("expansion knows every shape"),
        }
        None
    }

    /// Whether a slice looks like a pop from a stack or a queue, whose element should then have one
    /// owner. A walk along a list is better left to release its elements all together.
    fn is_worth_trimming(&self, slice: &Instruction) -> bool {
        let start = self.definitions[slice.operands[1].index()];
        start.is_some_and(|it| it.operation == Operation::Number(0))
            || self.updated.contains(&slice.result)
    }

    /// Releases the fields whose positions are not among `kept`.
    fn release_others(
        &mut self,
        value: Value,
        fields: &[Field],
        kept: &[u32],
        read: impl Fn(u32) -> Operation,
    ) {
        for (position, field) in self.out.counted(fields) {
            if kept.binary_search(&position).is_err() {
                let part = self.out.emit(read(position), &[value], field.layout);
                self.out.release(part);
            }
        }
    }

    fn open_cell(&mut self, open: &Instruction, variant: u32, kept: &[u32]) -> Option<Value> {
        let (cell, fields) = (self.values[open.operands[0].index()], self.cell_fields(open));
        let size = cell::size(self.out.layouts, &fields);
        let unchanged = self.unchanged.get(&open.result).cloned();
        if size == cell::HEADER && kept.is_empty() {
            return None;
        }
        if kept.is_empty() && unchanged.is_none() {
            self.out.release(cell);
            return None;
        }
        let (shared, join) = (self.out.block(&[]), self.out.block(&[WORD]));
        let is_unique = self.out.is_unique(cell);
        self.out.guard(is_unique, shared);
        let read = |position| Operation::Load(cell::HEADER + fields[position as usize].offset());
        self.release_others(cell, &fields, kept, read);
        if unchanged.is_none() {
            self.out.deallocate(cell, size);
        }
        self.out.jump(join, &[cell]);

        self.out.enter(shared);
        self.out.count(cell, Binary::SubtractWrapping);
        open.operands[1..].iter().for_each(|&part| self.retain(part));
        let spare =
            unchanged.map_or(cell, |copied| self.copy_cell(cell, variant, &fields, &copied));
        self.out.jump(join, &[spare]);
        self.out.enter(join);
        Some(self.out.parameters(join)[0])
    }

    /// A new cell like a shared one, in which only the `copied` fields are written.
    fn copy_cell(
        &mut self,
        cell: Value,
        variant: u32,
        fields: &[Field],
        copied: &[Field],
    ) -> Value {
        let copy = self.out.new_cell(variant, fields, WORD);
        for &field in copied {
            let value = self.out.load_field(cell, field);
            self.out.store_field(copy, field, value);
        }
        copy
    }

    /// The fields of the cell that an instruction opens.
    fn cell_fields(&self, open: &Instruction) -> Vec<Field> {
        let layout = self.source.layout(open.operands[0]);
        match (&open.operation, &self.out.layouts[layout].shape) {
            (&Operation::Managed(Managed::Open(variant)), Shape::Recursive(variants)) => {
                variants[variant as usize].to_vec()
            }
            _ => vec![cell::content(self.out.element(layout))],
        }
    }

    fn reuse(&mut self, reuse: &Instruction, variant: u32) -> Value {
        let layout = self.source.layout(reuse.result);
        let spare = reuse.operands[reuse.operands.len() - 1];
        let cell = self.values[spare.index()];
        if self.opening(spare).operation != Managed::Open(variant).into() {
            self.out.store_word(cell, 0, cell::ONE + u64::from(variant));
        }
        for (field, value) in self.payload(reuse, layout, variant) {
            if !self.is_in_place(spare, field, value) {
                self.out.store_field(cell, field, self.values[value.index()]);
            }
        }
        self.out.emit(Operation::Reinterpret, &[cell], layout)
    }

    fn discard(&mut self, spare: Value) {
        let size = cell::size(self.out.layouts, &self.cell_fields(self.opening(spare)));
        self.out.deallocate(self.values[spare.index()], size);
    }

    /// Fills in [`Translator::unchanged`].
    fn find_unchanged_fields(&mut self) {
        for reuse in self.source.instructions() {
            let Operation::Managed(Managed::Reuse(variant)) = reuse.operation else { continue };
            let spare = reuse.operands[reuse.operands.len() - 1];
            let mut fields = self.unchanged.remove(&spare).unwrap_or_default();
            for (field, value) in self.payload(reuse, self.source.layout(reuse.result), variant) {
                if self.is_in_place(spare, field, value) && !fields.contains(&field) {
                    fields.push(field);
                }
            }
            self.unchanged.insert(spare, fields);
        }
    }

    /// The fields of a reused cell, each with its new value.
    fn payload(&self, reuse: &Instruction, layout: LayoutId, variant: u32) -> Vec<(Field, Value)> {
        let fields = self.out.layouts.variants(layout)[variant as usize].iter().copied();
        fields.zip(reuse.operands.iter().copied()).collect()
    }

    /// Whether a value was read from the very place in a spare cell that it is to be written to.
    fn is_in_place(&self, spare: Value, place: Field, value: Value) -> bool {
        let opened = self.opening(spare).operands[0];
        let variants = self.out.layouts.variants(self.source.layout(opened));
        self.definitions[value.index()].is_some_and(|read| {
            let Operation::Payload { variant, field } = read.operation else { return false };
            read.operands[0] == opened && variants[variant as usize][field as usize] == place
        })
    }

    fn opening(&self, spare: Value) -> &'a Instruction {
        self.definitions[spare.index()].expect("a spare cell is the result of an open")
    }
}
