//! Links each bracket to its partner.
//!
//! Counting is enough for a well-formed file. In a broken one it blames the wrong bracket:
//!
//! ```text
//! List.map(items, |item|
//!     size = measure(item
//!     size + 1
//! )
//! ```
//!
//! The last line would close `measure(`. So where a top-level definition does not balance, its
//! brackets are paired again by indentation. Either way, pairs nest properly.

use crate::token::{Kind, Token, UNPAIRED};

/// How many unclosed brackets a closing one may pass on the way to its partner.
const SEARCH_DEPTH: usize = 8;

/// The positions of the brackets that are open, innermost last.
#[derive(Default)]
pub(super) struct Pairing(Vec<u32>);

impl Pairing {
    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn open(&mut self, position: usize) {
        self.0.push(position as u32);
    }

    /// Whether a bracket of kind `closer` would find a partner.
    pub(super) fn awaits(&self, tokens: &[Token], closer: Kind) -> bool {
        self.partner(tokens, closer).is_some()
    }

    /// Links the closing bracket at `position` to the innermost open one of its shape, if any.
    #[inline]
    pub(super) fn close(&mut self, tokens: &mut [Token], position: usize) {
        if let Some(level) = self.partner(tokens, tokens[position].kind) {
            let opener = self.0[level];
            self.0.truncate(level);
            tokens[opener as usize].link = position as u32;
            tokens[position].link = opener;
        }
    }

    /// The level of the innermost open bracket that `closer` fits.
    fn partner(&self, tokens: &[Token], closer: Kind) -> Option<usize> {
        let mut levels = (0..self.0.len()).rev().take(SEARCH_DEPTH);
        levels.find(|&level| tokens[self.0[level] as usize].kind.opens() == closer.closes())
    }

    fn innermost(&self, tokens: &[Token]) -> Option<Token> {
        self.0.last().map(|&opener| tokens[opener as usize])
    }

    /// Gives up on the brackets that the line starting with `first` has left behind.
    fn abandon_outdented(&mut self, tokens: &[Token], first: Token) {
        let may_be_level = first.kind.closes().is_some() || first.kind == Kind::Comma;
        let depth = first.indent + u16::from(may_be_level);
        while self.innermost(tokens).is_some_and(|opener| opener.indent >= depth) {
            self.0.pop();
        }
    }
}

/// Pairs brackets again, within each top-level definition, and says whether any link changed.
pub(crate) fn repair_brackets(tokens: &mut [Token]) -> bool {
    let mut changed = false;
    let mut start = 0;
    for end in 1..tokens.len() {
        if starts_definition(&tokens[end..]) {
            if !is_balanced(tokens, start, end) {
                pair_by_layout(tokens, start, end);
                changed = true;
            }
            start = end;
        }
    }
    changed
}

/// Whether `tokens` start with an unindented line that can only begin a top-level statement.
fn starts_definition(tokens: &[Token]) -> bool {
    if !tokens[0].starts_line() || tokens[0].indent > 0 {
        return false;
    }
    match (tokens[0].kind, tokens.get(1)) {
        (Kind::Expect | Kind::Import | Kind::End, _) => true,
        (Kind::Lower | Kind::Upper, Some(next)) => {
            matches!(next.kind, Kind::Equals | Kind::ColonEquals)
                || (next.kind == Kind::Colon && !next.touches())
        }
        _ => false,
    }
}

fn is_bracket(token: &Token) -> bool {
    token.kind.opens().or(token.kind.closes()).is_some()
}

fn is_balanced(tokens: &[Token], start: usize, end: usize) -> bool {
    let mut brackets = tokens[start..end].iter().filter(|token| is_bracket(token));
    brackets.all(|bracket| (start..end).contains(&(bracket.link as usize)))
}

/// Pairs the brackets from `start` to `end` again. A bracket stays unpaired if a later line is
/// indented as if it had been closed. While there are more closing brackets than opening ones, so
/// does a closing one whose partner the next line still seems to be inside.
fn pair_by_layout(tokens: &mut [Token], start: usize, end: usize) {
    let count = |wanted: fn(Kind) -> bool| {
        tokens[start..end].iter().filter(|token| wanted(token.kind)).count()
    };
    let openers = count(|kind| kind.opens().is_some());
    let mut surplus = count(|kind| kind.closes().is_some()).saturating_sub(openers);
    let mut pairing = Pairing::default();
    // `line` and `next_line` are the positions of the first tokens of those lines.
    let (mut position, mut line, mut next_line) = (start, start, start);
    while position < end {
        let token = tokens[position];
        if position >= next_line {
            line = position;
            next_line = (line + 1..end).find(|&at| tokens[at].starts_line()).unwrap_or(end);
            pairing.abandon_outdented(tokens, token);
        }
        if token.kind == Kind::OpenTemplate {
            position = token.link as usize;
        } else if token.kind.opens().is_some() {
            tokens[position].link = UNPAIRED;
            pairing.open(position);
        } else if token.kind.closes().is_some() {
            tokens[position].link = UNPAIRED;
            let is_early = pairing.0.last().is_some_and(|&opener| {
                (opener as usize) < line && seems_inside(tokens[opener as usize], tokens[next_line])
            });
            if surplus > 0 && position > line && is_early {
                surplus -= 1;
            } else {
                pairing.close(tokens, position);
            }
        }
        position += 1;
    }
}

/// Whether the line that starts with `first` looks as if it were still inside `opener`.
fn seems_inside(opener: Token, first: Token) -> bool {
    first.indent > opener.indent
        || (first.indent == opener.indent && first.kind.closes() == opener.kind.opens())
}
