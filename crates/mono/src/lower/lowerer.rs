//! The state of one function while it is lowered.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use whittle_base::{Span, ensure_stack};
use whittle_canonicalize::{BinderId, Body, ExprId, Module};
use whittle_ir::layout::LayoutId;
use whittle_ir::{Builder, Function, RoutineId, Value};
use whittle_solve::{Solved, TypeId};

use super::scoped::Scoped;
use crate::convert::Converter;
use crate::derive::Deriver;
use crate::emit::Emitter;
use crate::ground::Ground;
use crate::input::{Unit, UnitId};
use crate::parts::Parts;
use crate::problem::ProblemKind;
use crate::typing::{ScopeId, ScopedType};
use crate::work::{Held, Scopes};

/// What is known of a function before its body is lowered.
pub(super) struct Header<'h> {
    pub(super) name: Rc<str>,
    /// The name of the top-level function that it is inside, if any.
    pub(super) outer: Option<Rc<str>>,
    pub(super) span: Span,
    pub(super) parameters: &'h [LayoutId],
    pub(super) result: LayoutId,
}

impl Header<'_> {
    /// The header of a top-level function of no parameters.
    pub(super) fn of_value(name: Rc<str>, span: Span, result: LayoutId) -> Self {
        Self { name, outer: None, span, parameters: &[], result }
    }
}

/// A function that is being lowered.
pub(super) struct Lowerer<'c, 'a> {
    pub(super) parts: &'c mut Parts<'a>,
    pub(super) builder: Builder,
    /// The name of the top-level function that the code is in.
    pub(super) name: Rc<str>,
    pub(super) routine: RoutineId,
    pub(super) unit: UnitId,
    pub(super) module: &'a Module,
    pub(super) body: &'a Body,
    pub(super) solved: &'a Solved,
    pub(super) scope: ScopeId,
    /// The scopes of the definitions around the code, which end with `scope`.
    pub(super) scopes: Scopes,
    /// The value of each local name. A refined name has the value that was matched.
    pub(super) values: FxHashMap<BinderId, Value>,
    /// The type that the value of each refined name is held at.
    pub(super) held: FxHashMap<BinderId, Held>,
    /// The work on refined names that dominates the current block.
    pub(super) conversions: Scoped<Reusable, Value>,
    /// What a top-level `expect` gives its engine, also when it is left early.
    pub(super) exit_code: Option<Value>,
}

/// Something that the uses of a refined name do once between them.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Reusable {
    /// Converting a value from one type to another.
    Conversion(Value, Ground, Ground),
    /// Reading the field at a position of a value, to convert it alone.
    Field(Value, usize),
}

impl<'c, 'a> Lowerer<'c, 'a> {
    /// Starts on the function that `header` describes.
    pub(super) fn new(parts: &'c mut Parts<'a>, header: Header<'_>, scopes: Scopes) -> Self {
        let Header { name, outer, span, parameters, result } = header;
        let scope = *scopes.last().expect("all code is in some scope");
        let unit = parts.typing.unit_of(scope);
        let Unit { module, solved, .. } = parts.units[unit];
        let routine = parts.positions.routine(unit, &name);
        let origin = parts.positions.origin(unit, routine, span);
        Self {
            parts,
            builder: Builder::new(&*name, parameters, result).defined_at(origin),
            name: outer.unwrap_or(name),
            routine,
            unit,
            module,
            body: &module.body,
            solved,
            scope,
            scopes,
            values: FxHashMap::default(),
            held: FxHashMap::default(),
            conversions: Scoped::default(),
            exit_code: None,
        }
    }

    /// Does some work whose instructions come from an expression.
    pub(super) fn at<Output>(
        &mut self,
        expr: ExprId,
        work: impl FnOnce(&mut Self) -> Output,
    ) -> Output {
        let origin =
            self.parts.positions.origin(self.unit, self.routine, self.module.spans.expr(expr));
        let outer = self.builder.set_origin(origin);
        let output = ensure_stack(|| work(self));
        self.builder.set_origin(outer);
        output
    }

    /// The function that returns the value that `body` gives.
    pub(super) fn finish(mut self, body: impl FnOnce(&mut Self) -> Value) -> Function {
        let result = body(&mut self);
        self.emitter().finish(result);
        self.builder.finish()
    }

    pub(super) fn emitter(&mut self) -> Emitter<'_, 'a> {
        self.parts.emitter(&mut self.builder)
    }

    pub(super) fn converter(&mut self) -> Converter<'_, 'a> {
        self.parts.converter(&mut self.builder)
    }

    pub(super) fn deriver(&mut self) -> Deriver<'_, 'a> {
        self.parts.deriver(&mut self.builder)
    }

    pub(super) fn scoped(&self, node: TypeId) -> ScopedType {
        ScopedType { scope: self.scope, node }
    }

    pub(super) fn is_library(&self) -> bool {
        self.parts.units[self.unit].is_library
    }

    pub(super) fn ground_type(&mut self, node: TypeId) -> Ground {
        self.parts.typing.ground(self.scope, node)
    }

    pub(super) fn ground(&mut self, expr: ExprId) -> Ground {
        self.ground_type(self.solved.exprs[expr])
    }

    pub(super) fn layout(&mut self, expr: ExprId) -> LayoutId {
        let ground = self.ground(expr);
        self.emitter().layout(ground)
    }

    /// Records a problem, unless it may only follow from a limit or a fault.
    pub(super) fn report(&mut self, span: Span, kind: ProblemKind) {
        if !self.parts.has_failed() {
            self.parts.problems.report(self.parts.units.site(self.unit, span), kind);
        }
    }

    /// Takes an expression of the user's as the place to blame for a limit, and describes its type.
    pub(super) fn visit(&mut self, expr: ExprId) {
        if !self.is_library() && !self.parts.has_failed() {
            self.parts.work.origin =
                Some(self.parts.units.site(self.unit, self.module.spans.expr(expr)));
            self.describe_type(self.solved.exprs[expr]);
        }
    }

    /// Lists a type in the description, if one is wanted.
    pub(super) fn describe_type(&mut self, node: TypeId) {
        let described = self.scoped(node);
        let Parts { describer, typing, representations, .. } = self.parts;
        if let Some(describer) = describer {
            describer.list_type(typing, representations, described);
        }
    }

    pub(super) fn unsupported(&mut self, expr: ExprId, what: &str) -> Value {
        self.report(self.module.spans.expr(expr), ProblemKind::Unsupported(what.into()));
        let layout = self.layout(expr);
        self.builder.unreachable(layout)
    }
}
