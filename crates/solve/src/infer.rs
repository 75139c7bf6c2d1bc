//! Inference over expressions, in both directions.
//!
//! A type that is expected of an expression is pushed into it as far as it goes. That puts a
//! mismatch on the smallest piece of code that has it, and lets a `when` know that a name is a
//! union before the name is used.

mod call;
mod collection;
mod definition;
mod literal;
mod pattern;
mod when;

use whittle_base::{Name, NumberType, Slice, ensure_stack};
use whittle_canonicalize::{
    Abilities, Ability, BinaryOperator, BinderId, Expr, ExprId, ExternalId, NumberClass, Statement,
    UnaryOperator,
};

use self::call::{Frame, UndecidedCall};
use self::definition::Sibling;
pub(crate) use self::pattern::Bound;
use self::when::Enclosing;
use crate::refine::{Cause, RefinementId, SchemeFlow};
use crate::solver::Solver;
use crate::store::{
    BOOL, Copier, Demand, EFFECTFUL, EMPTY_RECORD, ERROR, GENERIC, PURE, STR, number_type,
};
use crate::{Context, Mismatch, Type, TypeId};

/// How a use of a name gets its type.
#[derive(Clone, Copy)]
pub(crate) enum Meaning {
    /// It has the name's type.
    Plain,
    /// It has a copy of the name's type, and of these flows.
    Generic(Slice<SchemeFlow>),
    /// It has a copy of the annotation of a function that is being checked with this one.
    Sibling(usize),
    /// It has a type that includes the narrowed type.
    Refined(RefinementId),
}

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
    undecided: Vec<UndecidedCall>,
    bound: Vec<Bound>,
    /// Whether the patterns being checked can fail to match.
    refutable: bool,
    siblings: Vec<Sibling>,
    enclosing: Vec<Enclosing>,
    ingested: Vec<ExprId>,
}

impl Inference {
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
                self.leave(value, false);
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

    /// A use of a name. Its flows are blamed on `site`, which is the call if it is a callee.
    fn variable(
        &mut self,
        id: ExprId,
        binder: BinderId,
        site: ExprId,
        expected: Option<Expected>,
    ) -> TypeId {
        let ty = self.binder_type(binder);
        let found = match self.tables.meanings.get(binder).copied().unwrap_or(Meaning::Plain) {
            Meaning::Plain => ty,
            Meaning::Generic(flows) => self.instantiate(ty, flows, id, site),
            Meaning::Sibling(sibling) => self.instantiate_sibling(ty, sibling, id, site),
            Meaning::Refined(refinement) => return self.use_refined(id, refinement, expected),
        };
        self.meet(id, found, expected)
    }

    fn external(&mut self, id: ExprId, external: ExternalId, site: ExprId) -> TypeId {
        let scheme = self.imports.schemes.get(external).copied();
        scheme.map_or(ERROR, |(ty, flows)| self.instantiate(ty, flows, id, site))
    }

    fn instantiate(
        &mut self,
        ty: TypeId,
        flows: Slice<SchemeFlow>,
        id: ExprId,
        site: ExprId,
    ) -> TypeId {
        if self.store.level(ty) != GENERIC {
            return ty;
        }
        let copier = self.store.copier(self.level);
        self.instantiate_with(copier, ty, flows, id, site)
    }

    fn instantiate_with(
        &mut self,
        mut copier: Copier,
        ty: TypeId,
        flows: Slice<SchemeFlow>,
        id: ExprId,
        site: ExprId,
    ) -> TypeId {
        for flow in flows.indices() {
            let flow = self.tables.scheme_flows[flow].map(|id| self.store.copy(&mut copier, id));
            self.add_scheme_flow(flow, Cause::passed_through(id, self.module.spans.expr(site)));
        }
        self.store.copy(&mut copier, ty)
    }

    fn unary(&mut self, operator: UnaryOperator, operand: ExprId) -> TypeId {
        let context = Context::Prefix(operator);
        if operator == UnaryOperator::Not {
            self.check(operand, BOOL, context);
            return BOOL;
        }
        self.numeric_operand(operand, NumberClass::Any, context, None)
    }

    fn binary(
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
                    let mismatch = self.mismatch(ty, Expected::new(ty, first), *clash);
                    self.report_mismatch(self.module.spans.expr(left), mismatch);
                }
                return BOOL;
            }
            Less | LessOrEqual | Greater | GreaterOrEqual => (Any, Some(BOOL)),
            Divide => (Fraction, None),
            DivideTruncating | Remainder => (Integer, None),
            _ => (Any, None),
        };
        let ty = self.numeric_operand(left, class, first, expected.filter(|_| result.is_none()));
        self.check(right, ty, second);
        result.unwrap_or(ty)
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
