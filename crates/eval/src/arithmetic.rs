//! The operations on numbers, each of which comes and goes as its bits, zero-extended.

use whittle_base::NumberType::{self, Dec, F32, F64};
use whittle_ir::{Binary, Unary};
use whittle_runtime::{Arguments, CapturedHost, DEC_ONE, Failure, Function};

use crate::stop::{Fault, Stop};

/// Evaluates a binary operation on two integers of one Rust type.
macro_rules! integer {
    ($type:ty, $signed:ty, $unsigned:ty, $operation:expr, $left:expr, $right:expr) => {{
        let (left, right, distance) = ($left as $type, $right as $type, $right as u32);
        let value = match $operation {
            Binary::Add => left.checked_add(right).ok_or(Failure::Overflow)?,
            Binary::Subtract => left.checked_sub(right).ok_or(Failure::Overflow)?,
            Binary::Multiply => left.checked_mul(right).ok_or(Failure::Overflow)?,
            Binary::Divide | Binary::Remainder if right == 0 => Err(Failure::DivisionByZero)?,
            Binary::Divide => left.checked_div(right).ok_or(Failure::Overflow)?,
            Binary::Remainder => left.wrapping_rem(right),
            Binary::AddWrapping => left.wrapping_add(right),
            Binary::SubtractWrapping => left.wrapping_sub(right),
            Binary::MultiplyWrapping => left.wrapping_mul(right),
            Binary::MultiplyHigh => ($left.wrapping_mul($right) >> 64) as $type,
            Binary::AddOverflows => left.checked_add(right).is_none().into(),
            Binary::SubtractOverflows => left.checked_sub(right).is_none().into(),
            Binary::MultiplyOverflows => left.checked_mul(right).is_none().into(),
            Binary::And => left & right,
            Binary::Or => left | right,
            Binary::Xor => left ^ right,
            Binary::ShiftLeft => left.wrapping_shl(distance),
            Binary::ShiftRight => (left as $signed).wrapping_shr(distance) as $type,
            Binary::ShiftRightZeroFill => (left as $unsigned).wrapping_shr(distance) as $type,
            Binary::Equal => (left == right).into(),
            Binary::NotEqual => (left != right).into(),
            Binary::Less => (left < right).into(),
            Binary::LessOrEqual => (left <= right).into(),
        };
        value as $unsigned as u128
    }};
}

/// Evaluates a binary operation on two floats of one Rust type.
macro_rules! float {
    ($type:ty, $operation:expr, $left:expr, $right:expr) => {{
        let (left, right) = (<$type>::from_bits($left as _), <$type>::from_bits($right as _));
        match $operation {
            Binary::Add => (left + right).to_bits().into(),
            Binary::Subtract => (left - right).to_bits().into(),
            Binary::Multiply => (left * right).to_bits().into(),
            Binary::Divide => (left / right).to_bits().into(),
            Binary::AddOverflows => (!(left + right).is_finite()).into(),
            Binary::SubtractOverflows => (!(left - right).is_finite()).into(),
            Binary::MultiplyOverflows => (!(left * right).is_finite()).into(),
            Binary::Equal => (left == right).into(),
            Binary::NotEqual => (left != right).into(),
            Binary::Less => (left < right).into(),
            Binary::LessOrEqual => (left <= right).into(),
            _ => Err(Fault::IllFormed)?,
        }
    }};
}

#[inline(always)]
pub(crate) fn binary(
    operation: Binary,
    number: NumberType,
    left: u128,
    right: u128,
) -> Result<u128, Stop> {
    Ok(match (number, operation) {
        (Dec, Binary::Multiply) => runtime(Function::DecMul, &[left, right])?,
        (Dec, Binary::Divide) => runtime(Function::DecDiv, &[left, right])?,
        (Dec, Binary::MultiplyOverflows) => runtime(Function::DecMulOverflows, &[left, right])?,
        (NumberType::U8, _) => integer!(u8, i8, u8, operation, left, right),
        (NumberType::U16, _) => integer!(u16, i16, u16, operation, left, right),
        (NumberType::U32, _) => integer!(u32, i32, u32, operation, left, right),
        (NumberType::U64, _) => integer!(u64, i64, u64, operation, left, right),
        (NumberType::U128, _) => integer!(u128, i128, u128, operation, left, right),
        (NumberType::I8, _) => integer!(i8, i8, u8, operation, left, right),
        (NumberType::I16, _) => integer!(i16, i16, u16, operation, left, right),
        (NumberType::I32, _) => integer!(i32, i32, u32, operation, left, right),
        (NumberType::I64, _) => integer!(i64, i64, u64, operation, left, right),
        (NumberType::I128 | Dec, _) => integer!(i128, i128, u128, operation, left, right),
        (F32, _) => float!(f32, operation, left, right),
        (F64, _) => float!(f64, operation, left, right),
    })
}

pub(crate) fn unary(
    operation: Unary,
    number: NumberType,
    result: NumberType,
    bits: u128,
) -> Result<u128, Stop> {
    let width = 8 * number.size();
    let sign = 1 << (width - 1);
    // An `F64` has enough digits that going by way of it rounds an `F32`'s root correctly.
    let through_f64 = |function: fn(f64) -> f64| float_bits(function(as_f64(bits, number)), number);
    Ok(match operation {
        Unary::Convert => convert(bits, number, result)?,
        Unary::LeadingZeros => (bits.leading_zeros() - (128 - width)).into(),
        Unary::TrailingZeros => bits.trailing_zeros().min(width).into(),
        Unary::CountOnes => bits.count_ones().into(),
        Unary::Negate => bits ^ sign,
        Unary::Absolute => bits & !sign,
        Unary::SquareRoot => through_f64(f64::sqrt),
        Unary::Floor => through_f64(f64::floor),
        Unary::Ceiling => through_f64(f64::ceil),
    })
}

fn convert(bits: u128, from: NumberType, to: NumberType) -> Result<u128, Failure> {
    let mask = u128::MAX >> (128 - 8 * to.size());
    let unused = 128 - 8 * from.size();
    let signed = (bits << unused).cast_signed() >> unused;
    Ok(match (from, to) {
        _ if from == to => bits,
        (Dec, F32) => runtime(Function::DecToF32, &[bits])?,
        (Dec, F64) => runtime(Function::DecToF64, &[bits])?,
        (F32, Dec) => runtime(Function::F32ToDec, &[bits])?,
        (F64, Dec) => runtime(Function::F64ToDec, &[bits])?,
        (F32 | F64, F32 | F64) => float_bits(as_f64(bits, from), to),
        (F32 | F64, _) if to.is_signed() => saturate(as_f64(bits, from) as i128, mask),
        (F32 | F64, _) => (as_f64(bits, from) as u128).min(mask),
        (Dec, _) if to.is_signed() => saturate(signed / DEC_ONE, mask),
        (Dec, _) => (signed / DEC_ONE).max(0).cast_unsigned().min(mask),
        (_, Dec) => {
            let whole = if from.is_signed() { Some(signed) } else { bits.try_into().ok() };
            let scaled = whole.and_then(|whole| whole.checked_mul(DEC_ONE));
            scaled.ok_or(Failure::Overflow)?.cast_unsigned()
        }
        (_, F32) => if from.is_signed() { signed as f32 } else { bits as f32 }.to_bits().into(),
        (_, F64) => if from.is_signed() { signed as f64 } else { bits as f64 }.to_bits().into(),
        _ if from.is_signed() => signed.cast_unsigned() & mask,
        _ => bits & mask,
    })
}

/// The nearest value of the signed type whose bits `mask` covers.
fn saturate(value: i128, mask: u128) -> u128 {
    let largest = (mask / 2).cast_signed();
    value.clamp(-largest - 1, largest).cast_unsigned() & mask
}

fn as_f64(bits: u128, number: NumberType) -> f64 {
    if number == F32 { f32::from_bits(bits as u32).into() } else { f64::from_bits(bits as u64) }
}

fn float_bits(value: f64, number: NumberType) -> u128 {
    if number == F32 { (value as f32).to_bits().into() } else { value.to_bits().into() }
}

/// Calls a runtime function of `Dec`s, or of one float.
fn runtime(function: Function, numbers: &[u128]) -> Result<u128, Failure> {
    struct Numbers<'a> {
        numbers: &'a [u128],
        words_read: usize,
    }

    impl Arguments<'_> for Numbers<'_> {
        fn word(&mut self) -> u64 {
            let word = self.numbers[self.words_read / 2] >> (self.words_read % 2 * 64);
            self.words_read += 1;
            word as u64
        }

        fn bytes(&mut self) -> &'static [u8] {
            &[]
        }
    }

    let mut arguments = Numbers { numbers, words_read: 0 };
    let [result, _] =
        function.call(&mut arguments, &mut Vec::new(), &mut CapturedHost::default())?;
    Ok(result)
}
