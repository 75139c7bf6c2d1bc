//! What is known of a function's values, and what an instruction comes to in that light.
//!
//! ```text
//! v1 = tag.1 v0
//! v2 = payload.1.0 v1      is v0
//! v3 = discriminant v1     is 1
//! ```

use rustc_hash::FxHashMap;
use whittle_ir::layout::{LayoutId, Layouts, Shape};
use whittle_ir::{
    Binary, BlockId, Callee, Dominators, Function, Groups, Instruction, Managed, Operation, Unary,
    Value, Values,
};

use super::arithmetic;

/// Gathered in one walk over a tidy function's blocks, in order.
pub(super) struct Knowledge<'a> {
    layouts: &'a Layouts,
    dominators: Dominators,
    /// See [`Function::switch_facts`].
    facts: Vec<Option<(Value, u128)>>,
    /// What a switch has shown a value to be, in the blocks that one block dominates.
    switched: FxHashMap<Value, (BlockId, u128)>,
    definitions: Vec<Option<Instruction>>,
    block: BlockId,
}

/// A simpler form of an instruction.
enum Folded {
    Value(Value),
    Instruction(Operation, Values),
}

impl<'a> Knowledge<'a> {
    pub(super) fn new(
        layouts: &'a Layouts,
        function: &Function,
        sources: &Groups<BlockId>,
    ) -> Self {
        Self {
            layouts,
            dominators: Dominators::new(function, sources),
            facts: function.switch_facts(layouts),
            switched: FxHashMap::default(),
            definitions: vec![None; function.values.len()],
            block: BlockId::ENTRY,
        }
    }

    /// Moves on to a block. `rename` gives the present name of a value that was switched on.
    pub(super) fn enter(&mut self, block: BlockId, rename: impl FnOnce(Value) -> Value) {
        self.block = block;
        if let Some((value, number)) = self.facts[block.index()] {
            self.switched.insert(rename(value), (block, number));
        }
    }

    /// Whether control has been through a block on its way here.
    pub(super) fn has_passed(&self, block: BlockId) -> bool {
        self.dominators.dominates(block, self.block)
    }

    pub(super) fn learn(&mut self, instruction: &Instruction) {
        let index = instruction.result.index();
        if self.definitions.len() <= index {
            self.definitions.resize(index + 1, None);
        }
        self.definitions[index] = Some(instruction.clone());
    }

    pub(super) fn definition(&self, value: Value) -> Option<(&Operation, &[Value])> {
        let instruction = self.definitions.get(value.index())?.as_ref()?;
        Some((&instruction.operation, &instruction.operands))
    }

    /// The bits of a number, or the variant of a union.
    pub(super) fn number(&self, value: Value) -> Option<u128> {
        match self.definition(value) {
            Some((Operation::Number(bits), _)) => Some(*bits),
            Some((Operation::Tag(variant), _)) => Some((*variant).into()),
            _ => {
                let &(block, number) = self.switched.get(&value)?;
                self.has_passed(block).then_some(number)
            }
        }
    }

    /// Simplifies an instruction in place, or gives a value that its result is the same as.
    pub(super) fn fold(&self, function: &Function, instruction: &mut Instruction) -> Option<Value> {
        while let Some(folded) = self.fold_once(function, instruction) {
            match folded {
                Folded::Value(value) => return Some(value),
                Folded::Instruction(operation, operands) => {
                    (instruction.operation, instruction.operands) = (operation, operands);
                }
            }
        }
        None
    }

    fn fold_once(&self, function: &Function, instruction: &Instruction) -> Option<Folded> {
        let layout = function.layout(instruction.result);
        match (&instruction.operation, &instruction.operands[..]) {
            (Operation::Binary(binary), &[left, right]) => {
                self.binary(*binary, function.layout(left), [left, right])
            }
            (Operation::Unary(Unary::Convert), &[from]) if function.layout(from) == layout => {
                Some(Folded::Value(from))
            }
            (Operation::Unary(Unary::Convert), &[from]) => {
                let (source, target) = (function.layout(from).as_number()?, layout.as_number()?);
                arithmetic::convert(self.number(from)?, source, target).map(number)
            }
            (Operation::Select, &[condition, if_true, if_false]) => {
                Some(Folded::Value(if self.number(condition)? == 1 { if_true } else { if_false }))
            }
            (Operation::Record, fields) => {
                self.whole_of(function, fields, layout).map(Folded::Value)
            }
            (Operation::Field(field), &[record]) => self.part(record, &Operation::Record, *field),
            (Operation::Payload { variant, field }, &[union]) => {
                self.part(union, &Operation::Tag(*variant), *field)
            }
            (Operation::Discriminant, &[union]) => self.number(union).map(number),
            (Operation::Reinterpret, &[source]) => self.reinterpret(function, source, layout),
            (Operation::Retag, &[source, variant]) => {
                self.rebuilt(function, source, self.number(variant)? as u32, layout)
            }
            (Operation::Call(Callee::Closure), [arguments @ .., closure]) => {
                let (&Operation::Managed(Managed::Closure(code)), captures) =
                    self.definition(*closure)?
                else {
                    return None;
                };
                let arguments = arguments.iter().chain(captures).copied().collect();
                Some(Folded::Instruction(Operation::Call(Callee::Function(code)), arguments))
            }
            (Operation::Managed(managed), operands) => self.managed(managed, operands),
            _ => None,
        }
    }

    fn binary(
        &self,
        binary: Binary,
        layout: LayoutId,
        [left, right]: [Value; 2],
    ) -> Option<Folded> {
        let integer = layout.as_number().filter(|number| number.is_integer())?;
        match (self.number(left), self.number(right)) {
            (Some(a), Some(b)) => {
                let bits = arithmetic::binary(binary, integer, a, b)?;
                let result = if binary.is_test() {
                    Operation::Tag(bits as u32)
                } else {
                    Operation::Number(bits)
                };
                Some(Folded::Instruction(result, Values::new()))
            }
            (_, Some(b)) if arithmetic::is_identity(binary, b) => Some(Folded::Value(left)),
            _ => None,
        }
    }

    fn managed(&self, managed: &Managed, operands: &[Value]) -> Option<Folded> {
        match (managed, operands) {
            (Managed::Unbox, &[boxed]) => self.part(boxed, &Managed::Box.into(), 0),
            (Managed::Lookup(table), &[index]) => {
                table.get(self.number(index)? as usize).map(|&entry| number(entry.into()))
            }
            (Managed::ListGet, &[list, index]) => {
                self.part(list, &Managed::List.into(), self.number(index)?.try_into().ok()?)
            }
            (Managed::ListLength, &[list]) => self.length(list),
            (Managed::ListConcat, &[left, right]) => match self.definition(left)? {
                (Operation::Managed(Managed::Bytes(bytes)), _) if bytes.is_empty() => {
                    Some(Folded::Value(right))
                }
                (Operation::Managed(Managed::List), []) => Some(Folded::Value(right)),
                _ => None,
            },
            _ => None,
        }
    }

    #[expect(clippy::wildcard_enum_match_arm, reason = "any other length is left to be read")]
    fn length(&self, list: Value) -> Option<Folded> {
        let (Operation::Managed(source), operands) = self.definition(list)? else { return None };
        match source {
            Managed::Bytes(bytes) => Some(number(bytes.len() as u128)),
            Managed::List => Some(number(operands.len() as u128)),
            Managed::ListWithCapacity => Some(number(0)),
            Managed::ListSlice => Some(Folded::Value(operands[2])),
            _ => None,
        }
    }

    /// An operand of the constructor that made a value.
    fn part(&self, value: Value, constructor: &Operation, position: u32) -> Option<Folded> {
        let (_, parts) =
            self.definition(value).filter(|(operation, _)| *operation == constructor)?;
        parts.get(position as usize).copied().map(Folded::Value)
    }

    /// The record whose fields these are, all and in order.
    fn whole_of(&self, function: &Function, fields: &[Value], layout: LayoutId) -> Option<Value> {
        let (_, &[whole]) = self.definition(*fields.first()?)? else { return None };
        let is_field = |(position, &field): (u32, &Value)| {
            self.definition(field) == Some((&Operation::Field(position), &[whole]))
        };
        (function.layout(whole) == layout && (0..).zip(fields).all(is_field)).then_some(whole)
    }

    fn reinterpret(&self, function: &Function, source: Value, layout: LayoutId) -> Option<Folded> {
        let shapes = [function.layout(source), layout].map(|id| &self.layouts[id].shape);
        match (shapes, self.definition(source)) {
            _ if function.layout(source) == layout => Some(Folded::Value(source)),
            ([_, Shape::Number(_)], Some((Operation::Number(bits), _))) => Some(number(*bits)),
            ([Shape::Union(from), Shape::Union(to)], Some((&Operation::Tag(variant), _)))
                if from.discriminant.offset == to.discriminant.offset =>
            {
                self.rebuilt(function, source, variant, layout)
            }
            _ => None,
        }
    }

    /// A union's constructor as one of another union, if it has a variant with the same fields.
    fn rebuilt(
        &self,
        function: &Function,
        source: Value,
        variant: u32,
        layout: LayoutId,
    ) -> Option<Folded> {
        let (&Operation::Tag(old), payload) = self.definition(source)? else { return None };
        let old_fields = &self.layouts.variants(function.layout(source))[old as usize];
        (self.layouts.variants(layout).get(variant as usize) == Some(old_fields))
            .then(|| Folded::Instruction(Operation::Tag(variant), payload.into()))
    }
}

fn number(bits: u128) -> Folded {
    Folded::Instruction(Operation::Number(bits), Values::new())
}
