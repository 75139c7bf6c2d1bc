//! A table of values that are available only in part of a function.

use std::hash::Hash;

use rustc_hash::FxHashMap;

/// A map whose latest entries can be taken back, on leaving the blocks that they dominate.
pub(super) struct Scoped<Key, Value> {
    entries: FxHashMap<Key, Value>,
    trail: Vec<Key>,
}

/// A state of a [`Scoped`] to go back to.
#[derive(Clone, Copy)]
pub(super) struct Mark(usize);

impl<Key, Value> Default for Scoped<Key, Value> {
    fn default() -> Self {
        Self { entries: FxHashMap::default(), trail: Vec::new() }
    }
}

impl<Key: Copy + Eq + Hash, Value: Copy> Scoped<Key, Value> {
    pub(super) fn get(&self, key: Key) -> Option<Value> {
        self.entries.get(&key).copied()
    }

    /// Adds an entry for a key that has none.
    pub(super) fn insert(&mut self, key: Key, value: Value) -> Value {
        self.entries.insert(key, value);
        self.trail.push(key);
        value
    }

    pub(super) fn mark(&self) -> Mark {
        Mark(self.trail.len())
    }

    /// Forgets what has been added since a mark.
    pub(super) fn rewind(&mut self, Mark(length): Mark) {
        for key in self.trail.drain(length..) {
            self.entries.remove(&key);
        }
    }
}
