//! What compiled code runs in: a stack, a heap, and the context through which it reaches them.
//!
//! ```text
//! pinned register -> | stack limit | services | free lists | ... | transfer area ...
//! ```
//!
//! Compiled code names no symbol of the runtime and no global. It finds everything at a fixed
//! [`offset`] from the context, so any number of machines can run in one process.

use std::any::Any;
use std::{panic, ptr};

use crate::heap::Heap;
use crate::services::Service;
use crate::stack::{self, Link, Stack};
use crate::system::{self, Mapping};
use crate::{Calls, Failure, Host, Listener, Resources};

/// Where compiled code finds the parts of its context, in bytes from the pinned register.
pub mod offset {
    use std::mem::offset_of;

    use super::{Context, Service};

    /// The lowest stack pointer at which a function may call another.
    pub const STACK_LIMIT: usize = offset_of!(Context, stack_limit);

    /// Memory for the arguments and results that do not travel in registers. Whoever receives them
    /// reads them before making another call.
    pub const TRANSFER: usize = size_of::<Context>();

    /// The address of a service.
    pub const fn service(service: Service) -> usize {
        offset_of!(Context, services) + service as usize * size_of::<usize>()
    }

    /// The first free block of a size class, or null.
    pub const fn free_list(class: usize) -> usize {
        offset_of!(Context, heap) + class * size_of::<usize>()
    }
}

/// Where the effects and reports of one run go.
pub(crate) struct Callbacks<'a> {
    pub(crate) host: &'a mut dyn Host,
    pub(crate) listener: &'a mut Listener<'a>,
}

/// Why compiled code was left before it returned.
pub(crate) enum Interruption {
    Failure(Failure),
    /// The embedder's code panicked, with this payload.
    Panic(Box<dyn Any + Send>),
}

#[repr(C)]
pub(crate) struct Context {
    /// Comes first, where [`stack::enter`] writes it.
    caller_stack: usize,
    stack_limit: usize,
    /// Whoever last called a service that can stop the program.
    pub(crate) caller: Link,
    services: [*const (); Service::ALL.len()],
    pub(crate) heap: Heap,
    /// The bytes that the last runtime function gave.
    pub(crate) scratch: Vec<u8>,
    pub(crate) resources: Resources,
    pub(crate) interruption: Option<Interruption>,
    /// Valid during a run, whatever the lifetime says.
    pub(crate) callbacks: *mut Callbacks<'static>,
}

impl Context {
    /// The transfer area that follows a machine's context.
    pub(crate) fn transfer(context: *mut Self) -> *mut u64 {
        context.wrapping_add(1).cast()
    }
}

/// A stack and a heap for compiled code. The heap lasts from one run to the next.
pub struct Machine {
    /// A [`Context`], and then the transfer area.
    memory: Mapping,
    stack: Stack,
}

// SAFETY: a machine alone owns all that it points to between runs, and none of it is tied to a
// thread.
unsafe impl Send for Machine {}

impl Machine {
    /// A machine whose transfer area holds `transfer_size` bytes, and at least one word.
    ///
    /// # Errors
    ///
    /// [`Failure::OutOfMemory`] if the system has no room for it.
    pub fn new(transfer_size: usize) -> Result<Self, Failure> {
        let stack = Stack::new().ok_or(Failure::OutOfMemory)?;
        let size = offset::TRANSFER.saturating_add(transfer_size.max(size_of::<u64>()));
        let memory = Mapping::new(size).ok_or(Failure::OutOfMemory)?;
        let context = Context {
            caller_stack: 0,
            stack_limit: stack.limit(),
            caller: Link::default(),
            services: Service::ALL.map(Service::address),
            heap: Heap::new(system::heap_allowance()),
            scratch: Vec::new(),
            resources: Resources::default(),
            interruption: None,
            callbacks: ptr::null_mut(),
        };
        // SAFETY: the mapping is new, aligned to a page and large enough.
        unsafe { memory.start().cast::<Context>().write(context) };
        Ok(Self { memory, stack })
    }

    /// Runs `entry` on the machine's stack. The first word of the transfer area carries `argument`
    /// in and the result out.
    ///
    /// # Errors
    ///
    /// Whatever stopped the code. What it had allocated stays on the heap.
    ///
    /// # Panics
    ///
    /// If `host` or `listener` does. The code stops as it does for an error.
    ///
    /// # Safety
    ///
    /// `entry` is a C function of no parameters, compiled for this runtime. It and all that it
    /// calls use the context and the services as they are described, have frames of at most
    /// [`MAX_FRAME_SIZE`](stack::MAX_FRAME_SIZE), and check the stack limit. The transfer area has
    /// room for all that they put there, and for what [`Service::Call`] leaves if they use it.
    pub unsafe fn run(
        &mut self,
        entry: *const u8,
        argument: u64,
        host: &mut dyn Host,
        listener: &mut Listener<'_>,
    ) -> Result<u64, Failure> {
        let context = self.context();
        let mut callbacks = Callbacks { host, listener };
        // SAFETY: the context is ours, the stack is unused, and the caller vouches for the code.
        unsafe {
            (*context).callbacks = (&raw mut callbacks).cast();
            Context::transfer(context).write(argument);
            stack::enter(context.cast(), entry, self.stack.top());
            match (*context).interruption.take() {
                None => Ok(Context::transfer(context).read()),
                Some(Interruption::Failure(failure)) => Err(failure),
                Some(Interruption::Panic(payload)) => panic::resume_unwind(payload),
            }
        }
    }

    /// The addresses that calls were to return to when the last run ended in a [`Failure`].
    pub fn calls(&self) -> Calls<usize> {
        // SAFETY: the context is ours, and no code is running.
        self.stack.return_addresses(unsafe { (*self.context()).caller }).collect()
    }

    fn context(&self) -> *mut Context {
        self.memory.start().cast()
    }
}

impl Drop for Machine {
    fn drop(&mut self) {
        // SAFETY: `new` wrote the context, and nothing uses it after this.
        unsafe { self.context().drop_in_place() };
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_impossible_transfer_area_is_out_of_memory() {
        assert_eq!(Machine::new(usize::MAX).err(), Some(Failure::OutOfMemory));
    }
}
