//! Text with its line breaks decided, and its indentation still relative.
//!
//! `"x =" + (Line + "1").deeper()` is `x =⏎    1`, wherever it is put. A line is indented to the
//! level of its first text. Of several spacings in a row the widest counts, so a rule asks for what
//! it needs without knowing what its neighbours have asked for.

use std::borrow::Cow;
use std::collections::LinkedList;
use std::ops::{Add, AddAssign};

use crate::Error;

/// The indentation of one level.
const LEVEL: &str = "    ";

/// What separates two texts, from the narrowest to the widest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Spacing {
    #[default]
    Touch,
    Space,
    Line,
    Blank,
}

enum Piece<'a> {
    Text(Cow<'a, str>),
    Spacing(Spacing),
    /// An empty line that counts however many others are beside it, as in a string.
    EmptyLine,
    /// Starts a group that is one level deeper.
    Indent,
    /// Starts a group that is at least as deep as the line that it starts in.
    Align,
    /// Ends a group.
    End,
}

/// Joining two takes constant time, which is what keeps deep nesting linear.
#[derive(Default)]
pub(crate) struct Doc<'a> {
    pieces: LinkedList<Piece<'a>>,
    is_tall: bool,
    starts_line: bool,
}

impl<'a> Doc<'a> {
    fn of(piece: Piece<'a>, breaks: bool) -> Self {
        Self { pieces: LinkedList::from([piece]), is_tall: breaks, starts_line: breaks }
    }

    pub(crate) fn empty_line() -> Self {
        Self::of(Piece::EmptyLine, true)
    }

    /// Whether it holds a line break.
    pub(crate) fn is_tall(&self) -> bool {
        self.is_tall
    }

    /// Whether the first thing in it is a line break.
    pub(crate) fn starts_line(&self) -> bool {
        self.starts_line
    }

    /// Makes what holds it tall if `condition` holds, though it may have no line break itself.
    pub(crate) fn tall_if(self, condition: bool) -> Self {
        Self { is_tall: self.is_tall || condition, ..self }
    }

    fn grouped(mut self, start: Piece<'a>) -> Self {
        if !self.pieces.is_empty() {
            self.pieces.push_front(start);
            self.pieces.push_back(Piece::End);
        }
        self
    }

    /// Indents the lines that start in it by one more level.
    pub(crate) fn deeper(self) -> Self {
        self.grouped(Piece::Indent)
    }

    /// Counts its levels from the line that it starts in, which a comment may have pushed deeper.
    pub(crate) fn aligned(self) -> Self {
        if self.is_tall { self.grouped(Piece::Align) } else { self }
    }

    pub(crate) fn deeper_if(self, condition: bool) -> Self {
        if condition { self.deeper() } else { self }
    }

    /// Puts it on a new line, one level deeper.
    pub(crate) fn below(self) -> Self {
        (Spacing::Line + self).deeper()
    }
}

impl<'a> From<Cow<'a, str>> for Doc<'a> {
    fn from(text: Cow<'a, str>) -> Self {
        Self::of(Piece::Text(text), false)
    }
}

impl<'a> From<&'a str> for Doc<'a> {
    fn from(text: &'a str) -> Self {
        Cow::Borrowed(text).into()
    }
}

impl From<Spacing> for Doc<'_> {
    fn from(spacing: Spacing) -> Self {
        match spacing {
            Spacing::Touch => Self::default(),
            Spacing::Space => Self::of(Piece::Spacing(spacing), false),
            Spacing::Line | Spacing::Blank => Self::of(Piece::Spacing(spacing), true),
        }
    }
}

impl<'a, T: Into<Doc<'a>>> AddAssign<T> for Doc<'a> {
    fn add_assign(&mut self, next: T) {
        let mut next = next.into();
        self.starts_line |= self.pieces.is_empty() && next.starts_line;
        self.is_tall |= next.is_tall;
        self.pieces.append(&mut next.pieces);
    }
}

impl<'a, T: Into<Doc<'a>>> Add<T> for Doc<'a> {
    type Output = Self;

    fn add(mut self, next: T) -> Self {
        self += next;
        self
    }
}

impl<'a> Add<Doc<'a>> for Spacing {
    type Output = Doc<'a>;

    fn add(self, next: Doc<'a>) -> Doc<'a> {
        Doc::from(self) + next
    }
}

/// The text so far.
pub(crate) struct Page {
    text: String,
    /// The spacing that has been asked for since the last text.
    pending: Spacing,
    /// The most bytes that the text may have.
    limit: usize,
}

impl Page {
    pub(crate) fn new(limit: usize) -> Self {
        Self { text: String::new(), pending: Spacing::Touch, limit }
    }

    pub(crate) fn write(&mut self, doc: Doc<'_>) -> Result<(), Error> {
        let (mut level, mut line_level, mut outer_levels) = (0, 0, Vec::new());
        for piece in doc.pieces {
            match piece {
                Piece::Text(text) => {
                    if self.pending >= Spacing::Line {
                        line_level = level;
                    }
                    self.separate(level);
                    self.text.push_str(&text);
                }
                Piece::Spacing(spacing) => self.pending = self.pending.max(spacing),
                Piece::EmptyLine => self.text.push('\n'),
                Piece::Indent => {
                    outer_levels.push(level);
                    level += 1;
                }
                Piece::Align => {
                    outer_levels.push(level);
                    if self.pending < Spacing::Line {
                        level = level.max(line_level);
                    }
                }
                Piece::End => level = outer_levels.pop().expect("a group has a start"),
            }
            if self.text.len() > self.limit {
                return Err(Error::TooLarge);
            }
        }
        Ok(())
    }

    /// Ends the last line, and gives the text.
    pub(crate) fn finish(mut self) -> String {
        self.pending = self.pending.max(Spacing::Line);
        self.separate(0);
        self.text
    }

    /// Writes the pending spacing, for a text at `level`. None comes before the first text.
    fn separate(&mut self, level: usize) {
        let spacing = std::mem::take(&mut self.pending);
        if self.text.is_empty() {
            return;
        }
        self.text.push_str(match spacing {
            Spacing::Touch => "",
            Spacing::Space => " ",
            Spacing::Line => "\n",
            Spacing::Blank => "\n\n",
        });
        if spacing >= Spacing::Line {
            self.text.extend(std::iter::repeat_n(LEVEL, level));
        }
    }
}
