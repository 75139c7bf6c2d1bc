//! How a value of each layout is split over registers.
//!
//! ```text
//! { x : F64, n : U8, s : Str }      f64  i64 i64 i64  i8     a record: the parts of its fields
//! [Err U32, Ok U64 U16]             i64  i64                 a union: its bytes, eight at a time
//! ```
//!
//! Invariant: a part's register holds the part's bytes as they would lie in memory, and anything at
//! all above them. Unions of one size have the same parts, so reinterpreting one takes no code.

use cranelift_codegen::ir::{Type, types};
use whittle_base::NumberType;
use whittle_ir::layout::{Form, LayoutId, Layouts, Union};

/// The size of an address, and the most that one part holds.
pub(crate) const WORD_SIZE: u32 = 8;

/// A larger value lives in memory, and its one register holds its address.
const LARGEST_IN_REGISTERS: u32 = 48 * WORD_SIZE;

/// Some bytes of a value that travel in one register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Part {
    pub(crate) offset: u32,
    pub(crate) size: u32,
    pub(crate) register: Type,
}

impl Part {
    /// The bytes held in the smallest integer with room for them.
    pub(crate) fn integer(offset: u32, size: u32) -> Self {
        let register = match size {
            1 => types::I8,
            2 => types::I16,
            3 | 4 => types::I32,
            _ => types::I64,
        };
        Self { offset, size, register }
    }

    pub(crate) fn end(self) -> u32 {
        self.offset + self.size
    }

    /// The same part of a field that starts at `offset`.
    pub(crate) fn at(self, offset: u32) -> Self {
        Self { offset: self.offset + offset, ..self }
    }

    pub(crate) fn fills_register(self) -> bool {
        self.size == self.register.bytes()
    }
}

/// The parts of the values of one layout.
#[derive(Debug, Default)]
pub(crate) struct Split {
    /// In ascending order; none if the value is large.
    pub(crate) parts: Box<[Part]>,
    pub(crate) size: u32,
    /// For a union, whether no payload reaches into the part that holds the discriminant.
    pub(crate) has_lone_discriminant: bool,
}

impl Split {
    /// The split of every layout, by [`LayoutId::index`].
    pub(crate) fn table(layouts: &Layouts) -> Vec<Self> {
        let mut table = Vec::with_capacity(layouts.ids().len());
        for layout in layouts.ids() {
            table.push(Self::new(layouts, layout, &table));
        }
        table
    }

    /// A layout that is held in place comes before those that hold it, so it is in `earlier`.
    fn new(layouts: &Layouts, layout: LayoutId, earlier: &[Self]) -> Self {
        let mut split = Self { size: layouts[layout].size, ..Self::default() };
        if split.is_large() {
            return split;
        }
        let float = |register: Type| [Part { offset: 0, size: register.bytes(), register }].into();
        split.parts = match layouts.form(layout) {
            Form::Number(NumberType::F32) => float(types::F32),
            Form::Number(NumberType::F64) => float(types::F64),
            Form::Number(_) => words(split.size).collect(),
            Form::Union(union) => {
                split.has_lone_discriminant = has_lone_discriminant(layouts, union);
                words(split.size).collect()
            }
            Form::Record(fields) => {
                let parts = fields.iter().flat_map(|field| {
                    earlier[field.layout.index()].parts.iter().map(|part| part.at(field.offset()))
                });
                let mut parts: Box<[Part]> = parts.collect();
                parts.sort_unstable_by_key(|part| part.offset);
                parts
            }
        };
        split
    }

    pub(crate) fn is_large(&self) -> bool {
        self.size > LARGEST_IN_REGISTERS
    }

    /// The types of the registers that hold a value within a function.
    pub(crate) fn registers(&self) -> impl Iterator<Item = Type> {
        self.parts.iter().map(|part| part.register).chain(self.is_large().then_some(types::I64))
    }
}

/// `size` bytes, a word at a time.
pub(crate) fn words(size: u32) -> impl Iterator<Item = Part> {
    let offsets = (0..size).step_by(WORD_SIZE as usize);
    offsets.map(move |offset| Part::integer(offset, WORD_SIZE.min(size - offset)))
}

fn has_lone_discriminant(layouts: &Layouts, union: &Union) -> bool {
    let word_start = union.discriminant.offset / u64::BITS * WORD_SIZE;
    let mut fields = union.variants.iter().flatten();
    fields.all(|field| field.offset() + layouts[field.layout].size <= word_start)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn registers(layouts: &Layouts, layout: LayoutId) -> Vec<Type> {
        Split::table(layouts)[layout.index()].registers().collect()
    }

    #[test]
    fn a_record_has_the_registers_of_its_fields_in_memory_order() {
        let mut layouts = Layouts::default();
        let float = LayoutId::number(NumberType::F64);
        let record = layouts.record(&[LayoutId::U8, float, LayoutId::UNIT, LayoutId::U32]).unwrap();
        assert_eq!(registers(&layouts, record), [types::F64, types::I32, types::I8]);
    }

    #[test]
    fn a_union_is_words_whatever_it_holds() {
        let mut layouts = Layouts::default();
        let float = LayoutId::number(NumberType::F32);
        let union = layouts.union(&[vec![float, float], vec![LayoutId::U8]]).unwrap();
        assert_eq!(registers(&layouts, union), [types::I64, types::I32]);
    }

    #[test]
    fn a_large_value_is_an_address() {
        let mut layouts = Layouts::default();
        let record = layouts.record(&[LayoutId::STR; 100]).unwrap();
        assert_eq!(registers(&layouts, record), [types::I64]);
    }
}
