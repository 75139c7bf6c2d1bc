//! What the functions of a recursive group see of each other's annotations.
//!
//! To the others, an annotation with no `_` is generalised already. The rest are solved together,
//! with one type each, though a variable of one annotation may turn out to be a variable of
//! another. A function's calls of itself have its own type, but for which optional fields they give.

use whittle_base::Slice;
use whittle_canonicalize::{BinderId, ExprId};

use super::state::{Inference, Meaning, Member, Sibling};
use crate::annotations::Signature;
use crate::flows::Guess;
use crate::types::{Type, TypeId};

impl Inference<'_, '_> {
    /// Lets the members of a group use each other's annotations.
    pub(super) fn offer_to_each_other(&mut self, members: &[Member]) {
        if members.len() == 1 {
            return;
        }
        // A row that passes through inferred types gets flows that its annotation lacks.
        let all_complete = members.iter().all(|member| member.complete_signature().is_some());
        for member in members.iter().filter(|member| member.generality.is_generalised()) {
            let (Some(binder), Some(signature)) = (member.binder, &member.signature) else {
                continue;
            };
            let meaning = if !signature.has_holes && (all_complete || !signature.has_union_rows) {
                self.generalised_early(signature)
            } else {
                self.with_own_presences(signature)
            };
            self.tables.meanings.insert(binder, meaning);
            if !all_complete {
                let is_plain = |&variable: &TypeId| !self.annotations.ends_row(variable);
                let plain: Vec<_> = signature.rigid.iter().copied().filter(is_plain).collect();
                let plain = self.store.add_list(&plain);
                self.store.joinable.push(plain);
            }
        }
    }

    /// Gives a member's name the meaning that it has in its own body, and returns its other one.
    pub(super) fn offer_to_itself(&mut self, member: &Member) -> Option<(BinderId, Meaning)> {
        let (binder, meaning) =
            (member.binder?, self.with_own_presences(member.signature.as_ref()?));
        Some((binder, self.tables.meanings.insert(binder, meaning)?))
    }

    fn generalised_early(&mut self, signature: &Signature) -> Meaning {
        let Signature { rigid, outputs, presences, tuple_rows, .. } = signature;
        let guessed = outputs.iter().chain(presences).chain(tuple_rows).copied().collect();
        let flows = self.tables.scheme_flows.extend(signature.flows.iter().copied());
        self.add_sibling(Sibling { level: self.level, free: rigid.clone(), guessed, flows })
    }

    fn with_own_presences(&mut self, signature: &Signature) -> Meaning {
        let guessed = signature.presences.clone();

        let (level, free, flows) = (self.level, Default::default(), Slice::EMPTY);
        self.add_sibling(Sibling { level, free, guessed, flows })
    }

    fn add_sibling(&mut self, sibling: Sibling) -> Meaning {
        if sibling.free.is_empty() && sibling.guessed.is_empty() {
            return Meaning::Plain;
        }
        self.siblings.push(sibling);
        Meaning::Sibling(self.siblings.len() - 1)
    }

    /// A use of a function of the type `ty`, which is being checked.
    pub(super) fn instantiate_sibling(
        &mut self,
        ty: TypeId,
        sibling: usize,
        id: ExprId,
        site: ExprId,
    ) -> TypeId {
        let Sibling { level, ref free, ref guessed, flows } = self.siblings[sibling];
        let mut copier = self.store.copier(self.level);
        copier.threshold = level;
        let mut pairs = Vec::new();
        // A guess is not for a function in between to generalise.
        let guessed = guessed.iter().map(|&original| (original, true));
        for (original, is_guess) in guessed.chain(free.iter().map(|&original| (original, false))) {
            if let Some(variable) = self.store.variable(original)
                && self.store.level(original) >= level
                && !self.store.is_substituted(&copier, original)
            {
                let node = Type::Variable(variable.released());
                let copy = self.store.add_at(node, if is_guess { level } else { self.level });
                self.store.substitute(&copier, original, copy);
                pairs.extend(is_guess.then_some((original, copy)));
            }
        }
        let used = self.instantiate_with(copier, ty, flows, id, site);
        if !pairs.is_empty() {
            let span = self.module.spans.expr(id);
            self.flows.guess(Guess { span, level, declared: ty, used, pairs });
        }
        used
    }
}
