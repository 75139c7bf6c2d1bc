//! Structural equality.

use whittle_canonicalize::Ability;
use whittle_ir::layout::LayoutId;
use whittle_ir::{Binary, Managed, Value, Values};

use super::deriver::{Deriver, Member};
use crate::ground::{Ground, Head, RowKind};
use crate::work::Derived;

impl Deriver<'_, '_> {
    /// Whether two values of a type are equal.
    pub(crate) fn equal(&mut self, left: Value, right: Value, ground: Ground) -> Value {
        let ground = self.implementor(ground, Ability::Eq);
        if let Some(custom) = self.custom(ground, Ability::Eq) {
            let truth = self.emitter.typing.grounds.leaf(Head::Bool);
            return self.call_named(custom, &[ground, ground, truth], &[left, right]);
        }
        if self.is_trivial(ground) {
            return self.emitter.builder.boolean(true);
        }
        match (self.grounds().head(ground), self.emitter.packed_integer(ground)) {
            (Head::Number(_), _) => self.emitter.builder.binary(Binary::Equal, left, right),
            (_, Some(_)) if self.grounds().children(ground).is_empty() => {
                self.emitter.compare_tags(Binary::Equal, left, right)
            }
            (_, Some(integer)) => {
                let [left, right] =
                    [left, right].map(|packed| self.emitter.reinterpret(packed, integer));
                self.emitter.builder.binary(Binary::Equal, left, right)
            }
            (Head::Str, _) => self.equal_bytes(left, right),
            (Head::List, _) if self.is_plain(self.grounds().children(ground)[0]) => {
                self.equal_bytes(left, right)
            }
            _ => self.call_derived(Derived::Equal, ground, [left, right]),
        }
    }

    fn equal_bytes(&mut self, left: Value, right: Value) -> Value {
        self.emitter.builder.emit(Managed::ListEqualBytes, &[left, right], LayoutId::BOOL)
    }

    pub(super) fn define_equal(&mut self, left: Value, right: Value, ground: Ground) {
        match self.grounds().head(ground) {
            Head::List => self.equal_lists(left, right, self.grounds().children(ground)[0]),
            Head::Box => {
                let [(left, content), (right, _)] =
                    [left, right].map(|boxed| self.unbox(boxed, ground));
                let equal = self.equal(left, right, content);
                self.emitter.finish(equal);
            }
            Head::Row(RowKind::Union, _) => {
                let same_tag = self.emitter.compare_tags(Binary::Equal, left, right);
                self.require(same_tag);
                self.for_each_variant(left, ground, |this, members| {
                    this.equal_members(left, right, &members)
                });
                self.equal_members(left, right, &[]);
            }
            Head::Row(RowKind::Record | RowKind::Tuple, _) => {
                let members = self.in_tail_order(self.fields(ground));
                self.equal_members(left, right, &members);
            }
            Head::Number(_)
            | Head::Defaults { .. }
            | Head::Bool
            | Head::Str
            | Head::Function
            | Head::Opaque(..) => self.underived(ground),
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

    /// Returns whether two values agree in some members.
    fn equal_members(&mut self, left: Value, right: Value, members: &[Member]) {
        let mut verdict = None;
        for &member in members {
            if let Some(earlier) = verdict {
                self.require(earlier);
            }
            let [left, right] = [left, right].map(|holder| self.member(holder, member));
            verdict = Some(self.equal(left, right, member.ground));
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
        self.equal_members(left, right, &[]);
    }
}
