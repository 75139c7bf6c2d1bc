//! Lowers the uses of abilities' members.

use whittle_canonicalize::ExprId;
use whittle_ir::Value;

use super::lowerer::Lowerer;
use crate::abilities::Choice;
use crate::ground::Ground;
use crate::parts::Parts;
use crate::problem::ProblemKind;
use crate::top_level::{Member, Referent};

impl<'a> Lowerer<'_, 'a> {
    pub(super) fn choose(&mut self, member: Member, ground: Ground) -> Choice<'a> {
        let Parts { implementations, typing, top_level, .. } = self.parts;
        implementations.choose(typing, top_level, member, ground)
    }

    /// What a callee comes down to, if it is a top-level name. A member is its implementation.
    pub(super) fn callee(&mut self, callee: ExprId) -> Option<Referent<'a>> {
        let referent = self.parts.top_level.referent_of(self.unit, callee)?;
        let Referent::Member(member) = referent else { return Some(referent) };
        let ground = self.ground(callee);
        let Choice::Made(implementation) = self.choose(member, ground) else { return None };
        Some(implementation)
    }

    /// The value of a member whose implementer is undecided. It is a problem if a run could tell.
    pub(super) fn undecided(&mut self, member: Member, ground: Ground) -> Value {
        self.deriver().vacuous(ground).unwrap_or_else(|| {
            self.refuse(member, ground, |member| ProblemKind::UndecidedImplementer { member })
        })
    }

    pub(super) fn lacking(&mut self, member: Member, ground: Ground) -> Value {
        self.refuse(member, ground, |member| ProblemKind::MissingImplementation { member })
    }

    fn refuse(
        &mut self,
        member: Member,
        ground: Ground,
        kind: fn(Box<str>) -> ProblemKind,
    ) -> Value {
        let name = self.parts.units[member.unit].module.binder_name(member.binder);
        self.parts.report_at_origin(kind(name.into()));
        self.emitter().unreachable(ground)
    }
}
