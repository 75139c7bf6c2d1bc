//! The world outside a running program, as the program sees it.

use std::ffi::OsString;
use std::io::{self, BufRead, Cursor, Read, Write};

use crate::{Channel, Reply, Request};

/// A standard stream that a program writes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stream {
    /// Standard output.
    Output,
    /// Standard error.
    Error,
}

/// The meaning of some text that a program reports. A site stands for a place in its source.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Report {
    /// The value of `main`.
    Value,
    /// The value shown by the `dbg` at a site.
    Debug(u32),
    /// The variables of the `expect` at a site, which failed.
    ExpectFailed(u32),
}

/// Takes the text that a program reports, and is lent the host to show it with.
pub type Listener<'a> = dyn FnMut(&mut dyn Host, Report, &[u8]) + 'a;

/// Carries out a program's effects. An error reaches the program as an `IOErr`.
///
/// Only [`write`](Self::write) is required. By default the input is empty, there are no arguments,
/// and everything else is refused.
///
/// A panic in a method ends the program, and goes on unwinding from the call that ran it.
pub trait Host {
    /// Writes all of `bytes` to a stream.
    fn write(&mut self, stream: Stream, bytes: &[u8]) -> io::Result<()>;

    /// Passes on any output that is being held back.
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }

    /// Appends the next line of standard input, with its ending, to `line`.
    fn read_line(&mut self, _line: &mut Vec<u8>) -> io::Result<()> {
        Ok(())
    }

    /// Appends the rest of standard input to `rest`.
    fn read_to_end(&mut self, _rest: &mut Vec<u8>) -> io::Result<()> {
        Ok(())
    }

    /// The contents of a file.
    fn read_file(&mut self, _path: &str) -> io::Result<Vec<u8>> {
        Err(no_files())
    }

    /// Creates or replaces a file.
    fn write_file(&mut self, _path: &str, _contents: &[u8]) -> io::Result<()> {
        Err(no_files())
    }

    /// The program's name, then its arguments.
    fn arguments(&self) -> &[OsString] {
        &[]
    }

    /// Carries out an effect that has no method of its own.
    ///
    /// A host can answer some by name and pass others to a [`SystemHost`](crate::SystemHost). The
    /// platform gains effects over time, so name those that you allow, and not those that you refuse.
    ///
    /// ```
    /// use std::io;
    /// use whittle_runtime::{Host, Reply, Request, Stream, SystemHost};
    ///
    /// /// Lets a program print and read the environment, on a day that never ends.
    /// struct Frozen(SystemHost);
    ///
    /// impl Host for Frozen {
    ///     fn write(&mut self, stream: Stream, bytes: &[u8]) -> io::Result<()> {
    ///         self.0.write(stream, bytes)
    ///     }
    ///
    ///     fn perform(&mut self, request: Request<'_>) -> io::Result<Reply> {
    ///         match request.name() {
    ///             "Utc.now" => Ok(Reply::default().number(0)),
    ///             "Env.var" | "Env.dict" => self.0.perform(request),
    ///             _ => Err(request.refusal()),
    ///         }
    ///     }
    /// }
    /// ```
    fn perform(&mut self, request: Request<'_>) -> io::Result<Reply> {
        Err(request.refusal())
    }

    /// What a program that is called from Rust takes its arguments from. The driver puts a host
    /// that has one around yours.
    fn channel(&mut self) -> Option<&mut Channel> {
        None
    }

    /// Answers a call of a hosted function through that channel, and says whether it could.
    fn call_out(&mut self, _call: u64) -> bool {
        false
    }
}

/// Answers `Stdin.bytes` with what one read gives.
pub(crate) fn read_some(input: &mut impl Read) -> io::Result<Reply> {
    let mut buffer = vec![0; 16 << 10];
    let count = input.read(&mut buffer)?;
    Ok(Reply::default().bytes(&buffer[..count]))
}

fn no_files() -> io::Error {
    io::Error::new(io::ErrorKind::Unsupported, "files are not available here")
}

/// A host that keeps what a program writes, and lets it touch nothing else.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct CapturedHost {
    /// What was written to standard output.
    pub output: Vec<u8>,
    /// What was written to standard error.
    pub errors: Vec<u8>,
    /// What standard input holds.
    pub input: Cursor<Vec<u8>>,
    /// The program's name, then its arguments.
    pub arguments: Vec<OsString>,
}

impl Host for CapturedHost {
    fn write(&mut self, stream: Stream, bytes: &[u8]) -> io::Result<()> {
        match stream {
            Stream::Output => self.output.write_all(bytes),
            Stream::Error => self.errors.write_all(bytes),
        }
    }

    fn read_line(&mut self, line: &mut Vec<u8>) -> io::Result<()> {
        self.input.read_until(b'\n', line).map(drop)
    }

    fn read_to_end(&mut self, rest: &mut Vec<u8>) -> io::Result<()> {
        self.input.read_to_end(rest).map(drop)
    }

    fn arguments(&self) -> &[OsString] {
        &self.arguments
    }

    fn perform(&mut self, request: Request<'_>) -> io::Result<Reply> {
        match request.name() {
            "Stdin.bytes" => read_some(&mut self.input),
            _ => Err(request.refusal()),
        }
    }
}
