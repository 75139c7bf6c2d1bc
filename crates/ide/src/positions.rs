//! Converts between byte offsets and the lines and UTF-16 columns that editors and browsers count.

use line_index::{LineIndex, TextSize, WideEncoding, WideLineCol};
use lsp_types::{Position, Range};
use whittle_base::Span;

/// The lines of one text. A place that it lacks counts as the nearest one before that it has.
pub(crate) struct Positions<'a> {
    text: &'a str,
    index: LineIndex,
}

impl<'a> Positions<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        Self { text, index: LineIndex::new(text) }
    }

    pub(crate) fn position(&self, offset: u32) -> Position {
        let offset = self.text.floor_char_boundary(offset as usize);
        let narrow = self.index.line_col(TextSize::new(offset as u32));
        let wide = self.index.to_wide(WideEncoding::Utf16, narrow);
        Position::new(narrow.line, wide.map_or(narrow.col, |wide| wide.col))
    }

    pub(crate) fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    pub(crate) fn offset(&self, Position { line, character }: Position) -> u32 {
        let Some(bytes) = self.index.line(line) else { return self.text.len() as u32 };
        let content = self.text[bytes].trim_end_matches(['\r', '\n']);
        let narrow = self.index.to_utf8(WideEncoding::Utf16, WideLineCol { line, col: character });
        let column =
            content.floor_char_boundary(narrow.map_or(usize::MAX, |narrow| narrow.col as usize));
        u32::from(bytes.start()) + column as u32
    }

    #[cfg(feature = "language-server")]
    pub(crate) fn span(&self, range: Range) -> Span {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        Span::new(start.min(end), start.max(end))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_utf16_units() {
        let positions = Positions::new("a\r\né😀x\n");
        for (offset, line, character) in [(0, 0, 0), (3, 1, 0), (5, 1, 1), (9, 1, 3), (11, 2, 0)] {
            assert_eq!(positions.position(offset), Position::new(line, character));
            assert_eq!(positions.offset(Position::new(line, character)), offset);
        }
    }

    #[test]
    fn places_that_the_text_lacks_are_clamped() {
        let positions = Positions::new("a\r\né😀x\n");
        assert_eq!(positions.offset(Position::new(0, 9)), 1);
        assert_eq!(positions.offset(Position::new(1, u32::MAX)), 10);
        assert_eq!(positions.offset(Position::new(7, 0)), 11);
        assert_eq!(positions.position(6), Position::new(1, 1));
        assert_eq!(positions.position(99), Position::new(2, 0));
    }
}
