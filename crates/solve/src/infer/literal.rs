//! Number literals, and operands that must be numbers.

use whittle_base::{NumberType, Span};
use whittle_canonicalize::{Abilities, Expr, ExprId, Number, NumberClass, NumberId};

use super::Expected;
use crate::solver::Solver;
use crate::store::{ClashKind, Demand, ERROR, number_type};
use crate::{Context, ProblemKind, Type, TypeId};

impl Solver<'_> {
    /// A literal, as an expression or as a pattern.
    pub(super) fn number(
        &mut self,
        id: NumberId,
        span: Span,
        expected: Option<Expected>,
    ) -> TypeId {
        let number = self.body.numbers[id];
        let ty = match expected {
            Some(expected) if self.is_of_class(expected.ty, number.class) => expected.ty,
            _ => {
                let found = self.type_of_class(number.class);
                if let Some(expected) = expected
                    && let Err(clash) = self.store.unify(found, expected.ty)
                {
                    let mismatch = self.mismatch(found, expected, *clash);
                    self.report_mismatch(span, mismatch);
                    return expected.ty;
                }
                found
            }
        };
        let excluded = types_too_small(number);
        if excluded != 0
            && let Err(clash) =
                self.store.constrain(ty, Demand { excluded, ..Demand::abilities(Abilities::NONE) })
            && let ClashKind::Range(too_small) = clash.kind
        {
            self.report(
                span,
                ProblemKind::NumberRange { literal: number.to_string(), number: too_small },
            );
        }
        ty
    }

    /// The first operand of an arithmetic operator whose result may be `expected`.
    pub(super) fn numeric_operand(
        &mut self,
        operand: ExprId,
        class: NumberClass,
        context: Context,
        expected: Option<Expected>,
    ) -> TypeId {
        let is_literal = matches!(self.body.exprs[operand], Expr::Number(_));
        let known = expected.filter(|expected| is_literal && self.is_of_class(expected.ty, class));
        let ty = self.expr(operand, known);
        if self.is_of_class(ty, class) {
            return ty;
        }
        let (needed, problems) = (self.type_of_class(class), self.problems.len());
        self.meet(operand, ty, Some(Expected::new(needed, context)));
        // The misuse of a union may have been reported before.
        if self.problems.len() == problems && !self.store.is_union(ty) { ty } else { ERROR }
    }

    /// Whether a type is known to be of a class already, so that there is nothing to unify.
    #[inline]
    fn is_of_class(&self, ty: TypeId, class: NumberClass) -> bool {
        let Type::Num(kind) = self.store.shape(ty) else { return false };
        match class {
            NumberClass::Any => true,
            NumberClass::Exact(number) => self.store.real(ty) == number_type(number),
            NumberClass::Fraction => matches!(self.store.shape(kind), Type::Fraction(_)),
            _ => matches!(self.store.shape(kind), Type::Integer(_)),
        }
    }

    fn type_of_class(&mut self, class: NumberClass) -> TypeId {
        let wrap = match class {
            NumberClass::Exact(number) => return number_type(number),
            NumberClass::Any => None,
            NumberClass::Fraction => Some(Type::Fraction as fn(TypeId) -> Type),
            _ => Some(Type::Integer as fn(TypeId) -> Type),
        };
        let variable = self.fresh();
        let kind = wrap.map_or(variable, |wrap| self.store.add_at(wrap(variable), self.level));
        self.store.add_at(Type::Num(kind), self.level)
    }
}

/// The number types that cannot hold a literal, as bits.
fn types_too_small(number: Number) -> u16 {
    // Canonicalize has checked suffixes, and everything holds 0 to 127.
    let small = !number.negative && number.digits <= i8::MAX as u128 && number.exponent <= 0;
    if small || matches!(number.class, NumberClass::Exact(_)) {
        return 0;
    }
    // Floats and the wide signed types hold these, and are the slowest to ask.
    let is_modest = number.exponent <= 0 && number.digits <= u32::MAX.into();
    let fits = |target: NumberType| {
        let is_roomy = target.is_float() || (target.size() >= 8 && target.is_signed());
        (is_modest && is_roomy) || number.bits(target).is_some()
    };
    let too_small = NumberType::ALL.into_iter().filter(|&target| !fits(target));
    too_small.fold(0, |bits, target| bits | 1 << target as u16)
}
