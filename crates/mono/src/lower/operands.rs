//! Lowers operators on values, and the `expect` of a test, which shows those that it has compared.
//!
//! `expect area(3) == 9 and side < 5` tests its parts in turn. The first that does not hold reports
//! the lines `left: ...` and `right: ...`, from the values that it has compared, before those of the
//! variables. A part that is no comparison adds nothing.

use whittle_base::{Slice, Span};
use whittle_canonicalize::{BinaryOperator, BinderId, Expr, ExprId};
use whittle_ir::layout::LayoutId;
use whittle_ir::{Binary, Value};

use super::decision::Expressions;
use super::lowerer::Lowerer;
use crate::primitive;
use crate::top_level::Primitive;
use crate::work::Style;

impl Lowerer<'_, '_> {
    /// An operator other than `and` and `or`, on the `values` of its operands.
    pub(super) fn strict(
        &mut self,
        operator: BinaryOperator,
        [left, right]: [ExprId; 2],
        values: [Value; 2],
    ) -> Value {
        let is_equal = operator == BinaryOperator::Equal;
        if (is_equal || operator == BinaryOperator::NotEqual) && self.is_bare_tag(right) {
            let test = if is_equal { Binary::Equal } else { Binary::NotEqual };
            return self.emitter().compare_tags(test, values[0], values[1]);
        }
        let operand = self.ground(left);
        primitive::operator(&mut self.deriver(), Primitive::Binary(operator), operand, &values)
    }

    fn is_bare_tag(&self, expr: ExprId) -> bool {
        matches!(self.body.exprs[expr], Expr::Tag { payloads, .. } if payloads.is_empty())
    }

    pub(super) fn expect_in_test(
        &mut self,
        span: Span,
        condition: ExprId,
        shown: Slice<BinderId>,
    ) -> Value {
        let (failed, done) = (self.builder.block(&[LayoutId::STR]), self.builder.block(&[]));
        let before = self.conversions.mark();
        let mut parts = vec![condition];
        while let Some(part) = parts.pop() {
            let written = self.body.exprs[part];
            if let Expr::Binary { operator: BinaryOperator::And, left, right } = written {
                parts.extend([right, left]);
                continue;
            }
            let (truth, sides) = if let Expr::Binary { operator, left, right } = written
                && is_comparison(operator)
            {
                let values = [self.expression(left), self.expression(right)];
                (self.strict(operator, [left, right], values), Some((left, values)))
            } else {
                (self.expression(part), None)
            };
            let (holds, fails) = (self.builder.block(&[]), self.builder.block(&[]));
            self.builder.branch(truth, holds, fails);
            self.builder.enter(fails);
            let text = self.show_sides(sides);
            self.builder.jump(failed, &[text]);
            self.builder.enter(holds);
        }
        self.builder.jump(done, &[]);
        self.conversions.rewind(before);
        self.builder.enter(failed);
        let sides = self.builder.parameters(failed)[0];
        self.report_failure(span, shown, Some(sides));
        self.builder.jump(done, &[]);
        self.conversions.rewind(before);
        self.builder.enter(done);
        self.builder.unit()
    }

    /// The lines for two values that have the type of an expression.
    fn show_sides(&mut self, sides: Option<(ExprId, [Value; 2])>) -> Value {
        let mut text = self.builder.text("");
        if let Some((expr, values)) = sides {
            let ground = self.ground(expr);
            for (label, value) in ["left: ", "\nright: "].into_iter().zip(values) {
                text = self.deriver().append(text, label);
                text = self.deriver().show(Style::Source, text, value, ground);
            }
        }
        text
    }
}

fn is_comparison(operator: BinaryOperator) -> bool {
    use BinaryOperator::{Equal, Greater, GreaterOrEqual, Less, LessOrEqual, NotEqual};
    matches!(operator, Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual)
}
