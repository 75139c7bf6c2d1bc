//! Structural equality.

use whittle_canonicalize::Ability;
use whittle_ir::layout::LayoutId;
use whittle_ir::{Binary, Managed, Value, Values};

use super::deriver::{Deriver, Part};
use crate::abilities::Structure;
use crate::ground::{Ground, Head};
use crate::work::Derived;

impl Deriver<'_, '_> {
    /// Whether two values of a type are equal.
    pub(crate) fn equal(&mut self, left: Value, right: Value, mut ground: Ground) -> Value {
        while let Structure::Wrapper(wrapped) | Structure::Hidden(wrapped) =
            self.structure(ground, Ability::Eq)
        {
            ground = wrapped;
        }
        if self.is_trivial(ground, Ability::Eq) {
            return self.emitter.builder.boolean(true);
        }
        match (self.structure(ground, Ability::Eq), self.packed(ground, Ability::Eq)) {
            (Structure::Custom(unit, name), _) => {
                let truth = self.emitter.typing.grounds.leaf(Head::Bool);
                self.call_named((unit, name), &[ground, ground, truth], &[left, right])
            }
            (Structure::Number(_), _) => self.emitter.builder.binary(Binary::Equal, left, right),
            (_, Some(_)) if self.grounds().children(ground).is_empty() => {
                self.emitter.compare_tags(Binary::Equal, left, right)
            }
            (_, Some(integer)) => {
                let [left, right] =
                    [left, right].map(|packed| self.emitter.reinterpret(packed, integer));
                self.emitter.builder.binary(Binary::Equal, left, right)
            }
            (Structure::Str, _) => self.equal_bytes(left, right),
            (Structure::List(element), _) if self.is_plain(element) => {
                self.equal_bytes(left, right)
            }
            _ => self.call_derived(Derived::Equal, ground, [left, right]),
        }
    }

    /// Whether two values of a type are equal exactly if their bytes are, and take some.
    fn is_plain(&mut self, ground: Ground) -> bool {
        let number = self.emitter.layout(ground).as_number();
        let is_integer = number.is_some_and(|number| !number.is_float());
        (is_integer || self.emitter.packed_integer(ground).is_some())
            && self.is_structural(ground, Ability::Eq)
    }

    fn equal_bytes(&mut self, left: Value, right: Value) -> Value {
        self.emitter.builder.emit(Managed::ListEqualBytes, &[left, right], LayoutId::BOOL)
    }

    pub(super) fn define_equal(&mut self, left: Value, right: Value, ground: Ground) {
        match self.structure(ground, Ability::Eq) {
            Structure::List(element) => self.equal_lists(left, right, element),
            Structure::Box(_) => {
                let [(left, content), (right, _)] =
                    [left, right].map(|boxed| self.unbox(boxed, ground));
                let equal = self.equal(left, right, content);
                self.emitter.finish(equal);
            }
            Structure::Union => {
                let same_tag = self.emitter.compare_tags(Binary::Equal, left, right);
                self.require(same_tag);
                self.for_each_variant(left, ground, Ability::Eq, |this, parts| {
                    this.equal_parts(left, right, &parts)
                });
                self.equal_parts(left, right, &[]);
            }
            Structure::Record | Structure::Tuple => {
                let parts = self.in_tail_order(self.fields(ground), Ability::Eq);
                self.equal_parts(left, right, &parts);
            }
            Structure::Undecided
            | Structure::Number(_)
            | Structure::Bool
            | Structure::Str
            | Structure::Function
            | Structure::Wrapper(_)
            | Structure::Hidden(_)
            | Structure::Custom(..) => self.underived(ground),
        }
    }

    /// Returns false unless a condition holds.
    fn require(&mut self, condition: Value) {
        let (holds, fails) = (self.emitter.builder.block(&[]), self.emitter.builder.block(&[]));
        self.emitter.builder.branch(condition, holds, fails);
        self.emitter.builder.enter(fails);
        let no = self.emitter.builder.boolean(false);
        self.emitter.finish(no);
        self.emitter.builder.enter(holds);
    }

    /// Returns whether two values agree in some parts.
    fn equal_parts(&mut self, left: Value, right: Value, parts: &[Part]) {
        let mut verdict = None;
        for &part in parts {
            if let Some(earlier) = verdict {
                self.require(earlier);
            }
            let [left, right] = [left, right].map(|holder| self.part(holder, part));
            verdict = Some(self.equal(left, right, part.ground));
        }
        let verdict = verdict.unwrap_or_else(|| self.emitter.builder.boolean(true));
        self.emitter.finish(verdict);
    }

    fn equal_lists(&mut self, left: Value, right: Value, element: Ground) {
        let [length, other] = [left, right].map(|list| self.emitter.length(list));
        let same_length = self.emitter.builder.binary(Binary::Equal, length, other);
        self.require(same_length);
        self.for_each_index(length, &[], |this, index, _| {
            let [left, right] = [left, right]
                .map(|list| this.emitter.emit(Managed::ListGet, &[list, index], element));
            let equal = this.equal(left, right, element);
            this.require(equal);
            Values::new()
        });
        self.equal_parts(left, right, &[]);
    }
}
