//! The state of the walk over a module, and the parts that it borrows.

use la_arena::ArenaMap;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use whittle_base::{Index, Name, Pool, Slice, Span};
use whittle_canonicalize::{
    AnnotationId, BinderId, Body, Definition, DefinitionId, ExprId, ImportId, Module,
    TypeDeclarationId,
};

use crate::annotations::{Annotations, Converter, Generality, Signature};
use crate::flows::{Flows, Settled};
use crate::interface::{Imports, Member as AbilityMember};
use crate::matches::Matches;
use crate::mismatch::Expected;
use crate::refine::{Bound, Mark, RefinementId, Refinements, Refiner};
use crate::reporter::Reporter;
use crate::solved::Generalised;
use crate::store::Store;
use crate::types::{
    Bound as AbilityBound, ERROR, Level, Location, MODULE, ModuleId, PURE, TailFlow, TypeId,
};

/// How a use of a name gets its type.
#[derive(Clone, Copy)]
pub(crate) enum Meaning {
    /// It has the name's type.
    Plain,
    /// It has a copy of the name's type, and of these flows.
    Generic(Slice<TailFlow>),
    /// It has a copy of the annotation of a function that is being checked with this one.
    Sibling(usize),
    /// It has a type that includes the narrowed type.
    Refined(RefinementId),
}

/// A definition of a group that is being checked.
pub(super) struct Member {
    pub(super) definition: Definition,
    pub(super) generality: Generality,
    /// The name, unless the definition destructures.
    pub(super) binder: Option<BinderId>,
    pub(super) signature: Option<Signature>,
    /// The type, once there is one.
    pub(super) ty: Option<TypeId>,
    pub(super) has_errors: bool,
}

impl Member {
    /// The annotation, if it leaves nothing to inference.
    pub(super) fn complete_signature(&self) -> Option<&Signature> {
        self.signature.as_ref().filter(|signature| !signature.has_holes)
    }
}

/// What the functions of a recursive group need in order to copy an annotation.
pub(super) struct Sibling {
    pub(super) level: Level,
    /// The variables that each use fills in its own way.
    pub(super) free: SmallVec<[TypeId; 4]>,
    /// Those that it may fill only as far as the body, which is yet to be checked, leaves them free.
    pub(super) guessed: SmallVec<[TypeId; 4]>,
    pub(super) flows: Slice<TailFlow>,
}

/// The definition whose value a lambda is.
#[derive(Clone, Copy)]
pub(super) struct Owner {
    pub(super) binder: BinderId,
    pub(super) annotation: Option<AnnotationId>,
}

/// The innermost function.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    /// The lambda, and what its results must be. The top level has none.
    pub(super) function: Option<(ExprId, Expected)>,
    pub(super) owner: Option<Owner>,
    pub(super) effect: TypeId,
}

impl Default for Frame {
    fn default() -> Self {
        Self { function: None, owner: None, effect: PURE }
    }
}

/// A call of a function whose effect is still a variable.
#[derive(Clone, Copy)]
pub(super) struct UndecidedCall {
    pub(super) callee: ExprId,
    pub(super) effect: TypeId,
    pub(super) frame: Frame,
}

/// A use of a member of an ability, whose implementer may not be known yet.
#[derive(Clone, Copy)]
pub(super) struct MemberUse {
    pub(super) expr: ExprId,
    pub(super) member: AbilityMember,
    pub(super) ty: TypeId,
    pub(super) implementer: TypeId,
}

/// What a top-level name is listed as, after `implements`.
#[derive(Clone, Copy)]
pub(super) struct Listing {
    pub(super) opaque: TypeDeclarationId,
    pub(super) name: Name,
    pub(super) member: Implemented,
}

/// A member that is implemented.
#[derive(Clone, Copy)]
pub(super) enum Implemented {
    /// One of this module, which has no type yet when the lists are read.
    Own(BinderId),
    Imported(AbilityMember),
}

/// What inference leaves in the side tables. [`crate::Solved`] describes most of it.
pub(crate) struct Tables {
    pub(crate) exprs: ArenaMap<ExprId, TypeId>,
    pub(crate) binders: ArenaMap<BinderId, TypeId>,
    pub(crate) meanings: ArenaMap<BinderId, Meaning>,
    /// The types that definitions would have without refinement, where those may differ.
    pub(crate) unrefined: FxHashMap<BinderId, TypeId>,
    /// The members of the module's abilities.
    pub(crate) members: FxHashMap<BinderId, AbilityMember>,
    /// The type of the module's parameters.
    pub(crate) parameters: Option<TypeId>,
    pub(crate) scheme_flows: Pool<TailFlow>,
    pub(crate) generalised: ArenaMap<DefinitionId, Generalised>,
}

/// The parts of the solver that inference drives.
pub(crate) struct Parts<'m> {
    pub(crate) store: Store,
    pub(crate) reporter: Reporter,
    pub(crate) annotations: Annotations,
    pub(crate) matches: Matches<'m>,
    pub(crate) flows: Flows,
    pub(crate) refinements: Refinements,
}

/// A walk over the definitions of a module.
pub(crate) struct Inference<'a, 'm> {
    pub(super) module: &'m Module,
    pub(super) body: &'m Body,
    pub(super) id: ModuleId,
    /// Whether the names that branches bind are refined.
    pub(super) refine: bool,
    pub(super) imports: &'a Imports,
    pub(super) store: &'a mut Store,
    pub(super) reporter: &'a mut Reporter,
    pub(super) annotations: &'a mut Annotations,
    pub(super) matches: &'a mut Matches<'m>,
    pub(super) flows: &'a mut Flows,
    pub(super) refinements: &'a mut Refinements,
    pub(super) tables: Tables,
    /// The level of the definition being checked.
    pub(super) level: Level,
    pub(super) frame: Frame,
    /// The calls whose effects are not known yet.
    pub(super) undecided: Vec<UndecidedCall>,
    /// The names of the patterns being checked.
    pub(super) bound: Vec<Bound>,
    /// Whether the patterns being checked can fail to match.
    pub(super) refutable: bool,
    /// The annotations of the recursive groups being checked.
    pub(super) siblings: Vec<Sibling>,
    /// The hidden tails of the local values of the definitions being checked.
    pub(super) local_outputs: Vec<TypeId>,
    /// The names that are implementations.
    pub(super) listings: FxHashMap<BinderId, Vec<Listing>>,
    /// The uses of members in the definitions being checked.
    pub(super) member_uses: Vec<MemberUse>,
    /// Those of finished ones that have to make a value, of a type that was not known by then.
    pub(super) makers: Vec<MemberUse>,
    /// What was asked of opaque types before their implementations were solved, and where.
    pub(super) postponed: Vec<(TypeId, AbilityBound, Span)>,
    /// What each import with arguments has for the variables of its module's parameters.
    pub(super) instances: FxHashMap<ImportId, Vec<(TypeId, TypeId)>>,
    /// The embedded files, whose types wait for the end of the module.
    pub(super) ingested: Vec<ExprId>,
}

impl<'a, 'm> Inference<'a, 'm> {
    pub(crate) fn new(
        module: &'m Module,
        id: ModuleId,
        refine: bool,
        imports: &'a Imports,
        parts: &'a mut Parts<'m>,
    ) -> Self {
        let (body, Parts { store, reporter, annotations, matches, flows, refinements }) =
            (&module.body, parts);
        let tables = Tables {
            exprs: ArenaMap::with_capacity(body.exprs.len()),
            binders: ArenaMap::with_capacity(body.binders.len()),
            meanings: ArenaMap::with_capacity(body.binders.len()),
            scheme_flows: imports.flows.clone(),
            unrefined: FxHashMap::default(),
            members: FxHashMap::default(),
            parameters: None,
            generalised: ArenaMap::default(),
        };
        Self {
            module,
            body,
            id,
            refine,
            imports,
            store,
            reporter,
            annotations,
            matches,
            flows,
            refinements,
            tables,
            level: MODULE,
            frame: Frame::default(),
            undecided: Vec::new(),
            bound: Vec::new(),
            refutable: false,
            siblings: Vec::new(),
            local_outputs: Vec::new(),
            listings: FxHashMap::default(),
            member_uses: Vec::new(),
            makers: Vec::new(),
            postponed: Vec::new(),
            instances: FxHashMap::default(),
            ingested: Vec::new(),
        }
    }

    pub(super) fn converter(&mut self) -> Converter<'_> {
        let Self { module, id, level, annotations, store, reporter, .. } = self;
        Converter { module, id: *id, level: *level, annotations, store, reporter }
    }

    pub(super) fn refiner(&mut self) -> Refiner<'_, 'm> {
        let Self { module, refinements, matches, flows, store, reporter, .. } = self;
        Refiner { module, refinements, matches, flows, store, reporter }
    }

    /// Settles what has come since `mark`, for definitions of the types `roots`.
    pub(super) fn settle(&mut self, mark: Mark, roots: &[TypeId], outer: Level) -> Settled {
        let Self { module, refinements, matches, flows, store, reporter, annotations, .. } = self;
        Refiner { module, refinements, matches, flows, store, reporter }.settle(
            &annotations.families,
            mark,
            roots,
            outer,
        )
    }

    /// Lets the flows act on what has become known.
    #[inline]
    pub(super) fn propagate(&mut self) {
        if !self.flows.is_idle(self.store) {
            self.refiner().propagate();
        }
    }

    /// If the flows of some name may yet turn out to be equations, makes them hold as early as
    /// unifying would have.
    #[inline]
    pub(super) fn keep_equations(&mut self) {
        if self.refinements.has_unknown_types() {
            self.propagate();
        }
    }

    #[inline]
    pub(super) fn fresh(&mut self) -> TypeId {
        self.store.fresh(self.level)
    }

    pub(super) fn origin(&mut self, span: Span) -> Index<Location> {
        self.store.add_origin(Location { module: self.id, span })
    }

    #[inline]
    pub(super) fn binder_type(&self, binder: BinderId) -> TypeId {
        self.tables.binders.get(binder).copied().unwrap_or(ERROR)
    }
}
