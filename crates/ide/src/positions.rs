//! Converts between byte offsets and the lines and UTF-16 columns that editors and browsers count.

use lsp_types::{Position, Range};
use whittle_base::Span;

/// The lines of one text, each of which ends in `\n`, `\r\n` or `\r`. A place that the text lacks
/// counts as the nearest one before that it has.
pub(crate) struct Positions<'a> {
    text: &'a str,
    line_starts: Vec<usize>,
    /// The end of each character that is not ASCII, and how many more bytes than UTF-16 units the
    /// text has up to there.
    excess: Vec<(usize, usize)>,
}

impl<'a> Positions<'a> {
    pub(crate) fn new(text: &'a str) -> Self {
        let (mut line_starts, mut excess, mut total) = (vec![0], Vec::new(), 0);
        for (offset, character) in text.char_indices() {
            let end = offset + character.len_utf8();
            if character == '\n' || character == '\r' && !text[end..].starts_with('\n') {
                line_starts.push(end);
            } else if !character.is_ascii() {
                total += character.len_utf8() - character.len_utf16();
                excess.push((end, total));
            }
        }
        Self { text, line_starts, excess }
    }

    pub(crate) fn position(&self, offset: u32) -> Position {
        let offset = self.text.floor_char_boundary(offset as usize);
        let line = self.line_starts.partition_point(|&start| start <= offset) - 1;
        let column = self.units_before(offset) - self.units_before(self.line_starts[line]);
        Position::new(line as u32, column as u32)
    }

    fn units_before(&self, offset: usize) -> usize {
        let wide = &self.excess[..self.excess.partition_point(|&(end, _)| end <= offset)];
        offset - wide.last().map_or(0, |&(_, excess)| excess)
    }

    pub(crate) fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    pub(crate) fn offset(&self, Position { line, character }: Position) -> u32 {
        let Some(&start) = self.line_starts.get(line as usize) else {
            return self.text.len() as u32;
        };
        let mut units = 0;
        let is_past = |next: char| {
            units += next.len_utf16();
            units > character as usize || matches!(next, '\r' | '\n')
        };
        self.text[start..].find(is_past).map_or(self.text.len(), |column| start + column) as u32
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
    fn a_carriage_return_alone_ends_a_line() {
        let positions = Positions::new("é\rb\r\r\nc");
        for (offset, line, character) in [(2, 0, 1), (3, 1, 0), (5, 2, 0), (8, 3, 1)] {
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
