//! Lowers operators, and the functions that the library declares without a body.
//!
//! An intrinsic is known here by its name and becomes an instruction or two. Any other name is
//! taken to be that of a runtime function, which the engines look up.

use whittle_base::NumberType;
use whittle_canonicalize::{BinaryOperator, UnaryOperator};
use whittle_ir::layout::LayoutId;
use whittle_ir::{Binary, Builder, Managed, Operation, Unary, Value, Values};

use crate::derive::Deriver;
use crate::emit::Emitter;
use crate::ground::{Ground, GroundList, Grounds, Head};
use crate::top_level::Primitive;
use crate::work::Style;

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

/// The result of `bit_width` at this function type.
pub(crate) fn bit_width(grounds: &Grounds, function: Ground) -> u32 {
    let argument = grounds.children(function)[0];
    grounds.number(argument).map_or(0, |number| 8 * number.size())
}

/// The result of an intrinsic, of this function type, that looks at its argument's type alone.
pub(crate) fn type_test(
    emitter: &mut Emitter<'_, '_>,
    name: &str,
    function: Ground,
) -> Option<bool> {
    let argument = *emitter.grounds().children(function).first()?;
    let number = emitter.grounds().number(argument);
    match name {
        "is_float" => Some(number?.is_float()),
        "is_dec" => Some(number? == NumberType::Dec),
        "is_signed" => Some(number?.is_signed()),
        "is_counted" => {
            let layout = emitter.layout(argument);
            Some(emitter.representations.layouts()[layout].is_counted)
        }
        "same_layout" => {
            let (parameters, result) = emitter.grounds().signature(argument);
            Some(emitter.layout(parameters[0]).is_like(emitter.layout(result)))
        }
        _ => None,
    }
}

/// The result of a primitive of type `ground`, which is a function's unless it is a constant.
pub(crate) fn call(
    deriver: &mut Deriver<'_, '_>,
    primitive: Primitive<'_>,
    ground: Ground,
    arguments: &[Value],
) -> Value {
    let (parameters, result) = if deriver.grounds().head(ground) == Head::Function {
        deriver.grounds().signature(ground)
    } else {
        (GroundList::new(), ground)
    };
    let Primitive::Named(name) = primitive else {
        return operator(deriver, primitive, parameters[0], arguments);
    };
    let layout = deriver.emitter.layout(result);
    if let Some(operation) = instruction(name) {
        return deriver.emitter.builder.emit(operation, arguments, layout);
    }
    if let Some(truth) = type_test(&mut deriver.emitter, name, ground) {
        return deriver.emitter.builder.boolean(truth);
    }
    match (name, arguments) {
        ("reinterpret" | "bit_cast" | "str_to_bytes" | "str_from_bytes", &[value]) => {
            deriver.emitter.reinterpret(value, layout)
        }
        ("bit_width", _) => {
            deriver.emitter.builder.number(bit_width(deriver.grounds(), ground).into(), layout)
        }
        ("hash", &[state, value]) => deriver.hash(state, value, parameters[1]),
        ("tag_name", &[value]) => deriver.tag_name(value, parameters[0]),
        ("tag_index", &[value]) => deriver.tag_index(value, parameters[0]),
        ("tag_count", _) => {
            let count = deriver.grounds().width(parameters[0]);
            deriver.emitter.builder.word(count as u64)
        }
        ("inspect", &[value]) => {
            let empty = deriver.emitter.builder.text("");
            deriver.show(Style::Inspect, empty, value, parameters[0])
        }
        _ => runtime_function(deriver.emitter.builder, name, arguments, layout),
    }
}

/// The result of an operator on operands of type `ground`.
pub(crate) fn operator(
    deriver: &mut Deriver<'_, '_>,
    operator: Primitive<'_>,
    ground: Ground,
    operands: &[Value],
) -> Value {
    match (operator, operands) {
        (Primitive::Unary(UnaryOperator::Not), &[truth]) => not(&mut deriver.emitter, truth),
        (Primitive::Unary(UnaryOperator::Negate), &[number]) => {
            negate(&mut deriver.emitter, number, ground)
        }
        (Primitive::Binary(operator), &[left, right]) => {
            infix(deriver, operator, left, right, ground)
        }
        _ => unknown_operator(&mut deriver.emitter, operator.name()),
    }
}

fn infix(
    deriver: &mut Deriver<'_, '_>,
    operator: BinaryOperator,
    left: Value,
    right: Value,
    ground: Ground,
) -> Value {
    let is_number = deriver.grounds().number(ground).is_some();
    let (binary, left, right) = match operator {
        BinaryOperator::Add => (Binary::Add, left, right),
        BinaryOperator::Subtract => (Binary::Subtract, left, right),
        BinaryOperator::Multiply => (Binary::Multiply, left, right),
        BinaryOperator::Divide | BinaryOperator::DivideTruncating => (Binary::Divide, left, right),
        BinaryOperator::Remainder => (Binary::Remainder, left, right),
        BinaryOperator::Less => (Binary::Less, left, right),
        BinaryOperator::LessOrEqual => (Binary::LessOrEqual, left, right),
        BinaryOperator::Greater => (Binary::Less, right, left),
        BinaryOperator::GreaterOrEqual => (Binary::LessOrEqual, right, left),
        BinaryOperator::NotEqual if is_number => (Binary::NotEqual, left, right),
        BinaryOperator::NotEqual => {
            let equal = deriver.equal(left, right, ground);
            return not(&mut deriver.emitter, equal);
        }
        BinaryOperator::Equal => return deriver.equal(left, right, ground),
        // `and` and `or` are lowered to jumps.
        BinaryOperator::And | BinaryOperator::Or => {
            return unknown_operator(&mut deriver.emitter, operator.symbol());
        }
        _ => return unknown_operator(&mut deriver.emitter, operator.symbol()),
    };
    deriver.emitter.builder.binary(binary, left, right)
}

fn unknown_operator(emitter: &mut Emitter<'_, '_>, symbol: &str) -> Value {
    emitter.typing.fault(format!("the operator `{symbol}` has no instruction"));
    emitter.builder.unreachable(LayoutId::NEVER)
}

/// Even a pure runtime function may crash, so the call stays whether or not its result is used.
fn runtime_function(
    builder: &mut Builder,
    name: &str,
    arguments: &[Value],
    result: LayoutId,
) -> Value {
    let is_passed = |&argument: &Value| builder.layout(argument) != LayoutId::UNIT;
    let passed: Values = arguments.iter().copied().filter(is_passed).collect();
    let operation =
        Operation::Runtime { name: name.trim_end_matches('!').into(), has_effect: true };
    builder.emit(operation, &passed, result)
}

fn not(emitter: &mut Emitter<'_, '_>, truth: Value) -> Value {
    let no = emitter.builder.boolean(false);
    emitter.compare_tags(Binary::Equal, truth, no)
}

fn negate(emitter: &mut Emitter<'_, '_>, number: Value, ground: Ground) -> Value {
    if emitter.grounds().number(ground).is_some_and(|number| number.is_float()) {
        return emitter.emit(Unary::Negate, &[number], ground);
    }
    let zero = emitter.emit(Operation::Number(0), &[], ground);
    emitter.builder.binary(Binary::Subtract, zero, number)
}
