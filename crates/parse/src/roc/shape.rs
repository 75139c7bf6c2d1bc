//! Tells what a line is from its outline, before it is parsed.
//!
//! `Pair(a, b)` may start a definition, a branch or an expression. The first token after it that
//! no pattern can hold decides. Brackets are stepped over whole, so nested lines are not read
//! again and the looking takes linear time in all.

use crate::parser::Parser;
use crate::token::Kind;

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

    pub(crate) fn shape_at(&self, start: usize) -> Shape {
        let end = self.end_of_pattern(start);
        let token = self.token_at(end);
        match token.kind {
            _ if end == start => Shape::Other,
            Kind::Equals => Shape::Definition,
            Kind::Colon | Kind::ColonEquals => Shape::Declaration,
            Kind::Arrow => Shape::Branch,
            Kind::Bar if self.leads_to_arrow(end) => Shape::Branch,
            Kind::If if !token.starts_line() && self.leads_to_arrow(end) => Shape::Branch,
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

    /// Whether the alternatives or the guard at `start` end in a branch's arrow.
    fn leads_to_arrow(&self, start: usize) -> bool {
        let mut position = start;
        loop {
            let token = self.token_at(position);
            match token.kind {
                Kind::Arrow => return true,
                Kind::Bar => {}
                Kind::Backslash | Kind::When | Kind::Then | Kind::Comma | Kind::End => {
                    return false;
                }
                _ if token.starts_line() || token.is_paired_closer() => return false,
                _ => {}
            }
            position = self.position_after(position);
        }
    }
}
