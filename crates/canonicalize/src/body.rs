//! Desugared expressions, with every name resolved.
//!
//! Pipes, `?`, `??`, `try`, `^`, accessor functions and record builders are gone. Positions live
//! in [`Spans`](crate::Spans), and types in the solver's side tables.

use la_arena::{Arena, Idx};
use whittle_base::{Name, Pool, Slice};

use crate::{
    AbilityId, AnnotationId, ExternalId, FieldPattern, ImportId, Number, Pattern, PatternId,
    TypeDeclarationId,
};

/// An expression in a [`Body`]. Each has one parent.
pub type ExprId = Idx<Expr>;
/// A named value in a [`Body`].
pub type BinderId = Idx<Binder>;
/// A definition in a [`Body`], at the top level or in a block.
pub type DefinitionId = Idx<Definition>;
/// A number literal in a [`Body`].
pub type NumberId = Idx<Number>;
/// A string literal in a [`Body`].
pub type TextId = Idx<Box<str>>;

/// The code of one module, as arenas.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Body {
    /// Every expression.
    pub exprs: Arena<Expr>,
    /// Every pattern.
    pub patterns: Arena<Pattern>,
    /// Every named value.
    pub binders: Arena<Binder>,
    /// Every definition.
    pub definitions: Arena<Definition>,
    /// Every number literal.
    pub numbers: Arena<Number>,
    /// Every string literal, with its escapes resolved.
    pub texts: Arena<Box<str>>,
    /// Arguments, payloads and items.
    pub expr_lists: Pool<ExprId>,
    /// Parameters, payloads, items and alternatives.
    pub pattern_lists: Pool<PatternId>,
    /// The values that failed expects show.
    pub binder_lists: Pool<BinderId>,
    /// The members of groups.
    pub definition_lists: Pool<DefinitionId>,
    /// The fields of record literals and updates.
    pub fields: Pool<FieldValue>,
    /// The fields of record patterns.
    pub field_patterns: Pool<FieldPattern>,
    /// The branches of `when`s.
    pub branches: Pool<Branch>,
    /// The statements of blocks.
    pub statements: Pool<Statement>,
}

/// A named value. The alternatives of an or-pattern share one binder for each name.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Binder {
    /// The name, with its `!` if it has one.
    pub name: Name,
    /// Whether a desugaring made the name up, so that users should not be shown it.
    pub synthetic: bool,
}

/// `pattern = value`, with its annotation.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Definition {
    /// The left side, which is [`Pattern::Bind`] unless the definition destructures.
    pub pattern: PatternId,
    /// The right side.
    pub value: ExprId,
    /// The written type.
    pub annotation: Option<AnnotationId>,
}

/// Definitions that must be solved together: one alone, or functions that call each other. At the
/// top level these may include other named values, if every cycle passes through a lambda's body.
#[derive(Clone, Copy, Debug)]
pub struct Group {
    /// The definitions, in source order.
    pub members: Slice<DefinitionId>,
    /// Whether a member refers to a member.
    pub recursive: bool,
}

/// An expression.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Expr {
    /// Stands for code with a mistake that has been reported. It has any type.
    Error,
    /// A number or character literal.
    Number(NumberId),
    /// A string literal.
    Text(TextId),
    /// Strings to join, from `"a${b}c"`.
    Interpolation(Slice<ExprId>),
    /// A value of this module, local or top-level.
    Variable(BinderId),
    /// A value of another module. If its import has [arguments](crate::Import::arguments), this
    /// reads those too.
    External(ExternalId),
    /// The body of a library function that has an annotation alone: the back end supplies it.
    Primitive(Name),
    /// The contents of a file, from `import "file" as name`. It is a `Str` or a `List U8`.
    Ingested(ImportId),
    /// A list literal.
    List(Slice<ExprId>),
    /// A tuple literal.
    Tuple(Slice<ExprId>),
    /// A record literal. No field occurs twice.
    Record(Slice<FieldValue>),
    /// `{ record & fields }`.
    Update {
        /// The record to copy.
        record: ExprId,
        /// The fields to replace. None occurs twice.
        fields: Slice<FieldValue>,
    },
    /// `record.field`.
    Field {
        /// The record.
        record: ExprId,
        /// The field to read.
        field: Name,
    },
    /// `tuple.0`.
    Element {
        /// The tuple.
        tuple: ExprId,
        /// The position to read.
        index: u32,
    },
    /// A tag with its payloads. With none, it is a function wherever its type is one.
    Tag {
        /// The tag.
        name: Name,
        /// The payloads.
        payloads: Slice<ExprId>,
    },
    /// `@Name(value)`. A bare `@Name` is a lambda around this.
    Wrap {
        /// The opaque type.
        opaque: TypeDeclarationId,
        /// The value inside.
        value: ExprId,
    },
    /// A function of one parameter or more.
    Lambda {
        /// The parameters.
        parameters: Slice<PatternId>,
        /// The result.
        body: ExprId,
    },
    /// A call.
    Call {
        /// The function.
        callee: ExprId,
        /// The arguments.
        arguments: Slice<ExprId>,
    },
    /// `-operand` or `!operand`.
    Unary {
        /// The operator.
        operator: UnaryOperator,
        /// The operand.
        operand: ExprId,
    },
    /// `left + right` and its kin.
    Binary {
        /// The operator.
        operator: BinaryOperator,
        /// The first operand.
        left: ExprId,
        /// The second operand.
        right: ExprId,
    },
    /// `if a then b else c`.
    If {
        /// The test.
        condition: ExprId,
        /// The result if it holds.
        then: ExprId,
        /// The result if it does not.
        otherwise: ExprId,
    },
    /// A match.
    When {
        /// The value to match.
        condition: ExprId,
        /// The branches, first to last.
        branches: Slice<Branch>,
        /// The syntax that it stands for.
        origin: WhenOrigin,
    },
    /// Statements in the order in which they run, then a result.
    Block {
        /// The statements. A group comes before every statement that refers to it.
        statements: Slice<Statement>,
        /// The block's value.
        result: ExprId,
    },
    /// Leaves the innermost lambda with a value, or else the top-level `expect` with `{}`. It has
    /// any type.
    Return(ExprId),
    /// Ends the program with a message. It has any type.
    Crash(ExprId),
    /// Prints a value to standard error, and has that value.
    Dbg(ExprId),
    /// Records a failure if a condition does not hold. It has type `{}`.
    Expect {
        /// The test.
        condition: ExprId,
        /// The values to show on failure: those that the test reads, and that are in scope here.
        shown: Slice<BinderId>,
    },
    /// The body of a member of an ability: the implementation that its type chooses.
    Member {
        /// The ability.
        ability: AbilityId,
        /// The member's position there.
        index: u32,
    },
    /// The body of a name that has an annotation alone. It has any type, and using it crashes.
    Undefined(BinderId),
    /// The body of the definition of the module's [`Parameters`](crate::Parameters): the record
    /// that an import gives.
    Parameters,
}

/// A prefix operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum UnaryOperator {
    /// `-`.
    Negate,
    /// `!`.
    Not,
}

impl UnaryOperator {
    /// The operator as it is written.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Negate => "-",
            Self::Not => "!",
        }
    }
}

/// An infix operator that is not sugar for something else.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BinaryOperator {
    /// `+`.
    Add,
    /// `-`.
    Subtract,
    /// `*`.
    Multiply,
    /// `/`.
    Divide,
    /// `//`.
    DivideTruncating,
    /// `%`.
    Remainder,
    /// `==`.
    Equal,
    /// `!=`.
    NotEqual,
    /// `<`.
    Less,
    /// `<=`.
    LessOrEqual,
    /// `>`.
    Greater,
    /// `>=`.
    GreaterOrEqual,
    /// `and`, which evaluates its second operand only if the first is true.
    And,
    /// `or`, which evaluates its second operand only if the first is false.
    Or,
}

impl BinaryOperator {
    /// The operator as it is written.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::DivideTruncating => "//",
            Self::Remainder => "%",
            Self::Equal => "==",
            Self::NotEqual => "!=",
            Self::Less => "<",
            Self::LessOrEqual => "<=",
            Self::Greater => ">",
            Self::GreaterOrEqual => ">=",
            Self::And => "and",
            Self::Or => "or",
        }
    }
}

/// The syntax that a match was written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum WhenOrigin {
    /// `when` or `match`.
    Written,
    /// `?` or `try`: the branches are `Ok(value)`, then `Err(error)`.
    Try,
    /// `??`: the branches are `Ok(value)`, then `Err(_)`.
    Default,
}

/// One branch of a match.
#[derive(Clone, Copy, Debug)]
pub struct Branch {
    /// The pattern, which is [`Pattern::Or`] if there are several.
    pub pattern: PatternId,
    /// The test after `if`.
    pub guard: Option<ExprId>,
    /// The result.
    pub body: ExprId,
}

/// One step of a block.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Statement {
    /// Local definitions.
    Define(Group),
    /// An expression of type `{}`, run for its effect.
    Run(ExprId),
    /// An expression of any type whose value is dropped, such as the statement `dbg x`.
    Discard(ExprId),
}

/// `name: value` in a record.
#[derive(Clone, Copy, Debug)]
pub struct FieldValue {
    /// The field.
    pub name: Name,
    /// Its value.
    pub value: ExprId,
}
