//! Desugars calls, pipes, and the operators on results.
//!
//! `items |> List.get(1)?` is `List.get(items, 1)?`, which is
//!
//! ```text
//! when List.get(items, 1) is
//!     Ok(value) -> value
//!     Err(error) -> return Err(error)
//! ```
//!
//! A piped value is resolved first and handed down the right side, through any `?` and `try`, until
//! it reaches the call whose first argument it becomes.

use whittle_base::{Span, ensure_stack};
use whittle_parse::tree::{self, ExprKind};

use super::scope::ValueMeaning;
use super::{Children, Resolver};
use crate::{Branch, Expr, ExprId, Pattern, PatternId, ProblemKind, WhenOrigin};

impl<'a> Resolver<'a> {
    /// `value |> step`.
    #[expect(clippy::wildcard_enum_match_arm, reason = "any other expression is called as it is")]
    pub(super) fn pipe(&mut self, value: ExprId, step: &tree::Expr<'a>, span: Span) -> Expr {
        ensure_stack(|| match step.kind {
            ExprKind::Call { callee, arguments, parenthesized } => {
                self.call(callee, Some(value), arguments, parenthesized, span)
            }
            ExprKind::Propagate(inner) => {
                let result = self.pipe(value, inner, span);
                self.propagate_node(result, "?", span)
            }
            _ => self.apply(step, Some(value), &[], span),
        })
    }

    /// A written call, in which `f? a` is `f(a)?`. So is `f?(a)` if it takes a pipe or `f` names a
    /// function. Otherwise it calls what `f?` gives.
    #[expect(clippy::wildcard_enum_match_arm, reason = "any other expression is called as it is")]
    pub(super) fn call(
        &mut self,
        callee: &tree::Expr<'a>,
        piped: Option<ExprId>,
        arguments: &[tree::Expr<'a>],
        parenthesized: bool,
        span: Span,
    ) -> Expr {
        match callee.kind {
            ExprKind::Propagate(function)
                if !parenthesized || piped.is_some() || self.names_function(function) =>
            {
                let result = self.apply(function, piped, arguments, span);
                self.propagate_node(result, "?", span)
            }
            _ => self.apply(callee, piped, arguments, span),
        }
    }

    /// Whether an expression names a definition by a lambda, or something from another module.
    fn names_function(&mut self, expr: &tree::Expr<'a>) -> bool {
        let ExprKind::Variable(text) = expr.kind else {
            return matches!(expr.kind, ExprKind::Qualified { .. });
        };
        let name = self.intern(text);
        match self.scopes.values.get(name) {
            Some(ValueMeaning::Binder(binder)) => self.state(binder).is_function,
            meaning => matches!(meaning, Some(ValueMeaning::Imported(_))),
        }
    }

    /// Applies a function, a tag or a keyword to the piped value, if any, and then `arguments`.
    #[expect(clippy::wildcard_enum_match_arm, reason = "any other expression is called as it is")]
    pub(super) fn apply(
        &mut self,
        callee: &tree::Expr<'a>,
        piped: Option<ExprId>,
        arguments: &[tree::Expr<'a>],
        span: Span,
    ) -> Expr {
        match callee.kind {
            ExprKind::Try => self.apply_try(piped, arguments, span),
            ExprKind::Crash => self.apply_keyword("crash", Expr::Crash, piped, arguments, span),
            ExprKind::Dbg => self.apply_keyword("dbg", Expr::Dbg, piped, arguments, span),
            ExprKind::Tag(name) => {
                let payloads = self.operands(piped, arguments);
                Expr::Tag { name: self.intern(name), payloads: self.module.add_exprs(&payloads) }
            }
            ExprKind::Opaque(name) => {
                match (self.opaque(name, callee.span), &*self.operands(piped, arguments)) {
                    (None, _) => Expr::Error,
                    (Some(opaque), &[value]) => Expr::Wrap { opaque, value },
                    (Some(_), operands) => {
                        let (name, found) = (name.to_owned(), operands.len());
                        self.report_expr(ProblemKind::OpaquePayloadCount { name, found }, span)
                    }
                }
            }
            _ => {
                let callee = self.expr(callee);
                let arguments = self.operands(piped, arguments);
                Expr::Call { callee, arguments: self.module.add_exprs(&arguments) }
            }
        }
    }

    fn operands(
        &mut self,
        piped: Option<ExprId>,
        arguments: &[tree::Expr<'a>],
    ) -> Children<ExprId> {
        piped.into_iter().chain(arguments.iter().map(|argument| self.expr(argument))).collect()
    }

    /// `crash message` or `dbg value`, of which `node` makes the expression.
    fn apply_keyword(
        &mut self,
        keyword: &'static str,
        node: fn(ExprId) -> Expr,
        piped: Option<ExprId>,
        arguments: &[tree::Expr<'a>],
        span: Span,
    ) -> Expr {
        self.has_effect = true;
        match &*self.operands(piped, arguments) {
            &[operand] => node(operand),
            operands => {
                self.report_expr(ProblemKind::OperandCount { keyword, found: operands.len() }, span)
            }
        }
    }

    /// `try result`, or `try function arguments`.
    fn apply_try(
        &mut self,
        piped: Option<ExprId>,
        arguments: &[tree::Expr<'a>],
        span: Span,
    ) -> Expr {
        let result = match (piped, arguments) {
            (None, []) => {
                return self
                    .report_expr(ProblemKind::OperandCount { keyword: "try", found: 0 }, span);
            }
            (Some(result), []) => return self.propagate(result, None, "try", span),
            (None, [result]) => {
                let result = self.expr(result);
                return self.propagate(result, None, "try", span);
            }
            (Some(value), [step]) => self.pipe(value, step, span),
            (_, [function, rest @ ..]) => ensure_stack(|| self.apply(function, piped, rest, span)),
        };
        self.propagate_node(result, "try", span)
    }

    fn propagate_node(&mut self, result: Expr, keyword: &'static str, span: Span) -> Expr {
        let result = self.module.add_expr(result, span);
        self.propagate(result, None, keyword, span)
    }

    /// `result?`, or `result ? mapper`.
    pub(super) fn propagate(
        &mut self,
        result: ExprId,
        mapper: Option<&tree::Expr<'a>>,
        keyword: &'static str,
        span: Span,
    ) -> Expr {
        let (pattern, mut error) = self.temporary("error", span);
        if let Some(mapper) = mapper {
            let mapped = self.apply(mapper, Some(error), &[], mapper.span);
            error = self.module.add_expr(mapped, mapper.span);
        }
        if self.in_test && !self.in_function {
            self.report(ProblemKind::TryInExpect { keyword }, span);
            self.has_effect = true;
            let exit = self.fail_test(error, span);
            return self.match_result(result, (pattern, exit), WhenOrigin::Try, span);
        }
        if !self.leave_function(keyword, span) {
            return Expr::Error;
        }
        let failure =
            Expr::Tag { name: self.intern("Err"), payloads: self.module.add_exprs(&[error]) };
        let failure = self.module.add_expr(failure, span);
        let exit = self.module.add_expr(Expr::Return(failure), span);
        self.match_result(result, (pattern, exit), WhenOrigin::Try, span)
    }

    /// `result ?? default`.
    pub(super) fn with_default(
        &mut self,
        result: ExprId,
        default: &tree::Expr<'a>,
        span: Span,
    ) -> Expr {
        let on_error = (self.module.add_pattern(Pattern::Wildcard, span), self.expr(default));
        self.match_result(result, on_error, WhenOrigin::Default, span)
    }

    /// A match that gives the payload of `Ok`, and has `on_error` for that of `Err`.
    fn match_result(
        &mut self,
        condition: ExprId,
        on_error: (PatternId, ExprId),
        origin: WhenOrigin,
        span: Span,
    ) -> Expr {
        let branches = [("Ok", self.temporary("value", span)), ("Err", on_error)];
        let branches = branches.map(|(tag, (payload, body))| {
            let (name, payloads) = (self.intern(tag), self.module.add_patterns(&[payload]));
            let pattern = self.module.add_pattern(Pattern::Tag { name, payloads }, span);
            Branch { pattern, guard: None, body }
        });
        Expr::When { condition, branches: self.module.body.branches.extend(branches), origin }
    }
}
