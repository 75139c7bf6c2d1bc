//! Expands retains and releases.
//!
//! A record or union is taken apart down to its pointers: in place if it has few, and otherwise in
//! a helper. No pointer is ever null and no count is special, so a retain is a single addition.

use rustc_hash::FxHashMap;
use whittle_base::ensure_stack;
use whittle_ir::layout::{Field, LayoutId, Shape, Union, WORD, cell};
use whittle_ir::{Binary, Callee, Operation, Value};

use super::expander::Expander;
use super::helpers::{Format, Helper};

/// The greatest weight of a value that is counted in place.
pub(super) const INLINE_WEIGHT: u32 = 3;
/// The least header of a cell that has more than one reference.
const SHARED: u64 = 2 * cell::ONE;

impl Expander<'_, '_> {
    pub(super) fn retain(&mut self, value: Value) {
        let layout = self.layout(value);
        if self.shared.weight(layout) > INLINE_WEIGHT {
            self.call_helper(Helper::Retain(layout), &[value], LayoutId::UNIT);
        } else {
            self.retain_in_place(value);
        }
    }

    pub(super) fn release(&mut self, value: Value) {
        let layout = self.layout(value);
        if self.shared.weight(layout) > INLINE_WEIGHT {
            let depth = self.nested_depth();
            self.call_helper(Helper::Release(layout), &[value, depth], LayoutId::UNIT);
        } else {
            self.release_in_place(value);
        }
    }

    pub(super) fn define_retain(&mut self) {
        let [value] = self.arguments();
        self.retain_in_place(value);
        self.return_unit();
    }

    pub(super) fn define_release(&mut self) {
        let [value, depth] = self.arguments();
        self.depth = Some(depth);
        self.release_in_place(value);
        self.return_unit();
    }

    fn retain_in_place(&mut self, value: Value) {
        match self.cell_of(value) {
            Some(cell) => self.count(cell, Binary::AddWrapping),
            None => self.each_counted_part(value, Self::retain),
        }
    }

    fn release_in_place(&mut self, value: Value) {
        let Some(cell) = self.cell_of(value) else {
            return self.each_counted_part(value, Self::release);
        };
        let layout = self.layout(value);
        if self.is_compact && layout != LayoutId::FUNCTION {
            let depth = self.nested_depth();
            self.free(cell, layout, depth);
        } else {
            let after = self.block(&[]);
            self.count_down_if_shared(cell, |this| this.jump(after, &[]));
            let depth = self.nested_depth();
            self.free(cell, layout, depth);
            self.jump(after, &[]);
            self.enter(after);
        }
    }

    /// Takes a reference from a cell that has others, and then lets `leave` end the block. Goes on
    /// if the cell has no others.
    pub(super) fn count_down_if_shared(&mut self, cell: Value, leave: impl FnOnce(&mut Self)) {
        let header = self.load(cell, 0, WORD);
        let is_unique = self.with_constant(Binary::Less, header, SHARED);
        let shared = self.block(&[]);
        self.guard(is_unique, shared);
        let unique = self.current();
        self.enter(shared);
        let header = self.with_constant(Binary::SubtractWrapping, header, cell::ONE);
        self.store(cell, 0, header);
        leave(self);
        self.enter(unique);
    }

    /// Adds or subtracts one reference.
    pub(super) fn count(&mut self, cell: Value, change: Binary) {
        let header = self.load(cell, 0, WORD);
        let header = self.with_constant(change, header, cell::ONE);
        self.store(cell, 0, header);
    }

    /// Whether a cell has just one reference.
    pub(super) fn is_unique(&mut self, cell: Value) -> Value {
        let header = self.load(cell, 0, WORD);
        self.with_constant(Binary::Less, header, SHARED)
    }

    /// Calls the code that frees the cell of a value with this layout. Unless it is a function
    /// value's, the cell may have other references, and then only loses one.
    pub(super) fn free(&mut self, cell: Value, layout: LayoutId, depth: Value) -> Value {
        match self.layouts[layout].shape {
            Shape::Function => {
                let code = self.load(cell, cell::FUNCTION_FREE, WORD);
                self.emit(Operation::Call(Callee::Address), &[cell, depth, code], LayoutId::UNIT)
            }
            Shape::List(element) if self.layouts[element].is_counted => {
                let arguments = [cell, depth, self.code(Helper::ReleaseRun(element))];
                self.call_helper(Helper::FreeStorage(Format::Counted), &arguments, LayoutId::UNIT)
            }
            Shape::List(_) => {
                self.call_helper(Helper::FreeStorage(Format::Plain), &[cell], LayoutId::UNIT)
            }
            Shape::Box(_) | Shape::Recursive(_) => {
                self.call_helper(Helper::Free(layout), &[cell, depth], LayoutId::UNIT)
            }
            Shape::Number(_) | Shape::Record(_) | Shape::Union(_) => {
                unreachable!("a value that is held in place has no cell")
            }
            _ => unreachable!("expansion knows every shape"),
        }
    }

    /// The cell that a value points to, unless the value is a record or a union held in place.
    pub(super) fn cell_of(&mut self, value: Value) -> Option<Value> {
        match self.layouts[self.layout(value)].shape {
            Shape::List(_) => Some(self.emit(Operation::Field(cell::LIST_OWNER), &[value], WORD)),
            Shape::Recursive(_) | Shape::Box(_) | Shape::Function => Some(value),
            Shape::Number(_) | Shape::Record(_) | Shape::Union(_) => None,
            ref shape => unreachable!("expansion does not know the shape {shape:?}"),
        }
    }

    /// The depth to pass to a free that starts here.
    fn nested_depth(&mut self) -> Value {
        self.depth.unwrap_or_else(|| self.word(0))
    }

    /// The counted fields of a record or variant, each with its position.
    pub(super) fn counted(&self, fields: &[Field]) -> Vec<(u32, Field)> {
        let numbered = (0..).zip(fields.iter().copied());
        numbered.filter(|(_, field)| self.layouts[field.layout].is_counted).collect()
    }

    /// Does something to each counted field of a record, or of whichever variant a union holds.
    fn each_counted_part(&mut self, value: Value, action: fn(&mut Self, Value)) {
        let (layouts, layout) = (self.layouts, self.layout(value));
        if !layouts[layout].is_counted {
            return;
        }
        let Shape::Union(union) = &layouts[layout].shape else {
            let fields = layouts.fields(layout);
            return self.each_counted_field(value, fields, Operation::Field, action);
        };
        let (start, after) = (self.current(), self.block(&[]));
        let mut cases = Vec::new();
        for alike in self.alike_variants(union) {
            let (block, variant) = (self.block(&[]), alike[0]);
            cases.extend(alike.iter().map(|&variant| (variant.into(), block)));
            self.enter(block);
            let mut source = value;
            // A payload can be read only from its own variant, so all pose as the first.
            if alike.len() > 1 {
                let discriminant = self.number(variant.into(), LayoutId::U32);
                source = self.emit(Operation::Retag, &[value, discriminant], layout);
            }
            let read = |field| Operation::Payload { variant, field };
            self.each_counted_field(source, &union.variants[variant as usize], read, action);
            self.jump(after, &[]);
        }
        self.enter(start);
        let default = match cases.last() {
            Some(&(_, last)) if cases.len() == union.variants.len() => last,
            _ => after,
        };
        cases.retain(|&(_, block)| block != default);
        self.switch(value, cases, Some(default));
        self.enter(after);
    }

    fn each_counted_field(
        &mut self,
        value: Value,
        fields: &[Field],
        read: impl Fn(u32) -> Operation,
        action: fn(&mut Self, Value),
    ) {
        for (position, field) in self.counted(fields) {
            let part = self.emit(read(position), &[value], field.layout);
            ensure_stack(|| action(self, part));
        }
    }

    /// The variants that hold references, in groups that hold the same ones in the same places.
    fn alike_variants(&self, union: &Union) -> Vec<Vec<u32>> {
        let mut groups = FxHashMap::<Vec<Field>, Vec<u32>>::default();
        for (variant, fields) in (0..).zip(&union.variants) {
            let counted = self.counted(fields).into_iter().map(|(_, field)| field);
            groups.entry(counted.collect()).or_default().push(variant);
        }
        groups.remove(&Vec::new());
        let mut groups: Vec<_> = groups.into_values().collect();
        groups.sort_unstable();
        groups
    }
}
