//! Cuts a library module down to the definitions that a program reaches, without reading the rest.
//!
//! ```text
//! module [len, map, sum]                    module [sum]
//! len = |list| ...
//! sum = |list| sum_from(list, 0)     =>     sum = |list| sum_from(list, 0)
//! map = |list, change| ...
//! sum_from = |list, start| ...              sum_from = |list, start| ...
//! ```
//!
//! Which statement uses which is what name resolution found when Whittle was built: see
//! `build/outline.rs`. A statement that is kept stays on its line, so positions in a slice are true
//! of the whole file. The tables hold offsets, not pointers, so the loader has none to relocate.

use std::ops::Range;

use whittle_canonicalize::{Abilities, Ability};

/// A module's text, and how its top-level statements depend on each other.
pub(super) struct Outline {
    pub(super) text: &'static str,
    pub(super) statements: &'static [Statement],
    /// The positions of the statements that each statement uses, one run after another.
    pub(super) uses: &'static [u32],
    /// The positions of the imports, which every slice keeps.
    pub(super) imports: &'static [u32],
    /// Sorted by name.
    pub(super) exports: &'static [Export],
    pub(super) spares: &'static [Spare],
}

/// A custom `Hash` or `Inspect` that most programs can spare, since its type has a view that the
/// back end goes by. Without its braces the type derives the ability, with the same bounds.
pub(super) struct Spare {
    pub(super) ability: Ability,
    pub(super) braces: Range<u32>,
    /// The positions of the statements that declare the type, and that implement the member.
    pub(super) declaration: u32,
    pub(super) function: u32,
}

/// An import, a type, or a definition with its annotation.
pub(super) struct Statement {
    pub(super) text: Range<u32>,
    /// The lines on which it starts and ends, from 0.
    pub(super) lines: Range<u32>,
    /// Its run in [`Outline::uses`].
    pub(super) uses: Range<u32>,
}

/// A value or type that other modules may use.
pub(super) struct Export {
    /// Where its name stands in the text.
    pub(super) name: Range<u32>,
    /// The position of the statement that defines it.
    pub(super) statement: u32,
}

impl Outline {
    /// Whether other modules may use `name`.
    pub(super) fn exposes(&self, name: &str) -> bool {
        self.definition(name).is_some()
    }

    /// The text of a module that exposes just `wanted`, unless this one lacks any of those. It
    /// keeps the spare implementations of the abilities whose members are `in_use`.
    pub(super) fn slice(&self, wanted: &[&str], in_use: Abilities) -> Option<String> {
        let spares = |of| self.spares.iter().filter(move |spare| spare.declaration == of);
        let mut pending: Vec<_> =
            wanted.iter().map(|name| self.definition(name)).collect::<Option<_>>()?;
        pending.extend(self.imports);
        let mut kept = vec![false; self.statements.len()];
        while let Some(next) = pending.pop() {
            if !std::mem::replace(&mut kept[next as usize], true) {
                pending.extend(&self.uses[widen(&self.statements[next as usize].uses)]);
                let needed = spares(next).filter(|spare| in_use.contains(spare.ability));
                pending.extend(needed.map(|spare| spare.function));
            }
        }

        let mut text = format!("module [{}]", wanted.join(", "));
        let mut line = 0;
        for (position, statement) in (0..).zip(self.statements).filter(|&(at, _)| kept[at as usize])
        {
            text.push_str(&"\n".repeat((statement.lines.start - line) as usize));
            let mut start = statement.text.start;
            for spare in spares(position).filter(|spare| !in_use.contains(spare.ability)) {
                text.push_str(self.text_at(&(start..spare.braces.start)));
                text.extend(self.text_at(&spare.braces).matches('\n'));
                start = spare.braces.end;
            }
            text.push_str(self.text_at(&(start..statement.text.end)));
            line = statement.lines.end;
        }
        text.push('\n');
        Some(text)
    }

    /// The position of the statement that defines an exposed name.
    fn definition(&self, name: &str) -> Option<u32> {
        let found = self.exports.binary_search_by_key(&name, |export| self.text_at(&export.name));
        Some(self.exports[found.ok()?].statement)
    }

    fn text_at(&self, range: &Range<u32>) -> &'static str {
        &self.text[widen(range)]
    }
}

fn widen(range: &Range<u32>) -> Range<usize> {
    range.start as usize..range.end as usize
}
