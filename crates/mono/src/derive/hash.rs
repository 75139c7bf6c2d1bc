//! The hash that `Dict` and `Set` take of a key.
//!
//! Each word of a value is mixed into the state by one wide multiplication, whose halves are folded
//! together, so every bit of the word bears on the high and the low bits of the result.
//!
//! No program can watch this hasher, so it takes liberties that the library's derived `Hash` may
//! not: it takes bytes and packed unions whole, counts lengths, and leaves recursion to the last.

use whittle_base::NumberType;
use whittle_canonicalize::Ability;
use whittle_ir::layout::LayoutId;
use whittle_ir::{Binary, Managed, Unary, Value, Values};

use super::deriver::{Deriver, Part};
use crate::abilities::{Structure, View};
use crate::ground::{Ground, Head};
use crate::work::Derived;

/// Two to the 64 over the golden ratio, which is odd and has no pattern in its bits.
const MULTIPLIER: u64 = 0x9e37_79b9_7f4a_7c15;

impl<'a> Deriver<'_, 'a> {
    /// A state with a value mixed in.
    pub(crate) fn hash(&mut self, state: Value, value: Value, mut ground: Ground) -> Value {
        loop {
            if self.collection(ground).is_some() {
                return self.call_derived(Derived::Hash, ground, [state, value]);
            }
            let (Structure::Wrapper(wrapped) | Structure::Hidden(wrapped)) =
                self.structure(ground, Ability::Hash)
            else {
                break;
            };
            ground = wrapped;
        }
        if let Structure::Custom(..) = self.structure(ground, Ability::Hash) {
            let state = (state, Head::Number(NumberType::U64));
            return self.call_custom(Ability::Hash, state, value, ground);
        }
        if self.is_trivial(ground, Ability::Hash) {
            return state;
        }
        if let Some(integer) = self.packed(ground, Ability::Hash) {
            let bits = self.emitter.reinterpret(value, integer);
            return self.mix(state, bits);
        }
        match self.grounds().number(ground) {
            Some(number) if number.size() > 8 => self.mix_wide(state, value),
            Some(_) => self.mix(state, value),
            None if self.emitter.builder.layout(value).is_like(LayoutId::STR)
                && self.is_structural(ground, Ability::Hash) =>
            {
                self.emitter.call_runtime("bytes_hash", &[state, value], LayoutId::U64)
            }
            None => self.call_derived(Derived::Hash, ground, [state, value]),
        }
    }

    /// The view of a type and the type of its elements, if it is a `Dict` or a `Set`.
    fn collection(&mut self, ground: Ground) -> Option<(View<'a>, Ground)> {
        let view = self.view(ground)?;
        Some((view, view.element(self.emitter.typing)?))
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
        if let Some((view, element)) = self.collection(ground) {
            let list = self.contents(view, value, ground);
            return self.hash_unordered(state, list, element);
        }
        match self.structure(ground, Ability::Hash) {
            Structure::List(element) => self.hash_list(state, value, element),
            Structure::Box(_) => {
                let (value, content) = self.unbox(value, ground);
                let state = self.hash(state, value, content);
                self.emitter.finish(state);
            }
            Structure::Union => {
                let tag = self.emitter.discriminant(value);
                let state = self.mix(state, tag);
                self.for_each_variant(value, ground, Ability::Hash, |this, parts| {
                    this.hash_parts(state, value, &parts)
                });
                self.emitter.finish(state);
            }
            Structure::Record | Structure::Tuple => {
                let parts = self.in_tail_order(self.fields(ground), Ability::Hash);
                self.hash_parts(state, value, &parts);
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

    /// Returns a state with some parts of a value mixed in.
    fn hash_parts(&mut self, mut state: Value, holder: Value, parts: &[Part]) {
        for &part in parts {
            let value = self.part(holder, part);
            state = self.hash(state, value, part.ground);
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

    /// Mixes in the sum of the elements' hashes, which does not depend on their order.
    fn hash_unordered(&mut self, state: Value, list: Value, element: Ground) {
        let length = self.emitter.length(list);
        let sum = self.for_each_index(length, &[length], |this, index, sum| {
            let value = this.emitter.emit(Managed::ListGet, &[list, index], element);
            let seed = this.emitter.builder.word(MULTIPLIER);
            let hash = this.hash(seed, value, element);
            Values::from_slice(&[this.emitter.builder.binary(Binary::AddWrapping, sum[0], hash)])
        });
        let state = self.mix(state, sum[0]);
        self.emitter.finish(state);
    }
}
