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

/// A divisor of one word that is known in advance. Multiplying by its reciprocal is several times
/// quicker than a division instruction (Möller and Granlund's method).
pub(super) struct Divisor {
    /// The divisor, shifted until its top bit is set.
    normalised: u64,
    shift: u32,
    /// `(2^128 - 1) / normalised`, less its leading one.
    reciprocal: u64,
}

impl Divisor {
    pub(super) const fn new(divisor: u64) -> Self {
        let shift = divisor.leading_zeros();
        let normalised = divisor << shift;
        Self { normalised, shift, reciprocal: (u128::MAX / normalised as u128) as u64 }
    }

    /// `left * right / self`, cut towards zero, if it fits.
    #[inline]
    pub(super) fn scale(&self, left: i128, right: i128) -> Option<i128> {
        let (low, high) = product(left.unsigned_abs(), right.unsigned_abs());
        if high >= u128::from(self.normalised >> self.shift) {
            return None;
        }
        let high = high << self.shift | low.unbounded_shr(128 - self.shift);
        let low = low << self.shift;
        let (upper, rest) = self.step(high as u64, (low >> 64) as u64);
        let (lower, _) = self.step(rest, low as u64);
        with_sign(u128::from(upper) << 64 | u128::from(lower), (left ^ right) < 0)
    }

    /// Brings a `digit` down beside `rest`, and gives the quotient's next digit with the new rest.
    fn step(&self, rest: u64, digit: u64) -> (u64, u64) {
        let dividend = u128::from(rest) << 64 | u128::from(digit);
        let estimate = (u128::from(rest) * u128::from(self.reciprocal)).wrapping_add(dividend);
        let mut guess = ((estimate >> 64) as u64).wrapping_add(1);
        let mut rest = digit.wrapping_sub(guess.wrapping_mul(self.normalised));
        if rest > estimate as u64 {
            (guess, rest) = (guess.wrapping_sub(1), rest.wrapping_add(self.normalised));
        }
        if rest >= self.normalised { (guess + 1, rest - self.normalised) } else { (guess, rest) }
    }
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
    fn a_reciprocal_gives_what_division_does() {
        let signed: Vec<i128> =
            samples().into_iter().flat_map(|bits| [bits, !bits].map(u128::cast_signed)).collect();
        for divisor in [1, 7, 10u64.pow(18), 1 << 63, u64::MAX] {
            let known = Divisor::new(divisor);
            for &left in &signed {
                for &right in &signed {
                    assert_eq!(known.scale(left, right), scale(left, right, divisor.into()));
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
