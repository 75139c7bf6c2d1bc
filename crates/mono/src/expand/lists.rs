//! Expands the operations on lists.
//!
//! A list is a view into storage, and the storage owns the elements, also those outside the view.
//! A change needs storage with one reference; failing that, [`Helper::Grow`] provides some.

use super::Emitter;
use super::emitter::WORD;
use super::helpers::Helper;
use crate::ir::{Binary, BlockId, Operation, Value};
use crate::layout::{LayoutId, cell};

/// A list taken apart.
#[derive(Clone, Copy)]
pub(super) struct View {
    pub(super) layout: LayoutId,
    pub(super) element: LayoutId,
    pub(super) start: Value,
    pub(super) length: Value,
    pub(super) storage: Value,
}

impl Emitter<'_, '_> {
    pub(super) fn view(&mut self, list: Value) -> View {
        let layout = self.layout(list);
        let [start, length, storage] = [cell::LIST_ELEMENTS, cell::LIST_LENGTH, cell::LIST_OWNER]
            .map(|field| self.emit(Operation::Field(field), &[list], WORD));
        View { layout, element: self.element(layout), start, length, storage }
    }

    pub(super) fn list(&mut self, view: View) -> Value {
        self.emit(Operation::Record, &[view.start, view.length, view.storage], view.layout)
    }

    pub(super) fn element(&self, list: LayoutId) -> LayoutId {
        self.layouts.element(list).unwrap_or(LayoutId::UNIT)
    }

    pub(super) fn counts_elements(&self, view: View) -> bool {
        self.layouts[view.element].is_counted
    }

    /// The layout whose helpers serve a list.
    pub(super) fn storage_layout(&self, list: LayoutId) -> LayoutId {
        if self.layouts[self.element(list)].is_counted { list } else { LayoutId::STR }
    }

    fn element_size(&mut self, list: LayoutId) -> Value {
        let size = self.layouts[self.element(list)].size;
        self.word(size.into())
    }

    fn slot(&mut self, view: View, index: Value) -> Value {
        let size = self.element_size(view.layout);
        let offset = self.multiply(index, size);
        self.add(view.start, offset)
    }

    /// An empty view at the start of some storage.
    pub(super) fn empty_view(&mut self, layout: LayoutId, storage: Value) -> View {
        let (start, length) =
            (self.with(Binary::AddWrapping, storage, cell::LIST_HEADER), self.word(0));
        View { layout, element: self.element(layout), start, length, storage }
    }

    pub(super) fn list_with_capacity(&mut self, layout: LayoutId, capacity: Value) -> View {
        let size = self.element_size(layout);
        let storage = self.call_helper(Helper::NewStorage, &[capacity, size], WORD);
        self.empty_view(layout, storage)
    }

    pub(super) fn list_of(&mut self, layout: LayoutId, elements: &[Value]) -> View {
        let length = self.word(elements.len() as u64);
        let view = View { length, ..self.list_with_capacity(layout, length) };
        let (mut slot, size) = (view.start, self.element_size(layout));
        for &element in elements {
            self.store(slot, 0, element);
            slot = self.add(slot, size);
        }
        self.note_end(view, slot);
        view
    }

    /// Records where the elements that the storage owns end, if it will have to release them.
    pub(super) fn note_end(&mut self, view: View, end: Value) {
        if self.counts_elements(view) {
            self.store(view.storage, cell::LIST_END, end);
        }
    }

    pub(super) fn list_capacity(&mut self, view: View) -> Value {
        let size = self.layouts[view.element].size;
        if size == 0 {
            return view.length;
        }
        let limit = self.load(view.storage, cell::LIST_LIMIT, WORD);
        let room = self.subtract(limit, view.start);
        let (capacity, is_unique) =
            (self.with(Binary::Divide, room, size), self.is_unique(view.storage));
        self.select(is_unique, capacity, view.length)
    }

    pub(super) fn list_get(&mut self, view: View, index: Value) -> Value {
        let slot = self.slot(view, index);
        self.load(slot, 0, view.element)
    }

    pub(super) fn list_slice(&mut self, view: View, start: Value, length: Value) -> View {
        View { start: self.slot(view, start), length, ..view }
    }

    pub(super) fn list_equal_bytes(&mut self, left: View, right: View) -> Value {
        let compare = |this: &mut Self, refusal| {
            let is_as_long = this.binary(Binary::Equal, left.length, right.length);
            this.guard(is_as_long, refusal);
            let size = this.element_size(left.layout);
            let bytes = this.multiply(left.length, size);
            [this.emit(Operation::EqualBytes, &[left.start, right.start, bytes], LayoutId::BOOL)]
        };
        self.attempt(compare, |this| [this.boolean(false)]).0[0]
    }

    pub(super) fn list_reserve(&mut self, view: View, extra: Value) -> View {
        let (list, size) = (self.list(view), self.element_size(view.layout));
        let helper = Helper::Grow(self.storage_layout(view.layout));
        let grown = self.call_helper(helper, &[list, extra, size], view.layout);
        View { length: view.length, ..self.view(grown) }
    }

    /// The same view if it passes some guards, and otherwise one with room for `extra` elements.
    fn writable(
        &mut self,
        view: View,
        extra: u64,
        guards: impl FnOnce(&mut Self, BlockId),
    ) -> View {
        if self.is_compact {
            let extra = self.word(extra);
            return self.list_reserve(view, extra);
        }
        let keep = |this: &mut Self, refusal| {
            let is_unique = this.is_unique(view.storage);
            this.guard(is_unique, refusal);
            guards(this, refusal);
            [view.start, view.storage]
        };
        let ([start, storage], refusal) = self.attempt(keep, |this| {
            let extra = this.word(extra);
            let grown = this.list_reserve(view, extra);
            [grown.start, grown.storage]
        });
        self.set_cold(refusal);
        View { start, storage, ..view }
    }

    pub(super) fn list_unique(&mut self, view: View) -> View {
        self.writable(view, 0, |_, _| {})
    }

    pub(super) fn list_set(&mut self, view: View, index: Value, element: Value) -> View {
        let view = self.list_unique(view);
        let slot = self.slot(view, index);
        let old = self.load(slot, 0, view.element);
        self.store(slot, 0, element);
        self.release(old);
        view
    }

    pub(super) fn list_swap(&mut self, view: View, indices: [Value; 2]) -> View {
        let view = self.list_unique(view);
        let slots = indices.map(|index| self.slot(view, index));
        let [first, second] = slots.map(|slot| self.load(slot, 0, view.element));
        self.store(slots[0], 0, second);
        self.store(slots[1], 0, first);
        view
    }

    pub(super) fn list_push(&mut self, view: View, element: Value) -> View {
        let view = self.writable(view, 1, |this, refusal| {
            let (slot, size) = (this.slot(view, view.length), this.element_size(view.layout));
            let (next, limit) =
                (this.add(slot, size), this.load(view.storage, cell::LIST_LIMIT, WORD));
            let has_room = this.binary(Binary::LessOrEqual, next, limit);
            this.guard(has_room, refusal);
            if this.counts_elements(view) {
                let end = this.load(view.storage, cell::LIST_END, WORD);
                let is_vacant = this.binary(Binary::Equal, slot, end);
                this.guard(is_vacant, refusal);
            }
        });
        self.list_push_unchecked(view, element)
    }

    pub(super) fn list_push_unchecked(&mut self, view: View, element: Value) -> View {
        let (slot, size) = (self.slot(view, view.length), self.element_size(view.layout));
        self.store(slot, 0, element);
        let end = self.add(slot, size);
        self.note_end(view, end);
        View { length: self.with(Binary::AddWrapping, view.length, 1u64), ..view }
    }

    pub(super) fn list_concat(&mut self, left: Value, right: Value) -> Value {
        let layout = self.layout(left);
        let (helper, size) =
            (Helper::Concat(self.storage_layout(layout)), self.element_size(layout));
        self.call_helper(helper, &[left, right, size], layout)
    }

    /// While it has a gap, storage holds an extra reference. So code that never comes to fill the
    /// gap cannot free the storage, and with it the element a second time.
    pub(super) fn list_take(&mut self, view: View, index: Value) -> Value {
        if self.counts_elements(view) {
            self.count(view.storage, Binary::AddWrapping);
        }
        self.list_get(view, index)
    }

    pub(super) fn list_put(&mut self, view: View, index: Value, element: Value) -> View {
        if self.counts_elements(view) {
            self.count(view.storage, Binary::SubtractWrapping);
        }
        let slot = self.slot(view, index);
        self.store(slot, 0, element);
        view
    }
}
