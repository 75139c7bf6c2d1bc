//! The C functions that compiled code calls, through the table in its context.
//!
//! Each trusts its caller: the context is that of the running machine, and addresses and sizes are
//! as [`Service`] describes. One that stops the program owns nothing by then, so the frames that it
//! leaves behind need no unwinding.

use std::panic::{self, AssertUnwindSafe};
use std::ptr::{self, NonNull};
use std::slice;

use crate::heap::class_of;
use crate::machine::{Context, Interruption};
use crate::stack::noting_caller;
use crate::{Arguments, Failure, Function, Handle, Report, Resources, stack};

/// A C function that compiled code can call. Parameters and results are words.
///
/// Those that stop the program on a condition let code make a check without a branch.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Service {
    /// `(context, size) -> address`
    Allocate,
    /// `(context, address, size, new_size) -> address`
    Reallocate,
    /// `(context, address, size)`
    Deallocate,
    /// `(context, size)`: puts at least one block on the free list for this size.
    Refill,
    /// `(target, source, size)`: the two may overlap.
    Copy,
    /// `(left, right, size) -> 0 or 1`
    Equal,
    /// `(context, index)`: calls `Function::ALL[index]`.
    ///
    /// Its arguments are words in the transfer area, where bytes are an address and a length. It
    /// leaves six words there: two for each result, then the address and length of the bytes that
    /// it gives, which last until the next such call.
    Call,
    /// `(context, text, length)`: reports the value of `main`.
    ReportValue,
    /// `(context, text, length, site)`: reports a `dbg`.
    ReportDebug,
    /// `(context, text, length, site)`: reports a failed `expect`.
    ReportExpect,
    /// `(context, text, length)`: stops the program with a message.
    Crash,
    /// `(context, condition)`: stops the program unless the condition is 0.
    Overflow,
    /// `(context, condition)`: stops the program unless the condition is 0.
    DivisionByZero,
    /// `(context, condition)`: stops the program unless the condition is 0.
    StackOverflow,
}

impl Service {
    /// In the order of declaration, which is that of the table in the context.
    pub(crate) const ALL: [Self; 14] = {
        use Service::*;
        [
            Allocate,
            Reallocate,
            Deallocate,
            Refill,
            Copy,
            Equal,
            Call,
            ReportValue,
            ReportDebug,
            ReportExpect,
            Crash,
            Overflow,
            DivisionByZero,
            StackOverflow,
        ]
    };

    /// Whether the first parameter is the context.
    pub fn takes_context(self) -> bool {
        !matches!(self, Self::Copy | Self::Equal)
    }

    /// Whether there is a result.
    pub fn has_result(self) -> bool {
        matches!(self, Self::Allocate | Self::Reallocate | Self::Equal)
    }

    pub(crate) fn address(self) -> *const () {
        const CALLER: usize = std::mem::offset_of!(Context, caller);
        match self {
            Self::Allocate => noting_caller!(allocate, CALLER),
            Self::Reallocate => noting_caller!(reallocate, CALLER),
            Self::Deallocate => deallocate as _,
            Self::Refill => noting_caller!(refill, CALLER),
            Self::Copy => copy as _,
            Self::Equal => equal as _,
            Self::Call => noting_caller!(call, CALLER),
            Self::ReportValue => report_value as _,
            Self::ReportDebug => report_debug as _,
            Self::ReportExpect => report_expect as _,
            Self::Crash => noting_caller!(crash, CALLER),
            Self::Overflow => noting_caller!(overflow, CALLER),
            Self::DivisionByZero => noting_caller!(division_by_zero, CALLER),
            Self::StackOverflow => noting_caller!(stack_overflow, CALLER),
        }
    }
}

unsafe extern "C" fn allocate(context: *mut Context, size: usize) -> NonNull<u8> {
    // SAFETY: see the module's contract.
    unsafe { (*context).heap.allocate(size).unwrap_or_else(|| stop(context, Failure::OutOfMemory)) }
}

unsafe extern "C" fn reallocate(
    context: *mut Context,
    block: NonNull<u8>,
    size: usize,
    new_size: usize,
) -> NonNull<u8> {
    // SAFETY: see the module's contract.
    unsafe {
        let moved = (*context).heap.resize(block, size, new_size);
        moved.unwrap_or_else(|| stop(context, Failure::OutOfMemory))
    }
}

unsafe extern "C" fn deallocate(context: *mut Context, block: NonNull<u8>, size: usize) {
    // SAFETY: see the module's contract.
    unsafe {
        match class_of(size) {
            Some(_) => (*context).heap.free(block, size),
            None => deallocate_large(context, block, size),
        }
    }
}

/// Frees a block that is large enough to be a handle.
///
/// # Safety
///
/// As for [`deallocate`].
#[inline(never)]
unsafe extern "C" fn deallocate_large(context: *mut Context, block: NonNull<u8>, size: usize) {
    // SAFETY: see the module's contract.
    unsafe {
        (*context).heap.free(block, size);
        let resources = &mut (*context).resources;
        guarded(context, || resources.release(block.addr().get() as u64, size as u64));
    }
}

unsafe extern "C" fn refill(context: *mut Context, size: usize) {
    // SAFETY: see the module's contract. The block goes back with the size that it was taken with.
    unsafe { deallocate(context, allocate(context, size), size) }
}

unsafe extern "C" fn copy(target: *mut u8, source: *const u8, size: usize) {
    // SAFETY: see the module's contract.
    unsafe { ptr::copy(source, target, size) }
}

unsafe extern "C" fn equal(left: *const u8, right: *const u8, size: usize) -> usize {
    // SAFETY: see the module's contract.
    unsafe { (bytes(left, size) == bytes(right, size)).into() }
}

unsafe extern "C" fn call(context: *mut Context, index: usize) {
    let transfer = Context::transfer(context);
    let function = Function::ALL[index];
    // SAFETY: see the module's contract. `Machine::run` demands room for the six words.
    unsafe {
        let (scratch, host) = (&mut (*context).scratch, &mut *(*(*context).callbacks).host);
        let mut arguments =
            Transferred { next: transfer, resources: &raw mut (*context).resources };
        match guarded(context, || function.call(&mut arguments, scratch, host)) {
            Ok(results) => transfer.cast::<[u128; 2]>().write_unaligned(results),
            Err(failure) => stop(context, failure),
        }
        transfer.add(4).write(scratch.as_ptr().expose_provenance() as u64);
        transfer.add(5).write(scratch.len() as u64);
    }
}

/// The arguments of a runtime function that are still to be read.
struct Transferred {
    next: *const u64,
    resources: *mut Resources,
}

impl<'a> Arguments<'a> for Transferred {
    fn word(&mut self) -> u64 {
        let next = self.next;
        self.next = next.wrapping_add(1);
        // SAFETY: compiled code wrote as many words as the function's signature has.
        unsafe { next.read() }
    }

    fn bytes(&mut self) -> &'a [u8] {
        let start = ptr::with_exposed_provenance(self.word() as usize);
        // SAFETY: compiled code lends these bytes for the length of the call.
        unsafe { bytes(start, self.word() as usize) }
    }

    fn handle(&mut self) -> Option<Handle<'_>> {
        let (address, length) = (self.word(), self.word());
        // SAFETY: the resources are the running machine's, and nothing else uses them in a call.
        unsafe { &mut *self.resources }.handle(address, length)
    }
}

unsafe extern "C" fn report_value(context: *mut Context, text: *const u8, length: usize) {
    // SAFETY: see the module's contract.
    unsafe { report(context, Report::Value, bytes(text, length)) }
}

unsafe extern "C" fn report_debug(
    context: *mut Context,
    text: *const u8,
    length: usize,
    site: u32,
) {
    // SAFETY: see the module's contract.
    unsafe { report(context, Report::Debug(site), bytes(text, length)) }
}

unsafe extern "C" fn report_expect(
    context: *mut Context,
    text: *const u8,
    length: usize,
    site: u32,
) {
    // SAFETY: see the module's contract.
    unsafe { report(context, Report::ExpectFailed(site), bytes(text, length)) }
}

/// # Safety
///
/// `context` is that of the running machine.
unsafe fn report(context: *mut Context, report: Report, text: &[u8]) {
    // SAFETY: the callbacks are lent to the machine while it runs.
    unsafe {
        let callbacks = &mut *(*context).callbacks;
        guarded(context, || (callbacks.listener)(callbacks.host, report, text));
    }
}

/// Runs code that may be the embedder's. Compiled frames cannot be unwound, so a panic is carried
/// around them, to go on from [`Machine::run`](crate::machine::Machine::run).
///
/// # Safety
///
/// As for [`stop`].
#[inline(always)]
unsafe fn guarded<Output>(context: *mut Context, work: impl FnOnce() -> Output) -> Output {
    match panic::catch_unwind(AssertUnwindSafe(work)) {
        Ok(output) => output,
        // SAFETY: the payload moves into the context, so this frame owns nothing either.
        Err(payload) => unsafe {
            (*context).interruption = Some(Interruption::Panic(payload));
            stack::escape(context.cast())
        },
    }
}

unsafe extern "C" fn crash(context: *mut Context, text: *const u8, length: usize) -> ! {
    // SAFETY: see the module's contract.
    unsafe {
        let message = String::from_utf8_lossy(bytes(text, length)).into_owned();
        stop(context, Failure::Crash(message))
    }
}

unsafe extern "C" fn overflow(context: *mut Context, condition: usize) {
    if condition != 0 {
        // SAFETY: see the module's contract.
        unsafe { stop(context, Failure::Overflow) }
    }
}

unsafe extern "C" fn division_by_zero(context: *mut Context, condition: usize) {
    if condition != 0 {
        // SAFETY: see the module's contract.
        unsafe { stop(context, Failure::DivisionByZero) }
    }
}

unsafe extern "C" fn stack_overflow(context: *mut Context, condition: usize) {
    if condition != 0 {
        // SAFETY: see the module's contract.
        unsafe { stop(context, Failure::StackOverflow) }
    }
}

/// Ends the run.
///
/// # Safety
///
/// `context` is that of the running machine, and the callers own nothing.
#[cold]
unsafe fn stop(context: *mut Context, failure: Failure) -> ! {
    // SAFETY: the failure moves into the context, so this frame owns nothing either.
    unsafe {
        (*context).interruption = Some(Interruption::Failure(failure));
        stack::escape(context.cast())
    }
}

/// # Safety
///
/// Unless `length` is 0, that many bytes at `start` can be read and do not change.
unsafe fn bytes<'a>(start: *const u8, length: usize) -> &'a [u8] {
    // SAFETY: the caller vouches for the bytes.
    if length == 0 { &[] } else { unsafe { slice::from_raw_parts(start, length) } }
}
