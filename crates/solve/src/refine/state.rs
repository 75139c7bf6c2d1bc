//! What is known of the refined names of a top-level definition.

use la_arena::ArenaMap;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use whittle_base::{Index, Pool, Slice};
use whittle_canonicalize::{BinderId, ExprId, Module, PatternId};
use whittle_exhaustiveness::Step;

use crate::flows::{Cause, Failure, Flows, LeftOver, Source, UnrefinedUses};
use crate::matches::{MatchId, Matches, WatchList, Watched};
use crate::problem::{Blame, ProblemKind};
use crate::reporter::Reporter;
use crate::solved::{Binding, Narrowing};
use crate::store::Store;
use crate::types::{GROUND, Level, MODULE, Type, TypeId, Types, Unions};

pub(crate) type RefinementId = Index<Refinement>;
pub(super) type SiteId = Index<Site>;

/// One place where the patterns being checked bind a name.
#[derive(Clone, Copy)]
pub(crate) struct Bound {
    pub(crate) binder: BinderId,
    pub(crate) pattern: PatternId,
    /// Whether the value may be a field's default, and so not come from the matched value at all.
    pub(crate) has_default: bool,
}

/// A name that is refined, or will be if its type turns out to be a union.
pub(crate) struct Refinement {
    pub(super) binder: BinderId,
    pub(super) site: SiteId,
    /// The level of the definition that binds it.
    pub(super) level: Level,
    pub(super) bindings: SmallVec<[(PatternId, Source); 1]>,
    /// What uses flow from: the narrowed type of the one binding, or a type that all flow into.
    pub(super) narrowed: TypeId,
    /// The type that `narrowed` is a part of.
    pub(super) full: TypeId,
    /// Counts the changes to the narrowed types.
    pub(super) version: u32,
    /// Whether it has turned out to be at or under a recursion point.
    pub(super) is_recursive: bool,
    pub(super) uses: SmallVec<[Use; 1]>,
}

#[derive(Clone, Copy)]
pub(super) struct Use {
    pub(super) expr: ExprId,
    pub(super) target: TypeId,
    pub(super) cause: Cause,
}

/// A match that binds refined names, or is on one.
pub(super) struct Site {
    pub(super) matching: MatchId,
    /// The refined name that is the condition, and its version when the match was narrowed.
    pub(super) subject: Option<(RefinementId, u32)>,
    pub(super) names: Slice<Refinement>,
    /// The tails that narrowing depends on.
    pub(super) watched: WatchList,
    /// Whether its definition has been settled.
    pub(super) is_settled: bool,
}

/// The refined names of the top-level definition being checked, and what is left of earlier ones.
#[derive(Default)]
pub(crate) struct Refinements {
    pub(super) names: Pool<Refinement>,
    pub(super) sites: Pool<Site>,
    /// Whether the type of any name was a variable when it was bound.
    pub(super) has_unknown_types: bool,
    pub(crate) unrefined_uses: UnrefinedUses,
    narrowings: FxHashMap<BinderId, Narrowing>,
}

impl Refinements {
    pub(crate) fn has_unknown_types(&self) -> bool {
        self.has_unknown_types
    }

    pub(crate) fn binder(&self, id: RefinementId) -> BinderId {
        self.names[id].binder
    }

    /// The narrowed type of a name, as far as it is known.
    pub(crate) fn narrowed(&self, id: RefinementId) -> TypeId {
        self.names[id].narrowed
    }

    /// The type that a name is narrowed from.
    pub(crate) fn full(&self, id: RefinementId) -> TypeId {
        self.names[id].full
    }

    /// Whether the narrowed type of a name is known for good.
    pub(super) fn is_final(&self, types: &Types, id: RefinementId) -> bool {
        let Refinement { narrowed, site, .. } = self.names[id];
        let site = &self.sites[site];
        types.level(narrowed) == GROUND && site.watched.is_empty() && site.subject.is_none()
    }

    /// Whether narrowing a match again could change nothing, as long as no variable is bound.
    pub(super) fn is_fixed(&self, types: &Types, site: SiteId) -> bool {
        let Site { ref watched, subject, names, .. } = self.sites[site];
        let mut bindings = self.names[names].iter().flat_map(|name| &name.bindings);
        watched.is_empty() && subject.is_none() && !bindings.any(|(_, it)| it.is_superseded(types))
    }

    /// Moves the names of a finished top-level definition into the side tables, but for those that
    /// have turned out to be ordinary ones.
    pub(crate) fn end_definition(
        &mut self,
        types: &Types,
        binders: &mut ArenaMap<BinderId, TypeId>,
    ) {
        for (_, name) in self.names.iter() {
            let Refinement { binder, ref bindings, narrowed, full, ref uses, .. } = *name;
            // Bare tags may have turned out to be a function since they were narrowed.
            if let Type::Function { .. } = types.shape(full) {
                binders.insert(binder, full);
                continue;
            }
            binders.insert(binder, narrowed);
            let others =
                bindings.iter().map(|(_, it)| it.narrowed).chain(uses.iter().map(|it| it.target));
            // A variable of the module's may yet become a union.
            let may_convert = if types.is_flexible(narrowed) {
                types.level(narrowed) <= MODULE
            } else {
                (types.may_widen(narrowed) && !name.is_recursive)
                    || others.into_iter().any(|ty| !types.same(ty, full))
            };
            if may_convert {
                let binding =
                    |&(pattern, Source { narrowed, .. }): &_| Binding { pattern, narrowed };
                let uses = uses.iter().map(|used| used.expr).collect();
                self.narrowings.insert(
                    binder,
                    Narrowing { bindings: bindings.iter().map(binding).collect(), narrowed, uses },
                );
            }
        }
        self.names.truncate(0);
        self.sites.truncate(0);
        self.unrefined_uses.clear();
        self.has_unknown_types = false;
    }

    pub(crate) fn finish(mut self, types: &Types) -> FxHashMap<BinderId, Narrowing> {
        self.narrowings
            .retain(|_, it| types.is_union(it.narrowed) || types.is_product(it.narrowed));
        self.narrowings
    }
}

/// What refinement may change.
pub(crate) struct Refiner<'a, 'm> {
    pub(crate) module: &'m Module,
    pub(crate) refinements: &'a mut Refinements,
    pub(crate) matches: &'a mut Matches<'m>,
    pub(crate) flows: &'a mut Flows,
    pub(crate) store: &'a mut Store,
    pub(crate) reporter: &'a mut Reporter,
}

impl Refiner<'_, '_> {
    /// Moves everything that is known along the flows, and reports those that have failed.
    pub(crate) fn propagate(&mut self) {
        self.flows.propagate(self.store);
        for Failure { span, problem, left_over } in self.flows.take_failures() {
            if let ProblemKind::Mismatch(mut mismatch) = problem {
                mismatch.blame = left_over.and_then(|left_over| self.blame(left_over));
                self.reporter.mismatch(self.store, span, *mismatch);
            } else {
                self.reporter.report(self.store, span, problem);
            }
        }
    }

    /// Finds out why a name of the current definition has a tag.
    fn blame(&mut self, LeftOver { name, path, tag }: LeftOver) -> Option<Blame> {
        let Refinement { site, bindings, .. } =
            self.refinements.names.iter().map(|(_, it)| it).rfind(|it| it.binder == name)?;
        self.store.spend(self.refinements.names.len());
        let outermost = if let Some(&Step::Payload(outer, _)) = path.first() { outer } else { tag };
        let holds = |(_, binding): &&(_, Source)| {
            self.store.entry::<Unions>(binding.narrowed, outermost).is_some()
        };
        let pattern = bindings.iter().find(holds).unwrap_or(&bindings[0]).0;
        let matching = self.refinements.sites[*site].matching;
        Some(self.matches.blame(self.store, matching, (name, pattern), &path, tag))
    }

    /// Notes that the narrowing of a match depends on whether a tail is live, and says if it is.
    pub(super) fn watch(&mut self, site: SiteId, tail: TypeId, outer: Level) -> bool {
        let live = self.store.is_live(tail, outer);
        if !self.store.is_rigid(tail) {
            self.refinements.sites[site].watched.push(Watched { tail, live });
        }
        live
    }
}
