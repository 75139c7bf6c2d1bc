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
    /// An annotation that has missed its definition: the block has one `elsewhere`, the next line
    /// defines another name, or it is of a pattern.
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
    /// A mistake in declaring, naming or implementing `ability`.
    Ability { ability: String, problem: AbilityProblem },
    /// A `where` clause lists the variable `name` at `other` too.
    DuplicateBound { name: String, other: Span },
    /// Warning: `name` is given at `other` too.
    Repeated { kind: Repeated, name: String, other: Span },
    /// Warning: an import of the library's module `name`, which is in scope without one.
    NeedlessImport { name: String },
    /// Warning: `?` or `try`, as `keyword` says, directly in a top-level `expect`.
    TryInExpect { keyword: &'static str },
    /// A package's module is imported as `name`, which the library's has.
    HidesLibrary { name: String },
    /// A hand-built module breaks a rule that name resolution would have kept.
    Malformed(Flaw),
}

/// The rule that a hand-built module breaks.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Flaw {
    /// An index or a name that belongs to no table of this module, in a node of this sort.
    Dangling(&'static str),
    /// A place that is not a run of whole characters in the source.
    BadSpan,
    /// A node of this sort with two parents, or inside itself.
    Shared(&'static str),
    /// A node of this sort with a number of parts that it cannot have, or with a part of the wrong
    /// kind.
    Misshapen(&'static str),
    /// A node of this sort where it cannot stand.
    Misplaced(&'static str),
    /// A use of this value or type variable where it is not in scope.
    OutOfScope(String),
    /// This value, type variable, field or tag is bound or listed twice.
    Twice(String),
    /// This value, or this type, leads back to itself and is not marked as recursive, or the reverse.
    WrongRecursion(String),
    /// A written type that holds itself, or whose shared parts make it vast.
    EndlessType,
    /// This import, or this name of one, is not offered in that way.
    Unavailable(String),
    /// An error node, which stands for a mistake that nothing has reported. The module is sound
    /// otherwise, so it can be solved.
    ErrorNode,
}

/// What is wrong with an ability.
#[derive(Clone, Debug, PartialEq, Eq)]
#[expect(missing_docs, reason = "each variant's comment explains its fields")]
#[non_exhaustive]
pub enum AbilityProblem {
    /// It is declared with parameters.
    HasParameters,
    /// It is declared in a block.
    InBlock,
    /// It stands where a type should.
    UsedAsType,
    /// It is a type, and stands where an ability should.
    IsType,
    /// Its `member` gives it to `found` of its type variables, and not to one.
    Implementers { member: String, found: usize },
    /// It is listed without braces, and is not built in. It has these `members`.
    NotDerivable { members: Vec<String> },
    /// An opaque type lists it at `other` too.
    ListedTwice { other: Span },
    /// An implementation lacks these `members`.
    MissingMembers { members: Vec<String> },
    /// An implementation gives a `member` that is none of its `members`.
    UnknownMember { member: String, members: Vec<String> },
    /// What implements its `member` is not the plain name of a top-level definition of this module.
    NotAName { member: String },
    /// The `value` that implements a member of it leads to the module's parameters.
    NeedsParameters { value: String },
}

/// What is given twice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Repeated {
    /// An ability, for one type or type variable.
    Ability,
    /// A type variable, in one `where` clause.
    Variable,
    /// A member, in one implementation. The last is kept.
    Member,
    /// A value, as the implementation for two opaque types.
    Implementation,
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
    /// The definition that `{ member }` stands for, where only the member has that name.
    Implementation,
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
    /// An import from the package with this shorthand, where the caller looks up no shorthands.
    Package(String),
    /// An ability with this name. It is not reported any more.
    Ability(String),
    /// `implements [Eq { is_eq: f }]`. It is not reported any more.
    CustomImplementation,
    /// A module of Roc's standard library that Whittle's lacks.
    LibraryModule(String),
    /// A kind of syntax node that the parser has gained since this crate was written.
    Syntax,
}
