//! The runtime functions that go to the host.

use std::io::{self, ErrorKind};

use super::format::display;
use super::host::{Host, Stream};
use super::text::valid_prefix;

/// The tags of `IOErr` but the last, `Other`, in the order in which `Host.roc` writes them.
const NAMED_ERRORS: [ErrorKind; 7] = [
    ErrorKind::NotFound,
    ErrorKind::PermissionDenied,
    ErrorKind::BrokenPipe,
    ErrorKind::AlreadyExists,
    ErrorKind::Interrupted,
    ErrorKind::Unsupported,
    ErrorKind::OutOfMemory,
];

/// 0 for success, or else the position of the error in `IOErr`, counted from 1. On failure, a
/// description replaces whatever was read.
pub(super) fn status(outcome: io::Result<()>, out: &mut Vec<u8>) -> u8 {
    let Err(error) = outcome else {
        return 0;
    };
    out.clear();
    display(&error, out);
    1 + NAMED_ERRORS.iter().take_while(|&&kind| kind != error.kind()).count() as u8
}

pub(super) fn write_output(
    host: &mut dyn Host,
    text: &[u8],
    ends_line: bool,
    scratch: &mut Vec<u8>,
) -> io::Result<()> {
    write(host, Stream::Output, text, ends_line, scratch)
}

pub(super) fn write_error(
    host: &mut dyn Host,
    text: &[u8],
    ends_line: bool,
    scratch: &mut Vec<u8>,
) -> io::Result<()> {
    write(host, Stream::Error, text, ends_line, scratch)
}

/// Writes a line in one piece, so that other processes' output cannot split it.
fn write(
    host: &mut dyn Host,
    stream: Stream,
    text: &[u8],
    ends_line: bool,
    scratch: &mut Vec<u8>,
) -> io::Result<()> {
    scratch.extend(text);
    scratch.extend(ends_line.then_some(b'\n'));
    let outcome = host.write(stream, scratch);
    scratch.clear();
    outcome
}

pub(super) fn read_file(host: &mut dyn Host, path: &[u8], out: &mut Vec<u8>) -> io::Result<()> {
    *out = host.read_file(valid_prefix(path))?;
    Ok(())
}

pub(super) fn write_file(
    host: &mut dyn Host,
    path: &[u8],
    contents: &[u8],
    _: &mut Vec<u8>,
) -> io::Result<()> {
    host.write_file(valid_prefix(path), contents)
}

pub(super) fn argument_count(host: &mut dyn Host) -> u64 {
    host.arguments().len() as u64
}

pub(super) fn argument(host: &mut dyn Host, index: u64, out: &mut Vec<u8>) {
    if let Some(argument) = host.arguments().get(index as usize) {
        out.extend(argument.as_encoded_bytes());
    }
}
