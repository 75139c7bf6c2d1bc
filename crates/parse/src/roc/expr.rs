//! Operators and application.
//!
//! `-f(x).y + g a b * 2` is read as `(-((f(x)).y)) + ((g a b) * 2)`: suffixes bind tightest, then
//! prefixes, then application by spaces, then the infix operators by precedence climbing.

use super::Shape;
use crate::parser::{Nodes, Parse, Parser};
use crate::token::Kind;
use crate::tree::{BinaryOperator, Expr, ExprKind, UnaryOperator};
use crate::{Expected, ProblemKind};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Associativity {
    Left,
    Right,
    None,
}

/// How tightly an operator binds, and how a run of its level groups.
fn precedence(operator: BinaryOperator) -> (u8, Associativity) {
    use BinaryOperator::*;
    match operator {
        Power => (9, Associativity::Right),
        Multiply | Divide => (8, Associativity::Left),
        DivideTruncating | Remainder => (7, Associativity::Left),
        Add | Subtract | Default | MapError => (6, Associativity::Left),
        Pipe => (5, Associativity::Left),
        Equal | NotEqual => (4, Associativity::None),
        Less | LessOrEqual | Greater | GreaterOrEqual => (3, Associativity::None),
        And => (2, Associativity::Left),
        Or => (1, Associativity::Left),
    }
}

/// Whether a term is the first of its expression.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum TermOrder {
    Leading,
    Trailing,
}

impl<'a> Parser<'a, '_> {
    /// Reads an expression that starts at the cursor, wherever that is.
    pub(super) fn expr(&mut self) -> Parse<Expr<'a>> {
        self.operators(0)
    }

    /// Reads an expression whose operators have at least the precedence `loosest`.
    #[inline]
    fn operators(&mut self, loosest: u8) -> Parse<Expr<'a>> {
        match self.at_lone_word() {
            true => self.term(),
            false => self.nested(|parser| parser.operator_chain(loosest)),
        }
    }

    /// Whether the expression at the cursor is plainly one token long, as about half of all are.
    #[inline]
    fn at_lone_word(&self) -> bool {
        matches!(self.token.kind, Kind::Lower | Kind::Upper | Kind::Number | Kind::Text) && {
            let next = self.peek(1);
            match next.kind {
                Kind::Comma | Kind::CloseRound | Kind::CloseSquare | Kind::CloseCurly => true,
                Kind::Then | Kind::Else | Kind::Is => true,
                Kind::Operator(_) => false,
                _ => !next.reaches(self.layout.continuation),
            }
        }
    }

    fn operator_chain(&mut self, loosest: u8) -> Parse<Expr<'a>> {
        let order = if loosest == 0 { TermOrder::Leading } else { TermOrder::Trailing };
        let mut left = self.application(order)?;
        let mut last = None;
        while let Some(operator) = self.infix_operator() {
            let (level, associativity) = precedence(operator);
            if level < loosest {
                break;
            }
            let operator_span = self.token.span;
            if let (Associativity::None, Some((last_level, first))) = (associativity, last)
                && last_level == level
            {
                return Err(self.fail(ProblemKind::ChainedComparison { first }, operator_span));
            }
            last = Some((level, operator_span));
            self.lengthen_chain()?;
            self.advance();
            self.require_operand(operator)?;
            let right = self.operators(level + u8::from(associativity != Associativity::Right))?;
            let span = left.span.to(right.span);
            let (first, right) = (self.alloc(left), self.alloc(right));
            let kind = ExprKind::Binary { operator, operator_span, left: first, right };
            left = Expr { kind, span };
        }
        Ok(left)
    }

    /// The operator at the cursor, if it continues the current expression.
    #[inline]
    fn infix_operator(&self) -> Option<BinaryOperator> {
        let Kind::Operator(operator) = self.token.kind else { return None };
        (self.token.reaches(self.layout.joining) && !self.at_sign()).then_some(operator)
    }

    /// Whether the cursor is at a minus that touches only what follows it.
    pub(super) fn at_sign(&self) -> bool {
        self.at(Kind::MINUS) && !self.token.touches() && self.peek(1).touches()
    }

    /// Checks that an operand follows `operator`. It may start a line level with the expression.
    fn require_operand(&mut self, operator: BinaryOperator) -> Parse<()> {
        let is_near = !self.token.starts_line()
            || match self.shape() {
                Shape::Other => self.token.reaches(self.layout.joining.max(1)),
                // The last line of a guard ends in an arrow.
                Shape::Branch => self.continues(),
                Shape::Definition | Shape::Declaration => false,
            };
        match (is_near, self.starts_expr()) {
            (true, true) => Ok(()),
            (true, false) => Err(self.unexpected(Expected::Operand(operator))),
            (false, _) => Err(self.missing(Expected::Operand(operator))),
        }
    }

    /// Whether an expression can start with the current token.
    pub(super) fn starts_expr(&self) -> bool {
        self.starts_argument() || matches!(self.token.kind, Kind::MINUS | Kind::Return)
    }

    #[inline]
    fn starts_argument(&self) -> bool {
        match self.token.kind {
            Kind::DotLower | Kind::DotNumber | Kind::Backslash | Kind::Bar | Kind::Bang => true,
            Kind::If | Kind::When | Kind::Crash | Kind::Dbg => true,
            Kind::Ampersand => self.peek(1).kind == Kind::Lower && self.peek(1).touches(),
            Kind::MINUS => self.at_sign(),
            kind => kind.starts_term(),
        }
    }

    /// Whether the cursor is at one more argument of an application by spaces.
    #[inline]
    fn at_argument(&mut self) -> bool {
        self.starts_argument()
            && (!self.token.starts_line() || (self.continues() && self.shape() == Shape::Other))
    }

    #[inline]
    fn application(&mut self, order: TermOrder) -> Parse<Expr<'a>> {
        let callee = self.prefixed(order)?;
        if is_open_ended(&callee) || !self.at_argument() {
            return Ok(callee);
        }
        let mut arguments = Nodes::new();
        loop {
            let argument = self.nested(|parser| parser.prefixed(TermOrder::Trailing))?;
            arguments.push(argument);
            if is_open_ended(&argument) || !self.at_argument() {
                break;
            }
        }
        let (span, arguments) = (self.span_from(callee.span), self.slice(&arguments));
        let kind = ExprKind::Call { callee: self.alloc(callee), arguments, parenthesized: false };
        Ok(Expr { kind, span })
    }

    fn prefixed(&mut self, order: TermOrder) -> Parse<Expr<'a>> {
        let operator = match self.token.kind {
            Kind::Bang => UnaryOperator::Not,
            Kind::MINUS if !self.at_negative_number() => UnaryOperator::Negate,
            Kind::Bar | Kind::Backslash => return self.lambda(order),
            Kind::If => return self.if_expr(),
            Kind::When => return self.when_expr(),
            Kind::Return => return self.return_expr(),
            _ => return self.suffixed(),
        };
        let sign = self.advance();
        if self.token.starts_line() {
            return Err(self.missing(Expected::Expression));
        }
        let operand = self.nested(|parser| parser.prefixed(TermOrder::Trailing))?;
        let kind = ExprKind::Unary { operator, operand: self.alloc(operand) };
        Ok(Expr { kind, span: sign.span.to(operand.span) })
    }

    #[inline]
    fn suffixed(&mut self) -> Parse<Expr<'a>> {
        let mut expr = self.term()?;
        while self.token.touches() {
            let kind = match self.token.kind {
                Kind::OpenRound => {
                    self.lengthen_chain()?;
                    let arguments = self.bracketed(Self::item)?;
                    ExprKind::Call { callee: self.alloc(expr), arguments, parenthesized: true }
                }
                Kind::DotLower | Kind::DotNumber => {
                    self.lengthen_chain()?;
                    ExprKind::Access { target: self.alloc(expr), member: self.member() }
                }
                Kind::QUESTION => {
                    self.lengthen_chain()?;
                    self.advance();
                    ExprKind::Propagate(self.alloc(expr))
                }
                _ => break,
            };
            expr = Expr { kind, span: self.span_from(expr.span) };
        }
        Ok(expr)
    }
}

/// Whether `expr` reaches as far right as it can, so that no argument can follow it.
fn is_open_ended(expr: &Expr<'_>) -> bool {
    use ExprKind::*;
    matches!(expr.kind, Lambda { .. } | If { .. } | When { .. } | Return(_))
}
