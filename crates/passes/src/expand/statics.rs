//! Writes constants into static data.
//!
//! `[Some("a"), None]` becomes the bytes of two unions, the first of which points to the byte `a`.
//! Every static list has the same storage, which owns nothing and is never unique.

use rustc_hash::FxHashMap;
use whittle_base::ensure_stack;
use whittle_ir::layout::{Field, LayoutId, Shape, cell};
use whittle_ir::{Data, DataId, Function, Instruction, Managed, Operation, Symbol, Value};

use super::helpers::{Role, Shared};

/// The static data behind the constants of one function.
pub(super) struct Statics<'a> {
    function: &'a Function,
    definitions: &'a [Option<&'a Instruction>],
    /// The cell that each constant points to, or the elements if it is a list.
    pointees: FxHashMap<Value, DataId>,
}

impl<'a> Statics<'a> {
    pub(super) fn new(function: &'a Function, definitions: &'a [Option<&'a Instruction>]) -> Self {
        Self { function, definitions, pointees: FxHashMap::default() }
    }

    /// The storage of every static list.
    pub(super) fn storage(shared: &mut Shared) -> DataId {
        shared.constant(Role::Cell, new_cell(0, cell::LIST_HEADER))
    }

    /// Writes the cell of a constant box, function value or recursive union.
    pub(super) fn cell(
        &mut self,
        shared: &mut Shared,
        constant: &Instruction,
        variant: u32,
        fields: &[Field],
    ) -> DataId {
        let mut data = new_cell(variant, cell::size(shared.layouts, fields));
        if let Operation::Managed(Managed::Closure(code)) = constant.operation {
            data.bytes.resize(data.bytes.len().max(cell::FUNCTION_HEADER as usize), 0);
            data.addresses.push((cell::FUNCTION_CODE, Symbol::Function(code)));
        }
        let start = u64::from(cell::HEADER) * 8;
        self.write_fields(shared, &mut data, start, fields, &constant.operands);
        *self.pointees.entry(constant.result).or_insert(shared.constant(Role::Cell, data))
    }

    /// Writes the elements of a constant list or string.
    pub(super) fn elements(
        &mut self,
        shared: &mut Shared,
        list: &Instruction,
        element: LayoutId,
    ) -> DataId {
        let size = shared.layouts[element].size as usize;
        let mut data = Data { bytes: vec![0; size * list.operands.len()], addresses: Vec::new() };
        if let Operation::Managed(Managed::Bytes(bytes)) = &list.operation {
            data.bytes = bytes.to_vec();
        }
        for (position, &value) in list.operands.iter().enumerate() {
            self.write(shared, &mut data, (position * size) as u64 * 8, value);
        }
        let id = if data.bytes.is_empty() {
            Self::storage(shared)
        } else {
            shared.constant(Role::ReadOnly, data)
        };
        *self.pointees.entry(list.result).or_insert(id)
    }

    fn write_fields(
        &self,
        shared: &mut Shared,
        data: &mut Data,
        bit: u64,
        fields: &[Field],
        values: &[Value],
    ) {
        for (field, &value) in fields.iter().zip(values) {
            ensure_stack(|| self.write(shared, data, bit + u64::from(field.bit_offset), value));
        }
    }

    /// Writes a constant at a bit offset, over zeros.
    fn write(&self, shared: &mut Shared, data: &mut Data, bit: u64, value: Value) {
        let layouts = shared.layouts;
        let layout = &layouts[self.function.layout(value)];
        let Some(constant) = self.definitions[value.index()].filter(|_| layout.size > 0) else {
            return;
        };
        let byte = (bit / 8) as u32;
        match (&constant.operation, &layout.shape) {
            (Operation::Number(bits), _) => set_bits(data, bit, *bits),
            (_, Shape::Record(fields)) => {
                self.write_fields(shared, data, bit, fields, &constant.operands)
            }
            (&Operation::Tag(variant), Shape::Union(union)) => {
                let fields = &union.variants[variant as usize];
                self.write_fields(shared, data, bit, fields, &constant.operands);
                set_bits(data, bit + u64::from(union.discriminant.offset), variant.into());
            }
            (_, shape) => {
                data.addresses.push((byte, Symbol::Data(self.pointees[&value])));
                if let Shape::List(_) = shape {
                    let [_, count, owner] = cell::LIST_FIELDS;
                    set_bits(data, bit + u64::from(count.bit_offset), length(constant).into());
                    let storage = Symbol::Data(Self::storage(shared));
                    data.addresses.push((byte + owner.offset(), storage));
                }
            }
        }
    }
}

/// The length of the list or string that an instruction spells out.
pub(super) fn length(list: &Instruction) -> u64 {
    if let Operation::Managed(Managed::Bytes(bytes)) = &list.operation {
        return bytes.len() as u64;
    }
    list.operands.len() as u64
}

fn new_cell(variant: u32, size: u32) -> Data {
    let mut data = Data { bytes: vec![0; size as usize], addresses: Vec::new() };
    set_bits(&mut data, 0, (cell::IMMORTAL + u64::from(variant)).into());
    data
}

/// Sets the one bits of a number. Only discriminants start within a byte, and they are short.
fn set_bits(data: &mut Data, bit: u64, number: u128) {
    let bytes = data.bytes.iter_mut().skip((bit / 8) as usize);
    bytes.zip((number << (bit % 8)).to_le_bytes()).for_each(|(byte, bits)| *byte |= bits);
}
