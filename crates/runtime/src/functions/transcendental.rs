//! Logarithms, powers and trigonometry on `Dec`.
//!
//! An `F64` has too few digits for a `Dec`, so the work is done in binary fixed point with 120
//! places, and rounded once at the end. The exponential, sine and cosine are Taylor series. Their
//! inverses start from the `F64` answer and take one Newton step, which doubles its correct digits.

use super::{dec, wide};
use crate::Failure;

/// A number below 128 in size, in units of 2^-120.
type Fixed = i128;

const PLACES: u32 = 120;
const ONE: Fixed = 1 << PLACES;
const TAU: Fixed = 0x0648_7ed5_110b_4611_a626_3314_5c06_e0e7;
const LOG_OF_TWO: Fixed = 0x00b1_7217_f7d1_cf79_abc9_e3b3_9803_f2f7;

pub(super) fn logarithm(value: i128) -> Result<i128, Failure> {
    match value {
        ..=0 => Err(dec::undefined("the logarithm of zero or less")),
        _ => Ok(to_dec(log_of_dec(value))),
    }
}

/// A positive `base` to any power.
pub(super) fn power(base: i128, exponent: i128) -> Result<i128, Failure> {
    let log = log_of_dec(base);
    let Some(log) = wide::scale(log, exponent, dec::ONE) else {
        return if (log ^ exponent) < 0 { Ok(0) } else { Err(Failure::Overflow) };
    };
    let fraction = exponential(log.rem_euclid(LOG_OF_TWO));
    match log.div_euclid(LOG_OF_TWO) {
        ..-64 => Ok(0),
        doublings @ ..0 => Ok(to_dec(fraction >> -doublings)),
        doublings @ ..=68 => ratio(fraction, ONE >> doublings).ok_or(Failure::Overflow),
        _ => Err(Failure::Overflow),
    }
}

pub(super) fn sine(angle: i128) -> i128 {
    to_dec(sine_and_cosine(within_one_turn(angle)).0)
}

pub(super) fn cosine(angle: i128) -> i128 {
    to_dec(sine_and_cosine(within_one_turn(angle)).1)
}

pub(super) fn tangent(angle: i128) -> Result<i128, Failure> {
    let (sine, cosine) = sine_and_cosine(within_one_turn(angle));
    ratio(sine, cosine).ok_or(Failure::Overflow)
}

pub(super) fn inverse_sine(value: i128) -> Result<i128, Failure> {
    let (sine, cosine) = legs(value)?;
    Ok(to_dec(angle_of(sine, cosine)))
}

pub(super) fn inverse_cosine(value: i128) -> Result<i128, Failure> {
    let (cosine, sine) = legs(value)?;
    Ok(to_dec(angle_of(sine, cosine)))
}

pub(super) fn inverse_tangent(value: i128) -> i128 {
    // Only the ratio counts, so both sides are scaled until the longer is near one.
    let longer = value.saturating_abs().max(dec::ONE);
    to_dec(angle_of(quotient(value, longer), quotient(dec::ONE, longer)))
}

/// The legs of a right triangle with a hypotenuse of one, given the first as a `Dec`.
fn legs(value: i128) -> Result<(Fixed, Fixed), Failure> {
    if !(-dec::ONE..=dec::ONE).contains(&value) {
        return Err(dec::undefined("the angle whose sine or cosine is outside -1 to 1"));
    }
    let leg = quotient(value, dec::ONE);
    let other = wide::root_of_product((ONE - leg).unsigned_abs(), (ONE + leg).unsigned_abs());
    Ok((leg, other.cast_signed()))
}

fn angle_of(rise: Fixed, run: Fixed) -> Fixed {
    let guess = from_float((rise as f64).atan2(run as f64));
    let (sine, cosine) = sine_and_cosine(guess);
    let across = product(rise, cosine) - product(run, sine);
    let along = product(run, cosine) + product(rise, sine);
    guess + quotient(across, along)
}

fn log_of_dec(value: i128) -> Fixed {
    log_of_integer(value) - log_of_integer(dec::ONE)
}

fn log_of_integer(value: i128) -> Fixed {
    let doublings = value.ilog2();
    let fraction = quotient(value, 1 << doublings);
    let guess = from_float((fraction as f64 / ONE as f64).ln());
    Fixed::from(doublings) * LOG_OF_TWO + guess + product(fraction, exponential(-guess)) - ONE
}

/// The terms `x^n / n!` for `n` from zero, for as long as they show.
fn taylor_terms(x: Fixed) -> impl Iterator<Item = Fixed> {
    let next = move |&(n, term): &(i128, Fixed)| Some((n + 1, product(term, x) / (n + 1)));
    std::iter::successors(Some((0, ONE)), next).map(|(_, term)| term).take_while(|&term| term != 0)
}

fn exponential(small: Fixed) -> Fixed {
    taylor_terms(small).sum()
}

fn sine_and_cosine(angle: Fixed) -> (Fixed, Fixed) {
    let mut sums = [0; 4];
    for (n, term) in taylor_terms(angle).enumerate() {
        sums[n % 4] += term;
    }
    (sums[1] - sums[3], sums[0] - sums[2])
}

/// The same direction as a `Dec` angle, from minus pi to pi.
fn within_one_turn(angle: i128) -> Fixed {
    let (whole, fraction) = (angle / dec::ONE, angle % dec::ONE);
    let reduced =
        wide::multiply_divide(whole.unsigned_abs(), ONE.unsigned_abs(), TAU.unsigned_abs())
            .map_or(0, |(_, rest)| rest.cast_signed());
    let angle = reduced * whole.signum() + quotient(fraction, dec::ONE);
    (angle + TAU / 2).rem_euclid(TAU) - TAU / 2
}

/// A product that is known to be in range.
fn product(left: Fixed, right: Fixed) -> Fixed {
    let (low, high) = wide::product(left.unsigned_abs(), right.unsigned_abs());
    let magnitude = (high << (u128::BITS - PLACES) | low >> PLACES).cast_signed();
    if (left ^ right) < 0 { -magnitude } else { magnitude }
}

/// A quotient that is known to be in range, of two numbers in any one unit.
fn quotient(dividend: i128, divisor: i128) -> Fixed {
    wide::scale(dividend, ONE, divisor).unwrap_or_default()
}

/// The `Dec` nearest to a quotient of two numbers in any one unit.
fn ratio(dividend: i128, divisor: i128) -> Option<i128> {
    let size = divisor.unsigned_abs();
    let (cut, rest) =
        wide::multiply_divide(dividend.unsigned_abs(), dec::ONE.unsigned_abs(), size)?;
    wide::with_sign(cut.checked_add((rest >= size - rest).into())?, (dividend ^ divisor) < 0)
}

fn to_dec(value: Fixed) -> i128 {
    ratio(value, ONE).unwrap_or_default()
}

fn from_float(value: f64) -> Fixed {
    (value * ONE as f64) as Fixed
}

#[cfg(test)]
mod tests {
    use super::*;

    const HALF: i128 = dec::ONE / 2;

    #[test]
    fn logarithms_and_powers_are_right_to_the_last_place() {
        assert_eq!(logarithm(dec::ONE), Ok(0));
        assert_eq!(logarithm(10 * dec::ONE), Ok(2_302585092994045684));
        assert_eq!(logarithm(1), Ok(-41_446531673892822312));
        assert_eq!(power(25 * dec::ONE / 4, HALF), Ok(5 * HALF));
        assert_eq!(power(2 * dec::ONE, HALF), Ok(1_414213562373095049));
        assert_eq!(power(10 * dec::ONE, -5 * HALF), Ok(3162277660168379));
    }

    #[test]
    fn a_power_out_of_range_is_zero_or_an_overflow() {
        assert_eq!(power(10 * dec::ONE, -61 * HALF), Ok(0));
        assert_eq!(power(10 * dec::ONE, 41 * HALF), Err(Failure::Overflow));
        assert_eq!(power(i128::MAX, i128::MAX), Err(Failure::Overflow));
        assert_eq!(power(1, i128::MAX), Ok(0));
    }

    #[test]
    fn angles_are_right_to_the_last_place() {
        assert_eq!(sine(HALF), 479425538604203000);
        assert_eq!(sine(-1000 * dec::ONE), -826879540532002560);
        assert_eq!(cosine(0), dec::ONE);
        assert_eq!(tangent(HALF), Ok(546302489843790513));
        assert_eq!(inverse_sine(HALF), Ok(523598775598298873));
        assert_eq!(inverse_cosine(-dec::ONE), Ok(3_141592653589793238));
        assert_eq!(inverse_tangent(i128::MIN), -1_570796326794896619);
        assert!(inverse_sine(dec::ONE + 1).is_err());
    }
}
