//! The tokens of a text by their places, for tools that need what the tree leaves out.
//!
//! `f("a${b}") # c` is `f`, `(`, `"a${`, `b`, `}"` and `)`. Between two of them there is nothing
//! but blanks, line breaks and comments.

use bumpalo::Bump;
use whittle_base::Span;

use crate::lex::lex;
use crate::token::Kind;
use crate::{MAX_LENGTH, Syntax};

/// A token as it is written. A string is cut only around the code that it interpolates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Lexeme {
    /// Its place.
    pub span: Span,
    /// For an opening bracket, the position in the list of the one that closes it.
    pub closer: Option<u32>,
}

/// Cuts `text`, as [`decode`](crate::decode) gives it, into tokens. A text that is too long to
/// parse has none.
pub fn lexemes(text: &str, syntax: Syntax) -> Vec<Lexeme> {
    if text.len() > MAX_LENGTH {
        return Vec::new();
    }
    let arena = Bump::new();
    let mut lexemes: Vec<Lexeme> = Vec::new();
    // For each token so far, the position of the lexeme that holds it.
    let mut positions = Vec::new();
    let mut in_text = false;
    for token in lex(&arena, text, syntax).tokens.iter().filter(|token| token.kind != Kind::End) {
        match lexemes.last_mut() {
            Some(piece) if in_text => piece.span.end = token.span.end,
            _ => lexemes.push(Lexeme { span: token.span, closer: None }),
        }
        let position = lexemes.len() - 1;
        positions.push(position);
        if token.kind.closes().is_some() && token.is_paired_closer() {
            lexemes[positions[token.link as usize]].closer = Some(position as u32);
        }
        in_text = matches!(token.kind, Kind::OpenTemplate | Kind::CloseInterpolation)
            || (in_text && token.kind == Kind::Text);
    }
    lexemes
}
