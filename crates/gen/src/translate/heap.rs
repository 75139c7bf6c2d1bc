//! Takes blocks from the runtime's heap and gives them back.
//!
//! A small block of a known size is popped from its free list, or pushed on it, with no call:
//!
//! ```text
//! block = free[class]
//! if block == 0 { refill(size); block = free[class] }
//! free[class] = *block
//! ```

use cranelift_codegen::ir::{self, InstBuilder};
use whittle_runtime::native::{Service, class_of, offset};

use super::Translator;
use crate::emit::{MEMORY, WORD};
use crate::stubs::Stub;

impl Translator<'_, '_> {
    pub(super) fn allocate(&mut self, size: ir::Value) -> ir::Value {
        let Some(list) = self.free_list(size).filter(|_| !self.emitter.avoids_branches) else {
            return self.emitter.service_result(Service::Allocate, &[size]);
        };
        let emitter = &mut *self.emitter;
        let (empty, ready) = (emitter.block(), emitter.block());
        let block = emitter.parameter(ready, WORD);
        let context = emitter.context();
        let first = emitter.ins().load(WORD, MEMORY, context, list);
        emitter.ins().brif(first, ready, &[first.into()], empty, &[]);

        emitter.out_of_line(empty, |emitter| {
            emitter.call_preserving(Stub::Refill, &[size]);
            let first = emitter.ins().load(WORD, MEMORY, context, list);
            emitter.jump(ready, &[first]);
        });

        emitter.continue_in(ready);
        let next = emitter.ins().load(WORD, MEMORY, block, 0);
        emitter.ins().store(MEMORY, next, context, list);
        block
    }

    pub(super) fn deallocate(&mut self, block: ir::Value, size: ir::Value) {
        let Some(list) = self.free_list(size) else {
            self.emitter.service(Service::Deallocate, &[block, size]);
            return;
        };
        let context = self.emitter.context();
        let next = self.ins().load(WORD, MEMORY, context, list);
        self.ins().store(MEMORY, next, block, 0);
        self.ins().store(MEMORY, block, context, list);
    }

    /// Where the context has the free list for a size, if the size is known and small.
    fn free_list(&self, size: ir::Value) -> Option<i32> {
        let class = class_of(self.emitter.constant(size)? as usize)?;
        Some(offset::free_list(class) as i32)
    }
}
