//! Moves between integers and the zero-extended bits that the IR holds them as.

use whittle_base::NumberType;

/// As many of the low bits as a number type has.
pub fn truncated(bits: u128, number: NumberType) -> u128 {
    bits & (u128::MAX >> unused(number))
}

/// The value of an integer's bits. That of a `U128` may wrap.
pub fn extended(bits: u128, number: NumberType) -> i128 {
    if number.is_signed() { sign_extended(bits, number) } else { truncated(bits, number) as i128 }
}

/// The value of an integer's bits if the highest is taken as a sign, whether or not it is one.
pub fn sign_extended(bits: u128, number: NumberType) -> i128 {
    ((bits << unused(number)) as i128) >> unused(number)
}

fn unused(number: NumberType) -> u32 {
    u128::BITS - number.size() * 8
}
