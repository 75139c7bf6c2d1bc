//! Abilities: their declarations, the bounds that name them, and their implementations.

use la_arena::Idx;
use whittle_base::{Name, Span};

use crate::{BinderId, ExternalId, TypeVariableId};

/// The declaration of an ability in [`WrittenTypes`](crate::WrittenTypes).
pub type AbilityId = Idx<AbilityDeclaration>;

/// A built-in ability, which the compiler can derive. The library declares its one member.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Ability {
    /// Values can be compared with `==`.
    Eq,
    /// Values can be keys.
    Hash,
    /// Values can be shown.
    Inspect,
    /// Values can be written in any format.
    Encoding,
    /// Values can be read from any format.
    Decoding,
}

impl Ability {
    /// Every built-in ability.
    pub const ALL: &[Self] = &[Self::Eq, Self::Hash, Self::Inspect, Self::Encoding, Self::Decoding];

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|ability| ability.name() == name)
    }

    /// The ability's name in Roc.
    pub fn name(self) -> &'static str {
        match self {
            Self::Eq => "Eq",
            Self::Hash => "Hash",
            Self::Inspect => "Inspect",
            Self::Encoding => "Encoding",
            Self::Decoding => "Decoding",
        }
    }

    /// The library module that declares it, and the name of its member there.
    pub fn member(self) -> (&'static str, &'static str) {
        match self {
            Self::Eq => ("Bool", "is_eq"),
            Self::Hash => ("Hash", "hash"),
            Self::Inspect => ("Inspect", "to_inspector"),
            Self::Encoding => ("Encode", "to_encoder"),
            Self::Decoding => ("Decode", "decoder"),
        }
    }
}

/// A set of built-in abilities.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Abilities(u8);

impl Abilities {
    /// The empty set.
    pub const NONE: Self = Self(0);

    /// The set of one ability.
    pub const fn only(ability: Ability) -> Self {
        Self(1 << ability as u8)
    }

    /// The abilities in either set.
    pub const fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// Whether the set holds `ability`.
    pub const fn contains(self, ability: Ability) -> bool {
        self.0 & Self::only(ability).0 != 0
    }

    /// The abilities in the set.
    pub fn iter(self) -> impl Iterator<Item = Ability> {
        Ability::ALL.iter().copied().filter(move |&ability| self.contains(ability))
    }
}

/// What the name of an ability refers to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AbilityName {
    /// A built-in ability. It has this name even in the library module that declares it.
    Builtin(Ability),
    /// An ability of this module.
    Declared(AbilityId),
    /// A name of another module. The solver checks that it is an ability.
    External(ExternalId),
}

/// `Name implements`, with its members.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AbilityDeclaration {
    /// The ability's name.
    pub name: Name,
    /// The place of the name.
    pub span: Span,
    /// The built-in ability that this declares, which only the library can do.
    pub builtin: Option<Ability>,
    /// The members, in source order.
    pub members: Vec<AbilityMember>,
}

/// A member of an ability. It is a top-level definition with an annotation, whose value is an
/// [`Expr::Member`](crate::Expr::Member).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct AbilityMember {
    /// The member's name.
    pub binder: BinderId,
    /// The variable of its annotation that has the ability. If there is not just one, that has been
    /// reported, and the member's type and value are error nodes.
    pub implementer: Option<TypeVariableId>,
}

/// One ability that a `where` clause promises of a type variable.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Bound {
    /// The ability.
    pub ability: AbilityName,
    /// The place of its name.
    pub span: Span,
}

/// One entry in the `implements` list of an opaque type.
///
/// Unless the ability is external, its members have been checked: only a built-in one is derived,
/// and `members` holds each of the ability's and no other.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Implementation {
    /// The ability.
    pub ability: AbilityName,
    /// The place of its name.
    pub span: Span,
    /// What the braces hold, with no member twice. A derived implementation has `None`.
    pub members: Option<Vec<ImplementedMember>>,
    /// The library's member, if a user's module implements a built-in ability by hand. The
    /// implementation must have its type.
    pub builtin_member: Option<ExternalId>,
}

/// `member: value`, in the braces of an [`Implementation`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct ImplementedMember {
    /// The member's name.
    pub name: Name,
    /// The place of that name.
    pub span: Span,
    /// The top-level name that implements it. `None` has been reported.
    pub value: Option<BinderId>,
}
