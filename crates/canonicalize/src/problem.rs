//! What can be wrong with a module's names and declarations.

use whittle_base::{NumberType, Span};

/// An error or a warning, with the place that it is about.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// What is wrong.
    pub kind: ProblemKind,
    /// Where.
    pub span: Span,
}

/// What is wrong. Names are given as text, so a problem outlives its module.
#[derive(Clone, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "each variant's comment explains its fields")]
#[non_exhaustive]
pub enum ProblemKind {
    /// Nothing called `name` is in scope. `similar` holds the nearest names that are, best first.
    UnknownName { kind: NameKind, name: String, similar: Vec<String> },
    /// A read of `_name`, which binds nothing.
    IgnoredName { name: String },
    /// The default of an optional field reads `name`, which the same pattern binds.
    SiblingInDefault { name: String },
    /// `@Name` for a type that is an alias (`imported` is false) or belongs to another module.
    NotOpaque { name: String, imported: bool },
    /// A header exposes a `name` that the module does not define.
    ExposedButMissing { name: String, similar: Vec<String> },
    /// An annotation with no definition under it. The block may have one `elsewhere`.
    MissingDefinition { name: Option<String>, elsewhere: Option<Span> },
    /// `name` is bound at `other` too, in the same scope or an enclosing one.
    DuplicateName { kind: NameKind, name: String, other: Span },
    /// A type is declared with the name of a built-in one.
    BuiltinRedeclared { name: String },
    /// A union type lists `name` at `other` too.
    DuplicateTag { name: String, other: Span },
    /// A record type or pattern lists `name` at `other` too.
    DuplicateField { name: String, other: Span },
    /// A read of `name`, which the `alternative` of an or-pattern does not bind.
    UnboundInAlternative { name: String, alternative: Span },
    /// Values that need each other. Each in `cycle` refers to the next, and the last to the first.
    CyclicValue { cycle: Vec<(String, Span)> },
    /// Types that hold each other with no union to end the recursion.
    CyclicType { cycle: Vec<(String, Span)> },
    /// A recursive use of `name` whose arguments are not the declaration's parameters.
    IrregularRecursion { name: String, declaration: Span },
    /// `*` (or `_`, if `inferred`) in the declaration of `name`.
    UnboundInDeclaration { name: String, inferred: bool },
    /// A literal that does not fit its `suffix`, or with none, any type.
    NumberRange { suffix: Option<NumberType> },
    /// `return`, `?` or `try`, as `keyword` says, with no function to leave.
    OutsideFunction { keyword: &'static str },
    /// `keyword` (`try`, `dbg` or `crash`) with other than one operand.
    OperandCount { keyword: &'static str, found: usize },
    /// `@name` with other than one payload.
    OpaquePayloadCount { name: String, found: usize },
    /// A record builder with fewer than two fields.
    BuilderTooSmall,
    /// A feature of Roc that Whittle does not have.
    Unsupported(Feature),

    /// Warning: nothing reads `name`.
    Unused { kind: UnusedKind, name: String },
    /// Warning: nothing uses the import of `name`, a module, a file or an exposed name.
    UnusedImport { name: String },
    /// Warning: a definition that binds no name, of a value that calls nothing effectful.
    DiscardedValue,
    /// Warning: a record gives `name` a value that the one at `winner` replaces.
    OverriddenField { name: String, winner: Span },
    /// Warning: `return` as the last statement of a function.
    NeedlessReturn,
    /// Warning: code after the `return` at `exit`.
    Unreachable { exit: Span },
    /// Warning: `[A]*` in a function's result, which is open without the `*`.
    NeedlessWildcard,
    /// A type that `as` names has more than `most` variables that are not listed after the name.
    TooManyImplicitParameters { most: usize },
}

/// The name space that a name was looked for in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NameKind {
    /// A value or function.
    Value,
    /// An alias, an opaque type or a built-in type.
    Type,
    /// An opaque type after `@`.
    Opaque,
    /// A type variable.
    TypeVariable,
    /// A module, before a dot.
    Module,
    /// An ability.
    Ability,
}

/// How an unused name was bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum UnusedKind {
    /// By a definition.
    Definition,
    /// By the declaration of an alias or opaque type.
    Type,
    /// As a function's argument.
    Argument,
    /// In a branch's pattern.
    PatternName,
    /// As a parameter of an alias.
    TypeParameter,
}

/// A feature of Roc that Whittle does not have.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Feature {
    /// An import from the package with this shorthand.
    Package(String),
    /// An ability other than `Eq`, `Hash` and `Inspect`.
    Ability(String),
    /// `implements [Eq { is_eq: f }]`.
    CustomImplementation,
    /// A module of Roc's standard library that Whittle's lacks.
    LibraryModule(String),
    /// A kind of syntax node that the parser has gained since this crate was written.
    Syntax,
}
