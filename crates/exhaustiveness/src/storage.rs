//! Containers that are cheap to reuse, and safe however deep the input nests.

use std::fmt;
use std::ops::{Deref, Range};

use rustc_hash::FxHashMap;

/// Runs `work`, on a fresh stack segment if the current one is nearly used up.
///
/// `whittle-base` has the same function, but this crate can be used without any other of Whittle's.
#[inline]
pub(crate) fn ensure_stack<R>(work: impl FnOnce() -> R) -> R {
    const RED_ZONE: usize = 256 * 1024;
    const SEGMENT: usize = 8 * 1024 * 1024;
    stacker::maybe_grow(RED_ZONE, SEGMENT, work)
}

/// Empties a table. Clearing takes time in proportion to capacity, so a large table is let go:
/// otherwise one large match would slow down every small one after it.
pub(crate) fn reset<Key, Value>(table: &mut FxHashMap<Key, Value>) {
    const LARGEST_KEPT: usize = 256;
    if table.capacity() > LARGEST_KEPT {
        *table = FxHashMap::default();
    } else {
        table.clear();
    }
}

/// Consecutive items of a vector.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Run {
    start: u32,
    end: u32,
}

impl Run {
    pub(crate) const EMPTY: Self = Self { start: 0, end: 0 };

    pub(crate) fn new(range: Range<usize>) -> Self {
        Self { start: range.start as u32, end: range.end as u32 }
    }

    pub(crate) fn append<T>(to: &mut Vec<T>, items: impl IntoIterator<Item = T>) -> Self {
        let start = to.len();
        to.extend(items);
        Self::new(start..to.len())
    }

    pub(crate) fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub(crate) fn len(self) -> usize {
        (self.end - self.start) as usize
    }

    pub(crate) fn of<T>(self, items: &[T]) -> &[T] {
        &items[self.range()]
    }
}

/// The children of a node in a result: a slice that can be dropped, cloned, compared and printed at
/// any depth without overflowing the stack.
pub struct Children<T>(pub(crate) Vec<T>);

impl<T> Deref for Children<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<'a, T> IntoIterator for &'a Children<T> {
    type Item = &'a T;
    type IntoIter = std::slice::Iter<'a, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

impl<T> FromIterator<T> for Children<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        Self(items.into_iter().collect())
    }
}

impl<T> Drop for Children<T> {
    fn drop(&mut self) {
        if !self.0.is_empty() {
            ensure_stack(|| self.0.clear());
        }
    }
}

impl<T: Clone> Clone for Children<T> {
    fn clone(&self) -> Self {
        ensure_stack(|| Self(self.0.clone()))
    }
}

impl<T: PartialEq> PartialEq for Children<T> {
    fn eq(&self, other: &Self) -> bool {
        ensure_stack(|| self.0 == other.0)
    }
}

impl<T: Eq> Eq for Children<T> {}

impl<T: fmt::Debug> fmt::Debug for Children<T> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        ensure_stack(|| self.0.fmt(formatter))
    }
}
