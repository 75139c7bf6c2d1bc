//! Takes a checked program through specialisation to the IR, and the IR through passes.

use std::time::Instant;

use whittle_ir::{self as ir, Fault, Phase};
use whittle_mono::boundary::Boundary;
use whittle_mono::{Description, Roots, Site, Unit};
use whittle_passes::Pass;
use whittle_report::word_mono;

use crate::workers::PARALLEL_BYTES;
use crate::{Compilation, CompiledModule, Error};

/// What dumps and timings call the step that makes the IR, before any pass.
pub(crate) const LOWERING: &str = "lower";

/// A program in the IR, with the places in source that it refers to.
#[derive(Debug)]
pub(crate) struct Lowered {
    pub(crate) program: ir::Program,
    /// The place of each root.
    pub(crate) roots: Vec<Site>,
    /// The place of each `dbg` and `expect` that can report.
    pub(crate) sites: Vec<Site>,
    description: Description,
    pub(crate) boundary: Boundary,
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
        let mut program = self.lowered(Roots::Everything(self.root().id()))?.program;
        let mut passes = self.passes();
        passes.retain(|pass| pass.gives() <= Phase::Counted);
        self.transform(&mut program, &passes, false, &mut |_, _| {}).map_err(Error::Fault)?;
        Ok(program)
    }

    /// The layouts and conversions in the user's modules, from the same roots as [`Self::ir`].
    ///
    /// # Errors
    ///
    /// If the program has errors.
    pub fn describe(&self) -> Result<Description, Error> {
        let mut options = whittle_mono::Options::default();
        options.describe = true;
        Ok(self.lower(Roots::Everything(self.root().id()), options)?.description)
    }

    /// What `roots` reach, before any pass.
    pub(crate) fn lowered(&self, roots: Roots<'_>) -> Result<Lowered, Error> {
        self.lower(roots, whittle_mono::Options::default())
    }

    /// What `roots` reach, in the form that the engines take.
    pub(crate) fn expanded(&self, roots: Roots<'_>) -> Result<Lowered, Error> {
        let mut lowered = self.lowered(roots)?;
        let passes = self.passes();
        self.transform(&mut lowered.program, &passes, false, &mut |_, _| {})
            .map_err(Error::Fault)?;
        Ok(lowered)
    }

    /// The standard passes, for these options.
    pub(crate) fn passes(&self) -> Vec<Pass<'static>> {
        Pass::standard(self.pass_options())
    }

    /// Runs and times some passes, and shows `after_each` the name of each and what it leaves. A
    /// program that `is_foreign` is verified first.
    pub(crate) fn transform(
        &self,
        program: &mut ir::Program,
        passes: &[Pass<'_>],
        is_foreign: bool,
        after_each: &mut (dyn FnMut(&str, &ir::Program) + Send),
    ) -> Result<(), Fault> {
        let size: usize = self.modules().iter().map(|module| module.source().text().len()).sum();
        self.workers.with_scheduler(size >= PARALLEL_BYTES, |scheduler| {
            let mut options = self.pass_options();
            options.scheduler = scheduler;
            options.verify_input = is_foreign;
            let mut start = Instant::now();
            whittle_passes::run(program, passes, options, |pass, program| {
                self.timings.add(pass.name(), start.elapsed());
                after_each(pass.name(), program);
                start = Instant::now();
            })
        })
    }

    fn pass_options(&self) -> whittle_passes::Options {
        let mut options = whittle_passes::Options::default();
        options.optimise = self.options.optimise;
        options.verify = self.options.verify;
        options
    }

    fn lower(&self, roots: Roots<'_>, options: whittle_mono::Options) -> Result<Lowered, Error> {
        let units: Option<Vec<_>> = self.modules().iter().map(|module| self.unit(module)).collect();
        let Some(units) = units.filter(|_| !self.has_errors()) else {
            return Err(Error::Rejected(Vec::new()));
        };
        let whittle_mono::Compiled {
            program,
            roots,
            sites,
            description,
            boundary,
            problems,
            fault,
            ..
        } = self.timings.time(LOWERING, || whittle_mono::build(&units, roots, options));
        match (program, fault) {
            (Some(program), _) => Ok(Lowered { program, roots, sites, description, boundary }),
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

/// Where the pass with some name is in a list.
pub(crate) fn position_of(name: &str, passes: &[Pass<'_>]) -> Result<usize, Error> {
    passes.iter().position(|pass| pass.name() == name).ok_or_else(|| {
        let names: Vec<_> = passes.iter().map(|pass| format!("`{}`", pass.name())).collect();
        let others = if names.is_empty() { "none".to_owned() } else { names.join(", ") };
        Error::Unavailable(format!("`{name}` is not among the passes to run, which are {others}"))
    })
}
