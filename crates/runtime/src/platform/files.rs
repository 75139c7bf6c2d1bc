//! Files and folders.

use std::ffi::OsStr;
use std::fs::{self, File, Metadata};
use std::io::{self, BufReader};
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::os::unix::fs::MetadataExt;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::environment::since_epoch;
use crate::Reply;

/// A larger buffer than this would read no faster, and might not fit in memory.
const LARGEST_BUFFER: u64 = 16 << 20;

pub(super) type Reader = BufReader<File>;

pub(super) fn reply_with_path(path: PathBuf) -> Reply {
    Reply::default().bytes(path.as_os_str().as_bytes())
}

pub(super) fn file_type(path: &OsStr) -> io::Result<Reply> {
    let name = match fs::symlink_metadata(path)? {
        link if link.is_symlink() => "IsSymLink",
        folder if folder.is_dir() => "IsDir",
        _ => "IsFile",
    };
    Ok(Reply::default().bytes(name))
}

pub(super) fn list(folder: &Path) -> io::Result<Reply> {
    if !folder.is_dir() {
        return Err(io::Error::other("NotADirectory"));
    }
    fs::read_dir(folder)?.map(|entry| Ok(entry?.path().into_os_string().into_vec())).collect()
}

/// One number about the file that a path leads to.
pub(super) fn measure(
    path: &OsStr,
    number_of: impl FnOnce(&Metadata) -> io::Result<i128>,
) -> io::Result<Reply> {
    Ok(Reply::default().number(number_of(&fs::metadata(path)?)?))
}

pub(super) fn mode(file: &Metadata) -> io::Result<i128> {
    Ok(file.mode().into())
}

pub(super) fn time(
    path: &OsStr,
    time_of: fn(&Metadata) -> io::Result<SystemTime>,
) -> io::Result<Reply> {
    measure(path, |file| time_of(file).map(since_epoch))
}

pub(super) fn open_reader(path: &OsStr, capacity: u64) -> io::Result<Reader> {
    let file = File::open(path)?;
    Ok(match capacity {
        0 => BufReader::new(file),
        _ => BufReader::with_capacity(capacity.min(LARGEST_BUFFER) as usize, file),
    })
}
