//! The order of the passes.

use whittle_ir::{Block, Fault, Function, FunctionId, InlinedOrigins, Phase, Program, verify};

use crate::{count, dead, optimise, prune, tail, tidy};

/// How to run passes.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Whether to run the optimiser.
    pub optimise: bool,
    /// Whether to verify the IR after each pass. By default, only a debug build does.
    pub verify: bool,
    /// How to run a pass over many functions. The result does not depend on it.
    pub scheduler: Scheduler,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            optimise: true,
            verify: cfg!(debug_assertions),
            scheduler: |tasks, work| tasks.iter_mut().for_each(work),
        }
    }
}

/// A way to do some work on each of several tasks, in any order or all at once.
///
/// With rayon it is `|tasks, work| tasks.par_iter_mut().for_each(work)`.
pub type Scheduler = fn(&mut [Task], &(dyn Fn(&mut Task) + Sync));

/// One function's share of a pass.
#[derive(Debug)]
pub struct Task {
    pub(crate) id: FunctionId,
    pub(crate) function: Function,
    /// The origins of the code that the pass inlines into the function.
    pub(crate) origins: InlinedOrigins,
}

/// Takes a [`Phase::Built`] program to [`Phase::Counted`].
pub fn finish(program: &mut Program, options: Options) -> Result<(), Fault> {
    program.functions.iter_mut().for_each(Function::sort_blocks);
    prune::functions(program);
    options.check(program, "lowering")?;
    options.rewrite_all(program, |_, id, function| {
        tidy::function(function);
        tail::make_loop(id, function);
        dead::sweep(function);
    });
    options.check(program, "tidying")?;
    if options.optimise {
        optimise::program(program, options)?;
    }
    count::program(program, options)?;
    program.phase = Phase::Counted;
    options.check(program, "counting")
}

/// Takes a [`Phase::Counted`] program to [`Phase::Expanded`], which is what engines run.
///
/// # Errors
///
/// If the program is in another phase, or if the options ask for verification and the result is
/// malformed.
pub fn expand(program: &mut Program, options: Options) -> Result<(), Fault> {
    if program.phase != Phase::Counted {
        return Err(Fault::new("only a counted program can be expanded"));
    }
    crate::expand::program(program, options);
    program.phase = Phase::Expanded;
    options.check(program, "expansion")
}

impl Options {
    /// Verifies the program, if that is asked for.
    pub(crate) fn check(self, program: &Program, pass: &'static str) -> Result<(), Fault> {
        if self.verify { verify(program).map_err(|fault| fault.after(pass)) } else { Ok(()) }
    }

    /// Rewrites every function. The program that `pass` sees has no function bodies.
    pub(crate) fn rewrite_all(
        self,
        program: &mut Program,
        pass: impl Fn(&Program, FunctionId, &mut Function) + Sync,
    ) {
        self.rewrite(program, program.function_ids(), pass);
    }

    /// Rewrites some functions. The program that `pass` sees has the bodies of the others only.
    pub(crate) fn rewrite(
        self,
        program: &mut Program,
        functions: impl Iterator<Item = FunctionId>,
        pass: impl Fn(&Program, FunctionId, &mut Function) + Sync,
    ) {
        self.run_tasks(program, functions, |program, it| pass(program, it.id, &mut it.function));
    }

    /// As [`Self::rewrite`], for a pass that makes new origins.
    pub(crate) fn run_tasks(
        self,
        program: &mut Program,
        functions: impl Iterator<Item = FunctionId>,
        pass: impl Fn(&Program, &mut Task) + Sync,
    ) {
        let take = |id| {
            let function = std::mem::take(&mut program[id]);
            Task { id, function, origins: program.origins.draft() }
        };
        let mut tasks: Vec<Task> = functions.map(take).collect();
        (self.scheduler)(&mut tasks, &|task| pass(program, task));
        for Task { id, mut function, origins } in tasks {
            program
                .origins
                .commit(origins, function.blocks.iter_mut().flat_map(Block::origins_mut));
            program[id] = function;
        }
    }
}
