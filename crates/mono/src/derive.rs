//! The functions that follow from the structure of a type: equality, hashing and showing.
//!
//! ```text
//! fn equal(a: [Cons Str Chain, Nil] as Chain, b)
//!     if discriminant a != discriminant b: return false
//!     Nil:  return true
//!     Cons: if !equal_bytes(a.0, b.0): return false; return equal(a.1, b.1)
//! ```
//!
//! Numbers, strings and packed unions are dealt with where they are met. Any other type gets a
//! function that handles one level and calls those of its parts, so the code is as large as the
//! type's graph. A part that leads back to the type comes last, which makes its call a tail call,
//! and a linked list of any length takes no stack.
//!
//! Of abilities the compiler writes only these three, since `==` and printing must work with no
//! library and `Dict` must be quick. [`crossing`] is for calls to and from Rust.
//!
//! For any other hasher, formatter or format, the library derives in Roc,
//! over the intrinsics of [`parts`]. Both follow [`Structure`](crate::abilities::Structure).

mod crossing;
mod deriver;
mod equal;
mod hash;
mod parts;
mod show;

use whittle_ir::Builder;
use whittle_ir::layout::LayoutId;

pub(crate) use self::deriver::Deriver;
use self::deriver::result_of;
pub(crate) use self::parts::PerPart;
use crate::ground::Ground;
use crate::work::Derived;

/// Starts the derived function for a type of some layout.
pub(crate) fn start(derived: Derived, layout: LayoutId) -> Builder {
    let (name, first) = match derived {
        Derived::Equal => ("equal", layout),
        Derived::Hash => ("hash", LayoutId::U64),
        Derived::Show(_) => ("show", LayoutId::STR),
    };
    Builder::new(name, &[first, layout], result_of(derived))
}

/// Gives that function its body.
pub(crate) fn define(deriver: &mut Deriver<'_, '_>, derived: Derived, ground: Ground) {
    let parameters = deriver.emitter.parameters();
    match derived {
        Derived::Equal => deriver.define_equal(parameters[0], parameters[1], ground),
        Derived::Hash => deriver.define_hash(parameters[0], parameters[1], ground),
        Derived::Show(style) => deriver.define_show(style, parameters[0], parameters[1], ground),
    }
}
