//! The values of number literals.
//!
//! `1_2.50e3f64` has the digits 1250, the exponent 1 and the suffix `F64`. Whether a value fits
//! its type is for later stages to say.

use whittle_base::NumberType;

use crate::LiteralProblem;
use crate::tree::{Number, NumberForm};

/// Reads the text of a number token.
#[inline]
pub(crate) fn read_number(text: &str, negative: bool) -> Result<Number, LiteralProblem> {
    let mut number =
        Number { negative, digits: None, exponent: 0, form: NumberForm::Decimal, suffix: None };
    let suffix = match text.as_bytes() {
        // Nearly every literal is a few plain digits.
        _ if let Ok(small) = text.parse::<u64>() => {
            number.digits = Some(small.into());
            ""
        }
        [b'0', b'x', ..] => read_radix(&text[2..], 16, &mut number)?,
        [b'0', b'o', ..] => read_radix(&text[2..], 8, &mut number)?,
        [b'0', b'b', ..] => read_radix(&text[2..], 2, &mut number)?,
        [b'0', b'X' | b'O' | b'B', ..] => return Err(LiteralProblem::NumberSpelling),
        _ => read_decimal(text, &mut number)?,
    };
    if !suffix.is_empty() {
        let is_named = |candidate: &NumberType| {
            candidate.name().bytes().map(|byte| byte.to_ascii_lowercase()).eq(suffix.bytes())
        };
        let found = NumberType::ALL.into_iter().find(is_named);
        number.suffix = Some(found.ok_or(LiteralProblem::UnknownSuffix)?);
    }
    Ok(number)
}

/// Fills in a whole number in base `radix`, and gives the text after it.
fn read_radix<'a>(
    text: &'a str,
    radix: u32,
    number: &mut Number,
) -> Result<&'a str, LiteralProblem> {
    let (digits, rest) = split_digits(text, radix);
    let is_suffix = rest.is_empty() || rest.starts_with(['u', 'i', 'f', 'd']);
    if digit_values(digits, radix).next().is_none() || !is_suffix {
        return Err(LiteralProblem::InvalidDigit(radix));
    }
    number.form = NumberForm::Radix;
    number.digits = whole(digits, radix);
    Ok(rest)
}

/// Fills in a number in base ten, and gives the text after it.
fn read_decimal<'a>(text: &'a str, number: &mut Number) -> Result<&'a str, LiteralProblem> {
    let (integer, rest) = split_digits(text, 10);
    let (fraction, rest) = rest.strip_prefix('.').map_or(("", rest), |rest| split_digits(rest, 10));
    let (exponent, rest) = match rest.as_bytes() {
        [b'e', b'0'..=b'9', ..] => read_exponent(&rest[1..], 1),
        [b'e', b'-', b'0'..=b'9', ..] => read_exponent(&rest[2..], -1),
        [b'E', b'0'..=b'9' | b'-' | b'+', ..] | [b'e', b'+', ..] => {
            return Err(LiteralProblem::NumberSpelling);
        }
        _ => (0, rest),
    };
    if integer.len() + rest.len() == text.len() {
        number.digits = whole(integer, 10);
        return Ok(rest);
    }
    // Each digit that no longer fits is dropped, and made up for in the exponent.
    let mut exponent = exponent - digit_values(fraction, 10).count() as i64;
    let (mut digits, mut is_full) = (0, false);
    for digit in digit_values(integer, 10).chain(digit_values(fraction, 10)) {
        match append(digits, digit, 10).filter(|_| !is_full) {
            Some(longer) => digits = longer,
            None => (exponent, is_full) = (exponent + 1, true),
        }
    }
    number.form = NumberForm::Fraction;
    number.digits = Some(digits);
    number.exponent = exponent.clamp(-i64::from(i32::MAX), i32::MAX.into()) as i32;
    Ok(rest)
}

fn read_exponent(text: &str, sign: i64) -> (i64, &str) {
    let (digits, rest) = split_digits(text, 10);
    let magnitude = whole(digits, 10).and_then(|value| u32::try_from(value).ok());
    (sign * i64::from(magnitude.unwrap_or(u32::MAX)), rest)
}

fn split_digits(text: &str, radix: u32) -> (&str, &str) {
    let is_other = |byte: u8| byte != b'_' && !char::from(byte).is_digit(radix);
    text.split_at(text.bytes().position(is_other).unwrap_or(text.len()))
}

fn digit_values(digits: &str, radix: u32) -> impl Iterator<Item = u32> {
    digits.bytes().filter_map(move |byte| char::from(byte).to_digit(radix))
}

fn whole(digits: &str, radix: u32) -> Option<u128> {
    digit_values(digits, radix).try_fold(0, |value, digit| append(value, digit, radix))
}

fn append(value: u128, digit: u32, radix: u32) -> Option<u128> {
    value.checked_mul(radix.into())?.checked_add(digit.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn value(text: &str) -> Result<(Option<u128>, i32, Option<NumberType>), LiteralProblem> {
        read_number(text, false).map(|number| (number.digits, number.exponent, number.suffix))
    }

    #[test]
    fn values_are_digits_and_a_power_of_ten() {
        assert_eq!(value("1_2.50e3f64"), Ok((Some(1250), 1, Some(NumberType::F64))));
        assert_eq!(value("25e-2"), Ok((Some(25), -2, None)));
        assert_eq!(value("5."), Ok((Some(5), 0, None)));
        assert_eq!(value("0xdec"), Ok((Some(0xdec), 0, None)));
        assert_eq!(value("0b11i16"), Ok((Some(3), 0, Some(NumberType::I16))));
    }

    #[test]
    fn a_long_fraction_loses_digits_and_a_long_integer_has_none() {
        let forty_ones = "1".repeat(40);
        assert_eq!(value(&forty_ones), Ok((None, 0, None)));
        assert_eq!(value(&format!("{forty_ones}.5")), Ok((forty_ones[1..].parse().ok(), 1, None)));
        assert_eq!(value(&format!("1e{forty_ones}")), Ok((Some(1), i32::MAX, None)));
    }

    #[test]
    fn other_spellings_are_refused() {
        for text in ["0X1", "1E3", "1e+3"] {
            assert_eq!(value(text), Err(LiteralProblem::NumberSpelling));
        }
        assert_eq!(value("0b12"), Err(LiteralProblem::InvalidDigit(2)));
        assert_eq!(value("0x"), Err(LiteralProblem::InvalidDigit(16)));
        assert_eq!(value("1U8"), Err(LiteralProblem::UnknownSuffix));
    }
}
