//! Matches: their patterns first, then their names, then their bodies.

use smallvec::SmallVec;
use whittle_base::Slice;
use whittle_canonicalize::{Branch, Expr, ExprId, PatternId, WhenOrigin};

use super::state::{Inference, Meaning};
use crate::matches::Arms;
use crate::mismatch::Expected;
use crate::problem::Context;
use crate::types::{BOOL, ERROR, TypeId, Unions};

impl Inference<'_, '_> {
    pub(super) fn when(
        &mut self,
        id: ExprId,
        condition: ExprId,
        branches: Slice<Branch>,
        origin: WhenOrigin,
        mut expected: Option<Expected>,
    ) -> TypeId {
        self.match_patterns(id, condition, branches, origin);
        for branch in &self.body.branches[branches] {
            if let Some(guard) = branch.guard {
                self.check(guard, BOOL, Context::Condition);
            }
            match (origin, self.body.exprs[branch.body], expected) {
                (WhenOrigin::Try, Expr::Return(error), Some(expected)) => {
                    self.pass_error_on(error);
                    self.tables.exprs.insert(branch.body, expected.ty);
                }
                _ => {
                    let decided = self.decided(expected);
                    let ty = self.expr(branch.body, expected);
                    let is_default = origin == WhenOrigin::Default;
                    let context =
                        if is_default { Context::Default } else { Context::Branch(branch.body) };
                    expected = decided.or(Some(Expected::new(ty, context)));
                }
            }
        }
        self.any(expected)
    }

    /// Checks the condition and all the patterns, and gives their names their types.
    fn match_patterns(
        &mut self,
        id: ExprId,
        condition: ExprId,
        branches: Slice<Branch>,
        origin: WhenOrigin,
    ) {
        let mut ty = self.infer(condition);
        let problems = self.reporter.len();
        if origin != WhenOrigin::Written {
            let place = self.origin(self.module.spans.expr(id));
            let (ok, err) = (self.fresh(), self.fresh());
            let result = self.converter().result_type(ok, err, place);
            self.meet(condition, ty, Some(Expected::new(result, Context::Unwrap)));
            if self.reporter.has_errors_since(problems) {
                ty = ERROR;
            }
        }
        let first = self.bound.len();
        let patterns: SmallVec<[PatternId; 8]> =
            self.body.branches[branches].iter().map(|branch| branch.pattern).collect();
        for &pattern in &patterns {
            let before = self.reporter.len();
            self.pattern(pattern, ty, Context::Pattern(Some(condition)));
            // Tags against a `Bool` or a `Str` are one mistake, however many branches make it.
            if self.reporter.has_errors_since(before) && !self.store.is_union(ty) {
                ty = ERROR;
            }
        }
        self.propagate();
        let subject = self.refined_name(condition);
        // An annotation's row arrives only when the definition is settled. If the union were closed
        // by then, a missing case would look like a mismatch.
        let rest = subject.map(|subject| self.store.tail::<Unions>(self.refinements.full(subject)));
        let has_written_rest = rest.is_some_and(|rest| self.store.is_rigid(rest));

        let broken = self.reporter.has_errors_since(problems);
        let is_checked = origin == WhenOrigin::Written && !broken;
        let matching =
            self.matches.add(self.store, Arms::When(id), ty, is_checked, has_written_rest);
        if is_checked {
            self.report_absent_tags(condition, &patterns);
        }
        let (bound, level) = (self.take_bound(first), self.level);
        let names = if self.refine {
            self.refiner().define_names(matching, subject, &bound, level)
        } else {
            Slice::EMPTY
        };
        let mut names = names.indices().peekable();
        for places in bound.chunk_by(|left, right| left.binder == right.binder) {
            let binder = places[0].binder;
            match names.next_if(|&name| self.refinements.binder(name) == binder) {
                Some(name) => {
                    self.define(binder, self.refinements.full(name), Meaning::Refined(name))
                }
                None => self.define_plain(places),
            }
        }
    }
}
