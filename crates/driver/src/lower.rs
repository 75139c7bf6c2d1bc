//! Takes a checked program through specialisation to the IR.

use whittle_mono::{Description, Roots, Scheduler, Site, Unit, ir};
use whittle_report::word_mono;

use crate::workers::PARALLEL_BYTES;
use crate::{Compilation, CompiledModule, Error};

/// A program in the IR, with the places in source that it refers to.
#[derive(Debug)]
pub(crate) struct Lowered {
    pub(crate) program: ir::Program,
    /// The place of each root.
    pub(crate) roots: Vec<Site>,
    /// The place of each `dbg` and `expect` that can report.
    pub(crate) sites: Vec<Site>,
    description: Description,
}

impl Compilation {
    /// The IR of the root module, with its reference counts, as another back end would take it.
    ///
    /// Its roots are `main` and the expects or, if there are none, each exposed definition of a
    /// concrete type.
    ///
    /// # Errors
    ///
    /// If the program has errors.
    pub fn ir(&self) -> Result<ir::Program, Error> {
        Ok(self.lower(Roots::Everything(self.root().id()), self.mono_options())?.program)
    }

    /// The layouts and conversions in the user's modules, from the same roots as [`Self::ir`].
    ///
    /// # Errors
    ///
    /// If the program has errors.
    pub fn describe(&self) -> Result<Description, Error> {
        let mut options = self.mono_options();
        options.describe = true;
        options.optimise = false;
        Ok(self.lower(Roots::Everything(self.root().id()), options)?.description)
    }

    /// What `roots` reach, in the form that the engines take.
    pub(crate) fn expanded(&self, roots: Roots<'_>) -> Result<Lowered, Error> {
        let mut lowered = self.lower(roots, self.mono_options())?;
        let expansion = self.with_scheduler(|scheduler| {
            let mut options = self.mono_options();
            options.scheduler = scheduler;
            whittle_mono::expand(&mut lowered.program, options)
        });
        expansion.map_err(Error::Fault)?;
        Ok(lowered)
    }

    fn with_scheduler<Output: Send>(
        &self,
        work: impl FnOnce(Scheduler) -> Output + Send,
    ) -> Output {
        let size: usize = self.modules().iter().map(|module| module.source().text().len()).sum();
        self.workers.with_scheduler(size >= PARALLEL_BYTES, work)
    }

    fn mono_options(&self) -> whittle_mono::Options {
        let mut options = whittle_mono::Options::default();
        options.optimise = self.options.optimise;
        options.verify = self.options.verify;
        options.verify_input = false;
        options
    }

    fn lower(
        &self,
        roots: Roots<'_>,
        mut options: whittle_mono::Options,
    ) -> Result<Lowered, Error> {
        let units: Option<Vec<_>> = self.modules().iter().map(|module| self.unit(module)).collect();
        let Some(units) = units.filter(|_| !self.has_errors()) else {
            return Err(Error::Rejected(Vec::new()));
        };
        let whittle_mono::Compiled { program, roots, sites, description, problems, fault, .. } =
            self.with_scheduler(|scheduler| {
                options.scheduler = scheduler;
                whittle_mono::compile(&units, roots, options)
            });
        match (program, fault) {
            (Some(program), _) => Ok(Lowered { program, roots, sites, description }),
            (None, Some(fault)) => Err(Error::Fault(fault)),
            (None, None) => Err(Error::Rejected(problems.iter().map(word_mono).collect())),
        }
    }

    fn unit<'a>(&self, module: &'a CompiledModule) -> Option<Unit<'a>> {
        let mut unit = Unit::new(module.canonical()?, module.solved()?);
        if module.id() != self.root().id() {
            unit.name = module.name();
        }
        unit.file = module.source().name();
        unit.text = module.source().text();
        unit.is_library = module.is_library();
        unit.files.extend(module.embedded_files().map(|(import, _, contents)| (import, contents)));
        Some(unit)
    }
}
