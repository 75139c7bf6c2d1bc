//! Puts one match to `whittle-exhaustiveness`.

use la_arena::ArenaMap;
use whittle_base::Name;
use whittle_canonicalize::{Body, PatternId};
use whittle_exhaustiveness as exhaustiveness;
use whittle_exhaustiveness::{Analysis, Checker, DEFAULT_BUDGET, Matrix, TooComplex};

use super::host::{Host, Rests, WatchList};
use super::matrix::{Arm, Builder, Literal};
use crate::types::{TypeId, Types};

/// How many of the solver's steps take as long as one of an analysis.
const STEP_COST: usize = 2;

/// A match to analyse.
pub(crate) struct Question<'a, List> {
    pub(crate) arms: List,
    pub(crate) ty: TypeId,
    pub(crate) rests: Rests<'a>,
    /// The binding patterns to tell apart from wildcards, in order. With `None`, all.
    pub(crate) named: Option<&'a [PatternId]>,
}

/// What came of a [`Question`].
pub(crate) struct Answer<T> {
    pub(crate) result: Result<T, TooComplex>,
    pub(crate) tails: WatchList,
    /// The opaque types that the patterns look into, each with what it wraps.
    pub(crate) opaques: Vec<(TypeId, TypeId)>,
    /// Whether it met code or a type with a mistake that has been reported.
    pub(crate) broken: bool,
    /// The work done, in the solver's steps.
    pub(crate) cost: usize,
}

/// Scratch space for one analysis after another.
#[derive(Default)]
pub(crate) struct Analyser<'a> {
    matrix: Matrix<Name, Literal<'a>>,
    checker: Checker<Name, Literal<'a>, TypeId>,
    /// The canonical pattern for each of the matrix.
    sources: Vec<PatternId>,
}

impl<'a> Analyser<'a> {
    /// Analyses a match, and lets `read` take what it needs from the analysis.
    pub(crate) fn ask<T>(
        &mut self,
        body: &'a Body,
        pattern_types: &ArenaMap<PatternId, TypeId>,
        types: &Types,
        question: Question<'_, impl Iterator<Item = Arm>>,
        read: impl FnOnce(&mut Analysis<'_, Host<'_>, Literal<'a>>) -> Result<T, TooComplex>,
    ) -> Answer<T> {
        self.matrix.clear();
        self.sources.clear();
        let mut host = Host::new(types, question.rests);
        let Self { matrix, sources, .. } = self;
        let named = question.named;
        let mut builder = Builder { matrix, sources, body, pattern_types, host: &mut host, named };
        question.arms.for_each(|arm| builder.arm(arm));
        let analysis = self.checker.analyse(&host, &self.matrix, types.real(question.ty));
        let mut steps_left = 0;
        let result = analysis.and_then(|mut analysis| {
            let result = read(&mut analysis)?;
            steps_left = analysis.steps_left();
            Ok(result)
        });
        Answer {
            result,
            tails: host.tails.into_inner(),
            opaques: host.opaques,
            broken: host.broken.get(),
            cost: STEP_COST * (DEFAULT_BUDGET - steps_left) as usize,
        }
    }

    /// The canonical pattern that a pattern of the latest analysis came from.
    pub(crate) fn source(&self, pattern: exhaustiveness::PatternId) -> PatternId {
        self.sources[pattern.index()]
    }
}
