//! Takes one line of text apart, and says where it goes wrong.

use std::fmt;
use std::str::FromStr;

use crate::spelling::{is_in_name, is_in_word, unquoted};

/// Why some text is not a program.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ReadError {
    /// The line, counted from 1.
    pub line: usize,
    /// The character in it, counted from 1.
    pub column: usize,
    /// What is wrong there.
    pub message: String,
}

impl fmt::Display for ReadError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}:{}: {}", self.line, self.column, self.message)
    }
}

impl std::error::Error for ReadError {}

pub(super) type Read<T> = Result<T, ReadError>;

/// The name of a function or a routine, and which of those of that name it is, from 1.
pub(super) type NumberedName = (String, u32);

/// A place in a line. It always stands at a token, or at the end.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'t> {
    number: usize,
    line: &'t str,
    rest: &'t str,
}

impl<'t> Cursor<'t> {
    pub(super) fn new(number: usize, line: &'t str) -> Self {
        Self { number, line, rest: line.trim_start() }
    }

    pub(super) fn error(self, message: impl Into<String>) -> ReadError {
        let before = &self.line[..self.line.len() - self.rest.len()];
        ReadError { line: self.number, column: before.chars().count() + 1, message: message.into() }
    }

    pub(super) fn expected(self, what: &str) -> ReadError {
        self.error(format!("expected {what}"))
    }

    /// Whether nothing but a comment is left.
    pub(super) fn is_at_end(self) -> bool {
        self.rest.is_empty() || self.rest.starts_with('#')
    }

    pub(super) fn end(self) -> Read<()> {
        if self.is_at_end() { Ok(()) } else { Err(self.expected("the end of the line")) }
    }

    pub(super) fn is_at(self, token: &str) -> bool {
        self.rest.starts_with(token)
    }

    pub(super) fn is_at_digit(self) -> bool {
        self.rest.starts_with(|first: char| first.is_ascii_digit())
    }

    /// Takes some punctuation, if it comes next.
    pub(super) fn eat(&mut self, token: &str) -> bool {
        self.rest.strip_prefix(token).inspect(|rest| self.rest = rest.trim_start()).is_some()
    }

    pub(super) fn expect(&mut self, token: &str) -> Read<()> {
        if self.eat(token) { Ok(()) } else { Err(self.expected(&format!("`{token}`"))) }
    }

    /// Takes a word, if it is this one.
    pub(super) fn eat_word(&mut self, word: &str) -> bool {
        self.attempt(|ahead| (ahead.take_while(is_in_word) == word).then_some(())).is_some()
    }

    /// Goes on from where `read` stops if it gives something, and otherwise stays.
    pub(super) fn attempt<T>(&mut self, read: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let mut ahead = *self;
        read(&mut ahead).inspect(|_| *self = ahead)
    }

    pub(super) fn take_while(&mut self, belongs: impl Fn(char) -> bool) -> &'t str {
        let end = self.rest.find(|next| !belongs(next)).unwrap_or(self.rest.len());
        let (taken, rest) = self.rest.split_at(end);
        self.rest = rest.trim_start();
        taken
    }

    pub(super) fn word(&mut self, what: &str) -> Read<&'t str> {
        Some(self.take_while(is_in_word))
            .filter(|it| !it.is_empty())
            .ok_or_else(|| self.expected(what))
    }

    pub(super) fn number<Number: FromStr>(&mut self) -> Read<Number> {
        let start = *self;
        match self.take_while(|next| next.is_ascii_digit()) {
            "" => Err(start.expected("a number")),
            digits => digits.parse().map_err(|_| start.error("this number is too large")),
        }
    }

    pub(super) fn bytes(&mut self) -> Read<Vec<u8>> {
        let (bytes, rest) = unquoted(self.rest)
            .ok_or_else(|| self.expected("text in quotes, with Rust's escapes"))?;
        self.rest = rest.trim_start();
        Ok(bytes)
    }

    /// A name that is in quotes, or has only the `plain` characters.
    pub(super) fn name(&mut self, plain: fn(char) -> bool) -> Read<String> {
        let start = *self;
        if self.is_at("\"") {
            return String::from_utf8(self.bytes()?)
                .map_err(|_| start.error("a name must be UTF-8"));
        }
        match self.take_while(plain) {
            "" => Err(start.expected("a name")),
            name => Ok(name.to_owned()),
        }
    }

    /// `name` or `name#2`. After a space, a `#` starts a comment instead.
    pub(super) fn numbered_name(&mut self) -> Read<NumberedName> {
        let name = self.name(is_in_name)?;
        let before = &self.line[..self.line.len() - self.rest.len()];
        let is_numbered = !before.ends_with(char::is_whitespace) && self.eat("#");
        Ok((name, if is_numbered { self.number()? } else { 1 }))
    }

    /// One item or more, with a `separator` between them.
    pub(super) fn separated<T>(
        &mut self,
        separator: &str,
        mut item: impl FnMut(&mut Self) -> Read<T>,
    ) -> Read<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Any number of items between two brackets.
    pub(super) fn enclosed<T>(
        &mut self,
        [open, separator, close]: [&str; 3],
        item: impl FnMut(&mut Self) -> Read<T>,
    ) -> Read<Vec<T>> {
        self.expect(open)?;
        let items = if self.is_at(close) { Vec::new() } else { self.separated(separator, item)? };
        if !self.eat(close) {
            return Err(self.expected(&format!("`{separator}` or `{close}`")));
        }
        Ok(items)
    }

    /// Items in parentheses, which may be left out with them.
    pub(super) fn parenthesised<T>(
        &mut self,
        item: impl FnMut(&mut Self) -> Read<T>,
    ) -> Read<Vec<T>> {
        if self.is_at("(") { self.enclosed(["(", ",", ")"], item) } else { Ok(Vec::new()) }
    }
}
