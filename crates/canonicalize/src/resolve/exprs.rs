//! Resolves expressions.
//!
//! `.name`, `&name` and a bare `@Name` become lambdas here, and `a ^ b` becomes `Num.pow(a, b)`.
//! The names that a desugaring binds are in no scope, so they can capture nothing.

use whittle_base::{Slice, Span, ensure_stack};
use whittle_parse::tree::{self, ExprKind, Member, StringPart};

use super::{Children, Resolver, UNKNOWN_SYNTAX};
use crate::{
    BinaryOperator, BinderId, Branch, Expr, ExprId, FieldValue, Pattern, PatternId, ProblemKind,
    UnaryOperator, UnusedKind, WhenOrigin,
};

impl<'a> Resolver<'a> {
    pub(super) fn expr(&mut self, expr: &tree::Expr<'a>) -> ExprId {
        let expr = without_parentheses(expr);
        let node = ensure_stack(|| self.expr_node(expr));
        self.module.add_expr(node, expr.span)
    }

    fn exprs(&mut self, exprs: &[tree::Expr<'a>]) -> Slice<ExprId> {
        let ids: Children<_> = exprs.iter().map(|expr| self.expr(expr)).collect();
        self.module.add_exprs(&ids)
    }

    fn expr_node(&mut self, expr: &tree::Expr<'a>) -> Expr {
        let span = expr.span;
        match expr.kind {
            ExprKind::Error(names) => self.unparsed_expr(names),
            ExprKind::Number(number) => self.number(number, span).map_or(Expr::Error, Expr::Number),
            ExprKind::Text(text) => self.text(text),
            ExprKind::Interpolation(parts) => self.interpolation(parts, span),
            ExprKind::Variable(name) => self.read(name, span),
            ExprKind::Qualified { module, name } => self.read_qualified(module, name, span),
            ExprKind::Tag(name) => Expr::Tag { name: self.intern(name), payloads: Slice::EMPTY },
            ExprKind::Opaque(name) => self.wrapper(name, span),
            ExprKind::Accessor(member) => self.accessor(member, span),
            ExprKind::Updater(field) => self.updater(field, span),
            ExprKind::Crash | ExprKind::Dbg | ExprKind::Try => self.apply(expr, None, &[], span),
            ExprKind::List(items) => Expr::List(self.exprs(items)),
            ExprKind::Tuple(elements) => Expr::Tuple(self.exprs(elements)),
            ExprKind::Parenthesized(inner) => self.expr_node(without_parentheses(inner)),
            ExprKind::Record(fields) => Expr::Record(self.fields(fields)),
            ExprKind::Update { record, fields } => {
                Expr::Update { record: self.expr(record), fields: self.fields(fields) }
            }
            ExprKind::Builder { combiner, fields } => self.record_builder(combiner, fields, span),
            ExprKind::Access { target, member } => {
                let target = self.expr(target);
                self.access(target, member)
            }
            ExprKind::Propagate(operand) => {
                let result = self.expr(operand);
                self.propagate(result, None, "?", span)
            }
            ExprKind::Call { callee, arguments, parenthesized } => {
                self.call(callee, None, arguments, parenthesized, span)
            }
            ExprKind::Unary { operator, operand } => {
                let operator = match operator {
                    tree::UnaryOperator::Negate => UnaryOperator::Negate,
                    tree::UnaryOperator::Not => UnaryOperator::Not,
                };
                Expr::Unary { operator, operand: self.expr(operand) }
            }
            ExprKind::Binary { operator, operator_span, left, right } => {
                let left = self.expr(left);
                self.binary(left, operator, operator_span, right, span)
            }
            ExprKind::Lambda { parameters, body } => self.lambda(parameters, body),
            ExprKind::If { condition, then, otherwise } => Expr::If {
                condition: self.expr(condition),
                then: self.expr(then),
                otherwise: self.expr(otherwise),
            },
            ExprKind::When { condition, branches } => self.when(condition, branches),
            ExprKind::Block { statements, result } => self.block(statements, result, Self::expr),
            ExprKind::Return(value) => {
                let value = self.expr(value);
                if self.leave_function("return", span) { Expr::Return(value) } else { Expr::Error }
            }
            _ => self.report_expr(UNKNOWN_SYNTAX, span),
        }
    }

    fn text(&mut self, text: &str) -> Expr {
        Expr::Text(self.module.body.texts.alloc(text.into()))
    }

    fn interpolation(&mut self, parts: &[StringPart<'a>], span: Span) -> Expr {
        let mut ids = Children::new();
        for part in parts {
            ids.push(match part {
                StringPart::Value(value) => self.expr(value),
                StringPart::Text(text) => {
                    let text = self.text(text);
                    self.module.add_expr(text, span)
                }
            });
        }
        Expr::Interpolation(self.module.add_exprs(&ids))
    }

    pub(super) fn access(&mut self, target: ExprId, member: Member<'_>) -> Expr {
        match member {
            Member::Field(field) => {
                self.has_effect |= field.ends_with('!');
                Expr::Field { record: target, field: self.intern(field) }
            }
            Member::Element(index) => Expr::Element { tuple: target, index },
        }
    }

    fn binary(
        &mut self,
        left: ExprId,
        operator: tree::BinaryOperator,
        operator_span: Span,
        right: &tree::Expr<'a>,
        span: Span,
    ) -> Expr {
        use tree::BinaryOperator as Written;
        let operator = match operator {
            Written::Pipe => return self.pipe(left, right, span),
            Written::Default => return self.with_default(left, right, operator_span),
            Written::MapError => return self.propagate(left, Some(right), "?", span),
            Written::Power => {
                let power = Expr::External(self.library_external("Num", "pow", operator_span));
                let callee = self.module.add_expr(power, operator_span);
                let right = self.expr(right);
                return Expr::Call { callee, arguments: self.module.add_exprs(&[left, right]) };
            }
            Written::Multiply => BinaryOperator::Multiply,
            Written::Divide => BinaryOperator::Divide,
            Written::DivideTruncating => BinaryOperator::DivideTruncating,
            Written::Remainder => BinaryOperator::Remainder,
            Written::Add => BinaryOperator::Add,
            Written::Subtract => BinaryOperator::Subtract,
            Written::Equal => BinaryOperator::Equal,
            Written::NotEqual => BinaryOperator::NotEqual,
            Written::Less => BinaryOperator::Less,
            Written::LessOrEqual => BinaryOperator::LessOrEqual,
            Written::Greater => BinaryOperator::Greater,
            Written::GreaterOrEqual => BinaryOperator::GreaterOrEqual,
            Written::And => BinaryOperator::And,
            Written::Or => BinaryOperator::Or,
            _ => return self.report_expr(UNKNOWN_SYNTAX, operator_span),
        };
        Expr::Binary { operator, left, right: self.expr(right) }
    }

    fn lambda(&mut self, parameters: &[tree::Pattern<'a>], body: &tree::Expr<'a>) -> Expr {
        let mark = self.scopes.values.mark();
        let outer = (self.in_function, self.has_effect);
        self.in_function = true;
        let parameters: Children<_> =
            parameters.iter().map(|pattern| self.pattern(pattern, UnusedKind::Argument)).collect();
        let lambda = Expr::Lambda {
            parameters: self.module.add_patterns(&parameters),
            body: self.expr(body),
        };
        (self.in_function, self.has_effect) = outer;
        self.scopes.values.restore(mark);
        self.check_last_statement(body);
        lambda
    }

    /// Warns of a `return` that ends the `body` of a function.
    fn check_last_statement(&mut self, mut body: &tree::Expr<'a>) {
        while let ExprKind::Block { result: inner, .. } | ExprKind::Parenthesized(inner) = body.kind
        {
            body = inner;
        }
        if let ExprKind::Return(_) = body.kind {
            self.report(ProblemKind::NeedlessReturn, body.span);
        }
    }

    /// Notes an early exit by `keyword`, and says whether there is a function to leave.
    pub(super) fn leave_function(&mut self, keyword: &'static str, span: Span) -> bool {
        self.has_effect = true;
        if !self.in_function {
            self.report(ProblemKind::OutsideFunction { keyword }, span);
        }
        self.in_function
    }

    fn when(&mut self, condition: &tree::Expr<'a>, branches: &[tree::Branch<'a>]) -> Expr {
        let condition = self.expr(condition);
        let branches: Children<_> = branches.iter().map(|branch| self.branch(branch)).collect();
        let branches = self.module.body.branches.extend(branches);
        Expr::When { condition, branches, origin: WhenOrigin::Written }
    }

    fn branch(&mut self, branch: &tree::Branch<'a>) -> Branch {
        let mark = self.scopes.values.mark();
        let pattern = self.pattern(&branch.pattern, UnusedKind::PatternName);
        let guard = branch.guard.map(|guard| self.expr(guard));
        let body = self.expr(&branch.body);
        self.scopes.values.restore(mark);
        Branch { pattern, guard, body }
    }

    /// `@Name` is `|value| @Name(value)`.
    fn wrapper(&mut self, name: &str, span: Span) -> Expr {
        let Some(opaque) = self.opaque(name, span) else { return Expr::Error };
        let (parameter, value) = self.temporary("value", span);
        self.synthetic_lambda(&[parameter], Expr::Wrap { opaque, value }, span)
    }

    /// `.field` is `|record| record.field`.
    fn accessor(&mut self, member: Member<'_>, span: Span) -> Expr {
        let (parameter, target) = self.temporary("record", span);
        let body = self.access(target, member);
        self.synthetic_lambda(&[parameter], body, span)
    }

    /// `&field` is `|record, value| { record & field: value }`.
    fn updater(&mut self, field: &str, span: Span) -> Expr {
        let (first, record) = self.temporary("record", span);
        let (second, value) = self.temporary("value", span);
        let name = self.intern(field);
        let fields = self.module.body.fields.extend([FieldValue { name, value }]);
        self.synthetic_lambda(&[first, second], Expr::Update { record, fields }, span)
    }

    /// A pattern that binds a synthetic name, and the one read of that name.
    pub(super) fn temporary(&mut self, name: &str, span: Span) -> (PatternId, ExprId) {
        let binder = self.synthetic(name, span);
        (self.module.add_pattern(Pattern::Bind(binder), span), self.variable(binder, span))
    }

    pub(super) fn variable(&mut self, binder: BinderId, span: Span) -> ExprId {
        self.module.add_expr(Expr::Variable(binder), span)
    }

    pub(super) fn synthetic_lambda(
        &mut self,
        parameters: &[PatternId],
        body: Expr,
        span: Span,
    ) -> Expr {
        let parameters = self.module.add_patterns(parameters);
        Expr::Lambda { parameters, body: self.module.add_expr(body, span) }
    }
}

fn without_parentheses<'e, 'a>(mut expr: &'e tree::Expr<'a>) -> &'e tree::Expr<'a> {
    while let ExprKind::Parenthesized(inner) = expr.kind {
        expr = inner;
    }
    expr
}

/// Whether an expression becomes a lambda.
pub(super) fn is_function(expr: &tree::Expr<'_>) -> bool {
    use ExprKind::{Accessor, Lambda, Opaque, Updater};
    matches!(without_parentheses(expr).kind, Lambda { .. } | Accessor(_) | Updater(_) | Opaque(_))
}
