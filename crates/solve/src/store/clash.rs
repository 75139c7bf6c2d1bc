//! Why a unification or a demand failed, in terms of nodes. `mismatch` turns it into text.

use whittle_base::{Name, NumberType};

use crate::types::{AbilityKey, Tag, TypeId};

pub(crate) type Unified<T = ()> = Result<T, Box<Clash>>;

/// Where two types differ.
#[derive(Debug)]
pub(crate) struct Clash {
    pub(crate) kind: ClashKind,
    /// The innermost tag in whose payload they differ, as found and as expected.
    pub(crate) under: Option<(Tag, Tag)>,
}

#[derive(Debug)]
pub(crate) enum ClashKind {
    /// Two nodes that are unlike.
    Types { found: TypeId, expected: TypeId },
    /// Tags that only one side has, and that the other cannot take.
    Tags { extra: Vec<Tag>, missing: Vec<Tag>, found: TypeId, expected: TypeId },
    /// Likewise for the fields of records or tuples.
    Fields { extra: Vec<Name>, missing: Vec<Name>, found: TypeId, expected: TypeId },
    /// One tag with two numbers of payloads.
    Payloads { found: Tag, expected: Tag },
    /// Functions with two numbers of parameters.
    Parameters { found: usize, expected: usize },
    /// A field that one side must have and the other may lack.
    Optional(Name),
    /// A part of the type that does not have an ability.
    Ability { lacking: TypeId, ability: AbilityKey },
    /// A literal of the one type does not fit the other.
    Range(NumberType),
    /// A type would hold itself, other than under a tag.
    Infinite,
    /// One function is effectful and the other pure.
    Effect,
}

impl From<ClashKind> for Box<Clash> {
    #[cold]
    fn from(kind: ClashKind) -> Self {
        Box::new(Clash { kind, under: None })
    }
}
