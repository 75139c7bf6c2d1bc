//! The small functions that every program has, which join one calling convention to another.

use cranelift_codegen::ir::{InstBuilder, Signature};
use cranelift_codegen::isa::CallConv;
use whittle_runtime::native::Service;

use crate::emit::{Emitter, MEMORY, WORD, in_transfer, word_signature};
use crate::parts::WORD_SIZE;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Stub {
    /// What the runtime calls. It runs the root whose address is in the transfer area, and leaves
    /// there whatever is then in the first result register.
    Entry,
    /// [`Service::Refill`] with every register preserved, so that a function which allocates need
    /// not keep its values out of the way of a call that it hardly ever makes.
    Refill,
}

impl Stub {
    pub(crate) const ALL: [Self; 2] = [Self::Entry, Self::Refill];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Entry => "entry",
            Self::Refill => "refill",
        }
    }

    pub(crate) fn refill_signature() -> Signature {
        word_signature(CallConv::PreserveAll, 1, 0)
    }

    pub(crate) fn emit(self, emitter: &mut Emitter) {
        match self {
            Self::Entry => {
                emitter.start(word_signature(emitter.generator.back_end.default_call_conv(), 0, 0));
                let context = emitter.context_for_transfer(WORD_SIZE);
                let root = emitter.ins().load(WORD, MEMORY, context, in_transfer(0));
                let signature = emitter.import(word_signature(CallConv::Tail, 0, 1));
                let call = emitter.ins().call_indirect(signature, root, &[]);
                let result = emitter.graph().first_result(call);
                emitter.ins().store(MEMORY, result, context, in_transfer(0));
            }
            Self::Refill => {
                let size = emitter.start(Self::refill_signature());
                emitter.service(Service::Refill, &size);
            }
        }
        emitter.ins().return_(&[]);
    }
}
