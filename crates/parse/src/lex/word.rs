//! Names, keywords and numbers.
//!
//! A qualified name such as `Json.Value.parse!` is one token. A field after a value name is a token
//! of its own, so `point.x` is `Lower` and `DotLower`.

use super::Lexer;
use crate::token::{Kind, let_word_kind, word_kind};
use crate::{Habit, Problem, Syntax};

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

impl Lexer<'_> {
    #[inline(always)]
    pub(super) fn skip_word(&mut self) {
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
    pub(super) fn skip_value_name(&mut self) {
        self.skip_word();
        if self.byte(0) == b'!' && self.byte(1) != b'=' {
            self.offset += 1;
        }
    }

    #[inline(always)]
    pub(super) fn lower_word(&mut self) {
        let start = self.offset;
        self.skip_value_name();
        let word = &self.text.as_bytes()[start..self.offset];
        let kind = match self.syntax {
            Syntax::Roc => word_kind(word),
            Syntax::Let => let_word_kind(word),
        };
        self.push(kind, start, 0);
    }

    pub(super) fn upper_word(&mut self) {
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
    pub(super) fn number(&mut self) {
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

    /// Reads a token that starts with a dot: `.field`, `.0`, `.Module` or `..`.
    pub(super) fn dot(&mut self) {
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
}
