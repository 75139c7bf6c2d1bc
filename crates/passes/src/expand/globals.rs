//! Expands top-level values, each of which is computed on first use and kept in a static slot.
//!
//! ```text
//! v0 = global table      =>      if the slot is unset: call heap.initialise()
//!                                v0 = load.8 slot
//! ```

use whittle_ir::layout::{LayoutId, WORD};
use whittle_ir::{Binary, DataId, FunctionId, Value};

use super::expander::Expander;
use super::helpers::{GLOBAL_VALUE, Helper};

impl Expander<'_, '_> {
    /// The value of a global, which is computed first if need be.
    pub(super) fn global(&mut self, global: FunctionId, layout: LayoutId) -> Value {
        let slot = self.shared.global_slot(global, layout);
        let initialise = |this: &mut Self| {
            this.call_helper(Helper::Initialise(global, layout), &[], LayoutId::UNIT);
        };
        if self.is_compact {
            initialise(self);
        } else {
            let is_unset = self.is_unset(slot);
            self.rarely(is_unset, initialise);
        }
        let slot = self.address(slot);
        self.load(slot, GLOBAL_VALUE, layout)
    }

    fn is_unset(&mut self, slot: DataId) -> Value {
        let slot = self.address(slot);
        let state = self.load(slot, 0, WORD);
        self.with_constant(Binary::Equal, state, 0u64)
    }

    pub(super) fn define_initialise(&mut self, global: FunctionId, layout: LayoutId) {
        let slot = self.shared.global_slot(global, layout);
        let is_unset = self.is_unset(slot);
        self.when(is_unset, |this| {
            let (value, slot) = (this.call(global, &[], layout), this.address(slot));
            this.store(slot, GLOBAL_VALUE, value);
            this.store_word(slot, 0, 1);
        });
        self.return_unit();
    }

    pub(super) fn define_cleanup(&mut self) {
        self.is_compact = true;
        for (slot, layout) in self.shared.counted_globals.clone() {
            let slot = self.address(slot);
            let state = self.load(slot, 0, WORD);
            let is_set = self.with_constant(Binary::NotEqual, state, 0u64);
            self.when(is_set, |this| {
                this.store_word(slot, 0, 0);
                let value = this.load(slot, GLOBAL_VALUE, layout);
                this.release(value);
            });
        }
        self.return_unit();
    }
}
