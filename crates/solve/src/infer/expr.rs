//! The rule for each kind of expression, and the check of a found type against an expected one.

use whittle_base::{Slice, ensure_stack};
use whittle_canonicalize::{BinderId, Expr, ExprId, Statement};

use super::state::Inference;
use crate::mismatch::Expected;
use crate::problem::{Context, Mismatch};
use crate::store::{Clash, ClashKind};
use crate::types::{BOOL, EMPTY_RECORD, ERROR, STR, TypeId};

impl Inference<'_, '_> {
    #[inline]
    pub(super) fn infer(&mut self, id: ExprId) -> TypeId {
        self.expr(id, None)
    }

    #[inline]
    pub(super) fn check(&mut self, id: ExprId, ty: TypeId, context: Context) {
        self.expr(id, Some(Expected::new(ty, context)));
    }

    /// Gives an expression its type, which is the expected one if there is one.
    pub(super) fn expr(&mut self, id: ExprId, expected: Option<Expected>) -> TypeId {
        self.keep_equations();
        // The commonest leaves are spared the check for stack.
        let ty = if let Expr::Variable(binder) = self.body.exprs[id] {
            self.variable(id, binder, id, expected)
        } else if let Expr::Number(number) = self.body.exprs[id] {
            self.number(number, self.module.spans.expr(id), expected)
        } else {
            ensure_stack(|| self.compound(id, expected))
        };
        self.tables.exprs.insert(id, ty);
        ty
    }

    fn compound(&mut self, id: ExprId, expected: Option<Expected>) -> TypeId {
        let found = match self.body.exprs[id] {
            Expr::Variable(_) | Expr::Number(_) => return self.expr(id, expected),
            Expr::Text(_) => STR,
            Expr::Interpolation(parts) => {
                for &part in &self.body.expr_lists[parts] {
                    self.check(part, STR, Context::Interpolation);
                }
                STR
            }
            Expr::External(external) => self.external(id, external, id),
            Expr::Primitive(_) | Expr::Member { .. } | Expr::Undefined(_) | Expr::Parameters => {
                self.any(expected)
            }
            Expr::Ingested(_) => {
                self.ingested.push(id);
                self.any(expected)
            }
            Expr::List(items) => self.list(items, expected),
            Expr::Tuple(elements) => self.tuple(elements, expected),
            Expr::Record(fields) => self.record(fields, expected),
            Expr::Update { record, fields } => self.update(record, fields),
            Expr::Field { record, field } => self.field(record, field),
            Expr::Element { tuple, index } => self.element(tuple, index),
            Expr::Tag { name, payloads } => self.tag(id, name, payloads, expected),
            Expr::Wrap { opaque, value } => {
                let (ty, wrapped) = self.converter().instantiate_opaque(opaque);
                self.push_inwards(ty, expected);
                self.check(value, wrapped, Context::Wrap(opaque));
                ty
            }
            Expr::Lambda { .. } => return self.lambda(id, expected, None),
            Expr::Call { callee, arguments } => self.call(id, callee, arguments, expected),
            Expr::Unary { operator, operand } => self.unary(operator, operand),
            Expr::Binary { operator, left, right } => self.binary(operator, left, right, expected),
            Expr::If { condition, then, otherwise } => {
                self.check(condition, BOOL, Context::Condition);
                let decided = self.decided(expected);
                let ty = self.expr(then, expected);
                self.expr(otherwise, decided.or(Some(Expected::new(ty, Context::Branch(then)))));
                return ty;
            }
            Expr::When { condition, branches, origin } => {
                return self.when(id, condition, branches, origin, expected);
            }
            Expr::Block { statements, result } => {
                self.statements(statements);
                return self.expr(result, expected);
            }
            Expr::Return(value) => {
                self.early_return(value);
                self.any(expected)
            }
            Expr::Crash(message) => {
                self.check(message, STR, Context::Crash);
                self.any(expected)
            }
            Expr::Dbg(value) => return self.expr(value, expected),
            Expr::Expect { condition, .. } => {
                self.check(condition, BOOL, Context::Condition);
                EMPTY_RECORD
            }
            Expr::Error => {
                self.give_up(expected);
                self.trust_name();
                ERROR
            }
            unknown => unreachable!("no rule infers {unknown:?}"),
        };
        self.meet(id, found, expected)
    }

    /// The expected type, unless it says nothing, so that a first branch or item is to decide it.
    pub(super) fn decided(&self, expected: Option<Expected>) -> Option<Expected> {
        expected.filter(|expected| !self.store.is_flexible(expected.ty))
    }

    /// The type of an expression that can have any, such as a `crash`.
    pub(super) fn any(&mut self, expected: Option<Expected>) -> TypeId {
        expected.map_or_else(|| self.fresh(), |expected| expected.ty)
    }

    /// Keeps a type that broken code should have decided from causing more messages.
    pub(super) fn give_up(&mut self, expected: Option<Expected>) {
        self.push_inwards(ERROR, expected);
    }

    /// Unifies a type with the expected one early, if they agree.
    pub(super) fn push_inwards(&mut self, ty: TypeId, expected: Option<Expected>) {
        if let Some(expected) = expected {
            // If they do not, `meet` reports it once the whole expression has a type.
            let _ = self.store.unify(ty, expected.ty);
        }
    }

    /// Makes the type `found` for an expression the expected one, or reports why it is not.
    #[inline]
    pub(super) fn meet(&mut self, id: ExprId, found: TypeId, expected: Option<Expected>) -> TypeId {
        let Some(expected) = expected.filter(|expected| expected.ty != found) else { return found };
        self.keep_equations();
        self.store.serve_as(found, expected.ty).unwrap_or_else(|clash| {
            let misused = self.misused_union(id, &clash);
            let mismatch = Mismatch { misused, ..self.store.mismatch(found, expected, *clash) };
            self.reporter.mismatch(self.store, self.module.spans.expr(id), mismatch);
            expected.ty
        })
    }

    /// The name that `value` is, if it holds a union and `clash` is with something else.
    fn misused_union(&self, value: ExprId, clash: &Clash) -> Option<BinderId> {
        let (Expr::Variable(binder), &ClashKind::Types { found, .. }) =
            (self.body.exprs[value], &clash.kind)
        else {
            return None;
        };
        let is_whole = self.store.real(found) == self.store.real(self.binder_type(binder));
        (is_whole && self.store.is_union(found)).then_some(binder)
    }

    fn statements(&mut self, statements: Slice<Statement>) {
        for &statement in &self.body.statements[statements] {
            match statement {
                Statement::Define(group) => self.local_group(group),
                Statement::Run(value) => self.check(value, EMPTY_RECORD, Context::Statement),
                Statement::Discard(value) => drop(self.infer(value)),
                unknown => unreachable!("no rule infers {unknown:?}"),
            }
        }
    }
}
