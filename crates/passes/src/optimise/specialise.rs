//! Copies a function that is not inlined, once for each set of lambdas that it is passed.
//!
//! ```text
//! v2 = closure by_key v1           =>      v3 = call sort[by_key](v0, v1)
//! v3 = call sort(v0, v2)
//! ```
//!
//! The copy takes the lambda's captures in its place, and starts by building the function value
//! again. Optimising the copy then makes its calls direct, and the value is seldom built at all.

use rustc_hash::FxHashMap;
use whittle_ir::layout::LayoutId;
use whittle_ir::{
    Callee, Function, FunctionId, Instruction, Managed, Operation, Program, Value, Values,
};

use super::inline;
use super::overview::Overview;
use crate::options::Options;
use crate::{dead, prune, tail};

/// How long a chain of specialised functions may be.
const SPECIALISING_ROUNDS: usize = 8;
/// The size that specialising may add to a program, beyond doubling it.
const SPECIALISING_ALLOWANCE: usize = 4000;
/// The greatest size of a function that is copied.
const MAX_SIZE: usize = 600;
/// How many times over a function is copied: a lambda may capture another, without end.
const MAX_GENERATION: u8 = 2;
/// The most captures that become arguments.
const MAX_CAPTURES: usize = 12;

/// The `specialise` pass: copies functions for the lambdas that they are passed, and then those
/// that the copies call.
///
/// The overview that `inline` leaves is better than a new one, since it counts the uses that were
/// written, and not their inlined copies.
pub(crate) fn program(program: &mut Program, options: Options, overview: Option<Overview>) {
    let mut overview = overview.unwrap_or_else(|| Overview::of_optimised(program));
    let size: usize = overview.summaries.iter().flatten().map(|summary| summary.size).sum();
    let mut specialiser = Specialiser::new(size + SPECIALISING_ALLOWANCE);
    let mut callers = program.reachable();
    for _ in 0..SPECIALISING_ROUNDS {
        let first_copy = program.functions.len();
        callers.retain(|&caller| specialiser.calls(program, &overview, caller));
        if callers.is_empty() {
            break;
        }
        options.rewrite(program, callers.iter().copied(), |_, id, function| {
            tail::make_loop(id, function);
            dead::sweep(function);
        });
        let copies: Vec<_> = (first_copy..program.functions.len()).map(FunctionId::new).collect();
        overview.grow(program.functions.len());
        inline::optimise(program, options, &mut overview, &copies);
        callers.extend(copies);
    }
    prune::functions(program);
}

/// A parameter that is known to be a certain lambda.
#[derive(PartialEq, Eq, Hash)]
struct Lambda {
    position: usize,
    code: FunctionId,
    captures: Vec<LayoutId>,
}

/// The copies that have been made.
struct Specialiser {
    copies: FxHashMap<(FunctionId, Vec<Lambda>), FunctionId>,
    generations: FxHashMap<FunctionId, u8>,
    /// The total size of the copies that may still be made.
    budget: usize,
}

impl Specialiser {
    fn new(budget: usize) -> Self {
        Self { copies: FxHashMap::default(), generations: FxHashMap::default(), budget }
    }

    /// Redirects a function's calls to copies, and tells whether there were any. A new copy goes at
    /// the end of the program, not yet optimised.
    fn calls(&mut self, program: &mut Program, overview: &Overview, caller: FunctionId) -> bool {
        let is_closure = |instruction: &&Instruction| {
            instruction.closure_code().is_some() && instruction.operands.len() <= MAX_CAPTURES
        };
        let closures: FxHashMap<Value, Instruction> = program[caller]
            .instructions()
            .filter(is_closure)
            .map(|it| (it.result, it.clone()))
            .collect();
        let is_candidate =
            |call: &&Instruction| call.operands.iter().any(|it| closures.contains_key(it));
        let candidates: Vec<_> =
            program[caller].instructions().filter(is_candidate).cloned().collect();
        let mut redirected: FxHashMap<Value, Instruction> = (candidates.into_iter())
            .filter_map(|call| self.redirect(program, overview, caller, &closures, call))
            .map(|call| (call.result, call))
            .collect();
        let is_changed = !redirected.is_empty();
        for instruction in program[caller].instructions_mut() {
            if let Some(call) = redirected.remove(&instruction.result) {
                *instruction = call;
            }
        }
        is_changed
    }

    /// The call of a copy that can replace a call, if it passes lambdas that the callee calls.
    fn redirect(
        &mut self,
        program: &mut Program,
        overview: &Overview,
        caller: FunctionId,
        closures: &FxHashMap<Value, Instruction>,
        call: Instruction,
    ) -> Option<Instruction> {
        let Operation::Call(Callee::Function(callee)) = call.operation else { return None };
        let summary = overview.summaries.get(callee.index())?.as_ref()?;
        let (mut lambdas, mut operands) = (Vec::new(), Values::new());
        for (position, argument) in call.operands.iter().enumerate() {
            match closures.get(argument).filter(|_| summary.calls_parameter[position]) {
                Some(closure) => {
                    let captures = closure.operands.iter().map(|&it| program[caller].layout(it));
                    let code = closure.closure_code()?;
                    lambdas.push(Lambda { position, code, captures: captures.collect() });
                    operands.extend_from_slice(&closure.operands);
                }
                None => operands.push(*argument),
            }
        }
        let copy = self.copy_for(program, callee, summary.size, lambdas)?;
        let operation = Operation::Call(Callee::Function(copy));
        Some(Instruction::new(call.result, operation, operands, call.origin))
    }

    fn copy_for(
        &mut self,
        program: &mut Program,
        original: FunctionId,
        size: usize,
        lambdas: Vec<Lambda>,
    ) -> Option<FunctionId> {
        if lambdas.is_empty() {
            return None;
        }
        let key = (original, lambdas);
        if let Some(&known) = self.copies.get(&key) {
            return Some(known);
        }
        let generation = self.generations.get(&original).map_or(1, |older| older + 1);
        if size > MAX_SIZE || generation > MAX_GENERATION {
            return None;
        }
        self.budget = self.budget.checked_sub(size + 1)?;
        let id = program.declare();
        program[id] = copy(program, original, &key.1);
        self.generations.insert(id, generation);
        self.copies.insert(key, id);
        Some(id)
    }
}

fn copy(program: &Program, original: FunctionId, lambdas: &[Lambda]) -> Function {
    let mut function = program[original].clone();
    let names: Vec<_> = lambdas.iter().map(|lambda| program[lambda.code].name.as_str()).collect();
    function.name = format!("{}[{}]", function.name, names.join(", "));
    for Lambda { position, code, captures } in lambdas.iter().rev() {
        let closure = Managed::Closure(*code).into();
        function.build_parameter(*position, closure, captures.iter().copied());
    }
    function
}
