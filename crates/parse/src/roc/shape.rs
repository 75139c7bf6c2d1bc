//! Tells what a line is from its outline, before it is parsed.
//!
//! `Pair(a, b)` may start a definition, a branch or an expression. The first token after it that
//! no pattern can hold decides. Brackets are stepped over whole, so nested lines are not read
//! again and the looking takes linear time in all.

use crate::parser::Parser;
use crate::token::Kind;

/// What a line starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Shape {
    /// `pattern = ...`.
    Definition,
    /// `name : ...` or `Name := ...`.
    Declaration,
    /// `pattern -> ...`, perhaps with alternatives and a guard.
    Branch,
    /// Anything else.
    Other,
}

impl Parser<'_, '_> {
    /// The shape of the line from the cursor on.
    pub(crate) fn shape(&mut self) -> Shape {
        match self.last_shape {
            Some((position, shape)) if position == self.position => shape,
            _ => {
                let shape = self.shape_at(self.position);
                self.last_shape = Some((self.position, shape));
                shape
            }
        }
    }

    /// The shape of the line from position `start` on.
    pub(crate) fn shape_at(&self, start: usize) -> Shape {
        let end = self.end_of_pattern(start);
        let (token, indent) = (self.token_at(end), self.token_at(start).indent);
        match token.kind {
            _ if end == start => Shape::Other,
            Kind::Equals => Shape::Definition,
            Kind::Colon | Kind::ColonEquals => Shape::Declaration,
            Kind::Arrow => Shape::Branch,
            Kind::Bar if self.are_alternatives(end, indent) => Shape::Branch,
            Kind::If if self.is_guard(end, indent) => Shape::Branch,
            _ => Shape::Other,
        }
    }

    /// The first position from `start` that is on another line, or that no simple pattern holds.
    pub(crate) fn end_of_pattern(&self, start: usize) -> usize {
        let mut position = start;
        loop {
            let token = self.token_at(position);
            let fits = token.kind.starts_term() || matches!(token.kind, Kind::As | Kind::MINUS);
            if !fits || (position > start && token.starts_line()) {
                return position;
            }
            position = self.position_after(position);
        }
    }

    /// Whether the bar at `start` goes on with the pattern of a branch whose line has `indent`.
    /// Otherwise it opens a lambda.
    fn are_alternatives(&self, start: usize, indent: u16) -> bool {
        let mut position = start;
        loop {
            let token = self.token_at(position);
            match token.kind {
                Kind::Arrow => return true,
                Kind::If => return self.is_guard(position, indent),
                Kind::Bar => {}
                Kind::Backslash | Kind::When | Kind::Then | Kind::Comma => return false,
                _ if token.starts_line() || token.is_paired_closer() => return false,
                _ => {}
            }
            position = self.position_after(position);
        }
    }

    /// Whether the `if` at `start` is the guard of a branch whose line has `indent`. Otherwise it
    /// opens a conditional, and meets a `then` before any arrow of its own.
    fn is_guard(&self, start: usize, indent: u16) -> bool {
        let mut position = start;
        let mut open_lambdas = 0;
        loop {
            let token = self.token_at(position);
            match token.kind {
                Kind::Arrow if open_lambdas == 0 => return true,
                _ if !token.reaches(indent + 1) || token.is_paired_closer() => return false,
                Kind::When | Kind::Then => return false,
                Kind::Backslash => open_lambdas += 1,
                Kind::Arrow => open_lambdas -= 1,
                _ => {}
            }
            position = self.position_after(position);
        }
    }
}
