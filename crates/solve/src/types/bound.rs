//! The abilities that a type can be asked for.

use whittle_base::{Index, Name};
use whittle_canonicalize::{Ability, AbilityDeclaration, AbilityId, Module};

/// A number that the caller gives each module of a program, to tell their opaque types apart.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ModuleId(pub u32);

/// The identity of an ability.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum AbilityKey {
    Builtin(Ability),
    Declared { module: ModuleId, id: AbilityId, name: Name },
}

impl AbilityKey {
    /// The ability that `module`, which has the number `number`, declares as `id`.
    pub(crate) fn of(module: &Module, number: ModuleId, id: AbilityId) -> Self {
        let AbilityDeclaration { name, builtin, .. } = module.types.abilities[id];
        builtin.map_or(Self::Declared { module: number, id, name }, Self::Builtin)
    }
}

/// An ability that a type must have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Bound {
    pub(crate) ability: AbilityKey,
    /// The only member that is needed, if it is called directly. The implementations of the others
    /// may ask more of the type's arguments.
    pub(crate) member: Option<u32>,
}

impl Bound {
    pub(crate) fn whole(ability: AbilityKey) -> Self {
        Self { ability, member: None }
    }

    pub(crate) fn implies(self, other: Self) -> bool {
        self.ability == other.ability && (self.member.is_none() || self.member == other.member)
    }
}

/// The bounds of a variable that are not built in, as a linked list.
pub(crate) type Bounds = Option<Index<BoundLink>>;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct BoundLink {
    pub(crate) bound: Bound,
    pub(crate) next: Bounds,
}
