//! The place in the tokens that the walk over the tree has reached.
//!
//! Every token is printed or dropped, in order. A rule takes the gaps that it has a place for. The
//! comments of any other gap come out in front of the next token, so none can be lost.

use whittle_base::Span;
use whittle_parse::Lexeme;

use crate::doc::Doc;
use crate::doc::Spacing::Space;
use crate::gap::{Gap, Part};

pub(crate) struct Cursor<'a> {
    pub text: &'a str,
    lexemes: &'a [Lexeme],
    position: usize,
    /// The gap before the current token, until it is taken.
    gap: Gap<'a>,
}

impl<'a> Cursor<'a> {
    pub(crate) fn new(text: &'a str, lexemes: &'a [Lexeme]) -> Self {
        let mut cursor = Self { text, lexemes, position: 0, gap: Gap::default() };
        cursor.gap = Gap::read(&text[..cursor.span().start as usize], true);
        cursor
    }

    /// The place of the token at `position`, or the end of the text past the last.
    fn span_at(&self, position: usize) -> Span {
        let end = self.text.len() as u32;
        self.lexemes.get(position).map_or(Span::new(end, end), |lexeme| lexeme.span)
    }

    pub(crate) fn span(&self) -> Span {
        self.span_at(self.position)
    }

    pub(crate) fn next_span(&self) -> Span {
        self.span_at(self.position + 1)
    }

    /// The current token, which is empty at the end of the text.
    pub(crate) fn current(&self) -> &'a str {
        &self.text[self.span().range()]
    }

    pub(crate) fn at(&self, token: &str) -> bool {
        self.current() == token
    }

    pub(crate) fn at_closer(&self) -> bool {
        matches!(self.current(), ")" | "]" | "}" | "")
    }

    /// Whether nothing separates the current token from the one before.
    pub(crate) fn touches(&self) -> bool {
        self.position > 0 && self.span_at(self.position - 1).end == self.span().start
    }

    /// If the current token is a `(`, where its contents end, less a trailing comma, and where its
    /// partner does.
    pub(crate) fn parentheses(&self) -> Option<(u32, u32)> {
        let closer = self.lexemes.get(self.position).filter(|_| self.at("("))?.closer? as usize;
        let has_comma = &self.text[self.span_at(closer - 1).range()] == ",";
        Some((self.span_at(closer - 1 - usize::from(has_comma)).end, self.span_at(closer).end))
    }

    pub(crate) fn peek_gap(&self) -> &Gap<'a> {
        &self.gap
    }

    /// Takes the gap before the current token.
    pub(crate) fn gap(&mut self) -> Gap<'a> {
        std::mem::take(&mut self.gap)
    }

    /// Takes the gap before a construct, then prints that.
    pub(crate) fn part(&mut self, print: impl FnOnce(&mut Self) -> Doc<'a>) -> Part<'a> {
        Part { gap: self.gap(), doc: print(self) }
    }

    /// Drops the current token. The gaps on its two sides become one.
    pub(crate) fn skip(&mut self) {
        let between = self.span().end as usize..self.next_span().start as usize;
        self.gap = self.gap().merge(Gap::read(&self.text[between], false));
        self.position += 1;
    }

    /// Drops the current token if it is a comma, and says whether it was.
    pub(crate) fn skip_comma(&mut self) -> bool {
        let found = self.at(",");
        if found {
            self.skip();
        }
        found
    }

    /// Drops `count` closing parentheses, each with its trailing comma.
    pub(crate) fn skip_closers(&mut self, count: usize) {
        for _ in 0..count {
            self.skip_comma();
            self.skip();
        }
    }

    /// Prints `spelling` in place of the current token.
    pub(crate) fn respell(&mut self, spelling: impl Into<Doc<'a>>) -> Doc<'a> {
        let gap = self.gap();
        self.skip();
        if gap.has_comments() { (gap.tight() + spelling).deeper() } else { spelling.into() }
    }

    /// Prints the current token as it is written.
    pub(crate) fn token(&mut self) -> Doc<'a> {
        self.respell(self.current())
    }

    /// Prints `count` tokens, each after a space.
    pub(crate) fn words(&mut self, count: usize) -> Doc<'a> {
        (0..count).fold(Doc::default(), |doc, _| doc + Space + self.token())
    }

    /// Prints the tokens that end by offset `end`, with nothing between them.
    pub(crate) fn tokens_to(&mut self, end: u32) -> Doc<'a> {
        let mut doc = self.token();
        while self.span().start < end {
            doc += self.token();
        }
        doc
    }

    /// Prints what the tree has no node for, up to `stop` or a closing bracket of this depth.
    pub(crate) fn tokens_before(&mut self, stop: &str) -> Doc<'a> {
        let (mut doc, mut depth, mut previous) = (Doc::default(), 0, "");
        while !self.at("") && (depth > 0 || !(self.at(stop) || self.at_closer())) {
            let is_spaced = match (previous, self.current()) {
                ("{", "}") | ("" | "(" | "[", _) | (_, "," | ":" | ")" | "]") => false,
                ("{" | "," | ":", _) | (_, "}") => true,
                _ => !self.touches(),
            };
            previous = self.current();
            depth += i32::from(matches!(previous, "(" | "[" | "{")) - i32::from(self.at_closer());
            doc += if is_spaced { self.words(1) } else { self.token() };
        }
        doc
    }
}
