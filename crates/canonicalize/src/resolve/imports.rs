//! Resolves imports and qualified names, without looking at any other module.
//!
//! After `import Garden.Plot as Plot exposing [area]`, both `area` and `Plot.area` are the one
//! [`External`] `area` of the one [`Import`] `Garden.Plot`. The solver checks that it exists.

use la_arena::{Arena, Idx};
use rustc_hash::{FxHashMap, FxHashSet};
use whittle_base::{Name, Span};
use whittle_parse::tree::{self, HeaderKind, Ident};

use super::Resolver;
use super::prelude::{LIBRARY, PRIMITIVE, is_built_in};
use super::scope::{ModuleMeaning, TypeMeaning, ValueMeaning};
use crate::module::YIELDING_MODULES;
use crate::{
    BinderId, Expr, External, ExternalId, Feature, Import, ImportId, ImportKind, Module,
    ModuleKind, NameKind, PLATFORM_MODULES, Problem, ProblemKind,
};

/// The module of Roc's library that Whittle's lacks.
const ABSENT_LIBRARY: &str = "Task";
/// Only an app says what its platform is called. In any other file, an import is taken to be from
/// the platform if it has one of these prefixes, or names one of [`PLATFORM_MODULES`].
const PLATFORM_PREFIXES: [&str; 2] = ["pf", "cli"];

/// What tells one [`Import`] from another.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Source<'a> {
    kind: ImportKind,
    package: Option<&'a str>,
    path: &'a str,
    arguments: Option<BinderId>,
}

/// An `import` statement.
pub(super) struct ImportedModule {
    import: ImportId,
    span: Span,
    used: bool,
}

/// An entry after `exposing`.
pub(super) struct ImportedName {
    statement: Idx<ImportedModule>,
    external: ExternalId,
    span: Span,
    used: bool,
}

/// The imports so far, and which of them are used.
pub(super) struct Imports<'a> {
    /// The packages of an app's header, or `None` in any other file.
    packages: Option<&'a [tree::Package<'a>]>,
    statements: Arena<ImportedModule>,
    names: Arena<ImportedName>,
    by_source: FxHashMap<Source<'a>, ImportId>,
    externals: FxHashMap<(ImportId, Name), ExternalId>,
    /// The unknown modules that have been reported.
    unknown: FxHashSet<&'a str>,
}

impl<'a> Imports<'a> {
    pub(super) fn new(header: Option<tree::Header<'a>>) -> Self {
        Self {
            packages: header
                .filter(|header| header.kind == HeaderKind::App)
                .map(|app| app.packages),
            statements: Arena::default(),
            names: Arena::default(),
            by_source: FxHashMap::default(),
            externals: FxHashMap::default(),
            unknown: FxHashSet::default(),
        }
    }

    pub(super) fn span(&self, name: Idx<ImportedName>) -> Span {
        self.names[name].span
    }

    /// What an exposed name refers to. It now counts as used.
    pub(super) fn read(&mut self, name: Idx<ImportedName>) -> ExternalId {
        let name = &mut self.names[name];
        name.used = true;
        self.statements[name.statement].used = true;
        name.external
    }

    /// A warning for each unused import, and for each unused name of the others.
    pub(super) fn unused(&self, module: &Module) -> Vec<Problem> {
        let statements = (self.statements.values())
            .filter(|statement| !statement.used)
            .map(|statement| (&*module.imports[statement.import].path, statement.span));
        let names = (self.names.values())
            .filter(|name| !name.used && self.statements[name.statement].used)
            .map(|name| (module.names.text(module.externals[name.external].name), name.span));
        let warning = |name: &str| ProblemKind::UnusedImport { name: name.to_owned() };
        statements.chain(names).map(|(name, span)| Problem { kind: warning(name), span }).collect()
    }

    fn is_platform(&self, prefix: &str, module: &str) -> bool {
        match self.packages {
            Some(packages) => {
                packages.iter().any(|entry| entry.platform && entry.name.text == prefix)
            }
            None => PLATFORM_PREFIXES.contains(&prefix) || PLATFORM_MODULES.contains(&module),
        }
    }
}

/// What the module in a qualified name is.
pub(super) enum Qualifier {
    Own,
    Library(&'static str),
    Import(ImportId),
}

impl<'a> Resolver<'a> {
    pub(super) fn add_import(&mut self, kind: ImportKind, path: &'a str, span: Span) -> ImportId {
        self.add_source(Source { kind, package: None, path, arguments: None }, span)
    }

    fn add_source(&mut self, source: Source<'a>, span: Span) -> ImportId {
        let Source { kind, package, path, arguments } = source;
        *self.imports.by_source.entry(source).or_insert_with(|| {
            let (path, package) = (path.into(), package.map(Box::from));
            self.module.imports.alloc(Import { kind, path, package, arguments, span })
        })
    }

    pub(super) fn external(&mut self, import: ImportId, name: &str, span: Span) -> ExternalId {
        let name = self.intern(name);
        let add = || self.module.externals.alloc(External { import, name, span });
        *self.imports.externals.entry((import, name)).or_insert_with(add)
    }

    pub(super) fn library_external(
        &mut self,
        module: &'static str,
        name: &str,
        span: Span,
    ) -> ExternalId {
        let import = self.add_import(ImportKind::Library, module, span);
        self.external(import, name, span)
    }

    /// Brings what an `import` statement names into scope. Its `arguments` are defined apart.
    pub(super) fn import(
        &mut self,
        written: &tree::Import<'a>,
        arguments: Option<BinderId>,
        span: Span,
    ) {
        let Some(kind) = self.import_kind(written) else { return self.import_nothing(written) };
        let (path, first) = (written.module.text, written.package.unwrap_or(written.module));
        let package = (kind == ImportKind::Package).then_some(first.text);
        let source = Source { kind, package, path, arguments };
        let import = self.add_source(source, first.span.to(written.module.span));
        let is_needless = kind == ImportKind::Library
            && path == "Inspect"
            && written.alias.is_none()
            && self.options.kind == ModuleKind::User;
        if is_needless {
            self.report(ProblemKind::NeedlessImport { name: path.to_owned() }, first.span);
        }
        let statement =
            self.imports.statements.alloc(ImportedModule { import, span, used: is_needless });
        let visible = written.alias.unwrap_or(written.module);
        let name = self.intern(visible.text);
        let hidden = self.scopes.modules.insert(name, ModuleMeaning::Imported(statement));
        if let Some(ModuleMeaning::Imported(other)) = hidden {
            let other = &mut self.imports.statements[other];
            other.used = true;
            if other.import != import && other.span.start >= self.entry_start {
                let other = other.span;
                self.scopes.modules.insert(name, ModuleMeaning::Unknown);
                self.report_duplicate(NameKind::Module, name, visible.span, other);
                self.incomplete = true;
            }
        }
        for &exposed in written.exposing {
            if kind == ImportKind::Library && is_built_in(exposed.text) {
                self.imports.statements[statement].used = true;
            } else {
                self.import_name(exposed, statement);
            }
        }
    }

    /// Brings into scope the types that a platform requires of the `app`.
    pub(super) fn import_required_types(&mut self, app: ImportId, types: &[Ident<'a>]) {
        let statement = ImportedModule { import: app, span: Span::default(), used: true };
        let statement = self.imports.statements.alloc(statement);
        types.iter().for_each(|&name| self.import_name(name, statement));
        let required = self.imports.names.values_mut().filter(|name| name.statement == statement);
        required.for_each(|name| name.used = true);
    }

    /// Where an import comes from. `None` has been reported.
    fn import_kind(&mut self, written: &tree::Import<'a>) -> Option<ImportKind> {
        let module = written.module;
        Some(match written.package {
            Some(_) if self.options.keeps_shorthands => {
                if written.alias.is_none() && LIBRARY.contains(&module.text) {
                    let name = module.text.to_owned();
                    self.report(ProblemKind::HidesLibrary { name }, module.span);
                    return None;
                }
                ImportKind::Package
            }
            Some(package) if self.imports.is_platform(package.text, module.text) => {
                ImportKind::Platform
            }
            Some(package) => {
                let feature = Feature::Package(package.text.to_owned());
                self.report(ProblemKind::Unsupported(feature), package.span.to(module.span));
                return None;
            }
            None if LIBRARY.contains(&module.text) => ImportKind::Library,
            None => match self.options.kind {
                ModuleKind::User => ImportKind::Module,
                ModuleKind::Platform
                    if module.text != PRIMITIVE && !YIELDING_MODULES.contains(&module.text) =>
                {
                    ImportKind::Platform
                }
                ModuleKind::Platform | ModuleKind::Library => ImportKind::Library,
            },
        })
    }

    /// Keeps the names of an import that has been reported from being reported again.
    fn import_nothing(&mut self, written: &tree::Import<'a>) {
        let module = self.intern(written.alias.unwrap_or(written.module).text);
        self.scopes.modules.insert(module, ModuleMeaning::Unknown);
        for exposed in written.exposing {
            let name = self.intern(exposed.text);
            if is_type_name(exposed.text) {
                self.scopes.types.insert(name, TypeMeaning::Unknown);
            } else {
                self.scopes.values.insert(name, ValueMeaning::Unknown);
            }
        }
    }

    /// Brings an entry after `exposing` into scope, unless an earlier import has.
    fn import_name(&mut self, Ident { text, span }: Ident<'a>, statement: Idx<ImportedModule>) {
        let name = self.intern(text);
        let external = self.external(self.imports.statements[statement].import, text, span);
        if let (Some(ValueMeaning::Imported(earlier)), _)
        | (_, Some(TypeMeaning::Imported(earlier))) =
            (self.scopes.values.get(name), self.scopes.types.get(name))
            && self.imports.names[earlier].external == external
        {
            return;
        }
        let imported =
            self.imports.names.alloc(ImportedName { statement, external, span, used: false });
        if is_type_name(text) {
            self.enter_type(name, TypeMeaning::Imported(imported), span);
        } else if self.enter_value(name, ValueMeaning::Imported(imported), span) {
            self.imports.read(imported);
        }
    }

    /// Resolves the module of the qualified name at `span`. `None` has been reported.
    pub(super) fn qualifier(&mut self, module: &'a str, span: Span) -> Option<Qualifier> {
        let name = self.intern(module);
        match self.scopes.modules.get(name) {
            Some(ModuleMeaning::Own) => Some(Qualifier::Own),
            Some(ModuleMeaning::Library(library)) => Some(Qualifier::Library(library)),
            Some(ModuleMeaning::Imported(statement)) => {
                let statement = &mut self.imports.statements[statement];
                statement.used = true;
                Some(Qualifier::Import(statement.import))
            }
            Some(ModuleMeaning::Unknown) => None,
            None => {
                self.report_unknown_module(
                    module,
                    Span::new(span.start, span.start + module.len() as u32),
                );
                None
            }
        }
    }

    /// Counts the import that is in scope as `module` as used, if there is one.
    pub(super) fn mention_module(&mut self, module: &str) {
        let name = self.intern(module);
        if let Some(ModuleMeaning::Imported(statement)) = self.scopes.modules.get(name) {
            self.imports.statements[statement].used = true;
        }
    }

    fn report_unknown_module(&mut self, module: &'a str, span: Span) {
        if !self.imports.unknown.insert(module) {
            return;
        }
        if module == ABSENT_LIBRARY {
            self.report(ProblemKind::Unsupported(Feature::LibraryModule(module.to_owned())), span);
        } else {
            self.report_unknown(NameKind::Module, module, span);
        }
    }

    /// Resolves a read of `module.name`.
    pub(super) fn read_qualified(&mut self, module: &'a str, name: &str, span: Span) -> Expr {
        self.has_effect |= name.ends_with('!');
        match self.qualifier(module, span) {
            Some(Qualifier::Own) => self.read(name, span),
            Some(Qualifier::Library(module)) => {
                Expr::External(self.library_external(module, name, span))
            }
            Some(Qualifier::Import(import)) => {
                let external = self.external(import, name, span);
                self.read_external(external)
            }
            None => Expr::Error,
        }
    }
}

pub(super) fn is_type_name(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}
