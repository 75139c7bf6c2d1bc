//! Starts and ends the functions that come from the source.

use std::rc::Rc;

use smallvec::smallvec;
use whittle_base::{NumberType, Span};
use whittle_canonicalize::{BinderId, Definition, DefinitionId, Expr, ExprId, Pattern};
use whittle_ir::layout::LayoutId;
use whittle_ir::{Builder, Function, Value};

use super::decision::Expressions;
use super::lowerer::{Header, Lowerer};
use crate::abilities::Subject;
use crate::ground::{Ground, Head};
use crate::input::{Unit, UnitId};
use crate::locals::unwrapped;
use crate::parts::Parts;
use crate::typing::ScopeId;
use crate::work::{Environment, Item, Root};

/// A named function, or the function that computes a top-level value.
pub(crate) fn definition(
    parts: &mut Parts<'_>,
    outer: ScopeId,
    definition: DefinitionId,
    ground: Ground,
    mut environment: Environment,
) -> Function {
    let unit = &parts.units[parts.typing.unit_of(outer)];
    let body = &unit.module.body;
    let Definition { pattern, value, .. } = body.definitions[definition];
    let subject =
        Subject::Definition { definition, scheme: unit.solved.exprs[value], wanted: ground };
    let Some(scope) = parts.scope(outer, &environment.scopes, subject) else { return refused() };
    environment.scopes.push(scope);
    let binder =
        if let Pattern::Bind(binder) = body.patterns[pattern] { Some(binder) } else { None };
    let name =
        qualified(unit, &environment, binder.map_or("value", |name| unit.module.binder_name(name)));
    // Under any other pattern, as in `f as g`, a lambda is a value for the names to be read from.
    if binder.is_some() && matches!(body.exprs[value], Expr::Lambda { .. }) {
        return function(parts, parts.typing.unit_of(outer), name, value, ground, environment);
    }
    // A local name for `@Name(lambda)` is that lambda, while a top-level one is a value.
    let inner = unwrapped(body, value);
    if environment.name.is_some() && inner != value {
        let ground = parts.typing.ground(scope, unit.solved.exprs[inner]);
        return function(parts, parts.typing.unit_of(outer), name, inner, ground, environment);
    }
    let span = unit.module.spans.expr(value);
    computation(parts, name, span, ground, environment, |this| this.expression(value))
}

/// A function that gives a value of the type `ground`, and takes only what it captures.
fn computation(
    parts: &mut Parts<'_>,
    name: Rc<str>,
    span: Span,
    ground: Ground,
    Environment { scopes, captures, .. }: Environment,
    body: impl FnOnce(&mut Lowerer<'_, '_>) -> Value,
) -> Function {
    let parameters: Vec<_> = captures.iter().map(|capture| capture.layout).collect();
    let result = parts.representations.layout(&mut parts.typing, ground);
    let header = Header { parameters: &parameters, ..Header::of_value(name, span, result) };
    Lowerer::new(parts, header, scopes).finish(|this| {
        let captured = this.emitter().parameters();
        this.receive(&captures, &captured);
        body(this)
    })
}

/// A lambda with no name.
pub(crate) fn lambda(
    parts: &mut Parts<'_>,
    scope: ScopeId,
    lambda: ExprId,
    environment: Environment,
) -> Function {
    let unit = &parts.units[parts.typing.unit_of(scope)];
    let ground = parts.typing.ground(scope, unit.solved.exprs[lambda]);
    function(
        parts,
        parts.typing.unit_of(scope),
        qualified(unit, &environment, "lambda"),
        lambda,
        ground,
        environment,
    )
}

/// The function of a lambda, which takes its captures after its parameters.
fn function(
    parts: &mut Parts<'_>,
    unit: UnitId,
    name: Rc<str>,
    lambda: ExprId,
    ground: Ground,
    Environment { name: outer, scopes, captures }: Environment,
) -> Function {
    let (parameters, result) = parts.typing.grounds.signature(ground);
    let mut layouts = parts.representations.layout_each(&mut parts.typing, &parameters);
    layouts.extend(captures.iter().map(|capture| capture.layout));
    let result = parts.representations.layout(&mut parts.typing, result);
    let span = parts.units[unit].module.spans.expr(lambda);
    let header = Header { name, outer, span, parameters: &layouts, result };
    Lowerer::new(parts, header, scopes).finish(|this| {
        let Expr::Lambda { parameters, body } = this.body.exprs[lambda] else {
            unreachable!("only lambdas are asked for as functions")
        };
        this.visit(lambda);
        let values = this.emitter().parameters();
        let (arguments, captured) = values.split_at(parameters.len());
        this.receive(&captures, captured);
        for (&pattern, &argument) in this.body.pattern_lists[parameters].iter().zip(arguments) {
            this.destructure(pattern, argument);
        }
        this.expression(body)
    })
}

/// The function that computes one name of a top-level definition that destructures.
pub(crate) fn part(
    parts: &mut Parts<'_>,
    outer: ScopeId,
    definition: DefinitionId,
    binder: BinderId,
    ground: Ground,
    mut environment: Environment,
) -> Function {
    let source = &parts.units[parts.typing.unit_of(outer)];
    let scheme = source.solved.binders[binder];
    let subject = Subject::Definition { definition, scheme, wanted: ground };
    let Some(scope) = parts.scope(outer, &[], subject) else { return refused() };
    environment.scopes.push(scope);
    let name = qualified(source, &environment, source.module.binder_name(binder));
    computation(parts, name, source.module.spans.binder(binder), ground, environment, |this| {
        let written = this.body.definitions[definition];
        let (ground, home) = (this.ground(written.value), this.home(this.unit, definition, None));
        let whole = this.computed(Item::Definition { outer, definition, ground }, home, ground);
        this.destructure(written.pattern, whole);
        this.variable(binder, this.solved.binders[binder])
    })
}

/// A function that has an annotation alone, and crashes when it is called.
pub(crate) fn undefined(
    parts: &mut Parts<'_>,
    unit: UnitId,
    binder: BinderId,
    ground: Ground,
) -> Function {
    let source = &parts.units[unit];
    let name = qualified(source, &Environment::default(), source.module.binder_name(binder));
    let (parameters, result) = parts.typing.grounds.signature(ground);
    let parameters = parts.representations.layout_each(&mut parts.typing, &parameters);
    let layout = parts.representations.layout(&mut parts.typing, result);
    let header = Header::of_value(name, source.module.spans.binder(binder), layout);
    let scopes = smallvec![parts.typing.module_scope(unit)];
    Lowerer::new(parts, Header { parameters: &parameters, ..header }, scopes)
        .finish(|this| this.crash_undefined(unit, binder, result))
}

/// A function for an engine to start from, which gives an exit code.
pub(crate) fn root(parts: &mut Parts<'_>, unit: UnitId, root: Root) -> Function {
    const EXIT_CODE: LayoutId = LayoutId::number(NumberType::I32);
    let spans = &parts.units[unit].module.spans;
    let (name, span, subject) = match root {
        Root::Print(main) | Root::Run(main) => ("start", spans.binder(main), Subject::Main(main)),
        Root::Export(name) => ("export", spans.binder(name), Subject::Main(name)),
        Root::Expect(expect) => ("expect", spans.expr(expect), Subject::Expect(expect)),
    };
    let outer = parts.typing.module_scope(unit);
    let Some(scope) = parts.scope(outer, &[], subject) else { return refused() };
    let scopes = smallvec![scope];
    Lowerer::new(parts, Header::of_value(name.into(), span, EXIT_CODE), scopes).finish(|this| {
        match root {
            Root::Run(main) => {
                let function = this.variable(main, this.solved.binders[main]);
                let argument = this.builder.unit();
                return this.builder.call_closure(function, &[argument], EXIT_CODE);
            }
            Root::Print(main) => this.print(main),
            Root::Export(name) => export(this, name),
            Root::Expect(expect) => {
                this.exit_code = Some(this.builder.number(0, EXIT_CODE));
                this.expression(expect);
            }
        }
        this.exit_code.unwrap_or_else(|| this.builder.number(0, EXIT_CODE))
    })
}

fn export(this: &mut Lowerer<'_, '_>, name: BinderId) {
    let ty = this.solved.binders[name];
    let ground = this.parts.typing.ground(this.scope, ty);
    if this.parts.typing.grounds.head(ground) != Head::Function {
        let value = this.variable(name, ty);
        return this.deriver().send(value, ground);
    }
    // Computing the function may call Rust, which uses the channel too.
    let (parameters, result) = this.parts.typing.grounds.signature(ground);
    let arguments: Vec<_> = parameters.iter().map(|&it| this.deriver().receive(it)).collect();
    let (function, layout) = (this.variable(name, ty), this.emitter().layout(result));
    let value = this.builder.call_closure(function, &arguments, layout);
    this.deriver().send(value, result);
}

/// What stands for a function that has a problem, in a program that will be thrown away.
fn refused() -> Function {
    Builder::new("refused", &[], LayoutId::NEVER).finish()
}

/// A name after that of the top-level function or the module that it is in.
fn qualified(unit: &Unit<'_>, environment: &Environment, name: &str) -> Rc<str> {
    match environment.name.as_deref().unwrap_or(unit.name) {
        "" => name.into(),
        outer => format!("{outer}.{name}").into(),
    }
}
