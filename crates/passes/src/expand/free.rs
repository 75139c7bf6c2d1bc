//! Generates the functions that free a cell and release what it holds.
//!
//! They run in bounded stack whatever the data. A cell's last pointer is freed by a tail call, so a
//! linked list is a loop. Other pointers are freed by calls that count their depth. Past
//! [`MAX_DEPTH`] a cell goes on a list of deferred cells, which the first function to defer one
//! works through, each from depth 0.

use rustc_hash::FxHashMap;
use whittle_ir::layout::{Field, LayoutId, Shape, WORD, cell};
use whittle_ir::{Binary, Callee, Operation, Value};

use super::expander::Expander;
use super::helpers::Helper;

/// How deeply frees may nest on the stack.
const MAX_DEPTH: u64 = 128;

// The words of the static state of deferral.
const FIRST_DEFERRED: u32 = 0;
const IS_DRAINING: u32 = 8;
const STATE_SIZE: u32 = 16;

// The words of a node in the list of deferred cells.
const NODE_NEXT: u32 = 0;
const NODE_CELL: u32 = 8;
const NODE_CODE: u32 = 16;
const NODE_SIZE: u32 = 24;

impl Expander<'_, '_> {
    pub(super) fn define_free(&mut self, layout: LayoutId) {
        let [cell, depth] = self.arguments();
        self.count_down_if_shared(cell, Self::return_unit);
        self.depth = Some(self.add_constant(depth, 1u64));
        match self.layouts[layout].shape {
            Shape::Box(content) => self.free_fields(&[cell::content(content)]),
            Shape::Recursive(_) => self.free_union(layout),
            Shape::List(_) | Shape::Function => unreachable!("it has a helper of its own"),
            Shape::Number(_) | Shape::Record(_) | Shape::Union(_) => {
                unreachable!("a value that is held in place has no cell")
            }
            _ => unreachable!("expansion knows every shape"),
        }
    }

    pub(super) fn define_free_function(&mut self, captures: Vec<LayoutId>) {
        let [_, depth] = self.arguments();
        self.depth = Some(self.add_constant(depth, 1u64));
        let fields = cell::captures(self.layouts, captures.iter().copied());
        if !self.counted(&fields).is_empty() {
            self.defer_if_deep(Helper::FreeFunction(captures));
        }
        self.free_fields(&fields);
    }

    fn free_union(&mut self, layout: LayoutId) {
        self.defer_if_deep(Helper::Free(layout));
        let [cell] = self.arguments();
        let (variant, start) = (self.cell_variant(cell), self.current());
        let mut blocks = FxHashMap::default();
        let mut cases = Vec::new();
        for (number, fields) in (0..).zip(self.layouts.variants(layout)) {
            let size = cell::size(self.layouts, fields);
            if size > cell::HEADER {
                let counted: Vec<_> =
                    self.counted(fields).into_iter().map(|(_, field)| field).collect();
                let block = *blocks.entry((size, counted)).or_insert_with(|| {
                    let block = self.block(&[]);
                    self.enter(block);
                    self.free_fields(fields);
                    block
                });
                cases.push((number, block));
            }
        }
        self.enter(start);
        // A variant without payload is not counted exactly, and is never freed.
        let is_static = self.block(&[]);
        self.switch(variant, cases, Some(is_static));
        self.enter(is_static);
        self.return_unit();
    }

    /// Ends a block by freeing the function's cell, which holds these fields.
    fn free_fields(&mut self, fields: &[Field]) {
        let [cell, depth] = self.arguments();
        let mut counted = self.counted(fields);
        let links_on = |&(_, field): &(u32, Field)| {
            matches!(self.layouts[field.layout].shape, Shape::Recursive(_) | Shape::Function)
        };
        let last = counted.iter().rposition(links_on).map(|position| counted.remove(position).1);
        for (_, field) in counted {
            let value = self.load_field(cell, field);
            self.release(value);
        }
        let last = last.map(|field| (self.load_field(cell, field), field.layout));
        self.deallocate(cell, cell::size(self.layouts, fields));
        let Some((next, layout)) = last else { return self.return_unit() };
        self.count_down_if_shared(next, Self::return_unit);
        let done = self.free(next, layout, depth);
        self.return_value(done);
    }

    fn defer_if_deep(&mut self, this_helper: Helper) {
        let [cell, depth] = self.arguments();
        let limit = self.word(MAX_DEPTH);
        let is_deep = self.binary(Binary::Less, limit, depth);
        self.rarely(is_deep, |this| {
            let code = this.code(this_helper);
            let done = this.call_helper(Helper::Defer, &[cell, code], LayoutId::UNIT);
            this.return_value(done);
        });
    }

    pub(super) fn define_defer(&mut self) {
        let [cell, code] = self.arguments();
        let state = self.shared.variable(STATE_SIZE);
        let state = self.address(state);
        let (node, next) = (self.allocate(NODE_SIZE, WORD), self.load(state, FIRST_DEFERRED, WORD));
        for (offset, word) in [(NODE_NEXT, next), (NODE_CELL, cell), (NODE_CODE, code)] {
            self.store(node, offset, word);
        }
        self.store(state, FIRST_DEFERRED, node);
        let draining = self.load(state, IS_DRAINING, WORD);
        let is_first = self.with_constant(Binary::Equal, draining, 0u64);
        self.when(is_first, |this| {
            this.store_word(state, IS_DRAINING, 1);
            this.drain(state);
            this.store_word(state, IS_DRAINING, 0);
        });
        self.return_unit();
    }

    fn drain(&mut self, state: Value) {
        let (header, after) = (self.block(&[]), self.block(&[]));
        self.jump(header, &[]);
        self.enter(header);
        let node = self.load(state, FIRST_DEFERRED, WORD);
        let is_node = self.with_constant(Binary::NotEqual, node, 0u64);
        self.guard(is_node, after);
        let [next, cell, code] =
            [NODE_NEXT, NODE_CELL, NODE_CODE].map(|at| self.load(node, at, WORD));
        self.store(state, FIRST_DEFERRED, next);
        self.deallocate(node, NODE_SIZE);
        let depth = self.word(0);
        self.effect(Operation::Call(Callee::Address), &[cell, depth, code]);
        self.jump(header, &[]);
        self.enter(after);
    }
}
