//! Questions about a place in a checked module. They answer for broken code too, as far as its
//! types are known.

#[cfg(feature = "language-server")]
pub(crate) mod completion;
mod definition;
mod fix;
mod hints;
mod hover;
#[cfg(feature = "language-server")]
pub(crate) mod names;
mod node;
#[cfg(feature = "language-server")]
pub(crate) mod references;
#[cfg(feature = "language-server")]
pub(crate) mod symbols;
mod written;

pub use definition::{Location, definition};
pub use fix::{Insertion, fixes, missing_branches};
pub use hints::{Hint, hints};
pub use hover::{Hover, Refinement, hover};
use whittle_base::Span;
use whittle_canonicalize::Module;
use whittle_driver::Compilation;
use whittle_solve::{ModuleId, Solved};

/// What the front end has made of one module.
#[derive(Clone, Copy)]
struct Checked<'a> {
    text: &'a str,
    module: &'a Module,
    solved: &'a Solved,
}

impl<'a> Checked<'a> {
    fn new(compilation: &'a Compilation, id: ModuleId) -> Option<Self> {
        let compiled = compilation.module(id);
        let text = compiled.source().text();
        Some(Self { text, module: compiled.canonical()?, solved: compiled.solved()? })
    }
}

/// Whether two spans overlap or meet, as a cursor does with the word that it stands beside.
fn touch(one: Span, other: Span) -> bool {
    one.start <= other.end && other.start <= one.end
}
