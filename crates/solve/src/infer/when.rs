//! Matches: their patterns first, then their names, then their bodies.

use smallvec::SmallVec;
use whittle_base::Slice;
use whittle_canonicalize::{Branch, Expr, ExprId, PatternId, WhenOrigin};

use super::state::{Enclosing, Inference, Meaning};
use crate::matches::{Arms, outer_tags};
use crate::mismatch::Expected;
use crate::problem::{Context, Hint};
use crate::store::{Clash, ClashKind};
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
        let outer = self.enclosing.len();
        for (current, branch) in self.body.branches[branches].iter().enumerate() {
            if let Expr::Variable(condition) = self.body.exprs[condition] {
                self.enclosing.push(Enclosing { condition, branches, current });
            }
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
            self.enclosing.truncate(outer);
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
        if !rest.is_some_and(|rest| self.store.is_rigid(rest)) {
            self.matches.close_listed(self.store, &patterns);
        }

        let broken = self.reporter.has_errors_since(problems);
        let matching = self.matches.add(
            self.store,
            Arms::When(id),
            ty,
            origin == WhenOrigin::Written && !broken,
        );
        let (bound, level) = (self.take_bound(first), self.level);
        if !self.refine {
            return self.define_all_plain(&bound);
        }
        for (places, refinement) in self.refiner().define_names(matching, subject, &bound, level) {
            match refinement {
                Some(name) => self.define(
                    places[0].binder,
                    self.refinements.full(name),
                    Meaning::Refined(name),
                ),
                None => self.define_plain(places),
            }
        }
    }

    /// Finds out whether `id` is the condition of a `when`, used in a branch where a name for the
    /// matched value would lack the tags that clash.
    pub(super) fn refinement_hint(&self, id: ExprId, clash: &Clash) -> Option<Hint> {
        let (Expr::Variable(binder), ClashKind::Tags { extra, missing, .. }) =
            (self.body.exprs[id], &clash.kind)
        else {
            return None;
        };
        let enclosing = self.enclosing.iter().rev().find(|when| when.condition == binder)?;
        let (earlier, rest) = self.body.branches[enclosing.branches].split_at(enclosing.current);
        let own = outer_tags(self.body, &[rest[0].pattern]);
        let earlier = earlier.iter().filter(|branch| branch.guard.is_none());
        let taken =
            outer_tags(self.body, &earlier.map(|branch| branch.pattern).collect::<Vec<_>>());
        let is_removed = |name| taken.contains(&name) || !(own.is_empty() || own.contains(&name));
        let helps = extra.iter().all(|tag| clash.under.is_some() || is_removed(tag.name));
        (self.refine && helps && extra.len() + missing.len() > 0)
            .then_some(Hint::NameTheValue(rest[0].pattern))
    }
}
