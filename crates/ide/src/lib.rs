//! Editor queries, the language server and the playground of the Whittle compiler.
//!
//! The queries take a checked [`Compilation`](whittle_driver::Compilation) and a place in one of
//! its modules. The function `language_server` and the type `Playground` are two ways to ask them,
//! behind the default features `language-server` and `playground`.
//!
//! ```
//! use whittle_driver::{Compilation, Options};
//!
//! let text = "
//! clearance : [User, Admin, Root] -> [Nobody, Admin, Root]
//! clearance = |role| when role is
//!     User -> Nobody
//!     other -> other
//! ";
//! let compilation = Compilation::from_text("main.roc", text, Options::default());
//! let offset = text.find("other").unwrap() as u32;
//! let hover = whittle_ide::hover(&compilation, compilation.root().id(), offset).unwrap();
//! assert_eq!(hover.to_string(), "other : [Admin, Root] (without User)");
//! ```

#![warn(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]

#[cfg(feature = "playground")]
mod playground;
#[cfg(any(feature = "language-server", feature = "playground"))]
mod positions;
mod query;
#[cfg(feature = "language-server")]
mod server;

#[cfg(feature = "playground")]
pub use playground::Playground;
pub use query::{
    Hint, Hover, Insertion, Location, Refinement, definition, fixes, hints, hover, missing_branches,
};
#[cfg(feature = "language-server")]
pub use server::language_server;
