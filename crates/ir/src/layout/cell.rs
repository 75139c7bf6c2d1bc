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

use super::{Field, LayoutId, Layouts};

/// The size of the header.
pub const HEADER: u32 = 8;
/// What one reference adds to the header.
pub const ONE: u64 = 1 << 16;
/// The header that a static cell starts with, less its variant.
pub const IMMORTAL: u64 = 1 << 62;
/// The most variants that a recursive union can have.
pub const MAX_VARIANTS: usize = ONE as usize;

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
