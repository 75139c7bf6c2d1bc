//! Checks number literals, and gives each value one representation.
//!
//! `1.50`, `15e-1` and `1.5` all become 15 × 10⁻¹, and `1e3` becomes 1000 × 10⁰, so two literal
//! patterns match the same value if their signs, digits and exponents are equal.

use whittle_base::{NumberType, Span};
use whittle_parse::tree::{self, NumberForm};

use super::Resolver;
use crate::{Number, NumberClass, NumberId, ProblemKind};

impl Resolver<'_> {
    /// The literal, or `None` if it has been reported as out of range.
    pub(super) fn number(&mut self, written: &tree::Number, span: Span) -> Option<NumberId> {
        let number = evaluate(written).filter(|&number| fits(number, written.form));
        if number.is_none() {
            self.report(ProblemKind::NumberRange { suffix: written.suffix }, span);
        }
        Some(self.module.body.numbers.alloc(number?))
    }
}

fn evaluate(written: &tree::Number) -> Option<Number> {
    let class = match (written.suffix, written.form) {
        (Some(suffix), _) => NumberClass::Exact(suffix),
        (None, NumberForm::Decimal) => NumberClass::Any,
        (None, NumberForm::Radix) => NumberClass::Integer,
        (None, NumberForm::Fraction) => NumberClass::Fraction,
        (None, NumberForm::Character) => NumberClass::Character,
    };
    let (digits, exponent) = normalise(written.digits?, written.exponent);
    let has_signed_zero =
        written.form == NumberForm::Fraction || written.suffix.is_some_and(NumberType::is_float);
    let negative = written.negative && (digits != 0 || has_signed_zero);
    Some(Number { negative, digits, exponent, class })
}

/// The same value, with the exponent as near to zero as it can be.
fn normalise(mut digits: u128, mut exponent: i32) -> (u128, i32) {
    if digits == 0 {
        return (0, 0);
    }
    while exponent < 0 && digits.is_multiple_of(10) {
        (digits, exponent) = (digits / 10, exponent + 1);
    }
    while exponent > 0
        && let Some(shifted) = digits.checked_mul(10)
    {
        (digits, exponent) = (shifted, exponent - 1);
    }
    (digits, exponent)
}

/// Whether some type that the spelling allows holds the value.
fn fits(number: Number, form: NumberForm) -> bool {
    match number.class {
        NumberClass::Exact(suffix) if suffix.is_integer() && form == NumberForm::Fraction => false,
        NumberClass::Exact(suffix) => number.bits(suffix).is_some(),
        NumberClass::Fraction => number.exponent <= 0 || number.bits(NumberType::F64).is_some(),
        NumberClass::Any | NumberClass::Integer | NumberClass::Character => {
            !number.negative || number.bits(NumberType::I128).is_some()
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_of_one_value_agree() {
        assert_eq!(normalise(150, -2), (15, -1));
        assert_eq!(normalise(10, -1), (1, 0));
        assert_eq!(normalise(15, 2), (1500, 0));
        assert_eq!(normalise(0, -7), (0, 0));
        assert_eq!(normalise(1, 300), normalise(1000, 297));
    }
}
