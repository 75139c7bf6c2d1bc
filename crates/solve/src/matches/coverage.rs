//! Missing cases and branches that no value gets to, once a top-level definition is settled.
//!
//! A tail that no input reaches is empty, so `when weather(1) is Sun -> ..; Rain -> ..` needs no
//! catch-all. It may still have one without a warning, since the union is open as the user sees it.

use whittle_base::Name;
use whittle_canonicalize::{Expr, PatternId};
use whittle_exhaustiveness::{Coverage, Reason, TooComplex};

use super::{Answer, Arms, Literal, MatchId, Notation, Question};
use crate::solver::Solver;
use crate::store::{Level, MODULE, Unions};
use crate::{MatchKind, ProblemKind, Unreached};

impl<'a> Solver<'a> {
    /// Checks every match of the definition whose problems start at `first_problem`.
    pub(crate) fn check_coverage(&mut self, first_problem: usize) {
        let warns = !self.has_errors_since(first_problem);
        for id in self.matches.since(0) {
            if self.matches[id].checked
                && !self.store.is_exhausted()
                && self.check_match(id, warns).is_err()
            {
                self.give_up_on(id);
            }
        }
    }

    fn check_match(&mut self, id: MatchId, warns: bool) -> Result<(), TooComplex> {
        self.update_view(id, MODULE);
        let answer = self.coverage(id, Some(MODULE));
        let mut coverage = answer.result?;
        if answer.broken {
            return Ok(());
        }
        if !coverage.missing.is_empty() {
            self.report_missing(id, &coverage);
        }
        if warns && !coverage.unreached.is_empty() {
            if answer.tails.iter().any(|watched| !watched.live) {
                coverage = self.coverage(id, None).result?;
            }
            let arms: Vec<_> = self.arms(id).collect();
            for unreached in &coverage.unreached {
                let alternative =
                    unreached.alternative.map(|pattern| self.matches.analyser.source(pattern));
                self.report_unreached(
                    id,
                    arms[unreached.arm].pattern,
                    alternative,
                    &unreached.reason,
                );
            }
        }
        Ok(())
    }

    fn coverage(
        &mut self,
        id: MatchId,
        outer: Option<Level>,
    ) -> Answer<Coverage<Name, Literal<'a>>> {
        // After a failed guard, another alternative is of use only if it binds other values.
        let has_guard = self.arms(id).any(|arm| arm.guard.is_some());
        let named = (!has_guard).then_some(&[][..]);
        let question = Question { outer, named, ..self.question(id, MODULE, &[]) };
        self.ask(question, |analysis| analysis.coverage())
    }

    fn report_missing(&mut self, id: MatchId, coverage: &Coverage<Name, Literal<'_>>) {
        let notation = Notation::new(self.body, &self.store.names);
        let missing = notation.cases(&coverage.missing);
        let kind = match self.matches[id].arms {
            Arms::Irrefutable(_, kind) => kind,
            Arms::When(when) => {
                let Expr::When { condition, .. } = self.body.exprs[when] else { return };
                self.tables.missing.insert(when, missing.clone());
                MatchKind::When(condition)
            }
        };
        let guards =
            self.arms(id).filter_map(|arm| Some(self.module.spans.expr(arm.guard?))).collect();
        let problem =
            ProblemKind::NonExhaustive { kind, missing, more: coverage.more_missing, guards };
        self.report(self.span_of_match(id), problem);
    }

    /// Reports the branch with the pattern `whole`, or one `alternative` inside it.
    fn report_unreached(
        &mut self,
        id: MatchId,
        whole: PatternId,
        alternative: Option<PatternId>,
        reason: &Reason<Name>,
    ) {
        let source = |pattern| self.matches.analyser.source(pattern);
        let (pattern, unreached) = match *reason {
            Reason::AbsentTag { pattern, tag } => {
                let subject =
                    self.matches[id].subject.map(|(subject, _)| &self.refinements[subject]);
                let narrowed = subject.map_or(self.matches[id].viewed, |subject| subject.narrowed);
                let used = self.store.row::<Unions>(self.pattern_type(source(pattern)));
                let others = used.entries.iter().filter(|other| other.name != tag);
                let was_removed = subject.is_some_and(|subject| {
                    self.store.row::<Unions>(subject.full).get(tag).is_some()
                });
                let held =
                    others.filter(|_| !was_removed).map(|other| self.text(other.name)).collect();
                let (name, narrowed) = (subject.map(|subject| subject.binder), self.show(narrowed));
                (source(pattern), Unreached::Absent { tag: self.text(tag), name, narrowed, held })
            }
            Reason::EmptyPayload { pattern, tag } => {
                (source(pattern), Unreached::Empty { tag: Some(self.text(tag)) })
            }
            Reason::EmptyElement { pattern } => (source(pattern), Unreached::Empty { tag: None }),
            _ => {
                let redundant = Unreached::Redundant { alternative: alternative.is_some() };
                (alternative.unwrap_or(whole), redundant)
            }
        };
        self.report(self.module.spans.pattern(pattern), ProblemKind::Unreached(unreached));
    }
}
