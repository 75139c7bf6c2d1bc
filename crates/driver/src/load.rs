//! Finds the user's modules by following imports from the root files.
//!
//! If `main.roc` imports `Parser` and `Eval`, and both import `Syntax.Tree`, there are three waves:
//! `main.roc`, then `Parser.roc` and `Eval.roc`, then `Syntax/Tree.roc`. The files of a wave are
//! parsed and canonicalized in parallel. Modules are numbered between waves, on one thread, so the
//! numbers are the same on every run. Each file is loaded once, however its path is spelt.

use std::io;
use std::path::{Path, PathBuf};

use rustc_hash::FxHashMap;
use whittle_canonicalize::{Import, ImportKind, ModuleKind};
use whittle_report::{ImportProblem, word_import};
use whittle_solve::ModuleId;

use crate::module::Destination;
use crate::workers::{PARALLEL_BYTES, Workers};
use crate::{CompiledModule, ReadError, Sources, Stage, library};

pub(crate) struct Loader<'a> {
    sources: &'a dyn Sources,
    workers: &'a Workers,
    stop_after: Stage,
    modules: Vec<CompiledModule>,
    /// The files that have been read and numbered, but not parsed.
    wave: Vec<(CompiledModule, Vec<u8>)>,
    /// For each module, the folder that its imports start from: that of the root that reached it.
    folders: Vec<&'a Path>,
    by_identity: FxHashMap<PathBuf, ModuleId>,
}

impl<'a> Loader<'a> {
    pub(crate) fn new(sources: &'a dyn Sources, workers: &'a Workers, stop_after: Stage) -> Self {
        Self {
            sources,
            workers,
            stop_after,
            modules: Vec::new(),
            wave: Vec::new(),
            folders: Vec::new(),
            by_identity: FxHashMap::default(),
        }
    }

    /// Every module that `roots` reach, and the numbers of the roots.
    ///
    /// Outer roots go first, so `Syntax/Tree.roc` is the module `Syntax.Tree` of a `main.roc` that
    /// imports it, in whatever order the two are named.
    pub(crate) fn load(
        mut self,
        roots: &[&'a Path],
    ) -> Result<(Vec<CompiledModule>, Vec<ModuleId>), ReadError> {
        let depth = |root: &&Path| self.sources.identity(root).components().count();
        let mut order: Vec<_> = roots.iter().map(depth).zip(0..).collect();
        order.sort_unstable();
        let mut numbers = vec![ModuleId::default(); roots.len()];
        for level in order.chunk_by(|(left, _), (right, _)| left == right) {
            for &(_, position) in level {
                let root = roots[position];
                let name = root.file_stem().unwrap_or_default().to_string_lossy();
                numbers[position] = self
                    .add(root, &name, folder_of(root))
                    .map_err(|cause| ReadError { path: root.to_owned(), cause })?;
            }
            while !self.wave.is_empty() {
                self.run_wave();
            }
        }
        Ok((self.modules, numbers))
    }

    /// Follows the imports of a first module that has no file.
    pub(crate) fn load_alone(mut self, module: &mut CompiledModule) {
        self.folders.push(Path::new(""));
        self.follow_imports(module);
    }

    /// The number of the module in a file, which joins the next wave if it is new.
    fn add(&mut self, path: &Path, name: &str, folder: &'a Path) -> io::Result<ModuleId> {
        let identity = self.sources.identity(path);
        if let Some(&id) = self.by_identity.get(&identity) {
            return Ok(id);
        }
        let bytes = self.sources.read(path)?;
        let id = ModuleId(self.folders.len() as u32);
        self.by_identity.insert(identity, id);
        self.folders.push(folder);
        let module = CompiledModule::new(id, ModuleKind::User, name.to_owned(), path.to_owned());
        self.wave.push((module, bytes));
        Ok(id)
    }

    fn run_wave(&mut self) {
        let wave = std::mem::take(&mut self.wave);
        let size = |(_, bytes): &(_, Vec<u8>)| bytes.len();
        let worthwhile = wave.iter().map(size).sum::<usize>() >= PARALLEL_BYTES;
        let stop_after = self.stop_after;
        let read = |(module, bytes): (CompiledModule, _)| module.read(bytes, stop_after);
        for mut module in self.workers.map(wave, worthwhile, size, read) {
            self.follow_imports(&mut module);
            self.modules.push(module);
        }
    }

    fn follow_imports(&mut self, module: &mut CompiledModule) {
        let Some(canonical) = module.canonical() else { return };
        for (id, import) in canonical.imports.clone() {
            let outcome = match import.kind {
                ImportKind::Module => self.import_module(module.id(), &import),
                ImportKind::File => self.import_file(module.path(), &import),
                ImportKind::Library
                | ImportKind::Platform
                | ImportKind::Package
                | ImportKind::App => continue,
                _ => unreachable!("every `ImportKind` has an arm"),
            };
            match outcome {
                Ok(destination) => module.set_destination(id, destination),
                Err(problem) => module.report(word_import(&problem, import.span)),
            }
        }
    }

    fn import_module(
        &mut self,
        from: ModuleId,
        import: &Import,
    ) -> Result<Destination, ImportProblem> {
        let folder = self.folders[from.0 as usize];
        let path = folder.join(import.path.replace('.', "/") + ".roc");
        match self.add(&path, &import.path, folder) {
            Ok(id) => Ok(Destination::Module(id)),
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => {
                Err(ImportProblem::MissingModule {
                    name: import.path.to_string(),
                    in_platform: library::platform_modules().any(|name| name == &*import.path),
                    neighbours: self.neighbours(&import.path, &path),
                    path,
                })
            }
            Err(cause) => Err(ImportProblem::Unreadable { path, cause }),
        }
    }

    fn import_file(&self, from: &Path, import: &Import) -> Result<Destination, ImportProblem> {
        let path = folder_of(from).join(&*import.path);
        match self.sources.read(&path) {
            Ok(contents) => Ok(Destination::File { path, contents }),
            Err(cause) => Err(ImportProblem::Unreadable { path, cause }),
        }
    }

    /// The names of the modules in the folder where the module `name` should be at `path`.
    fn neighbours(&self, name: &str, path: &Path) -> Vec<String> {
        let prefix = &name[..name.rfind('.').map_or(0, |dot| dot + 1)];
        let files = self.sources.list(folder_of(path));
        let stems =
            files.iter().filter_map(|file| file.file_name()?.to_str()?.strip_suffix(".roc"));
        stems.map(|stem| format!("{prefix}{stem}")).collect()
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(Path::new(""))
}
