//! Finds the functions that a program starts from.

use whittle_base::NumberType;
use whittle_canonicalize::{BinderId, Entry};
use whittle_solve::ModuleId;

use crate::boundary::{Barrier, Survey, is_concrete, parameters_of};
use crate::ground::{Head, RowKind};
use crate::input::{Roots, Site, UnitId, Units};
use crate::top_level::TopLevel;
use crate::typing::Typing;
use crate::work::{Item, Root};

/// The roots of a program, each with its place.
pub(crate) fn find<'a>(
    roots: Roots<'_>,
    mut survey: Survey<'_, 'a>,
    top_level: &TopLevel<'a>,
) -> Vec<(Item<'a>, Site)> {
    let (units, typing) = (survey.typing.units, &mut *survey.typing);
    match roots {
        Roots::Exports(module, names) => exports(&mut survey, top_level, module, names),
        Roots::Main(module) => entry(typing, module).into_iter().collect(),
        Roots::Expects(modules) => modules.iter().flat_map(|&it| expects(units, it)).collect(),
        Roots::Everything(module) => {
            let items: Vec<_> =
                entry(typing, module).into_iter().chain(expects(units, module)).collect();
            if items.is_empty() { concrete_definitions(typing, top_level, module) } else { items }
        }
    }
}

fn exports<'a>(
    survey: &mut Survey<'_, 'a>,
    top_level: &TopLevel<'a>,
    module: ModuleId,
    names: &[BinderId],
) -> Vec<(Item<'a>, Site)> {
    let units = survey.typing.units;
    for (unit, source) in units.iter().enumerate() {
        for &binder in &source.module.hosted {
            let crossing = survey.crossing(unit, binder, true);
            survey.surveyor.boundary.hosted.push(crossing);
        }
    }
    let (unit, mut roots) = (units.id(module), Vec::new());
    for &binder in names {
        let mut crossing = survey.crossing(unit, binder, false);
        if top_level
            .definition(unit, binder)
            .is_some_and(|it| units[unit].module.needs_parameters(it))
        {
            crossing.signature = Err(Barrier::NotConcrete);
        }
        let site = Site { module, span: units[unit].module.spans.binder(binder) };
        roots.extend(
            crossing.signature.is_ok().then_some((Item::Root(unit, Root::Export(binder)), site)),
        );
        survey.surveyor.boundary.exports.push(crossing);
    }
    roots
}

fn entry<'a>(typing: &mut Typing<'a>, module: ModuleId) -> Option<(Item<'a>, Site)> {
    let unit = typing.units.id(module);
    let (root, main) = match typing.units[unit].module.entry? {
        Entry::Value(main) => (Root::Print(main), main),
        Entry::Effects(main) if gives_exit_code(typing, unit, main) => (Root::Run(main), main),
        Entry::Effects(_) => {
            typing.fault("the entry does not have the type `{} => I32`");
            return None;
        }
        other => {
            typing.fault(format!("{other:?} is an unknown kind of entry"));
            return None;
        }
    };
    let span = typing.units[unit].module.spans.binder(main);
    Some((Item::Root(unit, root), Site { module, span }))
}

fn gives_exit_code(typing: &mut Typing<'_>, unit: UnitId, main: BinderId) -> bool {
    let ground = typing.ground(typing.module_scope(unit), typing.units[unit].solved.binders[main]);
    let grounds = &mut typing.grounds;
    let wanted =
        [grounds.empty(RowKind::Record), grounds.intern(Head::Number(NumberType::I32), &[])];
    ground == grounds.intern(Head::Function, &wanted)
}

fn expects<'a>(units: &'a Units<'a>, module: ModuleId) -> impl Iterator<Item = (Item<'a>, Site)> {
    let unit = units.id(module);
    let expects = units[unit].module.expects.iter().filter(|expect| !expect.needs_parameters);
    expects.map(move |expect| {
        (Item::Root(unit, Root::Expect(expect.body)), Site { module, span: expect.span })
    })
}

fn concrete_definitions<'a>(
    typing: &mut Typing<'a>,
    top_level: &TopLevel<'a>,
    module: ModuleId,
) -> Vec<(Item<'a>, Site)> {
    let unit = typing.units.id(module);
    let (source, outer) = (&typing.units[unit], typing.module_scope(unit));
    // What only the result leaves open, such as the rest of a union, takes its default.
    let mut concrete = source.module.exposed_values.clone();
    concrete.retain(|&name| {
        is_concrete(typing, unit, parameters_of(typing, unit, source.solved.binders[name]))
    });
    let item = |&binder: &BinderId| {
        let definition =
            top_level.definition(unit, binder).filter(|&it| !source.module.needs_parameters(it))?;
        let value = source.module.body.definitions[definition].value;
        let ground = typing.ground(outer, source.solved.exprs[value]);
        let site = Site { module, span: source.module.spans.binder(binder) };
        Some((Item::Definition { outer, definition, ground }, site))
    };
    concrete.iter().filter_map(item).collect()
}
