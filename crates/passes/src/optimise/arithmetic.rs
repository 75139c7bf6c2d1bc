//! Integer arithmetic at compile time. An operation that would crash is left for run time.

use whittle_base::NumberType;
use whittle_ir::Binary;
use whittle_ir::bits::{extended, sign_extended, truncated};

/// The result of an operation on two integers, as bits; a `Bool` is 0 or 1.
pub(super) fn binary(binary: Binary, number: NumberType, left: u128, right: u128) -> Option<u128> {
    use Binary::*;
    let width = number.size() * 8;
    if !number.is_integer() || width > 64 {
        return None;
    }
    let (a, b) = (extended(left, number), extended(right, number));
    let exact = |result: i128| (extended(result as u128, number) == result).then_some(result);
    let shift = right as u32 % width;
    let result = match binary {
        Add => exact(a + b)?,
        Subtract => exact(a - b)?,
        Multiply => exact(a.checked_mul(b)?)?,
        Divide => exact(a.checked_div(b)?)?,
        Remainder => a.checked_rem(b)?,
        AddWrapping => a + b,
        SubtractWrapping => a - b,
        MultiplyWrapping => a.wrapping_mul(b),
        MultiplyHigh => ((left * right) >> 64) as i128,
        AddOverflows => exact(a + b).is_none().into(),
        SubtractOverflows => exact(a - b).is_none().into(),
        MultiplyOverflows => a.checked_mul(b).and_then(exact).is_none().into(),
        And => a & b,
        Or => a | b,
        Xor => a ^ b,
        ShiftLeft => a << shift,
        ShiftRight => sign_extended(left, number) >> shift,
        ShiftRightZeroFill => (left >> shift) as i128,
        Equal => (a == b).into(),
        NotEqual => (a != b).into(),
        Less => (a < b).into(),
        LessOrEqual => (a <= b).into(),
    };
    Some(truncated(result as u128, number))
}

/// An integer converted to another integer type.
pub(super) fn convert(bits: u128, from: NumberType, to: NumberType) -> Option<u128> {
    (from.is_integer() && to.is_integer()).then(|| truncated(extended(bits, from) as u128, to))
}

/// Whether an operation on integers gives its left operand back, with this on the right.
#[expect(clippy::wildcard_enum_match_arm, reason = "any other operation is left to run")]
pub(super) fn is_identity(binary: Binary, right: u128) -> bool {
    use Binary::*;
    match binary {
        Add | Subtract | AddWrapping | SubtractWrapping | Or | Xor => right == 0,
        Multiply | MultiplyWrapping | Divide => right == 1,
        _ => binary.is_shift() && right == 0,
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use whittle_ir::Binary::*;

    #[test]
    fn every_pair_of_bytes_folds_as_rust_computes_it() {
        for (left, right) in (0..=u8::MAX).flat_map(|a| (0..=u8::MAX).map(move |b| (a, b))) {
            let (a, b) = (left as i8, right as i8);
            let fold = |operation, number| binary(operation, number, left.into(), right.into());
            let signed = [
                (Add, a.checked_add(b)),
                (Multiply, a.checked_mul(b)),
                (Divide, a.checked_div(b)),
                (Remainder, (b != 0).then(|| a.wrapping_rem(b))),
                (ShiftRight, Some(a.wrapping_shr(right.into()))),
                (Less, Some((a < b).into())),
            ];
            for (operation, wanted) in signed {
                assert_eq!(fold(operation, NumberType::I8), wanted.map(|it| (it as u8).into()));
            }
            let unsigned = [
                (Subtract, left.checked_sub(right)),
                (MultiplyOverflows, Some(left.checked_mul(right).is_none().into())),
                (ShiftLeft, Some(left.wrapping_shl(right.into()))),
                (ShiftRight, Some(a.wrapping_shr(right.into()) as u8)),
            ];
            for (operation, wanted) in unsigned {
                assert_eq!(fold(operation, NumberType::U8), wanted.map(u128::from));
            }
        }
    }
}
