//! Lowers operators, and the functions that the library declares without a body.
//!
//! An intrinsic is known here by its name and becomes an instruction or two. Any other name is
//! taken to be that of a runtime function, which the engines look up.

use whittle_base::NumberType;
use whittle_canonicalize::{BinaryOperator, UnaryOperator};

use crate::context::Context;
use crate::derive::Style;
use crate::emit::Emitter;
use crate::ground::{Ground, GroundList, Head};
use crate::ir::{Binary, Managed, Operation, Unary, Value, Values};
use crate::layout::LayoutId;

/// Something that is called like a function, and has no body in Roc.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Primitive<'a> {
    Named(&'a str),
    Unary(UnaryOperator),
    /// Any operator but `and` and `or`.
    Binary(BinaryOperator),
}

impl<'a> Primitive<'a> {
    pub(crate) fn name(self) -> &'a str {
        match self {
            Self::Named(name) => name,
            Self::Unary(operator) => operator.symbol(),
            Self::Binary(operator) => operator.symbol(),
        }
    }
}

/// The intrinsics that are one instruction, with their arguments as its operands.
fn instruction(name: &str) -> Option<Operation> {
    Some(match name {
        "true" => Operation::Tag(1),
        "false" => Operation::Tag(0),
        "box" => Managed::Box.into(),
        "unbox" => Managed::Unbox.into(),

        "list_len" => Managed::ListLength.into(),
        "list_capacity" => Managed::ListCapacity.into(),
        "list_get" => Managed::ListGet.into(),
        "list_slice" => Managed::ListSlice.into(),
        "list_with_capacity" => Managed::ListWithCapacity.into(),
        "list_unique" => Managed::ListUnique.into(),
        "list_reserve" => Managed::ListReserve.into(),
        "list_append" => Managed::ListPush.into(),
        "list_prepend" => Managed::ListPushFront.into(),
        "list_push" => Managed::ListPushUnchecked.into(),
        "list_concat" => Managed::ListConcat.into(),
        "list_set" => Managed::ListSet.into(),
        "list_swap" => Managed::ListSwap.into(),
        "list_take" => Managed::ListTake.into(),
        "list_put" => Managed::ListPut.into(),

        "num_equal" => Binary::Equal.into(),
        "cast" => Unary::Convert.into(),
        "add_wrap" => Binary::AddWrapping.into(),
        "sub_wrap" => Binary::SubtractWrapping.into(),
        "mul_wrap" => Binary::MultiplyWrapping.into(),
        "multiply_high" => Binary::MultiplyHigh.into(),
        "add_overflows" => Binary::AddOverflows.into(),
        "sub_overflows" => Binary::SubtractOverflows.into(),
        "mul_overflows" => Binary::MultiplyOverflows.into(),
        "bit_and" => Binary::And.into(),
        "bit_or" => Binary::Or.into(),
        "bit_xor" => Binary::Xor.into(),
        "shift_left" => Binary::ShiftLeft.into(),
        "shift_right_arithmetic" => Binary::ShiftRight.into(),
        "shift_right_logical" => Binary::ShiftRightZeroFill.into(),
        "leading_zeros" => Unary::LeadingZeros.into(),
        "trailing_zeros" => Unary::TrailingZeros.into(),
        "count_ones" => Unary::CountOnes.into(),
        "float_abs" => Unary::Absolute.into(),
        "f64_sqrt" => Unary::SquareRoot.into(),
        "f64_floor" => Unary::Floor.into(),
        "f64_ceiling" => Unary::Ceiling.into(),
        _ => return None,
    })
}

impl Context<'_> {
    /// The result of `bit_width` at this function type.
    pub(crate) fn bit_width(&self, function: Ground) -> u32 {
        let argument = self.grounds().children(function)[0];
        self.grounds().number(argument).map_or(0, |number| 8 * number.size())
    }

    /// The result of an intrinsic, of this function type, that looks at its argument's type alone.
    pub(crate) fn type_test(&mut self, name: &str, function: Ground) -> Option<bool> {
        let argument = *self.grounds().children(function).first()?;
        let number = self.grounds().number(argument);
        match name {
            "is_float" => Some(number?.is_float()),
            "is_dec" => Some(number? == NumberType::Dec),
            "is_signed" => Some(number?.is_signed()),
            "is_counted" => {
                let layout = self.layout(argument);
                Some(self.program.layouts[layout].is_counted)
            }
            "same_layout" => {
                let (parameters, result) = self.grounds().signature(argument);
                Some(self.layout(parameters[0]) == self.layout(result))
            }
            _ => None,
        }
    }
}

impl<'a> Emitter<'_, 'a> {
    /// The result of a primitive of type `ground`, which is a function's unless it is a constant.
    pub(crate) fn primitive(
        &mut self,
        primitive: Primitive<'a>,
        ground: Ground,
        arguments: &[Value],
    ) -> Value {
        let (parameters, result) = match self.grounds().head(ground) {
            Head::Function => self.grounds().signature(ground),
            _ => (GroundList::new(), ground),
        };
        let Primitive::Named(name) = primitive else {
            return self.operator(primitive, parameters[0], arguments);
        };
        let layout = self.context.layout(result);
        if let Some(operation) = instruction(name) {
            return self.builder.emit(operation, arguments, layout);
        }
        if let Some(truth) = self.context.type_test(name, ground) {
            return self.builder.boolean(truth);
        }
        match (name, arguments) {
            ("reinterpret" | "bit_cast" | "str_to_bytes" | "str_from_bytes", &[value]) => {
                self.reinterpret(value, layout)
            }
            ("bit_width", _) => self.builder.number(self.context.bit_width(ground).into(), layout),
            ("hash", &[state, value]) => self.hash(state, value, parameters[1]),
            ("inspect", &[value]) => {
                let empty = self.builder.text("");
                self.show(Style::Inspect, empty, value, parameters[0])
            }
            _ => self.runtime_function(name, arguments, layout),
        }
    }

    /// Even a pure runtime function may crash, so the call stays whether or not its result is used.
    fn runtime_function(&mut self, name: &str, arguments: &[Value], result: LayoutId) -> Value {
        let is_passed = |&argument: &Value| self.builder.layout(argument) != LayoutId::UNIT;
        let passed: Values = arguments.iter().copied().filter(is_passed).collect();
        let operation =
            Operation::Runtime { name: name.trim_end_matches('!').into(), has_effect: true };
        self.builder.emit(operation, &passed, result)
    }

    /// The result of an operator on operands of type `ground`.
    pub(crate) fn operator(
        &mut self,
        operator: Primitive<'a>,
        ground: Ground,
        operands: &[Value],
    ) -> Value {
        match (operator, operands) {
            (Primitive::Unary(UnaryOperator::Not), &[truth]) => self.not(truth),
            (Primitive::Unary(_), &[number]) => self.negate(number, ground),
            (Primitive::Binary(operator), &[left, right]) => {
                self.infix(operator, left, right, ground)
            }
            _ => unreachable!("the checker has counted the operands"),
        }
    }

    fn infix(
        &mut self,
        operator: BinaryOperator,
        left: Value,
        right: Value,
        ground: Ground,
    ) -> Value {
        let is_number = self.grounds().number(ground).is_some();
        let (binary, left, right) = match operator {
            BinaryOperator::Add => (Binary::Add, left, right),
            BinaryOperator::Subtract => (Binary::Subtract, left, right),
            BinaryOperator::Multiply => (Binary::Multiply, left, right),
            BinaryOperator::Divide | BinaryOperator::DivideTruncating => {
                (Binary::Divide, left, right)
            }
            BinaryOperator::Remainder => (Binary::Remainder, left, right),
            BinaryOperator::Less => (Binary::Less, left, right),
            BinaryOperator::LessOrEqual => (Binary::LessOrEqual, left, right),
            BinaryOperator::Greater => (Binary::Less, right, left),
            BinaryOperator::GreaterOrEqual => (Binary::LessOrEqual, right, left),
            BinaryOperator::NotEqual if is_number => (Binary::NotEqual, left, right),
            BinaryOperator::NotEqual => {
                let equal = self.equal(left, right, ground);
                return self.not(equal);
            }
            BinaryOperator::Equal => return self.equal(left, right, ground),
            _ => unreachable!("`and` and `or` are lowered to jumps"),
        };
        self.builder.binary(binary, left, right)
    }

    fn not(&mut self, truth: Value) -> Value {
        let no = self.builder.boolean(false);
        self.compare_tags(Binary::Equal, truth, no)
    }

    fn negate(&mut self, number: Value, ground: Ground) -> Value {
        if self.grounds().number(ground).is_some_and(|number| number.is_float()) {
            return self.emit(Unary::Negate, &[number], ground);
        }
        let zero = self.emit(Operation::Number(0), &[], ground);
        self.builder.binary(Binary::Subtract, zero, number)
    }
}
