//! Structural hashing.
//!
//! Each word of a value is mixed into the state by one wide multiplication, whose halves are folded
//! together, so every bit of the word bears on the high and the low bits of the result.

use whittle_base::NumberType;
use whittle_canonicalize::Ability;
use whittle_ir::layout::LayoutId;
use whittle_ir::{Binary, Managed, Unary, Value, Values};

use super::deriver::{Deriver, Member};
use crate::ground::{Ground, Head, RowKind};
use crate::work::Derived;

/// Two to the 64 over the golden ratio, which is odd and has no pattern in its bits.
const MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;

impl Deriver<'_, '_> {
    /// A state with a value mixed in.
    pub(crate) fn hash(&mut self, state: Value, value: Value, ground: Ground) -> Value {
        let ground = self.implementor(ground, Ability::Hash);
        if let Some(custom) = self.custom(ground, Ability::Hash) {
            let word = self.emitter.typing.grounds.leaf(Head::Number(NumberType::U64));
            return self.call_named(custom, &[word, ground, word], &[state, value]);
        }
        if self.is_trivial(ground) {
            return state;
        }
        if let Some(integer) = self.emitter.packed_integer(ground) {
            let bits = self.emitter.reinterpret(value, integer);
            return self.mix(state, bits);
        }
        match self.grounds().number(ground) {
            Some(number) if number.size() > 8 => self.mix_wide(state, value),
            Some(_) => self.mix(state, value),
            None if self.emitter.builder.layout(value) == LayoutId::STR => {
                self.emitter.call_runtime("bytes_hash", &[state, value], LayoutId::U64)
            }
            None => self.call_derived(Derived::Hash, ground, [state, value]),
        }
    }

    /// A state with the low 64 bits of a number mixed in.
    fn mix(&mut self, state: Value, number: Value) -> Value {
        let word = match self.emitter.builder.layout(number) {
            LayoutId::U64 => number,
            _ => self.emitter.builder.emit(Unary::Convert, &[number], LayoutId::U64),
        };
        let joined = self.emitter.builder.binary(Binary::Xor, state, word);
        let multiplier = self.emitter.builder.word(MULTIPLIER);
        let low = self.emitter.builder.binary(Binary::MultiplyWrapping, joined, multiplier);
        let high = self.emitter.builder.binary(Binary::MultiplyHigh, joined, multiplier);
        self.emitter.builder.binary(Binary::Xor, low, high)
    }

    fn mix_wide(&mut self, state: Value, number: Value) -> Value {
        let bits = self.emitter.reinterpret(number, LayoutId::number(NumberType::U128));
        let half = self.emitter.builder.number(64, LayoutId::U8);
        let high = self.emitter.builder.binary(Binary::ShiftRightZeroFill, bits, half);
        let state = self.mix(state, bits);
        self.mix(state, high)
    }

    pub(super) fn define_hash(&mut self, state: Value, value: Value, ground: Ground) {
        match self.grounds().head(ground) {
            Head::List => self.hash_list(state, value, self.grounds().children(ground)[0]),
            Head::Box => {
                let (value, content) = self.unbox(value, ground);
                let state = self.hash(state, value, content);
                self.emitter.finish(state);
            }
            Head::Row(RowKind::Union, _) => {
                let tag = self.emitter.discriminant(value);
                let state = self.mix(state, tag);
                self.for_each_variant(value, ground, |this, members| {
                    this.hash_members(state, value, &members)
                });
                self.emitter.finish(state);
            }
            Head::Row(RowKind::Record | RowKind::Tuple, _) => {
                let members = self.in_tail_order(self.fields(ground));
                self.hash_members(state, value, &members);
            }
            Head::Number(_)
            | Head::Defaults { .. }
            | Head::Bool
            | Head::Str
            | Head::Function
            | Head::Opaque(..) => self.underived(ground),
        }
    }

    /// Returns a state with some members of a value mixed in.
    fn hash_members(&mut self, mut state: Value, holder: Value, members: &[Member]) {
        for &member in members {
            let value = self.member(holder, member);
            state = self.hash(state, value, member.ground);
        }
        self.emitter.finish(state);
    }

    fn hash_list(&mut self, state: Value, list: Value, element: Ground) {
        let length = self.emitter.length(list);
        let state = self.mix(state, length);
        let state = self.for_each_index(length, &[state], |this, index, state| {
            let value = this.emitter.emit(Managed::ListGet, &[list, index], element);
            Values::from_slice(&[this.hash(state[0], value, element)])
        });
        self.emitter.finish(state[0]);
    }
}
