//! How the values of each ground type lie in memory.
//!
//! ```text
//! [A U16 U8, B]                              size 4   bytes 0-2 payloads, byte 3 tag
//! [A [B, C] [B, C], D [E, F, G, H] [I, J]]   size 1   bits 0-2 payloads, bit 3 tag
//! ```
//!
//! Layouts are interned: types that differ only in names have one [`LayoutId`]. A recursive union
//! is the exception, and has the identity of its declaration. All numbers are little-endian. The
//! contents of padding are unspecified, since an enclosing union may keep its tag there.

pub mod cell;
mod placement;
#[cfg(test)]
mod tests;

use std::fmt;
use std::ops::{Index, Range};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use whittle_base::NumberType;

/// The name of a layout in [`Layouts`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LayoutId(u32);

impl LayoutId {
    /// The layout of `U8`.
    pub const U8: Self = Self::number(NumberType::U8);
    /// The layout of `U32`, and of a discriminant.
    pub const U32: Self = Self::number(NumberType::U32);
    /// The layout of `U64`, and of a length, an index or an address.
    pub const U64: Self = Self::number(NumberType::U64);
    /// The record of no fields.
    pub const UNIT: Self = Self::after_numbers(0);
    /// The union of no variants, which has no value.
    pub const NEVER: Self = Self::after_numbers(1);
    /// The union of two variants without payload: false is 0 and true is 1.
    pub const BOOL: Self = Self::after_numbers(2);
    /// The layout of `Str`, which is also that of `List U8`.
    pub const STR: Self = Self::after_numbers(3);
    /// The layout of every function value, whatever it takes, gives and captures.
    pub const FUNCTION: Self = Self::after_numbers(4);

    /// The layout of a number type.
    pub const fn number(number: NumberType) -> Self {
        Self(number as u32)
    }

    /// One of the other layouts that every table starts with.
    const fn after_numbers(position: u32) -> Self {
        Self(NumberType::ALL.len() as u32 + position)
    }

    /// The number type that this is the layout of, if any.
    pub fn as_number(self) -> Option<NumberType> {
        NumberType::ALL.get(self.index()).copied()
    }

    /// The layout's position in the table, for side tables.
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// The layout of an address, a size or a count.
pub const WORD: LayoutId = LayoutId::U64;

/// The size and structure of some values.
#[derive(Clone, Debug)]
pub struct Layout {
    /// The size in bytes, a multiple of `align`.
    pub size: u32,
    /// The alignment in bytes within an aggregate. Heap cells promise no more than 8.
    pub align: u32,
    /// The bits in use: those of a packed union's fields and tag, otherwise all.
    pub bits: u32,
    /// What the bytes mean.
    pub shape: Shape,
    /// Whether a value may hold a reference to a counted cell.
    pub is_counted: bool,
    /// Whether there is any value at all.
    pub is_inhabited: bool,
    /// Some ranges of bytes that no value uses, in ascending order.
    spare: Spare,
}

type Spare = SmallVec<[Range<u32>; 2]>;

/// What the bytes of a value mean.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Shape {
    /// A number.
    Number(NumberType),
    /// A record or tuple, with the fields in the order that they were given in.
    Record(Box<[Field]>),
    /// A union held in place.
    Union(Union),
    /// A counted pointer to a [`cell`] whose header holds the number of one of these variants.
    /// Offsets count from the end of the header. A variant of no size is a static cell.
    Recursive(Box<[Variant]>),
    /// A list of such elements: the three words of [`cell::LIST_FIELDS`].
    List(LayoutId),
    /// A counted pointer to a [`cell`] that holds one such value.
    Box(LayoutId),
    /// A counted pointer to a [`cell`] that holds code and captured values.
    Function,
}

/// What an engine needs to know of a layout: pointers are `U64` and lists are records.
#[derive(Clone, Copy, Debug)]
pub enum Form<'a> {
    /// A number or an address.
    Number(NumberType),
    /// Fields at whole bytes.
    Record(&'a [Field]),
    /// A union held in place.
    Union(&'a Union),
}

/// The payload fields of one tag, in source order.
pub type Variant = Box<[Field]>;

/// One part of a record or of a payload.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Field {
    /// The part's own layout.
    pub layout: LayoutId,
    /// Where it starts, in bits. Outside a packed union this is a multiple of 8.
    pub bit_offset: u32,
}

impl Field {
    /// Where the field starts, in bytes, when it is not in a packed union.
    pub const fn offset(self) -> u32 {
        self.bit_offset / 8
    }
}

/// A union held in place. Its discriminant is the position of a variant.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Union {
    /// The tags that can be built, in name order.
    pub variants: Box<[Variant]>,
    /// Where the discriminant lies. With fewer than two variants it has no width and reads as 0.
    ///
    /// It may lie in the padding of a payload field, so it must be written after the fields.
    pub discriminant: BitRange,
    /// Whether the union is one unsigned integer of 0, 1, 2, 4 or 8 bytes made of bit fields.
    ///
    /// If so each payload field is a packed union or has no size, and takes its layout's `bits`;
    /// the discriminant lies above them all, and every other bit is zero. If not, fields take
    /// their whole `size`, and the discriminant is an aligned integer of 0, 1, 2 or 4 bytes.
    pub is_packed: bool,
}

/// A run of bits in a value, counted from the lowest bit of its first byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BitRange {
    /// The first bit.
    pub offset: u32,
    /// The number of bits, at most 32.
    pub width: u32,
}

/// A value would take more than 1 MiB, or a recursive union have more than 65,536 variants.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TooLarge;

impl fmt::Display for TooLarge {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str("the layout is too large")
    }
}

impl std::error::Error for TooLarge {}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Key {
    Record(Vec<LayoutId>),
    Union(Vec<Vec<LayoutId>>),
    List(LayoutId),
    Box(LayoutId),
}

/// The table of a program's layouts.
#[derive(Clone, Debug)]
pub struct Layouts {
    layouts: Vec<Layout>,
    interned: FxHashMap<Key, LayoutId>,
}

impl Default for Layouts {
    fn default() -> Self {
        let numbers = NumberType::ALL.map(placement::number);
        let mut table = Self { layouts: numbers.into(), interned: FxHashMap::default() };
        let built = [
            table.record(&[]),
            table.union(&[]),
            table.union(&[vec![], vec![]]),
            Ok(table.list(LayoutId::U8)),
            Ok(table.push(placement::pointers(1, Shape::Function))),
        ];
        let promised =
            [LayoutId::UNIT, LayoutId::NEVER, LayoutId::BOOL, LayoutId::STR, LayoutId::FUNCTION];
        debug_assert_eq!(built, promised.map(Ok));
        table
    }
}

impl Layouts {
    /// The largest size of one value, in bytes.
    pub const MAX_SIZE: u32 = 1 << 20;

    /// The layout of a record or tuple. Fields keep their numbers, wherever they are placed.
    ///
    /// # Errors
    ///
    /// If a value would be too large.
    pub fn record(&mut self, fields: &[LayoutId]) -> Result<LayoutId, TooLarge> {
        self.intern(Key::Record(fields.to_vec()), |table| placement::record(table, fields))
    }

    /// The layout of a union that is not recursive, from the payloads of its variants.
    ///
    /// The variants are the tags in name order, less those with a payload that is not inhabited.
    ///
    /// # Errors
    ///
    /// If a value would be too large.
    pub fn union(&mut self, variants: &[Vec<LayoutId>]) -> Result<LayoutId, TooLarge> {
        self.intern(Key::Union(variants.to_vec()), |table| placement::union(table, variants))
    }

    /// The layout of a list.
    pub fn list(&mut self, element: LayoutId) -> LayoutId {
        self.intern_pointers(
            Key::List(element),
            cell::LIST_FIELDS.len() as u32,
            Shape::List(element),
        )
    }

    /// The layout of a box.
    pub fn boxed(&mut self, content: LayoutId) -> LayoutId {
        self.intern_pointers(Key::Box(content), 1, Shape::Box(content))
    }

    /// A new recursive union, which other layouts may hold before [`Self::define_recursive`].
    pub fn declare_recursive(&mut self) -> LayoutId {
        self.push(placement::pointers(1, Shape::Recursive(Box::default())))
    }

    /// Gives a declared recursive union its variants, which are as for [`Self::union`].
    pub fn define_recursive(
        &mut self,
        union: LayoutId,
        variants: &[Vec<LayoutId>],
    ) -> Result<(), TooLarge> {
        if variants.len() > cell::MAX_VARIANTS {
            return Err(TooLarge);
        }
        let placed = variants.iter().map(|payload| Ok(placement::place(self, payload)?.fields));
        self.layouts[union.index()].shape = Shape::Recursive(placed.collect::<Result<_, _>>()?);
        Ok(())
    }

    /// How an engine sees a layout.
    pub fn form(&self, layout: LayoutId) -> Form<'_> {
        match &self[layout].shape {
            Shape::Number(number) => Form::Number(*number),
            Shape::Record(fields) => Form::Record(fields),
            Shape::Union(union) => Form::Union(union),
            Shape::List(_) => Form::Record(&cell::LIST_FIELDS),
            Shape::Recursive(_) | Shape::Box(_) | Shape::Function => Form::Number(NumberType::U64),
        }
    }

    /// The fields of a record or the words of a list; nothing for other layouts.
    pub fn fields(&self, layout: LayoutId) -> &[Field] {
        match self.form(layout) {
            Form::Record(fields) => fields,
            Form::Number(_) | Form::Union(_) => &[],
        }
    }

    /// The variants of a union, recursive or not; nothing for other layouts.
    pub fn variants(&self, layout: LayoutId) -> &[Variant] {
        match &self[layout].shape {
            Shape::Union(Union { variants, .. }) | Shape::Recursive(variants) => variants,
            _ => &[],
        }
    }

    /// The layout of a list's elements or of a box's content.
    pub fn element(&self, layout: LayoutId) -> Option<LayoutId> {
        match self[layout].shape {
            Shape::List(element) | Shape::Box(element) => Some(element),
            _ => None,
        }
    }

    /// Whether the layout is that of a recursive union.
    pub fn is_recursive(&self, layout: LayoutId) -> bool {
        matches!(self[layout].shape, Shape::Recursive(_))
    }

    /// Every layout, in the order of [`LayoutId::index`].
    pub fn ids(&self) -> impl ExactSizeIterator<Item = LayoutId> + use<> {
        (0..self.layouts.len() as u32).map(LayoutId)
    }

    fn intern(
        &mut self,
        key: Key,
        build: impl FnOnce(&Self) -> Result<Layout, TooLarge>,
    ) -> Result<LayoutId, TooLarge> {
        if let Some(&known) = self.interned.get(&key) {
            return Ok(known);
        }
        let id = self.push(build(self)?);
        self.interned.insert(key, id);
        Ok(id)
    }

    fn intern_pointers(&mut self, key: Key, words: u32, shape: Shape) -> LayoutId {
        let next = LayoutId(self.layouts.len() as u32);
        *self.interned.entry(key).or_insert_with(|| {
            self.layouts.push(placement::pointers(words, shape));
            next
        })
    }

    fn push(&mut self, layout: Layout) -> LayoutId {
        self.layouts.push(layout);
        LayoutId(self.layouts.len() as u32 - 1)
    }
}

impl Index<LayoutId> for Layouts {
    type Output = Layout;

    #[inline]
    fn index(&self, layout: LayoutId) -> &Layout {
        &self.layouts[layout.index()]
    }
}
