//! What a module takes from the interfaces of others.

use la_arena::ArenaMap;
use rustc_hash::{FxHashMap, FxHashSet};
use whittle_base::{Name, Pool, Slice};
use whittle_canonicalize::{AbilityName, BinderId, ExternalId, ImportId, ImportKind, Module};

use super::exports::{Exposed, Interface, Member, Parameters};
use super::transfer::Transfer;
use crate::annotations::Template;
use crate::print::{Printer, Style};
use crate::problem::ProblemKind;
use crate::reporter::Reporter;
use crate::store::Store;
use crate::types::{AbilityKey, ModuleId, TailFlow, TypeId};

/// The type of an imported value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Imported {
    pub(crate) ty: TypeId,
    pub(crate) flows: Slice<TailFlow>,
    /// What it would be without refinement, if that may differ.
    pub(crate) unrefined: Option<TypeId>,
}

/// What a module has taken from others. A name that could not be found has no entry.
#[derive(Default, PartialEq, Eq)]
pub(crate) struct Imports {
    pub(crate) values: ArenaMap<ExternalId, (ModuleId, BinderId)>,
    pub(crate) schemes: ArenaMap<ExternalId, Imported>,
    pub(crate) flows: Pool<TailFlow>,
    pub(crate) templates: ArenaMap<ExternalId, Template>,
    pub(crate) abilities: FxHashMap<ExternalId, AbilityKey>,
    /// The values that are members of abilities.
    pub(crate) members: FxHashMap<ExternalId, Member>,
    /// All the members of each ability that this module implements.
    pub(crate) implemented: FxHashMap<ExternalId, Vec<(Name, Option<Member>)>>,
    /// What each import with arguments takes, by the name of those.
    pub(crate) parameters: FxHashMap<BinderId, (ImportId, Parameters)>,
    /// The hidden tails in the imported types, unless values can arrive in them.
    pub(crate) outputs: FxHashSet<TypeId>,
}

/// How many missing names get a list of candidates, each of which costs as much as the interface.
const MOST_SUGGESTIONS: usize = 100;

impl Imports {
    /// Copies the types of what `module` names from the `interfaces` of its imports into `store`.
    pub(crate) fn new<'i>(
        module: &Module,
        interfaces: &dyn Fn(ImportId) -> Option<&'i Interface>,
        store: &mut Store,
        reporter: &mut Reporter,
    ) -> Self {
        let (mut imports, mut outputs) = (Self::default(), FxHashSet::default());
        let opaques = module.types.declarations.values().filter_map(|it| it.opaque.as_ref());
        for implementation in opaques.flat_map(|opaque| &opaque.implementations) {
            if let AbilityName::External(id) = implementation.ability {
                imports.implemented.insert(id, Vec::new());
            }
        }
        let mut copies = FxHashMap::default();
        for (id, external) in module.externals.iter() {
            let Some(interface) = interfaces(external.import) else { continue };
            let name = module.names.text(external.name);
            let found = interface.types.names.get(name).and_then(|it| interface.exposed.get(&it));
            if let Some(exposed) = found {
                let copies = copies.entry(interface.module).or_default();
                let mut transfer =
                    Transfer { from: &interface.types, to: store, copies, outputs: &mut outputs };
                imports.take(id, interface.module, exposed, &mut transfer);
            } else {
                let suggests = reporter.len() < MOST_SUGGESTIONS;
                let candidates = if suggests { interface.names() } else { Vec::new() };
                let (import, name) = (external.import, name.to_owned());
                let problem = ProblemKind::NotExposed { import, name, candidates };
                reporter.report(store, external.span, problem);
            }
        }
        for (id, import) in module.imports.iter().filter(|(_, it)| it.kind != ImportKind::File) {
            let Some(interface) = interfaces(id) else { continue };
            let problem = match (&interface.parameters, import.arguments) {
                (None, None) => continue,
                (None, Some(_)) => ProblemKind::NeedlessArguments(id),
                (Some(parameters), None) => {
                    let parameters =
                        Printer::new(&interface.types, Style::Message).add(parameters.ty);
                    ProblemKind::MissingArguments { import: id, parameters: parameters.finish() }
                }
                (Some(parameters), Some(arguments)) => {
                    let copies = copies.entry(interface.module).or_default();
                    let mut transfer = Transfer {
                        from: &interface.types,
                        to: store,
                        copies,
                        outputs: &mut outputs,
                    };
                    imports
                        .parameters
                        .insert(arguments, (id, copy_parameters(parameters, &mut transfer)));
                    continue;
                }
            };
            reporter.report(store, import.span, problem);
        }
        Self { outputs, ..imports }
    }

    fn take(
        &mut self,
        id: ExternalId,
        from: ModuleId,
        exposed: &Exposed,
        transfer: &mut Transfer<'_>,
    ) {
        match exposed {
            Exposed::Value { binder, ty, flows, unrefined, member } => {
                let ty = transfer.copy(*ty);
                let flows =
                    self.flows.extend(flows.iter().map(|flow| flow.map(|id| transfer.copy(id))));
                let unrefined = unrefined.map(|ty| transfer.copy(ty));
                self.schemes.insert(id, Imported { ty, flows, unrefined });
                self.values.insert(id, (from, *binder));
                self.members.extend(member.map(|member| (id, copy_member(member, transfer))));
            }
            &Exposed::Type(template) => {
                let (parameters, ty) =
                    (transfer.list(template.parameters), transfer.copy(template.ty));
                self.templates.insert(id, Template { parameters, ty, ..template });
            }
            Exposed::Ability(ability, members) => {
                self.abilities.insert(id, transfer.ability(*ability));
                if let Some(copies) = self.implemented.get_mut(&id) {
                    copies.extend(members.iter().map(|&(name, member)| {
                        (transfer.name(name), member.map(|member| copy_member(member, transfer)))
                    }));
                }
            }
        }
    }
}

fn copy_member(member: Member, transfer: &mut Transfer<'_>) -> Member {
    Member {
        ability: transfer.ability(member.ability),
        scheme: transfer.scheme(member.scheme),
        ..member
    }
}

fn copy_parameters(parameters: &Parameters, transfer: &mut Transfer<'_>) -> Parameters {
    Parameters {
        ty: transfer.copy(parameters.ty),
        flows: parameters.flows.iter().map(|flow| flow.map(|id| transfer.copy(id))).collect(),
        variables: parameters.variables.iter().map(|&id| transfer.copy(id)).collect(),
    }
}
