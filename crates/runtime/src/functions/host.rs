//! The world outside a running program: its standard streams, files and arguments.

use std::ffi::OsString;
use std::fs;
use std::io::{self, BufRead, BufReader, Cursor, IsTerminal, Read, Stdin, Write};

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
/// and files are refused.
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
}

fn no_files() -> io::Error {
    io::Error::new(io::ErrorKind::Unsupported, "files are not available here")
}

/// How many bytes of standard output a [`SystemHost`] may hold back.
const OUTPUT_BUFFER_SIZE: usize = 16 << 10;

/// The streams and files of this process.
///
/// Unless it goes to a terminal, standard output is held back until there is a good deal of it, the
/// program does something else that could be seen or could wait, or the host is dropped.
#[derive(Debug)]
pub struct SystemHost {
    arguments: Vec<OsString>,
    input: BufReader<Stdin>,
    held_back: Vec<u8>,
    most_held_back: usize,
    /// Why some output was lost, if the program has not been told.
    unreported_error: Option<io::Error>,
}

impl SystemHost {
    /// A host for a program with these arguments, of which the first is its name.
    pub fn new(arguments: impl IntoIterator<Item = impl Into<OsString>>) -> Self {
        Self {
            arguments: arguments.into_iter().map(Into::into).collect(),
            input: BufReader::new(io::stdin()),
            held_back: Vec::new(),
            most_held_back: if io::stdout().is_terminal() { 0 } else { OUTPUT_BUFFER_SIZE },
            unreported_error: None,
        }
    }

    /// Writes what is held back, and gives the code for the process to exit with.
    ///
    /// That is the program's own, unless it is 0 and output was lost without the program knowing.
    /// A reader that has gone away wanted no more, so a closed pipe does not count.
    pub fn finish(mut self, exit_code: i32) -> i32 {
        self.catch_up();
        match &self.unreported_error {
            Some(error) if error.kind() != io::ErrorKind::BrokenPipe => {
                let _ = writeln!(io::stderr(), "cannot write to standard output: {error}");
                if exit_code == 0 { 1 } else { exit_code }
            }
            _ => exit_code,
        }
    }

    /// Writes what is held back. Once that has failed nothing more is held, so that the program's
    /// next write fails too.
    fn write_out(&mut self) -> io::Result<()> {
        let mut output = io::stdout().lock();
        let outcome = output.write_all(&self.held_back).and_then(|()| output.flush());
        self.held_back.clear();
        if outcome.is_err() {
            self.most_held_back = 0;
        }
        outcome
    }

    /// Writes what is held back at a time when the program cannot be told of a failure.
    fn catch_up(&mut self) {
        if !self.held_back.is_empty()
            && let Err(error) = self.write_out()
        {
            self.unreported_error = Some(error);
        }
    }
}

impl Host for SystemHost {
    fn write(&mut self, stream: Stream, bytes: &[u8]) -> io::Result<()> {
        if stream == Stream::Error {
            self.catch_up();
            return io::stderr().write_all(bytes);
        }
        self.held_back.extend(bytes);
        if self.held_back.len() > self.most_held_back { self.write_out() } else { Ok(()) }
    }

    /// A failure is kept for [`finish`](Self::finish).
    fn flush(&mut self) -> io::Result<()> {
        self.catch_up();
        Ok(())
    }

    fn read_line(&mut self, line: &mut Vec<u8>) -> io::Result<()> {
        if !self.input.buffer().contains(&b'\n') {
            self.catch_up();
        }
        self.input.read_until(b'\n', line).map(drop)
    }

    fn read_to_end(&mut self, rest: &mut Vec<u8>) -> io::Result<()> {
        self.catch_up();
        self.input.read_to_end(rest).map(drop)
    }

    fn read_file(&mut self, path: &str) -> io::Result<Vec<u8>> {
        self.catch_up();
        fs::read(path)
    }

    fn write_file(&mut self, path: &str, contents: &[u8]) -> io::Result<()> {
        self.catch_up();
        fs::write(path, contents)
    }

    fn arguments(&self) -> &[OsString] {
        &self.arguments
    }
}

impl Drop for SystemHost {
    fn drop(&mut self) {
        self.catch_up();
    }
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
}
