//! Number and character literals.

use whittle_base::NumberType;

/// A number or character literal, whose value is `digits` times ten to the `exponent`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Number {
    /// Whether a minus sign touches the front.
    pub negative: bool,
    /// The significant digits, or `None` for a whole number of more than 128 bits. A fraction
    /// with more digits than fit here loses the last ones.
    pub digits: Option<u128>,
    /// The power of ten, which is zero unless the form is [`NumberForm::Fraction`].
    pub exponent: i32,
    /// How the literal is spelt.
    pub form: NumberForm,
    /// The type that a suffix such as `u8` names. It may contradict the form, as in `1.5u8`.
    pub suffix: Option<NumberType>,
}

/// The spelling of a [`Number`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NumberForm {
    /// `12`.
    Decimal,
    /// `0x1f`, `0o7` or `0b1`.
    Radix,
    /// `1.5`, `5.` or `1e3`.
    Fraction,
    /// `'a'`.
    Character,
}
