//! Lists of things in text.

use rustc_hash::FxHashMap;

use crate::spelling::{is_in_name, name_text};

pub(super) fn joined<T>(
    items: impl IntoIterator<Item = T>,
    separator: &str,
    show: impl FnMut(T) -> String,
) -> String {
    items.into_iter().map(show).collect::<Vec<_>>().join(separator)
}

pub(super) fn parenthesised(list: String) -> String {
    if list.is_empty() { list } else { format!("({list})") }
}

/// Tells apart things of one name.
#[derive(Default)]
pub(super) struct DistinctNames<'a>(FxHashMap<&'a str, u32>);

impl<'a> DistinctNames<'a> {
    /// The name, with `#2`, `#3` and so on after it if it has come before.
    pub(super) fn next(&mut self, name: &'a str) -> String {
        let text = name_text(name, is_in_name);
        match *self.0.entry(name).and_modify(|count| *count += 1).or_insert(1) {
            1 => text,
            count => format!("{text}#{count}"),
        }
    }
}
