//! The matches of a top-level definition, and the questions that the solver puts to
//! `whittle-exhaustiveness` about them.

mod analyser;
mod blame;
mod coverage;
mod host;
mod matrix;
mod notation;
mod view;

use std::ops::{Index, IndexMut};

use smallvec::SmallVec;
use whittle_base::{Name, Pool, Slice, Span};
use whittle_canonicalize::{Expr, ExprId, PatternId, WhenOrigin};
use whittle_exhaustiveness::{Analysis, Occurrence, Reach, TooComplex};

use self::analyser::Answer;
pub(crate) use self::analyser::{Analyser, Arm, Question, branches};
use self::host::{Host, WatchList, Watched};
use self::matrix::Literal;
pub(crate) use self::notation::Notation;
use crate::refine::{Refinement, RefinementId};
use crate::solver::Solver;
use crate::store::Level;
use crate::{Limit, MatchKind, ProblemKind, TypeId};

pub(crate) type MatchId = whittle_base::Index<Match>;

#[derive(Clone, Copy)]
enum Arms {
    When(ExprId),
    /// One pattern that must match every value.
    Irrefutable(PatternId, MatchKind),
}

/// A `when`, or a pattern that can fail in a parameter or a definition.
pub(crate) struct Match {
    arms: Arms,
    /// The type of the matched value.
    pub(crate) ty: TypeId,
    /// That type, without the tags that a refined condition cannot hold.
    pub(crate) viewed: TypeId,
    /// The refined name that is the condition, and its version when the match was narrowed.
    subject: Option<(RefinementId, u32)>,
    pub(crate) refinements: Slice<Refinement>,
    /// The tails that narrowing depends on.
    watched: WatchList,
    /// Whether its coverage is to be checked.
    checked: bool,
    /// Whether its definition has been settled.
    frozen: bool,
}

impl Match {
    /// Whether narrowing it again could not change anything.
    pub(crate) fn is_final(&self) -> bool {
        self.watched.is_empty() && self.subject.is_none()
    }
}

#[derive(Default)]
pub(crate) struct Matches<'a> {
    all: Pool<Match>,
    analyser: Analyser<'a>,
}

impl Matches<'_> {
    pub(crate) fn add_when(
        &mut self,
        when: ExprId,
        ty: TypeId,
        subject: Option<RefinementId>,
        checked: bool,
    ) -> MatchId {
        self.add(Arms::When(when), ty, subject, checked)
    }

    pub(crate) fn add_irrefutable(&mut self, pattern: PatternId, ty: TypeId, kind: MatchKind) {
        self.add(Arms::Irrefutable(pattern, kind), ty, None, true);
    }

    fn add(
        &mut self,
        arms: Arms,
        ty: TypeId,
        subject: Option<RefinementId>,
        checked: bool,
    ) -> MatchId {
        self.all.push(Match {
            arms,
            ty,
            viewed: ty,
            subject: subject.map(|subject| (subject, 0)),
            refinements: Slice::EMPTY,
            watched: SmallVec::new(),
            checked,
            frozen: false,
        })
    }

    pub(crate) fn len(&self) -> usize {
        self.all.len()
    }

    pub(crate) fn since(&self, first: usize) -> impl Iterator<Item = MatchId> + use<> {
        Slice::new(first, self.len() - first).indices()
    }

    /// Ends the narrowing of the matches since `first`, whose definition is settled.
    pub(crate) fn freeze(&mut self, first: usize) {
        self.since(first).for_each(|id| self.all[id].frozen = true);
    }

    pub(crate) fn clear(&mut self) {
        self.all.truncate(0);
    }
}

impl Index<MatchId> for Matches<'_> {
    type Output = Match;

    fn index(&self, id: MatchId) -> &Match {
        &self.all[id]
    }
}

impl IndexMut<MatchId> for Matches<'_> {
    fn index_mut(&mut self, id: MatchId) -> &mut Match {
        &mut self.all[id]
    }
}

fn occurrence(pattern: PatternId) -> Occurrence {
    Occurrence(pattern.into_raw().into_u32())
}

/// What reaches a pattern, or `None` if it is at or under a recursion point.
type Reaches = SmallVec<[Option<Reach<Name>>; 2]>;

impl<'a> Solver<'a> {
    /// The pattern and guard of each arm.
    pub(crate) fn arms(&self, id: MatchId) -> impl Iterator<Item = Arm> + Clone + use<'a> {
        let (branches, single) = match self.matches[id].arms {
            Arms::When(when) => (branches(self.body, when), None),
            Arms::Irrefutable(pattern, _) => (&[][..], Some(Arm { pattern, guard: None })),
        };
        branches.iter().map(Arm::from).chain(single)
    }

    /// Notes that the narrowing of a match depends on whether a tail is live, and says if it is.
    pub(crate) fn watch(&mut self, id: MatchId, tail: TypeId, outer: Level) -> bool {
        let live = self.store.is_live(tail, outer);
        if !self.store.is_rigid(tail) {
            self.matches[id].watched.push(Watched { tail, live });
        }
        live
    }

    /// Whether something has changed that the narrowing of a match depends on.
    pub(crate) fn is_stale(&self, id: MatchId, outer: Level) -> bool {
        let Match { watched, subject, frozen, refinements, .. } = &self.matches[id];
        let has_changed = |&Watched { tail, live }: &Watched| {
            self.store.find(tail) != tail || self.store.is_live(tail, outer) != live
        };
        let is_outdated =
            |(subject, version): (RefinementId, u32)| self.view_version(subject, outer) != version;
        !frozen
            && !refinements.is_empty()
            && (watched.iter().any(has_changed) || subject.is_some_and(is_outdated))
    }

    /// What reaches each of `patterns`, which bind names.
    pub(crate) fn reaches(&mut self, id: MatchId, patterns: &[PatternId], outer: Level) -> Reaches {
        self.matches[id].watched.clear();
        self.update_view(id, outer);
        let everything = || patterns.iter().map(|_| Some(Reach::All)).collect();
        if let Arms::When(when) = self.matches[id].arms
            && !matches!(self.body.exprs[when], Expr::When { origin: WhenOrigin::Written, .. })
        {
            return everything();
        }
        let mut sorted = SmallVec::<[PatternId; 4]>::from(patterns);
        sorted.sort_unstable();
        let question = self.question(id, outer, &sorted);
        let answer = self.ask(question, |analysis| {
            let reach = |&pattern: &PatternId| {
                let name = occurrence(pattern);
                if analysis.is_recursive(name)? {
                    Ok(None)
                } else {
                    analysis.narrow(name).map(Some)
                }
            };
            patterns.iter().map(reach).collect::<Result<Reaches, _>>()
        });

        self.matches[id].watched.extend(answer.tails);
        answer.result.unwrap_or_else(|_| {
            self.give_up_on(id);
            everything()
        })
    }

    fn question<'b>(
        &self,
        id: MatchId,
        outer: Level,
        named: &'b [PatternId],
    ) -> Question<'b, impl Iterator<Item = Arm> + use<'a>> {
        Question {
            arms: self.arms(id),
            ty: self.matches[id].viewed,
            outer: Some(outer),
            named: Some(named),
        }
    }

    fn ask<T>(
        &mut self,
        question: Question<'_, impl Iterator<Item = Arm>>,
        read: impl FnOnce(&mut Analysis<'_, Host<'_>, Literal<'a>>) -> Result<T, TooComplex>,
    ) -> Answer<T> {
        let Self { matches, store, tables, body, .. } = self;
        let answer = matches.analyser.ask(body, &tables.patterns, store, question, read);
        store.spend(answer.cost);
        answer
    }

    /// Reports that a match is too complex, unless it is not checked or has been reported.
    fn give_up_on(&mut self, id: MatchId) {
        let matching = &mut self.matches[id];
        matching.watched.clear();
        if std::mem::take(&mut matching.checked) {
            let span = self.span_of_match(id);
            self.report(span, ProblemKind::Limit(Limit::MatchComplexity));
        }
    }

    fn span_of_match(&self, id: MatchId) -> Span {
        match self.matches[id].arms {
            Arms::When(when) => self.module.spans.expr(when),
            Arms::Irrefutable(pattern, _) => self.module.spans.pattern(pattern),
        }
    }

    /// Moves the types of the `when`s of a finished unit into the side tables.
    pub(crate) fn record_matches(&mut self) {
        for (_, matching) in self.matches.all.iter() {
            if let (Arms::When(when), true) = (matching.arms, matching.checked) {
                self.tables.matched.push((when, matching.viewed));
            }
        }
    }
}
