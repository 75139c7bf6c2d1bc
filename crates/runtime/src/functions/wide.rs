//! Arithmetic with a 256-bit intermediate product, which fixed-point numbers need.

const LOW_HALF: u128 = u64::MAX as u128;

/// The product as its low and high 128 bits.
pub(super) fn product(left: u128, right: u128) -> (u128, u128) {
    left.carrying_mul(right, 0)
}

/// The quotient and remainder of `left * right / divisor`, if the quotient fits 128 bits.
pub(super) fn multiply_divide(left: u128, right: u128, divisor: u128) -> Option<(u128, u128)> {
    let (low, high) = product(left, right);
    if high >= divisor {
        return None;
    }
    if high == 0 {
        return Some((low / divisor, low % divisor));
    }
    // Long division in base 2^64 wants the divisor's top bit set.
    let shift = divisor.leading_zeros();
    let high = high << shift | low.unbounded_shr(128 - shift);
    let (low, divisor) = (low << shift, divisor << shift);
    let (upper, rest) = divide_step(high, low >> 64, divisor);
    let (lower, rest) = divide_step(rest, low & LOW_HALF, divisor);
    Some((upper << 64 | lower, rest >> shift))
}

/// Brings one 64-bit `digit` down beside `rest`, and gives the next digit of the quotient with the
/// new rest.
fn divide_step(rest: u128, digit: u128, divisor: u128) -> (u128, u128) {
    let (top, bottom) = (divisor >> 64, divisor & LOW_HALF);
    let (mut guess, mut spare) = (rest / top, rest % top);
    while spare <= LOW_HALF && (guess > LOW_HALF || guess * bottom > (spare << 64 | digit)) {
        guess -= 1;
        spare += top;
    }
    (guess, (rest << 64 | digit).wrapping_sub(guess.wrapping_mul(divisor)))
}

/// The square root of `left * right`, cut towards zero. The product must be below 2^250.
pub(super) fn root_of_product(left: u128, right: u128) -> u128 {
    if let Some(small) = left.checked_mul(right) {
        return small.isqrt();
    }
    // Newton's method falls steadily to the root from any start above it.
    let mut root = (left.isqrt() + 1) * (right.isqrt() + 1);
    loop {
        match multiply_divide(left, right, root) {
            Some((quotient, _)) if quotient < root => root = root.midpoint(quotient),
            _ => return root,
        }
    }
}

/// The number with a magnitude and a sign, if it fits.
pub(super) fn with_sign(magnitude: u128, negative: bool) -> Option<i128> {
    if negative { 0i128.checked_sub_unsigned(magnitude) } else { magnitude.try_into().ok() }
}

/// `left * right / divisor`, cut towards zero, if it fits.
pub(super) fn scale(left: i128, right: i128, divisor: i128) -> Option<i128> {
    let (magnitude, _) =
        multiply_divide(left.unsigned_abs(), right.unsigned_abs(), divisor.unsigned_abs())?;
    with_sign(magnitude, (left ^ right ^ divisor) < 0)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Numbers of every length, with the runs of ones and zeros that upset long division.
    fn samples() -> Vec<u128> {
        let patterns = [u128::MAX, 1 << 127, (1 << 127) + LOW_HALF, u128::MAX / 7 * 5, !LOW_HALF];
        (0..128).step_by(9).flat_map(|shift| patterns.map(|bits| bits >> shift)).collect()
    }

    #[test]
    fn quotient_and_remainder_rebuild_the_product() {
        let samples = samples();
        for &left in &samples {
            for &right in &samples {
                for &divisor in &samples {
                    match multiply_divide(left, right, divisor) {
                        Some((quotient, rest)) => {
                            assert!(rest < divisor);
                            assert_eq!(quotient.carrying_mul(divisor, rest), product(left, right));
                        }
                        None => assert!(product(left, right).1 >= divisor),
                    }
                }
            }
        }
    }

    #[test]
    fn a_root_is_the_largest_whose_square_fits() {
        let high_first = |(low, high)| (high, low);
        for left in samples() {
            for right in samples().into_iter().map(|sample| sample >> 7) {
                let root = root_of_product(left, right);
                let square = high_first(product(left, right));
                assert!(high_first(product(root, root)) <= square);
                assert!(high_first(product(root + 1, root + 1)) > square);
            }
        }
    }
}
