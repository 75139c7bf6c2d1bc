//! Turns spans into lines and columns, and those into the origins of instructions.

use whittle_base::Span;
use whittle_ir::{Origin, Origins, Position, Routine, RoutineId};

use crate::input::{Unit, UnitId, Units};

/// The origins of a program, and an index of each source that has needed one.
pub(crate) struct Positions<'a> {
    units: &'a Units<'a>,
    indexes: Vec<Option<LineIndex>>,
    origins: Origins,
}

impl<'a> Positions<'a> {
    pub(crate) fn new(units: &'a Units<'a>) -> Self {
        Self { units, indexes: units.iter().map(|_| None).collect(), origins: Origins::default() }
    }

    pub(crate) fn finish(self) -> Origins {
        self.origins
    }

    /// The function of the source that has this name, which all its specialisations share.
    pub(crate) fn routine(&mut self, unit: UnitId, name: &str) -> RoutineId {
        let Unit { file, is_library, .. } = self.units[unit];
        self.origins.routine(Routine { name: name.into(), file: file.into(), is_library })
    }

    pub(crate) fn origin(&mut self, unit: UnitId, routine: RoutineId, span: Span) -> Origin {
        let (line, column) = self.line_and_column(unit, span);
        self.origins.at(Position { routine, line, column })
    }

    /// Where a span starts, counted from 1 and in characters.
    pub(crate) fn line_and_column(&mut self, unit: UnitId, span: Span) -> (u32, u32) {
        let text = self.units[unit].text;
        self.indexes[unit].get_or_insert_with(|| LineIndex::new(text)).locate(span.start)
    }
}

/// Finds a position by binary search, however long its line is.
struct LineIndex {
    length: u32,
    /// The offset of each line.
    starts: Vec<u32>,
    /// The offsets of the bytes that start no character.
    continuations: Vec<u32>,
    /// The line that was found last, which the next position is most often on too.
    line: usize,
}

impl LineIndex {
    fn new(text: &str) -> Self {
        let length = text.len() as u32;
        let after_newlines = text.match_indices('\n').map(|(newline, _)| newline as u32 + 1);
        let continuations = if text.is_ascii() {
            Vec::new()
        } else {
            (0..length).filter(|&offset| !text.is_char_boundary(offset as usize)).collect()
        };
        Self {
            length,
            starts: std::iter::once(0).chain(after_newlines).collect(),
            continuations,
            line: 1,
        }
    }

    fn locate(&mut self, offset: u32) -> (u32, u32) {
        // A unit may come without its text.
        let offset = offset.min(self.length);
        let next = self.starts.get(self.line);
        if offset < self.starts[self.line - 1] || next.is_some_and(|&next| next <= offset) {
            self.line = self.starts.partition_point(|&start| start <= offset);
        }
        let line = self.line;
        let characters_before =
            |end: u32| end - self.continuations.partition_point(|&byte| byte < end) as u32;
        (line as u32, 1 + characters_before(offset) - characters_before(self.starts[line - 1]))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters() {
        let text = "é = 1\n\nx = \"日本\" + y";
        let mut index = LineIndex::new(text);
        let at = |wanted| index.locate(text.find(wanted).unwrap() as u32);
        assert_eq!(['é', 'x', 'y', '1'].map(at), [(1, 1), (3, 1), (3, 12), (1, 5)]);
        assert_eq!(LineIndex::new("").locate(40), (1, 1));
    }
}
