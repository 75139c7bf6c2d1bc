//! Moves the bytes of values among registers and memory.
//!
//! Building a record, reading a field and reinterpreting are one job: some [`Piece`]s of a value
//! are in registers, and some parts are wanted. For a `U8` at byte 6 of a union's first word, that
//! is a shift by 48 and a cut; for a part that is exactly one of the pieces, it is nothing.

use cranelift_codegen::ir::{self, InstBuilder};
use smallvec::SmallVec;
use whittle_ir::Value;
use whittle_ir::layout::{LayoutId, cell};
use whittle_runtime::native::Service;

use super::Translator;
use crate::emit::{MEMORY, Registers};
use crate::parts::{Part, WORD_SIZE, words};

/// A copy of a known size up to this is made with loads and stores.
const LARGEST_INLINE_COPY: u64 = 4 * WORD_SIZE as u64;

/// A part and the register that holds it.
pub(super) type Piece = (Part, ir::Value);

/// Pieces that do not overlap.
pub(super) type Pieces = SmallVec<[Piece; 8]>;

impl Translator<'_, '_> {
    /// The pieces of a small value that starts at `offset`, in ascending order.
    pub(super) fn pieces(&self, value: Value, offset: u32) -> impl Iterator<Item = Piece> {
        let parts = self.split_of(value).parts.iter().map(move |part| part.at(offset));
        parts.zip(self.values[value.index()].iter().copied())
    }

    /// The address and the length of the bytes of a string.
    pub(super) fn contents(&self, text: Value) -> [ir::Value; 2] {
        [cell::LIST_ELEMENTS, cell::LIST_LENGTH]
            .map(|word| self.values[text.index()][word as usize])
    }

    /// The value of `layout` that lies `offset` bytes into another.
    pub(super) fn view(&mut self, whole: Value, offset: u32, layout: LayoutId) -> Registers {
        let split = self.split(layout);
        if split.is_large() {
            return Registers::from_elem(self.offset(self.register(whole), offset), 1);
        }
        if self.split_of(whole).is_large() {
            return self.load(self.register(whole), offset, layout);
        }
        let pieces: Pieces = self.pieces(whole, 0).collect();
        split.parts.iter().map(|part| self.gather(&pieces, part.at(offset))).collect()
    }

    /// One part, from pieces in ascending order. Bytes that none of them holds are zero.
    pub(super) fn gather(&mut self, pieces: &[Piece], wanted: Part) -> ir::Value {
        let first = pieces.partition_point(|(part, _)| part.end() <= wanted.offset);
        let count = pieces[first..].partition_point(|(part, _)| part.offset < wanted.end());
        let mut bits = None;
        for &piece in &pieces[first..first + count] {
            if piece.0 == wanted {
                return piece.1;
            }
            let placed = self.place(piece, wanted);
            bits = Some(bits.map_or(placed, |bits| self.ins().bor(bits, placed)));
        }
        let bits = bits.unwrap_or_else(|| self.emitter.integer(wanted.register.as_int(), 0));
        self.emitter.recast(bits, wanted.register)
    }

    /// The bytes that a piece shares with `wanted`, where they belong in it.
    fn place(&mut self, (part, register): Piece, wanted: Part) -> ir::Value {
        let mut bits = self.emitter.recast(register, part.register.as_int());
        if !part.fills_register() && part.end() < wanted.end() {
            bits = self.low_bits(bits, part.size * 8);
        }
        let bits = self.shift_down(bits, wanted.offset.saturating_sub(part.offset) * 8);
        let bits = self.emitter.resize(bits, wanted.register.as_int());
        self.shift_up(bits, part.offset.saturating_sub(wanted.offset) * 8)
    }

    pub(super) fn shift_down(&mut self, bits: ir::Value, count: u32) -> ir::Value {
        if count == 0 { bits } else { self.ins().ushr_imm_u(bits, i64::from(count)) }
    }

    pub(super) fn shift_up(&mut self, bits: ir::Value, count: u32) -> ir::Value {
        if count == 0 { bits } else { self.ins().ishl_imm_u(bits, i64::from(count)) }
    }

    pub(super) fn low_bits(&mut self, bits: ir::Value, count: u32) -> ir::Value {
        let register = self.emitter.type_of(bits);
        if count >= register.bits() {
            return bits;
        }
        let mask = self.emitter.integer(register, (1 << count) - 1);
        self.ins().band(bits, mask)
    }

    pub(super) fn offset(&mut self, address: ir::Value, offset: u32) -> ir::Value {
        if offset == 0 { address } else { self.ins().iadd_imm_u(address, i64::from(offset)) }
    }

    pub(super) fn load(&mut self, address: ir::Value, offset: u32, layout: LayoutId) -> Registers {
        let split = self.split(layout);
        if split.is_large() {
            let source = self.offset(address, offset);
            return Registers::from_elem(self.duplicate(source, split.size), 1);
        }
        split.parts.iter().map(|part| self.load_part(address, part.at(offset))).collect()
    }

    pub(super) fn store(&mut self, address: ir::Value, offset: u32, value: Value) {
        let split = self.split_of(value);
        if split.is_large() {
            let target = self.offset(address, offset);
            return self.copy_exactly(target, self.register(value), split.size);
        }
        for piece in self.pieces(value, offset).collect::<Pieces>() {
            self.store_piece(address, piece);
        }
    }

    pub(super) fn load_part(&mut self, address: ir::Value, part: Part) -> ir::Value {
        let mut load = |access: Part| {
            let (address, offset) = self.displace(address, access.offset);
            (access, self.ins().load(access.register, MEMORY, address, offset))
        };
        let pieces: Pieces = accesses(part).map(&mut load).collect();
        self.gather(&pieces, part)
    }

    pub(super) fn store_piece(&mut self, address: ir::Value, piece: Piece) {
        for access in accesses(piece.0) {
            let bits = self.gather(&[piece], access);
            let (address, offset) = self.displace(address, access.offset);
            self.ins().store(MEMORY, bits, address, offset);
        }
    }

    /// The same place, as an address and an offset that an instruction can hold.
    fn displace(&mut self, address: ir::Value, offset: u32) -> (ir::Value, i32) {
        match i32::try_from(offset) {
            Ok(offset) => (address, offset),
            Err(_) => (self.offset(address, offset), 0),
        }
    }

    /// A copy of some bytes in a slot of their own.
    pub(super) fn duplicate(&mut self, source: ir::Value, size: u32) -> ir::Value {
        let slot = self.emitter.slot(size);
        self.copy_exactly(slot, source, size);
        slot
    }

    pub(super) fn copy_exactly(&mut self, target: ir::Value, source: ir::Value, size: u32) {
        let size = self.emitter.word(size);
        self.copy(target, source, size);
    }

    /// Copies bytes, which may overlap.
    pub(super) fn copy(&mut self, target: ir::Value, source: ir::Value, size: ir::Value) {
        match self.emitter.constant(size) {
            Some(size @ ..=LARGEST_INLINE_COPY) => {
                let load = |part| (part, self.load_part(source, part));
                for piece in words(size as u32).map(load).collect::<Pieces>() {
                    self.store_piece(target, piece);
                }
            }
            _ => drop(self.emitter.service(Service::Copy, &[target, source, size])),
        }
    }
}

/// The loads or stores that touch exactly the bytes of a part: for seven, of four, two and one.
fn accesses(part: Part) -> impl Iterator<Item = Part> {
    let mut offset = part.offset;
    [8, 4, 2, 1].into_iter().filter(move |size| part.size & size != 0).map(move |size| {
        offset += size;
        if size == part.size { part } else { Part::integer(offset - size, size) }
    })
}
