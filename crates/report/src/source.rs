//! Source text, with lines and columns found on demand.

use std::fmt;
use std::ops::Range;
use std::sync::OnceLock;

/// The distance in bytes between stored character counts, which bounds the cost of a column.
const BLOCK: usize = 512;

/// The decoded text of a file, and the name that messages give it.
#[derive(Clone, Debug)]
pub struct SourceFile {
    name: String,
    text: String,
    index: OnceLock<Index>,
}

/// A place as people count it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    /// The line, from 1.
    pub line: usize,
    /// The character in the line, from 1.
    pub column: usize,
}

/// What makes a line or a column quick to find. A file with no diagnostics never needs it.
#[derive(Clone, Debug)]
struct Index {
    line_starts: Vec<usize>,
    characters_before_block: Vec<usize>,
}

impl SourceFile {
    /// A file with this name and text.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into(), index: OnceLock::new() }
    }

    /// The name that messages give the file.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The text that spans point into.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The line and column of a byte offset. An offset past the end counts as the end.
    pub fn position(&self, offset: u32) -> Position {
        let offset = self.clamp(offset);
        let line = self.line_of(offset);
        let before = self.characters_before(offset) - self.characters_before(self.line(line).start);
        Position { line: line + 1, column: before + 1 }
    }

    /// The nearest offset at or before `offset` at which the text can be cut.
    pub(crate) fn clamp(&self, offset: u32) -> usize {
        self.text.floor_char_boundary(offset as usize)
    }

    /// The line, from 0, that holds the byte at `offset`.
    pub(crate) fn line_of(&self, offset: usize) -> usize {
        self.index().line_starts.partition_point(|&start| start <= offset) - 1
    }

    pub(crate) fn line_count(&self) -> usize {
        self.index().line_starts.len()
    }

    /// The bytes of a line, without its newline.
    pub(crate) fn line(&self, line: usize) -> Range<usize> {
        let starts = &self.index().line_starts;
        starts[line]..starts.get(line + 1).map_or(self.text.len(), |next| next - 1)
    }

    fn characters_before(&self, offset: usize) -> usize {
        let block = offset / BLOCK;
        self.index().characters_before_block[block]
            + count_characters(&self.text.as_bytes()[block * BLOCK..offset])
    }

    fn index(&self) -> &Index {
        self.index.get_or_init(|| {
            let line_starts = self.text.match_indices('\n').map(|(newline, _)| newline + 1);
            let totals = self.text.as_bytes().chunks(BLOCK).scan(0, |total, block| {
                *total += count_characters(block);
                Some(*total)
            });
            Index {
                line_starts: std::iter::once(0).chain(line_starts).collect(),
                characters_before_block: std::iter::once(0).chain(totals).collect(),
            }
        })
    }
}

impl AsRef<SourceFile> for SourceFile {
    fn as_ref(&self) -> &SourceFile {
        self
    }
}

impl fmt::Display for Position {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}", self.line, self.column)
    }
}

/// How many characters start in a piece of UTF-8.
fn count_characters(bytes: &[u8]) -> usize {
    let is_continuation = |byte: u8| byte & 0xc0 == 0x80;
    bytes.iter().filter(|&&byte| !is_continuation(byte)).count()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters_across_blocks() {
        let file = SourceFile::new("", format!("é\n{}x\n", "漢".repeat(1000)));
        let at = |offset| file.position(offset).to_string();
        assert_eq!([at(0), at(1), at(2), at(3)], ["1:1", "1:1", "1:2", "2:1"]);
        assert_eq!([at(3003), at(u32::MAX)], ["2:1001", "3:1"]);
    }
}
