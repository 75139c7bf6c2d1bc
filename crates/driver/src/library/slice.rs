//! Cuts a library module down to the definitions that a program reaches, without parsing it.
//!
//! ```text
//! module [len, map, sum]
//! len = |list| ...                          module [sum]
//! sum = |list| sum_from(list, 0)     =>     sum = |list| sum_from(list, 0)
//! sum_from = |list, start| ...              sum_from = |list, start| ...
//! map = |list, change| ...
//! ```
//!
//! A definition starts with its name in the first column, and is kept if a kept one has that name
//! anywhere in its text. That may keep too much, as for a field with the name of a function, but
//! never too little.

use rustc_hash::FxHashMap;

/// A module's text, cut at its top-level definitions.
pub(super) struct Outline<'text> {
    /// The names in the header. Without any, everything is exposed.
    exposed: Vec<&'text str>,
    imports: Vec<&'text str>,
    /// Each definition, with its annotation.
    definitions: Vec<&'text str>,
    by_name: FxHashMap<&'text str, usize>,
}

impl<'text> Outline<'text> {
    pub(super) fn new(text: &'text str) -> Self {
        let mut starts: Vec<(&str, usize)> = Vec::new();
        let after_newlines = memchr::memchr_iter(b'\n', text.as_bytes()).map(|newline| newline + 1);
        for start in std::iter::once(0).chain(after_newlines) {
            if text.as_bytes().get(start).is_some_and(u8::is_ascii_alphabetic) {
                let name = name_at_start(&text[start..]);
                if starts.last().is_none_or(|&(last, _)| last != name) {
                    starts.push((name, start));
                }
            }
        }

        let mut outline = Self {
            exposed: Vec::new(),
            imports: Vec::new(),
            definitions: Vec::with_capacity(starts.len()),
            by_name: FxHashMap::with_capacity_and_hasher(starts.len(), Default::default()),
        };
        let ends = starts.iter().skip(1).map(|&(_, start)| start).chain([text.len()]);
        for (&(name, start), end) in starts.iter().zip(ends) {
            let item = &text[start..end];
            match name {
                "module" => outline.exposed = code_lines(item).flat_map(names).skip(1).collect(),
                "import" => outline.imports.push(item),
                _ => {
                    outline.by_name.insert(name, outline.definitions.len());
                    outline.definitions.push(item);
                }
            }
        }
        outline
    }

    /// The names in the header.
    pub(super) fn exposed(&self) -> &[&'text str] {
        &self.exposed
    }

    /// Whether other modules may use `name`.
    pub(super) fn exposes(&self, name: &str) -> bool {
        self.by_name.contains_key(name) && (self.exposed.is_empty() || self.exposed.contains(&name))
    }

    /// The text of a module that exposes `wanted`, which this one [exposes](Self::exposes).
    pub(super) fn slice(&self, wanted: &[&str]) -> String {
        let mut kept = vec![false; self.definitions.len()];
        let mut pending: Vec<usize> = wanted.iter().map(|name| self.by_name[name]).collect();
        while let Some(definition) = pending.pop() {
            if !std::mem::replace(&mut kept[definition], true) {
                let mentioned = code_lines(self.definitions[definition]).flat_map(names);
                pending.extend(mentioned.filter_map(|name| self.by_name.get(name)));
            }
        }

        let definitions = self.definitions.iter().zip(kept).filter(|&(_, kept)| kept);
        let items = self.imports.iter().chain(definitions.map(|(definition, _)| definition));
        let mut text = format!("module [{}]\n", wanted.join(", "));
        text.extend(items.flat_map(|item| code_lines(item)));
        text
    }
}

/// The lines of `text` that are not comments, with their newlines.
fn code_lines(text: &str) -> impl Iterator<Item = &str> {
    text.split_inclusive('\n').filter(|line| !line.trim_ascii_start().starts_with('#'))
}

/// The words of a line that could name a definition of this module: not those after one dot.
fn names(line: &str) -> impl Iterator<Item = &str> {
    let mut position = 0;
    std::iter::from_fn(move || {
        loop {
            position += line[position..].bytes().position(|byte| byte.is_ascii_alphabetic())?;
            let (before, rest) = line.split_at(position);
            let name = name_at_start(rest);
            position += name.len();
            if !before.ends_with('.') || before.ends_with("..") {
                return Some(name);
            }
        }
    })
}

fn name_at_start(text: &str) -> &str {
    let bytes = text.as_bytes();
    let end =
        bytes.iter().take_while(|byte| byte.is_ascii_alphanumeric() || **byte == b'_').count();
    let effectful = bytes.get(end) == Some(&b'!') && bytes.get(end + 1) != Some(&b'=');
    &text[..end + usize::from(effectful)]
}

#[cfg(test)]
mod tests {
    use super::*;

    const MODULE: &str = "\
## Mentions map.
module [
    map, sum!,
]
import Other

## Mentions map too.
sum! : Total => U8
sum! = |list|
    # And map here.
    helper(Other.map(list))

Total : U8

map = |x| x

helper = |x| x
";

    #[test]
    fn a_slice_keeps_what_its_names_reach() {
        let expected = "\
module [sum!]
import Other

sum! : Total => U8
sum! = |list|
    helper(Other.map(list))

Total : U8

helper = |x| x
";
        assert_eq!(Outline::new(MODULE).slice(&["sum!"]), expected);
    }

    #[test]
    fn only_the_header_exposes() {
        let outline = Outline::new(MODULE);
        assert_eq!(outline.exposed(), ["map", "sum!"]);
        assert!(outline.exposes("map") && !outline.exposes("helper") && !outline.exposes("sum"));
    }
}
