//! Functions and calls.

use whittle_base::Slice;
use whittle_canonicalize::{Expr, ExprId};

use super::state::{Frame, Inference, Owner, UndecidedCall};
use crate::mismatch::Expected;
use crate::problem::{Context, MatchKind, ProblemKind};
use crate::types::{ERROR, Type, TypeId};

impl Inference<'_, '_> {
    pub(super) fn lambda(
        &mut self,
        id: ExprId,
        expected: Option<Expected>,
        owner: Option<Owner>,
    ) -> TypeId {
        let Expr::Lambda { parameters: patterns, body } = self.body.exprs[id] else { return ERROR };
        let known = expected.and_then(|expected| {
            if let Type::Function { parameters, result, effect } = self.store.shape(expected.ty)
                && parameters.len() == patterns.len()
            {
                // An annotation is shown in the message anyway, so its result stands for it.
                let whole = if owner.is_some() { result } else { expected.whole };
                Some((expected.ty, parameters, Expected { ty: result, whole, ..expected }, effect))
            } else {
                None
            }
        });
        let (ty, parameters, result, effect) = known.unwrap_or_else(|| {
            let parameters = self.store.fresh_list(patterns.len(), self.level);
            let (result, effect) = (self.fresh(), self.fresh());
            let ty = self.store.add_at(Type::Function { parameters, result, effect }, self.level);
            (ty, parameters, Expected::new(result, Context::Result(id)), effect)
        });
        // A recursive use must see a function, but a mismatch reads best once the body is known.
        self.push_inwards(ty, expected);

        let frame = Frame { function: Some((id, result)), owner, effect };
        let outer = std::mem::replace(&mut self.frame, frame);
        if owner.is_some_and(|owner| self.module.binder_name(owner.binder) == "main!") {
            self.trust_name();
        }
        for (&pattern, parameter) in
            self.body.pattern_lists[patterns].iter().zip(parameters.indices())
        {
            self.irrefutable(pattern, self.store.lists[parameter], MatchKind::Parameter, None);
        }
        self.expr(body, Some(result));
        self.frame = outer;
        self.meet(id, ty, expected)
    }

    /// Checks the value of a `return`.
    pub(super) fn early_return(&mut self, value: ExprId) {
        self.expr(value, self.frame.function.map(|(_, result)| result));
    }

    /// Checks the value of the `return` that a `?` stands for.
    pub(super) fn pass_error_on(&mut self, value: ExprId) {
        let function = self.frame.function;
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
        let ty = if let Expr::Variable(binder) = self.body.exprs[callee] {
            self.variable(callee, binder, id, None)
        } else if let Expr::External(external) = self.body.exprs[callee] {
            self.external(callee, external, id)
        } else {
            self.infer(callee)
        };
        self.tables.exprs.insert(callee, ty);
        let arguments = &self.body.expr_lists[arguments];
        let Some((parameters, result, effect)) = self.as_function(id, callee, ty, arguments.len())
        else {
            for &argument in arguments {
                self.check(argument, ERROR, Context::Use);
            }
            self.trust_name();
            return ERROR;
        };
        // What is expected of the result often tells a lambda the types of its parameters.
        let is_lambda =
            |&argument: &ExprId| matches!(self.body.exprs[argument], Expr::Lambda { .. });
        if arguments.iter().any(is_lambda) {
            self.push_inwards(result, expected);
        }
        let problems = self.reporter.len();
        for ((&argument, parameter), index) in arguments.iter().zip(parameters.indices()).zip(0..) {
            self.check(argument, self.store.lists[parameter], Context::Argument { callee, index });
        }
        self.reporter.merge_swapped_arguments(callee, problems);
        self.perform(UndecidedCall { callee, effect, frame: self.frame });
        result
    }

    /// The parameters, result and effect of a callee that is given `count` arguments.
    fn as_function(
        &mut self,
        call: ExprId,
        callee: ExprId,
        ty: TypeId,
        count: usize,
    ) -> Option<(Slice<TypeId>, TypeId, TypeId)> {
        if self.store.shape(ty) == Type::Error {
            return None;
        }
        if let Type::Function { parameters, result, effect } = self.store.shape(ty) {
            if parameters.len() == count {
                return Some((parameters, result, effect));
            }
            let (signature, expected) = (self.store.show(ty), parameters.len());
            let problem = ProblemKind::ArgumentCount { callee, signature, expected, found: count };
            self.reporter.report(self.store, self.module.spans.expr(call), problem);
            return None;
        }
        let parameters = self.store.fresh_list(count, self.level);
        let (result, effect) = (self.fresh(), self.fresh());
        let function = self.store.add(Type::Function { parameters, result, effect });
        if count > 0 && self.store.unify(ty, function).is_ok() {
            return Some((parameters, result, effect));
        }
        // The use of a refined name has yet to be given its tags.
        let found = self.refined_name(callee).map_or(ty, |name| self.refinements.narrowed(name));
        let problem = ProblemKind::NotAFunction { callee, found: self.store.show(found), call };
        self.reporter.report(self.store, self.module.spans.expr(callee), problem);
        None
    }
}
