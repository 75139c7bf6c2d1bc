//! How opaque types have their abilities.

use whittle_base::Slice;
use whittle_canonicalize::TypeDeclarationId;

use super::bound::{AbilityKey, ModuleId};
use super::node::{OpaqueType, TypeId};

/// The identity of an opaque type, without what is known of it.
pub(crate) type OpaqueKey = (ModuleId, TypeDeclarationId);

impl OpaqueType {
    pub(crate) fn key(self) -> OpaqueKey {
        (self.module, self.declaration)
    }
}

/// How an opaque type has its abilities.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Implementor {
    /// Those that are not built in.
    pub(crate) declared: Vec<AbilityKey>,
    /// Its parameters and what it wraps, if it has any and derives an ability.
    pub(crate) body: Option<(Slice<TypeId>, TypeId)>,
    pub(crate) custom: Vec<Custom>,
}

/// A member that an opaque type implements by hand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Custom {
    pub(crate) ability: AbilityKey,
    pub(crate) member: u32,
    /// It is `None` until the implementation has been solved.
    pub(crate) scheme: Option<MemberScheme>,
}

/// A generalised type of a member, as its ability declares it or as one implementation has it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct MemberScheme {
    pub(crate) ty: TypeId,
    /// The part of `ty` that has the ability.
    pub(crate) implementer: TypeId,
}
