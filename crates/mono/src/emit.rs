//! Builds instructions from ground types, where the builder itself knows only layouts.

use whittle_base::Name;
use whittle_ir::layout::LayoutId;
use whittle_ir::{Binary, BlockId, Builder, Managed, Operation, Terminator, Value, Values};

use crate::ground::{Ground, Grounds};
use crate::represent::{Representation, Representations};
use crate::typing::Typing;

/// A function under construction, with the means to lay out its types.
pub(crate) struct Emitter<'e, 'a> {
    pub(crate) builder: &'e mut Builder,
    pub(crate) typing: &'e mut Typing<'a>,
    pub(crate) representations: &'e mut Representations,
}

impl Emitter<'_, '_> {
    pub(crate) fn grounds(&self) -> &Grounds {
        &self.typing.grounds
    }

    pub(crate) fn represent(&mut self, ground: Ground) -> &Representation {
        self.representations.represent(self.typing, ground)
    }

    pub(crate) fn layout(&mut self, ground: Ground) -> LayoutId {
        self.represent(ground).layout
    }

    pub(crate) fn is_inhabited(&mut self, ground: Ground) -> bool {
        self.represent(ground);
        self.representations.known_layout(ground).is_inhabited
    }

    /// The unsigned integer that a type's values are, if it is a packed union.
    pub(crate) fn packed_integer(&mut self, ground: Ground) -> Option<LayoutId> {
        self.represent(ground);
        self.representations.packed_integer(ground)
    }

    /// The parameters of the function.
    pub(crate) fn parameters(&self) -> Values {
        self.builder.parameters(BlockId::ENTRY).into()
    }

    /// An instruction whose result has a ground type.
    pub(crate) fn emit(
        &mut self,
        operation: impl Into<Operation>,
        operands: &[Value],
        result: Ground,
    ) -> Value {
        let layout = self.layout(result);
        self.builder.emit(operation, operands, layout)
    }

    /// Ends the block as one that no run gets through, and stands in for a value after it.
    pub(crate) fn unreachable(&mut self, result: Ground) -> Value {
        let layout = self.layout(result);
        self.builder.unreachable(layout)
    }

    /// Ends the block by returning a value.
    pub(crate) fn finish(&mut self, result: Value) {
        self.builder.end(Terminator::Return(result));
    }

    /// A tag of a union. If a payload has no values, nothing gets this far.
    pub(crate) fn tag(&mut self, union: Ground, name: Name, payloads: &[Value]) -> Value {
        let position = self.grounds().position(union, name);
        let has_values = |&payload: &Value| {
            self.representations.layouts()[self.builder.layout(payload)].is_inhabited
        };
        if position.is_none() && payloads.iter().all(has_values) {
            let (tag, union) = (self.grounds().names.text(name), self.grounds().sketch(union));
            self.typing.fault(format!("the tag {tag} has the type {union}"));
        }
        match position.and_then(|position| self.represent(union).variant(position)) {
            Some(variant) => self.emit(Operation::Tag(variant), payloads, union),
            None => self.unreachable(union),
        }
    }

    /// A payload of a value that is known to be of a variant.
    pub(crate) fn payload(
        &mut self,
        value: Value,
        variant: u32,
        field: usize,
        payload: Ground,
    ) -> Value {
        self.emit(Operation::Payload { variant, field: field as u32 }, &[value], payload)
    }

    /// A record or tuple, from its fields in the order of its type.
    pub(crate) fn record(&mut self, fields: &[Value], record: Ground) -> Value {
        self.emit(Operation::Record, fields, record)
    }

    /// The field at a position of a record or tuple.
    pub(crate) fn field(&mut self, value: Value, record: Ground, position: usize) -> Value {
        let field = self.grounds().children(record)[position];
        self.emit(Operation::Field(position as u32), &[value], field)
    }

    pub(crate) fn discriminant(&mut self, union: Value) -> Value {
        self.builder.emit(Operation::Discriminant, &[union], LayoutId::U32)
    }

    /// A comparison of the tags of two values of a union.
    pub(crate) fn compare_tags(&mut self, test: Binary, left: Value, right: Value) -> Value {
        let [left, right] = [left, right].map(|union| self.discriminant(union));
        self.builder.binary(test, left, right)
    }

    pub(crate) fn length(&mut self, list: Value) -> Value {
        self.builder.emit(Managed::ListLength, &[list], LayoutId::U64)
    }

    /// The bytes of a value under another layout of the same size.
    pub(crate) fn reinterpret(&mut self, value: Value, layout: LayoutId) -> Value {
        if self.builder.layout(value).is_like(layout) {
            return value;
        }
        self.builder.emit(Operation::Reinterpret, &[value], layout)
    }

    /// A call of a runtime function that has no effect and cannot crash.
    pub(crate) fn call_runtime(
        &mut self,
        name: &str,
        arguments: &[Value],
        result: LayoutId,
    ) -> Value {
        let operation = Operation::Runtime { name: name.into(), has_effect: false };
        self.builder.emit(operation, arguments, result)
    }
}
