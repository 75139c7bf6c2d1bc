//! The problems of a module, as they are found.

use whittle_base::Span;
use whittle_canonicalize::ExprId;

use crate::problem::{Context, Difference, Hint, Limit, Mismatch, Problem, ProblemKind};
use crate::store::Store;

/// The steps that it costs to list one tag or field in a problem.
pub(crate) const ENTRY_COST: usize = 400;

/// How many problems back a mismatch is looked for that a new one repeats.
const RECENT_PROBLEMS: usize = 16;

#[derive(Default)]
pub(crate) struct Reporter {
    problems: Vec<Problem>,
}

impl Reporter {
    pub(crate) fn len(&self) -> usize {
        self.problems.len()
    }

    pub(crate) fn has_errors_since(&self, count: usize) -> bool {
        self.problems[count..].iter().any(Problem::is_error)
    }

    pub(crate) fn report(&mut self, store: &Store, span: Span, kind: ProblemKind) {
        // Past the limit, types are cut short, and what seems wrong with them is not.
        if !store.is_exhausted() || matches!(kind, ProblemKind::Limit(_)) {
            self.problems.push(Problem { span, kind });
        }
    }

    /// Reports a mismatch, unless it comes of the same mistake as a recent one.
    pub(crate) fn mismatch(&mut self, store: &mut Store, span: Span, mismatch: Mismatch) {
        store.spend(mismatch.cost());
        let is_known = self.problems.iter().rev().take(RECENT_PROBLEMS).any(|earlier| {
            matches!(&earlier.kind, ProblemKind::Mismatch(earlier) if mismatch.repeats(earlier))
        });
        if mismatch.is_past_limit {
            self.report(store, span, ProblemKind::Limit(Limit::AliasMentions));
        } else if !is_known {
            self.report(store, span, ProblemKind::Mismatch(Box::new(mismatch)));
        }
    }

    /// Reports that the budget has run out at `span`, if it has and no limit has been reported.
    pub(crate) fn exhaustion(&mut self, store: &Store, span: Span) {
        let is_limit = |problem: &Problem| matches!(problem.kind, ProblemKind::Limit(_));
        if store.is_exhausted() && !self.problems.iter().any(is_limit) {
            self.report(store, span, ProblemKind::Limit(Limit::TypeSize));
        }
    }

    /// Makes one problem of the two since `first`, if each is an argument of quite the wrong type.
    pub(crate) fn merge_swapped_arguments(&mut self, callee: ExprId, first: usize) {
        let is_misplaced = |mismatch: &Mismatch| {
            matches!(mismatch.context, Context::Argument { callee: other, .. } if other == callee)
                && matches!(mismatch.difference, Difference::Types { .. })
                && mismatch.whole.is_none()
        };
        if let [one, other] = &mut self.problems[first..]
            && let (ProblemKind::Mismatch(kept), ProblemKind::Mismatch(dropped)) =
                (&mut one.kind, &other.kind)
            && is_misplaced(kept)
            && is_misplaced(dropped)
            && kept.expected != dropped.expected
        {
            kept.hint = Some(Hint::ArgumentOrder(other.span));
            self.problems.pop();
        }
    }

    pub(crate) fn finish(self) -> Vec<Problem> {
        self.problems
    }
}

impl Mismatch {
    /// The steps that it has taken to describe.
    fn cost(&self) -> usize {
        let listed = match &self.difference {
            Difference::Tags { extra, missing, accepted } => {
                let texts = extra.iter().chain(missing).map(|tag| ENTRY_COST + tag.text.len());
                texts.sum::<usize>() + ENTRY_COST * accepted.len()
            }
            Difference::Fields { extra, missing, present, .. } => {
                ENTRY_COST * (extra.len() + missing.len() + present.len())
            }
            Difference::Types { .. }
            | Difference::Rest { .. }
            | Difference::Payloads { .. }
            | Difference::Parameters { .. }
            | Difference::Optional(_)
            | Difference::Ability { .. }
            | Difference::DeclaredAbility { .. }
            | Difference::Range(_)
            | Difference::Infinite
            | Difference::Effect => 0,
        };
        self.found.len() + self.expected.len() + listed
    }

    /// Whether this comes of the same mistake as `earlier`: it is about another use of a name that
    /// lacks its `?`, another item of the same list, or another `?` of the same function.
    fn repeats(&self, earlier: &Self) -> bool {
        match (self.context, earlier.context) {
            _ if self.misused.is_some() => self.misused == earlier.misused,
            (Context::Item(one), Context::Item(other))
            | (Context::Try(one), Context::Try(other)) => {
                one == other && self.found == earlier.found
            }
            _ => false,
        }
    }
}
