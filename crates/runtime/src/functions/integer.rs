//! The operations on 128-bit integers that processors lack.

use crate::Failure;

pub(super) fn signed_quotient(dividend: i128, divisor: i128) -> Result<i128, Failure> {
    match divisor {
        0 => Err(Failure::DivisionByZero),
        _ => dividend.checked_div(divisor).ok_or(Failure::Overflow),
    }
}

pub(super) fn signed_remainder(dividend: i128, divisor: i128) -> Result<i128, Failure> {
    match divisor {
        0 => Err(Failure::DivisionByZero),
        _ => Ok(dividend.wrapping_rem(divisor)),
    }
}

pub(super) fn unsigned_quotient(dividend: u128, divisor: u128) -> Result<u128, Failure> {
    dividend.checked_div(divisor).ok_or(Failure::DivisionByZero)
}

pub(super) fn unsigned_remainder(dividend: u128, divisor: u128) -> Result<u128, Failure> {
    dividend.checked_rem(divisor).ok_or(Failure::DivisionByZero)
}

pub(super) fn signed_product_overflows(left: i128, right: i128) -> bool {
    left.checked_mul(right).is_none()
}

pub(super) fn unsigned_product_overflows(left: u128, right: u128) -> bool {
    left.checked_mul(right).is_none()
}

pub(super) fn signed_to_f32(value: i128) -> f32 {
    value as f32
}

pub(super) fn signed_to_f64(value: i128) -> f64 {
    value as f64
}

pub(super) fn unsigned_to_f32(value: u128) -> f32 {
    value as f32
}

pub(super) fn unsigned_to_f64(value: u128) -> f64 {
    value as f64
}

pub(super) fn signed_from_f64(value: f64) -> i128 {
    value as i128
}

pub(super) fn unsigned_from_f64(value: f64) -> u128 {
    value as u128
}
