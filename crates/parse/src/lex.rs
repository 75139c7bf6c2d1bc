//! Cuts text into tokens.
//!
//! `f(x) -1` becomes `f`, `(`, `x`, `)`, `-` and `1`. Spaces and comments leave no token: each
//! token records whether it touches the one before, follows a space or starts a line, and how far
//! its line is indented. Each bracket is linked to its partner, so the parser can look past it.
//!
//! Text that is no token becomes an `Invalid` one, whose fault is reported only if the parser
//! gets there. So text that recovery skips adds no message.

mod brackets;
mod string;

pub(crate) use brackets::repair_brackets;
use bumpalo::Bump;
use whittle_base::Span;

use self::brackets::Pairing;
use crate::token::{Gap, Kind, Token, UNPAIRED, let_word_kind, word_kind};
use crate::tree::BinaryOperator;
use crate::{Habit, Problem, ProblemKind, Syntax};

/// The columns that a tab counts for.
const TAB_WIDTH: usize = 4;

/// The deepest indentation, which leaves room to speak of a deeper one.
const MAX_INDENT: u16 = u16::MAX - 1;

/// A file's tokens, and the tables that their links index.
#[derive(Default)]
pub(crate) struct Lexed<'a> {
    /// The tokens, of which the last is the `End`.
    pub tokens: Vec<Token>,
    /// The contents of strings.
    pub texts: Vec<&'a str>,
    /// What is wrong with each `Invalid` token.
    pub faults: Vec<Problem>,
    /// Mistakes between tokens, the first of each kind.
    pub problems: Vec<Problem>,
}

pub(crate) fn lex<'a>(arena: &'a Bump, text: &'a str, syntax: Syntax) -> Lexed<'a> {
    let mut lexer = Lexer {
        arena,
        text,
        syntax,
        offset: 0,
        gap: Gap::Line,
        indent: 0,
        first_indentation: None,
        in_interpolation: false,
        pairing: Pairing::default(),
        output: Lexed { tokens: Vec::with_capacity(text.len() / 3), ..Lexed::default() },
    };
    lexer.indentation();
    while lexer.offset < text.len() {
        lexer.step();
        // Half of all tokens have one space after them, which is not worth a dispatch.
        if lexer.byte(0) == b' ' {
            lexer.space(1);
        }
    }
    (lexer.gap, lexer.indent) = (Gap::Line, 0);
    lexer.push(Kind::End, text.len(), 0);
    lexer.output
}

/// The column of the byte at `offset`, on the scale of indentation.
pub(crate) fn column(text: &str, offset: usize) -> u16 {
    let before = line_before(text, offset);
    let tabs = memchr::memchr_iter(b'\t', before.as_bytes()).count();
    (before.chars().count() + tabs * (TAB_WIDTH - 1)).min(MAX_INDENT.into()) as u16
}

/// What stands before `offset` on its line.
fn line_before(text: &str, offset: usize) -> &str {
    let start = memchr::memrchr(b'\n', &text.as_bytes()[..offset]).map_or(0, |feed| feed + 1);
    &text[start..offset]
}

struct Lexer<'a> {
    arena: &'a Bump,
    text: &'a str,
    syntax: Syntax,
    offset: usize,
    /// What has come since the last token.
    gap: Gap,
    /// The indentation of the current line.
    indent: u16,
    /// The indentation of the first indented line, which decides between tabs and spaces.
    first_indentation: Option<Span>,
    in_interpolation: bool,
    pairing: Pairing,
    output: Lexed<'a>,
}

impl Lexer<'_> {
    /// Reads one token, or one run of what separates tokens.
    #[inline(always)]
    fn step(&mut self) {
        let start = self.offset;
        match self.byte(0) {
            b' ' | b'\t' | b'\r' => self.space(1),
            b'\n' => {
                self.offset += 1;
                self.indentation();
            }
            b'#' => self.offset = self.line_end(),
            b'a'..=b'z' => self.lower_word(),
            b'A'..=b'Z' => self.upper_word(),
            b'_' => {
                self.skip_value_name();
                self.push(Kind::Underscore, start, 0);
            }
            b'0'..=b'9' => self.number(),
            b'"' => self.string(),
            b'\'' => self.character(),
            b'(' => self.open(Kind::OpenRound),
            b'[' => self.open(Kind::OpenSquare),
            b'{' => self.open(Kind::OpenCurly),
            b')' => self.close(Kind::CloseRound),
            b']' => self.close(Kind::CloseSquare),
            b'}' => self.close(Kind::CloseCurly),
            b',' => {
                self.offset += 1;
                self.push(Kind::Comma, start, 0);
            }
            b'.' => self.dot(),
            b'@' if self.character_at(start + 1).is_uppercase() => {
                self.offset += 1;
                self.skip_word();
                self.push(Kind::Opaque, start, 0);
            }
            0x80.. => self.non_ascii(),
            _ => self.symbol(),
        }
    }

    /// The byte `ahead` of the current one, or zero past the end.
    #[inline]
    fn byte(&self, ahead: usize) -> u8 {
        self.text.as_bytes().get(self.offset + ahead).copied().unwrap_or(0)
    }

    fn character_at(&self, offset: usize) -> char {
        self.text[offset..].chars().next().unwrap_or('\0')
    }

    fn line_end(&self) -> usize {
        let rest = &self.text.as_bytes()[self.offset..];
        self.offset + memchr::memchr(b'\n', rest).unwrap_or(rest.len())
    }

    fn span_from(&self, start: usize) -> Span {
        Span::new(start as u32, self.offset as u32)
    }

    #[inline]
    fn skip_while(&mut self, wanted: impl Fn(u8) -> bool) {
        let (bytes, mut offset) = (self.text.as_bytes(), self.offset);
        while offset < bytes.len() && wanted(bytes[offset]) {
            offset += 1;
        }
        self.offset = offset;
    }

    #[inline]
    fn push(&mut self, kind: Kind, start: usize, link: u32) {
        let span = self.span_from(start);
        self.output.tokens.push(Token { span, link, indent: self.indent, kind, gap: self.gap });
        self.gap = Gap::None;
    }

    #[cold]
    fn push_invalid(&mut self, start: usize, fault: Problem) {
        self.push(Kind::Invalid, start, self.output.faults.len() as u32);
        self.output.faults.push(fault);
    }

    /// Makes an invalid token of the next `length` bytes.
    fn reject(&mut self, length: usize, kind: impl Into<ProblemKind>) {
        let start = self.offset;
        self.offset += length;
        self.push_invalid(start, Problem::new(kind, self.span_from(start)));
    }

    /// Records a mistake between tokens, unless one of its kind is known: one cause, such as an
    /// editor's setting, makes many.
    #[cold]
    fn note(&mut self, kind: ProblemKind, span: Span) {
        if self.output.problems.iter().all(|known| known.kind != kind) {
            self.output.problems.push(Problem::new(kind, span));
        }
    }

    fn space(&mut self, length: usize) {
        self.offset += length;
        if self.gap == Gap::None {
            self.gap = Gap::Space;
        }
    }

    /// Reads the blanks that start a line.
    fn indentation(&mut self) {
        let start = self.offset;
        self.skip_while(|byte| byte == b' ');
        let mut tabs = 0;
        while let blank @ (b' ' | b'\t') = self.byte(0) {
            tabs += usize::from(blank == b'\t');
            self.offset += 1;
        }
        self.gap = Gap::Line;
        self.indent = 0;
        if self.offset > start && !matches!(self.byte(0), b'\n' | b'\r' | b'#' | 0) {
            self.set_indent(self.span_from(start), tabs);
        }
    }

    fn set_indent(&mut self, blanks: Span, tabs: usize) {
        let length = blanks.range().len();
        let first = *self.first_indentation.get_or_insert(blanks);
        let tabs_first = self.text.as_bytes()[first.start as usize] == b'\t';
        if tabs != if tabs_first { length } else { 0 } {
            self.note(ProblemKind::MixedIndentation { tabs_first, first }, blanks);
        }
        let width = length + tabs * (TAB_WIDTH - 1);
        if width > MAX_INDENT.into() {
            self.note(ProblemKind::TooDeep, Span::new(blanks.end - 1, blanks.end));
        }
        self.indent = width.min(MAX_INDENT.into()) as u16;
    }

    #[inline(always)]
    fn skip_word(&mut self) {
        self.skip_while(|byte| IS_WORD_BYTE[usize::from(byte)]);
        if !self.byte(0).is_ascii() {
            self.skip_unicode_word();
        }
    }

    #[cold]
    fn skip_unicode_word(&mut self) {
        let is_accent = |next| matches!(next, '\u{300}'..='\u{36f}');
        let rest = self.text[self.offset..].trim_start_matches(|next: char| {
            next.is_alphanumeric() || next == '_' || is_accent(next)
        });
        self.offset = self.text.len() - rest.len();
    }

    /// Skips a word and its `!`, unless that starts a `!=`.
    #[inline(always)]
    fn skip_value_name(&mut self) {
        self.skip_word();
        if self.byte(0) == b'!' && self.byte(1) != b'=' {
            self.offset += 1;
        }
    }

    #[inline(always)]
    fn lower_word(&mut self) {
        let start = self.offset;
        self.skip_value_name();
        let word = &self.text.as_bytes()[start..self.offset];
        let kind = match self.syntax {
            Syntax::Roc => word_kind(word),
            Syntax::Let => let_word_kind(word),
        };
        self.push(kind, start, 0);
    }

    fn upper_word(&mut self) {
        let start = self.offset;
        self.skip_word();
        let kind = self.skip_path().unwrap_or(Kind::Upper);
        self.push(kind, start, 0);
    }

    /// Skips the dotted names after a capitalised one, and gives the kind of the whole.
    fn skip_path(&mut self) -> Option<Kind> {
        let mut kind = None;
        while self.byte(0) == b'.' {
            let initial = self.character_at(self.offset + 1);
            if !initial.is_alphabetic() {
                break;
            }
            self.offset += 1;
            if !initial.is_uppercase() {
                self.skip_value_name();
                return Some(Kind::QualifiedLower);
            }
            self.skip_word();
            kind = Some(Kind::QualifiedUpper);
        }
        kind
    }

    /// Finds the extent of a number, with any letters stuck to it. The parser reads its value.
    fn number(&mut self) {
        let start = self.offset;
        let is_hexadecimal = self.byte(1) == b'x';
        self.skip_word();
        if self.byte(0) == b'.' && self.byte(1) != b'.' && !self.byte(1).is_ascii_alphabetic() {
            self.offset += 1;
            self.skip_word();
        }
        let in_exponent = matches!(self.text.as_bytes()[self.offset - 1], b'e' | b'E');
        if in_exponent && !is_hexadecimal && matches!(self.byte(0), b'-' | b'+') {
            self.offset += 1;
            self.skip_word();
        }
        self.push(Kind::Number, start, 0);
    }

    fn dot(&mut self) {
        let start = self.offset;
        self.offset += 1;
        let kind = match self.character_at(self.offset) {
            '.' => {
                self.skip_while(|byte| byte == b'.');
                if self.offset - start > 2 {
                    let fault = Problem::new(Habit::Spread, self.span_from(start));
                    return self.push_invalid(start, fault);
                }
                Kind::DotDot
            }
            '0'..='9' => {
                self.skip_while(|byte| byte.is_ascii_digit());
                Kind::DotNumber
            }
            initial if initial.is_uppercase() => {
                self.skip_word();
                self.skip_path();
                Kind::DotUpper
            }
            initial if initial.is_alphabetic() => {
                self.skip_value_name();
                Kind::DotLower
            }
            _ => Kind::Dot,
        };
        self.push(kind, start, 0);
    }

    fn open(&mut self, kind: Kind) {
        self.pairing.open(self.output.tokens.len());
        self.offset += 1;
        self.push(kind, self.offset - 1, UNPAIRED);
    }

    fn close(&mut self, kind: Kind) {
        let position = self.output.tokens.len();
        self.offset += 1;
        self.push(kind, self.offset - 1, UNPAIRED);
        self.pairing.close(&mut self.output.tokens, position);
    }

    fn symbol(&mut self) {
        use BinaryOperator::*;
        let (kind, length) = match [self.byte(0), self.byte(1), self.byte(2)] {
            [b'=', b'=', b'='] => return self.reject(3, Habit::Operator(Equal)),
            [b'!', b'=', b'='] => return self.reject(3, Habit::Operator(NotEqual)),
            [b'/', b'=', _] => return self.reject(2, Habit::Operator(NotEqual)),
            [b'*', b'*', _] => return self.reject(2, Habit::Operator(Power)),
            [b'+' | b'-' | b'*', b'=', _] => return self.reject(2, Habit::Assignment),
            [b'+', b'+', _] | [b'<', b'>', _] => return self.reject(2, Habit::Concatenation),
            [b'<', b'|' | b'<', _] | [b'>', b'>', _] => return self.reject(2, Habit::Composition),
            [b':', b':', _] => return self.reject(2, Habit::DoubleColon),
            [b';', ..] => return self.reject(1, Habit::Semicolon),
            [b'`', ..] => return self.quoted_by_mistake(&['`'], Habit::Backticks.into()),
            [b'/', b'*', _] | [b'-', b'-', b' '] => return self.foreign_comment(),
            [b'/', b'/', _] if self.gap == Gap::Line && self.indent == 0 => {
                return self.foreign_comment();
            }
            [b'=', b'=', _] => (Kind::Operator(Equal), 2),
            [b'=', b'>', _] => (Kind::FatArrow, 2),
            [b'=', ..] => (Kind::Equals, 1),
            [b'-', b'>', _] => (Kind::Arrow, 2),
            [b'-', ..] => (Kind::Operator(Subtract), 1),
            [b'|', b'>', _] => (Kind::Operator(Pipe), 2),
            [b'|', b'|', _] => (Kind::Operator(Or), 2),
            [b'|', ..] => (Kind::Bar, 1),
            [b':', b'=', _] => (Kind::ColonEquals, 2),
            [b':', ..] => (Kind::Colon, 1),
            [b'!', b'=', _] => (Kind::Operator(NotEqual), 2),
            [b'!', ..] => (Kind::Bang, 1),
            [b'<', b'-', _] => (Kind::BackArrow, 2),
            [b'<', b'=', _] => (Kind::Operator(LessOrEqual), 2),
            [b'<', ..] => (Kind::Operator(Less), 1),
            [b'>', b'=', _] => (Kind::Operator(GreaterOrEqual), 2),
            [b'>', ..] => (Kind::Operator(Greater), 1),
            [b'&', b'&', _] => (Kind::Operator(And), 2),
            [b'&', ..] => (Kind::Ampersand, 1),
            [b'?', b'?', _] => (Kind::Operator(Default), 2),
            [b'?', ..] => (Kind::Operator(MapError), 1),
            [b'/', b'/', _] => (Kind::Operator(DivideTruncating), 2),
            [b'/', ..] => (Kind::Operator(Divide), 1),
            [b'+', ..] => (Kind::Operator(Add), 1),
            [b'*', ..] => (Kind::Operator(Multiply), 1),
            [b'%', ..] => (Kind::Operator(Remainder), 1),
            [b'^', ..] => (Kind::Operator(Power), 1),
            [b'\\', ..] => (Kind::Backslash, 1),
            [other, ..] => return self.reject(1, ProblemKind::StrayCharacter(other.into())),
        };
        self.offset += length;
        self.push(kind, self.offset - length, 0);
    }

    /// Reports another language's comment, and skips it as that language would.
    #[cold]
    fn foreign_comment(&mut self) {
        let start = self.offset;
        self.note(Habit::Comment.into(), Span::new(start as u32, start as u32 + 2));
        let end = match self.byte(1) {
            b'*' => self.text[start..].find("*/").map_or(self.text.len(), |at| start + at + 2),
            _ => self.line_end(),
        };
        self.space(end - start);
    }

    #[cold]
    fn non_ascii(&mut self) {
        let character = self.character_at(self.offset);
        let length = character.len_utf8();
        let curly = ProblemKind::CurlyQuote(character);
        match character {
            '“' | '”' | '„' => self.quoted_by_mistake(&['“', '”', '"'], curly),
            '‘' | '’' => self.quoted_by_mistake(&['‘', '’', '\''], curly),
            '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => self.unusual_space(character),
            _ if character.is_whitespace() => self.unusual_space(character),
            _ if character.is_uppercase() && character.is_alphabetic() => self.upper_word(),
            _ if character.is_alphabetic() => self.lower_word(),
            _ => self.reject(length, ProblemKind::StrayCharacter(character)),
        }
    }

    /// Reports a space that is not the ordinary one, and reads on as if it were.
    fn unusual_space(&mut self, character: char) {
        let start = self.offset;
        self.space(character.len_utf8());
        self.note(ProblemKind::UnusualSpace(character), self.span_from(start));
        if self.gap == Gap::Line && character.is_whitespace() {
            let blanks = self.offset;
            self.skip_while(|byte| byte == b' ');
            let width = usize::from(self.indent) + 1 + self.offset - blanks;
            self.indent = width.min(MAX_INDENT.into()) as u16;
        }
    }

    /// Makes one invalid token of a string in the wrong quotes.
    fn quoted_by_mistake(&mut self, closers: &[char], kind: ProblemKind) {
        let start = self.offset;
        self.offset += self.character_at(start).len_utf8();
        let fault = Problem::new(kind, self.span_from(start));
        for character in self.text[self.offset..].chars().take_while(|&next| next != '\n') {
            self.offset += character.len_utf8();
            if closers.contains(&character) {
                break;
            }
        }
        self.push_invalid(start, fault);
    }
}

/// Whether each byte is an ASCII letter, a digit or `_`.
static IS_WORD_BYTE: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0u8;
    while byte.is_ascii() {
        table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
        byte += 1;
    }
    table
};
