//! How the values of each ground type lie in memory.
//!
//! ```text
//! [A U16 U8, B]                              size 4   bytes 0-2 payloads, byte 3 tag
//! [A [B, C] [B, C], D [E, F, G, H] [I, J]]   size 1   bits 0-2 payloads, bit 3 tag
//! ```
//!
//! Layouts are interned: types that differ only in names have one [`LayoutId`], which keeps the
//! names of them all for printing. A recursive union has the identity of its declaration, though,
//! and `Str` is kept apart from `List U8`. All numbers are little-endian. The contents of padding
//! are unspecified, since an enclosing union may keep its tag there.

pub mod cell;
mod placement;
mod shape;
mod table;
#[cfg(test)]
mod tests;

pub use shape::{BitRange, Field, Form, Layout, LayoutId, Shape, TooLarge, Union, Variant, WORD};
pub use table::Layouts;
