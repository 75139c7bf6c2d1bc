//! One module of a compilation, and the stages that need no other module.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use rustc_hash::FxHashMap;
use whittle_base::Span;
use whittle_canonicalize::{
    Flaw, Import, ImportId, ImportKind, Module, ModuleKind, ProblemKind, validate,
};
use whittle_parse::tree::HeaderKind;
use whittle_parse::{Bump, Parsed, Syntax};
use whittle_report::{Diagnostic, Fix, Reason, SourceFile, word_canonicalize, word_parse};
use whittle_solve::{Interface, ModuleId, Problem, Solved};

use crate::Stage;
use crate::packages::{Header, PlatformVersion};

/// A file, and what each stage has made of it.
#[derive(Debug)]
pub struct CompiledModule {
    id: ModuleId,
    kind: ModuleKind,
    name: String,
    path: PathBuf,
    source: SourceFile,
    canonical: Option<Module>,
    /// Whether the parser found mistakes, so that parts of the text are missing from `canonical`.
    is_partial: bool,
    /// What each import of `canonical` leads to.
    destinations: Vec<Destination>,
    /// The problems found before solving: first those of its text alone, then those of its imports.
    diagnostics: Vec<Diagnostic>,
    /// How many of `diagnostics` are of its text alone.
    own_diagnostics: usize,
    /// The imports of `canonical` that have been given another kind, each with the one it had.
    redirected: Vec<(ImportId, ImportKind)>,
    pub(crate) checked: Option<Checked>,
    /// Its header, if it is an app, a package or a platform.
    pub(crate) header: Option<Header>,
    /// The modules that its header lists, if it is a root.
    pub(crate) listed: Vec<ModuleId>,
    /// The root files of packages that were loaded for its sake.
    pub(crate) packages: Vec<ModuleId>,
    /// The version of the built-in platform that its program names.
    pub(crate) platform: PlatformVersion,
    /// The entry of an app's platform, if that is not the built-in one.
    pub(crate) own_platform: Option<OwnPlatform>,
    /// Whether its `main!`, if it has one, is for the built-in platform to start.
    pub(crate) hosts_main: bool,
    /// Whether a root reaches it through no shorthand, so that its expects are run.
    pub(crate) is_own: bool,
    /// The first module of the same file, if another program needed a copy of its own.
    pub(crate) original: Option<ModuleId>,
    /// How long each stage before solving took.
    pub(crate) times: Vec<(&'static str, Duration)>,
}

/// The entry in an app's header for a platform that is on disk.
#[derive(Debug)]
pub(crate) struct OwnPlatform {
    pub(crate) shorthand: String,
    pub(crate) span: Span,
}

/// What an import leads to.
#[derive(Clone, Debug)]
pub(crate) enum Destination {
    /// Nothing: the import is not used, or its failure has been reported.
    Nothing,
    Module(ModuleId),
    /// A file to embed.
    File {
        path: PathBuf,
        contents: Vec<u8>,
    },
}

/// What a module keeps of its syntax tree.
struct Resolved {
    is_partial: bool,
    header: Option<Header>,
    /// With the time that it took.
    canonical: Option<(Module, Duration)>,
    diagnostics: Vec<Diagnostic>,
}

/// What solving a module gives.
#[derive(Debug)]
pub(crate) struct Checked {
    pub(crate) solved: Solved,
    pub(crate) interface: Arc<Interface>,
    pub(crate) problems: Vec<Problem>,
    /// The words for each of `problems`.
    pub(crate) diagnostics: Vec<Diagnostic>,
    /// The work that solving took.
    pub(crate) steps: usize,
    /// The interface that each import had.
    pub(crate) imported: FxHashMap<ImportId, Arc<Interface>>,
}

impl CompiledModule {
    /// The module's number, which is its position in
    /// [`Compilation::modules`](crate::Compilation::modules).
    pub fn id(&self) -> ModuleId {
        self.id
    }

    /// The number of the first module that was read from its file. That is its own, unless two
    /// programs reach the file that give some shorthand two meanings.
    pub fn original(&self) -> ModuleId {
        self.original.unwrap_or(self.id)
    }

    /// The dotted name that it is imported by. A root has the name of its file, less the extension.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The path that it was read from. A module of the library has one that names no file.
    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Whether it belongs to the standard library or to the built-in platform.
    pub fn is_library(&self) -> bool {
        self.kind != ModuleKind::User
    }

    /// The text that its spans point into.
    pub fn source(&self) -> &SourceFile {
        &self.source
    }

    /// Its code with names resolved, unless the file is not text or that stage was not run.
    pub fn canonical(&self) -> Option<&Module> {
        self.canonical.as_ref()
    }

    /// Its types, unless the file is not text or that stage was not run.
    pub fn solved(&self) -> Option<&Solved> {
        self.checked.as_ref().map(|checked| &checked.solved)
    }

    /// The module that one of its imports leads to, unless that is a file to embed or is missing.
    pub fn imported(&self, import: ImportId) -> Option<ModuleId> {
        self.destinations.get(position(import))?.module()
    }

    /// A module on which no stage has run.
    pub(crate) fn new(id: ModuleId, kind: ModuleKind, name: String, path: PathBuf) -> Self {
        Self {
            id,
            kind,
            name,
            source: SourceFile::new(path.to_string_lossy(), ""),
            path,
            canonical: None,
            is_partial: false,
            destinations: Vec::new(),
            diagnostics: Vec::new(),
            own_diagnostics: 0,
            redirected: Vec::new(),
            checked: None,
            header: None,
            listed: Vec::new(),
            packages: Vec::new(),
            platform: PlatformVersion::default(),
            own_platform: None,
            hosts_main: true,
            is_own: false,
            original: None,
            times: Vec::new(),
        }
    }

    /// The first module of a compilation, from another front end. A malformed one is left without
    /// its code.
    pub(crate) fn hand_built(mut canonical: Module) -> Self {
        let path = canonical.source.as_ref().map_or("main", |source| &source.name).into();
        let mut module = Self::new(ModuleId::default(), ModuleKind::User, "main".into(), path);
        if let Some(source) = &canonical.source {
            module.source = SourceFile::new(&*source.name, &*source.text);
        }
        canonical.is_built_in = false;
        let mut problems = Vec::from_iter(validate(&canonical).err());
        if problems.iter().all(|it| it.kind == ProblemKind::Malformed(Flaw::ErrorNode)) {
            match canonical.import_primitives() {
                Ok(()) => module.set_canonical(canonical),
                Err(problem) => problems.push(problem),
            }
        }
        problems.iter().for_each(|problem| module.report(word_canonicalize(problem)));
        module
    }

    /// Takes the module from the bytes of its file through canonicalization, or to `stop_after`.
    pub(crate) fn read(mut self, bytes: Vec<u8>, stop_after: Stage) -> Self {
        let decoded = whittle_parse::decode(&bytes);
        self.source = SourceFile::new(self.source.name(), decoded.text);
        if let Some(problem) = decoded.problem {
            self.report(word_parse(&problem));
            return self;
        }
        drop(bytes);

        let (arena, start) = (Bump::new(), Instant::now());
        let parsed = whittle_parse::parse(&arena, self.source.text(), self.syntax());
        self.times.push(("parse", start.elapsed()));
        let resolved = self.resolve(&parsed, None, stop_after);
        self.with_resolved(resolved)
    }

    /// The same for a session's `text`, which has been `parsed` as entries of these `lengths`.
    pub(crate) fn with_entries(
        mut self,
        text: &str,
        parsed: &Parsed<'_>,
        lengths: &[usize],
        stop_after: Stage,
    ) -> Self {
        self.source = SourceFile::new(self.source.name(), text);
        let resolved = self.resolve(parsed, Some(lengths), stop_after);
        self.with_resolved(resolved)
    }

    fn resolve(
        &self,
        parsed: &Parsed<'_>,
        entries: Option<&[usize]>,
        stop_after: Stage,
    ) -> Resolved {
        let mut diagnostics: Vec<_> = parsed.problems.iter().map(word_parse).collect();
        let canonical = (stop_after >= Stage::Canonicalize).then(|| {
            let mut options =
                whittle_canonicalize::Options::new(self.kind, self.syntax()).named(&self.name);
            options.hosts_main = self.hosts_main;
            options.keeps_shorthands = true;
            options.entries = entries;
            let start = Instant::now();
            let canonicalized = whittle_canonicalize::canonicalize(&parsed.file, options);
            let time = start.elapsed();
            diagnostics.extend(canonicalized.problems.iter().map(word_canonicalize));
            (canonicalized.module, time)
        });
        let header = parsed.file.header.and_then(Header::new);
        Resolved { is_partial: !parsed.problems.is_empty(), header, canonical, diagnostics }
    }

    fn with_resolved(mut self, resolved: Resolved) -> Self {
        let Resolved { is_partial, header, canonical, diagnostics } = resolved;
        (self.is_partial, self.header) = (is_partial, header);
        if let Some((module, time)) = canonical {
            self.times.push(("canonicalize", time));
            self.set_canonical(module);
        }
        self.set_own_diagnostics(diagnostics);
        self
    }

    /// Takes over from an `old` module what [`Self::read`] would give again, and its types if it had
    /// the same number. Whether they still hold depends on where its imports lead now.
    pub(crate) fn inherit(&mut self, old: Self) {
        if let Some(mut canonical) = old.canonical {
            old.redirected.iter().for_each(|&(import, kind)| canonical.imports[import].kind = kind);
            self.set_canonical(canonical);
        }
        (self.source, self.is_partial, self.header) = (old.source, old.is_partial, old.header);
        self.set_own_diagnostics(old.diagnostics.into_iter().take(old.own_diagnostics).collect());
        self.checked = old.checked.filter(|_| old.id == self.id);
    }

    fn set_own_diagnostics(&mut self, own: Vec<Diagnostic>) {
        self.own_diagnostics = own.len();
        self.diagnostics.splice(0..0, own.into_iter().map(|it| it.in_module(self.id)));
    }

    /// The module as it would be read from another `text` that has the same imports.
    pub(crate) fn with_text(&self, text: String) -> Self {
        let mut module = self.blank().read(text.into_bytes(), Stage::Canonicalize);
        if let (Some(old), Some(new)) = (&self.canonical, &module.canonical) {
            // Imports are numbered by their first mentions, which may have changed places.
            let old = old.imports.values().zip(&self.destinations);
            let modules: FxHashMap<_, _> =
                old.map(|(import, to)| (key(import), to.module())).collect();
            for (import, to) in new.imports.values().zip(&mut module.destinations) {
                let found = modules.get(&key(import)).copied().flatten();
                *to = found.into();
            }
        }
        module
    }

    /// The same file, before any stage has run on it.
    fn blank(&self) -> Self {
        let blank = Self::new(self.id, self.kind, self.name.clone(), self.path.clone());
        Self { hosts_main: self.hosts_main, platform: self.platform, ..blank }
    }

    /// Reads an app again, now that its `main!` is known to be for a platform of its own.
    pub(crate) fn move_to(&mut self, platform: OwnPlatform) {
        self.hosts_main = false;
        let again = self.blank().read(self.source.text().into(), Stage::Canonicalize);
        (self.canonical, self.destinations) = (again.canonical, again.destinations);
        (self.own_platform, self.checked) = (Some(platform), None);
    }

    /// Whether it has this kind of header, which is that of an app, a package or a platform.
    pub(crate) fn is(&self, kind: HeaderKind) -> bool {
        self.header.as_ref().is_some_and(|header| header.kind == kind)
    }

    /// Records that the shorthand of an import stands for the built-in platform.
    pub(crate) fn import_from_platform(&mut self, import: ImportId) {
        if let Some(canonical) = &mut self.canonical {
            let kind = std::mem::replace(&mut canonical.imports[import].kind, ImportKind::Platform);
            self.redirected.push((import, kind));
        }
    }

    /// Takes an import whose file is missing to mean the library's module, if it has that name.
    pub(crate) fn fall_back_on_library(&mut self, import: ImportId) -> bool {
        let canonical = self.canonical.as_mut();
        let warning = canonical.and_then(|canonical| canonical.fall_back_on_library(import));
        let Some(warning) = warning else { return false };
        self.report(word_canonicalize(&warning));
        self.redirected.push((import, ImportKind::Module));
        true
    }

    /// The user's modules that it imports with no shorthand.
    pub(crate) fn plain_imports(&self) -> impl Iterator<Item = ModuleId> {
        let imports = self.canonical.iter().flat_map(|module| module.imports.values());
        let plain = imports.zip(&self.destinations).filter(|(it, _)| it.kind == ImportKind::Module);
        plain.filter_map(|(_, destination)| destination.module())
    }

    /// The files that it embeds, each with its import and its contents.
    pub(crate) fn embedded_files(&self) -> impl Iterator<Item = (ImportId, &Path, &[u8])> {
        self.imports().filter_map(|(import, destination)| match destination {
            Destination::File { path, contents } => {
                Some((import, path.as_path(), contents.as_slice()))
            }
            Destination::Nothing | Destination::Module(_) => None,
        })
    }

    pub(crate) fn set_canonical(&mut self, module: Module) {
        self.destinations = vec![Destination::Nothing; module.imports.len()];
        self.canonical = Some(module);
    }

    pub(crate) fn set_destination(&mut self, import: ImportId, destination: Destination) {
        self.destinations[position(import)] = destination;
    }

    pub(crate) fn report(&mut self, diagnostic: Diagnostic) {
        self.diagnostics.push(diagnostic.in_module(self.id));
    }

    /// The diagnostics of all stages, if solving gave `checked`.
    pub(crate) fn diagnostics<'a>(
        &'a self,
        checked: Option<&'a Checked>,
    ) -> impl Iterator<Item = &'a Diagnostic> {
        self.diagnostics.iter().chain(checked.into_iter().flat_map(|checked| &checked.diagnostics))
    }

    /// Adds each reason, with its fix, to the diagnostic of the solver's problem at that position.
    pub(crate) fn add_reasons(&mut self, reasons: Vec<(usize, Reason, Option<Fix>)>) {
        let Some(Checked { diagnostics, .. }) = &mut self.checked else { return };
        for (position, reason, fix) in reasons {
            diagnostics[position].add_reason(reason, fix, self.source.text());
        }
    }

    /// The diagnostics of all stages, sorted by position. Those of solving are moved out.
    pub(crate) fn final_diagnostics(&mut self) -> Vec<Diagnostic> {
        let mut diagnostics = self.diagnostics.clone();
        if let Some(checked) = &mut self.checked {
            diagnostics.append(&mut checked.diagnostics);
        }
        if self.is_partial {
            // What seems unused or unreachable may be used or reached by the missing parts.
            diagnostics.retain(Diagnostic::is_error);
        }
        diagnostics.sort_by_key(|diagnostic| diagnostic.primary.span.start);
        diagnostics
    }

    pub(crate) fn syntax(&self) -> Syntax {
        if self.path.extension().is_some_and(|extension| extension == "let") {
            Syntax::Let
        } else {
            Syntax::Roc
        }
    }

    /// The positions of the modules that it imports.
    pub(crate) fn dependencies(&self) -> impl Iterator<Item = usize> {
        self.destinations.iter().filter_map(Destination::module).map(|module| module.0 as usize)
    }

    /// Each import, with what it leads to.
    pub(crate) fn imports(&self) -> impl Iterator<Item = (ImportId, &Destination)> {
        let imports = self.canonical.iter().flat_map(|module| module.imports.iter());
        imports.map(|(import, _)| import).zip(&self.destinations)
    }
}

impl AsRef<SourceFile> for CompiledModule {
    fn as_ref(&self) -> &SourceFile {
        &self.source
    }
}

impl Destination {
    pub(crate) fn module(&self) -> Option<ModuleId> {
        match self {
            Self::Module(module) => Some(*module),
            Self::Nothing | Self::File { .. } => None,
        }
    }
}

impl From<Option<ModuleId>> for Destination {
    fn from(module: Option<ModuleId>) -> Self {
        module.map_or(Self::Nothing, Self::Module)
    }
}

/// What an import is known by, whether or not its shorthand has been looked up.
fn key(import: &Import) -> (Result<&str, ImportKind>, &str) {
    (import.package.as_deref().ok_or(import.kind), &import.path)
}

fn position(import: ImportId) -> usize {
    import.into_raw().into_u32() as usize
}
