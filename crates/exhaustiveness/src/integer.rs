//! Integers of any machine type, and runs of them.

use std::fmt;
use std::ops::{Bound, RangeBounds};

/// A value of any integer type of up to 128 bits, signed or not, or a character's code.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Integer {
    /// The value is `high * 2^128 + low`.
    high: i8,
    low: u128,
}

impl Integer {
    /// Stands for all the integers below `i128::MIN`, in a type that has no least value.
    pub const NEGATIVE_INFINITY: Self = Self { high: -1, low: i128::MAX as u128 };
    /// Stands for all the integers above `u128::MAX`, in a type that has no greatest value.
    pub const INFINITY: Self = Self { high: 1, low: 0 };

    /// The value, if it fits.
    pub fn to_i128(self) -> Option<i128> {
        Some(self.low as i128).filter(|&value| Self::from(value) == self)
    }

    /// The value, if it fits.
    pub fn to_u128(self) -> Option<u128> {
        (self.high == 0).then_some(self.low)
    }

    pub(crate) fn next(self) -> Self {
        let (low, carry) = self.low.overflowing_add(1);
        Self { high: self.high + i8::from(carry), low }
    }

    pub(crate) fn previous(self) -> Self {
        let (low, borrow) = self.low.overflowing_sub(1);
        Self { high: self.high - i8::from(borrow), low }
    }
}

macro_rules! from_unsigned {
    ($($source:ty),*) => {$(
        impl From<$source> for Integer {
            fn from(value: $source) -> Self {
                Self { high: 0, low: value as u128 }
            }
        }
    )*};
}

macro_rules! from_signed {
    ($($source:ty),*) => {$(
        impl From<$source> for Integer {
            fn from(value: $source) -> Self {
                Self { high: -i8::from(value < 0), low: value as u128 }
            }
        }
    )*};
}

from_unsigned!(u8, u16, u32, u64, u128, usize, char);
from_signed!(i8, i16, i32, i64, i128, isize);

impl fmt::Display for Integer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.to_u128(), self.to_i128()) {
            (Some(value), _) => value.fmt(formatter),
            (None, Some(value)) => value.fmt(formatter),
            (None, None) => formatter.write_str(if self.high < 0 { "-inf" } else { "inf" }),
        }
    }
}

impl fmt::Debug for Integer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}

/// Consecutive integers. One that an analysis gives is never empty.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Interval {
    /// The least of them.
    pub first: Integer,
    /// The greatest of them.
    pub last: Integer,
}

impl Interval {
    /// The integers of a range such as `1..=9`, `'a'..'n'` or `0..`.
    pub fn new<T: Copy + Into<Integer>>(bounds: impl RangeBounds<T>) -> Self {
        let first = match bounds.start_bound() {
            Bound::Included(&first) => first.into(),
            Bound::Excluded(&before) => before.into().next(),
            Bound::Unbounded => Integer::NEGATIVE_INFINITY,
        };
        let last = match bounds.end_bound() {
            Bound::Included(&last) => last.into(),
            Bound::Excluded(&after) => after.into().previous(),
            Bound::Unbounded => Integer::INFINITY,
        };
        Self { first, last }
    }

    /// Whether `value` is one of them.
    pub fn contains(self, value: impl Into<Integer>) -> bool {
        (self.first..=self.last).contains(&value.into())
    }

    /// Those of some ordered, disjoint intervals that share a value with this one.
    pub(crate) fn touched(self, ordered: &[Self]) -> &[Self] {
        if self.first > self.last {
            return &[];
        }
        let rest = &ordered[ordered.partition_point(|other| other.last < self.first)..];
        &rest[..rest.partition_point(|other| other.first <= self.last)]
    }

    /// The same integers in as few intervals as can be, in rising order.
    pub(crate) fn merged(mut intervals: Vec<Self>) -> Vec<Self> {
        intervals.retain(|interval| interval.first <= interval.last);
        intervals.sort_unstable();
        intervals.dedup_by(|later, earlier| {
            let joins = later.first <= earlier.last.next();
            if joins {
                earlier.last = earlier.last.max(later.last);
            }
            joins
        });
        intervals
    }
}

/// As a pattern in Rust: `7`, `1..=9`, `..=9` or `1..`.
impl fmt::Display for Interval {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.first, self.last) {
            (first, last) if first == last => first.fmt(formatter),
            (Integer::NEGATIVE_INFINITY, Integer::INFINITY) => formatter.write_str(".."),
            (Integer::NEGATIVE_INFINITY, last) => write!(formatter, "..={last}"),
            (first, Integer::INFINITY) => write!(formatter, "{first}.."),
            (first, last) => write!(formatter, "{first}..={last}"),
        }
    }
}

impl fmt::Debug for Interval {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
