//! Turns a panic in the compiler into a fault.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};

use super::Fault;

#[derive(Debug, Default)]
struct Panic {
    place: String,
    message: String,
}

thread_local! {
    static LAST_PANIC: Cell<Option<Panic>> = const { Cell::new(None) };
}

/// Runs `work` with panics kept for [`catch`] instead of printed, as shrinking repeats them.
pub(super) fn silence<R>(work: impl FnOnce() -> R) -> R {
    let usual = panic::take_hook();
    panic::set_hook(Box::new(|info| {
        let place = info.location().map(ToString::to_string).unwrap_or_default();
        let message = info.payload_as_str().unwrap_or_default().to_owned();
        LAST_PANIC.set(Some(Panic { place, message }));
    }));
    let result = panic::catch_unwind(AssertUnwindSafe(work));
    panic::set_hook(usual);
    result.unwrap_or_else(|payload| {
        let formatted = payload.downcast_ref::<String>().map(String::as_str);
        let message = formatted.or(payload.downcast_ref::<&str>().copied()).unwrap_or_default();
        panic!("a check panicked outside the compiler: {message}")
    })
}

/// Does some work, and takes a panic in it for a fault in the program that `source` gives.
pub(super) fn catch<R>(
    work: impl FnOnce() -> Result<R, Fault>,
    source: impl FnOnce() -> String,
) -> Result<R, Fault> {
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|_| {
        let Panic { place, message } = LAST_PANIC.take().unwrap_or_default();
        Err(Fault::new(format!("a panic at {place}"), message, &source()))
    })
}
