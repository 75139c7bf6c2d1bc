//! The limit on work.

use std::fmt;

/// The steps that one analysis may take, unless
/// [`Checker::with_budget`](crate::Checker::with_budget) says otherwise. They last a second or two.
pub const DEFAULT_BUDGET: u64 = 40_000_000;

/// The analysis ran out of steps. Deciding coverage is NP-hard, so some matches have to end this
/// way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TooComplex;

impl fmt::Display for TooComplex {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("the match is too complex to analyse")
    }
}

impl std::error::Error for TooComplex {}

/// The steps that are left. A step stands for a few words of memory and the time to fill them.
#[derive(Debug)]
pub(crate) struct Budget(pub(crate) u64);

impl Budget {
    /// Takes some steps, or all that are left if they are too few.
    #[inline]
    pub(crate) fn spend(&mut self, steps: usize) -> Result<(), TooComplex> {
        let left = self.0.checked_sub(steps as u64);
        self.0 = left.unwrap_or(0);
        left.map(drop).ok_or(TooComplex)
    }
}
