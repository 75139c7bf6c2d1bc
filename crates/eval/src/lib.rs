//! A checking evaluator for Whittle's IR.
//!
//! It runs the same expanded program as native code does, on a heap of bytes with the real
//! layouts, and gives the same results and the same crashes. Where native code would go wrong
//! silently, it stops with a [`Trap`]: a bad tag, a wild or uninitialised read, a use after free, a
//! double free, or a leak. A trap is always the compiler's fault, never the program's.
//!
//! ```
//! use whittle_base::NumberType;
//! use whittle_eval::{Evaluator, Limits};
//! use whittle_ir::{Binary, Builder, Program, Terminator};
//! use whittle_ir::layout::LayoutId;
//! use whittle_runtime::CapturedHost;
//!
//! let integer = LayoutId::number(NumberType::I32);
//! let mut builder = Builder::new("answer", &[], integer);
//! let (six, seven) = (builder.number(6, integer), builder.number(7, integer));
//! let product = builder.binary(Binary::Multiply, six, seven);
//! builder.end(Terminator::Return(product));
//! let mut program = Program::default();
//! let answer = program.declare();
//! program[answer] = builder.finish();
//!
//! let mut evaluator = Evaluator::new(&program, Limits::default());
//! assert_eq!(evaluator.run(answer, &mut CapturedHost::default(), &mut |_, _, _| {}), Ok(42));
//! assert_eq!(evaluator.finish(), Ok(()));
//! ```

#![warn(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]

mod arithmetic;
mod decode;
mod heap;
mod machine;
mod services;
mod step;
mod stop;
#[cfg(test)]
mod tests;

use whittle_ir::{FunctionId, Origin, Phase, Program, verify_as};
use whittle_runtime::{Calls, CapturedHost, Host, Listener};

use crate::machine::Machine;
use crate::services::Callbacks;

pub use crate::stop::{Fault, Resource, Stop, Trap};

/// The most that an [`Evaluator`] may use over all its runs. By default there is no limit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Steps, each of which is about one instruction of the IR, or the copying of 64 bytes.
    pub steps: Option<u64>,
    /// Bytes of heap in use at one time. The stack may take as many again.
    pub memory: Option<u64>,
    /// Bytes handed to the host and the listener.
    pub output: Option<u64>,
}

/// Runs the roots of one program. They share its heap, so a top-level value is computed once.
pub struct Evaluator<'a> {
    program: &'a Program,
    /// The machine, or why the program cannot run at all.
    machine: Result<Machine<'a>, Trap>,
    /// Whether a run has stopped midway, and so abandoned what it held.
    has_stopped: bool,
}

impl<'a> Evaluator<'a> {
    /// Prepares to run a program. Unless it passes the verifier as one that is
    /// [expanded](Phase::Expanded), every run traps with [`Fault::IllFormed`].
    pub fn new(program: &'a Program, limits: Limits) -> Self {
        let refusal = |cause: whittle_ir::Fault| Trap {
            fault: Fault::IllFormed,
            function: cause.function().map(|id| program[id].name.clone()).unwrap_or_default(),
            cause: Some(Box::new(cause)),
        };
        let verdict = verify_as(program, Phase::Expanded).map_err(refusal);
        Self {
            program,
            machine: verdict.map(|()| Machine::new(program, limits)),
            has_stopped: false,
        }
    }

    /// Runs a function of no parameters, and gives the low 32 bits of its result. What it
    /// reports goes to `listener`, and its other effects to `host`.
    ///
    /// # Errors
    ///
    /// The run stops if the program crashes, traps or reaches a limit. Other roots can still run.
    ///
    /// # Panics
    ///
    /// If `root` is not a function of the program, or if `host` or `listener` panics.
    pub fn run(
        &mut self,
        root: FunctionId,
        host: &mut dyn Host,
        listener: &mut Listener<'_>,
    ) -> Result<i32, Stop> {
        // A panic stops the run too, and leaves no chance to note that afterwards.
        let had_stopped = std::mem::replace(&mut self.has_stopped, true);
        let outcome = self.machine().and_then(|it| it.run(root, &mut Callbacks { host, listener }));
        self.has_stopped = had_stopped || outcome.is_err();
        outcome.map(|word| word as i32)
    }

    /// Where the last run stopped and the calls that led there, or none if it gave a result.
    pub fn calls(&self) -> Calls<Origin> {
        self.machine.as_ref().map(Machine::calls).unwrap_or_default()
    }

    /// Lets the runs from now on take as many steps, and give as much output, as `limits` allow.
    pub fn renew(&mut self, limits: Limits) {
        if let Ok(machine) = &mut self.machine {
            machine.renew(limits);
        }
    }

    /// Releases the top-level values, and checks that nothing is left on the heap.
    ///
    /// A run that stops releases nothing, so after one there is nothing to check.
    ///
    /// # Errors
    ///
    /// The result is a trap if memory has leaked, or if releasing it goes wrong.
    pub fn finish(mut self) -> Result<(), Stop> {
        if self.has_stopped {
            return Ok(());
        }
        if let Some(cleanup) = self.program.cleanup {
            self.run(cleanup, &mut CapturedHost::default(), &mut |_, _, _| {})?;
        }
        self.machine()?.check_for_leaks()
    }

    fn machine(&mut self) -> Result<&mut Machine<'a>, Stop> {
        self.machine.as_mut().map_err(|refusal| Stop::Trap(refusal.clone()))
    }
}
