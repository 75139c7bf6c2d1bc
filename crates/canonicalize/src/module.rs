//! One canonical module: what it defines, what it needs from others, and where things stand.
//!
//! A module is canonicalized without seeing any other. It names what it takes from them as
//! [`External`]s, which the solver looks up in their interfaces.

use la_arena::{Arena, ArenaMap, Idx};
use whittle_base::{Name, Names, Slice, Span};

use crate::{
    AbilityId, Annotation, AnnotationId, Binder, BinderId, Body, DefinitionId, Expr, ExprId, Group,
    Pattern, PatternId, Problem, ProblemKind, TypeDeclarationId, TypeExpr, TypeExprId,
    TypeVariableId, WrittenTypes,
};

/// The modules that are taken to be the built-in platform's under any prefix, in a file that is no
/// app, unless [`Options::keeps_shorthands`](crate::Options::keeps_shorthands) is set.
pub const PLATFORM_MODULES: &[&str] = &["Arg", "File", "Path", "Stderr", "Stdin", "Stdout"];

/// The library's modules that give way to a module of the user's which is imported by that name.
pub(crate) const YIELDING_MODULES: [&str; 3] = ["Decode", "Encode", "Hash"];

/// An import in a [`Module`].
pub type ImportId = Idx<Import>;
/// An imported name in a [`Module`].
pub type ExternalId = Idx<External>;

/// A module with its names resolved and its sugar gone.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Module {
    /// The text of every [`Name`] in the module.
    pub names: Names,
    /// Expressions and patterns.
    pub body: Body,
    /// Annotations and type declarations.
    pub types: WrittenTypes,
    /// The top-level definitions. A group comes after those that it refers to. The members of
    /// abilities come first, and then their implementations with what those refer to.
    pub groups: Vec<Group>,
    /// The top-level `expect`s, in source order.
    pub expects: Vec<TopLevelExpect>,
    /// The modules and files that it reads, library modules included. None occurs twice, except
    /// that each `import` with arguments has one to itself.
    pub imports: Arena<Import>,
    /// The values and types that it takes from other modules. None occurs twice.
    pub externals: Arena<External>,
    /// The top-level values that other modules may use.
    pub exposed_values: Vec<BinderId>,
    /// The types that other modules may use.
    pub exposed_types: Vec<TypeDeclarationId>,
    /// The abilities that other modules may use.
    pub exposed_abilities: Vec<AbilityId>,
    /// The record in front of the header's arrow.
    pub parameters: Option<Parameters>,
    /// The functions that a `hosted` module leaves to a host. Each is [`Expr::Undefined`].
    pub hosted: Vec<BinderId>,
    /// Whether it is part of the standard library or of the built-in platform.
    pub is_built_in: bool,
    /// What `run` runs.
    pub entry: Option<Entry>,
    /// Where everything stands in the source.
    pub spans: Spans,
    /// That source, if another front end has made the module and [given](crate::Builder::source) it.
    pub source: Option<Source>,
}

/// The text that the places of a hand-built module point into.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Source {
    /// What diagnostics call it, such as the path of its file.
    pub name: String,
    /// The text.
    pub text: String,
}

impl Module {
    /// The name of a binder, with its `!` if it has one.
    pub fn binder_name(&self, binder: BinderId) -> &str {
        self.names.text(self.body.binders[binder].name)
    }

    /// The name of an imported value or type with its module's in front, such as `List.map`.
    pub fn qualified_name(&self, external: ExternalId) -> String {
        let External { import, name, .. } = self.externals[external];
        format!("{}.{}", self.imports[import].path, self.names.text(name))
    }

    /// The arguments of the import that a name of another module comes through, if it has any.
    pub fn arguments_of(&self, external: ExternalId) -> Option<BinderId> {
        self.imports[self.externals[external].import].arguments
    }

    /// Whether a top-level definition is that of the module's parameters, or leads to it.
    pub fn needs_parameters(&self, definition: DefinitionId) -> bool {
        let parameters = self.parameters.as_ref();
        parameters.is_some_and(|it| it.dependents.binary_search(&definition).is_ok())
    }

    /// Takes an import of `Decode`, `Encode` or `Hash`, for which the user has no file, to mean the
    /// library's module, and gives the warning that it is needless. Any other is left as it is.
    pub fn fall_back_on_library(&mut self, import: ImportId) -> Option<Problem> {
        let Import { kind, path, span, .. } = &mut self.imports[import];
        (*kind == ImportKind::Module && YIELDING_MODULES.contains(&&**path)).then(|| {
            *kind = ImportKind::Library;
            Problem { kind: ProblemKind::NeedlessImport { name: path.to_string() }, span: *span }
        })
    }
}

/// These add nodes, with their places where they have any.
impl Module {
    pub(crate) fn add_expr(&mut self, expr: Expr, span: Span) -> ExprId {
        let id = self.body.exprs.alloc(expr);
        self.spans.exprs.insert(id, span);
        id
    }

    pub(crate) fn add_pattern(&mut self, pattern: Pattern, span: Span) -> PatternId {
        let id = self.body.patterns.alloc(pattern);
        self.spans.patterns.insert(id, span);
        id
    }

    pub(crate) fn add_binder(&mut self, binder: Binder, span: Span) -> BinderId {
        let id = self.body.binders.alloc(binder);
        self.spans.binders.insert(id, span);
        id
    }

    pub(crate) fn add_type(&mut self, type_expr: TypeExpr, span: Span) -> TypeExprId {
        let id = self.types.exprs.alloc(type_expr);
        self.spans.types.insert(id, span);
        id
    }

    pub(crate) fn add_exprs(&mut self, exprs: &[ExprId]) -> Slice<ExprId> {
        self.body.expr_lists.extend(exprs.iter().copied())
    }

    pub(crate) fn add_patterns(&mut self, patterns: &[PatternId]) -> Slice<PatternId> {
        self.body.pattern_lists.extend(patterns.iter().copied())
    }

    pub(crate) fn add_annotation(
        &mut self,
        root: TypeExprId,
        introduces: Slice<TypeVariableId>,
    ) -> AnnotationId {
        self.types.annotations.alloc(Annotation { root, introduces })
    }

    pub(crate) fn add_group(
        &mut self,
        members: impl IntoIterator<Item = DefinitionId>,
        recursive: bool,
    ) -> Group {
        Group { members: self.body.definition_lists.extend(members), recursive }
    }
}

/// The parameters of `module { a, b } -> [...]`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Parameters {
    /// A top-level definition, with its place among the groups, that destructures an
    /// [`Expr::Parameters`]. Its pattern lists every field that an import may give.
    pub definition: DefinitionId,
    /// A synthetic name for the whole record, which no pattern binds and no expression reads.
    pub record: BinderId,
    /// That definition and the top-level ones that lead to it, in ascending order. No
    /// implementation of an ability is among them, unless that has been reported.
    pub dependents: Vec<DefinitionId>,
}

/// The start of a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Entry {
    /// `main`, a value to print.
    Value(BinderId),
    /// A synthetic function of type `{} => I32` that hands `main!` to the host and gives the exit
    /// code.
    Effects(BinderId),
}

/// An `expect` at the top level.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct TopLevelExpect {
    /// An [`Expr::Expect`](crate::Expr::Expect), or a block whose result is one.
    pub body: ExprId,
    /// The whole `expect`.
    pub span: Span,
    /// Whether it leads to the module's parameters, or to a value that a platform requires of an
    /// app, so that it cannot be run.
    pub needs_parameters: bool,
}

/// A module or file that a module reads.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Import {
    /// Where it comes from.
    pub kind: ImportKind,
    /// A module's dotted name without a package prefix, or a file's path as written.
    pub path: Box<str>,
    /// The shorthand in front of the name, for [`ImportKind::Package`].
    pub package: Option<Box<str>>,
    /// The synthetic name that is defined as the record of arguments, in the block of the `import`.
    /// That definition comes before every read of a value through this import.
    pub arguments: Option<BinderId>,
    /// The first mention.
    pub span: Span,
}

/// Where an import comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ImportKind {
    /// The standard library, which needs no `import`.
    Library,
    /// The built-in platform, as in `import pf.Stdout`.
    Platform,
    /// A module of the user's.
    Module,
    /// A file to embed.
    File,
    /// A module of whatever [`Import::package`] stands for, which may be the platform.
    Package,
    /// The app, from which a platform takes the values and types that it requires.
    App,
}

/// A value of another module or, if it starts with a capital, a type or an ability.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct External {
    /// The module.
    pub import: ImportId,
    /// The name that the module should expose.
    pub name: Name,
    /// The first mention.
    pub span: Span,
}

/// The places of a module's nodes. A node that a front end gives no place is at `0..0`.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Spans {
    /// Expressions. One that a desugaring made has the place of the syntax it stands for.
    pub exprs: ArenaMap<ExprId, Span>,
    /// Patterns.
    pub patterns: ArenaMap<PatternId, Span>,
    /// The name of each binder, where it is first bound.
    pub binders: ArenaMap<BinderId, Span>,
    /// Written types.
    pub types: ArenaMap<TypeExprId, Span>,
    /// The name of each type declaration.
    pub declarations: ArenaMap<TypeDeclarationId, Span>,
}

impl Spans {
    /// The place of an expression.
    pub fn expr(&self, expr: ExprId) -> Span {
        self.exprs.get(expr).copied().unwrap_or_default()
    }

    /// The place of a pattern.
    pub fn pattern(&self, pattern: PatternId) -> Span {
        self.patterns.get(pattern).copied().unwrap_or_default()
    }

    /// The place of a binder's name.
    pub fn binder(&self, binder: BinderId) -> Span {
        self.binders.get(binder).copied().unwrap_or_default()
    }

    /// The place of a written type.
    pub fn type_expr(&self, type_expr: TypeExprId) -> Span {
        self.types.get(type_expr).copied().unwrap_or_default()
    }

    /// The place of a type declaration's name.
    pub fn declaration(&self, declaration: TypeDeclarationId) -> Span {
        self.declarations.get(declaration).copied().unwrap_or_default()
    }
}
