//! `if` and `when`.
//!
//! Branches may be level with their `when`. A line in that column is then one more branch if it has
//! the [shape](super::shape) of one, and otherwise the next statement of the enclosing block.

use super::Shape;
use crate::diagnose::foreign_keyword;
use crate::parser::{Failed, Layout, Nodes, Parse, Parser};
use crate::recover::BranchHead;
use crate::token::{Kind, Token};
use crate::tree::{Branch, Expr, ExprKind};
use crate::{Expected, Habit, ProblemKind};

impl<'a> Parser<'a, '_> {
    pub(super) fn if_expr(&mut self) -> Parse<Expr<'a>> {
        let keyword = self.keyword()?;
        let condition = self.condition(keyword, Kind::Then, Expected::Then)?;
        let then = self.body(keyword)?;
        let word = self.token;
        if !self.eat_joining(Kind::Else, keyword) {
            return Err(self.missing_else(keyword));
        }
        let otherwise =
            self.else_body(if word.indent < keyword.indent { word } else { keyword })?;
        let span = keyword.span.to(otherwise.span);
        let (condition, then) = (self.alloc(condition), self.alloc(then));
        Ok(Expr { kind: ExprKind::If { condition, then, otherwise: self.alloc(otherwise) }, span })
    }

    /// Reads what follows `if` or `when`, and the `word` that ends it.
    fn condition(&mut self, keyword: Token, word: Kind, expected: Expected) -> Parse<Expr<'a>> {
        let start = self.position;
        let layout = Layout { joining: self.layout.joining.min(keyword.indent), ..self.layout };
        let condition = self.with_layout(layout, |parser| parser.body(keyword))?;
        match self.eat_joining(word, keyword) {
            true => Ok(condition),
            false => Err(self.missing_after_condition(start, expected)),
        }
    }

    /// Passes the `then`, `else` or `is` that belongs to `keyword`, if it is next.
    fn eat_joining(&mut self, kind: Kind, keyword: Token) -> bool {
        self.token.reaches(keyword.indent.min(self.layout.joining)) && self.eat(kind)
    }

    #[cold]
    fn missing_else(&mut self, keyword: Token) -> Failed {
        if foreign_keyword(self.text_of(self.token)) == Some(Habit::ElseIf) {
            return self.unexpected_start(Expected::Word("else"));
        }
        if self.token.starts_line() || self.token.is_paired_closer() || self.at(Kind::Comma) {
            return self.fail(ProblemKind::MissingElse, keyword.span);
        }
        self.unexpected(Expected::Word("else"))
    }

    /// Reads what follows `else`, whose lines are measured against that of `opener`.
    fn else_body(&mut self, opener: Token) -> Parse<Expr<'a>> {
        let is_level = self.token.starts_line() && self.token.indent == opener.indent;
        if is_level && self.token.reaches(self.layout.joining.max(1)) {
            // The indented `else`, whose body is the rest of the enclosing block.
            return self.block(self.layout.joining);
        }
        if self.at(Kind::If) && !self.token.starts_line() {
            return self.nested(Self::if_expr);
        }
        let layout = Layout { joining: opener.indent + 1, ..self.layout };
        self.with_layout(layout, |parser| parser.body(opener))
    }

    pub(super) fn when_expr(&mut self) -> Parse<Expr<'a>> {
        let keyword = self.keyword()?;
        let condition = self.condition(keyword, Kind::Is, Expected::Is)?;
        let is_missing = self.token.starts_line()
            && !self.continues()
            && (self.token.indent < keyword.indent.min(self.layout.joining)
                || self.shape() != Shape::Branch);
        if is_missing || self.token.is_paired_closer() {
            return Err(self.missing(Expected::Branch));
        }
        let branches = self.branches(keyword)?;
        let kind = ExprKind::When { condition: self.alloc(condition), branches };
        Ok(Expr { kind, span: self.span_from(keyword.span) })
    }

    fn branches(&mut self, keyword: Token) -> Parse<&'a [Branch<'a>]> {
        let first = self.token;
        // A first branch on the line of the `is` leaves the column to the second.
        let mut column = first.starts_line().then_some(first.indent);
        let mut is_aligned = true;
        let mut branches = Nodes::new();
        loop {
            self.branch(&mut branches)?;
            if self.at(Kind::Comma) && self.is_branch(self.position + 1, column) {
                self.skip_branches_with_commas(first, &mut branches)?;
            }
            if !self.at_branch(keyword, column) {
                return Ok(self.slice(&branches));
            }
            self.recovery.begin();
            if *column.get_or_insert(self.token.indent) != self.token.indent && is_aligned {
                self.report(ProblemKind::MisalignedBranch { first: first.span }, self.token.span);
                is_aligned = false;
            }
        }
    }

    /// Whether one more branch of the `when` at `keyword` starts at the cursor, in line or not.
    fn at_branch(&mut self, keyword: Token, column: Option<u16>) -> bool {
        let token = self.token;
        if !token.starts_line() || token.kind == Kind::End {
            return false;
        }
        let is_deeper = token.indent > keyword.indent;
        if Some(token.indent) == column && is_deeper {
            return !self.at_end_of_body();
        }
        (is_deeper || Some(token.indent) == column) && self.shape() == Shape::Branch
    }

    /// Whether a branch starts a line at `position`, in `column`.
    fn is_branch(&self, position: usize, column: Option<u16>) -> bool {
        let token = self.token_at(position);
        token.starts_line()
            && Some(token.indent) == column
            && self.shape_at(position) == Shape::Branch
    }

    /// Reports the comma at the cursor, and skips the branches after it, which will have more.
    #[cold]
    fn skip_branches_with_commas(
        &mut self,
        first: Token,
        branches: &mut Nodes<Branch<'a>>,
    ) -> Parse<()> {
        self.report(Habit::BranchComma, self.token.span);
        let column = Some(first.indent);
        self.skip_branch(self.position, None, branches, |parser, position| {
            !parser.token_at(position).reaches(first.indent + 1)
                && !parser.is_branch(position, column)
        })
    }

    /// Adds a branch to `branches`. One with a mistake is skipped, and comes out with error nodes.
    fn branch(&mut self, branches: &mut Nodes<Branch<'a>>) -> Parse<()> {
        let (start, first) = (self.position, self.token);
        let mut head = None;
        let branch: Parse<_> = self.with_layout(Layout::under(first), |parser| {
            let head = *head.insert(parser.branch_head(first)?);
            Ok(head.with_body(parser.branch_body(first)?))
        });
        branch.map(|branch| branches.push(branch)).or_else(|_| {
            self.skip_branch(start, head, branches, |parser, position| {
                let token = parser.token_at(position);
                let is_alternative = token.kind == Kind::Bar && token.indent == first.indent;
                !token.reaches(first.indent + 1) && !is_alternative
            })
        })
    }

    /// Reads the branch that starts at `first`, up to and with its arrow.
    fn branch_head(&mut self, first: Token) -> Parse<BranchHead<'a>> {
        let pattern = self.pattern()?;
        let mut guard = None;
        if self.token.reaches(first.indent) && self.eat(Kind::If) {
            if !self.continues() {
                return Err(self.missing(Expected::Expression));
            }
            let layout = Layout { joining: first.indent, ..self.layout };
            let condition = self.with_layout(layout, Self::expr)?;
            guard = Some(self.alloc(condition));
        }
        if !self.eat(Kind::Arrow) {
            return Err(self.missing(Expected::BranchArrow));
        }
        Ok(BranchHead { pattern, guard })
    }

    fn branch_body(&mut self, first: Token) -> Parse<Expr<'a>> {
        let arrow = self.previous();
        let body = self.body(if arrow.indent < first.indent { arrow } else { first })?;
        if !self.token.starts_line() && !self.at_end_of_body() {
            return Err(self.unexpected(Expected::EndOfLine));
        }
        Ok(body)
    }
}
