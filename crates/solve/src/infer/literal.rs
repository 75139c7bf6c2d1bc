//! Number literals.
//!
//! A literal has the most general type of its class, such as `Num *` for `300` and `Frac *` for
//! `0.5`, and rules out the number types that cannot hold it.

use whittle_base::{NumberType, Span};
use whittle_canonicalize::{Number, NumberClass, NumberId};

use super::state::Inference;
use crate::mismatch::Expected;
use crate::problem::ProblemKind;
use crate::store::{ClashKind, Demand};
use crate::types::{NumberTypes, Type, TypeId, number_type};

impl Inference<'_, '_> {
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
                    let mismatch = self.store.mismatch(found, expected, *clash);
                    self.reporter.mismatch(self.store, span, mismatch);
                    return expected.ty;
                }
                found
            }
        };
        let excluded = types_too_small(number);
        if excluded != NumberTypes::NONE
            && let Err(clash) = self.store.constrain(ty, Demand::excluding(excluded))
            && let ClashKind::Range(too_small) = clash.kind
        {
            self.reporter.report(
                self.store,
                span,
                ProblemKind::NumberRange { literal: number.to_string(), number: too_small },
            );
        }
        ty
    }

    /// Whether a type is known to be of a class already, so that there is nothing to unify.
    #[inline]
    pub(super) fn is_of_class(&self, ty: TypeId, class: NumberClass) -> bool {
        let Type::Num(kind) = self.store.shape(ty) else { return false };
        match class {
            NumberClass::Any => true,
            NumberClass::Exact(number) => self.store.real(ty) == number_type(number),
            NumberClass::Fraction => matches!(self.store.shape(kind), Type::Fraction(_)),
            NumberClass::Integer | NumberClass::Character => {
                matches!(self.store.shape(kind), Type::Integer(_))
            }
            unknown => unreachable!("no rule covers the class {unknown:?}"),
        }
    }

    fn any_precision(&mut self, kind: fn(TypeId) -> Type) -> TypeId {
        let precision = self.fresh();
        self.store.add_at(kind(precision), self.level)
    }

    /// The most general type of a class.
    pub(super) fn type_of_class(&mut self, class: NumberClass) -> TypeId {
        let kind = match class {
            NumberClass::Exact(number) => return number_type(number),
            NumberClass::Any => self.fresh(),
            NumberClass::Integer | NumberClass::Character => self.any_precision(Type::Integer),
            NumberClass::Fraction => self.any_precision(Type::Fraction),
            unknown => unreachable!("no rule covers the class {unknown:?}"),
        };
        self.store.add_at(Type::Num(kind), self.level)
    }
}

/// The number types that cannot hold a literal.
fn types_too_small(number: Number) -> NumberTypes {
    // Canonicalize has checked suffixes, and everything holds 0 to 127.
    let small = !number.negative && number.digits <= i8::MAX as u128 && number.exponent <= 0;
    if small || matches!(number.class, NumberClass::Exact(_)) {
        return NumberTypes::NONE;
    }
    // Floats and the wide signed types hold these, and are the slowest to ask.
    let is_modest = number.exponent <= 0 && number.digits <= u32::MAX.into();
    let fits = |target: NumberType| {
        let is_roomy = target.is_float() || (target.size() >= 8 && target.is_signed());
        (is_modest && is_roomy) || number.bits(target).is_some()
    };
    NumberType::ALL.into_iter().filter(|&target| !fits(target)).collect()
}
