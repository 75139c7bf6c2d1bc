//! Expands the operations on lists.
//!
//! A list is a view into storage, and the storage owns the elements, also those outside the view.
//! A change needs storage with one reference; failing that, [`Helper::Grow`] provides some.

use whittle_ir::layout::{LayoutId, WORD, cell};
use whittle_ir::{Binary, BlockId, Operation, Value};

use super::expander::Expander;
use super::helpers::{Format, Helper};

/// A list taken apart.
#[derive(Clone, Copy)]
pub(super) struct View {
    pub(super) layout: LayoutId,
    pub(super) element: LayoutId,
    pub(super) format: Format,
    pub(super) start: Value,
    pub(super) length: Value,
    pub(super) storage: Value,
}

impl Expander<'_, '_> {
    pub(super) fn view(&mut self, list: Value) -> View {
        let layout = self.layout(list);
        let [start, length, storage] = [cell::LIST_ELEMENTS, cell::LIST_LENGTH, cell::LIST_OWNER]
            .map(|field| self.emit(Operation::Field(field), &[list], WORD));
        self.view_of(layout, [start, length, storage])
    }

    pub(super) fn view_of(&self, layout: LayoutId, [start, length, storage]: [Value; 3]) -> View {
        let (element, format) = (self.element(layout), self.format(layout));
        View { layout, element, format, start, length, storage }
    }

    pub(super) fn list(&mut self, view: View) -> Value {
        self.emit(Operation::Record, &[view.start, view.length, view.storage], view.layout)
    }

    pub(super) fn element(&self, list: LayoutId) -> LayoutId {
        self.layouts.element(list).unwrap_or(LayoutId::UNIT)
    }

    pub(super) fn format(&self, list: LayoutId) -> Format {
        if self.layouts[self.element(list)].is_counted { Format::Counted } else { Format::Plain }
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

    pub(super) fn list_with_capacity(&mut self, layout: LayoutId, capacity: Value) -> View {
        let (size, format) = (self.element_size(layout), self.format(layout));
        let storage = self.call_helper(Helper::NewStorage(format), &[capacity, size], WORD);
        let (start, length) = (self.add_constant(storage, format.header()), self.word(0));
        self.view_of(layout, [start, length, storage])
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

    /// Records that the elements which storage owns start with the view, if they are counted.
    pub(super) fn note_start(&mut self, view: View) {
        if view.format == Format::Counted {
            self.store(view.storage, cell::LIST_START, view.start);
        }
    }

    /// Likewise records where they end.
    pub(super) fn note_end(&mut self, view: View, end: Value) {
        if view.format == Format::Counted {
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
        let capacity = self.with_constant(Binary::Divide, room, size);
        let is_unique = self.is_unique(view.storage);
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
        let ([is_equal], _) = self.attempt(compare, |this| [this.boolean(false)]);
        is_equal
    }

    pub(super) fn list_reserve(&mut self, view: View, extra: Value) -> View {
        let arguments = [self.list(view), extra, self.describe(view)];
        let grown = self.call_helper(Helper::Grow(view.format), &arguments, view.layout);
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
            let next = this.add(slot, size);
            let limit = this.load(view.storage, cell::LIST_LIMIT, WORD);
            let has_room = this.binary(Binary::LessOrEqual, next, limit);
            this.guard(has_room, refusal);
            if view.format == Format::Counted {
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
        View { length: self.add_constant(view.length, 1u64), ..view }
    }

    pub(super) fn list_push_front(&mut self, view: View, element: Value) -> View {
        let arguments = [self.list(view), self.describe(view)];
        let grown = self.call_helper(Helper::GrowFront(view.format), &arguments, view.layout);
        let (grown, size) = (self.view(grown), self.element_size(view.layout));
        let start = self.subtract(grown.start, size);
        let length = self.add_constant(view.length, 1u64);
        let longer = View { start, length, ..grown };
        self.store(start, 0, element);
        self.note_start(longer);
        longer
    }

    pub(super) fn list_concat(&mut self, left: View, right: Value) -> View {
        let arguments = [self.list(left), right, self.describe(left)];
        let joined = self.call_helper(Helper::Concat(left.format), &arguments, left.layout);
        self.view(joined)
    }

    /// Has unique storage release the elements outside a view, so that they are no longer shared.
    pub(super) fn list_trim(&mut self, list: Value) {
        let view = self.view(list);
        if view.format == Format::Counted {
            let table = self.describe(view);
            self.call_helper(Helper::Trim, &[list, table], LayoutId::UNIT);
        }
    }

    /// While it has a gap, storage holds an extra reference. So code that never comes to fill the
    /// gap cannot free the storage, and with it the element a second time.
    pub(super) fn list_take(&mut self, view: View, index: Value) -> Value {
        if view.format == Format::Counted {
            self.count(view.storage, Binary::AddWrapping);
        }
        self.list_get(view, index)
    }

    pub(super) fn list_put(&mut self, view: View, index: Value, element: Value) -> View {
        if view.format == Format::Counted {
            self.count(view.storage, Binary::SubtractWrapping);
        }
        let slot = self.slot(view, index);
        self.store(slot, 0, element);
        view
    }
}
