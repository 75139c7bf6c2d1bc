//! Sending a value to Rust and receiving one from there, in the order that
//! [`boundary`](crate::boundary) gives.
//!
//! ```text
//! fn send(chain: [Link Str Chain, End] as Chain)
//!     put(discriminant chain)
//!     Link: put_bytes(chain.0); return send(chain.1)
//! ```

use whittle_base::NumberType;
use whittle_ir::layout::LayoutId;
use whittle_ir::{Binary, Managed, Operation, Terminator, Unary, Value, Values};

use super::deriver::{Deriver, Part};
use crate::ground::{Ground, Head};
use crate::work::Item;

const WIDE: LayoutId = LayoutId::number(NumberType::U128);

impl Deriver<'_, '_> {
    pub(crate) fn send(&mut self, value: Value, ground: Ground) {
        if let Some(number) = self.grounds().number(ground) {
            let bits = self.emitter.reinterpret(value, bits_of(number));
            match number.size() {
                16 => self.effect("channel_put_wide", &[bits], LayoutId::BOOL),
                _ => self.put(bits),
            };
        } else if self.is_bytes(ground) {
            self.effect("channel_put_bytes", &[value], LayoutId::BOOL);
        } else {
            let function = self.work.request(Item::Send(ground));
            self.emitter.builder.call(function, &[value], LayoutId::UNIT);
        }
    }

    pub(crate) fn receive(&mut self, ground: Ground) -> Value {
        let layout = self.emitter.layout(ground);
        if let Some(number) = self.grounds().number(ground) {
            let bits = match number.size() {
                16 => self.effect("channel_take_wide", &[], WIDE),
                _ => self.take(bits_of(number)),
            };
            self.emitter.reinterpret(bits, layout)
        } else if self.is_bytes(ground) {
            self.effect("channel_take_bytes", &[], layout)
        } else {
            let function = self.work.request(Item::Receive(ground));
            self.emitter.builder.call(function, &[], layout)
        }
    }

    /// The result of the hosted function that the host knows by the number `call`.
    pub(crate) fn call_out(&mut self, call: u64, function: Ground, arguments: &[Value]) -> Value {
        let (parameters, result) = self.grounds().signature(function);
        arguments.iter().zip(parameters).for_each(|(&value, ground)| self.send(value, ground));
        let call = self.emitter.builder.word(call);
        let is_answered = self.effect("call_out", &[call], LayoutId::BOOL);
        let [answered, refused] = [(); 2].map(|()| self.emitter.builder.block(&[]));
        self.emitter.builder.branch(is_answered, answered, refused);
        self.emitter.builder.enter(refused);
        let message = self.emitter.builder.text("a hosted function has given no result");
        self.emitter.builder.end(Terminator::Crash(message));
        self.emitter.builder.enter(answered);
        self.receive(result)
    }

    /// The body of the function that sends a list, a box, a `Bool` or a row.
    pub(crate) fn define_send(&mut self, value: Value, ground: Ground) -> Value {
        let head = self.grounds().head(ground);
        if !self.emitter.is_inhabited(ground) {
            return self.emitter.builder.unreachable(LayoutId::UNIT);
        } else if head == Head::List {
            let (length, element) =
                (self.emitter.length(value), self.grounds().children(ground)[0]);
            self.put(length);
            self.for_each_index(length, &[], |this, index, _| {
                let item = this.emitter.emit(Managed::ListGet, &[value, index], element);
                this.send(item, element);
                Values::new()
            });
        } else if head == Head::Box {
            let (content, ground) = self.unbox(value, ground);
            self.send(content, ground);
        } else if self.grounds().is_product(ground) {
            self.send_parts(value, &self.fields(ground));
        } else {
            let variant = self.emitter.discriminant(value);
            self.put(variant);
            if head != Head::Bool {
                let variants = self.payloads(ground);
                return self.by_variant(value, variants.len(), LayoutId::UNIT, |this, variant| {
                    this.send_parts(value, &variants[variant].1);
                    this.emitter.builder.unit()
                });
            }
        }
        self.emitter.builder.unit()
    }

    fn send_parts(&mut self, holder: Value, parts: &[Part]) {
        for &part in parts {
            let value = self.part(holder, part);
            self.send(value, part.ground);
        }
    }

    /// The body of the function that receives one.
    pub(crate) fn define_receive(&mut self, ground: Ground) -> Value {
        let (head, children) =
            (self.grounds().head(ground), self.grounds().children(ground).to_vec());
        if !self.emitter.is_inhabited(ground) {
            self.emitter.unreachable(ground)
        } else if head == Head::Bool {
            let (word, zero) = (self.take(LayoutId::U64), self.emitter.builder.word(0));
            self.emitter.builder.binary(Binary::NotEqual, word, zero)
        } else if head == Head::List {
            let length = self.take(LayoutId::U64);
            let empty = self.emitter.emit(Managed::ListWithCapacity, &[length], ground);
            self.for_each_index(length, &[empty], |this, _, list| {
                let item = this.receive(children[0]);
                Values::from_slice(&[this.emitter.emit(
                    Managed::ListPush,
                    &[list[0], item],
                    ground,
                )])
            })[0]
        } else if head == Head::Box {
            let content = self.receive(children[0]);
            self.emitter.emit(Managed::Box, &[content], ground)
        } else if self.grounds().is_product(ground) {
            let fields: Values = children.into_iter().map(|field| self.receive(field)).collect();
            self.emitter.record(&fields, ground)
        } else {
            let (variants, layout) = (self.payloads(ground), self.emitter.layout(ground));
            let chosen = self.take(LayoutId::U32);
            self.by_variant(chosen, variants.len(), layout, |this, variant| {
                let parts = variants[variant].1.iter();
                let payloads: Values = parts.map(|part| this.receive(part.ground)).collect();
                this.emitter.emit(Operation::Tag(variant as u32), &payloads, ground)
            })
        }
    }

    fn is_bytes(&self, ground: Ground) -> bool {
        let grounds = self.grounds();
        grounds.head(ground) == Head::Str
            || (grounds.head(ground) == Head::List
                && grounds.number(grounds.children(ground)[0]) == Some(NumberType::U8))
    }

    /// Sends an unsigned integer as a word.
    fn put(&mut self, number: Value) -> Value {
        let word = self.converted(number, LayoutId::U64);
        self.effect("channel_put", &[word], LayoutId::BOOL)
    }

    /// Receives a word, as an unsigned integer of some layout.
    fn take(&mut self, layout: LayoutId) -> Value {
        let word = self.effect("channel_take", &[], LayoutId::U64);
        self.converted(word, layout)
    }

    fn converted(&mut self, number: Value, layout: LayoutId) -> Value {
        if self.emitter.builder.layout(number) == layout {
            return number;
        }
        self.emitter.builder.emit(Unary::Convert, &[number], layout)
    }

    fn effect(&mut self, name: &str, arguments: &[Value], result: LayoutId) -> Value {
        let operation = Operation::Runtime { name: name.into(), has_effect: true };
        self.emitter.builder.emit(operation, arguments, result)
    }
}

/// The unsigned integer that has the size of a number.
fn bits_of(number: NumberType) -> LayoutId {
    LayoutId::number(match number.size() {
        1 => NumberType::U8,
        2 => NumberType::U16,
        4 => NumberType::U32,
        8 => NumberType::U64,
        _ => NumberType::U128,
    })
}
