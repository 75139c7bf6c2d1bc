//! Starts and ends the functions that come from the source.

use std::rc::Rc;

use smallvec::smallvec;
use whittle_base::NumberType;
use whittle_canonicalize::{BinderId, Definition, DefinitionId, Expr, ExprId, Pattern};
use whittle_ir::layout::LayoutId;
use whittle_ir::{Builder, Function, Managed};

use super::decision::Expressions;
use super::lowerer::{Header, Lowerer};
use crate::abilities::Subject;
use crate::ground::Ground;
use crate::input::{Unit, UnitId};
use crate::parts::Parts;
use crate::typing::ScopeId;
use crate::work::{Capture, Environment, Root};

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
    let result = parts.representations.layout(&mut parts.typing, ground);
    let header = Header::of_value(name, unit.module.spans.expr(value), result);
    Lowerer::new(parts, header, environment.scopes).finish(|this| this.expression(value))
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
    parts: &mut Parts<'_>,
    unit: UnitId,
    definition: DefinitionId,
    binder: BinderId,
    ground: Ground,
) -> Function {
    let (outer, source) = (parts.typing.module_scope(unit), &parts.units[unit]);
    let scheme = source.solved.binders[binder];
    let subject = Subject::Definition { definition, scheme, wanted: ground };
    let Some(scope) = parts.scope(outer, &[], subject) else { return refused() };
    let name = qualified(source, &Environment::default(), source.module.binder_name(binder));
    let result = parts.representations.layout(&mut parts.typing, ground);
    let header = Header::of_value(name, source.module.spans.binder(binder), result);
    Lowerer::new(parts, header, smallvec![scope]).finish(|this| {
        let written = this.body.definitions[definition];
        let ground = this.ground(written.value);
        let compute =
            this.parts.work.request_definition(&this.parts.typing, unit, definition, ground);
        let whole = this.emitter().emit(Managed::Global(compute), &[], ground);
        this.destructure(written.pattern, whole);
        this.variable(binder, this.solved.binders[binder])
    })
}

/// A function for an engine to start from, which gives an exit code.
pub(crate) fn root(parts: &mut Parts<'_>, unit: UnitId, root: Root) -> Function {
    const EXIT_CODE: LayoutId = LayoutId::number(NumberType::I32);
    let spans = &parts.units[unit].module.spans;
    let (name, span, subject) = match root {
        Root::Print(main) | Root::Run(main) => ("start", spans.binder(main), Subject::Main(main)),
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
            Root::Expect(expect) => {
                this.exit_code = Some(this.builder.number(0, EXIT_CODE));
                this.expression(expect);
            }
        }
        this.exit_code.unwrap_or_else(|| this.builder.number(0, EXIT_CODE))
    })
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
