//! Takes a program from the form in which it is built to the form in which it runs.
//!
//! [`finish`] tidies it, optimises it if asked, and counts its references. [`expand`] then spells
//! out what is left for an engine. The small passes that several of these share are below.

pub(crate) mod dead;
pub(crate) mod prune;
pub(crate) mod tail;
pub(crate) mod tidy;

use crate::ir::{Function, FunctionId, Phase, Program};
use crate::verify::{Fault, verify};
use crate::{count, optimise};

/// A way to do some work on each of several tasks, in any order or all at once.
///
/// With rayon it is `|tasks, work| tasks.par_iter_mut().for_each(work)`.
pub type Scheduler = fn(&mut [Task], &(dyn Fn(&mut Task) + Sync));

/// One function's share of a pass.
#[derive(Debug)]
pub struct Task {
    id: FunctionId,
    function: Function,
}

/// How the passes run.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Settings {
    /// Whether to optimise.
    pub optimise: bool,
    /// Whether to verify the program after each pass.
    pub verify: bool,
    /// How to run a pass over many functions. The result does not depend on it.
    pub scheduler: Scheduler,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            optimise: true,
            verify: cfg!(debug_assertions),
            scheduler: |tasks, work| tasks.iter_mut().for_each(work),
        }
    }
}

/// Takes a [`Phase::Built`] program to [`Phase::Counted`].
///
/// # Errors
///
/// If the settings ask for verification, and a pass left the program malformed.
pub fn finish(program: &mut Program, settings: Settings) -> Result<(), Fault> {
    program.functions.iter_mut().filter(|f| !f.blocks.is_empty()).for_each(Function::sort_blocks);
    prune::functions(program);
    settings.check(program, "lowering")?;
    settings.each(program, |_, id, function| {
        tidy::function(function);
        tail::make_loop(id, function);
        dead::sweep(function);
    });
    settings.check(program, "tidying")?;
    if settings.optimise {
        optimise::program(program, settings)?;
    }
    count::program(program, settings)?;
    program.phase = Phase::Counted;
    settings.check(program, "counting")
}

/// Takes a [`Phase::Counted`] program to [`Phase::Expanded`], which is what engines run.
///
/// # Errors
///
/// As for [`finish`].
pub fn expand(program: &mut Program, settings: Settings) -> Result<(), Fault> {
    crate::expand::program(program, settings);
    program.phase = Phase::Expanded;
    settings.check(program, "expansion")
}

impl Settings {
    /// Verifies the program, if that is asked for.
    pub(crate) fn check(self, program: &Program, pass: &'static str) -> Result<(), Fault> {
        if self.verify { verify(program).map_err(|fault| fault.after(pass)) } else { Ok(()) }
    }

    /// Rewrites every function. The program that `pass` sees has no function bodies.
    pub(crate) fn each(
        self,
        program: &mut Program,
        pass: impl Fn(&Program, FunctionId, &mut Function) + Sync,
    ) {
        self.each_of(program, program.function_ids(), pass);
    }

    /// Rewrites some functions. The program that `pass` sees has the bodies of the others only.
    pub(crate) fn each_of(
        self,
        program: &mut Program,
        functions: impl Iterator<Item = FunctionId>,
        pass: impl Fn(&Program, FunctionId, &mut Function) + Sync,
    ) {
        let take = |id| Task { id, function: std::mem::take(&mut program[id]) };
        let mut tasks: Vec<Task> = functions.map(take).collect();
        (self.scheduler)(&mut tasks, &|task| pass(program, task.id, &mut task.function));
        tasks.into_iter().for_each(|task| program[task.id] = task.function);
    }
}
