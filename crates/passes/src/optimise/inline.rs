//! Replaces calls by the bodies of their functions.
//!
//! A body is copied where that makes less code, or where it is likely to pay: in a loop, or where
//! a function value that it calls is known. So `List.walk` with a lambda becomes a loop around the
//! lambda's body. The callees are optimised already, and only the caller changes.

use rustc_hash::FxHashSet;
use whittle_ir::{
    Block, BlockId, Callee, Function, FunctionId, Groups, InlinedOrigins, Instruction, Managed,
    Operation, Program, Terminator, Value, Values,
};

use super::local::simplify_fully;
use super::overview::Overview;
use super::summary::{self, Summary};
use crate::options::Options;
use crate::{dead, tail, tidy};

/// How many levels of lambdas passed to inlined functions are seen through.
const INLINING_ROUNDS: usize = 6;
/// The greatest size of a function that is inlined anywhere.
const TINY: usize = 5;
/// The same, in a caller that has room.
const SMALL: usize = 10;
/// The same, in a loop or a recursive function.
const IN_LOOP: usize = 48;
/// The same, where it is passed a lambda that it calls.
const WITH_LAMBDA: usize = 48;
/// The same, where nothing else uses it.
const USED_ONCE: usize = 48;
/// The same, where that one use may run many times.
const USED_ONCE_OFTEN: usize = 200;
/// The size at which a caller has no more room, since register allocation slows as it grows.
const FULL: usize = 1200;
/// The greatest size of a constant that stands in for its global.
const CONSTANT: usize = 12;

/// The `inline` pass: optimises each function after those that it uses.
pub(crate) fn program(program: &mut Program, options: Options) -> Overview {
    let uses = program.uses();
    let mut overview = Overview::new(program, &uses);
    call_lone_globals(program, &overview);
    for wave in waves(program, &uses) {
        optimise(program, options, &mut overview, &wave);
    }
    overview
}

/// A global that nothing but one root reads, once, is computed by an ordinary call.
fn call_lone_globals(program: &mut Program, overview: &Overview) {
    for root in program.roots.iter().filter(|root| overview.use_counts[root.index()] == 0) {
        for instruction in &mut program.functions[root.index()][BlockId::ENTRY].instructions {
            if let Operation::Managed(Managed::Global(global)) = instruction.operation
                && overview.use_counts[global.index()] == 1
            {
                instruction.operation = Operation::Call(Callee::Function(global));
            }
        }
    }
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

/// Optimises some functions, none of which is inlined into another.
pub(super) fn optimise(
    program: &mut Program,
    options: Options,
    overview: &mut Overview,
    wave: &[FunctionId],
) {
    wave.iter().for_each(|id| overview.summaries[id.index()] = None);
    options.run_tasks(program, wave.iter().copied(), |program, task| {
        let (id, function) = (task.id, &mut task.function);
        let mut inliner = Inliner::new(program, overview, id);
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
        overview.summaries[id.index()] = Some(Summary::new(id, &program[id]));
    }
}

/// Inlines into one function, over several rounds.
struct Inliner<'a> {
    program: &'a Program,
    overview: &'a Overview,
    is_recursive: bool,
    is_warm: bool,
    inlined: FxHashSet<FunctionId>,
    size: usize,
}

impl<'a> Inliner<'a> {
    fn new(program: &'a Program, overview: &'a Overview, caller: FunctionId) -> Self {
        let is_recursive = overview.is_on_cycle[caller.index()];
        let is_warm = overview.is_warm[caller.index()];
        Self { program, overview, is_recursive, is_warm, inlined: FxHashSet::default(), size: 0 }
    }

    /// Inlines calls in a tidy function, and tells whether it is now untidy.
    fn calls(&mut self, function: &mut Function, origins: &mut InlinedOrigins) -> bool {
        let chosen = self.choose(function);
        if chosen.is_empty() {
            return false;
        }
        for mut block in function.block_ids() {
            for instruction in std::mem::take(&mut function[block].instructions) {
                match instruction.operation.function() {
                    Some(callee) if chosen.contains(&instruction.result) => {
                        block =
                            splice(function, block, instruction, &self.program[callee], origins);
                    }
                    _ => function[block].instructions.push(instruction),
                }
            }
        }
        true
    }

    /// The results of the calls to inline.
    fn choose(&mut self, function: &Function) -> FxHashSet<Value> {
        let mut chosen = FxHashSet::default();
        let mut lambdas = FxHashSet::default();
        let loops = function.loops(&function.predecessors());
        self.size = summary::size(function);
        for (block, in_loop) in function.blocks.iter().zip(loops) {
            let crashes = matches!(block.terminator, Terminator::Crash(_));
            let is_hot = !crashes && (self.is_recursive || in_loop.is_some());
            for instruction in &block.instructions {
                if instruction.closure_code().is_some() {
                    lambdas.insert(instruction.result);
                }
                let Some(id) = instruction.operation.function() else { continue };
                let Some(callee) = &self.overview.summaries[id.index()] else { continue };
                let is_wanted = if instruction.callee().is_some() {
                    let mut arguments = instruction.operands.iter().zip(&callee.calls_parameter);
                    let has_lambda = arguments.any(|(it, &called)| called && lambdas.contains(it));
                    !callee.is_recursive
                        && callee.size <= self.allowance(id, callee, is_hot, has_lambda)
                } else {
                    matches!(instruction.operation, Operation::Managed(Managed::Global(_)))
                        && callee.is_constant
                        && callee.size <= CONSTANT
                };
                if is_wanted {
                    self.size += callee.size;
                    self.inlined.insert(id);
                    chosen.insert(instruction.result);
                }
            }
        }
        chosen
    }

    /// The greatest size at which a call is inlined.
    fn allowance(&self, id: FunctionId, callee: &Summary, is_hot: bool, has_lambda: bool) -> usize {
        if self.size >= FULL {
            return TINY;
        }
        let is_only_use = self.overview.use_counts[id.index()] == 1 && !self.inlined.contains(&id);
        let allowances = [
            (callee.loops == 0, SMALL),
            (is_hot && callee.loops <= 1, IN_LOOP),
            (has_lambda, WITH_LAMBDA),
            (is_only_use && callee.loops == 0, USED_ONCE),
            (is_only_use && callee.loops == 0 && self.is_warm, USED_ONCE_OFTEN),
            (is_only_use && callee.loops <= 1 && is_hot, USED_ONCE_OFTEN),
        ];
        let applicable = allowances.into_iter().filter(|&(applies, _)| applies);
        applicable.map(|(_, size)| size).max().unwrap_or(TINY)
    }
}

/// Ends a block with a copy of the callee in place of a call, and gives the block that follows it.
fn splice(
    caller: &mut Function,
    block: BlockId,
    call: Instruction,
    callee: &Function,
    origins: &mut InlinedOrigins,
) -> BlockId {
    let mut rest = Block::default();
    rest.parameters.push(call.result);
    rest.take_terminator(&mut caller[block]);
    let after = caller.new_block(rest);
    let (first_value, first_block) = (caller.values.len(), caller.blocks.len());
    caller[block].terminator = Terminator::Jump(BlockId::new(first_block), call.operands);
    caller.values.extend(&callee.values);
    caller.is_library &= callee.is_library;
    let renamed = |value: Value| Value::new(first_value + value.index());
    for mut copy in callee.blocks.iter().cloned() {
        let results = copy.instructions.iter_mut().map(|instruction| &mut instruction.result);
        copy.parameters.iter_mut().chain(results).for_each(|value| *value = renamed(*value));
        copy.replace_uses(renamed);
        copy.origins_mut().for_each(|origin| *origin = origins.inlined(*origin, call.origin));
        for target in copy.terminator.successors_mut() {
            *target = BlockId::new(first_block + target.index());
        }
        if let Terminator::Return(result) = copy.terminator {
            copy.terminator = Terminator::Jump(after, Values::from_slice(&[result]));
        }
        caller.new_block(copy);
    }
    after
}
