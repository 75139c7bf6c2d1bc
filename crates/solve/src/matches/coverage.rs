//! Missing cases and branches that no value gets to, once a top-level definition is settled.
//!
//! A tail that no input reaches is empty, so `when weather(1) is Sun -> ..; Rain -> ..` needs no
//! catch-all. It may still have one without a warning, since the union is open as the user sees it.

use whittle_base::Name;
use whittle_canonicalize::{Expr, PatternId};
use whittle_exhaustiveness::{Coverage, Reason, TooComplex};

use super::analyser::{Answer, Question};
use super::host::Rests;
use super::matrix::Literal;
use super::notation::Notation;
use super::table::{Arms, MatchId, Matches};
use crate::problem::{MatchKind, ProblemKind, Unreached};
use crate::reporter::Reporter;
use crate::store::Store;
use crate::types::{MODULE, Types, Unions};

impl<'m> Matches<'m> {
    /// Checks every match of the definition whose problems start at `first_problem`.
    pub(crate) fn check_coverage(
        &mut self,
        store: &mut Store,
        reporter: &mut Reporter,
        first_problem: usize,
    ) {
        let warns = !reporter.has_errors_since(first_problem);
        for id in self.since(0) {
            if self.all[id].checked
                && !store.is_exhausted()
                && self.check_match(store, reporter, id, warns).is_err()
            {
                self.give_up_on(store, reporter, id);
            }
        }
    }

    fn check_match(
        &mut self,
        store: &mut Store,
        reporter: &mut Reporter,
        id: MatchId,
        warns: bool,
    ) -> Result<(), TooComplex> {
        let answer = self.coverage(store, id, Rests::live(MODULE));
        let mut coverage = answer.result?;
        if answer.broken || !coverage.misfits.is_empty() {
            return Ok(());
        }
        if !coverage.missing.is_empty() {
            let problem = self.non_exhaustive(store, id, &coverage);
            reporter.report(store, self.span(id), problem);
        }
        if warns && !coverage.unreached.is_empty() {
            if answer.tails.iter().any(|watched| !watched.live) {
                coverage = self.coverage(store, id, Rests::All).result?;
            }
            let arms: Vec<_> = self.arms(id).collect();
            for unreached in &coverage.unreached {
                let alternative =
                    unreached.alternative.map(|pattern| self.analyser.source(pattern));
                let whole = arms[unreached.arm].pattern;
                let (pattern, why) =
                    self.unreached(store, id, whole, alternative, &unreached.reason);
                reporter.report(
                    store,
                    self.module.spans.pattern(pattern),
                    ProblemKind::Unreached(why),
                );
            }
        }
        Ok(())
    }

    fn coverage(
        &mut self,
        store: &mut Store,
        id: MatchId,
        rests: Rests<'_>,
    ) -> Answer<Coverage<Name, Literal<'m>>> {
        // After a failed guard, another alternative is of use only if it binds other values.
        let has_guard = self.arms(id).any(|arm| arm.guard.is_some());
        let named = (!has_guard).then_some(&[][..]);
        let question = Question { named, ..self.question(id, rests) };
        self.ask(store, question, |analysis| analysis.coverage())
    }

    fn non_exhaustive(
        &mut self,
        types: &Types,
        id: MatchId,
        coverage: &Coverage<Name, Literal<'_>>,
    ) -> ProblemKind {
        let notation = Notation::new(&self.module.body, &types.names);
        let missing = notation.cases(&coverage.missing);
        let kind = match self.all[id].arms {
            Arms::Irrefutable(_, kind) => kind,
            Arms::When(when) => {
                let Expr::When { condition, .. } = self.module.body.exprs[when] else {
                    unreachable!("only a `when` has branches")
                };
                self.tables.missing.insert(when, missing.clone());
                MatchKind::When(condition)
            }
        };
        let guards =
            self.arms(id).filter_map(|arm| Some(self.module.spans.expr(arm.guard?))).collect();
        ProblemKind::NonExhaustive { kind, missing, more: coverage.more_missing, guards }
    }

    /// Why no value gets to the branch with the pattern `whole`, or to one `alternative` inside it,
    /// and the pattern to point at.
    fn unreached(
        &self,
        store: &Store,
        id: MatchId,
        whole: PatternId,
        alternative: Option<PatternId>,
        reason: &Reason<Name>,
    ) -> (PatternId, Unreached) {
        let source = |pattern| self.analyser.source(pattern);
        match *reason {
            Reason::AbsentTag { pattern, tag } => {
                let subject = self.all[id].subject;
                let narrowed = subject.map_or(self.all[id].viewed, |subject| subject.narrowed);
                let used = store.row::<Unions>(self.pattern_type(source(pattern)));
                let others = used.entries.iter().filter(|other| other.name != tag);
                let was_removed = subject
                    .is_some_and(|subject| store.entry::<Unions>(subject.full, tag).is_some());
                let held =
                    others.filter(|_| !was_removed).map(|other| store.text(other.name)).collect();
                let (name, narrowed) =
                    (subject.map(|subject| subject.binder), store.show(narrowed));
                (source(pattern), Unreached::Absent { tag: store.text(tag), name, narrowed, held })
            }
            Reason::EmptyPayload { pattern, tag } => {
                (source(pattern), Unreached::Empty { tag: Some(store.text(tag)) })
            }
            Reason::EmptyElement { pattern } => (source(pattern), Unreached::Empty { tag: None }),
            Reason::Redundant => {
                let redundant = Unreached::Redundant { alternative: alternative.is_some() };
                (alternative.unwrap_or(whole), redundant)
            }
            Reason::EmptyRange { .. } => unreachable!("no pattern is a range"),
            ref unknown => unreachable!("no rule covers {unknown:?}"),
        }
    }
}
