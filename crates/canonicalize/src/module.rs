//! One canonical module: what it defines, what it needs from others, and where things stand.
//!
//! A module is canonicalized without seeing any other. It names what it takes from them as
//! [`External`]s, which the solver looks up in their interfaces.

use la_arena::{Arena, ArenaMap, Idx};
use whittle_base::{Name, Names, Slice, Span};

use crate::{
    Annotation, AnnotationId, Binder, BinderId, Body, DefinitionId, Expr, ExprId, Group, Pattern,
    PatternId, TypeDeclarationId, TypeExpr, TypeExprId, TypeVariableId, WrittenTypes,
};

/// The modules of the built-in platform that a program can import.
pub const PLATFORM_MODULES: &[&str] = &["Arg", "File", "Path", "Stderr", "Stdin", "Stdout"];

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
    /// The top-level definitions. A group comes after those that it refers to.
    pub groups: Vec<Group>,
    /// The top-level `expect`s, in source order.
    pub expects: Vec<TopLevelExpect>,
    /// The modules and files that it reads, library modules included. None occurs twice.
    pub imports: Arena<Import>,
    /// The values and types that it takes from other modules. None occurs twice.
    pub externals: Arena<External>,
    /// The top-level values that other modules may use.
    pub exposed_values: Vec<BinderId>,
    /// The types that other modules may use.
    pub exposed_types: Vec<TypeDeclarationId>,
    /// What `run` runs.
    pub entry: Option<Entry>,
    /// Where everything stands in the source.
    pub spans: Spans,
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
}

/// A module or file that a module reads.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Import {
    /// Where it comes from.
    pub kind: ImportKind,
    /// A module's dotted name without a package prefix, or a file's path as written.
    pub path: Box<str>,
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
}

/// A value or type of another module. The case of its first letter tells which.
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
