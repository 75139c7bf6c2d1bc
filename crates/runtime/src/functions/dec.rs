//! Arithmetic on `Dec`, which is an `i128` that counts units of 10^-18.

use std::fmt::Display;
use std::str::FromStr;

use super::{parse, transcendental, wide};
use crate::Failure;

/// The number of decimal places.
pub(super) const PLACES: usize = 18;

/// The `Dec` 1.0: the number of units in a whole.
pub const ONE: i128 = 10i128.pow(PLACES as u32);

/// A `Dec` of fewer units has a zero in more than half of its places.
const FEW_UNITS: u128 = 10u128.pow(PLACES as u32 / 2);

const BY_ONE: wide::Divisor = wide::Divisor::new(ONE as u64);

pub(super) fn multiply(left: i128, right: i128) -> Result<i128, Failure> {
    BY_ONE.scale(left, right).ok_or(Failure::Overflow)
}

pub(super) fn product_overflows(left: i128, right: i128) -> bool {
    BY_ONE.scale(left, right).is_none()
}

pub(super) fn divide(dividend: i128, divisor: i128) -> Result<i128, Failure> {
    match divisor {
        0 => Err(Failure::DivisionByZero),
        _ => wide::scale(dividend, ONE, divisor).ok_or(Failure::Overflow),
    }
}

pub(super) fn square_root(value: i128) -> Result<i128, Failure> {
    let magnitude =
        u128::try_from(value).map_err(|_| undefined("the square root of a negative number"))?;
    Ok(wide::root_of_product(magnitude, ONE.unsigned_abs()).cast_signed())
}

/// A whole exponent means repeated multiplication, so such powers are exact where products are.
pub(super) fn power(base: i128, exponent: i128) -> Result<i128, Failure> {
    match (base, exponent) {
        (0, 0) => Ok(ONE),
        (0, ..0) => Err(Failure::DivisionByZero),
        (0, 1..) => Ok(0),
        _ if exponent % ONE == 0 => whole_power(base, exponent / ONE),
        (..0, _) => Err(undefined("a fractional power of a negative number")),
        _ => transcendental::power(base, exponent),
    }
}

fn whole_power(base: i128, exponent: i128) -> Result<i128, Failure> {
    let count = exponent.unsigned_abs();
    match repeated_product(base, count) {
        product if exponent >= 0 => product,
        // The product has too few significant digits left to divide by.
        Ok(product) if product.unsigned_abs() < FEW_UNITS => {
            repeated_product(divide(ONE, base)?, count)
        }
        Ok(product) => divide(ONE, product),
        // The reciprocal of a number that is too large is too small to show.
        Err(_) => Ok(0),
    }
}

/// Squares and multiplies, from the top bit of `count` down.
fn repeated_product(base: i128, count: u128) -> Result<i128, Failure> {
    (0..u128::BITS - count.leading_zeros()).rev().try_fold(ONE, |product, bit| {
        let square = multiply(product, product)?;
        if count >> bit & 1 == 1 { multiply(square, base) } else { Ok(square) }
    })
}

/// Goes through the decimal digits, so that the float is rounded only once.
pub(super) fn to_float<F: FromStr + Default>(value: i128) -> F {
    format!("{value}e-{PLACES}").parse().unwrap_or_default()
}

/// Takes the digits that the float prints as, so that 0.1 stays 0.1.
pub(super) fn from_float(value: impl Display) -> Result<i128, Failure> {
    let mut digits = value.to_string();
    if digits == "NaN" {
        return Err(undefined("NaN"));
    }
    if let Some(point) = digits.find('.') {
        digits.truncate(point + 1 + PLACES);
    }
    let (dec, fits) = parse::dec(digits.as_bytes());
    if fits { Ok(dec) } else { Err(Failure::Overflow) }
}

/// The crash for a result that a float would call NaN.
pub(super) fn undefined(what: &str) -> Failure {
    Failure::Crash(format!("a Dec cannot hold {what}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_minimum_is_reached_but_not_negated() {
        assert_eq!(multiply(i128::MIN, ONE), Ok(i128::MIN));
        assert_eq!(multiply(i128::MIN, -ONE), Err(Failure::Overflow));
        assert_eq!(divide(i128::MIN, -ONE), Err(Failure::Overflow));
    }

    #[test]
    fn negative_powers_leave_the_range_at_the_right_end() {
        assert_eq!(power(10 * ONE, -30 * ONE), Ok(0));
        assert_eq!(power(ONE / 10, -30 * ONE), Err(Failure::Overflow));
        assert_eq!(power(0, -ONE), Err(Failure::DivisionByZero));
    }

    #[test]
    fn a_large_negative_power_of_a_fraction_keeps_its_digits() {
        assert_eq!(power(ONE / 2, -60 * ONE), Ok((1 << 60) * ONE));
        assert_eq!(power(-ONE / 2, -59 * ONE), Ok(-(1 << 59) * ONE));
        assert_eq!(power(3 * ONE / 10, -30 * ONE).map(|dec| dec / ONE), Ok(4_856_935_749_618_861));
    }

    #[test]
    fn floats_convert_by_their_printed_digits() {
        assert_eq!(from_float(0.1f32), Ok(ONE / 10));
        assert_eq!(from_float(-1.5e-18f64), Ok(-1));
        assert_eq!(from_float(1e21f64), Err(Failure::Overflow));
        assert_eq!(from_float(f64::INFINITY), Err(Failure::Overflow));
        assert_eq!(to_float::<f64>(ONE / 10), 0.1);
    }
}
