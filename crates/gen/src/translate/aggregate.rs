//! Builds records and unions, and takes them apart.
//!
//! ```text
//! [A U16 U8, B]        A(x, y) is x | y << 16, and B is 1 << 24
//! [A [B, C] [B, C], D] A(x, y) is x | y << 1, and D is 1 << 2
//! ```

use cranelift_codegen::ir::{self, InstBuilder, types};
use whittle_ir::layout::{BitRange, Field, Form, LayoutId, Union};
use whittle_ir::{Binary, Instruction, Operation, Value};

use super::Translator;
use super::bytes::Pieces;
use crate::Error;
use crate::emit::Registers;
use crate::parts::{Part, WORD_SIZE};

impl<'a> Translator<'_, 'a> {
    pub(super) fn record(&mut self, values: &[Value], layout: LayoutId) -> Registers {
        self.assemble(self.layouts.fields(layout), values, layout)
    }

    pub(super) fn field(&mut self, record: Value, field: u32) -> Registers {
        let field = self.layouts.fields(self.function.layout(record))[field as usize];
        self.view(record, field.offset(), field.layout)
    }

    /// For a small field of a large record, the record's address and the field's offset.
    pub(super) fn place_in_memory(&self, value: Value) -> Option<(ir::Value, u32)> {
        let (&Operation::Field(field), &[record]) = self.definition(value)? else { return None };
        let field = self.layouts.fields(self.function.layout(record))[field as usize];
        let stays = self.split_of(record).is_large() && !self.split_of(value).is_large();
        stays.then(|| (self.register(record), field.offset()))
    }

    /// Loads those of some values that stay in memory between uses.
    pub(super) fn fetch(&mut self, values: &[Value]) {
        for &value in values {
            if let Some((record, offset)) = self.place_in_memory(value) {
                self.values[value.index()] = self.load(record, offset, self.function.layout(value));
            }
        }
    }

    /// Whether an instruction fetches its own operands, each just before it stores it.
    pub(super) fn builds_large_value(&self, instruction: &Instruction) -> bool {
        matches!(instruction.operation, Operation::Record | Operation::Tag(_))
            && self.split_of(instruction.result).is_large()
    }

    pub(super) fn tag(
        &mut self,
        variant: u32,
        payload: &[Value],
        layout: LayoutId,
    ) -> Result<Registers, Error> {
        let union = self.union(layout)?;
        let fields = &union.variants[variant as usize];
        if union.is_packed {
            return Ok(self.pack(union, variant, payload, layout).into_iter().collect());
        }
        let mut registers = self.assemble(fields, payload, layout);
        if let Some(part) = discriminant_part(union) {
            let number = self.emitter.integer(part.register, variant.into());
            let covers = |field: &Field| {
                (field.offset()..field.offset() + self.split(field.layout).size)
                    .contains(&part.offset)
            };
            let is_clear = !fields.iter().any(covers);
            self.overwrite(&mut registers, layout, (part, number), is_clear);
        }
        Ok(registers)
    }

    pub(super) fn payload(
        &mut self,
        value: Value,
        variant: u32,
        field: u32,
    ) -> Result<Registers, Error> {
        let union = self.union(self.function.layout(value))?;
        let field = union.variants[variant as usize][field as usize];
        Ok(match *self.split(field.layout).parts {
            [part] if union.is_packed => {
                let bits = self.shift_down(self.register(value), field.bit_offset);
                let bits = self.emitter.resize(bits, part.register);
                Registers::from_elem(self.low_bits(bits, self.layouts[field.layout].bits), 1)
            }
            _ => self.view(value, field.offset(), field.layout),
        })
    }

    /// The number of a union's variant, in whichever register is cheapest.
    pub(super) fn discriminant(&mut self, value: Value) -> Result<ir::Value, Error> {
        let union = self.union(self.function.layout(value))?;
        Ok(match discriminant_part(union) {
            None => self.emitter.integer(types::I8, 0),
            Some(_) if union.is_packed => {
                self.shift_down(self.register(value), union.discriminant.offset)
            }
            Some(part) if self.split_of(value).is_large() => {
                self.load_part(self.register(value), part)
            }
            Some(part) => self.gather(&self.pieces(value, 0).collect::<Pieces>(), part),
        })
    }

    /// The payload of a union under another discriminant, as a union of the same size.
    pub(super) fn retag(
        &mut self,
        value: Value,
        number: Value,
        layout: LayoutId,
    ) -> Result<Registers, Error> {
        let (source, target) = (self.union(self.function.layout(value))?, self.union(layout)?);
        let (old, new) = (source.discriminant, target.discriminant);
        let is_in_place = old == new || (target.is_packed && old.offset == new.offset);
        let step = self.step(value, number).filter(|_| is_in_place);
        let (split, number) = (self.split(layout), self.register(number));
        let mut registers = self.view(value, 0, layout);
        if let Some(step) = step.filter(|_| new.width > 0 && !split.is_large()) {
            self.advance(&mut registers, new, step);
        } else if target.is_packed {
            for bits in &mut registers {
                *bits = self.repack(*bits, old, new, number);
            }
        } else if let Some(part) = discriminant_part(target) {
            if split.is_large() {
                registers[0] = self.duplicate(registers[0], split.size);
            }
            self.overwrite(&mut registers, layout, (part, number), false);
        }
        Ok(registers)
    }

    /// How far `number` is from the discriminant of `union`, if it is that plus a constant.
    fn step(&self, union: Value, number: Value) -> Option<i32> {
        let (Operation::Binary(Binary::AddWrapping), &[old, step]) = self.definition(number)?
        else {
            return None;
        };
        match (self.definition(old)?, self.definition(step)?) {
            ((Operation::Discriminant, &[read]), (&Operation::Number(step), _))
                if read == union =>
            {
                Some(step as i32)
            }
            _ => None,
        }
    }

    /// Adds to a discriminant in place. The sum is one too, so nothing carries into the bits above.
    fn advance(&mut self, registers: &mut Registers, discriminant: BitRange, step: i32) {
        let word = &mut registers[(discriminant.offset / u64::BITS) as usize];
        let step = i128::from(step).cast_unsigned() << (discriminant.offset % u64::BITS);
        let step = self.emitter.integer(self.emitter.type_of(*word), step);
        *word = self.ins().iadd(*word, step);
    }

    fn definition(&self, value: Value) -> Option<(&'a Operation, &'a [Value])> {
        self.definitions[value.index()].map(|one| (&one.operation, &*one.operands))
    }

    fn union(&self, layout: LayoutId) -> Result<&'a Union, Error> {
        match self.layouts.form(layout) {
            Form::Union(union) => Ok(union),
            form @ (Form::Number(_) | Form::Record(_)) => {
                Err(Error::Invalid(format!("expected a union held in place, not {form:?}")))
            }
        }
    }

    /// A value with these fields. If it is small, its other bytes are zero.
    fn assemble(&mut self, fields: &[Field], values: &[Value], layout: LayoutId) -> Registers {
        let split = self.split(layout);
        let placed = values.iter().zip(fields).map(|(&value, field)| (value, field.offset()));
        if split.is_large() {
            let slot = self.emitter.slot(split.size);
            for (value, offset) in placed {
                self.fetch(&[value]);
                self.store(slot, offset, value);
            }
            return Registers::from_elem(slot, 1);
        }
        let mut pieces: Pieces = placed.flat_map(|(value, at)| self.pieces(value, at)).collect();
        pieces.sort_unstable_by_key(|(part, _)| part.offset);
        split.parts.iter().map(|&part| self.gather(&pieces, part)).collect()
    }

    /// Writes a union's discriminant, over bytes that are known to be zero if `is_clear`.
    fn overwrite(
        &mut self,
        registers: &mut Registers,
        layout: LayoutId,
        (part, number): (Part, ir::Value),
        is_clear: bool,
    ) {
        let split = self.split(layout);
        if split.is_large() {
            let number = self.emitter.resize(number, part.register);
            return self.store_piece(registers[0], (part, number));
        }
        let (index, shift) = ((part.offset / WORD_SIZE) as usize, part.offset % WORD_SIZE * 8);
        let register = split.parts[index].register;
        let number = self.emitter.resize(number, register);
        let number = self.shift_up(number, shift);
        let others = registers[index];
        registers[index] = if split.has_lone_discriminant {
            number
        } else if is_clear {
            self.ins().bor(others, number)
        } else {
            let keep = self.emitter.integer(register, !(((1 << (part.size * 8)) - 1) << shift));
            let kept = self.ins().band(others, keep);
            self.ins().bor(kept, number)
        };
    }

    /// A variant of a packed union, which has no register if it has no bits.
    fn pack(
        &mut self,
        union: &Union,
        variant: u32,
        payload: &[Value],
        layout: LayoutId,
    ) -> Option<ir::Value> {
        let register = self.split(layout).parts.first()?.register;
        let number = u128::from(variant) << union.discriminant.offset;
        let mut bits = self.emitter.integer(register, number);
        for (&value, field) in payload.iter().zip(&union.variants[variant as usize]) {
            for field_bits in self.registers(value) {
                let field_bits = self.emitter.resize(field_bits, register);
                let field_bits = self.shift_up(field_bits, field.bit_offset);
                bits = self.ins().bor(bits, field_bits);
            }
        }
        Some(bits)
    }

    /// The payload bits of a packed union under another discriminant.
    fn repack(
        &mut self,
        bits: ir::Value,
        old: BitRange,
        new: BitRange,
        number: ir::Value,
    ) -> ir::Value {
        let payload = self.low_bits(bits, old.offset.min(new.offset));
        if new.width == 0 {
            return payload;
        }
        let number = self.emitter.resize(number, self.emitter.type_of(bits));
        let number = self.shift_up(number, new.offset);
        self.ins().bor(payload, number)
    }
}

/// The bytes that hold the discriminant, unless it has no width.
fn discriminant_part(union: &Union) -> Option<Part> {
    let BitRange { offset, width } = union.discriminant;
    (width > 0).then(|| Part::integer(offset / 8, width.div_ceil(8)))
}
