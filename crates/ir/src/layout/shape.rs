//! What a layout says of its values.

use std::fmt;
use std::ops::Range;

use smallvec::SmallVec;
use whittle_base::NumberType;

/// The name of a layout in [`Layouts`](super::Layouts).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LayoutId(pub(super) u32);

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
    /// The layout of `Str`, which is a list of bytes. See [`Self::is_like`].
    pub const STR: Self = Self::after_numbers(3);
    /// The layout of every function value, whatever it takes, gives and captures.
    pub const FUNCTION: Self = Self::after_numbers(4);
    /// The layout of `List U8`.
    pub const BYTES: Self = Self::after_numbers(5);

    /// The layout of a number type.
    pub const fn number(number: NumberType) -> Self {
        Self(number as u32)
    }

    /// One of the other layouts that every table starts with.
    const fn after_numbers(position: u32) -> Self {
        Self(NumberType::ALL.len() as u32 + position)
    }

    /// Whether a value of one layout can stand where the other is wanted: they are the same, or
    /// [`Self::STR`] and [`Self::BYTES`], which differ only in how they print.
    #[inline]
    pub fn is_like(self, other: Self) -> bool {
        self == other
            || matches!((self, other), (Self::STR, Self::BYTES) | (Self::BYTES, Self::STR))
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
    pub(super) spare: Spare,
}

pub(super) type Spare = SmallVec<[Range<u32>; 2]>;

/// What the bytes of a value mean.
///
/// [`cell`](super::cell): super::cell
/// [`LIST_FIELDS`](super::cell::LIST_FIELDS): super::cell::LIST_FIELDS
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Shape {
    /// A number.
    Number(NumberType),
    /// A record or tuple, with the fields in the order that they were given in.
    Record(Box<[Field]>),
    /// A union held in place.
    Union(Union),
    /// A counted pointer to a [`cell`](super::cell) whose header holds the number of one of these
    /// variants.
    /// Offsets count from the end of the header. A variant of no size is a static cell.
    Recursive(Box<[Variant]>),
    /// A list of such elements: the three words of [`LIST_FIELDS`](super::cell::LIST_FIELDS).
    List(LayoutId),
    /// A counted pointer to a [`cell`](super::cell) that holds one such value.
    Box(LayoutId),
    /// A counted pointer to a [`cell`](super::cell) that holds code and captured values.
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

/// The largest size of one value, in bytes.
pub(super) const MAX_SIZE: u32 = 1 << 20;

/// What one reference adds to the header of a cell.
pub const ONE: u64 = 1 << 16;
/// The most variants that a recursive union can have.
pub const MAX_VARIANTS: usize = ONE as usize;

/// The field of a list that holds the address of its first element.
pub const LIST_ELEMENTS: u32 = 0;
/// The field of a list that holds the number of its elements.
pub const LIST_LENGTH: u32 = 1;
/// The field of a list that holds the address of the storage that it is a view into.
pub const LIST_OWNER: u32 = 2;
/// The three words of a list or string.
pub const LIST_FIELDS: [Field; 3] = [word(LIST_ELEMENTS), word(LIST_LENGTH), word(LIST_OWNER)];

const fn word(position: u32) -> Field {
    Field { layout: LayoutId::U64, bit_offset: position * 64 }
}
