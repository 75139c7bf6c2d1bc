//! Generates the functions that allocate, grow and join list storage.
//!
//! They take the size of an element as an argument, so one copy serves every list whose elements
//! are not counted.

use super::Emitter;
use super::emitter::WORD;
use super::helpers::Helper;
use super::lists::View;
use crate::ir::{Binary, Operation, Value};
use crate::layout::cell;

/// More elements than any allocation holds, but few enough that their size does not overflow.
const TOO_MANY: u64 = 1 << 43;
/// The fewest bytes of elements that growing storage makes room for.
const LEAST_ROOM: u64 = 40;

impl Emitter<'_, '_> {
    pub(super) fn define_new_storage(&mut self) {
        let [capacity, size] = self.arguments();
        let bytes = self.bytes_for(capacity, size);
        let storage = self.new_storage(bytes);
        self.give(storage);
    }

    /// The size of some elements, or a size that cannot be allocated if they are absurdly many.
    fn bytes_for(&mut self, count: Value, size: Value) -> Value {
        let too_many = self.word(TOO_MANY);
        let count = self.minimum(count, too_many);
        self.multiply(count, size)
    }

    fn new_storage(&mut self, room: Value) -> Value {
        let total = self.with(Binary::AddWrapping, room, cell::LIST_HEADER);
        let storage = self.emit(Operation::Allocate, &[total], WORD);
        let (start, limit) =
            (self.with(Binary::AddWrapping, storage, cell::LIST_HEADER), self.add(storage, total));
        self.store_word(storage, 0, cell::ONE);
        self.store(storage, cell::LIST_LIMIT, limit);
        self.store(storage, cell::LIST_END, start);
        storage
    }

    /// The size that some storage was allocated with.
    pub(super) fn storage_size(&mut self, storage: Value) -> Value {
        let limit = self.load(storage, cell::LIST_LIMIT, WORD);
        self.subtract(limit, storage)
    }

    pub(super) fn define_grow(&mut self) {
        let [list, extra, size] = self.arguments();
        let view = self.view(list);
        let (used, more) = (self.multiply(view.length, size), self.bytes_for(extra, size));
        let needed = self.add(used, more);
        let room = self.generous_room(used, needed);
        let is_unique = self.is_unique(view.storage);
        self.when(is_unique, |this| {
            this.release_past(view, used);
            let limit = this.load(view.storage, cell::LIST_LIMIT, WORD);
            let available = this.subtract(limit, view.start);
            let fits = this.binary(Binary::LessOrEqual, needed, available);
            this.when(fits, |this| this.give(list));
            let first = this.with(Binary::AddWrapping, view.storage, cell::LIST_HEADER);
            let is_whole = this.binary(Binary::Equal, view.start, first);
            this.when(is_whole, |this| this.give_enlarged(view, used, room));
        });
        let storage = self.new_storage(room);
        let copy = View { length: view.length, ..self.empty_view(view.layout, storage) };
        self.copy_elements(copy, copy.start, view.start, used);
        self.is_compact = true;
        self.release(list);
        let copy = self.list(copy);
        self.give(copy);
    }

    /// The room to allocate: what is needed if the list is not growing, and otherwise enough that
    /// growth takes amortised constant time.
    fn generous_room(&mut self, used: Value, needed: Value) -> Value {
        let (doubled, least) = (self.add(used, used), self.word(LEAST_ROOM));
        let ample = self.maximum(doubled, least);
        let ample = self.maximum(ample, needed);
        let is_growing = self.binary(Binary::Less, used, needed);
        self.select(is_growing, ample, needed)
    }

    /// Releases the elements that unique storage still owns past the end of its view.
    fn release_past(&mut self, view: View, used: Value) {
        if self.counts_elements(view) {
            let (new_end, end) =
                (self.add(view.start, used), self.load(view.storage, cell::LIST_END, WORD));
            self.for_each([new_end, end], view.element, Self::release);
            self.note_end(view, new_end);
        }
    }

    fn give_enlarged(&mut self, view: View, used: Value, room: Value) {
        let old_total = self.storage_size(view.storage);
        let total = self.with(Binary::AddWrapping, room, cell::LIST_HEADER);
        let storage = self.emit(Operation::Reallocate, &[view.storage, old_total, total], WORD);
        let moved = View { length: view.length, ..self.empty_view(view.layout, storage) };
        let (limit, end) = (self.add(storage, total), self.add(moved.start, used));
        self.store(storage, cell::LIST_LIMIT, limit);
        self.note_end(moved, end);
        let moved = self.list(moved);
        self.give(moved);
    }

    /// Copies and retains elements, which become the last that the storage of `view` owns.
    fn copy_elements(&mut self, view: View, target: Value, source: Value, bytes: Value) {
        self.effect(Operation::CopyBytes, &[target, source, bytes]);
        if self.counts_elements(view) {
            let end = self.add(target, bytes);
            self.for_each([target, end], view.element, Self::retain);
            self.note_end(view, end);
        }
    }

    pub(super) fn define_concat(&mut self) {
        let [left, right, size] = self.arguments();
        let (layout, addition) = (self.layout(left), self.view(right));
        let adds_nothing = self.with(Binary::Equal, addition.length, 0u64);
        self.when(adds_nothing, |this| this.give(left));
        let grown = self.call_helper(Helper::Grow(layout), &[left, addition.length, size], layout);
        let view = self.view(grown);
        let (used, more) = (self.multiply(view.length, size), self.multiply(addition.length, size));
        let target = self.add(view.start, used);
        self.copy_elements(view, target, addition.start, more);
        let length = self.binary(Binary::Add, view.length, addition.length);
        let joined = self.list(View { length, ..view });
        self.give(joined);
    }
}
