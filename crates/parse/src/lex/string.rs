//! String and character literals.
//!
//! A string without interpolation is one `Text` token. `"a${b}"` is `OpenTemplate`, `Text`,
//! `OpenInterpolation`, `Lower`, `CloseInterpolation` and `CloseTemplate`. A string with a
//! mistake is one `Invalid` token, so a template is always whole.

use std::mem;

use whittle_base::Span;

use super::{Lexer, line_before};
use crate::token::{Gap, Kind};
use crate::{Habit, LiteralProblem, Problem, ProblemKind};

const BLOCK_QUOTES: &str = "\"\"\"";
const BLANKS: [char; 2] = [' ', '\t'];

/// A string literal that is being read.
struct Literal {
    /// The opening quotes.
    opening: Span,
    /// The position of its first token.
    first_token: usize,
    /// What stands before it.
    gap: Gap,
    /// The text since the start, or since the last interpolation.
    text: String,
    /// How many blanks each line of a block string loses. It is worked out at the second line.
    margin: Option<usize>,
    /// Whether blanks follow the opening quotes of a block string. An editor that left them has
    /// padded the other lines too, so the blanks that end those are not content.
    padded: bool,
    /// The first mistake.
    fault: Option<Problem>,
}

impl Literal {
    fn is_block(&self) -> bool {
        self.opening.range().len() == BLOCK_QUOTES.len()
    }

    fn reject(&mut self, fault: Problem) {
        self.fault.get_or_insert(fault);
    }
}

/// How many blanks each line loses, of the block string that opens at offset `start` of `text`.
///
/// That is the column of the opening quotes or, if those follow code and the closing ones start a
/// line further left, of the closing ones.
pub fn block_string_margin(text: &str, start: usize) -> usize {
    let is_blank = |text: &str| text.trim_start_matches(BLANKS).is_empty();
    let before = line_before(text, start);
    let column = before.chars().count();
    if is_blank(before) {
        return column;
    }
    let second_line = start + text[start..].find('\n').unwrap_or(0);
    let closing = text[second_line..].find(BLOCK_QUOTES);
    let closing = closing.map(|offset| line_before(text, second_line + offset));
    closing.filter(|before| is_blank(before)).map_or(column, |before| before.len().min(column))
}

impl<'a> Lexer<'a> {
    pub(super) fn string(&mut self) {
        let start = self.offset;
        let is_block = self.rest().starts_with(BLOCK_QUOTES);
        self.offset += if is_block { BLOCK_QUOTES.len() } else { 1 };
        let opening = self.span_from(start);
        if !is_block {
            // Most strings have no escape or interpolation, and borrow their text from the source.
            let text = self.plain_text();
            if self.byte(0) == b'"' {
                self.offset += 1;
                return self.push_text(start, text);
            }
            self.offset = start + 1;
        }
        let mut literal = Literal {
            opening,
            first_token: self.output.tokens.len(),
            gap: self.gap,
            text: String::new(),
            margin: None,
            padded: false,
            fault: None,
        };
        self.contents(&mut literal);
        self.finish(literal);
    }

    fn rest(&self) -> &'a str {
        &self.text[self.offset..]
    }

    /// Reads up to the next byte that may mean something in a string.
    fn plain_text(&mut self) -> &'a str {
        let start = self.offset;
        self.skip_while(|byte| !matches!(byte, b'"' | b'\\' | b'$' | b'\n'));
        &self.text[start..self.offset]
    }

    fn push_text(&mut self, start: usize, text: &'a str) {
        self.push(Kind::Text, start, self.output.texts.len() as u32);
        self.output.texts.push(text);
    }

    /// Reads to just past the closing quotes, or to where they should have been.
    fn contents(&mut self, literal: &mut Literal) {
        let quotes = &BLOCK_QUOTES[..literal.opening.range().len()];
        if literal.is_block() && self.rest().trim_start_matches(BLANKS).starts_with('\n') {
            literal.padded = self.byte(0) != b'\n';
            self.offset = self.line_end();
            if !self.next_line(literal) {
                return;
            }
            literal.text.clear();
        }
        loop {
            let text = self.plain_text();
            let is_padded = literal.padded && self.byte(0) == b'\n';
            literal.text.push_str(if is_padded { text.trim_end_matches(BLANKS) } else { text });
            match (self.byte(0), self.byte(1)) {
                (b'"', _) if self.rest().starts_with(quotes) => return self.offset += quotes.len(),
                (b'$', b'{' | b'(') => self.interpolation(literal),
                (plain @ (b'"' | b'$'), _) => {
                    literal.text.push(plain.into());
                    self.offset += 1;
                }
                (b'\\', _) => match self.escape() {
                    Ok(character) => literal.text.push(character),
                    Err(fault) => literal.reject(fault),
                },
                (b'\n', _) if literal.is_block() => {
                    if !self.next_line(literal) {
                        return;
                    }
                }
                _ => return self.unclosed(literal),
            }
        }
    }

    /// Records that `literal` has no closing quotes.
    fn unclosed(&self, literal: &mut Literal) {
        let opening = literal.opening;
        if literal.is_block() {
            literal.fault = Some(Problem::new(LiteralProblem::UnclosedBlockString, opening));
        } else if literal.fault.is_none() {
            let whole = self.span_from(opening.start as usize);
            // A closing quote that an editor curled is the cause, and the missing one its effect.
            literal.reject(match self.text[whole.range()].rfind('”') {
                Some(offset) => {
                    let start = whole.start + offset as u32;
                    let span = Span::new(start, start + '”'.len_utf8() as u32);
                    Problem::new(ProblemKind::CurlyQuote('”'), span)
                }
                None => Problem::new(LiteralProblem::UnclosedString, whole),
            });
        }
    }

    /// Passes a line feed and the margin after it, unless the block string seems to have ended.
    fn next_line(&mut self, literal: &mut Literal) -> bool {
        let margin = *literal
            .margin
            .get_or_insert_with(|| block_string_margin(self.text, literal.opening.start as usize));
        let line = &self.rest()[1..];
        let content = line.trim_start_matches(BLANKS);
        let blanks = line.len() - content.len();
        let is_closing = content.starts_with(BLOCK_QUOTES);
        let is_outdented = blanks < margin && !is_closing && !content.starts_with('\n');
        if is_outdented && literal.fault.is_none() {
            if blanks == 0 && line_before(self.text, self.offset).trim().is_empty() {
                self.unclosed(literal);
                return false;
            }
            let start = self.offset + 1 + blanks;
            let length = content.find('\n').unwrap_or(content.len());
            let span = Span::new(start as u32, (start + length) as u32);
            literal.reject(Problem::new(LiteralProblem::OutdentedLine, span));
        }
        if !is_closing || blanks > margin {
            literal.text.push('\n');
        }
        self.offset += 1 + blanks.min(margin);
        true
    }

    /// Reads `${...}` or `$(...)`, whose contents become ordinary tokens.
    fn interpolation(&mut self, literal: &mut Literal) {
        let start = self.offset;
        let closer = if self.byte(1) == b'{' { b'}' } else { b')' };
        let opening = Span::new(start as u32, start as u32 + 2);
        if self.in_interpolation {
            self.offset += 2;
            return literal.reject(Problem::new(LiteralProblem::NestedInterpolation, opening));
        }
        if self.output.tokens.len() == literal.first_token {
            self.push(Kind::OpenTemplate, literal.opening.start as usize, 0);
        }
        self.flush(literal);
        self.offset += 2;
        self.push(Kind::OpenInterpolation, start, 0);
        let outer = mem::take(&mut self.pairing);
        self.in_interpolation = true;
        while self.offset < self.text.len()
            && self.byte(0) != b'\n'
            && !(self.byte(0) == closer && (self.pairing.is_empty() || self.ends_interpolation()))
        {
            self.step();
        }
        self.in_interpolation = false;
        self.pairing = outer;
        if self.byte(0) == closer {
            self.offset += 1;
            self.push(Kind::CloseInterpolation, self.offset - 1, 0);
        } else {
            literal.reject(Problem::new(LiteralProblem::UnclosedInterpolation, opening));
        }
    }

    /// Whether the current `}` can close no bracket inside the interpolation, and so closes that.
    fn ends_interpolation(&self) -> bool {
        self.byte(0) == b'}' && !self.pairing.awaits(&self.output.tokens, Kind::CloseCurly)
    }

    /// Makes a token of the text so far, if there is any.
    fn flush(&mut self, literal: &mut Literal) {
        if !literal.text.is_empty() {
            self.push_text(self.offset, self.arena.alloc_str(&literal.text));
            literal.text.clear();
        }
    }

    /// Makes the last token of `literal`, or one `Invalid` token of all of it.
    fn finish(&mut self, mut literal: Literal) {
        let start = literal.opening.start as usize;
        if let Some(fault) = literal.fault {
            self.output.tokens.truncate(literal.first_token);
            self.gap = literal.gap;
            self.push_invalid(start, fault);
        } else if self.output.tokens.len() == literal.first_token {
            self.push_text(start, self.arena.alloc_str(&literal.text));
        } else {
            self.flush(&mut literal);
            self.output.tokens[literal.first_token].link = self.output.tokens.len() as u32;
            self.push(Kind::CloseTemplate, self.offset - 1, 0);
        }
    }

    /// Reads a backslash and what it escapes.
    fn escape(&mut self) -> Result<char, Problem> {
        let start = self.offset;
        self.offset += 1;
        let escaped = self.rest().chars().next().unwrap_or('\n');
        if escaped != '\n' {
            self.offset += escaped.len_utf8();
        }
        let character = match escaped {
            'n' => Ok('\n'),
            'r' => Ok('\r'),
            't' => Ok('\t'),
            '\\' | '"' | '\'' | '$' => Ok(escaped),
            'u' => self.code_point().map_err(ProblemKind::from),
            '(' => Err(Habit::OldInterpolation.into()),
            _ => Err(LiteralProblem::UnknownEscape(escaped).into()),
        };
        character.map_err(|kind| Problem::new(kind, self.span_from(start)))
    }

    /// Reads the `(hex)` after `\u`.
    fn code_point(&mut self) -> Result<char, LiteralProblem> {
        if self.byte(0) != b'(' {
            return Err(LiteralProblem::MalformedUnicodeEscape);
        }
        self.offset += 1;
        let start = self.offset;
        self.skip_while(|byte| byte.is_ascii_hexdigit());
        let digits = &self.text[start..self.offset];
        if digits.is_empty() || self.byte(0) != b')' {
            return Err(LiteralProblem::MalformedUnicodeEscape);
        }
        self.offset += 1;
        let character = u32::from_str_radix(digits, 16).ok().and_then(char::from_u32);
        character.ok_or(LiteralProblem::InvalidCodePoint)
    }

    pub(super) fn character(&mut self) {
        let start = self.offset;
        self.offset += 1;
        let (mut first, mut count) = (None, 0);
        let is_closed = loop {
            let character = match self.rest().chars().next() {
                None | Some('\n') => break false,
                Some('\'') => break true,
                Some('\\') => self.escape(),
                Some(plain) => {
                    self.offset += plain.len_utf8();
                    Ok(plain)
                }
            };
            first.get_or_insert(character);
            count += 1;
        };
        self.offset += usize::from(is_closed);
        let fault = match (is_closed, first) {
            (true, Some(Ok(character))) if count == 1 => {
                return self.push(Kind::Character, start, character.into());
            }
            (true, Some(Err(fault))) => fault,
            (true, _) => Problem::new(LiteralProblem::NotOneCharacter, self.span_from(start)),
            (false, _) => {
                let quote = Span::new(start as u32, start as u32 + 1);
                Problem::new(LiteralProblem::UnclosedCharacter, quote)
            }
        };
        self.push_invalid(start, fault);
    }
}
