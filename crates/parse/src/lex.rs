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
mod symbol;
mod word;

pub(crate) use brackets::repair_brackets;
use bumpalo::Bump;
pub use string::block_string_margin;
use whittle_base::Span;

use self::brackets::Pairing;
use crate::token::{Gap, Kind, Token, UNPAIRED};
use crate::{Problem, ProblemKind, Syntax};

/// The columns that a tab counts for.
const TAB_WIDTH: usize = 4;

/// The deepest indentation. The parser adds one to it without overflow.
const MAX_INDENT: u16 = u16::MAX - 1;

/// A low estimate of the text that a token takes, so that the tokens seldom need to be moved.
const BYTES_PER_TOKEN: usize = 3;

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
    lex_from(arena, text, 0, syntax)
}

/// The tokens from offset `start` on, which counts as the start of a line.
pub(crate) fn lex_from<'a>(
    arena: &'a Bump,
    text: &'a str,
    start: usize,
    syntax: Syntax,
) -> Lexed<'a> {
    let mut lexer = Lexer {
        arena,
        text,
        syntax,
        offset: start,
        gap: Gap::Line,
        indent: 0,
        first_indentation: None,
        in_interpolation: false,
        pairing: Pairing::default(),
        output: Lexed {
            tokens: Vec::with_capacity((text.len() - start) / BYTES_PER_TOKEN),
            ..Lexed::default()
        },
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
    clamp_indent(before.chars().count() + tabs * (TAB_WIDTH - 1))
}

fn clamp_indent(width: usize) -> u16 {
    width.min(MAX_INDENT.into()) as u16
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
    /// Whether the cursor is inside a `${...}`, which cannot hold another.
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

    /// Passes `length` bytes that separate tokens.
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

    /// Takes `blanks`, of which `tabs` are tabs, as the indentation of the current line.
    fn set_indent(&mut self, blanks: Span, tabs: usize) {
        let length = blanks.range().len();
        let first = *self.first_indentation.get_or_insert(blanks);
        let tabs_first = self.text.as_bytes()[first.start as usize] == b'\t';
        let expected_tabs = if tabs_first { length } else { 0 };
        if tabs != expected_tabs {
            self.note(ProblemKind::MixedIndentation { tabs_first, first }, blanks);
        }
        let width = length + tabs * (TAB_WIDTH - 1);
        if width > MAX_INDENT.into() {
            self.note(ProblemKind::TooDeep, Span::new(blanks.end - 1, blanks.end));
        }
        self.indent = clamp_indent(width);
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
}
