//! Variables, locales, the clock and chance.

use std::ffi::{OsStr, c_int};
use std::os::unix::ffi::OsStringExt;
use std::time::{Duration, SystemTime, UNIX_EPOCH};
use std::{env, io, thread};

use crate::Reply;

unsafe extern "C" {
    fn getentropy(buffer: *mut u8, length: usize) -> c_int;
}

/// The value, or no field if there is none.
pub(super) fn variable(name: &OsStr) -> Reply {
    env::var_os(name).into_iter().map(OsStringExt::into_vec).collect()
}

/// Each name, followed by its value.
pub(super) fn variables() -> Reply {
    env::vars_os().flat_map(|(name, value)| [name.into_vec(), value.into_vec()]).collect()
}

pub(super) fn locales() -> Reply {
    let value = |name| env::var_os(name).unwrap_or_default().to_string_lossy().into_owned();
    let (languages, others) = (value("LANGUAGE"), ["LC_ALL", "LC_MESSAGES", "LANG"].map(value));
    let mut tags = Vec::new();
    for locale in languages.split(':').chain(others.iter().map(String::as_str)) {
        let tag = locale[..locale.find(['.', '@']).unwrap_or(locale.len())].replace('_', "-");
        if !tag.is_empty() && !tags.contains(&tag) {
            tags.push(tag);
        }
    }
    Reply::from_iter(tags)
}

pub(super) fn seed() -> io::Result<Reply> {
    let mut bytes = [0; size_of::<u64>()];
    // SAFETY: the buffer has that length.
    match unsafe { getentropy(bytes.as_mut_ptr(), bytes.len()) } {
        0 => Ok(Reply::default().bytes(bytes)),
        _ => Err(io::Error::last_os_error()),
    }
}

pub(super) fn sleep(milliseconds: u64) -> Reply {
    thread::sleep(Duration::from_millis(milliseconds));
    Reply::default()
}

pub(super) fn now() -> Reply {
    Reply::default().number(since_epoch(SystemTime::now()))
}

/// In nanoseconds.
pub(super) fn since_epoch(time: SystemTime) -> i128 {
    match time.duration_since(UNIX_EPOCH) {
        Ok(after) => after.as_nanos().cast_signed(),
        Err(before) => -before.duration().as_nanos().cast_signed(),
    }
}
