//! Passes a function the fields of a record that it needs, and not the record.
//!
//! ```text
//! fn area(v0: {Str, U64, U64})     =>     fn area(v1: U64, v2: U64)
//! ```
//!
//! That takes fewer registers, and lets one field be lent while another is handed over to be
//! updated. Only functions whose every use is a call by name can change.

use whittle_ir::layout::{LayoutId, Layouts, Shape};
use whittle_ir::{BlockId, Function, Groups, Instruction, Operation, Program, Value, Values};

use super::local::simplify_fully;
use crate::dead;
use crate::options::Options;

/// How many levels of records in a parameter are split.
const SPLITTING_ROUNDS: usize = 2;
/// The most parameters that splitting gives a function.
const MAX_PARAMETERS: usize = 12;

/// The `signatures` pass.
pub(crate) fn program(program: &mut Program, options: Options) {
    for _ in 0..SPLITTING_ROUNDS {
        split_records(program, options);
    }
    remove_unused(program, options);
}

/// Which functions are only ever called by name.
fn only_called(program: &Program) -> Vec<bool> {
    let mut is_only_called = vec![true; program.functions.len()];
    let instructions = program.functions.iter().flat_map(Function::instructions);
    let others =
        instructions.filter(|it| it.callee().is_none()).filter_map(|it| it.operation.function());
    others.chain(program.roots.iter().copied()).for_each(|id| is_only_called[id.index()] = false);
    is_only_called
}

/// Splits record parameters into their fields, and simplifies the functions that change.
fn split_records(program: &mut Program, options: Options) {
    let functions = program.functions.iter().zip(only_called(program));
    let splits_for = |(function, may_change)| {
        if may_change { choose(&program.layouts, function) } else { Vec::new() }
    };
    let splits: Vec<Vec<bool>> = functions.map(splits_for).collect();
    options.rewrite_all(program, |program, id, function| {
        let values_before = function.values.len();
        split_parameters(&program.layouts, function, &splits[id.index()]);
        for block in function.block_ids() {
            split_arguments(&program.layouts, function, block, &splits);
        }
        if function.values.len() > values_before {
            simplify_fully(&program.layouts, function);
        }
    });
}

/// Which of a function's parameters to split.
fn choose(layouts: &Layouts, function: &Function) -> Vec<bool> {
    let mut count = function.parameters().len();
    let fits = |layout: LayoutId| {
        let Shape::Record(fields) = &layouts[layout].shape else { return false };
        let fits = count + fields.len() <= MAX_PARAMETERS + 1 && !fields.is_empty();
        if fits {
            count += fields.len() - 1;
        }
        fits
    };
    function.parameter_layouts().into_iter().map(fits).collect()
}

fn split_parameters(layouts: &Layouts, function: &mut Function, splits: &[bool]) {
    for position in (0..splits.len()).rev().filter(|&position| splits[position]) {
        let fields = layouts.fields(function.layout(function.parameters()[position]));
        function.build_parameter(position, Operation::Record, fields.iter().map(|it| it.layout));
    }
}

fn split_arguments(
    layouts: &Layouts,
    function: &mut Function,
    block: BlockId,
    splits: &[Vec<bool>],
) {
    let splits_of =
        |call: &Instruction| Some(&splits[call.callee()?.index()]).filter(|it| it.contains(&true));
    if !function[block].instructions.iter().any(|it| splits_of(it).is_some()) {
        return;
    }
    for mut instruction in std::mem::take(&mut function[block].instructions) {
        if let Some(splits) = splits_of(&instruction) {
            let mut arguments = Values::new();
            for (&argument, &is_split) in instruction.operands.iter().zip(splits) {
                if !is_split {
                    arguments.push(argument);
                    continue;
                }
                for (position, field) in (0..).zip(layouts.fields(function.layout(argument))) {
                    let (read, origin) = (Operation::Field(position), instruction.origin);
                    arguments.push(function.append(block, read, &[argument], field.layout, origin));
                }
            }
            instruction.operands = arguments;
        }
        function[block].instructions.push(instruction);
    }
}

/// Removes the parameters that are at most passed on to others of their kind.
fn remove_unused(program: &mut Program, options: Options) {
    let bases = program.value_bases();
    let is_needed = needed_values(program, &bases);
    let mut kept = Vec::new();
    for (id, function) in program.functions.iter().enumerate() {
        kept.extend(function.parameters().iter().map(|it| (id, is_needed[bases[id] + it.index()])));
    }
    let kept = Groups::new(program.functions.len(), &kept);
    options.rewrite_all(program, |_, id, function| {
        let mut is_changed = retain(&mut function[BlockId::ENTRY].parameters, &kept[id.index()]);
        for call in function.instructions_mut() {
            is_changed |=
                call.callee().is_some_and(|id| retain(&mut call.operands, &kept[id.index()]));
        }
        if is_changed {
            dead::sweep(function);
        }
    });
}

/// Keeps the values that are marked, and tells whether any was not.
fn retain(values: &mut Values, kept: &[bool]) -> bool {
    let mut marks = kept.iter();
    values.retain(|_| marks.next() == Some(&true));
    values.len() < kept.len()
}

/// Which values of the whole program are needed. An argument is needed only if its parameter is.
fn needed_values(program: &Program, bases: &[usize]) -> Vec<bool> {
    let (mut needed, mut inputs) = (Vec::new(), Vec::new());
    let functions = program.functions.iter().zip(bases);
    for ((function, base), may_change) in functions.zip(only_called(program)) {
        let node = |value: &Value| base + value.index();
        needed.extend(function.parameters().iter().filter(|_| !may_change).map(node));
        let (roots, edges) = dead::dependencies(function, |call| call.callee().is_none());
        needed.extend(roots.iter().map(node));
        inputs.extend(edges.iter().map(|(user, input)| (base + user, node(input))));
        for call in function.instructions() {
            let Some(id) = call.callee() else { continue };
            let parameters =
                program[id].parameters().iter().map(|it| bases[id.index()] + it.index());
            inputs.extend(parameters.zip(call.operands.iter().map(node)));
        }
    }
    Groups::new(bases[program.functions.len()], &inputs).reach(needed, |node| node)
}
