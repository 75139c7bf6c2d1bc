//! Inference over expressions, in both directions.
//!
//! A type that is expected of an expression is pushed into it as far as it goes. That puts a
//! mismatch on the smallest piece of code that has it, and lets a `when` know that a name is a
//! union before the name is used.

mod call;
mod closing;
mod collection;
mod definition;
mod literal;
mod name;
mod operator;
mod outputs;
mod pattern;
mod when;

use whittle_base::{Name, NumberType, Slice, ensure_stack};
use whittle_canonicalize::{Expr, ExprId, Statement};

use self::call::{Frame, UndecidedCall};
pub(crate) use self::name::Meaning;
use self::name::Sibling;
pub(crate) use self::pattern::Bound;
use self::when::Enclosing;
use crate::solver::Solver;
use crate::store::{BOOL, EFFECTFUL, EMPTY_RECORD, ERROR, PURE, STR, number_type};
use crate::{Context, Mismatch, Type, TypeId};

/// A type that an expression must have, and why.
#[derive(Clone, Copy)]
pub(crate) struct Expected {
    pub(crate) ty: TypeId,
    pub(crate) context: Context,
    /// The type that the context expects, of which `ty` may be a part.
    pub(crate) whole: TypeId,
    /// The innermost union and tag of which `ty` is, or is part of, a payload.
    pub(crate) tag: Option<(TypeId, Name)>,
}

impl Expected {
    pub(crate) fn new(ty: TypeId, context: Context) -> Self {
        Self { ty, context, whole: ty, tag: None }
    }
}

/// Stacks that follow the walk over expressions.
#[derive(Default)]
pub(crate) struct Inference {
    frame: Frame,
    /// The calls whose effects are not known yet.
    undecided: Vec<UndecidedCall>,
    /// The names of the patterns being checked.
    bound: Vec<Bound>,
    /// Whether the patterns being checked can fail to match.
    refutable: bool,
    /// The annotations of the recursive groups being checked.
    siblings: Vec<Sibling>,
    enclosing: Vec<Enclosing>,
    /// The output tails of inner definitions that are not generalised with them.
    shared_outputs: Vec<TypeId>,
    /// The embedded files, whose types wait for the end of the module.
    ingested: Vec<ExprId>,
}

impl Inference {
    pub(crate) fn forget_unit(&mut self) {
        self.shared_outputs.clear();
    }

    pub(crate) fn undecided_calls(&self) -> usize {
        self.undecided.len()
    }
}

impl Solver<'_> {
    #[inline]
    fn infer(&mut self, id: ExprId) -> TypeId {
        self.expr(id, None)
    }

    #[inline]
    fn check(&mut self, id: ExprId, ty: TypeId, context: Context) {
        self.expr(id, Some(Expected::new(ty, context)));
    }

    /// Gives an expression its type, which is the expected one if there is one.
    fn expr(&mut self, id: ExprId, expected: Option<Expected>) -> TypeId {
        let ty = match self.body.exprs[id] {
            Expr::Variable(binder) => self.variable(id, binder, id, expected),
            Expr::Number(number) => self.number(number, self.module.spans.expr(id), expected),
            _ => ensure_stack(|| self.compound(id, expected)),
        };
        self.tables.exprs.insert(id, ty);
        ty
    }

    /// Any expression but a name or a number, which [`Self::expr`] spares the check for stack.
    fn compound(&mut self, id: ExprId, expected: Option<Expected>) -> TypeId {
        let found = match self.body.exprs[id] {
            Expr::Text(_) => STR,
            Expr::Interpolation(parts) => {
                for &part in &self.body.expr_lists[parts] {
                    self.check(part, STR, Context::Interpolation);
                }
                STR
            }
            Expr::External(external) => self.external(id, external, id),
            Expr::Primitive(_) => self.any(expected),
            Expr::Ingested(_) => {
                self.inference.ingested.push(id);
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
                let (ty, wrapped) = self.instantiate_opaque(opaque);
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
            _ => {
                self.give_up(expected);
                ERROR
            }
        };
        self.meet(id, found, expected)
    }

    /// The expected type, unless it says nothing, so that a first branch or item is to decide it.
    fn decided(&self, expected: Option<Expected>) -> Option<Expected> {
        expected.filter(|expected| !self.store.is_flexible(expected.ty))
    }

    /// The type of an expression that can have any, such as a `crash`.
    fn any(&mut self, expected: Option<Expected>) -> TypeId {
        expected.map_or_else(|| self.fresh(), |expected| expected.ty)
    }

    /// Keeps a type that broken code should have decided from causing more messages.
    fn give_up(&mut self, expected: Option<Expected>) {
        self.push_inwards(ERROR, expected);
    }

    /// Unifies a type with the expected one early, if they agree. If not, that is reported later.
    fn push_inwards(&mut self, ty: TypeId, expected: Option<Expected>) {
        if let Some(expected) = expected {
            let _ = self.store.unify(ty, expected.ty);
        }
    }

    /// Makes the type `found` for an expression the expected one, or reports why it is not.
    #[inline]
    fn meet(&mut self, id: ExprId, found: TypeId, expected: Option<Expected>) -> TypeId {
        let Some(expected) = expected.filter(|expected| expected.ty != found) else { return found };
        let found = self.allow_effects(found, expected.ty);
        if let Err(clash) = self.store.unify(found, expected.ty) {
            let hint = self.refinement_hint(id, &clash);
            let misused = self.misused_union(id, &clash);
            let mismatch = Mismatch { hint, misused, ..self.mismatch(found, expected, *clash) };
            self.report_mismatch(self.module.spans.expr(id), mismatch);
            return expected.ty;
        }
        found
    }

    /// A pure function serves where an effectful one is expected.
    fn allow_effects(&mut self, found: TypeId, expected: TypeId) -> TypeId {
        if let Type::Function { parameters, result, effect } = self.store.shape(found)
            && let Type::Function { effect: allowed, .. } = self.store.shape(expected)
            && (self.store.real(effect), self.store.real(allowed)) == (PURE, EFFECTFUL)
        {
            return self.store.add(Type::Function { parameters, result, effect: EFFECTFUL });
        }
        found
    }

    fn statements(&mut self, statements: Slice<Statement>) {
        for &statement in &self.body.statements[statements] {
            match statement {
                Statement::Define(group) => self.local_group(group),
                Statement::Run(value) => self.check(value, EMPTY_RECORD, Context::Statement),
                Statement::Discard(value) => drop(self.infer(value)),
                _ => {}
            }
        }
    }

    /// An embedded file is a `Str` unless its uses have made it a `List U8`.
    pub(crate) fn decide_ingested_files(&mut self) {
        let bytes = self.store.list_of(number_type(NumberType::U8));
        for id in std::mem::take(&mut self.inference.ingested) {
            let ty = self.tables.exprs[id];
            if self.store.is_flexible(ty) || self.store.unify(bytes, ty).is_err() {
                self.meet(id, STR, Some(Expected::new(ty, Context::Ingested)));
            }
        }
    }
}
