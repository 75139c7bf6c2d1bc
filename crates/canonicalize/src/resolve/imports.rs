//! Resolves imports and qualified names, without looking at any other module.
//!
//! After `import Garden.Plot as Plot exposing [area]`, both `area` and `Plot.area` are the one
//! [`External`] `area` of the one [`Import`] `Garden.Plot`. The solver checks that it exists.

use la_arena::{Arena, Idx};
use rustc_hash::{FxHashMap, FxHashSet};
use whittle_base::{Name, Span};
use whittle_parse::tree::{self, HeaderKind, Ident};

use super::Resolver;
use super::scope::{ModuleMeaning, TypeMeaning, ValueMeaning};
use crate::{
    Ability, BuiltinType, Expr, External, ExternalId, Feature, Import, ImportId, ImportKind,
    Module, ModuleKind, NameKind, PLATFORM_MODULES, Problem, ProblemKind,
};

/// The modules that need no import.
const LIBRARY: [&str; 9] =
    ["Bool", "Box", "Dict", "Inspect", "List", "Num", "Result", "Set", "Str"];
/// The module of operations that the back end supplies, which only the library and platform see.
const PRIMITIVE: &str = "Primitive";
/// The library's types that need no qualifying, with their modules.
const LIBRARY_TYPES: [(&str, &str); 3] = [("Dict", "Dict"), ("Set", "Set"), ("Utf8Problem", "Str")];
/// The modules of Roc's library that Whittle's lacks.
const ABSENT_LIBRARY: [&str; 4] = ["Decode", "Encode", "Hash", "Task"];
/// Only an app says what its platform is called. In any other file, an import is taken to be from
/// the platform if it has one of these prefixes, or names one of [`PLATFORM_MODULES`].
const PLATFORM_PREFIXES: [&str; 2] = ["pf", "cli"];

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
    by_path: FxHashMap<(ImportKind, &'a str), ImportId>,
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
            by_path: FxHashMap::default(),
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
    /// Brings into scope the modules and types that need no import.
    pub(super) fn import_prelude(&mut self) {
        let is_library = self.options.kind != ModuleKind::User;
        for name in LIBRARY.into_iter().chain(is_library.then_some(PRIMITIVE)) {
            self.scopes
                .modules
                .insert(self.module.names.intern(name), ModuleMeaning::Library(name));
        }
        // A user's file called `List.roc` is not the library's `List`.
        if let Some(name) = self.options.name.filter(|name| is_library || !LIBRARY.contains(name)) {
            self.scopes.modules.insert(self.module.names.intern(name), ModuleMeaning::Own);
        }
        let builtin =
            BuiltinType::reserved().map(|builtin| (builtin.name(), TypeMeaning::Builtin(builtin)));
        let library = LIBRARY_TYPES.map(|(name, module)| (name, TypeMeaning::Library(module)));
        for (name, meaning) in builtin.chain(library) {
            self.scopes.types.insert(self.module.names.intern(name), meaning);
        }
    }

    pub(super) fn add_import(&mut self, kind: ImportKind, path: &'a str, span: Span) -> ImportId {
        let add = || self.module.imports.alloc(Import { kind, path: path.into(), span });
        *self.imports.by_path.entry((kind, path)).or_insert_with(add)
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

    /// Brings what an `import` statement names into scope.
    pub(super) fn import(&mut self, written: &tree::Import<'a>, span: Span) {
        if let Some(arguments) = written.arguments {
            self.report(super::UNKNOWN_SYNTAX, arguments.span);
        }
        let Some(kind) = self.import_kind(written) else { return self.import_nothing(written) };
        let path_span = written.package.unwrap_or(written.module).span.to(written.module.span);
        let import = self.add_import(kind, written.module.text, path_span);
        let statement = self.imports.statements.alloc(ImportedModule { import, span, used: false });
        let visible = written.alias.unwrap_or(written.module);
        let name = self.intern(visible.text);
        let hidden = self.scopes.modules.insert(name, ModuleMeaning::Imported(statement));
        if let Some(ModuleMeaning::Imported(other)) = hidden {
            let other = &mut self.imports.statements[other];
            other.used = true;
            if other.import != import {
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

    /// Where an import comes from, or `None` if that has been reported as unsupported.
    fn import_kind(&mut self, written: &tree::Import<'a>) -> Option<ImportKind> {
        let module = written.module;
        Some(match written.package {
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
                ModuleKind::Platform if module.text != PRIMITIVE => ImportKind::Platform,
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

    fn report_unknown_module(&mut self, module: &'a str, span: Span) {
        if !self.imports.unknown.insert(module) {
            return;
        }
        if ABSENT_LIBRARY.contains(&module) {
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
            Some(Qualifier::Import(import)) => Expr::External(self.external(import, name, span)),
            None => Expr::Error,
        }
    }
}

pub(super) fn is_type_name(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

/// Whether `name` is a type or ability that is in scope everywhere, and that no module declares.
fn is_built_in(name: &str) -> bool {
    let abilities = Ability::ALL.iter().map(|ability| ability.name());
    BuiltinType::reserved().map(BuiltinType::name).chain(abilities).any(|builtin| builtin == name)
}
