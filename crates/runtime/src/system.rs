//! The few things that the runtime needs from the C library and `std` does not offer.
//!
//! They are declared here because the runtime must compile with `std` alone.

use std::ffi::{c_int, c_long, c_void};
use std::fs::File;
use std::io;
use std::os::fd::AsRawFd;
use std::ptr::{self, NonNull};

const PROT_NONE: c_int = 0;
const PROT_READ_WRITE: c_int = 1 | 2;
const MAP_PRIVATE: c_int = 2;
const SIGPIPE: c_int = 13;
const SIG_IGN: usize = 1;
const MAP_FAILED: *mut c_void = usize::MAX as *mut c_void;

#[cfg(target_os = "linux")]
mod numbers {
    use std::ffi::c_int;
    pub(super) const MAP_ANONYMOUS: c_int = 0x20;
    pub(super) const MAP_NORESERVE: c_int = 0x4000;
    pub(super) const SC_PAGESIZE: c_int = 30;
    pub(super) const SC_PHYS_PAGES: c_int = 85;
}

#[cfg(target_os = "macos")]
mod numbers {
    use std::ffi::c_int;
    pub(super) const MAP_ANONYMOUS: c_int = 0x1000;
    pub(super) const MAP_NORESERVE: c_int = 0x40;
    pub(super) const SC_PAGESIZE: c_int = 29;
    pub(super) const SC_PHYS_PAGES: c_int = 200;
}

#[cfg(not(any(target_os = "linux", target_os = "macos")))]
compile_error!("Whittle's runtime supports Linux and macOS");

unsafe extern "C" {
    fn mmap(
        address: *mut c_void,
        length: usize,
        protection: c_int,
        flags: c_int,
        file: c_int,
        offset: i64,
    ) -> *mut c_void;
    fn mprotect(address: *mut c_void, length: usize, protection: c_int) -> c_int;
    fn munmap(address: *mut c_void, length: usize) -> c_int;
    fn signal(number: c_int, handler: usize) -> usize;
    safe fn sysconf(name: c_int) -> c_long;
}

/// The bytes of heap beyond which a program is out of memory: three quarters of physical memory.
///
/// Systems promise more memory than they have and kill the process that uses it, so an engine
/// cannot wait for an allocation to fail.
pub fn heap_allowance() -> usize {
    physical_memory().map_or(usize::MAX, |size| size / 4 * 3)
}

fn physical_memory() -> Option<usize> {
    let pages = usize::try_from(sysconf(numbers::SC_PHYS_PAGES)).ok()?;
    pages.checked_mul(usize::try_from(sysconf(numbers::SC_PAGESIZE)).ok()?)
}

/// Makes a write to a closed pipe an error and not the end of the process, as Rust's `main` does.
pub(crate) fn ignore_closed_pipes() {
    // SAFETY: ignoring a signal runs no code.
    unsafe { signal(SIGPIPE, SIG_IGN) };
}

/// Puts `/dev/null` in the place of each standard stream that is closed, as Rust's `main` does.
/// Otherwise a file that the program opens would take that place, and be sent its output.
pub(crate) fn open_closed_streams() {
    while let Ok(file) = File::options().read(true).write(true).open("/dev/null")
        && file.as_raw_fd() <= io::stderr().as_raw_fd()
    {
        std::mem::forget(file);
    }
}

/// Zeroed memory whose pages cost nothing until they are touched.
pub(crate) struct Mapping {
    start: NonNull<u8>,
    length: usize,
}

impl Mapping {
    pub(crate) fn new(length: usize) -> Option<Self> {
        let flags = MAP_PRIVATE | numbers::MAP_ANONYMOUS | numbers::MAP_NORESERVE;
        // SAFETY: an anonymous mapping at an address of the system's choice touches nothing else.
        let start = unsafe { mmap(ptr::null_mut(), length, PROT_READ_WRITE, flags, -1, 0) };
        let start = NonNull::new(start).filter(|start| start.as_ptr() != MAP_FAILED)?;
        Some(Self { start: start.cast(), length })
    }

    /// Makes any access to the first `size` bytes, which are whole pages, end the process.
    pub(crate) fn with_guard(self, size: usize) -> Option<Self> {
        // SAFETY: the pages are this mapping's own.
        let status = unsafe { mprotect(self.start().cast(), size.min(self.length), PROT_NONE) };
        (status == 0).then_some(self)
    }

    pub(crate) fn start(&self) -> *mut u8 {
        self.start.as_ptr()
    }

    pub(crate) fn end(&self) -> *mut u8 {
        self.start().wrapping_add(self.length)
    }
}

impl Drop for Mapping {
    fn drop(&mut self) {
        // SAFETY: this is the range that `new` mapped, and its owner is done with it.
        unsafe { munmap(self.start().cast(), self.length) };
    }
}
