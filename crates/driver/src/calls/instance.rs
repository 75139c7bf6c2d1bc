//! Exports that an engine is ready to run, again and again.

use std::borrow::Borrow;
use std::ffi::OsString;
use std::{fmt, io};

use whittle_mono::ir::FunctionId;
use whittle_runtime::{Channel, Host, Reply, Reporter, Request, Stream};

use super::error::CallError;
use super::exports::{Exports, Function};
use super::hosted::{Answers, Hosted};
use super::marshal::{Arguments, Marshal};
use super::wire::Wire;
use crate::Engine;
use crate::engine::Loaded;

/// A loaded program, with a heap of its own. Top-level values are computed once, and last until a
/// call fails.
pub struct Instance<'a> {
    exports: &'a Exports<'a>,
    engine: Engine,
    loaded: Loaded<'a>,
    answers: Answers<'a>,
    channel: Channel,
    /// Whether the last call has stopped midway, and so left what it held on the heap.
    has_stopped: bool,
}

impl Exports<'_> {
    /// Loads the exports into an engine. The limits of [`Engine::Bounded`] hold for each call.
    ///
    /// # Errors
    ///
    /// If a closure does not suit its function, one that the exports may call is missing, or
    /// machine code cannot be made.
    pub fn load<'a>(
        &'a self,
        engine: Engine,
        hosted: Hosted<'a>,
    ) -> Result<Instance<'a>, CallError> {
        let answers = Answers::new(self, hosted)?;
        let loaded = Loaded::new(self.compilation, &self.lowered.program, engine)?;
        Ok(Instance {
            exports: self,
            engine,
            loaded,
            answers,
            channel: Channel::default(),
            has_stopped: false,
        })
    }
}

impl Instance<'_> {
    /// Calls an export. Its other effects go to `host`, as do `dbg` and a failed `expect`.
    ///
    /// # Errors
    ///
    /// If it crashes or reaches a limit, or a [`Value`](super::Value) does not suit its type. The
    /// next call starts afresh.
    ///
    /// # Panics
    ///
    /// If `function` is from other exports, or if `host` or a closure panics. The instance can still
    /// be used.
    #[inline]
    pub fn call<A: Arguments, R: Marshal>(
        &mut self,
        function: Function<'_, A, R>,
        arguments: impl Borrow<A>,
        host: &mut dyn Host,
    ) -> Result<R, CallError> {
        let Function { exports, name, root, signature, .. } = function;
        assert!(std::ptr::eq(exports, self.exports), "`{name}` is from other exports");
        let unsuited = |reason| CallError::Value { name: name.to_owned(), reason };
        self.channel.to_program.clear();
        self.channel.from_program.clear();
        let mut wire = Wire::new(exports.boundary(), &mut self.channel.to_program);
        arguments.borrow().write_all(&mut wire, &signature.parameters).map_err(unsuited)?;
        self.run(root, host)?;
        let mut wire = Wire::new(exports.boundary(), &mut self.channel.from_program);
        R::read(&mut wire, signature.result).map_err(unsuited)
    }

    fn run(&mut self, root: FunctionId, host: &mut dyn Host) -> Result<(), CallError> {
        let Exports { compilation, lowered } = self.exports;
        // A panic stops the run too, and leaves no chance to note that afterwards.
        let has_stopped = std::mem::replace(&mut self.has_stopped, true);
        self.loaded.prepare(&lowered.program, self.engine, has_stopped);
        let mut link =
            Link { host, channel: &mut self.channel, answers: &mut self.answers, error: None };
        let ending = self.loaded.run(root, &mut link, &mut |host, report, text| {
            let heading = compilation.heading(&lowered.sites, report);
            Reporter::default().show(host, report, heading.as_bytes(), text);
        })?;
        ending.map_err(|failure| link.error.map_or(CallError::Crash(failure), |error| *error))?;
        self.has_stopped = false;
        Ok(())
    }

    /// Ends the instance. The evaluator checks that the calls have left nothing on the heap.
    ///
    /// # Errors
    ///
    /// If they have, which is a bug in the compiler.
    pub fn finish(self) -> Result<(), CallError> {
        Ok(self.loaded.finish()?)
    }
}

impl fmt::Debug for Instance<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Instance").field("engine", &self.engine).finish_non_exhaustive()
    }
}

/// The embedder's host, with a channel.
struct Link<'l, 'a> {
    host: &'l mut dyn Host,
    channel: &'l mut Channel,
    answers: &'l mut Answers<'a>,
    /// Why a hosted function has given no result.
    error: Option<Box<CallError>>,
}

#[warn(clippy::missing_trait_methods, reason = "a default would hide the embedder's own")]
impl Host for Link<'_, '_> {
    fn channel(&mut self) -> Option<&mut Channel> {
        Some(self.channel)
    }

    fn call_out(&mut self, call: u64) -> bool {
        self.error = self.answers.answer(call as usize, self.channel).err().map(Box::new);
        self.error.is_none()
    }

    fn write(&mut self, stream: Stream, bytes: &[u8]) -> io::Result<()> {
        self.host.write(stream, bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.host.flush()
    }

    fn read_line(&mut self, line: &mut Vec<u8>) -> io::Result<()> {
        self.host.read_line(line)
    }

    fn read_to_end(&mut self, rest: &mut Vec<u8>) -> io::Result<()> {
        self.host.read_to_end(rest)
    }

    fn read_file(&mut self, path: &str) -> io::Result<Vec<u8>> {
        self.host.read_file(path)
    }

    fn write_file(&mut self, path: &str, contents: &[u8]) -> io::Result<()> {
        self.host.write_file(path, contents)
    }

    fn arguments(&self) -> &[OsString] {
        self.host.arguments()
    }

    fn perform(&mut self, request: Request<'_>) -> io::Result<Reply> {
        self.host.perform(request)
    }
}
