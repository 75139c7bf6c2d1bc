//! Runs the IR on either engine: as native code, or on the evaluator.

use whittle_eval::{Evaluator, Limits, Stop};
#[cfg(feature = "native")]
use whittle_gen::{Image, Purpose};
use whittle_mono::ir::{self, FunctionId, Origin};
use whittle_runtime::{Calls, Failure, Host, Listener};

use crate::{Compilation, Error};

/// What runs a program. All engines give the same results.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// Machine code from Cranelift, loaded into this process.
    #[cfg(feature = "native")]
    #[default]
    Native,
    /// The evaluator, which is slow but checks every use of memory, and that none leaks. It is
    /// the default where there is no machine code.
    #[cfg_attr(not(feature = "native"), default)]
    Eval,
    /// The evaluator, with bounds on its steps, memory and output.
    Bounded(Limits),
}

/// A program that an engine is ready to run. Its roots share their top-level values.
pub(crate) enum Loaded<'a> {
    #[cfg(feature = "native")]
    Native(Box<Image>),
    Eval(Box<Evaluator<'a>>),
}

/// How a root ended: with an exit code, or in a crash.
pub(crate) type Ending = Result<i32, Failure>;

impl<'a> Loaded<'a> {
    pub(crate) fn new(
        #[cfg_attr(not(feature = "native"), expect(unused_variables))] compilation: &Compilation,
        program: &'a ir::Program,
        engine: Engine,
    ) -> Result<Self, Error> {
        let evaluator = |limits| Self::Eval(Box::new(Evaluator::new(program, limits)));
        Ok(match engine {
            #[cfg(feature = "native")]
            Engine::Native => {
                let (generator, code) = compilation.generate(program, Purpose::Run)?;
                #[expect(unsafe_code, reason = "only the driver knows where the IR came from")]
                // SAFETY: `code` is this generator's, and `program` was compiled from checked
                // modules. Other IR comes only by way of `Pipeline::run_natively`, which is unsafe.
                // A module given to `from_module` has been validated.
                let image = unsafe { generator.load_unchecked(&code) }?;
                Self::Native(Box::new(image))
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
        match self {
            #[cfg(feature = "native")]
            Self::Native(image) => Ok(image.run(root, host, listener)),
            Self::Eval(evaluator) => evaluator.run(root, host, listener).map(Ok).or_else(stopped),
        }
    }

    /// Where the last run crashed, and the calls that led there.
    pub(crate) fn calls(&self) -> Calls<Origin> {
        match self {
            #[cfg(feature = "native")]
            Self::Native(image) => image.calls(),
            Self::Eval(evaluator) => evaluator.calls(),
        }
    }

    /// Readies the engine for a run that is bounded by itself. If the last one `has_stopped` midway,
    /// all that the program has on the heap is freed first.
    #[inline]
    pub(crate) fn prepare(&mut self, program: &'a ir::Program, engine: Engine, has_stopped: bool) {
        match self {
            #[cfg(feature = "native")]
            Self::Native(image) if has_stopped => image.forget(),
            #[cfg(feature = "native")]
            Self::Native(_) => {}
            Self::Eval(evaluator) => {
                let limits =
                    if let Engine::Bounded(limits) = engine { limits } else { Limits::default() };
                if has_stopped {
                    **evaluator = Evaluator::new(program, limits);
                }
                evaluator.renew(limits);
            }
        }
    }

    /// Checks, if the engine can, that the runs left nothing on the heap.
    pub(crate) fn finish(self) -> Result<(), Error> {
        match self {
            #[cfg(feature = "native")]
            Self::Native(_) => Ok(()),
            Self::Eval(evaluator) => evaluator.finish().or_else(|stop| stopped(stop).map(drop)),
        }
    }
}

fn stopped(stop: Stop) -> Result<Ending, Error> {
    match stop {
        Stop::Failure(failure) => Ok(Err(failure)),
        Stop::Exhausted(resource) => Err(Error::Exhausted(resource)),
        Stop::Trap(_) => Err(Error::Trap(stop)),
        _ => unreachable!("every `Stop` has an arm"),
    }
}
