//! What the solver finds out about a module, in side tables.

use std::sync::Arc;

use la_arena::ArenaMap;
use rustc_hash::FxHashMap;
use whittle_base::{Pool, Slice};
use whittle_canonicalize::{
    BinderId, DefinitionId, ExprId, ExternalId, PatternId, TypeDeclarationId,
};

use crate::types::{ERROR, ModuleId, TailFlow, TypeId, Types};

/// The types, narrowings and flows of one module.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solved {
    /// The module.
    pub module: ModuleId,
    /// The table that every [`TypeId`] here points into.
    pub types: Arc<Types>,
    /// The type of each expression. For a use of a polymorphic or refined name, it is the type at
    /// that use.
    pub exprs: ArenaMap<ExprId, TypeId>,
    /// The type of the value that each pattern is matched against.
    pub patterns: ArenaMap<PatternId, TypeId>,
    /// The type of each binder. For a refined name, it is the narrowed type.
    pub binders: ArenaMap<BinderId, TypeId>,
    /// The refined names.
    pub narrowings: FxHashMap<BinderId, Narrowing>,
    /// The definitions that have a type of their own at each use.
    pub generalised: ArenaMap<DefinitionId, Generalised>,
    /// The flows among top-level types that are not generalised. They hold in every
    /// specialisation of every definition.
    pub flows: Vec<Flow>,
    /// What each opaque type of this module wraps.
    pub opaques: FxHashMap<TypeDeclarationId, OpaqueBody>,
    /// For each member of an ability declared here, the implementer among its type's variables.
    pub members: FxHashMap<BinderId, TypeId>,
    /// The top-level value that each imported value is.
    pub externals: ArenaMap<ExternalId, (ModuleId, BinderId)>,
    /// For each `when` that lacks cases, their patterns as source text.
    pub missing: FxHashMap<ExprId, Vec<String>>,
    /// The names of the top-level and the generalised definitions, with the flows in their types.
    pub(crate) schemes: ArenaMap<BinderId, Slice<TailFlow>>,
    pub(crate) scheme_flows: Pool<TailFlow>,
    /// The type against which each match was checked, which for a refined name is its narrowed
    /// type.
    pub(crate) matched: Vec<(ExprId, TypeId)>,
}

impl Solved {
    pub(crate) fn binder_type(&self, binder: BinderId) -> TypeId {
        self.binders.get(binder).copied().unwrap_or(ERROR)
    }

    /// The flows in the type of a name, if it is that of a top-level or generalised definition.
    pub(crate) fn scheme(&self, binder: BinderId) -> Option<&[TailFlow]> {
        self.schemes.get(binder).map(|&flows| &self.scheme_flows[flows])
    }
}

/// What refinement found for one name.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Narrowing {
    /// The patterns that bind the name: one, or one in each alternative of an or-pattern.
    pub bindings: Vec<Binding>,
    /// The smallest type that holds every value that can reach the name.
    pub narrowed: TypeId,
    /// The uses, in the order of checking. The type of each includes `narrowed`.
    pub uses: Vec<ExprId>,
}

/// One pattern that binds a refined name.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Binding {
    /// The pattern. Alternatives may match values of different types.
    pub pattern: PatternId,
    /// The part of the pattern's type that can reach the name through this pattern.
    pub narrowed: TypeId,
}

/// What specialising a generalised definition needs beyond its types.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Generalised {
    /// The flows of the bodies of the definition's group, less those of the generalised
    /// definitions inside them.
    pub flows: Vec<Flow>,
}

/// Says that `target` includes `source`.
///
/// Every tag that the source has by name is in the target already. What is left to do, once a
/// specialisation fixes the variables of a definition's type, is to give each other row variable
/// the least set of tags that satisfies all flows: a tag of the source that the target lacks joins
/// the target's row variable, and where both have a tag, its payloads flow in turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Flow {
    /// A union, or the row variable at the end of one.
    pub source: TypeId,
    /// A union, or a row variable.
    pub target: TypeId,
}

/// The inside of an opaque type.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct OpaqueBody {
    /// The variables that stand for its arguments.
    pub parameters: Vec<TypeId>,
    /// The type that it wraps.
    pub wrapped: TypeId,
    /// For each member that it implements by hand, the top-level name in its module that does.
    pub implementations: FxHashMap<(ModuleId, BinderId), BinderId>,
}

impl OpaqueBody {
    pub(crate) fn new(parameters: Vec<TypeId>, wrapped: TypeId) -> Self {
        Self { parameters, wrapped, implementations: FxHashMap::default() }
    }
}
