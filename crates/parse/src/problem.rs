//! What can be wrong with a file's text.

use whittle_base::Span;

use crate::tree::BinaryOperator;

/// A mistake in a file's text. Each is an error.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// What is wrong.
    pub kind: ProblemKind,
    /// Where.
    pub span: Span,
}

/// The kinds of [`Problem`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProblemKind {
    /// Bytes that are not UTF-8, of which this is the first.
    InvalidUtf8(u8),
    /// Half of a character in a UTF-16 file.
    InvalidUtf16,
    /// A character that looks like a space, or like nothing, but is not one.
    UnusualSpace(char),
    /// A typographic quotation mark, of which this is the opening one.
    CurlyQuote(char),
    /// A character that has no meaning outside strings and comments.
    StrayCharacter(char),
    /// Indentation by tabs and by spaces in one file.
    MixedIndentation {
        /// Whether the file's first indentation is a tab.
        tabs_first: bool,
        /// That first indentation.
        first: Span,
    },
    /// A malformed string, character or number.
    Literal(LiteralProblem),
    /// Something other than what the grammar needs.
    Unexpected {
        /// What it needs.
        expected: Expected,
        /// What is there.
        found: Found,
    },
    /// The syntax of another language, or of an older Roc.
    Habit(Habit),
    /// An opening bracket, the problem's place, that nothing closes.
    Unclosed {
        /// The bracket.
        bracket: Bracket,
        /// Where its contents seem to end.
        end: Span,
    },
    /// A closing bracket of the wrong shape.
    Mismatched {
        /// The bracket that is open.
        bracket: Bracket,
        /// Its place.
        opening: Span,
    },
    /// A closing bracket with nothing to close.
    Unopened(Bracket),
    /// An item with no comma between it and the one before.
    MissingComma,
    /// An `if` with no `else`.
    MissingElse,
    /// A block whose last statement, the problem's place, is not an expression.
    MissingResult,
    /// A body on a new line that is no deeper than the line that introduces it.
    NotIndented,
    /// A line that is level with no block around it.
    MisalignedLine,
    /// A line that starts with an operator, where it can continue nothing.
    DanglingOperator(BinaryOperator),
    /// A branch that starts in another column than the first.
    MisalignedBranch {
        /// The start of the first branch.
        first: Span,
    },
    /// The start of a branch that belongs to no `when`.
    StrayBranch,
    /// An expression where only definitions can stand.
    TopLevelExpression,
    /// The second operator of `a < b < c`.
    ChainedComparison {
        /// The first.
        first: Span,
    },
    /// A keyword used as a name.
    ReservedWord(Box<str>),
    /// A second `..` in a list pattern.
    SecondRest {
        /// The first.
        first: Span,
    },
    /// A value of a module, such as `Bool.true`, as a pattern.
    QualifiedPattern(Box<str>),
    /// A tag with a module or type in front, such as `Color.Red`.
    QualifiedTag(Box<str>),
    /// An `@Name` pattern with more or less than one pattern after it.
    OpaquePayloads,
    /// A field with a default, whose pattern is neither a name nor `_`.
    PatternWithDefault,
    /// A header that is not the first thing in its file.
    LateHeader,
    /// A part of Roc that is recognised but not compiled. The parser reports none today.
    Unsupported(Feature),
    /// A tree deeper than [`MAX_DEPTH`](crate::MAX_DEPTH), or indentation to match.
    TooDeep,
    /// A text whose places do not fit in a [`Span`].
    TooLong,
}

/// What is wrong with a literal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LiteralProblem {
    /// A `"` string that its line does not close.
    UnclosedString,
    /// A `"""` string that nothing closes.
    UnclosedBlockString,
    /// A line of a `"""` string that starts left of the opening quotes.
    OutdentedLine,
    /// A `${` or `$(` that its line does not close.
    UnclosedInterpolation,
    /// An interpolation inside another.
    NestedInterpolation,
    /// An interpolation in a pattern or a path.
    NeedsPlainString,
    /// A backslash before a character that has no escape.
    UnknownEscape(char),
    /// A `\u` that is not followed by hexadecimal digits in parentheses.
    MalformedUnicodeEscape,
    /// A `\u(...)` of a surrogate, or of a number past the last code point.
    InvalidCodePoint,
    /// A `'` that its line does not close.
    UnclosedCharacter,
    /// Single quotes around more or less than one code point.
    NotOneCharacter,
    /// A base prefix with no digit after it, or with a digit that this base lacks.
    InvalidDigit(u32),
    /// `0X1`, `1E3` or `1e+3`.
    NumberSpelling,
    /// Letters after a number that name no number type.
    UnknownSuffix,
}

/// What the grammar needs at some place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Expected {
    /// An expression.
    Expression,
    /// The second operand of an operator.
    Operand(BinaryOperator),
    /// A pattern.
    Pattern,
    /// A type.
    Type,
    /// A value name.
    Name,
    /// The name of a record's field.
    FieldName,
    /// A tag in a union type.
    Tag,
    /// The name of a type.
    TypeName,
    /// The name of a module.
    ModuleName,
    /// The name of an ability.
    Ability,
    /// The brackets after an opaque type's `implements`.
    AbilityList,
    /// A value or type in a list of exposed names.
    ExposedName,
    /// The brackets around such a list.
    ExposedList,
    /// A string without interpolation.
    String,
    /// The `=` of a definition.
    Equals,
    /// The `:` after a field's name.
    Colon,
    /// The `then` of an `if`.
    Then,
    /// The `is` of a `when`.
    Is,
    /// The first branch of a `when`.
    Branch,
    /// The `->` after a branch's pattern.
    BranchArrow,
    /// The `|` after a lambda's parameters.
    ClosingBar,
    /// The `->` after the parameters of a `\` lambda.
    LambdaArrow,
    /// The arrow after the parameters of a function type.
    TypeArrow,
    /// This word or symbol.
    Word(&'static str),
    /// A comma, or the end of this bracket.
    CommaOrClosing(Bracket),
    /// The end of this bracket.
    Closing(Bracket),
    /// Nothing more on the line.
    EndOfLine,
    /// Nothing more in the file.
    EndOfFile,
    /// A member in the declaration of an ability.
    Member,
    /// The `:` and the type after a member's name.
    MemberType,
}

/// What stands where something else is needed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Found {
    /// A name, keyword, number or symbol.
    Token(Box<str>),
    /// A string literal.
    String,
    /// The end of the line. The problem's place is the line's last token.
    EndOfLine,
    /// The end of the file. The problem's place is the file's last token.
    EndOfFile,
}

/// A shape of bracket.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bracket {
    /// `(` and `)`.
    Round,
    /// `[` and `]`.
    Square,
    /// `{` and `}`.
    Curly,
}

/// Syntax that people bring from other languages, or from older Roc.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Habit {
    /// `//`, `/*` or `--` to start a comment.
    Comment,
    /// `;`.
    Semicolon,
    /// A string in backticks.
    Backticks,
    /// `===`, `!==`, `/=` or `**` for this operator.
    Operator(BinaryOperator),
    /// `++` or `<>`.
    Concatenation,
    /// `<|`, `>>` or `<<`.
    Composition,
    /// `::`.
    DoubleColon,
    /// `x += 1` or `record.field = 1`.
    Assignment,
    /// `=` in a condition.
    EqualsInCondition,
    /// `x := 1`.
    ColonEquals,
    /// `condition ? a : b`.
    Ternary,
    /// `1..9`.
    Range,
    /// `list[0]`. The parser no longer reports it, since it is also the call `list([0])`.
    Indexing,
    /// `..rest` in a list or record.
    Spread,
    /// `..rest` in a pattern.
    RestName,
    /// `()`.
    Unit,
    /// `|| body`.
    NoParameters,
    /// `x => body`, `x -> body` or `lambda x: body`.
    Lambda,
    /// `|x| -> body`.
    ArrowAfterBars,
    /// `pattern => body`.
    FatArrow,
    /// A comma between branches.
    BranchComma,
    /// Braces around statements or branches.
    Braces,
    /// `{ x = 1 }`.
    EqualsInRecord,
    /// `{ record | x = 1 }`, `{ record with x = 1 }` or `{ a.b & x: 1 }`.
    RecordUpdate,
    /// `let`, `var` or `const` before a definition.
    Let,
    /// `def`, `fn` or `function`, or parameters left of the `=`.
    FunctionDefinition,
    /// `x : U8 = 1`.
    InlineAnnotation,
    /// `type`, `enum` or `struct`, or `Name = ...`.
    TypeDefinition,
    /// `match`, `case` or `switch`.
    Match,
    /// `elif` or `elsif`.
    ElseIf,
    /// `for` or `while`.
    Loop,
    /// `from` or `use`, or `import Module.{ name }`.
    Import,
    /// `List<U8>`.
    AngleBrackets,
    /// `a -> b -> c`.
    CurriedType,
    /// `x <- task`.
    Backpassing,
    /// `"\(x)"`.
    OldInterpolation,
    /// `interface Name exposes [...]` or `app "name" provides [...]`.
    OldHeader,
}

/// A part of Roc that is recognised but not compiled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Feature {
    /// `Name implements`, with members.
    AbilityDeclaration,
    /// `module { a } -> [...]`, or `import Module { a }`.
    ModuleParameters,
    /// A `package` header.
    PackageHeader,
    /// A `platform` header.
    PlatformHeader,
    /// A `hosted` header.
    HostedHeader,
}

impl Problem {
    pub(crate) fn new(kind: impl Into<ProblemKind>, span: Span) -> Self {
        Self { kind: kind.into(), span }
    }
}

impl From<Habit> for ProblemKind {
    fn from(habit: Habit) -> Self {
        Self::Habit(habit)
    }
}

impl From<LiteralProblem> for ProblemKind {
    fn from(problem: LiteralProblem) -> Self {
        Self::Literal(problem)
    }
}
