//! Operations on one number, most of which are conversions between the thirteen types.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self, InstBuilder, types};
use whittle_base::NumberType::{self, Dec, F32, F64, I128, U128};
use whittle_ir::layout::LayoutId;
use whittle_ir::{Unary, Value};
use whittle_runtime::Function;
use whittle_runtime::native::Service;

use super::Translator;
use super::arithmetic::{number_type, register_for};
use crate::emit::{Registers, WORD};

/// The bits of the `Dec` 1.0.
const DEC_ONE: u128 = whittle_runtime::DEC_ONE.cast_unsigned();

impl Translator<'_, '_> {
    pub(super) fn unary(&mut self, unary: Unary, operand: Value, layout: LayoutId) -> Registers {
        let (from, to) = (number_type(self.function.layout(operand)), number_type(layout));
        let value = self.number(operand);
        let result = match unary {
            Unary::Convert => self.convert(value, from, to),
            Unary::LeadingZeros => self.ins().clz(value),
            Unary::TrailingZeros => self.ins().ctz(value),
            Unary::CountOnes => self.ins().popcnt(value),
            Unary::Negate => self.ins().fneg(value),
            Unary::Absolute => self.ins().fabs(value),
            Unary::SquareRoot => self.ins().sqrt(value),
            Unary::Floor => self.ins().floor(value),
            Unary::Ceiling => self.ins().ceil(value),
        };
        let result = self.emitter.resize(result, register_for(to));
        self.halves(result)
    }

    fn convert(&mut self, value: ir::Value, from: NumberType, to: NumberType) -> ir::Value {
        match (from, to) {
            _ if from == to => value,
            (F32, F64) => self.ins().fpromote(types::F64, value),
            (F64, F32) => self.ins().fdemote(types::F32, value),
            (F32, Dec) => self.compute(Function::F32ToDec, &[value]),
            (F64, Dec) => self.compute(Function::F64ToDec, &[value]),
            (Dec, F32) => self.compute(Function::DecToF32, &[value]),
            (Dec, F64) => self.compute(Function::DecToF64, &[value]),
            (I128, F32) => self.compute(Function::I128ToF32, &[value]),
            (I128, F64) => self.compute(Function::I128ToF64, &[value]),
            (U128, F32) => self.compute(Function::U128ToF32, &[value]),
            (U128, F64) => self.compute(Function::U128ToF64, &[value]),
            (F32 | F64, _) => self.float_to_integer(value, from, to),
            (_, F32 | F64) => self.integer_to_float(value, from, to),
            (Dec, _) => {
                let one = self.emitter.integer(types::I128, DEC_ONE);
                let whole = self.compute(Function::I128Div, &[value, one]);
                self.saturate(whole, to)
            }
            (_, Dec) => self.integer_to_dec(value, from),
            _ => self.extend(value, from, register_for(to)),
        }
    }

    /// An integer in another register, cut or extended as its sign demands.
    fn extend(&mut self, value: ir::Value, from: NumberType, register: ir::Type) -> ir::Value {
        if from.is_signed() && from.size() < register.bytes() {
            self.ins().sextend(register, value)
        } else {
            self.emitter.resize(value, register)
        }
    }

    fn integer_to_float(
        &mut self,
        value: ir::Value,
        from: NumberType,
        to: NumberType,
    ) -> ir::Value {
        let word = self.extend(value, from, WORD);
        if from == NumberType::U64 {
            self.ins().fcvt_from_uint(register_for(to), word)
        } else {
            self.ins().fcvt_from_sint(register_for(to), word)
        }
    }

    #[expect(clippy::wildcard_enum_match_arm, reason = "the other integers fit a signed word")]
    fn float_to_integer(
        &mut self,
        value: ir::Value,
        from: NumberType,
        to: NumberType,
    ) -> ir::Value {
        let function = match to {
            I128 => Function::F64ToI128,
            U128 => Function::F64ToU128,
            NumberType::U64 => return self.ins().fcvt_to_uint_sat(WORD, value),
            _ => {
                let word = self.ins().fcvt_to_sint_sat(WORD, value);
                return self.saturate(word, to);
            }
        };
        let value = self.convert(value, from, F64);
        self.compute(function, &[value])
    }

    fn integer_to_dec(&mut self, value: ir::Value, from: NumberType) -> ir::Value {
        const LARGEST: u128 = i128::MAX as u128 / DEC_ONE;
        let wide = self.extend(value, from, types::I128);
        if matches!(from, I128 | U128) {
            // Adding the bound moves the negative numbers that fit to just below the others.
            let bias = if from == I128 { LARGEST } else { 0 };
            let biased = self.emitter.integer(types::I128, bias);
            let biased = self.ins().iadd(wide, biased);
            let overflows = self.compare_with(IntCC::UnsignedGreaterThan, biased, LARGEST + bias);
            self.emitter.fail_if(overflows, Service::Overflow);
        }
        let one = self.emitter.integer(types::I128, DEC_ONE);
        self.ins().imul(wide, one)
    }

    /// The nearest integer of a type to a signed one that is at least as wide.
    fn saturate(&mut self, mut value: ir::Value, to: NumberType) -> ir::Value {
        let register = self.emitter.type_of(value);
        let is_narrower = to.size() < register.bytes();
        let largest = u128::MAX >> (u128::BITS - to.size() * 8 + u32::from(to.is_signed()));
        let least = if to.is_signed() { !largest } else { 0 };
        for (applies, test, bound) in [
            (is_narrower || !to.is_signed(), IntCC::SignedLessThan, least),
            (is_narrower, IntCC::SignedGreaterThan, largest),
        ] {
            if applies {
                let bound = self.emitter.integer(register, bound);
                let is_beyond = self.ins().icmp(test, value, bound);
                value = self.choose(is_beyond, bound, value);
            }
        }
        self.emitter.resize(value, register_for(to))
    }
}
