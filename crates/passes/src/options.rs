//! How passes are run, and how their work on each function is shared out.

use whittle_ir::{Block, Function, FunctionId, InlinedOrigins, Program};

/// How to run passes.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Options {
    /// Whether the [standard list](crate::Pass::standard) has the passes that only optimise.
    pub optimise: bool,
    /// Whether to verify the IR after each pass. By default, only a debug build does.
    pub verify: bool,
    /// Whether to verify the program that is given, and what a [pass of one's own](crate::Pass::new)
    /// leaves, even if `verify` is off. By default it is on. Passes may panic on malformed IR.
    pub verify_input: bool,
    /// How to run a pass over many functions. The result does not depend on it.
    pub scheduler: Scheduler,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            optimise: true,
            verify: cfg!(debug_assertions),
            verify_input: true,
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

impl Options {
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
