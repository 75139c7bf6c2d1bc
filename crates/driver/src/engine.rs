//! The two ways to run the IR, behind one door.

use std::ffi::OsString;
use std::io;

use whittle_eval::{Evaluator, Limits, Stop};
use whittle_gen::{Image, Purpose};
use whittle_mono::ir::{self, FunctionId};
use whittle_runtime::{Failure, Host, Report, Stream};

use crate::{Compilation, Error};

/// What runs a program. All engines give the same results.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// Machine code from Cranelift, loaded into this process.
    #[default]
    Native,
    /// The evaluator, which is slow but checks every use of memory, and that none leaks.
    Eval,
    /// The evaluator, with bounds on its steps, memory and output.
    Bounded(Limits),
}

/// A program that an engine is ready to run. Its roots share their top-level values.
pub(crate) enum Loaded<'a> {
    Native(Box<Image>),
    Eval(Box<Evaluator<'a>>),
}

/// How a root ended: with an exit code, or in a crash.
pub(crate) type Ending = Result<i32, Failure>;

/// Takes what a program reports, and is lent the host to show it with.
type Listener<'a> = dyn FnMut(&mut dyn Host, Report, &[u8]) + 'a;

impl<'a> Loaded<'a> {
    pub(crate) fn new(
        compilation: &Compilation,
        program: &'a ir::Program,
        engine: Engine,
    ) -> Result<Self, Error> {
        let evaluator = |limits| Self::Eval(Box::new(Evaluator::new(program, limits)));
        Ok(match engine {
            Engine::Native => {
                let (generator, code) = compilation.generate(program, Purpose::Run)?;
                Self::Native(Box::new(generator.load(code)?))
            }
            Engine::Eval => evaluator(Limits::default()),
            Engine::Bounded(limits) => evaluator(limits),
        })
    }

    /// Runs a root. What it reports goes to `listener`, and its other effects to `host`.
    pub(crate) fn run(
        &mut self,
        root: FunctionId,
        host: &mut dyn Host,
        listener: &mut Listener<'_>,
    ) -> Result<Ending, Error> {
        let mut host = Listening { host, listener };
        match self {
            Self::Native(image) => Ok(image.run(root, &mut host)),
            Self::Eval(evaluator) => evaluator.run(root, &mut host).map(Ok).or_else(stopped),
        }
    }

    /// Checks, if the engine can, that the runs left nothing on the heap.
    pub(crate) fn finish(self) -> Result<(), Error> {
        match self {
            Self::Native(_) => Ok(()),
            Self::Eval(evaluator) => evaluator.finish().or_else(|stop| stopped(stop).map(drop)),
        }
    }
}

fn stopped(stop: Stop) -> Result<Ending, Error> {
    match stop {
        Stop::Failure(failure) => Ok(Err(failure)),
        Stop::Exhausted(resource) => Err(Error::Exhausted(resource)),
        trap => Err(Error::Trap(trap)),
    }
}

/// A host that is another in all but what it does with reports.
struct Listening<'a> {
    host: &'a mut dyn Host,
    listener: &'a mut Listener<'a>,
}

impl Host for Listening<'_> {
    fn report(&mut self, report: Report, text: &[u8]) {
        (self.listener)(self.host, report, text);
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
}
