//! Files, their headers, and the statements of files and blocks.

use whittle_base::Span;

use super::{Constraint, Expr, FieldType, Ident, Path, Pattern, Type};

/// One source file.
///
/// A file in the let syntax has no header. Its statements are its outermost `let`s, then a
/// definition of `main` whose name has an empty span.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct File<'a> {
    /// The header. One that has a mistake is left out, so that the file exposes everything.
    pub header: Option<Header<'a>>,
    /// The top level, where an [`Expr`](StatementKind::Expr) statement is always an error node
    /// and there is no [`Dbg`](StatementKind::Dbg).
    pub statements: &'a [Statement<'a>],
}

/// `module [a, B]`, `app [main!] { pf: platform "..." }` or their kin.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Header<'a> {
    /// Which it is.
    pub kind: HeaderKind,
    /// The record pattern in `module { a } -> [b]`.
    pub parameters: Option<&'a Pattern<'a>>,
    /// The values and types in the brackets. For a package or a platform they are modules, whose
    /// names may be dotted.
    pub exposes: &'a [Ident<'a>],
    /// The entries in the braces of an app, a package or a platform.
    pub packages: &'a [Package<'a>],
    /// The rest of a platform's header.
    pub platform: Option<&'a Platform<'a>>,
    /// Its place.
    pub span: Span,
}

/// The first word of a header.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum HeaderKind {
    /// `module`.
    Module,
    /// `app`.
    App,
    /// `package`.
    Package,
    /// `platform`.
    Platform,
    /// `hosted`.
    Hosted,
}

impl HeaderKind {
    /// The word as it is written.
    pub fn word(self) -> &'static str {
        match self {
            Self::Module => "module",
            Self::App => "app",
            Self::Package => "package",
            Self::Platform => "platform",
            Self::Hosted => "hosted",
        }
    }
}

/// The parts that only a platform's header has.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Platform<'a> {
    /// The string after `platform`.
    pub name: &'a str,
    /// Its place, with the quotes.
    pub name_span: Span,
    /// The types in the first braces after `requires`.
    pub required_types: &'a [Ident<'a>],
    /// The values in the second. None is optional.
    pub required_values: &'a [FieldType<'a>],
    /// The names after `provides`.
    pub provides: &'a [Ident<'a>],
}

/// `name: "location"` or `name: platform "location"`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Package<'a> {
    /// The prefix that imports use.
    pub name: Ident<'a>,
    /// Whether it is the platform.
    pub platform: bool,
    /// The path or address.
    pub location: &'a str,
    /// Its place, with the quotes.
    pub location_span: Span,
}

/// A statement and its place.
#[derive(Clone, Copy, Debug)]
pub struct Statement<'a> {
    /// What it is.
    pub kind: StatementKind<'a>,
    /// Its place.
    pub span: Span,
}

/// The forms of statement.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum StatementKind<'a> {
    /// `pattern = value`, with the annotation in front of it.
    Definition(&'a Definition<'a>),
    /// An annotation that no definition of the same name follows. The parser does not report it.
    Annotation {
        /// What is annotated: nearly always a name.
        pattern: &'a Pattern<'a>,
        /// Its type.
        annotation: &'a Annotation<'a>,
    },
    /// An alias or an opaque type.
    Type(&'a TypeDeclaration<'a>),
    /// `import Module`.
    Import(&'a Import<'a>),
    /// `import "file" as name : Str`.
    Ingest(&'a Ingest<'a>),
    /// `expect condition`, where the condition may be a block.
    Expect(&'a Expr<'a>),
    /// `dbg value`, other than as the result of a block.
    Dbg(&'a Expr<'a>),
    /// An expression that is run for its effect.
    Expr(&'a Expr<'a>),
    /// `Name implements`, with its members.
    Ability(&'a AbilityDeclaration<'a>),
}

/// `pattern = value`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Definition<'a> {
    /// The left side.
    pub pattern: Pattern<'a>,
    /// The written type.
    pub annotation: Option<&'a Annotation<'a>>,
    /// The right side.
    pub value: Expr<'a>,
}

/// The type written for a definition.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Annotation<'a> {
    /// The type.
    pub body: Type<'a>,
    /// What follows `where`.
    pub constraints: &'a [Constraint<'a>],
    /// Whether the definition of another name starts on the very next line.
    pub is_above_another: bool,
}

impl<'a> Annotation<'a> {
    pub(crate) fn new(body: Type<'a>, constraints: &'a [Constraint<'a>]) -> Self {
        Self { body, constraints, is_above_another: false }
    }
}

/// `Name a : body` or `Name a := body`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct TypeDeclaration<'a> {
    /// The type's name.
    pub name: Ident<'a>,
    /// The parameters, which may be `_` or start with one.
    pub parameters: &'a [Ident<'a>],
    /// What the name stands for, or wraps.
    pub body: Type<'a>,
    /// What follows `where`.
    pub constraints: &'a [Constraint<'a>],
    /// Whether it is declared with `:=`.
    pub opaque: bool,
    /// The list after an opaque type's `implements`.
    pub implements: &'a [Implements<'a>],
}

/// `Name implements`, with its members. The parser does not report one in a block.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct AbilityDeclaration<'a> {
    /// The ability's name.
    pub name: Ident<'a>,
    /// The variables after the name. An ability may have none, which the parser does not check.
    pub parameters: &'a [Ident<'a>],
    /// The members. In a declaration with a mistake, their types are error nodes.
    pub members: &'a [AbilityMember<'a>],
}

/// `name : type`, in the declaration of an ability.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct AbilityMember<'a> {
    /// The member.
    pub name: Ident<'a>,
    /// Its type.
    pub annotation: Annotation<'a>,
}

/// `Eq` or `Eq { is_eq: f }`, in the list after `implements`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Implements<'a> {
    /// The ability.
    pub ability: Path<'a>,
    /// What the braces hold, if there are any.
    pub custom: Option<&'a [Implementation<'a>]>,
}

/// `member: function`, or `member` where the two names are the same.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Implementation<'a> {
    /// The ability's member.
    pub member: Ident<'a>,
    /// The function that implements it.
    pub function: Ident<'a>,
    /// What follows the colon, if that is no plain name. The parser does not report it, and
    /// `function` then repeats `member`.
    pub expression: Option<&'a Expr<'a>>,
}

/// `import package.A.B { x: 1 } as C exposing [d, E]`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Import<'a> {
    /// The prefix, such as `pf`.
    pub package: Option<Ident<'a>>,
    /// The dotted name of the module.
    pub module: Ident<'a>,
    /// The arguments for the module's parameters: a record literal, or an error node.
    pub arguments: Option<&'a Expr<'a>>,
    /// The name after `as`.
    pub alias: Option<Ident<'a>>,
    /// The values and types after `exposing`.
    pub exposing: &'a [Ident<'a>],
}

/// `import "path" as name : annotation`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Ingest<'a> {
    /// The file's path.
    pub path: &'a str,
    /// The place of the path.
    pub path_span: Span,
    /// The name for its contents.
    pub name: Ident<'a>,
    /// Their type.
    pub annotation: Option<&'a Annotation<'a>>,
}
