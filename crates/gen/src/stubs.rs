//! The small functions that every program has, which join one calling convention to another.

use cranelift_codegen::ir::{InstBuilder, Signature, Value};
use cranelift_codegen::isa::CallConv;
use whittle_runtime::native::Service;

use crate::emit::{Emitter, MEMORY, WORD, in_transfer, word_signature};
use crate::parts::WORD_SIZE;

/// The most integer arguments and results of a function that [`Stub::RareCall`] can call.
pub(crate) const RARE_ARGUMENTS: usize = 6;
pub(crate) const RARE_RESULTS: usize = 3;

/// A stub that preserves every register lets its caller keep values where they are, instead of
/// spilling them on every turn of a loop for the sake of a call that it hardly ever makes.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Stub {
    /// What the runtime calls. It runs the root whose address is in the transfer area, and leaves
    /// there whatever is then in the first result register.
    Entry,
    /// [`Service::Refill`], with every register preserved.
    Refill,
    /// Checks the stack and makes a call, with every register preserved. The address and arguments
    /// come in the transfer area, a word each, and the results go back there: a value that is tied
    /// to a register even on a cold path tends to be spilled on the hot ones.
    RareCall,
}

impl Stub {
    pub(crate) const ALL: [Self; 3] = [Self::Entry, Self::Refill, Self::RareCall];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Entry => "entry",
            Self::Refill => "refill",
            Self::RareCall => "rare_call",
        }
    }

    pub(crate) fn emit(self, emitter: &mut Emitter) {
        match self {
            Self::Entry => {
                emitter.start(word_signature(emitter.generator.back_end.default_call_conv(), 0, 0));
                let context = emitter.context_for_transfer(WORD_SIZE);
                let root = emitter.ins().load(WORD, MEMORY, context, in_transfer(0));
                call_to_transfer(emitter, root, &[], 1);
            }
            Self::Refill => {
                let size = emitter.start(preserving(1));
                emitter.service(Service::Refill, &size);
            }
            Self::RareCall => {
                emitter.start(preserving(0));
                emitter.check_stack();
                let context = emitter.context_for_transfer((1 + RARE_ARGUMENTS as u32) * WORD_SIZE);
                let load =
                    |at| emitter.ins().load(WORD, MEMORY, context, in_transfer(at * WORD_SIZE));
                let words: Vec<_> = (0..=RARE_ARGUMENTS as u32).map(load).collect();
                call_to_transfer(emitter, words[0], &words[1..], RARE_RESULTS);
            }
        }
        emitter.ins().return_(&[]);
    }
}

impl Emitter<'_> {
    /// Calls a stub that preserves every register.
    pub(crate) fn call_preserving(&mut self, stub: Stub, arguments: &[Value]) {
        let callee = self.callee(self.generator.unit_of(stub), preserving(arguments.len()));
        self.ins().call(callee, arguments);
    }
}

fn preserving(parameters: usize) -> Signature {
    word_signature(CallConv::PreserveAll, parameters, 0)
}

/// Calls a compiled function, which may take or give fewer words: they are all in registers.
fn call_to_transfer(emitter: &mut Emitter, code: Value, arguments: &[Value], results: usize) {
    let signature = emitter.import(word_signature(CallConv::Tail, arguments.len(), results));
    let call = emitter.ins().call_indirect(signature, code, arguments);
    let context = emitter.context_for_transfer(results as u32 * WORD_SIZE);
    for (position, result) in (0..).zip(emitter.graph().inst_results(call).to_vec()) {
        emitter.ins().store(MEMORY, result, context, in_transfer(position * WORD_SIZE));
    }
}
