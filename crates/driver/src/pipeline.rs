//! The back end a step at a time, for passes and for IR of an embedder's own.

use std::ops::Deref;

use whittle_base::NumberType;
use whittle_eval::Limits;
use whittle_ir::layout::LayoutId;
use whittle_ir::{self as ir, FunctionId};
use whittle_mono::{Roots, Site};
use whittle_passes::Pass;
use whittle_runtime::{Host, Report, Reporter};

use crate::engine::Loaded;
use crate::lower::position_of;
use crate::timings::Timings;
use crate::{Compilation, Engine, Error, Options, Timing};

/// A program in the IR, on its way through the passes.
///
/// ```
/// use whittle_driver::ir::{Phase, Program};
/// use whittle_driver::{CapturedHost, Compilation, Limits, Options, Pass};
///
/// let compilation = Compilation::from_text("main.roc", "main = 6 * 7", Options::default());
/// let mut pipeline = compilation.pipeline()?;
/// pipeline.advance_to("count")?;
/// let look = |program: &mut Program| println!("{program}");
/// pipeline.apply(&[Pass::new("look", Phase::Built, &look)])?;
///
/// let mut host = CapturedHost::default();
/// assert_eq!(pipeline.evaluate(Limits::default(), &mut host)?, 0);
/// assert_eq!(host.output, b"42\n");
/// # Ok::<(), whittle_driver::Error>(())
/// ```
///
/// The IR is verified when it is given, and after each pass of one's own. After an error it may be
/// malformed, and every later step refuses it.
#[derive(Debug)]
pub struct Pipeline<'a> {
    context: Context<'a>,
    program: ir::Program,
    /// The place of each `dbg` and `expect`, if the program comes from source.
    sites: Vec<Site>,
    /// The standard passes that have yet to run.
    remaining: Vec<Pass<'static>>,
}

/// The compilation whose options, threads and timings a pipeline uses.
#[derive(Debug)]
enum Context<'a> {
    Source(&'a Compilation),
    /// One of no source, for IR that is given.
    Empty(Box<Compilation>),
}

impl Deref for Context<'_> {
    type Target = Compilation;

    fn deref(&self) -> &Compilation {
        match self {
            Self::Source(compilation) => compilation,
            Self::Empty(compilation) => compilation,
        }
    }
}

impl Compilation {
    /// The root module before any pass: its `main` or `main!` or, if it has neither, the roots of
    /// [`Self::ir`].
    ///
    /// # Errors
    ///
    /// If the program has errors.
    pub fn pipeline(&self) -> Result<Pipeline<'_>, Error> {
        let root = self.root();
        let has_entry = root.canonical().is_some_and(|module| module.entry.is_some());
        let roots = if has_entry { Roots::Main(root.id()) } else { Roots::Everything(root.id()) };
        let lowered = self.lowered(roots)?;
        Ok(Pipeline::start(Context::Source(self), lowered.program, lowered.sites))
    }
}

impl<'a> Pipeline<'a> {
    /// Starts from a program that was built or read, in any phase.
    ///
    /// # Errors
    ///
    /// If it is malformed.
    pub fn new(program: ir::Program, options: Options) -> Result<Self, Error> {
        ir::verify(&program).map_err(Error::Malformed)?;
        let mut empty = Box::new(Compilation::from_text("", "", options));
        empty.timings = Timings::default();
        Ok(Self::start(Context::Empty(empty), program, Vec::new()))
    }

    fn start(context: Context<'a>, program: ir::Program, sites: Vec<Site>) -> Self {
        let mut remaining = context.passes();
        remaining.retain(|pass| pass.takes() >= program.phase);
        Self { context, program, sites, remaining }
    }

    /// The program as it now is.
    pub fn ir(&self) -> &ir::Program {
        &self.program
    }

    /// The program as it now is, to keep.
    pub fn into_ir(self) -> ir::Program {
        self.program
    }

    /// The standard passes that have yet to run. The options say which there are.
    pub fn remaining(&self) -> &[Pass<'static>] {
        &self.remaining
    }

    /// Runs those of them that come before the one with this name.
    ///
    /// # Errors
    ///
    /// If none has that name, or the program is malformed.
    pub fn advance_to(&mut self, name: &str) -> Result<(), Error> {
        let position = position_of(name, &self.remaining)?;
        let earlier: Vec<_> = self.remaining.drain(..position).collect();
        self.apply(&earlier)
    }

    /// Runs some passes here, one's own or [Whittle's](Pass::named). The standard passes for a phase
    /// that they leave are then no longer to run.
    ///
    /// # Errors
    ///
    /// If one of them takes another phase than it would meet, or leaves the program malformed.
    pub fn apply(&mut self, passes: &[Pass<'_>]) -> Result<(), Error> {
        let outcome = self.context.transform(&mut self.program, passes, true, &mut |_, _| {});
        self.remaining.retain(|pass| pass.takes() >= self.program.phase);
        outcome.map_err(Error::Malformed)
    }

    /// Runs the remaining passes, which leave the program [expanded](ir::Phase::Expanded).
    ///
    /// # Errors
    ///
    /// If the program is malformed.
    pub fn finish(&mut self) -> Result<(), Error> {
        let remaining = std::mem::take(&mut self.remaining);
        self.apply(&remaining)
    }

    /// Finishes the program and runs it on the evaluator, which checks every use of memory.
    ///
    /// Each root that takes nothing and gives an `I32` runs in turn, as a `main` does, until one
    /// ends with another exit code than 0.
    ///
    /// # Errors
    ///
    /// If it is malformed, has no such root, misuses memory or reaches a limit.
    pub fn evaluate(&mut self, limits: Limits, host: &mut dyn Host) -> Result<i32, Error> {
        self.run(Engine::Bounded(limits), host)
    }

    /// As [`evaluate`](Self::evaluate), but as machine code in this process.
    ///
    /// # Errors
    ///
    /// If it is malformed, has no root to run, or cannot be compiled.
    ///
    /// # Safety
    ///
    /// The program must use memory soundly, which the verifier cannot check: no index may be out of
    /// range, no address wild, and no payload read from another variant.
    #[cfg(feature = "native")]
    #[expect(unsafe_code, reason = "only the caller can vouch for IR of its own")]
    pub unsafe fn run_natively(&mut self, host: &mut dyn Host) -> Result<i32, Error> {
        self.run(Engine::Native, host)
    }

    /// How long each stage and pass has taken so far.
    pub fn timings(&self) -> Vec<Timing> {
        self.context.timings()
    }

    fn run(&mut self, engine: Engine, host: &mut dyn Host) -> Result<i32, Error> {
        self.finish()?;
        let entries = self.entries();
        if entries.is_empty() {
            return Err(Error::Unavailable("no root takes nothing and gives an `I32`".to_owned()));
        }
        let mut loaded = Loaded::new(&self.context, &self.program, engine)?;
        let mut exit_code = 0;
        for entry in entries {
            let mut reporter = Reporter::default();
            let ending = loaded.run(entry, host, &mut |host, report, text| {
                reporter.show(host, report, self.heading(report).as_bytes(), text);
            })?;
            exit_code = reporter.finish(host, ending.map_err(|failure| failure.to_string()));
            if exit_code != 0 {
                break;
            }
        }
        loaded.finish().map(|()| exit_code)
    }

    fn entries(&self) -> Vec<FunctionId> {
        let is_entry = |&root: &FunctionId| {
            let function = &self.program[root];
            function.parameters().is_empty() && function.result == LayoutId::number(NumberType::I32)
        };
        self.program.roots.iter().copied().filter(is_entry).collect()
    }

    /// What goes in front of a report: its place in the source, if its site has one.
    fn heading(&self, report: Report) -> String {
        match report {
            Report::Debug(site) | Report::ExpectFailed(site)
                if (site as usize) < self.sites.len() =>
            {
                self.context.heading(&self.sites, report)
            }
            Report::Debug(site) => format!("[site {site}] "),
            Report::ExpectFailed(site) => format!("[site {site}] this expect failed\n"),
            Report::Value => String::new(),
            _ => unreachable!("every `Report` has an arm"),
        }
    }
}
