//! Lays Roc source out as Roc's own formatter does.
//!
//! There is no line width: the line breaks in the source decide. A construct that holds one is
//! *tall*, and spreads its parts over lines. Any other is *flat*.
//!
//! ```
//! let formatted = whittle_format::format("flat=[1,2,]\ntall=f(1,\n  2) #why\n")?;
//! assert_eq!(formatted, "flat = [1, 2]\ntall = f(\n    1,\n    2,\n) # why\n");
//! # Ok::<(), whittle_format::Error>(())
//! ```
//!
//! The rules walk the syntax tree, and move a cursor over the tokens beside it for what the tree
//! leaves out: comments, line breaks, commas and spellings. The result is parsed again, and is
//! given out only if it has the same tree and the same comments.

#![warn(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]

mod brackets;
mod branching;
mod cursor;
mod doc;
mod expr;
mod gap;
mod header;
mod literal;
mod old_header;
mod pattern;
mod source;
mod statement;
mod types;

use std::fmt::{self, Display, Formatter};

use whittle_parse::{Bump, Problem};

use crate::cursor::Cursor;
use crate::doc::Page;
use crate::source::Source;

/// A result may have this many bytes, and [`GROWTH`] more for each byte of the text. Indentation
/// grows with the square of the depth, so thousands of levels would otherwise fill the memory.
const ALLOWANCE: usize = 64 << 20;
const GROWTH: usize = 16;

/// Why a text is left as it is.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Error {
    /// It does not parse. There is at least one problem.
    Syntax(Vec<Problem>),
    /// It nests so deeply that the result would exceed 64 MiB plus 16 times its own size.
    TooLarge,
    /// The result would have another tree or other comments, which is a fault of the formatter.
    #[non_exhaustive]
    Unfaithful {
        /// The line, counted from 1, of the first statement that would change.
        line: usize,
        /// The result, for a bug report.
        printed: String,
    },
}

impl Display for Error {
    fn fmt(&self, out: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Self::Syntax(_) => out.write_str("it has a syntax error"),
            Self::TooLarge => write!(
                out,
                "it nests so deeply that its indentation would take over {} MiB",
                ALLOWANCE >> 20
            ),
            Self::Unfaithful { line, .. } => write!(
                out,
                "that would change what starts on line {line}, which is a fault in the formatter"
            ),
        }
    }
}

impl std::error::Error for Error {}

/// Formats a Roc file, whose text is as [`whittle_parse::decode`] gives it. It needs no header.
///
/// This takes time in proportion to the lengths of the text and the result, on a stack of any size.
pub fn format(text: &str) -> Result<String, Error> {
    let arena = Bump::new();
    let source = Source::read(&arena, text).map_err(Error::Syntax)?;
    let mut page = Page::new(ALLOWANCE.saturating_add(text.len().saturating_mul(GROWTH)));
    statement::file(&mut Cursor::new(source.text, &source.lexemes), &source.file, &mut page)?;
    let printed = page.finish();
    match source.first_change_in(&printed) {
        Some(line) => Err(Error::Unfaithful { line, printed }),
        None => Ok(printed),
    }
}
