//! The few lines of a file that one diagnostic shows, made fit for a terminal.
//!
//! For a label on `b` in a line of a megabyte that also holds an escape character, the excerpt is
//! `…, a, b, "\u{1b}", c, …`. Drawing from an excerpt keeps control characters away from the
//! terminal and makes the cost of a diagnostic independent of the size of its file. Every offset
//! that a label starts or ends at has a counterpart in the excerpt.

use std::borrow::Cow;
use std::ops::Range;

use codespan_reporting::files::{Error, Files, Location};

use crate::SourceFile;

/// How many lines around a label are kept: enough that the renderer, which shows a line or two of
/// context and bridges gaps of one line, never joins lines that are not neighbours.
const NEARBY_LINES: usize = 4;

/// A line of more bytes than this is cut down to what surrounds its labels.
const LONGEST_LINE: usize = 240;

/// How many bytes of a long line are kept on each side of a label's end.
const NEARBY_BYTES: usize = 40;

/// Parts of one file.
pub(crate) struct Excerpt<'file> {
    file: &'file SourceFile,
    text: String,
    /// For each line kept, its number in the file, from 0, and where it starts in `text`.
    lines: Vec<(usize, usize)>,
    /// The offsets of interest in the file, sorted.
    anchors: Vec<usize>,
    /// Where each anchor is in `text`.
    moved: Vec<usize>,
}

impl<'file> Excerpt<'file> {
    /// The surroundings of `anchors`, which are character boundaries in `file`.
    pub(crate) fn new(file: &'file SourceFile, mut anchors: Vec<usize>) -> Self {
        anchors.sort_unstable();
        anchors.dedup();
        let mut lines: Vec<usize> = anchors
            .iter()
            .map(|&anchor| file.line_of(anchor))
            .flat_map(|line| line.saturating_sub(NEARBY_LINES)..=line + NEARBY_LINES)
            .filter(|&line| line < file.line_count())
            .collect();
        lines.sort_unstable();
        lines.dedup();

        let mut excerpt =
            Self { file, text: String::new(), lines: Vec::new(), anchors, moved: Vec::new() };
        lines.into_iter().for_each(|line| excerpt.push_line(line));
        excerpt
    }

    /// Where a range between two anchors is in the excerpt.
    pub(crate) fn range(&self, range: Range<usize>) -> Range<usize> {
        let moved = |offset| self.moved[self.anchors.partition_point(|&anchor| anchor < offset)];
        moved(range.start)..moved(range.end)
    }

    fn push_line(&mut self, number: usize) {
        let line = self.file.line(number);
        self.lines.push((number, self.text.len()));
        let mut done = line.start;
        for piece in self.pieces(line.clone()) {
            if piece.start > done {
                self.text.push('…');
            }
            self.push_piece(piece.start.max(done)..piece.end);
            done = piece.end;
        }
        if done < line.end {
            self.text.push('…');
        }
        self.text.push('\n');
    }

    /// The parts of a line to keep, in order. They may overlap.
    fn pieces(&self, line: Range<usize>) -> Vec<Range<usize>> {
        if line.len() <= LONGEST_LINE {
            return vec![line];
        }
        let text = self.file.text();
        let around = |&anchor: &usize| {
            let start = text.floor_char_boundary(anchor.saturating_sub(NEARBY_BYTES));
            start.max(line.start)..text.ceil_char_boundary(anchor + NEARBY_BYTES).min(line.end)
        };
        let pending = &self.anchors[self.moved.len()..];
        match &pending[..pending.partition_point(|&anchor| anchor <= line.end)] {
            [] => vec![around(&(line.start + NEARBY_BYTES))],
            anchors => anchors.iter().map(around).collect(),
        }
    }

    fn push_piece(&mut self, piece: Range<usize>) {
        for (offset, character) in self.file.text()[piece.clone()].char_indices() {
            self.place_anchor(piece.start + offset);
            push_escaped(&mut self.text, character);
        }
        self.place_anchor(piece.end);
    }

    /// If the next anchor is at `offset` in the file, places it at the end of the excerpt so far.
    fn place_anchor(&mut self, offset: usize) {
        if self.anchors.get(self.moved.len()) == Some(&offset) {
            self.moved.push(self.text.len());
        }
    }
}

/// `text` with every character that could disturb a terminal written as an escape.
pub fn escaped(text: &str) -> Cow<'_, str> {
    if !text.contains(needs_escape) {
        return Cow::Borrowed(text);
    }
    let mut safe = String::new();
    text.chars().for_each(|character| push_escaped(&mut safe, character));
    Cow::Owned(safe)
}

fn push_escaped(text: &mut String, character: char) {
    if needs_escape(character) {
        text.extend(character.escape_unicode());
    } else {
        text.push(character);
    }
}

/// Whether a character controls the terminal, reorders the text around it, or cannot be seen.
fn needs_escape(character: char) -> bool {
    match character {
        '\t' | '\n' => false,
        '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{feff}' => true,
        '\u{2028}'..='\u{202e}' | '\u{2060}'..='\u{2069}' => true,
        _ => character.is_control(),
    }
}

/// The excerpts of one diagnostic, as the files that codespan-reporting draws from.
pub(crate) struct Excerpts<'file>(pub(crate) Vec<Excerpt<'file>>);

impl<'a> Files<'a> for Excerpts<'_> {
    type FileId = usize;
    type Name = Cow<'a, str>;
    type Source = &'a str;

    fn name(&'a self, id: usize) -> Result<Self::Name, Error> {
        Ok(escaped(self.0[id].file.name()))
    }

    fn source(&'a self, id: usize) -> Result<&'a str, Error> {
        Ok(&self.0[id].text)
    }

    fn line_index(&'a self, id: usize, offset: usize) -> Result<usize, Error> {
        Ok(self.0[id].lines.partition_point(|&(_, start)| start <= offset) - 1)
    }

    fn line_number(&'a self, id: usize, line: usize) -> Result<usize, Error> {
        let lines = &self.0[id].lines;
        let &(number, _) =
            lines.get(line).ok_or(Error::LineTooLarge { given: line, max: lines.len() })?;
        Ok(number + 1)
    }

    fn line_range(&'a self, id: usize, line: usize) -> Result<Range<usize>, Error> {
        let Excerpt { lines, text, .. } = &self.0[id];
        let &(_, start) =
            lines.get(line).ok_or(Error::LineTooLarge { given: line, max: lines.len() })?;
        Ok(start..lines.get(line + 1).map_or(text.len(), |&(_, next)| next))
    }

    fn location(&'a self, id: usize, offset: usize) -> Result<Location, Error> {
        let Excerpt { file, anchors, moved, .. } = &self.0[id];
        let anchor = anchors[moved.partition_point(|&place| place < offset)];
        let position = file.position(anchor as u32);
        Ok(Location { line_number: position.line, column_number: position.column })
    }
}
