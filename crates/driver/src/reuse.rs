//! Takes from an earlier compilation what cannot have changed since.
//!
//! Parsing and name resolution see one file, so a module whose text is the same keeps their results.
//! It keeps its types too if it has the same number and takes the same from its imports. So an edit
//! costs the edited file, and solving the modules that use a type which it has changed.

use std::path::PathBuf;

use rustc_hash::FxHashMap;

use crate::{CompiledModule, Stage};

/// The modules of an earlier compilation that have not been taken yet.
#[derive(Default)]
pub(crate) struct Earlier(FxHashMap<PathBuf, Vec<CompiledModule>>);

impl Earlier {
    pub(crate) fn new(modules: Vec<CompiledModule>) -> Self {
        let mut earlier = Self::default();
        for module in modules {
            earlier.0.entry(module.path().to_owned()).or_default().push(module);
        }
        earlier
    }

    /// Gives a `blank` module the results for the same `bytes`, and says whether there were any.
    pub(crate) fn restore(&mut self, blank: &mut CompiledModule, bytes: &[u8]) -> bool {
        let Some(copies) = self.0.get_mut(blank.path()) else { return false };
        let decoded = whittle_parse::decode(bytes);
        let fits = |old: &CompiledModule| {
            (old.name(), old.hosts_main) == (blank.name(), blank.hosts_main)
                && old.canonical().is_some()
                && old.source().text() == decoded.text
        };
        let found = copies.iter().position(fits).filter(|_| decoded.problem.is_none());
        found.map(|position| blank.inherit(copies.remove(position))).is_some()
    }

    /// A `blank` module, taken through canonicalization one way or the other.
    pub(crate) fn read(&mut self, mut blank: CompiledModule, bytes: Vec<u8>) -> CompiledModule {
        if self.restore(&mut blank, &bytes) {
            blank
        } else {
            blank.read(bytes, Stage::Canonicalize)
        }
    }
}
