//! Finds the user's modules by following imports from the root files.
//!
//! If `main.roc` imports `Parser` and `Eval`, and both import `Syntax.Tree`, there are three waves:
//! `main.roc`, then `Parser.roc` and `Eval.roc`, then `Syntax/Tree.roc`. The files of a wave are
//! parsed and canonicalized in parallel. Modules are numbered between waves, on one thread, so the
//! numbers are the same on every run.
//!
//! Each root with a header starts a program, which has its own shorthands. A file is loaded once,
//! however its path is spelt, unless two programs that reach it give a shorthand two meanings.

mod files;
mod lone;
mod program;

use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::FxHashSet;
use whittle_base::Span;
use whittle_canonicalize::{Import, ImportKind};
use whittle_parse::tree::HeaderKind;
use whittle_report::{ImportProblem, word_import, word_package, word_unused_package};
use whittle_solve::ModuleId;

use self::files::{Files, Home};
use self::lone::Mains;
use self::program::{Meaning, Program};
use crate::module::{Destination, OwnPlatform};
use crate::packages::{Failure, Header, Opened, RootFile};
use crate::reuse::Earlier;
use crate::sources::folder_of;
use crate::workers::Workers;
use crate::{CompiledModule, ReadError, Sources, Stage, library};

pub(crate) struct Loader<'a> {
    sources: &'a dyn Sources,
    stop_after: Stage,
    files: Files<'a>,
    programs: Vec<Program>,
    mains: Mains,
}

impl<'a> Loader<'a> {
    pub(crate) fn new(
        sources: &'a dyn Sources,
        workers: &'a Workers,
        stop_after: Stage,
        earlier: &'a mut Earlier,
    ) -> Self {
        Self {
            sources,
            stop_after,
            files: Files::new(sources, workers, stop_after, earlier),
            programs: Vec::new(),
            mains: Mains::default(),
        }
    }

    /// Every module that `roots` reach, and the numbers of the roots. Lone modules get their
    /// shorthands from `main`, if that is given.
    ///
    /// Outer roots go first, so `Syntax/Tree.roc` is the module `Syntax.Tree` of a `main.roc` that
    /// imports it, in whatever order the two are named.
    pub(crate) fn load(
        mut self,
        roots: &[&Path],
        main: Option<&Path>,
    ) -> Result<(Vec<CompiledModule>, Vec<ModuleId>), ReadError> {
        let unreadable = |path: &Path, cause| ReadError { path: path.to_owned(), cause };
        self.use_main(main)?;
        let depth = |root: &&Path| self.sources.identity(root).components().count();
        let mut order: Vec<_> = roots.iter().map(depth).zip(0..).collect();
        order.sort_unstable();
        let mut numbers = vec![ModuleId::default(); roots.len()];
        let mut started = FxHashSet::default();
        for level in order.chunk_by(|(left, _), (right, _)| left == right) {
            for &(_, position) in level {
                let root = roots[position];
                numbers[position] = self.files.add_root(root).map_err(|it| unreadable(root, it))?;
            }
            let level = level.iter().map(|&(_, position)| numbers[position]);
            self.start(level.filter(|&root| started.insert(root)).collect());
        }
        Ok((self.finish(&numbers), numbers))
    }

    /// Has lone modules get their shorthands from `main`, if that is given.
    pub(crate) fn use_main(&mut self, main: Option<&Path>) -> Result<(), ReadError> {
        if let Some(path) = main {
            let unreadable = |cause| ReadError { path: path.to_owned(), cause };
            self.mains = Mains::given(RootFile::read(self.sources, path).map_err(unreadable)?);
        }
        Ok(())
    }

    /// Follows the imports of a module that has no file.
    pub(crate) fn load_alone(mut self, module: CompiledModule) -> Vec<CompiledModule> {
        let root = self.files.add_built(module);
        self.start(vec![root]);
        self.finish(&[root])
    }

    /// Loads all that some roots reach. Those with a header go first, since they may reach the rest.
    fn start(&mut self, roots: Vec<ModuleId>) {
        self.files.read_wave();
        if self.stop_after < Stage::Canonicalize {
            return;
        }
        for &root in &roots {
            if let Some(header) = self.files[root].header.clone() {
                self.start_program(root, &header);
                self.follow_all();
            }
        }
        for root in roots {
            if self.files.home(root).is_none() {
                let home = self.mains.home_of(self.sources, &self.files[root], &mut self.programs);
                self.files.settle(root, home);
            }
        }
        self.follow_all();
    }

    /// Opens the packages of a root's header, unless an earlier root has, and adds what it lists.
    fn start_program(&mut self, root: ModuleId, header: &Header) {
        let path = self.files[root].path().to_owned();
        let home = self.files.home(root).cloned().unwrap_or_else(|| {
            let (program, folder) = (self.programs.len(), folder_of(&path).into());
            let home = Home { program, folder, is_dependency: false };
            self.files.settle(root, home.clone());
            self.programs.push(Program::default());
            let opened = self.programs[program].open(self.sources, &path, header);
            self.add_packages(opened, program, root, None);
            home
        });
        for (name, span) in &header.modules {
            match self.module(name, &home) {
                Ok(destination) => self.files[root].listed.extend(destination.module()),
                Err(problem) => self.files[root].report(word_import(&problem, *span)),
            }
        }
    }

    /// Adds the root files that were `opened` for the module `from`: for its header, or else for its
    /// import at `import`.
    fn add_packages(
        &mut self,
        opened: Opened,
        program: usize,
        from: ModuleId,
        import: Option<Span>,
    ) {
        let is_app = self.files[from].is(HeaderKind::App) && import.is_none();
        let mut platform = opened.platform.filter(|_| is_app);
        for (path, folder) in opened.roots {
            let home = Home { program, folder: folder.into(), is_dependency: true };
            let platform = platform.take_if(|(.., root)| *root == path);
            // A platform's root file takes names from its app, so no two apps can share it.
            let may_share = |other: usize| {
                platform.is_none() && self.programs[other].may_lend(&self.programs[program])
            };
            match self.files.add(&path, &files::stem(&path), &home, &may_share) {
                Ok(root) => {
                    self.files[from].packages.push(root);
                    if let Some((shorthand, span, _)) = platform {
                        self.programs[program].app = Some((root, from));
                        self.files[from].move_to(OwnPlatform { shorthand, span });
                    }
                }
                Err(cause) => {
                    let problem = ImportProblem::Unreadable { path, cause };
                    self.files[from].report(word_import(&problem, import.unwrap_or_default()));
                }
            }
        }
        for failure in opened.failures {
            self.report_failure(&failure, program, (from, import.unwrap_or_default()));
        }
    }

    /// Reports a failure at its entry or, if its header's file is no module, at an `import`.
    fn report_failure(&mut self, failure: &Failure, program: usize, import: (ModuleId, Span)) {
        let Failure { header, shorthand, span, problem } = failure;
        match self.files.find(header, program) {
            Some(module) => self.files[module].report(word_package(problem, shorthand, *span)),
            None => {
                let note = format!("`{shorthand}` is declared in `{}`.", header.display());
                let (module, span) = import;
                self.files[module].report(word_package(problem, shorthand, span).with_note(note));
            }
        }
    }

    fn follow_all(&mut self) {
        while let Some(wave) = self.files.next_wave() {
            for (module, home) in wave {
                self.follow_imports(module, &home);
            }
        }
    }

    fn follow_imports(&mut self, module: ModuleId, home: &Home) {
        let Some(canonical) = self.files[module].canonical() else { return };
        for (id, import) in canonical.imports.clone() {
            let outcome = match (import.kind, &import.package) {
                (_, Some(shorthand)) => match self.meaning(module, shorthand, &import, home) {
                    Meaning::Folder(folder) => {
                        let home = Home { folder: Rc::from(folder), is_dependency: true, ..*home };
                        self.module(&import.path, &home)
                    }
                    Meaning::BuiltIn => {
                        self.files[module].import_from_platform(id);
                        continue;
                    }
                    Meaning::Nothing => continue,
                },
                (ImportKind::Module, None) => self.module(&import.path, home),
                (ImportKind::File, None) => self.embedded_file(module, &import),
                (ImportKind::App, None) => {
                    let app = self.programs[home.program].app;
                    Ok(app.filter(|&(platform, _)| platform == module).map(|(_, app)| app).into())
                }
                (ImportKind::Library | ImportKind::Platform | ImportKind::Package, None) => {
                    continue;
                }
                _ => unreachable!("every `ImportKind` has an arm"),
            };
            let module = &mut self.files[module];
            match outcome {
                Ok(destination) => module.set_destination(id, destination),
                Err(ImportProblem::MissingModule { .. }) if module.fall_back_on_library(id) => {}
                Err(problem) => module.report(word_import(&problem, import.span)),
            }
        }
    }

    /// What the shorthand of an import in the module `from` means. A mistake in it is reported.
    fn meaning(
        &mut self,
        from: ModuleId,
        shorthand: &str,
        import: &Import,
        home: &Home,
    ) -> Meaning {
        let is_app = self.files[from].is(HeaderKind::App);
        let program = &mut self.programs[home.program];
        let (meaning, opened, undeclared) =
            program.look_up(self.sources, shorthand, &import.path, is_app);
        self.add_packages(opened, home.program, from, Some(import.span));
        if let Some(problem) = undeclared {
            self.files[from].report(word_package(&problem, shorthand, import.span));
        }
        meaning
    }

    /// The module `name` under the folder of `home`.
    fn module(&mut self, name: &str, home: &Home) -> Result<Destination, ImportProblem> {
        let path = module_path(&home.folder, name);
        let may_share = |other: usize| self.programs[other].may_lend(&self.programs[home.program]);
        match self.files.add(&path, name, home, &may_share) {
            Ok(id) => Ok(Destination::Module(id)),
            Err(cause) if cause.kind() == io::ErrorKind::NotFound => {
                Err(ImportProblem::MissingModule {
                    name: name.to_owned(),
                    in_platform: !home.is_dependency
                        && library::platform_modules().any(|it| it == name),
                    neighbours: self.neighbours(name, &path),
                    path,
                })
            }
            Err(cause) => Err(ImportProblem::Unreadable { path, cause }),
        }
    }

    fn embedded_file(&self, from: ModuleId, import: &Import) -> Result<Destination, ImportProblem> {
        let path = folder_of(self.files[from].path()).join(&*import.path);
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

    /// Gives the modules, each with what only the whole of its program says about it.
    fn finish(mut self, roots: &[ModuleId]) -> Vec<CompiledModule> {
        for (position, program) in self.programs.iter().enumerate() {
            for Failure { header, shorthand, span, problem } in program.unused_failures() {
                if let Some(app) = self.files.find(header, position) {
                    self.files[app].report(word_unused_package(problem, shorthand, *span));
                }
            }
        }
        let mut modules = self.files.finish(|home| self.programs[home.program].version());
        mark_own(&mut modules, roots);
        modules
    }
}

/// Marks the modules that `roots` reach through no shorthand, and of each file only one copy.
fn mark_own(modules: &mut [CompiledModule], roots: &[ModuleId]) {
    let (mut seen, mut files) = (FxHashSet::default(), FxHashSet::default());
    let mut stack = roots.to_vec();
    while let Some(id) = stack.pop() {
        if seen.insert(id) {
            let module = &mut modules[id.0 as usize];
            module.is_own = files.insert(module.original());
            stack.extend(module.plain_imports().chain(module.listed.iter().copied()));
        }
    }
}

/// The file of the module with a dotted `name`, where imports start from `folder`.
fn module_path(folder: &Path, name: &str) -> PathBuf {
    folder.join(name.replace('.', "/") + ".roc")
}
