//! Structural equality.

use whittle_canonicalize::Ability;

use super::{Derived, Member};
use crate::emit::Emitter;
use crate::ground::{Ground, Head, RowKind};
use crate::ir::{Binary, Managed, Value, Values};
use crate::layout::LayoutId;

impl Emitter<'_, '_> {
    /// Whether two values of a type are equal.
    pub(crate) fn equal(&mut self, left: Value, right: Value, ground: Ground) -> Value {
        let ground = self.context.implementor(ground, Ability::Eq);
        if let Some(custom) = self.context.custom(ground, Ability::Eq) {
            let truth = self.context.typing.grounds.leaf(Head::Bool);
            return self.call_named(custom, &[ground, ground, truth], &[left, right]);
        }
        if self.context.is_trivial(ground) {
            return self.builder.boolean(true);
        }
        match (self.grounds().head(ground), self.context.packed_integer(ground)) {
            (Head::Number(_), _) => self.builder.binary(Binary::Equal, left, right),
            (_, Some(_)) if self.grounds().children(ground).is_empty() => {
                self.compare_tags(Binary::Equal, left, right)
            }
            (_, Some(integer)) => {
                let [left, right] = [left, right].map(|packed| self.reinterpret(packed, integer));
                self.builder.binary(Binary::Equal, left, right)
            }
            (Head::Str, _) => self.equal_bytes(left, right),
            (Head::List, _) if self.context.is_plain(self.grounds().children(ground)[0]) => {
                self.equal_bytes(left, right)
            }
            _ => self.call_derived(Derived::Equal, ground, [left, right]),
        }
    }

    fn equal_bytes(&mut self, left: Value, right: Value) -> Value {
        self.builder.emit(Managed::ListEqualBytes, &[left, right], LayoutId::BOOL)
    }

    pub(super) fn define_equal(&mut self, left: Value, right: Value, ground: Ground) {
        match self.grounds().head(ground) {
            Head::List => self.equal_lists(left, right, self.grounds().children(ground)[0]),
            Head::Box => {
                let [(left, content), (right, _)] =
                    [left, right].map(|boxed| self.unbox(boxed, ground));
                let equal = self.equal(left, right, content);
                self.finish(equal);
            }
            Head::Row(RowKind::Union, _) => {
                let same_tag = self.compare_tags(Binary::Equal, left, right);
                self.require(same_tag);
                self.for_each_variant(left, ground, |this, members| {
                    this.equal_members(left, right, &members)
                });
                self.equal_members(left, right, &[]);
            }
            _ => {
                let members = self.context.in_tail_order(self.context.fields(ground));
                self.equal_members(left, right, &members);
            }
        }
    }

    /// Returns false unless a condition holds.
    fn require(&mut self, condition: Value) {
        let (holds, fails) = (self.builder.block(&[]), self.builder.block(&[]));
        self.builder.branch(condition, holds, fails);
        self.builder.enter(fails);
        let no = self.builder.boolean(false);
        self.finish(no);
        self.builder.enter(holds);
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
        let verdict = verdict.unwrap_or_else(|| self.builder.boolean(true));
        self.finish(verdict);
    }

    fn equal_lists(&mut self, left: Value, right: Value, element: Ground) {
        let [length, other] = [left, right].map(|list| self.length(list));
        let same_length = self.builder.binary(Binary::Equal, length, other);
        self.require(same_length);
        self.for_each_index(length, &[], |this, index, _| {
            let [left, right] =
                [left, right].map(|list| this.emit(Managed::ListGet, &[list, index], element));
            let equal = this.equal(left, right, element);
            this.require(equal);
            Values::new()
        });
        self.equal_members(left, right, &[]);
    }
}
