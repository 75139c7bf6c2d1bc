//! The list of matches, and the way to ask about one.

use la_arena::ArenaMap;
use rustc_hash::FxHashMap;
use whittle_base::{Index, Pool, Slice, Span};
use whittle_canonicalize::{BinderId, ExprId, Module, PatternId};
use whittle_exhaustiveness::{Analysis, TooComplex};

use super::analyser::{Analyser, Answer, Question};
use super::host::{Host, Rests};
use super::matrix::{Arm, Literal, branches};
use crate::problem::{Limit, MatchKind, ProblemKind};
use crate::reporter::Reporter;
use crate::store::Store;
use crate::types::{ERROR, TypeId};

pub(crate) type MatchId = Index<Match>;

/// The patterns of a match.
#[derive(Clone, Copy)]
pub(crate) enum Arms {
    When(ExprId),
    /// One pattern that must match every value.
    Irrefutable(PatternId, MatchKind),
}

/// The refined name that a `when` is on.
#[derive(Clone, Copy)]
pub(crate) struct Subject {
    pub(crate) binder: BinderId,
    pub(crate) narrowed: TypeId,
    /// The type that `narrowed` is a part of.
    pub(crate) full: TypeId,
}

/// An open union that the patterns of a match test.
#[derive(Clone, Copy)]
pub(crate) struct OpenUnion {
    pub(crate) ty: TypeId,
    /// Whether the patterns have given it a tag that it did not have before.
    pub(super) is_extended: bool,
}

/// A `when`, or a pattern that can fail in a parameter or a definition.
pub(crate) struct Match {
    pub(super) arms: Arms,
    /// The type of the matched value.
    pub(super) ty: TypeId,
    /// That type, without the tags that a refined condition cannot hold.
    pub(super) viewed: TypeId,
    pub(super) subject: Option<Subject>,
    /// The unions that it may have to close. A match with a catch-all has none.
    pub(super) open: Vec<OpenUnion>,
    /// Whether its coverage is to be checked.
    pub(super) checked: bool,
}

/// What the matches of a module leave in the side tables. [`crate::Solved`] describes each.
#[derive(Default)]
pub(crate) struct MatchTables {
    pub(crate) patterns: ArenaMap<PatternId, TypeId>,
    pub(crate) missing: FxHashMap<ExprId, Vec<String>>,
    pub(crate) matched: Vec<(ExprId, TypeId)>,
}

/// The matches of the top-level definition being checked.
pub(crate) struct Matches<'m> {
    pub(super) module: &'m Module,
    pub(super) all: Pool<Match>,
    pub(super) analyser: Analyser<'m>,
    pub(super) tables: MatchTables,
}

impl<'m> Matches<'m> {
    pub(crate) fn new(module: &'m Module) -> Self {
        let patterns = ArenaMap::with_capacity(module.body.patterns.len());
        let tables = MatchTables { patterns, ..MatchTables::default() };
        Self { module, all: Pool::default(), analyser: Analyser::default(), tables }
    }

    #[inline]
    pub(crate) fn pattern_type(&self, pattern: PatternId) -> TypeId {
        self.tables.patterns.get(pattern).copied().unwrap_or(ERROR)
    }

    #[inline]
    pub(crate) fn set_pattern_type(&mut self, pattern: PatternId, ty: TypeId) {
        self.tables.patterns.insert(pattern, ty);
    }

    pub(crate) fn len(&self) -> usize {
        self.all.len()
    }

    pub(crate) fn since(&self, first: usize) -> impl Iterator<Item = MatchId> + use<> {
        Slice::new(first, self.len() - first).indices()
    }

    /// The type of the matched value, and that type as far as values can have it.
    pub(crate) fn types(&self, id: MatchId) -> (TypeId, TypeId) {
        (self.all[id].ty, self.all[id].viewed)
    }

    /// Says that a match is on a refined name, and so only has values of the type `viewed`.
    pub(crate) fn set_view(&mut self, id: MatchId, subject: Subject, viewed: TypeId) {
        (self.all[id].subject, self.all[id].viewed) = (Some(subject), viewed);
    }

    /// The pattern and guard of each arm.
    pub(crate) fn arms(&self, id: MatchId) -> impl Iterator<Item = Arm> + Clone + use<'m> {
        let (branches, single) = match self.all[id].arms {
            Arms::When(when) => (branches(&self.module.body, when), None),
            Arms::Irrefutable(pattern, _) => (&[][..], Some(Arm { pattern, guard: None })),
        };
        branches.iter().map(Arm::from).chain(single)
    }

    /// A question about the viewed type of a match, which tells no name from a wildcard.
    pub(super) fn question<'a>(
        &self,
        id: MatchId,
        rests: Rests<'a>,
    ) -> Question<'a, impl Iterator<Item = Arm> + use<'m>> {
        Question { arms: self.arms(id), ty: self.all[id].viewed, rests, named: Some(&[]) }
    }

    pub(super) fn ask<T>(
        &mut self,
        store: &mut Store,
        question: Question<'_, impl Iterator<Item = Arm>>,
        read: impl FnOnce(&mut Analysis<'_, Host<'_>, Literal<'m>>) -> Result<T, TooComplex>,
    ) -> Answer<T> {
        let answer =
            self.analyser.ask(&self.module.body, &self.tables.patterns, store, question, read);
        store.spend(answer.cost);
        answer
    }

    /// Reports that a match is too complex, unless it is not checked or has been reported.
    pub(crate) fn give_up_on(&mut self, store: &Store, reporter: &mut Reporter, id: MatchId) {
        if std::mem::take(&mut self.all[id].checked) {
            reporter.report(store, self.span(id), ProblemKind::Limit(Limit::MatchComplexity));
        }
    }

    pub(super) fn span(&self, id: MatchId) -> Span {
        match self.all[id].arms {
            Arms::When(when) => self.module.spans.expr(when),
            Arms::Irrefutable(pattern, _) => self.module.spans.pattern(pattern),
        }
    }

    /// Moves the types of the `when`s of a top-level definition into the side tables.
    pub(crate) fn end_definition(&mut self) {
        for (_, matching) in self.all.iter() {
            if let (Arms::When(when), true) = (matching.arms, matching.checked) {
                self.tables.matched.push((when, matching.viewed));
            }
        }
        self.all.truncate(0);
    }

    pub(crate) fn finish(self) -> MatchTables {
        self.tables
    }
}
