//! What a module exposes.

use std::sync::Arc;

use la_arena::ArenaMap;
use rustc_hash::FxHashMap;
use whittle_base::Name;
use whittle_canonicalize::{AbilityId, BinderId, Module, TypeDeclarationId};

use crate::annotations::Template;
use crate::solved::Solved;
use crate::types::{AbilityKey, MemberScheme, ModuleId, TailFlow, TypeId, Types};

/// The types of what a module exposes.
#[derive(Clone, Debug)]
pub struct Interface {
    pub(super) module: ModuleId,
    pub(super) types: Arc<Types>,
    pub(super) exposed: FxHashMap<Name, Exposed>,
    pub(super) parameters: Option<Parameters>,
}

#[derive(Clone, Debug)]
pub(super) enum Exposed {
    Value {
        binder: BinderId,
        ty: TypeId,
        flows: Vec<TailFlow>,
        unrefined: Option<TypeId>,
        member: Option<Member>,
    },
    Type(Template),
    /// With the name of each member, and all that is known of it unless it has a mistake.
    Ability(AbilityKey, Vec<(Name, Option<Member>)>),
}

/// A member of an ability.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Member {
    pub(crate) ability: AbilityKey,
    /// Its position in the ability.
    pub(crate) index: u32,
    pub(crate) declared: (ModuleId, BinderId),
    pub(crate) scheme: MemberScheme,
    /// Whether it gives a value of the implementer and takes none.
    pub(crate) makes_one: bool,
}

/// What each import of a module with parameters gets a copy of.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Parameters {
    /// The record.
    pub(crate) ty: TypeId,
    /// The flows that its tails lead to.
    pub(crate) flows: Vec<TailFlow>,
    /// The variables of both, which are fixed for all the names that come through one import.
    pub(crate) variables: Vec<TypeId>,
}

/// What an interface needs beyond [`Solved`].
pub(crate) struct Offer<'a> {
    pub(crate) templates: &'a ArenaMap<TypeDeclarationId, Template>,
    pub(crate) unrefined: &'a FxHashMap<BinderId, TypeId>,
    pub(crate) members: &'a FxHashMap<BinderId, Member>,
    pub(crate) parameters: Option<Parameters>,
}

impl Interface {
    pub(crate) fn new(module: &Module, solved: &Solved, offer: Offer<'_>) -> Self {
        let name = |binder: BinderId| module.body.binders[binder].name;
        let values = module.exposed_values.iter().map(|&binder| {
            let value = Exposed::Value {
                binder,
                ty: solved.binder_type(binder),
                flows: solved.scheme(binder).unwrap_or_default().to_vec(),
                unrefined: offer.unrefined.get(&binder).copied(),
                member: offer.members.get(&binder).copied(),
            };
            (name(binder), value)
        });
        let types = module.exposed_types.iter().map(|&declaration| {
            (
                module.types.declarations[declaration].name,
                Exposed::Type(offer.templates[declaration]),
            )
        });
        let ability = |&id: &AbilityId| {
            let declaration = &module.types.abilities[id];
            let members = declaration.members.iter().map(|member| member.binder);
            let members = members.map(|binder| (name(binder), offer.members.get(&binder).copied()));
            let key = AbilityKey::of(module, solved.module, id);
            (declaration.name, Exposed::Ability(key, members.collect()))
        };
        Self {
            module: solved.module,
            types: Arc::clone(&solved.types),
            exposed: values
                .chain(types)
                .chain(module.exposed_abilities.iter().map(ability))
                .collect(),
            parameters: offer.parameters,
        }
    }

    /// The names of what is exposed, in alphabetical order.
    pub(super) fn names(&self) -> Vec<String> {
        let mut names: Vec<_> = self.exposed.keys().map(|&name| self.types.text(name)).collect();
        names.sort_unstable();
        names
    }
}
