//! Operators and punctuation, and the characters that Roc has no use for.
//!
//! `===`, `/* */` and curly quotes are recognised so that each gets one message that names it.

use whittle_base::Span;

use super::{Lexer, clamp_indent};
use crate::token::{Gap, Kind};
use crate::tree::BinaryOperator;
use crate::{Habit, Problem, ProblemKind};

impl Lexer<'_> {
    /// Reads the longest symbol at the cursor. Those of other languages come first.
    pub(super) fn symbol(&mut self) {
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

    /// Reads what starts with a character outside ASCII: a name, or else a mistake.
    #[cold]
    pub(super) fn non_ascii(&mut self) {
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
            self.indent = clamp_indent(width);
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
