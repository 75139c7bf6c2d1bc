//! A set of modules taken through the front end.

use std::path::Path;

use rustc_hash::{FxHashMap, FxHashSet};
use whittle_canonicalize::Module;
use whittle_report::{Diagnostic, Renderer};
use whittle_solve::ModuleId;

use crate::load::Loader;
use crate::reuse::Earlier;
use crate::timings::{Timing, Timings};
use crate::workers::Workers;
use crate::{
    CompiledModule, Memory, Options, ReadError, Setup, Sources, Stage, check, cycles, fixes,
    library,
};

/// Some root files and all that they import, checked.
///
/// A compilation shares nothing with any other, and does not change once it is made.
#[derive(Debug)]
pub struct Compilation {
    modules: Vec<CompiledModule>,
    roots: Vec<ModuleId>,
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) options: Options,
    pub(crate) workers: Workers,
    pub(crate) timings: Timings,
}

impl Compilation {
    /// Checks the files at `roots` and what they import. A file whose name ends in `.let` is in the
    /// let syntax. Mistakes in the program become [diagnostics](Self::diagnostics).
    ///
    /// # Errors
    ///
    /// If a root cannot be read.
    ///
    /// # Panics
    ///
    /// If `roots` is empty.
    pub fn new(
        sources: &dyn Sources,
        roots: &[impl AsRef<Path>],
        options: Options,
    ) -> Result<Self, ReadError> {
        Setup::new(sources, options).compile(roots)
    }

    /// Checks one file with the given contents. Nothing is read, so it can import only from the
    /// library and the platform.
    pub fn from_text(path: impl AsRef<Path>, text: impl Into<Vec<u8>>, options: Options) -> Self {
        let sources = Memory::default().with(&path, text);
        Self::new(&sources, &[path], options).expect("the only root is in memory")
    }

    /// Checks a module that another front end has built. It can import only from the library and
    /// the platform. One that is not [valid](whittle_canonicalize::validate()) gets an error, and goes
    /// no further.
    pub fn from_module(canonical: Module, mut options: Options) -> Self {
        // A fix is an edit of Roc source.
        options.fixes = false;
        let (id, module) = (ModuleId::default(), CompiledModule::hand_built(canonical));
        let workers = Workers::new(options.jobs);
        let (sources, mut earlier) = (Memory::default(), Earlier::default());
        let modules =
            Loader::new(&sources, &workers, options.stop_after, &mut earlier).load_alone(module);
        Self::finish(modules, vec![id], options, workers, earlier)
    }

    /// Adds the library to the user's modules, solves them all, and gathers their diagnostics.
    pub(crate) fn finish(
        mut modules: Vec<CompiledModule>,
        roots: Vec<ModuleId>,
        options: Options,
        workers: Workers,
        mut earlier: Earlier,
    ) -> Self {
        if options.stop_after >= Stage::Canonicalize {
            cycles::cut_cycles(&mut modules);
            library::add_library(&mut modules, options.whole_library, &mut earlier);
        }
        let timings = Timings::default();
        modules
            .iter()
            .flat_map(|module| &module.times)
            .for_each(|&(stage, time)| timings.add(stage, time));
        if options.stop_after >= Stage::Solve {
            timings.time("solve", || check::check_all(&mut modules, options, &workers));
            if options.fixes && options.refine {
                timings.time("fixes", || fixes::add_fixes(&mut modules, options, &workers));
            }
        }
        let mut diagnostics = Vec::new();
        // Two copies of a file mostly have the same problems, which are then given once.
        let mut said = FxHashMap::default();
        for module in &mut modules {
            let (id, file) = (module.id(), module.original());
            let with_warnings = !module.is_library() || options.whole_library;
            let all = module.final_diagnostics().into_iter();
            diagnostics.extend(all.filter(|one| with_warnings || one.is_error()).filter(|one| {
                *said.entry((file, one.primary.span, one.message.clone())).or_insert(id) == id
            }));
        }
        Self { modules, roots, diagnostics, options, workers, timings }
    }

    /// The errors and warnings, by module and then by position.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// Whether any diagnostic is an error.
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// How long each stage and pass has taken so far. Files are parsed and canonicalized side by
    /// side, so those two times are sums over all threads.
    pub fn timings(&self) -> Vec<Timing> {
        self.timings.to_vec()
    }

    /// What prints this compilation's diagnostics, those of the back end included.
    pub fn renderer(&self) -> Renderer<'_, CompiledModule> {
        Renderer::new(&self.modules)
    }

    /// The first root: the module that is run, built and dumped.
    pub fn root(&self) -> &CompiledModule {
        self.module(self.roots[0])
    }

    /// The roots, in the order given.
    pub fn roots(&self) -> impl Iterator<Item = &CompiledModule> {
        self.roots.iter().map(|&root| self.module(root))
    }

    /// Every module: the user's, then the parts of the library that those use.
    pub fn modules(&self) -> &[CompiledModule] {
        &self.modules
    }

    /// The roots that have no error, and import nothing that has one, in the order given.
    pub fn sound_roots(&self) -> Vec<&CompiledModule> {
        let errors = self.diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
        let broken: FxHashSet<_> =
            errors.map(|error| self.module(error.module).original()).collect();
        let is_sound = |root: &&CompiledModule| {
            let (mut seen, mut stack) = (FxHashSet::default(), vec![*root]);
            while let Some(module) = stack.pop() {
                if broken.contains(&module.original()) {
                    return false;
                }
                let named = module.listed.iter().chain(&module.packages).map(|id| id.0 as usize);
                let next = module.dependencies().chain(named);
                stack.extend(next.filter(|&it| seen.insert(it)).map(|it| &self.modules[it]));
            }
            true
        };
        self.roots().filter(is_sound).collect()
    }

    /// The path of each file that was read: the user's modules, and the files that they embed.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.user_modules().flat_map(|module| {
            let embedded = module.embedded_files().map(|(_, path, _)| path);
            std::iter::once(module.path()).chain(embedded)
        })
    }

    /// One of this compilation's modules.
    ///
    /// # Panics
    ///
    /// If it has no module with that number.
    pub fn module(&self, id: ModuleId) -> &CompiledModule {
        &self.modules[id.0 as usize]
    }

    pub(crate) fn into_modules(self) -> Vec<CompiledModule> {
        self.modules
    }

    pub(crate) fn user_modules(&self) -> impl Iterator<Item = &CompiledModule> {
        self.modules.iter().filter(|module| !module.is_library())
    }
}
