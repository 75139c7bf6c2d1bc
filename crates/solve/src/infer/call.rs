//! Functions, calls and their effects.
//!
//! A lambda is effectful if its body calls something effectful, and otherwise its effect stays a
//! variable, so that it serves for either arrow. A call of a function whose effect is not known yet
//! waits for the end of the definition, and is pure unless something has decided otherwise.

use whittle_base::Slice;
use whittle_canonicalize::{AnnotationId, BinderId, Expr, ExprId};

use super::Expected;
use crate::solver::Solver;
use crate::store::{EFFECTFUL, ERROR, PURE, Store};
use crate::{Context, Difference, Hint, MatchKind, Mismatch, ProblemKind, Type, TypeId};

/// The definition whose value a lambda is.
#[derive(Clone, Copy)]
pub(super) struct Owner {
    pub(super) binder: BinderId,
    pub(super) annotation: Option<AnnotationId>,
}

/// The innermost function.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    /// The lambda, and what its results must be. The top level has none.
    function: Option<(ExprId, Expected)>,
    owner: Option<Owner>,
    effect: TypeId,
}

impl Default for Frame {
    fn default() -> Self {
        Self { function: None, owner: None, effect: PURE }
    }
}

/// A call of a function whose effect is still a variable.
#[derive(Clone, Copy)]
pub(super) struct UndecidedCall {
    callee: ExprId,
    effect: TypeId,
    frame: Frame,
}

impl Solver<'_> {
    pub(super) fn lambda(
        &mut self,
        id: ExprId,
        expected: Option<Expected>,
        owner: Option<Owner>,
    ) -> TypeId {
        let Expr::Lambda { parameters: patterns, body } = self.body.exprs[id] else { return ERROR };
        let known = expected.and_then(|expected| match self.store.shape(expected.ty) {
            Type::Function { parameters, result, effect } if parameters.len() == patterns.len() => {
                // An annotation is shown in the message anyway, so its result stands for it.
                let whole = if owner.is_some() { result } else { expected.whole };
                Some((expected.ty, parameters, Expected { ty: result, whole, ..expected }, effect))
            }
            _ => None,
        });
        let (ty, parameters, result, effect) = known.unwrap_or_else(|| {
            let parameters = self.store.fresh_list(patterns.len(), self.level);
            let (result, effect) = (self.fresh(), self.fresh());
            let ty = self.store.add_at(Type::Function { parameters, result, effect }, self.level);
            (ty, parameters, Expected::new(result, Context::Result(id)), effect)
        });
        // A recursive use must see a function, but a mismatch reads best once the body is known.
        self.push_inwards(ty, expected);

        let effect = owner.map_or(effect, |owner| self.effect_by_name(owner, effect));
        let frame = Frame { function: Some((id, result)), owner, effect };
        let outer = std::mem::replace(&mut self.inference.frame, frame);
        for (&pattern, parameter) in
            self.body.pattern_lists[patterns].iter().zip(parameters.indices())
        {
            self.irrefutable(pattern, self.store.lists[parameter], MatchKind::Parameter, None);
        }
        self.expr(body, Some(result));
        self.inference.frame = outer;
        self.meet(id, ty, expected)
    }

    /// What the body of a named function may do. Unless its annotation says, its name does.
    fn effect_by_name(&mut self, owner: Owner, effect: TypeId) -> TypeId {
        let binder = self.body.binders[owner.binder];
        let has_bang = self.store.names.text(binder.name).ends_with('!');
        match self.store.shape(effect) {
            _ if binder.synthetic => effect,
            Type::Variable(_) if has_bang => {
                let _ = self.store.unify(effect, EFFECTFUL);
                EFFECTFUL
            }
            Type::Variable(_) => PURE,
            Type::Effectful if !has_bang => {
                self.report(
                    self.module.spans.binder(owner.binder),
                    ProblemKind::MissingBang(owner.binder),
                );
                effect
            }
            _ => effect,
        }
    }

    /// Checks the value of a `return`.
    pub(super) fn early_return(&mut self, value: ExprId) {
        self.expr(value, self.inference.frame.function.map(|(_, result)| result));
    }

    /// Checks the value of the `return` that a `?` stands for.
    pub(super) fn pass_error_on(&mut self, value: ExprId) {
        let function = self.inference.frame.function;
        self.expr(
            value,
            function.map(|(lambda, result)| Expected::new(result.ty, Context::Try(lambda))),
        );
    }

    pub(super) fn call(
        &mut self,
        id: ExprId,
        callee: ExprId,
        arguments: Slice<ExprId>,
        expected: Option<Expected>,
    ) -> TypeId {
        let ty = match self.body.exprs[callee] {
            Expr::Variable(binder) => self.variable(callee, binder, id, None),
            Expr::External(external) => self.external(callee, external, id),
            _ => self.infer(callee),
        };
        self.tables.exprs.insert(callee, ty);
        let arguments = &self.body.expr_lists[arguments];
        let Some((parameters, result, effect)) = self.as_function(id, callee, ty, arguments.len())
        else {
            for &argument in arguments {
                self.check(argument, ERROR, Context::Use);
            }
            return ERROR;
        };
        // What is expected of the result often tells a lambda the types of its parameters.
        let is_lambda =
            |&argument: &ExprId| matches!(self.body.exprs[argument], Expr::Lambda { .. });
        if arguments.iter().any(is_lambda) {
            self.push_inwards(result, expected);
        }
        let problems = self.problems.len();
        for ((&argument, parameter), index) in arguments.iter().zip(parameters.indices()).zip(0..) {
            self.check(argument, self.store.lists[parameter], Context::Argument { callee, index });
        }
        self.merge_swapped_arguments(callee, problems);
        self.perform(UndecidedCall { callee, effect, frame: self.inference.frame });
        result
    }

    /// Makes one problem of the two since `first`, if each is an argument of quite the wrong type.
    fn merge_swapped_arguments(&mut self, callee: ExprId, first: usize) {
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

    /// The parameters, result and effect of a callee that is given `count` arguments.
    fn as_function(
        &mut self,
        call: ExprId,
        callee: ExprId,
        ty: TypeId,
        count: usize,
    ) -> Option<(Slice<TypeId>, TypeId, TypeId)> {
        match self.store.shape(ty) {
            Type::Error => None,
            Type::Function { parameters, result, effect } if parameters.len() == count => {
                Some((parameters, result, effect))
            }
            Type::Function { parameters, .. } => {
                let (signature, expected) = (self.show(ty), parameters.len());
                let problem =
                    ProblemKind::ArgumentCount { callee, signature, expected, found: count };
                self.report(self.module.spans.expr(call), problem);
                None
            }
            _ => {
                let parameters = self.store.fresh_list(count, self.level);
                let (result, effect) = (self.fresh(), self.fresh());
                let function = self.store.add(Type::Function { parameters, result, effect });
                if count > 0 && self.store.unify(ty, function).is_ok() {
                    return Some((parameters, result, effect));
                }
                // The use of a refined name has yet to be given its tags.
                let found =
                    self.refined_name(callee).map_or(ty, |name| self.refinements[name].narrowed);
                let problem = ProblemKind::NotAFunction { callee, found: self.show(found), call };
                self.report(self.module.spans.expr(callee), problem);
                None
            }
        }
    }

    /// Charges a call's effect to the function that it is in, or postpones that.
    fn perform(&mut self, call: UndecidedCall) {
        if self.store.is_flexible(call.effect) && self.is_named_effectful(call.callee) {
            let _ = self.store.unify(call.effect, EFFECTFUL);
        }
        match self.store.shape(call.effect) {
            Type::Variable(_) => self.inference.undecided.push(call),
            Type::Effectful if self.store.unify(call.frame.effect, EFFECTFUL).is_err() => {
                let problem = ProblemKind::Effect {
                    callee: call.callee,
                    function: call.frame.function.map(|(lambda, _)| lambda),
                    definition: call.frame.owner.map(|owner| owner.binder),
                    annotation: call.frame.owner.and_then(|owner| owner.annotation),
                };
                self.report(self.module.spans.expr(call.callee), problem);
            }
            _ => {}
        }
    }

    fn is_named_effectful(&self, callee: ExprId) -> bool {
        let name = match self.body.exprs[callee] {
            Expr::Variable(binder) => self.body.binders[binder].name,
            Expr::Field { field, .. } => field,
            _ => return false,
        };
        self.store.names.text(name).ends_with('!')
    }

    /// Decides the calls that have been postponed since there were `first`.
    pub(super) fn decide_effects(&mut self, first: usize) {
        // An effectful call can make another one so, which is why this goes round until none does.
        let is_effectful =
            |store: &Store, call: &UndecidedCall| store.real(call.effect) == EFFECTFUL;
        while self.inference.undecided[first..].iter().any(|call| is_effectful(&self.store, call))
            && !self.store.is_exhausted()
        {
            let calls = self.inference.undecided.split_off(first);
            self.store.spend(calls.len());
            calls.into_iter().for_each(|call| self.perform(call));
        }
        for call in self.inference.undecided.drain(first..) {
            if self.store.real(call.frame.effect) != EFFECTFUL {
                let _ = self.store.unify(call.effect, PURE);
            }
        }
    }
}
