//! What every stage of Whittle shares: spans, interned names, number types and arenas.
//!
//! ```
//! use whittle_base::{Names, Pool};
//!
//! let mut names = Names::default();
//! let mut tags = Pool::default();
//! let slice = tags.extend(["Ok", "Err"].map(|text| names.intern(text)));
//! assert_eq!(names.text(tags[slice][1]), "Err");
//! ```

#![warn(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]

mod components;
mod name;
mod number;
mod pool;
mod span;

pub use components::components;
pub use name::{Name, Names};
pub use number::NumberType;
pub use pool::{Index, Pool, Slice};
pub use span::Span;

/// Runs `work`, on a fresh stack segment if the current one is nearly used up.
///
/// Every recursion whose depth the input decides goes through this function, which is what makes
/// the stages safe to call on a thread of any size.
#[inline]
pub fn ensure_stack<R>(work: impl FnOnce() -> R) -> R {
    const RED_ZONE: usize = 256 * 1024;
    const SEGMENT: usize = 8 * 1024 * 1024;
    stacker::maybe_grow(RED_ZONE, SEGMENT, work)
}
