//! Finds the functions that a program starts from.

use rustc_hash::FxHashSet;
use whittle_canonicalize::{BinderId, Entry};
use whittle_solve::{ModuleId, Type, TypeId, Types};

use super::{Item, Root};
use crate::context::Context;
use crate::typing::FlatRow;
use crate::{Roots, Site, Unit};

impl<'a> Context<'a> {
    /// Asks for the roots of the program, and gives their places.
    pub(crate) fn request_roots(&mut self, roots: Roots<'_>) -> Vec<Site> {
        let items = match roots {
            Roots::Main(module) => self.entry(module).into_iter().collect(),
            Roots::Expects(modules) => {
                modules.iter().flat_map(|&module| self.expects(module)).collect()
            }
            Roots::Everything(module) => {
                let items: Vec<_> =
                    self.entry(module).into_iter().chain(self.expects(module)).collect();
                if items.is_empty() { self.concrete_definitions(module) } else { items }
            }
        };
        for &(item, site) in &items {
            self.work.origin = Some(site);
            let function = self.request(item);
            self.program.roots.push(function);
        }
        items.into_iter().map(|(_, site)| site).collect()
    }

    fn entry(&self, module: ModuleId) -> Option<(Item<'a>, Site)> {
        let unit = self.typing.unit(module);
        let (root, main) = match self.units[unit].module.entry? {
            Entry::Value(main) => (Root::Print(main), main),
            Entry::Effects(main) => (Root::Run(main), main),
            _ => return None,
        };
        let span = self.units[unit].module.spans.binder(main);
        Some((Item::Root(unit, root), Site { module, span }))
    }

    fn expects(&self, module: ModuleId) -> impl Iterator<Item = (Item<'a>, Site)> {
        let unit = self.typing.unit(module);
        let expects = self.units[unit].module.expects.iter();
        expects.map(move |expect| {
            (Item::Root(unit, Root::Expect(expect.body)), Site { module, span: expect.span })
        })
    }

    fn concrete_definitions(&mut self, module: ModuleId) -> Vec<(Item<'a>, Site)> {
        let unit = self.typing.unit(module);
        let (source, outer) = (&self.units[unit], self.typing.module_scope(unit));
        let concrete =
            source.module.exposed_values.iter().filter(|&&name| is_concrete(source, name));
        let item = |&binder: &BinderId| {
            let definition = self.targets.definition(unit, binder)?;
            let value = source.module.body.definitions[definition].value;
            let ground = self.typing.ground(outer, source.solved.exprs[value]);
            let site = Site { module, span: source.module.spans.binder(binder) };
            Some((Item::Definition { outer, definition, ground }, site))
        };
        concrete.filter_map(item).collect()
    }
}

/// Whether a caller has no say in a definition's types. What only the result leaves open, such as
/// the rest of a union, takes its default.
fn is_concrete(unit: &Unit<'_>, name: BinderId) -> bool {
    let types = &unit.solved.types;
    match types.get(types.real(unit.solved.binders[name])) {
        Type::Function { parameters, .. } => {
            !have_variables(types, types.list(parameters).to_vec())
        }
        _ => true,
    }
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
            _ => {
                let FlatRow { tags, fields, rest } = FlatRow::of(types, node);
                pending.extend(tags.iter().flat_map(|tag| types.list(tag.payloads)));
                pending.extend(fields.iter().map(|field| field.value).chain(rest));
            }
        }
    }
    false
}
