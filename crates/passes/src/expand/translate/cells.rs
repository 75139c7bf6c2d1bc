//! Expands the building, opening and reuse of cells.
//!
//! ```text
//! v6 = open.1 v0, v1          if v0 is unique: release its other fields; v6 = v0
//!                             else: retain v1; count v0 down; v6 = a new cell
//! v7 = reuse.1 v4, v2, v6     write the fields of v6 that differ
//! ```
//!
//! The new cell is given the fields that its reuse will leave alone, so a reuse has no branch, and
//! those fields need no register in the meantime.

use whittle_ir::layout::{Field, LayoutId, Shape, WORD, cell};
use whittle_ir::{Binary, FunctionId, Instruction, Managed, Operation, Symbol, Value};

use super::Translator;
use crate::expand::helpers::Helper;

impl<'a> Translator<'a, '_> {
    /// The cell of a box, a function value or a recursive union.
    pub(super) fn construct(
        &mut self,
        constructor: &Instruction,
        variant: u32,
        fields: &[Field],
    ) -> Value {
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

    pub(super) fn closure(&mut self, constructor: &Instruction, code: FunctionId) -> Value {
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
    pub(super) fn open(&mut self, open: &Instruction, variant: u32) -> Option<Value> {
        let (layouts, value) = (self.out.layouts, self.values[open.operands[0].index()]);
        let mut kept = Vec::new();
        for part in &open.operands[1..] {
            let projection = self.definitions[part.index()]?;
            kept.push(match projection.operation {
                Operation::Field(field) | Operation::Payload { field, .. } => field,
                Operation::Managed(Managed::Unbox) => 0,
                Operation::Managed(Managed::ListSlice) if self.is_worth_trimming(projection) => {
                    self.out.list_trim(self.values[part.index()]);
                    return None;
                }
                // The part has the very references of the whole, so there is nothing to do.
                _ => return None,
            });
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
            _ => return self.open_cell(open, variant, &kept),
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

    pub(super) fn reuse(&mut self, reuse: &Instruction, variant: u32) -> Value {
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

    pub(super) fn discard(&mut self, spare: Value) {
        let size = cell::size(self.out.layouts, &self.cell_fields(self.opening(spare)));
        self.out.deallocate(self.values[spare.index()], size);
    }

    /// Fills in [`Translator::unchanged`].
    pub(super) fn find_unchanged_fields(&mut self) {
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
        self.definitions[value.index()].is_some_and(|read| match read.operation {
            Operation::Payload { variant, field } if read.operands[0] == opened => {
                variants[variant as usize][field as usize] == place
            }
            _ => false,
        })
    }

    fn opening(&self, spare: Value) -> &'a Instruction {
        self.definitions[spare.index()].expect("a spare cell is the result of an open")
    }
}
