//! Interned names.
//!
//! Each module has a table of its own, so modules compile in parallel with no lock and get the
//! same numbers on every run. A name crosses from one module to another as text.

use std::hash::BuildHasher;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;

/// A name in a [`Names`] table. Names compare in the order of interning, not alphabetically.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Name(u32);

impl Name {
    /// The position in the table, for dense side tables.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A table that gives each distinct text one [`Name`].
#[derive(Clone, Debug, Default)]
pub struct Names {
    /// The names, one after another.
    text: String,
    /// Where each name ends in `text`.
    ends: Vec<u32>,
    lookup: HashTable<Name>,
}

/// Two tables are equal if they number the same names alike.
impl PartialEq for Names {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text && self.ends == other.ends
    }
}

impl Eq for Names {}

impl Names {
    /// The name for `text`, which is added if it is new.
    pub fn intern(&mut self, text: &str) -> Name {
        let hash = FxBuildHasher.hash_one(text);
        if let Some(&name) = self.lookup.find(hash, |&name| self.text(name) == text) {
            return name;
        }
        let name = Name(self.ends.len() as u32);
        self.text.push_str(text);
        self.ends.push(self.text.len() as u32);
        let Self { text, ends, lookup } = self;
        lookup.insert_unique(hash, name, |&name| FxBuildHasher.hash_one(text_of(text, ends, name)));
        name
    }

    /// The name for `text`, if it has been interned.
    pub fn get(&self, text: &str) -> Option<Name> {
        self.lookup.find(FxBuildHasher.hash_one(text), |&name| self.text(name) == text).copied()
    }

    /// The text of a name from this table.
    #[inline]
    pub fn text(&self, name: Name) -> &str {
        text_of(&self.text, &self.ends, name)
    }

    /// How many names the table holds.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether the table holds no name.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }
}

#[inline]
fn text_of<'text>(text: &'text str, ends: &[u32], name: Name) -> &'text str {
    let start = name.index().checked_sub(1).map_or(0, |previous| ends[previous]);
    &text[start as usize..ends[name.index()] as usize]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_texts_share_a_name_as_the_table_grows() {
        let mut names = Names::default();
        let first: Vec<_> = (0..1000).map(|n| names.intern(&format!("n{n}"))).collect();
        for (n, name) in first.into_iter().enumerate() {
            assert_eq!(names.intern(&format!("n{n}")), name);
            assert_eq!(names.text(name), format!("n{n}"));
        }
        assert_eq!(names.get("absent"), None);
    }
}
