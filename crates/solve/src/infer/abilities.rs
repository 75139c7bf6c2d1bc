//! The members of abilities, and their uses.
//!
//! A member is a generalised name with a bound on one variable, its *implementer*. Where a use
//! shows which opaque type that is, it also gets the type of the implementation, which may be
//! narrower. The other uses are left to `mono`, which sees every type.

use whittle_base::Span;
use whittle_canonicalize::{AbilityId, BinderId, ExprId};

use super::state::{Inference, MemberUse};
use crate::interface::Member;
use crate::mismatch::Expected;
use crate::problem::{Context, ProblemKind};
use crate::store::Copier;
use crate::types::{AbilityKey, Bound, GENERIC, MODULE, MemberScheme, Type, TypeId, Variable};

impl Inference<'_, '_> {
    /// Notes that a definition which has been generalised to `ty` is a member.
    pub(super) fn declare_member(
        &mut self,
        binder: BinderId,
        ty: TypeId,
        id: AbilityId,
        index: u32,
    ) {
        let written = self.module.types.abilities[id].members[index as usize].implementer;
        let Some(implementer) = written.and_then(|it| self.annotations.variable(it)) else {
            return;
        };
        let (ability, implementer) =
            (AbilityKey::of(self.module, self.id, id), self.store.real(implementer));
        let Some(variable) = self.store.variable(implementer) else { return };
        let narrowed =
            |bound: Bound| Bound { member: (bound.ability == ability).then_some(index), ..bound };
        let bounds: Vec<_> = self.store.bounds(variable.bounds).map(narrowed).collect();
        let bounds = bounds.into_iter().fold(None, |all, it| self.store.types.with_bound(all, it));
        self.store.set(implementer, Type::Variable(Variable { bounds, ..variable }));
        let makes_one = !self.store.input_variables(ty).contains(&implementer);
        let scheme = MemberScheme { ty, implementer };
        let member = Member { ability, index, declared: (self.id, binder), scheme, makes_one };
        self.tables.members.insert(binder, member);
    }

    /// Notes a use of a member, whose type `copier` is copying.
    pub(super) fn use_member(&mut self, expr: ExprId, member: Member, copier: &mut Copier) {
        let MemberScheme { ty, implementer } = member.scheme;
        let [ty, implementer] = [ty, implementer].map(|ty| self.store.copy(copier, ty));
        self.member_uses.push(MemberUse { expr, member, ty, implementer });
    }

    /// Gives the uses since there were `first` the types of the implementations that they choose.
    pub(super) fn choose_implementations(&mut self, first: usize) {
        // One implementation may decide the implementer of another use.
        while self.member_uses.len() > first && !self.store.is_exhausted() {
            self.propagate();
            self.store.spend(self.member_uses.len() - first);
            let is_known = |used: &mut MemberUse| self.store.variable(used.implementer).is_none();
            let known: Vec<_> = self.member_uses.extract_if(first.., is_known).collect();
            if known.is_empty() {
                break;
            }
            known.into_iter().for_each(|used| self.choose_implementation(used));
        }
        self.makers.extend(self.member_uses.drain(first..).filter(|used| used.member.makes_one));
    }

    fn choose_implementation(&mut self, MemberUse { expr, member, ty, implementer }: MemberUse) {
        let Some(scheme) = self.store.implementation(implementer, member.ability, member.index)
        else {
            return;
        };
        let mut copier = self.store.copier(self.level);
        let found = self.store.copy(&mut copier, scheme.ty);
        self.meet(expr, found, Some(Expected::new(ty, Context::Member(expr))));
    }

    /// Checks the abilities of a finished top-level definition, which is at `span`, and whose
    /// problems start at `first_problem`.
    pub(super) fn end_abilities(&mut self, span: Span, first_problem: usize) {
        self.postponed.extend(self.store.postponed.drain(..).map(|(ty, bound)| (ty, bound, span)));
        for MemberUse { expr, member, implementer, .. } in std::mem::take(&mut self.makers) {
            if self.store.is_flexible(implementer)
                && !matches!(self.store.level(implementer), MODULE | GENERIC)
                && !self.reporter.has_errors_since(first_problem)
            {
                let ability = self.store.ability_name(member.ability).to_owned();
                let problem = ProblemKind::UndecidedImplementer { ability, member: expr };
                self.reporter.report(self.store, self.module.spans.expr(expr), problem);
            }
        }
    }

    /// Asks again what was asked of opaque types before their implementations were solved. A
    /// variable that has been generalised since cannot gain a bound, so `mono` checks its uses.
    pub(super) fn check_postponed(&mut self) {
        for (ty, bound, span) in std::mem::take(&mut self.postponed) {
            let mut copier = self.store.copier(MODULE);
            let ty = self.store.copy(&mut copier, ty);
            let result = self.store.constrain_to(ty, bound);
            self.converter().report_missing_ability(result, span);
        }
    }
}
