//! Reads numbers from text. Each entry gives a number, and whether the text spelled one.

use std::ops::Neg;
use std::str::FromStr;

use super::dec::PLACES;
use super::wide;

/// Reads an integer of `width` bits, as its low 128 bits.
pub(super) fn integer(text: &[u8], width: u8, signed: bool) -> (u128, bool) {
    let (negative, text) = split_sign(text);
    let (radix, digits) = match text {
        [b'0', b'x' | b'X', digits @ ..] => (16, digits),
        [b'0', b'o' | b'O', digits @ ..] => (8, digits),
        [b'0', b'b' | b'B', digits @ ..] => (2, digits),
        _ => (10, text),
    };
    let mask = u128::MAX.unbounded_shr(u128::BITS.saturating_sub(width.into()));
    let largest = match (signed, negative) {
        (false, false) => mask,
        (false, true) => 0,
        (true, _) => mask / 2 + u128::from(negative),
    };
    let well_formed = !digits.is_empty() && !digits.starts_with(b"_") && !digits.ends_with(b"_");
    match value_of(digits.iter().filter(|&&digit| digit != b'_'), radix) {
        Some(magnitude) if well_formed && magnitude <= largest => {
            (if negative { magnitude.wrapping_neg() } else { magnitude }, true)
        }
        _ => (0, false),
    }
}

pub(super) fn dec(text: &[u8]) -> (i128, bool) {
    let digits = text.strip_prefix(b"-").unwrap_or(text);
    let (whole, fraction) = split_at_byte(digits, b'.');
    let fraction = fraction.unwrap_or_default();
    if (whole.is_empty() && fraction.is_empty()) || fraction.len() > PLACES {
        return (0, false);
    }
    let padding = &[b'0'; PLACES][fraction.len()..];
    value_of(whole.iter().chain(fraction).chain(padding), 10)
        .and_then(|magnitude| wide::with_sign(magnitude, text.starts_with(b"-")))
        .map_or((0, false), |value| (value, true))
}

/// What reading needs to know of `f32` and `f64`.
pub(super) trait Float: FromStr + Default + Neg<Output = Self> {
    /// The bits of the significand, with the implied one.
    const PRECISION: i64;
    /// The power of two of the largest numbers.
    const LARGEST_EXPONENT: i64;

    fn with_bits(bits: u64) -> Self;
}

impl Float for f32 {
    const PRECISION: i64 = 24;
    const LARGEST_EXPONENT: i64 = 127;

    fn with_bits(bits: u64) -> Self {
        Self::from_bits(bits as u32)
    }
}

impl Float for f64 {
    const PRECISION: i64 = 53;
    const LARGEST_EXPONENT: i64 = 1023;

    fn with_bits(bits: u64) -> Self {
        Self::from_bits(bits)
    }
}

pub(super) fn float<F: Float>(text: &[u8]) -> (F, bool) {
    read_float(text).map_or((F::default(), false), |value| (value, true))
}

fn read_float<F: Float>(text: &[u8]) -> Option<F> {
    match split_sign(text) {
        (negative, [b'0', b'x' | b'X', rest @ ..]) => {
            let digits = without_separators(rest, u8::is_ascii_hexdigit)?.to_ascii_lowercase();
            hexadecimal::<F>(&digits).map(|value| if negative { -value } else { value })
        }
        _ if text.contains(&b'_') => read_float(&without_separators(text, u8::is_ascii_digit)?),
        _ => str::from_utf8(text).ok()?.parse().ok(),
    }
}

/// Drops each `_`, all of which must stand between digits.
fn without_separators(text: &[u8], is_digit: fn(&u8) -> bool) -> Option<Vec<u8>> {
    let pieces = || text.split(|&byte| byte == b'_');
    let joins_digits = |(before, after): (&[u8], &[u8])| {
        before.last().is_some_and(is_digit) && after.first().is_some_and(is_digit)
    };
    pieces().zip(pieces().skip(1)).all(joins_digits).then(|| pieces().flatten().copied().collect())
}

/// Reads the `1.8p3` of `0x1.8p3`.
fn hexadecimal<F: Float>(text: &[u8]) -> Option<F> {
    let (digits, exponent) = split_at_byte(text, b'p');
    let (whole, fraction) = split_at_byte(digits, b'.');
    let fraction = fraction.unwrap_or_default();
    if whole.is_empty() && fraction.is_empty() {
        return None;
    }
    let mut exponent = exponent.map_or(Some(0), clamped_exponent)? - 4 * fraction.len() as i64;
    let mut significand = 0u64;
    for &digit in whole.iter().chain(fraction) {
        let digit = u64::from(char::from(digit).to_digit(16)?);
        if significand >> 60 == 0 {
            significand = significand << 4 | digit;
        } else {
            // Digits beyond the precision matter only in breaking a tie.
            significand |= u64::from(digit != 0);
            exponent += 4;
        }
    }
    Some(nearest(significand, exponent))
}

fn clamped_exponent(text: &[u8]) -> Option<i64> {
    let (negative, digits) = split_sign(text);
    if digits.is_empty() || !digits.iter().all(u8::is_ascii_digit) {
        return None;
    }
    let size = value_of(digits.iter(), 10).unwrap_or(u128::MAX).min(1 << 60) as i64;
    Some(if negative { -size } else { size })
}

/// The float nearest to `significand * 2^exponent`, with ties going to the even one.
fn nearest<F: Float>(significand: u64, exponent: i64) -> F {
    let Some(top_bit) = significand.checked_ilog2() else {
        return F::default();
    };
    let smallest = 1 - F::LARGEST_EXPONENT;
    let scale = (exponent + i64::from(top_bit)).max(smallest);
    if scale > F::LARGEST_EXPONENT {
        return F::with_bits(((2 * F::LARGEST_EXPONENT + 1) << (F::PRECISION - 1)) as u64);
    }
    // In units of the last place, with 64 bits after the point.
    let shift = exponent - (scale - (F::PRECISION - 1)) + 64;
    let units = if shift < 0 { 0 } else { u128::from(significand) << shift };
    let (kept, lost) = ((units >> 64) as u64, units as u64);
    let rounds_up = lost > 1 << 63 || (lost == 1 << 63 && kept & 1 == 1);
    // The implied bit adds one to the exponent field, and so does a carry out of the significand.
    F::with_bits((((scale - smallest) as u64) << (F::PRECISION - 1)) + kept + u64::from(rounds_up))
}

fn split_sign(text: &[u8]) -> (bool, &[u8]) {
    match text {
        [b'-', rest @ ..] => (true, rest),
        [b'+', rest @ ..] => (false, rest),
        _ => (false, text),
    }
}

fn split_at_byte(text: &[u8], separator: u8) -> (&[u8], Option<&[u8]>) {
    match text.iter().position(|&byte| byte == separator) {
        Some(index) => (&text[..index], Some(&text[index + 1..])),
        None => (text, None),
    }
}

fn value_of<'a>(mut digits: impl Iterator<Item = &'a u8>, radix: u32) -> Option<u128> {
    digits.try_fold(0u128, |value, &digit| {
        value.checked_mul(radix.into())?.checked_add(char::from(digit).to_digit(radix)?.into())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn bits(text: &str) -> Option<u64> {
        read_float::<f64>(text.as_bytes()).map(f64::to_bits)
    }

    #[test]
    fn hexadecimal_floats_round_to_even() {
        let one = 1f64.to_bits();
        assert_eq!(bits("0x1.00000000000008"), Some(one));
        assert_eq!(bits("0x1.000000000000080000001"), Some(one + 1));
        assert_eq!(bits("0x1.00000000000018"), Some(one + 2));
        assert_eq!(read_float::<f32>(b"-0X.8P+2"), Some(-2.0));
    }

    #[test]
    fn hexadecimal_floats_reach_both_ends_of_the_range() {
        assert_eq!(bits("0x1p-1074"), Some(1));
        assert_eq!(bits("0x1p-1075"), Some(0));
        assert_eq!(bits("0x1.1p-1075"), Some(1));
        assert_eq!(bits("0x1p-99999999999999999999"), Some(0));
        assert_eq!(bits("0x1.fffffffffffffp1023"), Some(f64::MAX.to_bits()));
        assert_eq!(bits("0x1.fffffffffffff8p1023"), Some(f64::INFINITY.to_bits()));
        assert_eq!(bits("0x1p1024"), Some(f64::INFINITY.to_bits()));
    }

    #[test]
    fn malformed_floats_are_refused() {
        for text in ["0x", "0x.", "0x1p", "0x_1", "0x1pa", "0x-1", "1_.0", "1._0", "1_e3", "_1"] {
            assert_eq!(bits(text), None, "{text}");
        }
    }
}
