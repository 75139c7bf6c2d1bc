//! The choices that a compilation offers.

use std::num::NonZeroUsize;

/// How to compile. Start from [`Options::default`] and set the fields that matter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// The last stage of the front end to run. The back end needs them all.
    pub stop_after: Stage,
    /// Whether names that patterns bind get narrowed types.
    pub refine: bool,
    /// Whether errors get [fixes](whittle_report::Diagnostic::fixes), which takes checking the
    /// program again with each that is tried.
    pub fixes: bool,
    /// Whether the IR goes through the optimiser.
    pub optimise: bool,
    /// Whether the IR is verified after each pass.
    pub verify: bool,
    /// How many threads to use. With `None`, work goes to rayon's current pool, and with one, no
    /// thread is started. No result depends on it.
    pub jobs: Option<NonZeroUsize>,
    /// Whether to check all of the standard library, with its warnings, and not just the
    /// definitions that the program reaches.
    pub whole_library: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            stop_after: Stage::Solve,
            refine: true,
            fixes: true,
            optimise: true,
            verify: cfg!(debug_assertions),
            jobs: None,
            whole_library: false,
        }
    }
}

/// A stage of the front end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Stage {
    /// Finds the syntax errors of the root files. Their imports are not read.
    Parse,
    /// Resolves names, and follows imports.
    Canonicalize,
    /// Infers and narrows types, and checks matches.
    Solve,
}
