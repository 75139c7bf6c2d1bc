//! Operations on two numbers.
//!
//! An operation that can overflow is its wrapping form and a test. Where the test can be a plain
//! comparison it is one, since Cranelift folds those and joins them to their branch:
//!
//! ```text
//! x + y, unsigned     overflows if sum < x
//! x - y, unsigned     overflows if x < y
//! x + 5, x * 5        overflow if x is outside a range
//! ```
//!
//! A 128-bit number is two registers between operations and one `i128` within them.

use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::{self, InstBuilder, Type, types};
use whittle_base::NumberType;
use whittle_ir::layout::LayoutId;
use whittle_ir::{Binary, Value};
use whittle_runtime::Function;
use whittle_runtime::native::Service;

use super::Translator;
use crate::emit::{Registers, WORD};
use crate::parts::Part;

/// The operands of an operation.
#[derive(Clone, Copy)]
struct Pair {
    number: NumberType,
    left: ir::Value,
    right: ir::Value,
}

/// The type in which Cranelift computes with a number.
pub(super) fn register_for(number: NumberType) -> Type {
    match (number, number.size()) {
        (NumberType::F32, _) => types::F32,
        (NumberType::F64, _) => types::F64,
        (_, 1) => types::I8,
        (_, 2) => types::I16,
        (_, 4) => types::I32,
        (_, 8) => types::I64,
        _ => types::I128,
    }
}

/// The type of the numbers of a layout, for which an address is a `U64`.
pub(super) fn number_type(layout: LayoutId) -> NumberType {
    layout.as_number().unwrap_or(NumberType::U64)
}

/// The least and the greatest value of an integer type of up to 64 bits.
fn range(number: NumberType) -> (i128, i128) {
    let count = 1 << (number.size() * 8);
    if number.is_signed() { (-count / 2, count / 2 - 1) } else { (0, count - 1) }
}

/// A signed comparison, or its unsigned form for an unsigned type.
fn order(number: NumberType, test: IntCC) -> IntCC {
    if number.is_signed() { test } else { test.unsigned() }
}

impl Translator<'_, '_> {
    /// A number as one value.
    pub(super) fn number(&mut self, value: Value) -> ir::Value {
        self.join(&self.registers(value))
    }

    fn join(&mut self, halves: &[ir::Value]) -> ir::Value {
        match *halves {
            [low, high] => self.ins().iconcat(low, high),
            _ => halves[0],
        }
    }

    /// One of two numbers, without a branch. It is chosen a half at a time, because Cranelift would
    /// turn some choices of an `i128` into a minimum that it cannot compile.
    pub(super) fn choose(&mut self, test: ir::Value, yes: ir::Value, no: ir::Value) -> ir::Value {
        let pairs = self.halves(yes).into_iter().zip(self.halves(no));
        let chosen: Registers = pairs.map(|(yes, no)| self.ins().select(test, yes, no)).collect();
        self.join(&chosen)
    }

    /// The registers of a number.
    pub(super) fn halves(&mut self, number: ir::Value) -> Registers {
        if self.emitter.type_of(number) != types::I128 {
            return Registers::from_elem(number, 1);
        }
        let (low, high) = self.ins().isplit(number);
        Registers::from_slice(&[low, high])
    }

    pub(super) fn literal(&mut self, bits: u128, layout: LayoutId) -> Registers {
        let parts = &self.split(layout).parts;
        let constant = |part: &Part| match part.register {
            types::F32 => self.ins().f32const(f32::from_bits(bits as u32)),
            types::F64 => self.ins().f64const(f64::from_bits(bits as u64)),
            register => self.emitter.integer(register, bits >> (part.offset * 8)),
        };
        parts.iter().map(constant).collect()
    }

    pub(super) fn compare_with(&mut self, test: IntCC, value: ir::Value, bits: u128) -> ir::Value {
        let constant = self.emitter.integer(self.emitter.type_of(value), bits);
        self.ins().icmp(test, value, constant)
    }

    pub(super) fn binary(&mut self, binary: Binary, left: Value, right: Value) -> Registers {
        let number = number_type(self.function.layout(left));
        let pair = Pair { number, left: self.number(left), right: self.number(right) };
        let result = if number.is_float() {
            self.on_floats(binary, pair)
        } else {
            self.on_bits(binary, pair)
        };
        self.halves(result)
    }

    fn on_floats(&mut self, binary: Binary, pair @ Pair { left, right, .. }: Pair) -> ir::Value {
        match binary {
            Binary::Add => self.ins().fadd(left, right),
            Binary::Subtract => self.ins().fsub(left, right),
            Binary::Multiply => self.ins().fmul(left, right),
            Binary::Divide => self.ins().fdiv(left, right),
            Binary::Equal => self.ins().fcmp(FloatCC::Equal, left, right),
            Binary::NotEqual => self.ins().fcmp(FloatCC::NotEqual, left, right),
            Binary::Less => self.ins().fcmp(FloatCC::LessThan, left, right),
            Binary::LessOrEqual => self.ins().fcmp(FloatCC::LessThanOrEqual, left, right),
            Binary::AddOverflows => self.is_not_finite(Binary::Add, pair),
            Binary::SubtractOverflows => self.is_not_finite(Binary::Subtract, pair),
            Binary::MultiplyOverflows => self.is_not_finite(Binary::Multiply, pair),
            Binary::Remainder
            | Binary::AddWrapping
            | Binary::SubtractWrapping
            | Binary::MultiplyWrapping
            | Binary::MultiplyHigh
            | Binary::And
            | Binary::Or
            | Binary::Xor
            | Binary::ShiftLeft
            | Binary::ShiftRight
            | Binary::ShiftRightZeroFill => {
                unreachable!("the verifier allows {binary:?} on integers only")
            }
        }
    }

    /// Taking a float from itself gives NaN exactly if it is infinite or NaN.
    fn is_not_finite(&mut self, binary: Binary, pair: Pair) -> ir::Value {
        let result = self.on_floats(binary, pair);
        let difference = self.ins().fsub(result, result);
        self.ins().fcmp(FloatCC::Unordered, difference, difference)
    }

    fn on_bits(&mut self, binary: Binary, pair: Pair) -> ir::Value {
        let Pair { number, left, right } = pair;
        match binary {
            Binary::Add => self.checked(Self::sum, pair),
            Binary::Subtract => self.checked(Self::difference, pair),
            Binary::Multiply if number == NumberType::Dec => {
                self.compute(Function::DecMul, &[left, right])
            }
            Binary::Multiply => self.checked(Self::product, pair),
            Binary::Divide => self.quotient(pair),
            Binary::Remainder => self.remainder(pair),
            Binary::AddWrapping => self.ins().iadd(left, right),
            Binary::SubtractWrapping => self.ins().isub(left, right),
            Binary::MultiplyWrapping => self.ins().imul(left, right),
            Binary::MultiplyHigh => self.ins().umulhi(left, right),
            Binary::AddOverflows => self.sum(pair).1,
            Binary::SubtractOverflows => self.difference(pair).1,
            Binary::MultiplyOverflows if number == NumberType::Dec => {
                self.compute(Function::DecMulOverflows, &[left, right])
            }
            Binary::MultiplyOverflows => self.product(pair).1,
            Binary::And => self.ins().band(left, right),
            Binary::Or => self.ins().bor(left, right),
            Binary::Xor => self.ins().bxor(left, right),
            Binary::ShiftLeft => self.ins().ishl(left, right),
            Binary::ShiftRight => self.ins().sshr(left, right),
            Binary::ShiftRightZeroFill => self.ins().ushr(left, right),
            Binary::Equal => self.ins().icmp(IntCC::Equal, left, right),
            Binary::NotEqual => self.ins().icmp(IntCC::NotEqual, left, right),
            Binary::Less => self.ins().icmp(order(number, IntCC::SignedLessThan), left, right),
            Binary::LessOrEqual => {
                self.ins().icmp(order(number, IntCC::SignedLessThanOrEqual), left, right)
            }
        }
    }

    fn checked(
        &mut self,
        operation: fn(&mut Self, Pair) -> (ir::Value, ir::Value),
        pair: Pair,
    ) -> ir::Value {
        let (result, overflows) = operation(self, pair);
        self.emitter.fail_if(overflows, Service::Overflow);
        result
    }

    /// The number that a value is, if it is a constant that is not negative at its width.
    fn natural(&self, value: ir::Value) -> Option<i128> {
        let sign = self.emitter.type_of(value).bits() - 1;
        self.emitter.constant(value).filter(|bits| bits >> sign == 0).map(i128::from)
    }

    /// The operands of a commutative operation, with a natural constant on the right.
    fn constant_last(&self, pair @ Pair { left, right, .. }: Pair) -> Pair {
        if self.natural(left).is_some() { Pair { left: right, right: left, ..pair } } else { pair }
    }

    /// Whether the left operand lies outside a range, which starts or ends within its type's.
    fn is_outside(
        &mut self,
        Pair { number, left, .. }: Pair,
        least: i128,
        most: i128,
    ) -> ir::Value {
        let (lowest, highest) = range(number);
        if least <= lowest {
            self.compare_with(order(number, IntCC::SignedGreaterThan), left, most.cast_unsigned())
        } else if most >= highest {
            self.compare_with(order(number, IntCC::SignedLessThan), left, least.cast_unsigned())
        } else {
            let start = self.emitter.integer(register_for(number), least.cast_unsigned());
            let distance = self.ins().isub(left, start);
            self.compare_with(IntCC::UnsignedGreaterThan, distance, most.abs_diff(least))
        }
    }

    /// The wrapped sum, and whether it overflowed.
    fn sum(&mut self, pair: Pair) -> (ir::Value, ir::Value) {
        let pair @ Pair { number, left, right } = self.constant_last(pair);
        match self.natural(right) {
            Some(constant) => {
                let (lowest, highest) = range(number);
                let overflows = self.is_outside(pair, lowest, highest - constant);
                (self.ins().iadd(left, right), overflows)
            }
            None if number.is_signed() => self.ins().sadd_overflow(left, right),
            None => {
                let sum = self.ins().iadd(left, right);
                (sum, self.ins().icmp(IntCC::UnsignedLessThan, sum, left))
            }
        }
    }

    /// The wrapped difference, and whether it overflowed.
    fn difference(&mut self, pair @ Pair { number, left, right }: Pair) -> (ir::Value, ir::Value) {
        let overflows = match self.natural(right) {
            Some(constant) => {
                let (lowest, highest) = range(number);
                self.is_outside(pair, lowest + constant, highest)
            }
            None if number.is_signed() => return self.ins().ssub_overflow(left, right),
            None => self.ins().icmp(IntCC::UnsignedLessThan, left, right),
        };
        (self.ins().isub(left, right), overflows)
    }

    /// The wrapped product of integers, and whether it overflowed.
    fn product(&mut self, pair: Pair) -> (ir::Value, ir::Value) {
        let pair @ Pair { number, left, right } = self.constant_last(pair);
        let overflows = match (number, self.natural(right)) {
            (NumberType::I128, _) => self.compute(Function::I128MulOverflows, &[left, right]),
            (NumberType::U128, _) => self.compute(Function::U128MulOverflows, &[left, right]),
            (_, Some(constant @ 1..)) => {
                let (lowest, highest) = range(number);
                self.is_outside(pair, lowest / constant, highest / constant)
            }
            _ if number.is_signed() => return self.ins().smul_overflow(left, right),
            _ => return self.ins().umul_overflow(left, right),
        };
        (self.ins().imul(left, right), overflows)
    }

    #[expect(clippy::wildcard_enum_match_arm, reason = "the other integers fit a register")]
    fn quotient(&mut self, pair @ Pair { number, left, right }: Pair) -> ir::Value {
        let function = match number {
            NumberType::Dec => Function::DecDiv,
            NumberType::I128 => Function::I128Div,
            NumberType::U128 => Function::U128Div,
            _ => return self.divide(pair, Self::machine_quotient),
        };
        self.compute(function, &[left, right])
    }

    #[expect(clippy::wildcard_enum_match_arm, reason = "the other integers fit a register")]
    fn remainder(&mut self, pair @ Pair { number, left, right }: Pair) -> ir::Value {
        let function = match number {
            NumberType::Dec | NumberType::I128 => Function::I128Rem,
            NumberType::U128 => Function::U128Rem,
            _ => return self.divide(pair, Self::machine_remainder),
        };
        self.compute(function, &[left, right])
    }

    fn machine_quotient(&mut self, Pair { number, left, right }: Pair) -> ir::Value {
        if !number.is_signed() {
            return self.ins().udiv(left, right);
        }
        if self.natural(right).is_none() {
            let is_least = self.compare_with(IntCC::Equal, left, 1 << (number.size() * 8 - 1));
            let negates = self.compare_with(IntCC::Equal, right, u128::MAX);
            let overflows = self.ins().band(is_least, negates);
            self.emitter.fail_if(overflows, Service::Overflow);
        }
        self.ins().sdiv(left, right)
    }

    fn machine_remainder(&mut self, Pair { number, left, right }: Pair) -> ir::Value {
        let ins = self.ins();
        if number.is_signed() { ins.srem(left, right) } else { ins.urem(left, right) }
    }

    /// Divides with a check for zero. Words that fit 32 bits are divided at that width, which on
    /// many processors is three times as fast. Cranelift turns a constant divisor into a product.
    fn divide(&mut self, pair: Pair, operation: fn(&mut Self, Pair) -> ir::Value) -> ir::Value {
        if self.emitter.constant(pair.right).is_some_and(|divisor| divisor != 0) {
            return operation(self, pair);
        }
        let is_zero = self.compare_with(IntCC::Equal, pair.right, 0);
        self.emitter.fail_if(is_zero, Service::DivisionByZero);
        if register_for(pair.number) != WORD || self.emitter.avoids_branches {
            return operation(self, pair);
        }
        let [wide, narrow, done] = std::array::from_fn(|_| self.emitter.block());
        let either = self.ins().bor(pair.left, pair.right);
        let high_bits = self.shift_down(either, u32::BITS);
        self.emitter.branch(high_bits, wide, narrow);
        for (block, number) in [(wide, pair.number), (narrow, NumberType::U32)] {
            self.emitter.continue_in(block);
            let [left, right] =
                [pair.left, pair.right].map(|one| self.emitter.resize(one, register_for(number)));
            let result = operation(self, Pair { number, left, right });
            let result = self.emitter.resize(result, WORD);
            self.emitter.jump(done, &[result]);
        }
        self.emitter.continue_in(done);
        self.emitter.parameter(done, WORD)
    }
}
