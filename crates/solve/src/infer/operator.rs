//! Prefix and infix operators. The right operand of one must have the type of the left.

use whittle_canonicalize::{
    Abilities, Ability, BinaryOperator, Expr, ExprId, NumberClass, UnaryOperator,
};

use super::state::Inference;
use crate::mismatch::Expected;
use crate::problem::Context;
use crate::store::Demand;
use crate::types::{BOOL, ERROR, TypeId};

impl Inference<'_, '_> {
    pub(super) fn unary(&mut self, operator: UnaryOperator, operand: ExprId) -> TypeId {
        let context = Context::Prefix(operator);
        if operator == UnaryOperator::Not {
            self.check(operand, BOOL, context);
            return BOOL;
        }
        self.numeric_operand(operand, NumberClass::Any, context, None)
    }

    pub(super) fn binary(
        &mut self,
        operator: BinaryOperator,
        left: ExprId,
        right: ExprId,
        expected: Option<Expected>,
    ) -> TypeId {
        use BinaryOperator::*;
        use whittle_canonicalize::NumberClass::{Any, Fraction, Integer};
        let first = Context::Operand { operator, left: None };
        let second = Context::Operand { operator, left: Some(left) };
        let (class, result) = match operator {
            And | Or => {
                self.check(left, BOOL, first);
                self.check(right, BOOL, first);
                return BOOL;
            }
            Equal | NotEqual => {
                let ty = self.infer(left);
                self.check(right, ty, second);
                let demand = Demand::abilities(Abilities::only(Ability::Eq));
                if let Err(clash) = self.store.constrain(ty, demand) {
                    let mismatch = self.store.mismatch(ty, Expected::new(ty, first), *clash);
                    self.reporter.mismatch(self.store, self.module.spans.expr(left), mismatch);
                }
                return BOOL;
            }
            Less | LessOrEqual | Greater | GreaterOrEqual => (Any, Some(BOOL)),
            Divide => (Fraction, None),
            DivideTruncating | Remainder => (Integer, None),
            Add | Subtract | Multiply => (Any, None),
            unknown => unreachable!("no rule covers the operator {unknown:?}"),
        };
        let ty = self.numeric_operand(left, class, first, expected.filter(|_| result.is_none()));
        self.check(right, ty, second);
        result.unwrap_or(ty)
    }

    /// The first operand of an arithmetic operator whose result may be `expected`.
    fn numeric_operand(
        &mut self,
        operand: ExprId,
        class: NumberClass,
        context: Context,
        expected: Option<Expected>,
    ) -> TypeId {
        let is_literal = matches!(self.body.exprs[operand], Expr::Number(_));
        let known = expected.filter(|expected| is_literal && self.is_of_class(expected.ty, class));
        let ty = self.expr(operand, known);
        if self.is_of_class(ty, class) {
            return ty;
        }
        let (needed, problems) = (self.type_of_class(class), self.reporter.len());
        self.meet(operand, ty, Some(Expected::new(needed, context)));
        // The misuse of a union may have been reported before.
        if self.reporter.len() == problems && !self.store.is_union(ty) { ty } else { ERROR }
    }
}
