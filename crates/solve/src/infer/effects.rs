//! Which functions are effectful.
//!
//! A lambda is effectful if its body calls something effectful, and otherwise its effect stays a
//! variable, so that it serves for either arrow. A call of a function whose effect is not known yet
//! waits for the end of the definition, and is pure unless something has decided otherwise. A `!`
//! decides only what nothing else does.

use whittle_canonicalize::{BinderId, Expr, ExprId};

use super::state::{Inference, Meaning, UndecidedCall};
use crate::problem::ProblemKind;
use crate::store::Store;
use crate::types::{EFFECTFUL, PURE, Type, TypeId};

impl Inference<'_, '_> {
    /// Charges a call's effect to the function that it is in, or postpones that.
    pub(super) fn perform(&mut self, call: UndecidedCall) {
        if self.store.is_flexible(call.effect) {
            let is_own = self.store.real(call.effect) == self.store.real(call.frame.effect);
            if is_own || self.is_generalised(call.callee) {
                return;
            }
            if !self.is_named_effectful(call.callee) {
                self.trust_name();
                return self.undecided.push(call);
            }
            self.store.assign(call.effect, EFFECTFUL);
        }
        self.charge(call);
    }

    fn charge(&mut self, UndecidedCall { callee, effect, frame }: UndecidedCall) {
        if self.store.real(effect) != EFFECTFUL {
            return;
        }
        // Only a top-level `expect` has an effect to decide, and no function.
        let problem = if frame.function.is_none() && self.store.is_flexible(frame.effect) {
            self.store.assign(frame.effect, EFFECTFUL);
            ProblemKind::EffectInExpect { callee }
        } else if self.store.unify(frame.effect, EFFECTFUL).is_err() {
            ProblemKind::Effect {
                callee,
                function: frame.function.map(|(lambda, _)| lambda),
                definition: frame.owner.map(|owner| owner.binder),
                annotation: frame.owner.and_then(|owner| owner.annotation),
            }
        } else {
            return;
        };
        self.reporter.report(self.store, self.module.spans.expr(callee), problem);
    }

    /// Makes the function being checked effectful if its name says so, since its body calls
    /// something of which that is not known.
    pub(super) fn trust_name(&mut self) {
        if self.frame.owner.is_some_and(|owner| self.has_bang(owner.binder))
            && self.store.is_flexible(self.frame.effect)
        {
            self.store.assign(self.frame.effect, EFFECTFUL);
        }
    }

    /// Whether `callee` is a finished definition, whose effect is a variable only if it is pure.
    fn is_generalised(&self, callee: ExprId) -> bool {
        if let Expr::Variable(binder) = self.body.exprs[callee] {
            matches!(self.tables.meanings.get(binder), Some(Meaning::Generic(_)))
        } else {
            matches!(self.body.exprs[callee], Expr::External(_))
        }
    }

    fn has_bang(&self, binder: BinderId) -> bool {
        self.module.binder_name(binder).ends_with('!')
    }

    fn is_named_effectful(&self, callee: ExprId) -> bool {
        if let Expr::Field { field, .. } = self.body.exprs[callee] {
            self.store.names.text(field).ends_with('!')
        } else {
            matches!(self.body.exprs[callee], Expr::Variable(binder) if self.has_bang(binder))
        }
    }

    /// Decides the calls that have been postponed since there were `first`.
    pub(super) fn decide_effects(&mut self, first: usize) {
        // An effectful call can make another one so, which is why this goes round until none does.
        while !self.store.is_exhausted() {
            self.store.spend(self.undecided.len() - first);
            let store: &Store = self.store;
            let is_decided = |call: &mut UndecidedCall| !store.is_flexible(call.effect);
            let decided: Vec<_> = self.undecided.extract_if(first.., is_decided).collect();
            if decided.is_empty() {
                break;
            }
            decided.into_iter().for_each(|call| self.charge(call));
        }
        for call in self.undecided.drain(first..) {
            if self.store.real(call.frame.effect) != EFFECTFUL
                && self.store.is_flexible(call.effect)
            {
                self.store.assign(call.effect, PURE);
            }
        }
    }

    /// Warns if the name of a finished function of the type `ty` is wrong about its effect.
    pub(super) fn check_effect_name(&mut self, binder: BinderId, ty: TypeId) {
        let Type::Function { effect, .. } = self.store.shape(ty) else { return };
        let problem = match (self.store.real(effect) == EFFECTFUL, self.has_bang(binder)) {
            _ if self.body.binders[binder].synthetic => return,
            (true, false) => ProblemKind::MissingBang(binder),
            (false, true) if self.module.binder_name(binder) != "main!" => {
                ProblemKind::NeedlessBang(binder)
            }
            _ => return,
        };
        self.reporter.report(self.store, self.module.spans.binder(binder), problem);
    }
}
