//! The description of a program's layouts and conversions, as data and as text.

use std::fmt;

use whittle_ir::layout::BitRange;

use crate::convert::ConversionKind;
use crate::input::Site;

/// How the types of the user's modules are laid out, and how their refined names are converted.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Description {
    /// The unions, records, tuples and opaque types, once for each spelling, sorted by name.
    pub types: Vec<TypeLayout>,
    /// The conversions, in the order of the source.
    pub conversions: Vec<Conversion>,
}

/// The layout of one type.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TypeLayout {
    /// The type as the checker prints it, with no variables left.
    pub name: String,
    /// The size of a value in bytes.
    pub size: u32,
    /// Its alignment in bytes.
    pub align: u32,
    /// The bits that it takes as part of a packed union, or else all its bits.
    pub bits: u32,
    /// What the bytes are.
    pub storage: Storage,
    /// Where a union that is held in place has the number of its tag, if it needs one.
    pub discriminant: Option<BitRange>,
    /// The tags of a union.
    pub tags: Vec<TagLayout>,
    /// The fields of a record or tuple.
    pub fields: Vec<PartLayout>,
}

/// What the bytes of a value are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Storage {
    /// Something with no parts to show, such as the number in an opaque type.
    Whole,
    /// The fields of a record or tuple.
    Fields,
    /// A union that is one integer made of bit fields.
    Packed,
    /// A union whose payloads and discriminant take whole bytes.
    Tagged,
    /// A pointer to the counted cell of a recursive union. Payloads lie after the cell's header.
    Counted,
}

/// The layout of one tag.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TagLayout {
    /// The tag.
    pub name: String,
    /// Its discriminant, unless it cannot be built.
    pub number: Option<u32>,
    /// Its payloads, if it can.
    pub payloads: Vec<PartLayout>,
}

/// Where a field or a payload lies.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PartLayout {
    /// The name of the field, or the position of the payload.
    pub label: String,
    /// Its type.
    pub type_name: String,
    /// Its first bit.
    pub offset: u32,
    /// The number of its bits.
    pub width: u32,
}

/// The way from the value that a refined name matched to the type of some of its uses.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Conversion {
    /// The first of those uses.
    pub site: Site,
    /// Its line, from 1.
    pub line: usize,
    /// Its column in characters, from 1.
    pub column: usize,
    /// The refined name.
    pub name: String,
    /// What it costs.
    pub kind: ConversionKind,
    /// The type that was matched, or that of a field of it if the uses read only that.
    pub from: String,
    /// The type at the uses.
    pub to: String,
    /// The code that does the same without refinement.
    pub by_hand: String,
}

impl Description {
    /// A line for each type, and under it one for each of its parts.
    pub fn layout_dump(&self) -> String {
        self.types.iter().map(TypeLayout::to_string).collect()
    }

    /// A line for each conversion, and under it the `when` that it stands for.
    pub fn conversions_dump(&self) -> String {
        self.conversions.iter().map(Conversion::to_string).collect()
    }
}

impl fmt::Display for TypeLayout {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { name, size, align, bits, storage, .. } = self;
        let place = |offset, width| Place { offset, width, in_bits: *storage == Storage::Packed };
        writeln!(formatter, "{name} size={size} align={align} bits={bits}")?;
        if *storage == Storage::Counted {
            writeln!(formatter, "    a counted pointer to a cell with the tag in its header")?;
        }
        if let Some(BitRange { offset, width }) = self.discriminant {
            writeln!(formatter, "    tag {}", place(offset, width))?;
        }
        for PartLayout { label, type_name, offset, width } in &self.fields {
            writeln!(formatter, "    .{label} : {type_name} {}", place(*offset, *width))?;
        }
        for TagLayout { name, number, payloads } in &self.tags {
            match number {
                Some(number) => write!(formatter, "    {name} = {number}")?,
                None => write!(formatter, "    {name} cannot be built")?,
            }
            for PartLayout { type_name, offset, width, .. } in payloads {
                write!(formatter, ", {type_name} {}", place(*offset, *width))?;
            }
            writeln!(formatter)?;
        }
        Ok(())
    }
}

/// Some bits, to be written as bits or as bytes.
struct Place {
    offset: u32,
    width: u32,
    in_bits: bool,
}

impl fmt::Display for Place {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (unit, bits) = if self.in_bits { ("bit", 1) } else { ("byte", 8) };
        let first = self.offset / bits;
        match self.width / bits {
            0 => formatter.write_str("in no room"),
            1 => write!(formatter, "in {unit} {first}"),
            count => write!(formatter, "in {unit}s {first}-{}", first + count - 1),
        }
    }
}

impl fmt::Display for Conversion {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { line, column, name, kind, from, to, .. } = self;
        writeln!(formatter, "{line}:{column} {name} {kind} {from} => {to}")?;
        self.by_hand.lines().try_for_each(|line| writeln!(formatter, "    {line}"))
    }
}
