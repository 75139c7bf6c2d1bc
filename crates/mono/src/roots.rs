//! Finds the functions that a program starts from.

use rustc_hash::FxHashSet;
use whittle_canonicalize::{BinderId, Entry};
use whittle_solve::{ModuleId, Type, TypeId, Types};

use crate::input::{Roots, Site, Unit, Units};
use crate::top_level::TopLevel;
use crate::typing::{FlatRow, Typing};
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
        let definition = top_level.definition(unit, binder)?;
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
    !have_variables(types, types.list(parameters).to_vec())
}

fn have_variables(types: &Types, mut pending: Vec<TypeId>) -> bool {
    let mut seen = FxHashSet::default();
    while let Some(node) = pending.pop().map(|node| types.real(node)) {
        match types.get(node) {
            _ if !seen.insert(node) => {}
            Type::Variable(_) => return true,
            Type::List(inner) | Type::Box(inner) => pending.push(inner),
            Type::Num(inner) | Type::Integer(inner) | Type::Fraction(inner) => pending.push(inner),
            Type::Opaque { arguments, .. } => pending.extend(types.list(arguments)),
            Type::Function { parameters, result, .. } => {
                pending.extend(types.list(parameters).iter().chain([&result]));
            }
            Type::Union { .. } | Type::Record { .. } | Type::Tuple { .. } => {
                let FlatRow { tags, fields, rest } = FlatRow::of(types, node);
                pending.extend(tags.iter().flat_map(|tag| types.list(tag.payloads)));
                pending.extend(fields.iter().map(|field| field.value).chain(rest));
            }
            Type::Bool
            | Type::Str
            | Type::Precision(_)
            | Type::EmptyRecord
            | Type::EmptyTuple
            | Type::EmptyUnion => {}
            // These are not types of values, which grounding them reports.
            Type::Link(_)
            | Type::Alias { .. }
            | Type::Error
            | Type::Pure
            | Type::Effectful
            | Type::Present
            | Type::Absent => {}
            unknown => unreachable!("{unknown:?} is an unknown kind of type"),
        }
    }
    false
}
