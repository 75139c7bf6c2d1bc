//! A text with its tree and its tokens, and the test that formatting has kept them.

use std::ops::Range;

use whittle_parse::tree::File;
use whittle_parse::{Bump, Lexeme, Problem, Syntax, dump_ungrouped, lexemes, parse};

use crate::old_header;

pub(crate) struct Source<'a> {
    /// The text as it was given.
    given: &'a str,
    /// The same with a header of today.
    pub text: &'a str,
    pub lexemes: Vec<Lexeme>,
    pub file: File<'a>,
}

impl<'a> Source<'a> {
    /// Reads a text that has no mistake, or gives the mistakes with their places in `given`.
    pub(crate) fn read(arena: &'a Bump, given: &'a str) -> Result<Self, Vec<Problem>> {
        let given_lexemes = lexemes(given, Syntax::Roc);
        let Some(upgrade) = old_header::upgrade(given, &given_lexemes) else {
            let imports = old_header::platform_imports(given, &given_lexemes);
            let file = tree(arena, imports.map_or(given, |range| blanked(arena, given, range)))?;
            return Ok(Self { given, text: given, lexemes: given_lexemes, file });
        };
        tree(arena, blanked(arena, given, 0..upgrade.length))?;
        let text = arena.alloc_str(&(upgrade.header + &given[upgrade.length..]));
        // What is wrong now is in the header, of which the parser says only that it is old.
        let file = tree(arena, text).or_else(|_| tree(arena, given))?;
        Ok(Self { given, text, lexemes: lexemes(text, Syntax::Roc), file })
    }

    /// The line of the first statement that `printed` does not keep, or 1 if the header or a
    /// comment is what it does not keep.
    pub(crate) fn first_change_in(&self, printed: &str) -> Option<usize> {
        if printed == self.given {
            return None;
        }
        let arena = Bump::new();
        let (file, is_sound) = match Source::read(&arena, printed) {
            Ok(other) => (other.file, comments(other.text) == comments(self.given)),
            Err(_) => (parse(&arena, printed, Syntax::Roc).file, false),
        };
        if is_sound && dump_ungrouped(&file) == dump_ungrouped(&self.file) {
            return None;
        }
        let only = |mut file: File<'_>, index: usize| {
            (file.header, file.statements) = (None, file.statements.get(index..=index)?);
            Some(dump_ungrouped(&file))
        };
        let changed = (0..self.file.statements.len())
            .find(|&index| only(self.file, index) != only(file, index))
            .map(|index| &self.text[self.file.statements[index].span.start as usize..]);
        // The header may have changed its length, so the lines are counted from the end.
        let breaks = |text: &str| text.matches('\n').count();
        Some(changed.map_or(0, |rest| breaks(self.given).saturating_sub(breaks(rest))) + 1)
    }
}

fn tree<'a>(arena: &'a Bump, text: &'a str) -> Result<File<'a>, Vec<Problem>> {
    let parsed = parse(arena, text, Syntax::Roc);
    if parsed.problems.is_empty() { Ok(parsed.file) } else { Err(parsed.problems) }
}

/// `text` with spaces in `range`, so that the parser passes over that and the rest keeps its place.
fn blanked<'a>(arena: &'a Bump, text: &str, range: Range<usize>) -> &'a str {
    let blanks = " ".repeat(range.len());
    arena.alloc_str(&[&text[..range.start], &blanks, &text[range.end..]].concat())
}

/// The comments of `text` without their spaces, sorted since an old header's parts change places.
fn comments(text: &str) -> Vec<String> {
    let mut start = 0;
    let mut gaps = Vec::new();
    for lexeme in lexemes(text, Syntax::Roc) {
        gaps.push(&text[start..lexeme.span.start as usize]);
        start = lexeme.span.end as usize;
    }
    gaps.push(&text[start..]);
    let lines = gaps.into_iter().flat_map(str::lines).filter(|line| line.contains('#'));
    let mut comments: Vec<String> = lines.map(|line| line.split_whitespace().collect()).collect();
    comments.sort_unstable();
    comments
}
