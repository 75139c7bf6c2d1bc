//! Builds every function that the roots reach, one after another.

use whittle_ir::{Builder, Fault, Function, Program, Value};

use crate::boundary::Survey;
use crate::derive::{self, Deriver};
use crate::ground::{Ground, Head, RowKind};
use crate::input::{Roots, Site, UnitId};
use crate::parts::Parts;
use crate::problem::ProblemKind;
use crate::typing::Typing;
use crate::work::{Item, Job};
use crate::{lower, primitive, roots};

/// What building a function costs besides its expressions, in expressions.
const FUNCTION_COST: usize = 10;

/// Asks for the roots of a program, and gives their places.
pub(crate) fn request_roots(
    parts: &mut Parts<'_>,
    program: &mut Program,
    roots: Roots<'_>,
) -> Vec<Site> {
    let Parts { surveyor, typing, representations, top_level, .. } = parts;
    let found = roots::find(roots, Survey { surveyor, typing, representations }, top_level);
    let request = |(item, site)| {
        parts.work.origin = Some(site);
        program.roots.push(parts.work.request(item));
        site
    };
    found.into_iter().map(request).collect()
}

/// Builds every function that has been asked for, and all that those ask for. It stops at a limit,
/// which is a problem.
pub(crate) fn build_requested(parts: &mut Parts<'_>, program: &mut Program) -> Result<(), Fault> {
    while !parts.has_failed()
        && let Some(job) = parts.work.next_job()
    {
        parts.budget.spend(FUNCTION_COST);
        let is_library =
            home(&parts.typing, job.item).is_none_or(|unit| parts.units[unit].is_library);
        let function = program.declare();
        program[function] = build(parts, job);
        program[function].is_library = is_library;
    }
    // Past a limit, types are stand-ins that need not agree.
    if let Some((limit, site)) = parts.exceeded().zip(parts.work.origin) {
        parts.problems.report(site, ProblemKind::Limit(limit));
    } else if let Some(complaint) = parts.typing.complaint() {
        let function = program.functions.last().map(|it| format!(", in {}", it.name));
        let place = parts.work.origin.map(|Site { module, span }| {
            let unit = parts.units.id(module);
            let (line, column) = parts.positions.line_and_column(unit, span);
            format!(", reached from {}:{line}:{column}", parts.units[unit].file)
        });
        let complaint: String =
            [complaint.to_owned()].into_iter().chain(function).chain(place).collect();
        return Err(Fault::new(complaint).after("lower"));
    }
    Ok(())
}

/// The module that an item is written in, unless the compiler makes it up.
fn home(typing: &Typing<'_>, item: Item<'_>) -> Option<UnitId> {
    match item {
        Item::Definition { outer: scope, .. }
        | Item::Part { outer: scope, .. }
        | Item::Lambda { scope, .. } => Some(typing.unit_of(scope)),
        Item::Undefined(unit, ..) | Item::Root(unit, _) => Some(unit),
        Item::Constructor(..)
        | Item::Primitive(..)
        | Item::Derived(..)
        | Item::Vacuous(_)
        | Item::Send(_)
        | Item::Receive(_) => None,
    }
}

fn build<'a>(parts: &mut Parts<'a>, Job { item, environment, .. }: Job<'a>) -> Function {
    match item {
        Item::Definition { outer, definition, ground } => {
            lower::definition(parts, outer, definition, ground, environment)
        }
        Item::Part { outer, definition, binder, ground } => {
            lower::part(parts, outer, definition, binder, ground, environment)
        }
        Item::Undefined(unit, binder, ground) => {
            match parts.survey().call_out(unit, binder, ground) {
                Some(call) => {
                    let name = parts.units[unit].module.binder_name(binder).to_owned();
                    wrapper(parts, name, ground, |deriver, arguments| {
                        deriver.call_out(call, ground, arguments)
                    })
                }
                None => lower::undefined(parts, unit, binder, ground),
            }
        }
        Item::Send(ground) => {
            let nothing = parts.typing.grounds.empty(RowKind::Record);
            let function = parts.typing.grounds.intern(Head::Function, &[ground, nothing]);
            wrapper(parts, "send".to_owned(), function, |deriver, value| {
                deriver.define_send(value[0], ground)
            })
        }
        Item::Receive(ground) => {
            let function = parts.typing.grounds.intern(Head::Function, &[ground]);
            wrapper(parts, "receive".to_owned(), function, |deriver, _| {
                deriver.define_receive(ground)
            })
        }
        Item::Lambda { scope, lambda } => lower::lambda(parts, scope, lambda, environment),
        Item::Root(unit, root) => lower::root(parts, unit, root),
        Item::Derived(derived, ground) => {
            parts.budget.spend(parts.typing.grounds.children(ground).len());
            let layout = parts.representations.layout(&mut parts.typing, ground);
            let mut builder = derive::start(derived, layout);
            derive::define(&mut parts.deriver(&mut builder), derived, ground);
            builder.finish()
        }
        Item::Constructor(tag, ground) => {
            let name = parts.typing.grounds.names.text(tag).to_owned();
            let (_, union) = parts.typing.grounds.signature(ground);
            wrapper(parts, name, ground, |deriver, payloads| {
                deriver.emitter.tag(union, tag, payloads)
            })
        }
        Item::Vacuous(ground) => wrapper(parts, "vacuous".to_owned(), ground, |deriver, _| {
            let (parameters, result) = deriver.grounds().signature(ground);
            let can_be_called = parameters.iter().all(|&it| deriver.emitter.is_inhabited(it));
            let value = can_be_called.then(|| deriver.vacuous(result)).flatten();
            value.unwrap_or_else(|| deriver.emitter.unreachable(result))
        }),
        Item::Primitive(called, ground) => {
            wrapper(parts, called.name().to_owned(), ground, |deriver, arguments| {
                primitive::call(deriver, called, ground, arguments)
            })
        }
    }
}

/// A function of a ground type that returns what `body` makes of its parameters.
fn wrapper<'a>(
    parts: &mut Parts<'a>,
    name: String,
    ground: Ground,
    body: impl FnOnce(&mut Deriver<'_, 'a>, &[Value]) -> Value,
) -> Function {
    let Parts { typing, representations, .. } = parts;
    let (parameters, result) = typing.grounds.signature(ground);
    let parameters = representations.layout_each(typing, &parameters);
    let mut builder = Builder::new(name, &parameters, representations.layout(typing, result));
    let deriver = &mut parts.deriver(&mut builder);
    let result = body(deriver, &deriver.emitter.parameters());
    deriver.emitter.finish(result);
    builder.finish()
}
