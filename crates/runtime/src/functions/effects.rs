//! The runtime functions that go to the host.

use std::io::{self, ErrorKind};

use super::format::display;
use super::text::valid_prefix;
use crate::resources::HANDLE_SIZE;
use crate::{Handle, Host, Reply, Request, Stream};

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

/// What an effect gives beside its bytes.
pub(super) trait Outcome {
    /// 0 for success, or else the position of the error in `IOErr`, counted from 1.
    fn status(self, out: &mut Vec<u8>) -> u8;
}

impl Outcome for u8 {
    fn status(self, _: &mut Vec<u8>) -> u8 {
        self
    }
}

/// On failure, a description replaces whatever was read.
impl Outcome for io::Result<()> {
    fn status(self, out: &mut Vec<u8>) -> u8 {
        let Err(error) = self else {
            return 0;
        };
        out.clear();
        display(&error, out);
        position(&error)
    }
}

fn position(error: &io::Error) -> u8 {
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

pub(super) fn new_handle(_: &mut dyn Host, out: &mut Vec<u8>) {
    out.resize(HANDLE_SIZE, 0);
}

/// Gives a status and the host's reply. That of a failure is its description and its kind's name.
pub(super) fn perform(
    host: &mut dyn Host,
    name: &[u8],
    arguments: &[u8],
    handle: Option<Handle<'_>>,
    out: &mut Vec<u8>,
) -> u8 {
    let (status, reply) = match host.perform(Request::new(valid_prefix(name), arguments, handle)) {
        Ok(reply) => (0, reply),
        Err(error) => {
            let kind = format!("{:?}", error.kind());
            (position(&error), Reply::default().bytes(error.to_string()).bytes(kind))
        }
    };
    *out = reply.into_message();
    status
}
