//! What to compile, where some root files and options do not say it all.

use std::path::Path;

use crate::load::Loader;
use crate::reuse::Earlier;
use crate::workers::Workers;
use crate::{Compilation, Options, ReadError, Sources};

/// A compilation that is being set up. [`Compilation::new`] is the short way for most.
pub struct Setup<'a> {
    pub(crate) sources: &'a dyn Sources,
    pub(crate) options: Options,
    pub(crate) main: Option<&'a Path>,
    pub(crate) earlier: Earlier,
}

impl<'a> Setup<'a> {
    /// A setup that reads from `sources`.
    pub fn new(sources: &'a dyn Sources, options: Options) -> Self {
        Self { sources, options, main: None, earlier: Earlier::default() }
    }

    /// The same setup, where a root that is neither an app, a package nor a platform gets its
    /// shorthands from the header of `main`, if that is given, and not from the nearest `main.roc`.
    #[must_use]
    pub fn with_main(self, main: Option<&'a Path>) -> Self {
        Self { main, ..self }
    }

    /// The same setup, which takes from an `earlier` compilation all that the changes since cannot
    /// affect. The result is the same as without it.
    #[must_use]
    pub fn reusing(self, earlier: Option<Compilation>) -> Self {
        let earlier = earlier.filter(|earlier| earlier.options == self.options);
        let modules = earlier.map(Compilation::into_modules).unwrap_or_default();
        Self { earlier: Earlier::new(modules), ..self }
    }

    /// Checks the files at `roots` and what they import, as [`Compilation::new`] does.
    ///
    /// # Errors
    ///
    /// If a root cannot be read, or the file given to [`Self::with_main`].
    ///
    /// # Panics
    ///
    /// If `roots` is empty.
    pub fn compile(self, roots: &[impl AsRef<Path>]) -> Result<Compilation, ReadError> {
        assert!(!roots.is_empty(), "a compilation needs a root");
        let Self { sources, options, main, mut earlier } = self;
        let roots: Vec<&Path> = roots.iter().map(AsRef::as_ref).collect();
        let workers = Workers::new(options.jobs);
        let (modules, roots) =
            Loader::new(sources, &workers, options.stop_after, &mut earlier).load(&roots, main)?;
        Ok(Compilation::finish(modules, roots, options, workers, earlier))
    }
}
