//! Lowers `if`, `and`, `or`, and the ways out of a function.
//!
//! A condition is lowered to jumps, so `if a and !b` makes no `Bool` beyond `a` and `b`. Where the
//! value of `a and b` is wanted, `b` is that value as it stands, which keeps a call there a tail
//! call.

use whittle_base::ensure_stack;
use whittle_canonicalize::{BinaryOperator, Expr, ExprId, UnaryOperator};

use super::Lowerer;
use super::scoped::Mark;
use crate::ground::Ground;
use crate::ir::{Binary, BlockId, Terminator, Value};
use crate::layout::LayoutId;
use crate::primitive::Primitive;
use crate::specialise::Target;

impl<'a> Lowerer<'_, 'a> {
    pub(super) fn binary(
        &mut self,
        operator: BinaryOperator,
        left: ExprId,
        right: ExprId,
    ) -> Value {
        let right_value = |this: &mut Self| this.expression(right);
        match operator {
            BinaryOperator::And => {
                self.fork(left, LayoutId::BOOL, right_value, |this| this.builder.boolean(false))
            }
            BinaryOperator::Or => {
                self.fork(left, LayoutId::BOOL, |this| this.builder.boolean(true), right_value)
            }
            BinaryOperator::Equal | BinaryOperator::NotEqual if self.is_bare_tag(right) => {
                let is_equal = operator == BinaryOperator::Equal;
                let test = if is_equal { Binary::Equal } else { Binary::NotEqual };
                let (value, tag) = (self.expression(left), self.expression(right));
                self.emitter().compare_tags(test, value, tag)
            }
            _ => self.operator(Primitive::Binary(operator), &[left, right]),
        }
    }

    fn is_bare_tag(&self, expr: ExprId) -> bool {
        matches!(self.body.exprs[expr], Expr::Tag { payloads, .. } if payloads.is_empty())
    }

    /// An `if`.
    pub(super) fn conditional(
        &mut self,
        expr: ExprId,
        condition: ExprId,
        then: ExprId,
        otherwise: ExprId,
    ) -> Value {
        if let Some(truth) = self.known_truth(condition) {
            return self.expression(if truth { then } else { otherwise });
        }
        let layout = self.layout(expr);
        self.fork(
            condition,
            layout,
            |this| this.expression(then),
            |this| this.expression(otherwise),
        )
    }

    /// The value of one of two pieces of code.
    pub(super) fn fork(
        &mut self,
        condition: ExprId,
        layout: LayoutId,
        then: impl FnOnce(&mut Self) -> Value,
        otherwise: impl FnOnce(&mut Self) -> Value,
    ) -> Value {
        let (if_true, if_false) = (self.builder.block(&[]), self.builder.block(&[]));
        let join = self.builder.block(&[layout]);
        let always = self.test(condition, if_true, if_false);
        self.builder.enter(if_true);
        let value = then(self);
        self.builder.jump(join, &[value]);
        self.conversions.rewind(always);
        self.builder.enter(if_false);
        let value = otherwise(self);
        self.builder.jump(join, &[value]);
        self.conversions.rewind(always);
        self.builder.enter(join);
        self.builder.parameters(join)[0]
    }

    /// Ends the current block by going to one of two.
    ///
    /// Afterwards the conversions that are on record dominate `if_true`. Those from before the mark
    /// that it gives dominate `if_false` too.
    pub(super) fn test(&mut self, condition: ExprId, if_true: BlockId, if_false: BlockId) -> Mark {
        ensure_stack(|| match self.body.exprs[condition] {
            Expr::Unary { operator: UnaryOperator::Not, operand } => {
                let always = self.test(operand, if_false, if_true);
                self.conversions.rewind(always);
                always
            }
            Expr::Binary { operator: BinaryOperator::And, left, right } => {
                let next = self.builder.block(&[]);
                let always = self.test(left, next, if_false);
                self.builder.enter(next);
                self.test(right, if_true, if_false);
                always
            }
            Expr::Binary { operator: BinaryOperator::Or, left, right } => {
                let next = self.builder.block(&[]);
                let always = self.test(left, if_true, next);
                self.conversions.rewind(always);
                self.builder.enter(next);
                self.test(right, if_true, if_false);
                self.conversions.rewind(always);
                always
            }
            _ => {
                let truth = self.expression(condition);
                self.builder.branch(truth, if_true, if_false);
                self.conversions.mark()
            }
        })
    }

    /// The answer to a question that the library asks about a type. The arm that it rules out may
    /// make no sense at that type, and must not be lowered.
    fn known_truth(&mut self, condition: ExprId) -> Option<bool> {
        match self.is_library().then_some(self.body.exprs[condition])? {
            Expr::Unary { operator: UnaryOperator::Not, operand } => {
                Some(!self.known_truth(operand)?)
            }
            Expr::Binary { operator: BinaryOperator::And, left, right } => {
                if self.known_truth(left)? { self.known_truth(right) } else { Some(false) }
            }
            Expr::Binary { operator: BinaryOperator::Or, left, right } => {
                if self.known_truth(left)? { Some(true) } else { self.known_truth(right) }
            }
            Expr::Binary { operator: BinaryOperator::Equal, left, right } => {
                let (Expr::Number(width), ("bit_width", ground)) =
                    (self.body.exprs[right], self.intrinsic_call(left)?)
                else {
                    return None;
                };
                Some(self.body.numbers[width].digits == self.context.bit_width(ground).into())
            }
            _ => {
                let (name, ground) = self.intrinsic_call(condition)?;
                self.context.type_test(name, ground)
            }
        }
    }

    /// The name and the type of the primitive that an expression calls, if it calls one.
    fn intrinsic_call(&mut self, expr: ExprId) -> Option<(&'a str, Ground)> {
        let Expr::Call { callee, .. } = self.body.exprs[expr] else { return None };
        match self.context.target_of(self.unit, callee)? {
            Target::Primitive(Primitive::Named(name)) => Some((name, self.ground(callee))),
            _ => None,
        }
    }

    /// `return` or `crash`.
    pub(super) fn leave(
        &mut self,
        expr: ExprId,
        operand: ExprId,
        way: fn(Value) -> Terminator,
    ) -> Value {
        let (value, layout) = (self.expression(operand), self.layout(expr));
        self.builder.end(way(value));
        self.builder.unreachable(layout)
    }
}
