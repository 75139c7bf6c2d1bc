//! Decides where fields and discriminants go.
//!
//! Fields are placed by falling alignment, which leaves no gap between them. A discriminant takes
//! the first place that no variant uses: `[A U16 U8, B]` keeps it in the fourth byte, and
//! `[None, Some [None, Some U64]]` in the byte after the inner union's.

use std::cmp::Reverse;
use std::ops::Range;

use whittle_base::NumberType;

use super::shape::{
    BitRange, Field, Layout, LayoutId, MAX_SIZE, Shape, Spare, TooLarge, Union, Variant,
};

/// How many spare ranges a layout remembers, so that nested records stay cheap to lay out.
const SPARE_RANGES: usize = 8;

/// Fields placed one after another from offset 0.
pub(super) struct Placed {
    pub(super) fields: Variant,
    end: u32,
    align: u32,
    /// The unused bytes, up to infinity.
    spare: Spare,
}

pub(super) fn number(number: NumberType) -> Layout {
    plain(number.size(), number.size(), Shape::Number(number))
}

pub(super) fn pointers(words: u32, shape: Shape) -> Layout {
    Layout { is_counted: true, ..plain(words * 8, 8, shape) }
}

fn plain(size: u32, align: u32, shape: Shape) -> Layout {
    let spare = Spare::new();
    Layout { size, align, bits: size * 8, shape, is_counted: false, is_inhabited: true, spare }
}

pub(super) fn place(table: &[Layout], layouts: &[LayoutId]) -> Result<Placed, TooLarge> {
    let mut fields: Variant =
        layouts.iter().map(|&layout| Field { layout, bit_offset: 0 }).collect();
    let mut order: Vec<&mut Field> = fields.iter_mut().collect();
    order.sort_by_key(|field| Reverse(table[field.layout.index()].align));
    let (mut end, mut align, mut spare) = (0, 1, Spare::new());
    for field in order {
        let layout = &table[field.layout.index()];
        field.bit_offset = end * 8;
        spare.extend(layout.spare.iter().map(|range| range.start + end..range.end + end));
        align = align.max(layout.align);
        end = within_limit(end + layout.size)?;
    }
    match spare.last_mut() {
        Some(last) if last.end == end => last.end = u32::MAX,
        _ => spare.push(end..u32::MAX),
    }
    Ok(Placed { fields, end, align, spare })
}

pub(super) fn record(table: &[Layout], layouts: &[LayoutId]) -> Result<Layout, TooLarge> {
    let Placed { fields, end, align, spare } = place(table, layouts)?;
    let size = end.next_multiple_of(align);
    Ok(Layout {
        is_counted: layouts.iter().any(|&field| table[field.index()].is_counted),
        is_inhabited: layouts.iter().all(|&field| table[field.index()].is_inhabited),
        spare: remembered(&spare, size),
        ..plain(size, align, Shape::Record(fields))
    })
}

pub(super) fn union(table: &[Layout], variants: &[Vec<LayoutId>]) -> Result<Layout, TooLarge> {
    let tag_bits = variants.len().next_power_of_two().trailing_zeros();
    match packed_union(table, variants, tag_bits) {
        Some(packed) => Ok(packed),
        None => byte_union(table, variants, bytes_for(tag_bits)),
    }
}

/// Lays a union out as bit fields, if it holds only packed unions and fits a word.
fn packed_union(table: &[Layout], payloads: &[Vec<LayoutId>], tag_bits: u32) -> Option<Layout> {
    let mut payload_bits = 0;
    let mut variants = Vec::with_capacity(payloads.len());
    for payload in payloads {
        let mut end = 0;
        let fields = payload.iter().map(|&layout| {
            let Layout { size, bits, shape, .. } = &table[layout.index()];
            let packs = *size == 0 || matches!(shape, Shape::Union(union) if union.is_packed);
            let field = Field { layout, bit_offset: end };
            end += bits;
            (packs && end + tag_bits <= u64::BITS).then_some(field)
        });
        variants.push(fields.collect::<Option<Variant>>()?);
        payload_bits = payload_bits.max(end);
    }
    let bits = payload_bits + tag_bits;
    let size = bytes_for(bits);
    let discriminant = BitRange { offset: payload_bits, width: tag_bits };
    let union = Union { variants: variants.into(), discriminant, is_packed: true };
    let is_inhabited = !payloads.is_empty();
    Some(Layout { bits, is_inhabited, ..plain(size, size.max(1), Shape::Union(union)) })
}

/// Lays each payload out like a record, and puts the discriminant where none of them reaches.
fn byte_union(
    table: &[Layout],
    payloads: &[Vec<LayoutId>],
    tag_size: u32,
) -> Result<Layout, TooLarge> {
    let (mut end, mut align) = (0, tag_size.max(1));
    let mut spare = Spare::from_elem(0..u32::MAX, 1);
    let mut variants = Vec::with_capacity(payloads.len());
    for payload in payloads {
        let placed = place(table, payload)?;
        end = end.max(placed.end);
        align = align.max(placed.align);
        spare = intersection(&spare, &placed.spare);
        variants.push(placed.fields);
    }
    let tag_offset = claim(&mut spare, tag_size);
    let size = within_limit(end.max(tag_offset + tag_size).next_multiple_of(align))?;
    let discriminant = BitRange { offset: tag_offset * 8, width: tag_size * 8 };
    let union = Union { variants: variants.into(), discriminant, is_packed: false };
    Ok(Layout {
        is_counted: payloads.iter().flatten().any(|&field| table[field.index()].is_counted),
        spare: remembered(&spare, size),
        ..plain(size, align, Shape::Union(union))
    })
}

/// Takes the first aligned `size` bytes out of `spare`, whose last range has no end.
fn claim(spare: &mut Spare, size: u32) -> u32 {
    if size == 0 {
        return 0;
    }
    let fits = |range: &&mut Range<u32>| range.start.next_multiple_of(size) + size <= range.end;
    spare.iter_mut().find(fits).map_or(0, |range| {
        range.start = range.start.next_multiple_of(size) + size;
        range.start - size
    })
}

fn intersection(left: &[Range<u32>], right: &[Range<u32>]) -> Spare {
    let mut common = Spare::new();
    let (mut left, mut right) = (left.iter().peekable(), right.iter().peekable());
    while let (Some(&first), Some(&second)) = (left.peek(), right.peek()) {
        let overlap = first.start.max(second.start)..first.end.min(second.end);
        if !overlap.is_empty() {
            common.push(overlap);
        }
        let ends_first = if first.end < second.end { &mut left } else { &mut right };
        ends_first.next();
    }
    common
}

/// The last few ranges of `spare` that lie within a value of `size` bytes.
fn remembered(spare: &[Range<u32>], size: u32) -> Spare {
    let clipped = spare.iter().map(|range| range.start..range.end.min(size));
    let mut kept: Spare =
        clipped.filter(|range| !range.is_empty()).rev().take(SPARE_RANGES).collect();
    kept.reverse();
    kept
}

/// The size of the smallest unsigned integer that holds `bits` bits.
fn bytes_for(bits: u32) -> u32 {
    if bits == 0 { 0 } else { bits.div_ceil(8).next_power_of_two() }
}

fn within_limit(size: u32) -> Result<u32, TooLarge> {
    if size <= MAX_SIZE { Ok(size) } else { Err(TooLarge) }
}
