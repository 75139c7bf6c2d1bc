//! Lowers one specialisation of a function from expressions to blocks.
//!
//! ```text
//! level = |t| when t is            fn level(v0)
//!     User -> 0                        switch v0 [2 -> b1, _ -> b2]
//!     other -> clearance(other)      b1: v1 = 0; jump b3(v1)
//!                                    b2: v2 = reinterpret v0; v3 = clearance(v2); jump b3(v3)
//!                                    b3(v4): return v4
//! ```
//!
//! Tail calls and reference counts are left to later passes, and so is dropping the code that
//! follows a `return` or a `crash`.
//!
//! Invariant: lowering an expression gives a value whose layout is that of the expression's ground
//! type, in a block that all the values in scope dominate.

mod call;
mod captures;
mod control;
mod data;
mod decision;
mod matrix;
mod names;
mod refined;
mod reporting;
mod scoped;
mod steps;

use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};
use whittle_base::{NumberType, Slice, Span, ensure_stack};
use whittle_canonicalize::{
    BinderId, Body, Definition, DefinitionId, Expr, ExprId, Module, Pattern,
};
use whittle_solve::{Solved, TypeId};

pub(crate) use self::captures::Locals;
pub(crate) use self::matrix::Matcher;
use self::refined::Held;
use self::scoped::Scoped;
use crate::context::Context;
use crate::emit::Emitter;
use crate::ground::Ground;
use crate::ir::{Builder, Function, Managed, Terminator, Value, Values};
use crate::layout::LayoutId;
use crate::primitive::Primitive;
use crate::specialise::Root;
use crate::typing::{ScopeId, UnitId};
use crate::{ProblemKind, Unit};

/// The scope of each definition around some code, outermost first.
type Scopes = SmallVec<[ScopeId; 4]>;

/// What a local function has from the place where it is written.
#[derive(Clone, Default)]
pub(crate) struct Surroundings {
    /// The name of the function around it.
    name: Option<Rc<str>>,
    scopes: Scopes,
    /// The values that it takes after its own parameters.
    captures: Vec<Capture>,
}

/// A value that a local function takes from around it.
#[derive(Clone, Copy)]
struct Capture {
    binder: BinderId,
    layout: LayoutId,
    /// The type that it is held at, if the name is refined.
    held: Option<Held>,
}

/// A function that is being lowered.
struct Lowerer<'c, 'a> {
    context: &'c mut Context<'a>,
    builder: Builder,
    /// The name of the top-level function that the code is in.
    name: Rc<str>,
    unit: UnitId,
    module: &'a Module,
    body: &'a Body,
    solved: &'a Solved,
    scope: ScopeId,
    /// The scopes of the definitions around the code, which end with `scope`.
    scopes: Scopes,
    /// The value of each local name. A refined name has the value that was matched.
    values: FxHashMap<BinderId, Value>,
    /// The type that the value of each refined name is held at.
    held: FxHashMap<BinderId, Held>,
    /// The conversions, of a value from one type to another, that dominate the current block.
    conversions: Scoped<(Value, Ground, Ground), Value>,
}

/// A named function, or the function that computes a top-level value.
pub(crate) fn definition(
    context: &mut Context<'_>,
    outer: ScopeId,
    definition: DefinitionId,
    ground: Ground,
    mut surroundings: Surroundings,
) -> Function {
    let unit = &context.units[context.typing.unit_of(outer)];
    let body = &unit.module.body;
    let Definition { pattern, value, .. } = body.definitions[definition];
    let scope = context.typing.instantiate(outer, definition, unit.solved.exprs[value], ground);
    surroundings.scopes.push(scope);
    let binder = match body.patterns[pattern] {
        Pattern::Bind(binder) => Some(binder),
        _ => None,
    };
    let name = qualified(
        unit,
        &surroundings,
        binder.map_or("value", |name| unit.module.binder_name(name)),
    );
    // Under any other pattern, as in `f as g`, a lambda is a value for the names to be read from.
    if binder.is_some() && matches!(body.exprs[value], Expr::Lambda { .. }) {
        return function(context, name, value, ground, surroundings);
    }
    let builder = Builder::new(&*name, &[], context.layout(ground));
    Lowerer::new(context, builder, name, surroundings.scopes).finish(|this| this.expression(value))
}

/// A lambda with no name.
pub(crate) fn lambda(
    context: &mut Context<'_>,
    scope: ScopeId,
    lambda: ExprId,
    surroundings: Surroundings,
) -> Function {
    let unit = &context.units[context.typing.unit_of(scope)];
    let ground = context.typing.ground(scope, unit.solved.exprs[lambda]);
    function(context, qualified(unit, &surroundings, "lambda"), lambda, ground, surroundings)
}

/// The function of a lambda, which takes its captures after its parameters.
fn function(
    context: &mut Context<'_>,
    name: Rc<str>,
    lambda: ExprId,
    ground: Ground,
    Surroundings { name: outer, scopes, captures }: Surroundings,
) -> Function {
    let (parameters, result) = context.grounds().signature(ground);
    let mut layouts = context.layouts(&parameters);
    layouts.extend(captures.iter().map(|capture| capture.layout));
    let builder = Builder::new(&*name, &layouts, context.layout(result));
    Lowerer::new(context, builder, outer.unwrap_or(name), scopes).finish(|this| {
        let Expr::Lambda { parameters, body } = this.body.exprs[lambda] else {
            unreachable!("only lambdas are asked for as functions")
        };
        this.visit(lambda);
        let values = this.emitter().parameters();
        let (arguments, captured) = values.split_at(parameters.len());
        for (&Capture { binder, held, .. }, &value) in captures.iter().zip(captured) {
            this.values.insert(binder, value);
            this.held.extend(held.map(|held| (binder, held)));
        }
        for (&pattern, &argument) in this.body.pattern_lists[parameters].iter().zip(arguments) {
            this.destructure(pattern, argument);
        }
        this.expression(body)
    })
}

/// The function that computes one name of a top-level definition that destructures.
pub(crate) fn part(
    context: &mut Context<'_>,
    unit: UnitId,
    definition: DefinitionId,
    binder: BinderId,
    ground: Ground,
) -> Function {
    let (outer, source) = (context.typing.module_scope(unit), &context.units[unit]);
    let scope =
        context.typing.instantiate(outer, definition, source.solved.binders[binder], ground);
    let name = qualified(source, &Surroundings::default(), source.module.binder_name(binder));
    let builder = Builder::new(&*name, &[], context.layout(ground));
    Lowerer::new(context, builder, name, smallvec![scope]).finish(|this| {
        let written = this.body.definitions[definition];
        let ground = this.ground(written.value);
        let compute = this.context.request_definition(unit, definition, ground);
        let whole = this.emitter().emit(Managed::Global(compute), &[], ground);
        this.destructure(written.pattern, whole);
        this.variable(binder, this.solved.binders[binder])
    })
}

/// A function for an engine to start from, which gives an exit code.
pub(crate) fn root(context: &mut Context<'_>, unit: UnitId, root: Root) -> Function {
    const EXIT_CODE: LayoutId = LayoutId::number(NumberType::I32);
    let name = if let Root::Expect(_) = root { "expect" } else { "start" };
    let scopes = smallvec![context.typing.module_scope(unit)];
    Lowerer::new(context, Builder::new(name, &[], EXIT_CODE), name.into(), scopes).finish(|this| {
        match root {
            Root::Run(main) => {
                let function = this.variable(main, this.solved.binders[main]);
                let argument = this.builder.unit();
                return this.builder.call_closure(function, &[argument], EXIT_CODE);
            }
            Root::Print(main) => this.print(main),
            Root::Expect(expect) => _ = this.expression(expect),
        }
        this.builder.number(0, EXIT_CODE)
    })
}

/// A name after that of the top-level function or the module that it is in.
fn qualified(unit: &Unit<'_>, surroundings: &Surroundings, name: &str) -> Rc<str> {
    match surroundings.name.as_deref().unwrap_or(unit.name) {
        "" => name.into(),
        outer => format!("{outer}.{name}").into(),
    }
}

impl<'c, 'a> Lowerer<'c, 'a> {
    fn new(context: &'c mut Context<'a>, builder: Builder, name: Rc<str>, scopes: Scopes) -> Self {
        let scope = *scopes.last().expect("all code is in some scope");
        let unit = context.typing.unit_of(scope);
        let Unit { module, solved, .. } = context.units[unit];
        Self {
            context,
            builder,
            name,
            unit,
            module,
            body: &module.body,
            solved,
            scope,
            scopes,
            values: FxHashMap::default(),
            held: FxHashMap::default(),
            conversions: Scoped::default(),
        }
    }

    /// The function that returns the value that `body` gives.
    fn finish(mut self, body: impl FnOnce(&mut Self) -> Value) -> Function {
        let result = body(&mut self);
        self.emitter().finish(result);
        self.builder.finish()
    }

    fn emitter(&mut self) -> Emitter<'_, 'a> {
        Emitter { context: self.context, builder: &mut self.builder }
    }

    fn is_library(&self) -> bool {
        self.context.units[self.unit].is_library
    }

    fn ground_type(&mut self, node: TypeId) -> Ground {
        self.context.typing.ground(self.scope, node)
    }

    fn ground(&mut self, expr: ExprId) -> Ground {
        self.ground_type(self.solved.exprs[expr])
    }

    fn layout(&mut self, expr: ExprId) -> LayoutId {
        let ground = self.ground(expr);
        self.context.layout(ground)
    }

    fn report(&mut self, span: Span, kind: ProblemKind) {
        self.context.report(self.context.site(self.unit, span), kind);
    }

    /// Takes an expression of the user's as the place to blame for a limit, and describes its type.
    fn visit(&mut self, expr: ExprId) {
        if !self.is_library() && self.context.exceeded().is_none() {
            self.context.work.origin =
                Some(self.context.site(self.unit, self.module.spans.expr(expr)));
            self.context.describe_type(self.scope, self.solved.exprs[expr]);
        }
    }

    fn expressions(&mut self, exprs: Slice<ExprId>) -> Values {
        self.body.expr_lists[exprs].iter().map(|&expr| self.expression(expr)).collect()
    }

    fn expression(&mut self, expr: ExprId) -> Value {
        self.context.spend(1);
        if self.context.exceeded().is_some() {
            return self.builder.unreachable(LayoutId::NEVER);
        }
        self.visit(expr);
        ensure_stack(|| self.dispatch(expr))
    }

    fn dispatch(&mut self, expr: ExprId) -> Value {
        match self.body.exprs[expr] {
            Expr::Number(_) | Expr::Text(_) => {
                let ground = self.ground(expr);
                self.literal(self.unit, expr, ground)
            }
            Expr::Interpolation(parts) => self.interpolation(parts),
            Expr::Ingested(import) => self.ingested(expr, import),
            Expr::Variable(_) | Expr::External(_) => self.reference(expr),
            Expr::List(items) => self.list(expr, items),
            Expr::Tuple(_) | Expr::Record(_) => {
                let (fields, ground) = (self.fields(expr), self.ground(expr));
                self.record(&fields, ground)
            }
            Expr::Update { record, fields } => self.update(record, fields),
            Expr::Field { record, field } => {
                let field = self.context.typing.name(self.unit, field);
                self.field(expr, record, field)
            }
            Expr::Element { tuple, index } => {
                let element = self.element_name(index as usize);
                self.field(expr, tuple, element)
            }
            Expr::Tag { name, payloads } => {
                let (payloads, ground) = (self.expressions(payloads), self.ground(expr));
                self.tag(self.unit, name, &payloads, ground)
            }
            Expr::Wrap { value, .. } => self.expression(value),
            Expr::Lambda { .. } => self.closure(expr),
            Expr::Call { callee, arguments } => self.call(expr, callee, arguments),
            Expr::Unary { operator, operand } => {
                self.operator(Primitive::Unary(operator), &[operand])
            }
            Expr::Binary { operator, left, right } => self.binary(operator, left, right),
            Expr::If { condition, then, otherwise } => {
                self.conditional(expr, condition, then, otherwise)
            }
            Expr::When { condition, branches, .. } => self.when(expr, condition, branches),
            Expr::Block { statements, result } => {
                self.body.statements[statements].iter().for_each(|&step| self.statement(step));
                self.expression(result)
            }
            Expr::Return(value) => self.leave(expr, value, Terminator::Return),
            Expr::Crash(message) => self.leave(expr, message, Terminator::Crash),
            Expr::Dbg(operand) => self.debug(operand),
            Expr::Expect { condition, shown } => self.expect(expr, condition, shown),
            _ => self.unsupported(expr, "an expression with an error in it"),
        }
    }

    fn unsupported(&mut self, expr: ExprId, what: &str) -> Value {
        self.report(self.module.spans.expr(expr), ProblemKind::Unsupported(what.into()));
        let layout = self.layout(expr);
        self.builder.unreachable(layout)
    }
}
