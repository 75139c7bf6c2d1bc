//! Writes numbers as text.

use std::fmt::Display;
use std::io::Write;

use super::dec::{ONE, PLACES};

pub(super) fn unsigned(value: u128, out: &mut Vec<u8>) {
    let Ok(mut rest) = u64::try_from(value) else {
        return display(value, out);
    };
    // Most numbers come this way, where `Display` would cost more than the digits do.
    let start = out.len();
    loop {
        out.push(b'0' + (rest % 10) as u8);
        rest /= 10;
        if rest == 0 {
            return out[start..].reverse();
        }
    }
}

pub(super) fn signed(value: i128, out: &mut Vec<u8>) {
    if value < 0 {
        out.push(b'-');
    }
    unsigned(value.unsigned_abs(), out);
}

/// Writes the fewest digits that read back the same, with no exponent.
pub(super) fn float(value: impl Display, out: &mut Vec<u8>) {
    display(value, out);
    // Rust writes `NaN`.
    out.make_ascii_lowercase();
}

/// Writes at least one digit on each side of the point.
pub(super) fn dec(value: i128, out: &mut Vec<u8>) {
    if value < 0 {
        out.push(b'-');
    }
    unsigned((value / ONE).unsigned_abs(), out);
    let shortest = out.len() + ".0".len();
    display(format_args!(".{:0PLACES$}", (value % ONE).unsigned_abs()), out);
    while out.len() > shortest && out.pop_if(|digit| *digit == b'0').is_some() {}
}

/// Appends a value's text.
pub(super) fn display(value: impl Display, out: &mut Vec<u8>) {
    // Writing to a vector cannot fail.
    let _ = write!(out, "{value}");
}
