//! Number literals, before their types are known.

use std::fmt;

use whittle_base::NumberType;

/// The decimal places of a `Dec`.
const DEC_PLACES: i32 = 18;

/// A literal with a lower exponent is shown in scientific notation.
const SMALLEST_PLAIN_EXPONENT: i32 = -40;

/// A number or character literal, whose value is `digits` times ten to the `exponent`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Number {
    /// Whether a minus sign stands in front.
    pub negative: bool,
    /// The significant digits. A fraction with more than fit here loses the last ones.
    pub digits: u128,
    /// The power of ten. It is zero for an integer literal.
    pub exponent: i32,
    /// The types that the literal's spelling allows.
    pub class: NumberClass,
}

/// The types that a literal's spelling allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NumberClass {
    /// `Num *`, as for `12`.
    Any,
    /// `Int *`, as for `0x1f`.
    Integer,
    /// `Int *` too, but a definition that is just `'a'` has one type for all its uses.
    Character,
    /// `Frac *`, as for `1.5`.
    Fraction,
    /// The type of a suffix.
    Exact(NumberType),
}

impl Number {
    /// The literal's bits as a value of type `target`, zero-extended, or `None` if it does not fit.
    pub fn bits(self, target: NumberType) -> Option<u128> {
        let magnitude = match target {
            NumberType::F32 => {
                let value: f32 = self.scientific().parse().ok()?;
                return value.is_finite().then(|| value.to_bits().into());
            }
            NumberType::F64 => {
                let value: f64 = self.scientific().parse().ok()?;
                return value.is_finite().then(|| value.to_bits().into());
            }
            NumberType::Dec => self.scaled(DEC_PLACES)?,
            NumberType::U8
            | NumberType::U16
            | NumberType::U32
            | NumberType::U64
            | NumberType::U128
            | NumberType::I8
            | NumberType::I16
            | NumberType::I32
            | NumberType::I64
            | NumberType::I128 => self.scaled(0)?,
        };
        let mask = u128::MAX >> (128 - 8 * target.size());
        let largest = match (target.is_signed(), self.negative) {
            (false, false) => mask,
            (false, true) => 0,
            (true, false) => mask / 2,
            (true, true) => mask / 2 + 1,
        };
        let bits = if self.negative { magnitude.wrapping_neg() & mask } else { magnitude };
        (magnitude <= largest).then_some(bits)
    }

    /// The magnitude times ten to the `places`, cut towards zero.
    fn scaled(self, places: i32) -> Option<u128> {
        let exponent = self.exponent.saturating_add(places);
        match 10u128.checked_pow(exponent.unsigned_abs()) {
            Some(1) => Some(self.digits),
            Some(factor) if exponent >= 0 => self.digits.checked_mul(factor),
            Some(divisor) => Some(self.digits / divisor),
            None => (exponent < 0 || self.digits == 0).then_some(0),
        }
    }

    fn scientific(self) -> String {
        format!("{}{}e{}", if self.negative { "-" } else { "" }, self.digits, self.exponent)
    }
}

/// Writes the value as a literal, without a suffix.
impl fmt::Display for Number {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.negative { "-" } else { "" };
        match self.exponent {
            0 => write!(formatter, "{sign}{}", self.digits),
            SMALLEST_PLAIN_EXPONENT..0 => {
                let places = self.exponent.unsigned_abs() as usize;
                let padded = format!("{:0width$}", self.digits, width = places + 1);
                let (whole, fraction) = padded.split_at(padded.len() - places);
                write!(formatter, "{sign}{whole}.{fraction}")
            }
            _ => formatter.write_str(&self.scientific()),
        }
    }
}

#[cfg(test)]
mod tests {
    use NumberType::*;

    use super::*;

    fn number(digits: i128, exponent: i32) -> Number {
        let (negative, digits) = (digits < 0, digits.unsigned_abs());
        Number { negative, digits, exponent, class: NumberClass::Any }
    }

    #[test]
    fn integers_fit_up_to_the_ends_of_their_range() {
        let bits = |values: [i128; 4], target| values.map(|value| number(value, 0).bits(target));
        assert_eq!(bits([-1, 0, 255, 256], U8), [None, Some(0), Some(255), None]);
        assert_eq!(bits([-129, -128, 127, 128], I8), [None, Some(0x80), Some(0x7f), None]);
    }

    #[test]
    fn fractions_are_cut_for_dec_and_rounded_for_floats() {
        assert_eq!(number(19, -19).bits(Dec), Some(1));
        assert_eq!(number(2, 20).bits(Dec), None);
        assert_eq!(number(-1, -1).bits(F32), Some((-0.1f32).to_bits().into()));
        assert_eq!(number(1, 39).bits(F32), None);
    }

    #[test]
    fn a_literal_is_shown_plainly_where_that_is_short() {
        let shown = [number(-15, -3), number(15, 0), number(15, -50)].map(|n| n.to_string());
        assert_eq!(shown, ["-0.015", "15", "15e-50"]);
    }
}
