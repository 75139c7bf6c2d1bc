//! Makes a program faster without changing what it does.
//!
//! ```text
//! List.walk(xs, 0, |sum, x| sum + (List.get(ys, x) ?? 0))
//! ```
//!
//! becomes one loop with a bounds check: [`inline`] copies in `List.walk`, [`simplify`] finds which
//! function it calls, [`inline`] copies in the lambda and `List.get`, [`thread`] takes each of
//! their results straight to its branch, and [`split`] does away with the `Ok`.
//!
//! Functions are optimised after those that they use, in waves within which they are independent.
//! Then what was too large to inline is [`specialise`]d, and [`signatures`] are trimmed. Last come
//! the passes that would hide something from the others: [`ranges`], [`select`], [`sink`] and
//! [`hole`]. Nothing here knows about reference counts.

mod arithmetic;
mod hole;
mod inline;
mod knowledge;
mod ranges;
mod select;
mod signatures;
mod simplify;
mod sink;
mod specialise;
mod split;
mod summary;
mod thread;
mod versions;

use whittle_ir::Fault;
use whittle_ir::layout::Layouts;
use whittle_ir::{
    BlockId, Callee, Function, FunctionId, Groups, Instruction, Managed, Operation, Program,
};

use crate::Options;
use crate::{dead, prune, tail, tidy};
use inline::Inliner;
use specialise::Specialiser;
use summary::Summary;

/// How many levels of lambdas passed to inlined functions are seen through.
const INLINING_ROUNDS: usize = 6;
/// How often a function is simplified between one inlining and the next, at most.
const SIMPLIFYING_ROUNDS: usize = 6;
/// How long a chain of specialised functions may be.
const SPECIALISING_ROUNDS: usize = 8;
/// How many levels of records in a parameter are split.
const SPLITTING_ROUNDS: usize = 2;
/// The size that specialising may add to a program, beyond doubling it.
const SPECIALISING_ALLOWANCE: usize = 4000;

/// What is known of each function of the program.
struct Overview {
    /// How often other functions name it.
    use_counts: Vec<u32>,
    /// Whether a call of it may lead to another.
    is_on_cycle: Vec<bool>,
    /// Whether it may run many times: it is a value, loops or recurs, or is used by one that does.
    is_warm: Vec<bool>,
    /// Its summary, once it is optimised.
    summaries: Vec<Option<Summary>>,
}

/// Optimises a program whose functions are tidy, and leaves them so.
pub(crate) fn program(program: &mut Program, options: Options) -> Result<(), Fault> {
    let uses = program.uses();
    let mut overview = Overview::new(program, &uses);
    overview.call_lone_globals(program);
    for wave in waves(program, &uses) {
        overview.optimise(program, options, &wave);
    }
    options.check(program, "inlining")?;
    overview.specialise(program, options);
    prune::functions(program);
    options.check(program, "specialising")?;
    for _ in 0..SPLITTING_ROUNDS {
        signatures::split_records(program, options);
    }
    signatures::remove_unused(program, options);
    options.check(program, "changing signatures")?;
    options.rewrite_all(program, |program, id, function| {
        ranges::drop_checks(&program.layouts, function);
        select::numbers(function);
        sink::constructors(&program.layouts, function);
        hole::make_loop(&program.layouts, id, function);
    });
    options.check(program, "finishing")
}

/// Groups the functions so that each comes after those it uses, but for one use in each cycle.
fn waves(program: &Program, uses: &Groups<usize>) -> Vec<Vec<FunctionId>> {
    let mut waves: Vec<Vec<FunctionId>> = Vec::new();
    let mut is_seen = vec![false; program.functions.len()];
    // For each function that is done, the first wave in which its users may be.
    let mut wave_after = vec![0; program.functions.len()];
    let mut path: Vec<(usize, std::slice::Iter<usize>)> = Vec::new();
    let mut roots = program.roots.iter().map(|root| root.index());
    loop {
        let next = match path.last_mut() {
            Some((_, used)) => used.copied().find(|&used| !is_seen[used]),
            None => roots.find(|&root| !is_seen[root]),
        };
        if let Some(next) = next {
            is_seen[next] = true;
            path.push((next, uses[next].iter()));
        } else if let Some((done, _)) = path.pop() {
            let wave = uses[done].iter().map(|&used| wave_after[used]).max().unwrap_or(0);
            waves.resize(waves.len().max(wave + 1), Vec::new());
            waves[wave].push(FunctionId::new(done));
            wave_after[done] = wave + 1;
        } else {
            return waves;
        }
    }
}

impl Overview {
    fn new(program: &Program, uses: &Groups<usize>) -> Self {
        let count = program.functions.len();
        let mut use_counts = vec![0; count];
        for user in 0..count {
            for &used in uses[user].iter().filter(|&&used| used != user) {
                use_counts[used] += 1;
            }
        }
        let is_on_cycle = uses.on_cycle();
        let loops = (0..count).filter(|&id| program.functions[id].has_loop());
        let values = program
            .functions
            .iter()
            .flat_map(Function::instructions)
            .filter_map(Instruction::closure_code);
        let repeated = (0..count)
            .filter(|&id| is_on_cycle[id])
            .chain(loops)
            .chain(values.map(FunctionId::index));
        let is_warm = uses.reach(repeated.collect(), |id| id);
        Self { use_counts, is_on_cycle, is_warm, summaries: vec![None; count] }
    }

    /// A global that nothing but one root reads, once, is computed by an ordinary call.
    fn call_lone_globals(&self, program: &mut Program) {
        for root in program.roots.iter().filter(|root| self.use_counts[root.index()] == 0) {
            for instruction in &mut program.functions[root.index()][BlockId::ENTRY].instructions {
                if let Operation::Managed(Managed::Global(global)) = instruction.operation
                    && self.use_counts[global.index()] == 1
                {
                    instruction.operation = Operation::Call(Callee::Function(global));
                }
            }
        }
    }

    /// Optimises some functions, none of which is inlined into another.
    fn optimise(&mut self, program: &mut Program, options: Options, wave: &[FunctionId]) {
        wave.iter().for_each(|id| self.summaries[id.index()] = None);
        options.run_tasks(program, wave.iter().copied(), |program, task| {
            let (id, function) = (task.id, &mut task.function);
            let mut inliner = Inliner::new(program, self, id);
            for round in 0..INLINING_ROUNDS {
                if inliner.calls(function, &mut task.origins) {
                    tidy::function(function);
                    tail::make_loop(id, function);
                } else if round > 0 {
                    break;
                }
                simplify_fully(&program.layouts, function);
            }
            tail::make_loop(id, function);
            dead::renumber(function);
        });
        for &id in wave {
            self.summaries[id.index()] = Some(Summary::new(id, &program[id]));
        }
    }

    /// Copies functions for the lambdas that they are passed, and then those that the copies call.
    fn specialise(&mut self, program: &mut Program, options: Options) {
        let size: usize = self.summaries.iter().flatten().map(|summary| summary.size).sum();
        let mut specialiser = Specialiser::new(size + SPECIALISING_ALLOWANCE);
        let mut callers = program.reachable();
        for _ in 0..SPECIALISING_ROUNDS {
            let first_copy = program.functions.len();
            callers.retain(|&caller| specialiser.calls(program, self, caller));
            if callers.is_empty() {
                break;
            }
            options.rewrite(program, callers.iter().copied(), |_, id, function| {
                tail::make_loop(id, function);
                dead::sweep(function);
            });
            let copies: Vec<_> =
                (first_copy..program.functions.len()).map(FunctionId::new).collect();
            self.use_counts.resize(program.functions.len(), 0);
            self.is_on_cycle.resize(program.functions.len(), true);
            self.is_warm.resize(program.functions.len(), true);
            self.summaries.resize(program.functions.len(), None);
            self.optimise(program, options, &copies);
            callers.extend(copies);
        }
    }
}

/// Simplifies a tidy function until there is little left to gain, and leaves it tidy.
fn simplify_fully(layouts: &Layouts, function: &mut Function) {
    for round in 1..=SIMPLIFYING_ROUNDS {
        let mut is_changed = simplify::function(layouts, function);
        if is_changed {
            function.sort_blocks();
        }
        dead::sweep(function);
        tidy::function(function);
        if round < SIMPLIFYING_ROUNDS && function.blocks.len() > 1 {
            if thread::jumps(layouts, function) {
                tidy::function(function);
                is_changed = true;
            }
            is_changed |= split::parameters(layouts, function);
        }
        if !is_changed {
            return;
        }
    }
}
