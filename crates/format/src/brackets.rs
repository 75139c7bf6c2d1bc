//! Items with commas between them, in brackets.
//!
//! Flat ones lose their trailing comma. Tall ones have an item a line, a comma after each, and the
//! closing bracket on a line of its own.

use crate::cursor::Cursor;
use crate::doc::Doc;
use crate::doc::Spacing::{Line, Space, Touch};
use crate::gap::{Gap, Part};

/// What becomes of the gaps in tall brackets. Blank lines next to a bracket always go.
#[derive(Clone, Copy)]
pub(crate) enum Style {
    /// Lists, tuples, arguments and headers, which keep blank lines only around comments.
    List,
    /// Record values, whose comments all start lines.
    Record,
    /// Types, which keep their gaps.
    Type,
}

pub(crate) struct Brackets<'a> {
    opener: Doc<'a>,
    items: Vec<Part<'a>>,
    /// The gap before the closing bracket.
    last_gap: Gap<'a>,
    closer: &'a str,
    has_trailing_comma: bool,
}

impl<'a> Brackets<'a> {
    /// Reads the brackets at the cursor, which hold `nodes`.
    pub(crate) fn read<T>(
        cursor: &mut Cursor<'a>,
        nodes: &'a [T],
        item: impl FnMut(&mut Cursor<'a>, &'a T) -> Part<'a>,
    ) -> Self {
        let opener = cursor.token();
        Self::read_after(opener, cursor, nodes, item)
    }

    /// The same, where all before the first item has been printed as `opener`.
    pub(crate) fn read_after<T>(
        opener: Doc<'a>,
        cursor: &mut Cursor<'a>,
        nodes: &'a [T],
        mut item: impl FnMut(&mut Cursor<'a>, &'a T) -> Part<'a>,
    ) -> Self {
        let mut nodes = nodes.iter();
        Self::collect(opener, cursor, |cursor| nodes.next().map(|node| item(cursor, node)))
    }

    /// Reads the brackets at the cursor, whose items are runs of tokens such as names.
    pub(crate) fn read_tokens(cursor: &mut Cursor<'a>) -> Self {
        let opener = cursor.token();
        Self::collect(opener, cursor, |cursor| {
            (!cursor.at_closer()).then(|| cursor.part(|cursor| cursor.tokens_before(",")))
        })
    }

    fn collect(
        opener: Doc<'a>,
        cursor: &mut Cursor<'a>,
        mut next_item: impl FnMut(&mut Cursor<'a>) -> Option<Part<'a>>,
    ) -> Self {
        let (mut items, mut has_trailing_comma) = (Vec::new(), false);
        while let Some(item) = next_item(cursor) {
            items.push(item);
            has_trailing_comma = cursor.skip_comma();
        }
        let (last_gap, closer) = (cursor.gap(), cursor.current());
        cursor.skip();
        Self { opener, items, last_gap, closer, has_trailing_comma }
    }

    /// Prints them tall if they hold any line break.
    pub(crate) fn print(self, style: Style) -> Doc<'a> {
        let is_tall = self.opener.is_tall()
            || !self.last_gap.is_empty()
            || self.items.iter().any(Part::is_tall);
        if is_tall { self.tall(style) } else { self.inline() }
    }

    /// Prints the brackets of a pattern, whose line breaks count only beside a comment.
    pub(crate) fn print_pattern(mut self) -> Doc<'a> {
        if !self.holds_comments() {
            self.items.iter_mut().for_each(|item| item.gap = Gap::default());
        }
        self.last_gap = self.last_gap.comments_only();
        self.inline()
    }

    /// The same for `Tag(a, b)` and module parameters, which a comment or a break after a trailing
    /// comma makes tall.
    pub(crate) fn print_payloads(self) -> Doc<'a> {
        let is_tall =
            self.holds_comments() || (self.has_trailing_comma && !self.last_gap.is_empty());
        if is_tall { self.tall(Style::List) } else { self.print_pattern() }
    }

    fn holds_comments(&self) -> bool {
        self.last_gap.has_comments()
            || self.items.iter().any(|item| item.gap.has_comments() || item.doc.is_tall())
    }

    fn inline(self) -> Doc<'a> {
        let padding = if self.closer == "}" && !self.items.is_empty() { Space } else { Touch };
        let mut doc = self.opener;
        for (index, item) in self.items.into_iter().enumerate() {
            doc +=
                if index == 0 { item.after(padding) } else { Doc::from(",") + item.after(Space) };
        }
        doc + self.last_gap + padding + self.closer
    }

    fn tall(self, style: Style) -> Doc<'a> {
        let is_empty = self.items.is_empty();
        let mut inside = Doc::default();
        for (index, Part { gap, doc }) in self.items.into_iter().enumerate() {
            let gap = if index == 0 { gap.tight_start() } else { gap };
            inside += match style {
                Style::List if !gap.has_comments() => Doc::default(),
                Style::List if index == 0 => Doc::from(Line) + gap.tight_between(),
                Style::List => gap.tight_between().into(),
                Style::Record => Doc::from(Line) + gap,
                Style::Type => gap.into(),
            };
            inside += Line + doc + ",";
        }
        let gap = if is_empty { self.last_gap.tight_start() } else { self.last_gap };
        inside += match style {
            Style::List => gap.detached().tight_between().tight_end().into(),
            Style::Record => Doc::from(Line) + gap.tight_end(),
            Style::Type => gap.tight_end().into(),
        };
        self.opener + inside.deeper() + Line + self.closer
    }
}
