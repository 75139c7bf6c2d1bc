//! Parsers for Roc and the let syntax, with error recovery.
//!
//! [`decode`] turns a file's bytes into clean text, and [`parse`] turns that into a [`tree`]. There
//! is a tree for any text: code with a mistake becomes an error node, and a broken definition keeps
//! its name.
//!
//! ```
//! use whittle_parse::{Bump, ProblemKind, Syntax, decode, dump, parse};
//!
//! let decoded = decode(b"sign = |n| if n < 0 then Minus\r\ntwo = 1 + 1\r\n");
//! let arena = Bump::new();
//! let parsed = parse(&arena, &decoded.text, Syntax::Roc);
//!
//! assert_eq!(parsed.problems[0].kind, ProblemKind::MissingElse);
//! assert_eq!(dump(&parsed.file), "define sign\n  error\ndefine two\n  binary +\n    1\n    1\n");
//! ```

#![warn(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]

mod decode;
#[expect(clippy::wildcard_enum_match_arm, reason = "a rule names only the tokens that it takes")]
mod diagnose;
mod dump;
mod entry;
#[expect(clippy::wildcard_enum_match_arm, reason = "a rule names only the tokens that it takes")]
mod let_syntax;
mod lex;
mod lexemes;
mod number;
mod parser;
mod problem;
#[expect(clippy::wildcard_enum_match_arm, reason = "a rule names only the tokens that it takes")]
mod recover;
#[expect(clippy::wildcard_enum_match_arm, reason = "a rule names only the tokens that it takes")]
mod roc;
#[expect(clippy::wildcard_enum_match_arm, reason = "a rule names only the tokens that it takes")]
mod token;
pub mod tree;

pub use bumpalo::Bump;
pub use decode::{Decoded, decode};
pub use dump::{dump, dump_ungrouped};
pub use entry::{Ending, entry_ending, parse_entry};
pub use lex::block_string_margin;
pub use lexemes::{Lexeme, lexemes};
pub use problem::{Bracket, Expected, Feature, Found, Habit, LiteralProblem, Problem, ProblemKind};
use whittle_base::Span;

use crate::lex::{Lexed, lex, repair_brackets};
use crate::parser::Parser;

/// How deep the tree may be. Each link in a chain of operators, calls or `else if`s is a level.
pub const MAX_DEPTH: u32 = 16_000;

/// The longest text, in bytes. It leaves the offsets of a [`Span`] room to be added to.
const MAX_LENGTH: usize = i32::MAX as usize;

/// How many problems are reported for one file. More would only hide the first.
const MAX_PROBLEMS: usize = 100;

/// The language that a file is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Syntax {
    /// Roc.
    Roc,
    /// The language of `let` and `match`, in `.let` files.
    Let,
}

/// A file's tree and the mistakes in it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Parsed<'a> {
    /// The tree.
    pub file: tree::File<'a>,
    /// The mistakes in source order, up to a hundred.
    pub problems: Vec<Problem>,
}

/// Parses `text`, as [`decode`] gives it, into `arena`, in time proportional to its length.
pub fn parse<'a>(arena: &'a Bump, text: &'a str, syntax: Syntax) -> Parsed<'a> {
    if text.len() > MAX_LENGTH {
        let problems = vec![Problem::new(ProblemKind::TooLong, Span::default())];
        return Parsed { file: tree::File { header: None, statements: &[] }, problems };
    }
    parse_lexed(lex(arena, text, syntax), syntax == Syntax::Roc, |lexed| {
        let mut parser = Parser::new(arena, text, lexed);
        let file = match syntax {
            Syntax::Roc => parser.roc_file(),
            Syntax::Let => parser.let_file(),
        };
        Parsed { file, problems: parser.problems }
    })
}

/// Has `parse_tokens` read `lexed`, and read it again if it `may_repair` brackets and they need it.
fn parse_lexed<'a>(
    mut lexed: Lexed<'a>,
    may_repair: bool,
    parse_tokens: impl Fn(&Lexed<'a>) -> Parsed<'a>,
) -> Parsed<'a> {
    let mut parsed = parse_tokens(&lexed);
    if !parsed.problems.is_empty() && may_repair && repair_brackets(&mut lexed.tokens) {
        let repaired = parse_tokens(&lexed);
        // The repair is there to place the mistake better, and must not hide it.
        if !repaired.problems.is_empty() {
            parsed = repaired;
        }
    }
    let is_mixed = |problem: &Problem| matches!(problem.kind, ProblemKind::MixedIndentation { .. });
    if lexed.problems.iter().any(is_mixed) {
        // The layout was a guess, so what went wrong with it says nothing.
        parsed.problems.clear();
    }
    parsed.problems.append(&mut lexed.problems);
    parsed.problems.sort_by_key(|problem| problem.span.start);
    parsed.problems.truncate(MAX_PROBLEMS);
    parsed
}
