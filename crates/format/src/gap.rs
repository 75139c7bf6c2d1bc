//! The line breaks and comments between two tokens.
//!
//! A gap prints as it was written, with at most one blank line in a row. A rule that wants less
//! narrows the gap, and one that wants more puts a [`Spacing`] beside it.

use std::borrow::Cow;
use std::collections::LinkedList;
use std::ops::Add;

use crate::doc::Doc;
use crate::doc::Spacing::{self, Blank, Line, Space, Touch};

#[derive(Default)]
pub(crate) struct Gap<'a> {
    comments: LinkedList<Comment<'a>>,
    /// What comes before the next token. After a comment it is at least a line break.
    end: Spacing,
}

struct Comment<'a> {
    before: Spacing,
    text: Cow<'a, str>,
}

impl<'a> Gap<'a> {
    /// Reads the text between two tokens, or before the first if it `opens_file`.
    pub(crate) fn read(text: &'a str, opens_file: bool) -> Self {
        let mut gap = Self::default();
        for (index, line) in text.split('\n').enumerate() {
            if index > 0 {
                gap.end = if gap.end == Touch { Line } else { Blank };
            }
            let comment = line.trim();
            if !comment.is_empty() {
                let is_shebang = opens_file && index == 0 && line.starts_with("#!");
                let text = if is_shebang { comment.into() } else { padded(comment) };
                gap.comments.push_back(Comment { before: std::mem::take(&mut gap.end), text });
            }
        }
        if gap.has_comments() {
            gap.end = gap.end.max(Line);
        }
        gap
    }

    /// Whether the two tokens are on one line.
    pub(crate) fn is_empty(&self) -> bool {
        self.end == Touch
    }

    pub(crate) fn has_comments(&self) -> bool {
        !self.comments.is_empty()
    }

    pub(crate) fn has_blank_line(&self) -> bool {
        self.end == Blank || self.comments.iter().any(|comment| comment.before == Blank)
    }

    /// Whether it starts with a comment on the line of the token before.
    pub(crate) fn trails(&self) -> bool {
        self.comments.front().is_some_and(|first| first.before == Touch)
    }

    fn start(&mut self) -> &mut Spacing {
        self.comments.front_mut().map_or(&mut self.end, |first| &mut first.before)
    }

    /// The gap that is left when the token between this and `next` is dropped.
    pub(crate) fn merge(mut self, mut next: Self) -> Self {
        *next.start() = self.end.max(*next.start());
        self.comments.append(&mut next.comments);
        Self { end: next.end, ..self }
    }

    /// Without a blank line at its start.
    pub(crate) fn tight_start(mut self) -> Self {
        *self.start() = Line.min(*self.start());
        self
    }

    /// Without blank lines between its comments.
    pub(crate) fn tight_between(mut self) -> Self {
        self.comments.iter_mut().skip(1).for_each(|comment| comment.before = Line);
        self
    }

    /// Without a blank line at its end.
    pub(crate) fn tight_end(self) -> Self {
        Self { end: self.end.min(Line), ..self }
    }

    /// Without any blank line.
    pub(crate) fn tight(self) -> Self {
        self.tight_start().tight_between().tight_end()
    }

    /// Its comments and the line breaks that they need, which may be nothing.
    pub(crate) fn comments_only(self) -> Self {
        if self.has_comments() { self.tight() } else { Self::default() }
    }

    /// With its first comment moved to a line of its own, if it holds a blank line.
    pub(crate) fn detached(mut self) -> Self {
        if self.has_blank_line() {
            *self.start() = Line.max(*self.start());
        }
        self
    }

    /// With exactly one space after each lone `#`.
    pub(crate) fn evenly_padded(mut self) -> Self {
        for comment in &mut self.comments {
            if let Some(words) = comment.text.strip_prefix("# ") {
                comment.text = format!("# {}", words.trim_start()).into();
            }
        }
        self
    }
}

/// A comment with a space after its `#` or `##`.
fn padded(comment: &str) -> Cow<'_, str> {
    let words = comment.trim_start_matches('#');
    let marks = &comment[..comment.len() - words.len()];
    match marks.len() > 2 || words.is_empty() || words.starts_with(' ') {
        true => comment.into(),
        false => format!("{marks} {words}").into(),
    }
}

impl<'a> From<Gap<'a>> for Doc<'a> {
    fn from(gap: Gap<'a>) -> Self {
        let add = |doc, comment: Comment<'a>| doc + comment.before.max(Space) + comment.text;
        gap.comments.into_iter().fold(Doc::default(), add) + gap.end
    }
}

impl<'a, T: Into<Doc<'a>>> Add<T> for Gap<'a> {
    type Output = Doc<'a>;

    fn add(self, next: T) -> Doc<'a> {
        Doc::from(self) + next
    }
}

/// A construct, and the gap before it, which is for the construct around it to place.
pub(crate) struct Part<'a> {
    pub gap: Gap<'a>,
    pub doc: Doc<'a>,
}

impl<'a> Part<'a> {
    pub(crate) fn is_tall(&self) -> bool {
        !self.gap.is_empty() || self.doc.is_tall()
    }

    /// The construct after its gap as written, and at least `spacing`.
    pub(crate) fn after(self, spacing: Spacing) -> Doc<'a> {
        self.gap + spacing + self.doc
    }

    pub(crate) fn map_gap(self, change: impl FnOnce(Gap<'a>) -> Gap<'a>) -> Self {
        Self { gap: change(self.gap), ..self }
    }
}
