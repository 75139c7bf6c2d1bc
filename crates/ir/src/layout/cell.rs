//! The format of counted cells.
//!
//! ```text
//! recursive union   | header | payload fields ...
//! box               | header | content
//! function          | header | code | free | captures ...
//! list storage      | header | limit | room and elements ...
//!   if counted      | header | limit | start | end | room and elements ...
//! ```
//!
//! The header is a `U64`: the number of references times [`ONE`], plus the variant of a recursive
//! union. No pointer is ever null or tagged. Literals, functions that capture nothing and variants
//! without payload are cells in static data, whose counts start too high to run out and are
//! otherwise kept like any other. The count of a variant without payload means nothing, so code
//! that knows it has one leaves the count alone.
//!
//! An engine meets these formats in one place only: the bytes that a runtime function takes and
//! gives. To give `n` bytes it allocates `size >= LIST_HEADER + n` bytes at `cell`, stores [`ONE`]
//! at `cell` and `cell + size` at `cell + LIST_LIMIT`, copies the bytes to `cell + LIST_HEADER`,
//! and yields the list `(cell + LIST_HEADER, n, cell)`.

use super::shape::{Field, LayoutId};
pub use super::shape::{LIST_ELEMENTS, LIST_FIELDS, LIST_LENGTH, LIST_OWNER, MAX_VARIANTS, ONE};
use super::table::Layouts;

/// The size of the header.
pub const HEADER: u32 = 8;
/// The header that a static cell starts with, less its variant.
pub const IMMORTAL: u64 = 1 << 62;

/// Where a function's cell holds the address of its code.
pub const FUNCTION_CODE: u32 = 8;
/// Where a function's cell holds the address of the code that frees it.
pub const FUNCTION_FREE: u32 = 16;
/// Where a function's captures start.
pub const FUNCTION_HEADER: u32 = 24;

/// Where list storage holds the address just past its allocation.
pub const LIST_LIMIT: u32 = 8;
/// Where the room starts in the storage of elements that are not counted.
pub const LIST_HEADER: u32 = 16;
/// Where the storage of counted elements holds the address of the first that it owns.
pub const LIST_START: u32 = 16;
/// Where it holds the address just past the last that it owns.
pub const LIST_END: u32 = 24;
/// Where its room starts.
pub const COUNTED_LIST_HEADER: u32 = 32;

/// The size of a cell that holds these fields after its header.
pub fn size(layouts: &Layouts, fields: &[Field]) -> u32 {
    let ends = fields.iter().map(|field| field.offset() + layouts[field.layout].size);
    HEADER + ends.max().unwrap_or(0).next_multiple_of(8)
}

/// The place of a box's content, as if it were a payload.
pub fn content(layout: LayoutId) -> Field {
    Field { layout, bit_offset: 0 }
}

/// The places of a function's captures, counted from the end of the header like those of a payload.
pub fn captures(layouts: &Layouts, captures: impl Iterator<Item = LayoutId>) -> Vec<Field> {
    let mut end = FUNCTION_HEADER - HEADER;
    let place = |layout: LayoutId| {
        let field = Field { layout, bit_offset: end * 8 };
        end += layouts[layout].size.next_multiple_of(8);
        field
    };
    captures.map(place).collect()
}
