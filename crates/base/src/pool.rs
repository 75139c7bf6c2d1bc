//! Arenas addressed by small typed indices and slices, in place of boxes and vectors.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::ops;

/// The position of one item in a [`Pool`].
pub struct Index<T>(u32, PhantomData<fn() -> T>);

impl<T> Index<T> {
    /// The index of the item at `position`.
    #[inline]
    pub const fn new(position: usize) -> Self {
        Self(position as u32, PhantomData)
    }

    /// The position, for side tables that run parallel to the pool.
    #[inline]
    pub const fn position(self) -> usize {
        self.0 as usize
    }
}

/// A run of neighbouring items in a [`Pool`].
pub struct Slice<T> {
    start: u32,
    length: u32,
    item: PhantomData<fn() -> T>,
}

impl<T> Slice<T> {
    /// The slice of no items, valid in every pool.
    pub const EMPTY: Self = Self::new(0, 0);

    /// The `length` items from position `start`.
    #[inline]
    pub const fn new(start: usize, length: usize) -> Self {
        Self { start: start as u32, length: length as u32, item: PhantomData }
    }

    /// How many items the slice holds.
    #[inline]
    pub const fn len(self) -> usize {
        self.length as usize
    }

    /// Whether the slice holds no item.
    #[inline]
    pub const fn is_empty(self) -> bool {
        self.length == 0
    }

    /// The index of the slice's item number `offset`.
    #[inline]
    pub fn at(self, offset: usize) -> Index<T> {
        debug_assert!(offset < self.len());
        Index::new(self.start as usize + offset)
    }

    /// The items' indices. They do not borrow the pool, so it may grow during the walk.
    #[inline]
    pub fn indices(self) -> impl DoubleEndedIterator<Item = Index<T>> + ExactSizeIterator {
        self.range().map(Index::new)
    }

    /// The slice cut into runs of `length` items, of which the last may be shorter. `length` must
    /// not be zero.
    pub fn chunks(self, length: usize) -> impl Iterator<Item = Self> {
        let end = self.range().end;
        self.range().step_by(length).map(move |start| Self::new(start, length.min(end - start)))
    }

    #[inline]
    fn range(self) -> ops::Range<usize> {
        self.start as usize..self.start as usize + self.len()
    }
}

/// A growing array whose items are named by [`Index`] and [`Slice`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pool<T>(Vec<T>);

impl<T> Pool<T> {
    /// An empty pool with room for `capacity` items.
    pub fn with_capacity(capacity: usize) -> Self {
        Self(Vec::with_capacity(capacity))
    }

    /// Adds one item.
    #[inline]
    pub fn push(&mut self, item: T) -> Index<T> {
        self.0.push(item);
        Index::new(self.0.len() - 1)
    }

    /// Adds a run of items.
    #[inline]
    pub fn extend(&mut self, items: impl IntoIterator<Item = T>) -> Slice<T> {
        let start = self.0.len();
        self.0.extend(items);
        Slice::new(start, self.0.len() - start)
    }

    /// How many items the pool holds.
    #[inline]
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Whether the pool holds no item.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The items of a slice, unless it reaches past the end of this pool.
    pub fn get(&self, slice: Slice<T>) -> Option<&[T]> {
        self.0.get(slice.range())
    }

    /// Forgets all items but the first `length`.
    pub fn truncate(&mut self, length: usize) {
        self.0.truncate(length);
    }

    /// Every item with its index, oldest first.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (Index<T>, &T)> + ExactSizeIterator {
        self.0.iter().enumerate().map(|(position, item)| (Index::new(position), item))
    }
}

impl<T> Default for Pool<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T> ops::Index<Index<T>> for Pool<T> {
    type Output = T;

    #[inline]
    fn index(&self, index: Index<T>) -> &T {
        &self.0[index.position()]
    }
}

impl<T> ops::IndexMut<Index<T>> for Pool<T> {
    #[inline]
    fn index_mut(&mut self, index: Index<T>) -> &mut T {
        &mut self.0[index.position()]
    }
}

impl<T> ops::Index<Slice<T>> for Pool<T> {
    type Output = [T];

    #[inline]
    fn index(&self, slice: Slice<T>) -> &[T] {
        &self.0[slice.range()]
    }
}

impl<T> ops::IndexMut<Slice<T>> for Pool<T> {
    #[inline]
    fn index_mut(&mut self, slice: Slice<T>) -> &mut [T] {
        &mut self.0[slice.range()]
    }
}

/// Implements the usual traits by a key, since deriving them would ask the same of `T`.
macro_rules! handle_traits {
    ($handle:ident, |$this:ident| $key:expr) => {
        impl<T> $handle<T> {
            #[inline]
            fn key(self) -> impl Ord + Hash + fmt::Debug {
                let $this = self;
                $key
            }
        }

        impl<T> Copy for $handle<T> {}

        impl<T> Clone for $handle<T> {
            fn clone(&self) -> Self {
                *self
            }
        }

        impl<T> Eq for $handle<T> {}

        impl<T> PartialEq for $handle<T> {
            #[inline]
            fn eq(&self, other: &Self) -> bool {
                self.key() == other.key()
            }
        }

        impl<T> Ord for $handle<T> {
            #[inline]
            fn cmp(&self, other: &Self) -> Ordering {
                self.key().cmp(&other.key())
            }
        }

        impl<T> PartialOrd for $handle<T> {
            #[inline]
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                Some(self.cmp(other))
            }
        }

        impl<T> Hash for $handle<T> {
            #[inline]
            fn hash<H: Hasher>(&self, state: &mut H) {
                self.key().hash(state);
            }
        }

        impl<T> fmt::Debug for $handle<T> {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(formatter, "#{:?}", self.key())
            }
        }
    };
}

handle_traits!(Index, |index| index.0);
handle_traits!(Slice, |slice| (slice.start, slice.length));

impl<T> Default for Slice<T> {
    fn default() -> Self {
        Self::EMPTY
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slice_addresses_only_its_own_items() {
        let mut pool = Pool::default();
        pool.push('x');
        let slice = pool.extend("abcde".chars());
        pool.push('y');
        assert_eq!(pool[slice.at(4)], 'e');
        assert_eq!(String::from_iter(slice.indices().map(|index| pool[index])), "abcde");
        let chunks: Vec<_> = slice.chunks(2).map(|chunk| String::from_iter(&pool[chunk])).collect();
        assert_eq!(chunks, ["ab", "cd", "e"]);
    }
}
