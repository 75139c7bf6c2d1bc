//! Generates the functions that allocate, grow, join and free list storage.
//!
//! There are two of each in a program at most: one for elements that are not counted, which is
//! told their size, and one for those that are, which is given a static table of their size and of
//! the code that retains and releases a run of them.

use whittle_ir::layout::{LayoutId, Layouts, WORD, cell};
use whittle_ir::{Binary, Callee, Data, Operation, Symbol, Value};

use super::expander::Expander;
use super::helpers::{Format, Helper, Role};
use super::lists::View;

/// More elements than any allocation holds, but few enough that their size does not overflow.
const TOO_MANY: u64 = (1 << 63) / Layouts::MAX_SIZE as u64;
/// The fewest bytes of elements that growing storage makes room for.
const LEAST_ROOM: u64 = 48;

// The words of the table for counted elements, after their size.
const TABLE_RETAIN: u32 = 8;
const TABLE_RELEASE: u32 = 16;
const TABLE_SIZE: usize = 24;

/// What a helper knows of the list that it is given.
#[derive(Clone, Copy)]
struct GivenList {
    list: Value,
    view: View,
    /// The size of an element, or the table.
    description: Value,
    size: Value,
    /// The size of all the elements.
    used: Value,
}

impl Expander<'_, '_> {
    /// What the helpers are told of a list's elements.
    pub(super) fn describe(&mut self, view: View) -> Value {
        let size = u64::from(self.layouts[view.element].size);
        if view.format == Format::Plain {
            return self.word(size);
        }
        let mut bytes = size.to_le_bytes().to_vec();
        bytes.resize(TABLE_SIZE, 0);
        let code = [
            (TABLE_RETAIN, Helper::RetainRun(view.element)),
            (TABLE_RELEASE, Helper::ReleaseRun(view.element)),
        ];
        let addresses = code.map(|(at, helper)| (at, Symbol::Function(self.shared.helper(helper))));
        let table =
            self.shared.constant(Role::ReadOnly, Data { bytes, addresses: addresses.into() });
        self.address(table)
    }

    fn given_list(&mut self, format: Format, list: Value, description: Value) -> GivenList {
        let view = View { format, ..self.view(list) };
        let size = match format {
            Format::Plain => description,
            Format::Counted => self.load(description, 0, WORD),
        };
        GivenList { list, view, description, size, used: self.multiply(view.length, size) }
    }

    pub(super) fn define_retain_run(&mut self, element: LayoutId) {
        let run = self.arguments();
        self.for_each(run, element, Self::retain);
        self.return_unit();
    }

    pub(super) fn define_release_run(&mut self, element: LayoutId) {
        let [start, end, depth] = self.arguments();
        self.depth = Some(self.add_constant(depth, 1u64));
        self.for_each([start, end], element, Self::release);
        self.return_unit();
    }

    pub(super) fn define_new_storage(&mut self, format: Format) {
        let [capacity, size] = self.arguments();
        let room = self.bytes_for(capacity, size);
        let total = self.add_constant(room, format.header());
        let storage = self.emit(Operation::Allocate, &[total], WORD);
        let limit = self.add(storage, total);
        self.store_word(storage, 0, cell::ONE);
        self.store(storage, cell::LIST_LIMIT, limit);
        if format == Format::Counted {
            let start = self.add_constant(storage, format.header());
            self.store(storage, cell::LIST_START, start);
            self.store(storage, cell::LIST_END, start);
        }
        self.return_value(storage);
    }

    /// The size of some elements, or a size that cannot be allocated if they are absurdly many.
    fn bytes_for(&mut self, count: Value, size: Value) -> Value {
        let too_many = self.word(TOO_MANY);
        let count = self.minimum(count, too_many);
        self.multiply(count, size)
    }

    pub(super) fn define_free_storage(&mut self, format: Format) {
        let [storage] = self.arguments();
        self.count_down_if_shared(storage, Self::return_unit);
        if format == Format::Counted {
            let [_, depth, release] = self.arguments();
            let [start, end] = self.owned_run(storage);
            self.effect(Operation::Call(Callee::Address), &[start, end, depth, release]);
        }
        let size = self.storage_size(storage);
        self.effect(Operation::Deallocate, &[storage, size]);
        self.return_unit();
    }

    fn owned_run(&mut self, storage: Value) -> [Value; 2] {
        [cell::LIST_START, cell::LIST_END].map(|offset| self.load(storage, offset, WORD))
    }

    /// The size that some storage was allocated with.
    fn storage_size(&mut self, storage: Value) -> Value {
        let limit = self.load(storage, cell::LIST_LIMIT, WORD);
        self.subtract(limit, storage)
    }

    pub(super) fn define_trim(&mut self) {
        let [list, table] = self.arguments();
        let GivenList { view, used, .. } = self.given_list(Format::Counted, list, table);
        let is_unique = self.is_unique(view.storage);
        self.when(is_unique, |this| {
            let ([start, end], new_end) =
                (this.owned_run(view.storage), this.add(view.start, used));
            for [from, to] in [[start, view.start], [new_end, end]] {
                let is_some = this.binary(Binary::Less, from, to);
                this.when(is_some, |this| {
                    let (depth, release) = (this.word(0), this.load(table, TABLE_RELEASE, WORD));
                    this.effect(Operation::Call(Callee::Address), &[from, to, depth, release]);
                });
            }
            this.note_start(view);
            this.note_end(view, new_end);
        });
        self.return_unit();
    }

    /// Trims a helper's list, and tells whether its storage is unique.
    fn trim_given(&mut self, given: GivenList) -> Value {
        if given.view.format == Format::Counted {
            self.call_helper(Helper::Trim, &[given.list, given.description], LayoutId::UNIT);
        }
        self.is_unique(given.view.storage)
    }

    pub(super) fn define_grow(&mut self, format: Format) {
        let [list, extra, description] = self.arguments();
        let given @ GivenList { view, used, .. } = self.given_list(format, list, description);
        let more = self.bytes_for(extra, given.size);
        let needed = self.add(used, more);
        let room = self.generous_room(used, needed);
        let is_unique = self.trim_given(given);
        self.when(is_unique, |this| {
            let limit = this.load(view.storage, cell::LIST_LIMIT, WORD);
            let available = this.subtract(limit, view.start);
            let fits = this.binary(Binary::LessOrEqual, needed, available);
            this.when(fits, |this| this.return_value(list));
            let first = this.add_constant(view.storage, format.header());
            let is_whole = this.binary(Binary::Equal, view.start, first);
            this.when(is_whole, |this| this.return_enlarged(given, room));
        });
        let no_gap = self.word(0);
        self.return_copy(given, no_gap, room);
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

    /// A list that was unique gets room at both ends, so that it can grow at either in turn.
    pub(super) fn define_grow_front(&mut self, format: Format) {
        let [list, description] = self.arguments();
        let given @ GivenList { view, size, used, .. } = self.given_list(format, list, description);
        let is_unique = self.trim_given(given);
        self.when(is_unique, |this| {
            let before = this.subtract(view.start, view.storage);
            let needed = this.add_constant(size, format.header());
            let fits = this.binary(Binary::LessOrEqual, needed, before);
            this.when(fits, |this| this.return_value(list));
        });
        let (half, nothing) = (self.with_constant(Binary::Divide, view.length, 2u64), self.word(0));
        let spare = self.multiply(half, size);
        let spare = self.select(is_unique, spare, nothing);
        let (gap, rest) = (self.add(spare, size), self.add(used, spare));
        let room = self.add(gap, rest);
        self.return_copy(given, gap, room);
    }

    fn return_enlarged(&mut self, GivenList { view, used, .. }: GivenList, room: Value) {
        let old_total = self.storage_size(view.storage);
        let total = self.add_constant(room, view.format.header());
        let storage = self.emit(Operation::Reallocate, &[view.storage, old_total, total], WORD);
        let start = self.add_constant(storage, view.format.header());
        let moved = View { start, storage, ..view };
        let (limit, end) = (self.add(storage, total), self.add(start, used));
        self.store(storage, cell::LIST_LIMIT, limit);
        self.note_start(moved);
        self.note_end(moved, end);
        let moved = self.list(moved);
        self.return_value(moved);
    }

    /// Gives up a helper's list for a copy that lies `gap` bytes into `room` new ones.
    fn return_copy(&mut self, given: GivenList, gap: Value, room: Value) {
        let (view, one) = (given.view, self.word(1));
        let storage = self.call_helper(Helper::NewStorage(view.format), &[room, one], WORD);
        let first = self.add_constant(storage, view.format.header());
        let copy = View { start: self.add(first, gap), storage, ..view };
        self.note_start(copy);
        self.copy_elements(given, copy, copy.start);
        let mut arguments = vec![view.storage];
        if view.format == Format::Counted {
            arguments.extend([self.word(0), self.load(given.description, TABLE_RELEASE, WORD)]);
        }
        self.call_helper(Helper::FreeStorage(view.format), &arguments, LayoutId::UNIT);
        let copy = self.list(copy);
        self.return_value(copy);
    }

    /// Copies and retains a list's elements, which become the last that other storage owns.
    fn copy_elements(&mut self, source: GivenList, destination: View, target: Value) {
        self.effect(Operation::CopyBytes, &[target, source.view.start, source.used]);
        if destination.format == Format::Counted {
            let end = self.add(target, source.used);
            let retain = self.load(source.description, TABLE_RETAIN, WORD);
            self.effect(Operation::Call(Callee::Address), &[target, end, retain]);
            self.note_end(destination, end);
        }
    }

    pub(super) fn define_concat(&mut self, format: Format) {
        let [left, right, description] = self.arguments();
        let addition = self.given_list(format, right, description);
        let count = addition.view.length;
        let adds_nothing = self.with_constant(Binary::Equal, count, 0u64);
        self.when(adds_nothing, |this| this.return_value(left));
        let grown =
            self.call_helper(Helper::Grow(format), &[left, count, description], LayoutId::STR);
        let GivenList { view, used, .. } = self.given_list(format, grown, description);
        let target = self.add(view.start, used);
        self.copy_elements(addition, view, target);
        let length = self.binary(Binary::Add, view.length, count);
        let joined = self.list(View { length, ..view });
        self.return_value(joined);
    }
}
