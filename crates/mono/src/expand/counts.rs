//! Expands retains and releases.
//!
//! A record or union is taken apart down to its pointers: in place if it has few, and otherwise in
//! a helper. No pointer is ever null and no count is special, so a retain is a single addition.

use whittle_base::ensure_stack;

use super::Emitter;
use super::emitter::WORD;
use super::helpers::Helper;
use super::storage::Storage;
use crate::ir::{Binary, Callee, Operation, Value};
use crate::layout::{Field, LayoutId, Shape, cell};

/// The greatest weight of a value that is counted in place.
pub(super) const INLINE_WEIGHT: u32 = 3;

impl Emitter<'_, '_> {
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
        self.give_unit();
    }

    pub(super) fn define_release(&mut self) {
        let [value, depth] = self.arguments();
        self.depth = Some(depth);
        self.release_in_place(value);
        self.give_unit();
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
        let (is_unique, shared) = (self.with(Binary::Less, header, 2 * cell::ONE), self.block(&[]));
        self.guard(is_unique, shared);
        let unique = self.current();
        self.enter(shared);
        let header = self.with(Binary::SubtractWrapping, header, cell::ONE);
        self.store(cell, 0, header);
        leave(self);
        self.enter(unique);
    }

    /// Adds or subtracts one reference.
    pub(super) fn count(&mut self, cell: Value, change: Binary) {
        let header = self.load(cell, 0, WORD);
        let header = self.with(change, header, cell::ONE);
        self.store(cell, 0, header);
    }

    /// Whether a cell has just one reference.
    pub(super) fn is_unique(&mut self, cell: Value) -> Value {
        let header = self.load(cell, 0, WORD);
        self.with(Binary::Less, header, 2 * cell::ONE)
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
                self.call_helper(Helper::FreeStorage(Storage::Counted), &arguments, LayoutId::UNIT)
            }
            Shape::List(_) => {
                self.call_helper(Helper::FreeStorage(Storage::Plain), &[cell], LayoutId::UNIT)
            }
            _ => self.call_helper(Helper::Free(layout), &[cell, depth], LayoutId::UNIT),
        }
    }

    /// The cell that a value points to, unless the value is a record or a union held in place.
    pub(super) fn cell_of(&mut self, value: Value) -> Option<Value> {
        match self.layouts[self.layout(value)].shape {
            Shape::List(_) => Some(self.emit(Operation::Field(cell::LIST_OWNER), &[value], WORD)),
            Shape::Recursive(_) | Shape::Box(_) | Shape::Function => Some(value),
            Shape::Number(_) | Shape::Record(_) | Shape::Union(_) => None,
        }
    }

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
        let act = |this: &mut Self, read: Operation, field: Field| {
            let part = this.emit(read, &[value], field.layout);
            ensure_stack(|| action(this, part));
        };
        let Shape::Union(union) = &layouts[layout].shape else {
            let fields = self.counted(layouts.fields(layout)).into_iter();
            return fields.for_each(|(at, field)| act(self, Operation::Field(at), field));
        };
        let (start, after) = (self.current(), self.block(&[]));
        let mut cases = Vec::new();
        for (variant, fields) in (0..).zip(&union.variants) {
            let fields = self.counted(fields);
            if !fields.is_empty() {
                let block = self.block(&[]);
                cases.push((variant.into(), block));
                self.enter(block);
                for (at, field) in fields {
                    act(self, Operation::Payload { variant, field: at }, field);
                }
                self.jump(after, &[]);
            }
        }
        self.enter(start);
        let default = (cases.len() < union.variants.len()).then_some(after);
        self.switch(value, cases, default);
        self.enter(after);
    }
}
