//! Passes a record, or a union of known variant, to a block as its fields.
//!
//! ```text
//!     v2 = record v0, v1             jump b1(v0, v1)
//!     jump b1(v2)           =>     b1(v4, v5):
//!   b1(v3):                          v3 = record v4, v5
//! ```
//!
//! Reading the fields of `v3` then folds, and usually neither record is built.

use rustc_hash::FxHashMap;
use whittle_ir::layout::{Field, LayoutId, Layouts, Shape, Union};
use whittle_ir::{BlockId, Function, Instruction, Operation, Terminator, Value, Values};

use super::knowledge::Knowledge;

/// The most parameters that a block is given, and so the most fields of a value that is split.
const MAX_PARAMETERS: usize = 32;

/// What the jumps to a block pass for a parameter.
#[derive(Clone, Copy)]
struct Arrivals {
    /// The variant that they all are, if there is one; 0 for records.
    variant: Option<u32>,
    /// Whether any of them was just built, without which there is nothing to gain.
    any_built: bool,
}

/// Splits the block parameters of a tidy function, and tells whether there were any to split.
pub(super) fn parameters(layouts: &Layouts, function: &mut Function) -> bool {
    let arrivals = find_arrivals(layouts, function);
    let mut variants = FxHashMap::default();
    for block in function.blocks.iter().skip(1) {
        let mut count = block.parameters.len();
        for parameter in &block.parameters {
            if let Some(&Arrivals { variant: Some(variant), any_built: true }) =
                arrivals.get(parameter)
            {
                count += fields(layouts, function.layout(*parameter), variant).len();
                if count <= MAX_PARAMETERS {
                    variants.insert(*parameter, variant);
                }
            }
        }
    }
    if !variants.is_empty() {
        let splitter = Splitter { layouts, variants: &variants };
        function.block_ids().for_each(|block| splitter.split_arguments(function, block));
        function.block_ids().for_each(|block| splitter.split_parameters(function, block));
    }
    !variants.is_empty()
}

/// What arrives at each block parameter that is a record or an unpacked union.
fn find_arrivals(layouts: &Layouts, function: &Function) -> FxHashMap<Value, Arrivals> {
    let mut arrivals = FxHashMap::default();
    let is_aggregate = |value: &Value| {
        let shape = &layouts[function.layout(*value)].shape;
        matches!(shape, Shape::Record(_) | Shape::Union(Union { is_packed: false, .. }))
    };
    if !function.blocks.iter().skip(1).flat_map(|block| &block.parameters).any(is_aggregate) {
        return arrivals;
    }
    let mut knowledge = Knowledge::new(layouts, function, &function.predecessors());
    for block in function.block_ids() {
        knowledge.enter(block, |value| value);
        function[block].instructions.iter().for_each(|instruction| knowledge.learn(instruction));
        let Terminator::Jump(target, arguments) = &function[block].terminator else { continue };
        for (parameter, &argument) in function[*target].parameters.iter().zip(arguments) {
            if is_aggregate(parameter) && argument != *parameter {
                let has_choice = layouts.variants(function.layout(argument)).len() > 1;
                let variant = if has_choice {
                    knowledge.number(argument).map(|it| it as u32)
                } else {
                    Some(0)
                };
                let seen =
                    arrivals.entry(*parameter).or_insert(Arrivals { variant, any_built: false });
                if seen.variant != variant {
                    seen.variant = None;
                }
                let source = knowledge.definition(argument);
                seen.any_built |= source.is_some_and(|(operation, _)| operation.is_constructor());
            }
        }
    }
    arrivals
}

fn fields(layouts: &Layouts, layout: LayoutId, variant: u32) -> &[Field] {
    layouts.variants(layout).get(variant as usize).map_or(layouts.fields(layout), |fields| fields)
}

struct Splitter<'a> {
    layouts: &'a Layouts,
    /// The parameters to split.
    variants: &'a FxHashMap<Value, u32>,
}

impl Splitter<'_> {
    fn is_record(&self, layout: LayoutId) -> bool {
        matches!(self.layouts[layout].shape, Shape::Record(_))
    }

    fn split_arguments(&self, function: &mut Function, block: BlockId) {
        let Terminator::Jump(target, arguments) = function[block].terminator.clone() else {
            return;
        };
        let (mut split, origin) = (Values::new(), function.origin_at_end(block));
        for (parameter, argument) in function[target].parameters.clone().into_iter().zip(arguments)
        {
            let Some(&variant) = self.variants.get(&parameter) else {
                split.push(argument);
                continue;
            };
            let layout = function.layout(argument);
            for (field, part) in (0..).zip(fields(self.layouts, layout, variant)) {
                let operation = if self.is_record(layout) {
                    Operation::Field(field)
                } else {
                    Operation::Payload { variant, field }
                };
                split.push(function.append(block, operation, &[argument], part.layout, origin));
            }
        }
        function[block].terminator = Terminator::Jump(target, split);
    }

    fn split_parameters(&self, function: &mut Function, block: BlockId) {
        let (mut rebuilt, origin) = (Vec::new(), function.origin_at_start(block));
        for result in std::mem::take(&mut function[block].parameters) {
            let Some(&variant) = self.variants.get(&result) else {
                function[block].parameters.push(result);
                continue;
            };
            let layout = function.layout(result);
            let parts = fields(self.layouts, layout, variant).iter();
            let operands: Values = parts.map(|part| function.new_value(part.layout)).collect();
            function[block].parameters.extend_from_slice(&operands);
            let operation =
                if self.is_record(layout) { Operation::Record } else { Operation::Tag(variant) };
            rebuilt.push(Instruction::new(result, operation, operands, origin));
        }
        function[block].instructions.splice(0..0, rebuilt);
    }
}
