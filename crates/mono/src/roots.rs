//! Finds the functions that a program starts from.

use whittle_canonicalize::{BinderId, Entry};
use whittle_solve::{ModuleId, Type};

use crate::input::{Roots, Site, Unit, Units};
use crate::top_level::TopLevel;
use crate::typing::{Typing, variables_in};
use crate::work::{Item, Root};

/// The roots of a program, each with its place.
pub(crate) fn find<'a>(
    roots: Roots<'_>,
    typing: &mut Typing<'a>,
    top_level: &TopLevel<'a>,
) -> Vec<(Item<'a>, Site)> {
    let units = typing.units;
    match roots {
        Roots::Main(module) => entry(typing, module).into_iter().collect(),
        Roots::Expects(modules) => modules.iter().flat_map(|&it| expects(units, it)).collect(),
        Roots::Everything(module) => {
            let items: Vec<_> =
                entry(typing, module).into_iter().chain(expects(units, module)).collect();
            if items.is_empty() { concrete_definitions(typing, top_level, module) } else { items }
        }
    }
}

fn entry<'a>(typing: &mut Typing<'a>, module: ModuleId) -> Option<(Item<'a>, Site)> {
    let unit = typing.units.id(module);
    let (root, main) = match typing.units[unit].module.entry? {
        Entry::Value(main) => (Root::Print(main), main),
        Entry::Effects(main) => (Root::Run(main), main),
        other => {
            typing.fault(format!("{other:?} is an unknown kind of entry"));
            return None;
        }
    };
    let span = typing.units[unit].module.spans.binder(main);
    Some((Item::Root(unit, root), Site { module, span }))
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
    let concrete = source.module.exposed_values.iter().filter(|&&name| is_concrete(source, name));
    let item = |&binder: &BinderId| {
        let definition =
            top_level.definition(unit, binder).filter(|&it| !source.module.needs_parameters(it))?;
        let value = source.module.body.definitions[definition].value;
        let ground = typing.ground(outer, source.solved.exprs[value]);
        let site = Site { module, span: source.module.spans.binder(binder) };
        Some((Item::Definition { outer, definition, ground }, site))
    };
    concrete.filter_map(item).collect()
}

/// Whether a caller has no say in a definition's types. What only the result leaves open, such as
/// the rest of a union, takes its default.
fn is_concrete(unit: &Unit<'_>, name: BinderId) -> bool {
    let types = &unit.solved.types;
    let Type::Function { parameters, .. } = types.get(types.real(unit.solved.binders[name])) else {
        return true;
    };
    variables_in(types, types.list(parameters).to_vec()).is_empty()
}
