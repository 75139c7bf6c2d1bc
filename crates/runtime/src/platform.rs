//! The built-in platform's effects, carried out on the real system.
//!
//! Each effect is a function from a request to a reply. What Roc can work out for itself, such as
//! which tag an error gets, is left to the platform's Roc modules.

mod environment;
mod files;
mod http;
mod process;
mod tcp;
mod terminal;

use std::ffi::{OsStr, OsString};
use std::fs::{self, File};
use std::io::{self, BufRead, Read, Write};
use std::mem::ManuallyDrop;
use std::os::fd::{AsRawFd, FromRawFd};
use std::os::unix::ffi::OsStrExt;

use self::terminal::Terminal;
use crate::{Fields, Host, Reply, Request, Stream, host};

/// All that this process can do: its streams, files, environment, children and network.
///
/// Nothing is held back: a write returns once it has been made.
#[derive(Debug)]
pub struct SystemHost {
    arguments: Vec<OsString>,
    terminal: Terminal,
    /// A value, so that an executable which makes no request links none of the code for them.
    perform: fn(&mut Self, Request<'_>) -> io::Result<Reply>,
}

impl SystemHost {
    /// A host for a program with these arguments, of which the first is its name.
    pub fn new(arguments: impl IntoIterator<Item = impl Into<OsString>>) -> Self {
        Self { perform, ..Self::basic(arguments.into_iter().map(Into::into).collect()) }
    }

    /// A host that refuses every [`Request`].
    pub(crate) fn basic(arguments: Vec<OsString>) -> Self {
        Self {
            arguments,
            terminal: Terminal::default(),
            perform: |_, request| Err(request.refusal()),
        }
    }

    /// Gives `exit_code` back.
    #[deprecated(note = "no output is held back, and a run's exit code already counts any loss")]
    pub fn finish(self, exit_code: i32) -> i32 {
        exit_code
    }
}

impl Host for SystemHost {
    fn write(&mut self, stream: Stream, bytes: &[u8]) -> io::Result<()> {
        match stream {
            Stream::Output => write_through(io::stdout().lock(), bytes),
            Stream::Error => write_through(io::stderr().lock(), bytes),
        }
    }

    fn read_line(&mut self, line: &mut Vec<u8>) -> io::Result<()> {
        io::stdin().lock().read_until(b'\n', line).map(drop)
    }

    fn read_to_end(&mut self, rest: &mut Vec<u8>) -> io::Result<()> {
        io::stdin().read_to_end(rest).map(drop)
    }

    fn read_file(&mut self, path: &str) -> io::Result<Vec<u8>> {
        fs::read(path)
    }

    fn write_file(&mut self, path: &str, contents: &[u8]) -> io::Result<()> {
        fs::write(path, contents)
    }

    fn arguments(&self) -> &[OsString] {
        &self.arguments
    }

    fn perform(&mut self, request: Request<'_>) -> io::Result<Reply> {
        (self.perform)(self, request)
    }
}

/// Writes past the standard library's buffer, after whatever the embedder has left in it. That
/// buffer would keep the bytes of a failed write for a later one, and hide a bad descriptor.
fn write_through(mut stream: impl Write + AsRawFd, bytes: &[u8]) -> io::Result<()> {
    stream.flush()?;
    // SAFETY: the descriptor is a standard stream's, and is not closed here.
    ManuallyDrop::new(unsafe { File::from_raw_fd(stream.as_raw_fd()) }).write_all(bytes)
}

fn perform(host: &mut SystemHost, request: Request<'_>) -> io::Result<Reply> {
    let arguments = &mut request.arguments();
    match request.name() {
        "Stdin.bytes" => host::read_some(&mut io::stdin()),
        "Tty.enable_raw_mode" => done(host.terminal.enable_raw_mode()),
        "Tty.disable_raw_mode" => done(host.terminal.disable_raw_mode()),

        "Path.read" => Ok(Reply::default().bytes(fs::read(os_str(arguments)?)?)),
        "Path.write" => done(fs::write(os_str(arguments)?, arguments.bytes()?)),
        "Path.delete" => done(fs::remove_file(os_str(arguments)?)),
        "Path.rename" => done(fs::rename(os_str(arguments)?, os_str(arguments)?)),
        "Path.hard_link" => done(fs::hard_link(os_str(arguments)?, os_str(arguments)?)),
        "Path.exists" => Ok(Reply::default().number(fs::exists(os_str(arguments)?)?)),
        "Path.type" => files::file_type(os_str(arguments)?),
        "Dir.list" => files::list(os_str(arguments)?.as_ref()),
        "Dir.create" => done(fs::create_dir(os_str(arguments)?)),
        "Dir.create_all" => done(fs::create_dir_all(os_str(arguments)?)),
        "Dir.delete_empty" => done(fs::remove_dir(os_str(arguments)?)),
        "Dir.delete_all" => done(fs::remove_dir_all(os_str(arguments)?)),
        "File.size" => files::measure(os_str(arguments)?, |file| Ok(file.len().into())),
        "File.mode" => files::measure(os_str(arguments)?, files::mode),
        "File.time_accessed" => files::time(os_str(arguments)?, fs::Metadata::accessed),
        "File.time_modified" => files::time(os_str(arguments)?, fs::Metadata::modified),
        "File.time_created" => files::time(os_str(arguments)?, fs::Metadata::created),
        "File.open_reader" => {
            done(request.attach(files::open_reader(os_str(arguments)?, arguments.number()?)?))
        }
        "File.read_line" => read_until(request.resource::<files::Reader>()?, b'\n'),

        "Env.var" => Ok(environment::variable(os_str(arguments)?)),
        "Env.dict" => Ok(environment::variables()),
        "Env.cwd" => std::env::current_dir().map(files::reply_with_path),
        "Env.set_cwd" => done(std::env::set_current_dir(os_str(arguments)?)),
        "Env.exe_path" => std::env::current_exe().map(files::reply_with_path),
        "Env.temp_dir" => Ok(files::reply_with_path(std::env::temp_dir())),
        "Env.platform" => Ok(Reply::from_iter([std::env::consts::ARCH, std::env::consts::OS])),
        "Locale.all" => Ok(environment::locales()),
        "Random.seed" => environment::seed(),
        "Sleep.millis" => Ok(environment::sleep(arguments.number()?)),
        "Utc.now" => Ok(environment::now()),

        "Cmd.status" => process::status(arguments),
        "Cmd.output" => process::output(arguments),

        "Http.send" => http::send(arguments),
        "Tcp.connect" => done(request.attach(tcp::connect(arguments)?)),
        "Tcp.read_up_to" => tcp::read_up_to(request.resource()?, arguments.number()?),
        "Tcp.read_exactly" => tcp::read_exactly(request.resource()?, arguments.number()?),
        "Tcp.read_until" => {
            read_until(request.resource::<tcp::Connection>()?, arguments.number()? as u8)
        }
        "Tcp.write" => done(tcp::write(request.resource()?, arguments.bytes()?)),
        _ => Err(request.refusal()),
    }
}

fn done(outcome: io::Result<()>) -> io::Result<Reply> {
    outcome.map(|()| Reply::default())
}

fn os_str<'a>(arguments: &mut Fields<'a>) -> io::Result<&'a OsStr> {
    arguments.bytes().map(OsStr::from_bytes)
}

fn read_until(reader: &mut impl BufRead, last: u8) -> io::Result<Reply> {
    let mut bytes = Vec::new();
    reader.read_until(last, &mut bytes)?;
    Ok(Reply::default().bytes(bytes))
}
