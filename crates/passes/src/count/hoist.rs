//! Reads the fields of a record and the length of a list where the record or list is defined.
//!
//! ```text
//! v1 = field.0 v0                 v1 = field.0 v0
//! v2 = list_push v1, v9     =>    v3 = field.1 v0
//! v3 = field.1 v0                 v2 = list_push v1, v9
//! ```
//!
//! On the left `v0` is live at the push, so its list is shared and must be copied. These reads only
//! name a register, so making them early costs nothing.

use rustc_hash::FxHashMap;
use whittle_ir::{Function, Groups, Instruction, Managed, Operation, Program, Value};

use crate::aliases::Aliases;
use crate::options::Options;

/// The `hoist` pass.
pub(crate) fn program(program: &mut Program, options: Options) {
    options.rewrite_all(program, |_, _, function| projections(function));
}

/// Hoists the reads of a function whose blocks are sorted, and merges those that are the same.
fn projections(function: &mut Function) {
    let mut aliases = Aliases::new(function);
    let reads = extract_reads(function, &mut aliases);
    if reads.is_empty() {
        return;
    }
    let sources = reads.iter().map(|read| read.operands[0].index()).zip(0..).collect::<Vec<_>>();
    let by_source = Groups::<usize>::new(function.values.len(), &sources);
    let mut pending: Vec<Value> = Vec::new();
    let mut place_reads = |defined: &[Value], placed: &mut Vec<Instruction>| {
        pending.extend(defined.iter().rev());
        while let Some(source) = pending.pop() {
            let of_source = by_source[source.index()].iter().map(|&read| &reads[read]);
            pending.extend(of_source.clone().rev().map(|read| read.result));
            placed.extend(of_source.cloned());
        }
    };
    for block in &mut function.blocks {
        let mut placed = Vec::with_capacity(block.instructions.len());
        place_reads(&block.parameters, &mut placed);
        for instruction in block.instructions.drain(..) {
            let result = instruction.result;
            placed.push(instruction);
            place_reads(&[result], &mut placed);
        }
        block.instructions = placed;
    }
    aliases.apply(function);
}

/// Takes the reads out of a function, and gives one of each.
fn extract_reads(function: &mut Function, aliases: &mut Aliases) -> Vec<Instruction> {
    let is_read = |instruction: &mut Instruction| {
        matches!(
            instruction.operation,
            Operation::Field(_) | Operation::Managed(Managed::ListLength)
        )
    };
    let mut known = FxHashMap::default();
    let mut reads = Vec::new();
    let blocks = function.blocks.iter_mut();
    for mut read in blocks.flat_map(|block| block.instructions.extract_if(.., is_read)) {
        read.operands[0] = aliases.resolve(read.operands[0]);
        match *known.entry((read.operands[0], read.operation.clone())).or_insert(read.result) {
            first if first == read.result => reads.push(read),
            first => aliases.set(read.result, first),
        }
    }
    reads
}
