//! The stack that compiled code runs on, and the way off it.
//!
//! [`enter`] saves the caller's registers on the caller's stack, notes that stack's pointer, and
//! calls the code on the new stack. Returning and [`escape`] both end by reloading the noted
//! pointer, so a failure at any depth costs a few instructions and no unwinding.
//!
//! Invariant: no frame on the new stack owns anything with a destructor when `escape` is called.

use std::arch::naked_asm;
use std::ffi::c_void;

use crate::system::Mapping;

/// The largest stack frame that a compiled function may have.
///
/// A function compares the stack pointer with the limit after making its frame, and a leaf does
/// not compare at all, so the stack has room below its limit for two frames and a runtime call.
pub const MAX_FRAME_SIZE: usize = 16 << 20;

/// The stack that the runtime and the host can count on.
const HOST_FRAMES_SIZE: usize = 1 << 20;

/// The host's code checks no limit. Like a thread's, this stack ends in pages that it cannot touch.
const GUARD_SIZE: usize = 64 << 10;

/// The bytes below the limit.
const RESERVE: usize = 2 * MAX_FRAME_SIZE + HOST_FRAMES_SIZE + GUARD_SIZE;

/// The range of the bytes above the limit.
const LARGEST_SIZE: usize = 512 << 20;
const SMALLEST_SIZE: usize = 1 << 20;

/// What lies at a frame pointer: the caller's frame pointer, and the address to return to.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub(crate) struct Link {
    frame: usize,
    address: usize,
}

/// Makes a C function that stores its caller's [`Link`] some bytes past its first argument, and then
/// goes on as another. Code in Rust need not keep the frame pointer, so this is the last chance.
macro_rules! noting_caller {
    ($function:ident, $offset:expr) => {{
        #[unsafe(naked)]
        unsafe extern "C" fn noting() {
            #[cfg(target_arch = "x86_64")]
            std::arch::naked_asm!(
                "mov rax, [rsp]", "mov [rdi + {at}], rbp", "mov [rdi + {at} + 8], rax", "jmp {next}",
                at = const $offset, next = sym $function,
            );
            #[cfg(target_arch = "aarch64")]
            std::arch::naked_asm!(
                "stp x29, x30, [x0, #{at}]", "b {next}",
                at = const $offset, next = sym $function,
            );
        }
        noting as *const ()
    }};
}

pub(crate) use noting_caller;

pub(crate) struct Stack {
    memory: Mapping,
}

impl Stack {
    /// Maps the largest stack that the system grants.
    pub(crate) fn new() -> Option<Self> {
        std::iter::successors(Some(LARGEST_SIZE), |size| Some(size / 2))
            .take_while(|&size| size >= SMALLEST_SIZE)
            .find_map(|size| Mapping::new(RESERVE + size)?.with_guard(GUARD_SIZE))
            .map(|memory| Self { memory })
    }

    pub(crate) fn top(&self) -> *mut u8 {
        self.memory.end()
    }

    /// The address below which a function must not call another.
    pub(crate) fn limit(&self) -> usize {
        self.memory.start().addr() + RESERVE
    }

    /// The return addresses from `innermost` outwards, while the frames are on this stack.
    pub(crate) fn return_addresses(&self, innermost: Link) -> impl Iterator<Item = usize> {
        let mut lowest = self.memory.start().addr() + GUARD_SIZE;
        let outer = move |link: &Link| {
            (lowest..=self.top().addr() - size_of::<Link>()).contains(&link.frame).then(|| {
                lowest = link.frame + size_of::<Link>();
                // SAFETY: the bytes are in the readable part of the mapping, and no code is running.
                unsafe { self.top().with_addr(link.frame).cast::<Link>().read_unaligned() }
            })
        };
        std::iter::successors(Some(innermost), outer).map(|link| link.address)
    }
}

/// Calls `code` on the stack that ends at `top`, with `context` in Cranelift's pinned register.
///
/// # Safety
///
/// `code` takes no parameters and preserves the pinned register; `top` ends an unused stack; the
/// first word at `context` is free to hold the caller's stack pointer.
#[unsafe(naked)]
pub(crate) unsafe extern "C" fn enter(context: *mut c_void, code: *const u8, top: *mut u8) {
    #[cfg(target_arch = "x86_64")]
    naked_asm!(
        "push rbp", "push rbx", "push r12", "push r13", "push r14", "push r15",
        "mov [rdi], rsp",
        "mov r15, rdi",
        "mov rsp, rdx",
        "call rsi",
        "mov rdi, r15",
        "jmp {escape}",
        escape = sym escape,
    );
    #[cfg(target_arch = "aarch64")]
    naked_asm!(
        "stp x29, x30, [sp, #-160]!",
        "stp x19, x20, [sp, #16]", "stp x21, x22, [sp, #32]", "stp x23, x24, [sp, #48]",
        "stp x25, x26, [sp, #64]", "stp x27, x28, [sp, #80]",
        "stp d8, d9, [sp, #96]", "stp d10, d11, [sp, #112]",
        "stp d12, d13, [sp, #128]", "stp d14, d15, [sp, #144]",
        "mov x9, sp",
        "str x9, [x0]",
        "mov x21, x0",
        "mov sp, x2",
        "blr x1",
        "mov x0, x21",
        "b {escape}",
        escape = sym escape,
    );
}

/// Returns from the [`enter`] that was given `context`.
///
/// # Safety
///
/// That call is under way on this thread, and no frame above it has a destructor to run.
#[unsafe(naked)]
pub(crate) unsafe extern "C" fn escape(context: *mut c_void) -> ! {
    #[cfg(target_arch = "x86_64")]
    naked_asm!(
        "mov rsp, [rdi]",
        "pop r15",
        "pop r14",
        "pop r13",
        "pop r12",
        "pop rbx",
        "pop rbp",
        "ret",
    );
    #[cfg(target_arch = "aarch64")]
    naked_asm!(
        "ldr x9, [x0]",
        "mov sp, x9",
        "ldp x19, x20, [sp, #16]",
        "ldp x21, x22, [sp, #32]",
        "ldp x23, x24, [sp, #48]",
        "ldp x25, x26, [sp, #64]",
        "ldp x27, x28, [sp, #80]",
        "ldp d8, d9, [sp, #96]",
        "ldp d10, d11, [sp, #112]",
        "ldp d12, d13, [sp, #128]",
        "ldp d14, d15, [sp, #144]",
        "ldp x29, x30, [sp], #160",
        "ret",
    );
}

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
compile_error!("Whittle's runtime supports x86-64 and AArch64");
