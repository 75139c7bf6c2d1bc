//! Expressions.

use whittle_base::Span;

use super::{Ident, Number, Pattern, Statement};

/// An expression and its place.
#[derive(Clone, Copy, Debug)]
pub struct Expr<'a> {
    /// What it is.
    pub kind: ExprKind<'a>,
    /// Its place.
    pub span: Span,
}

/// The forms of expression.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum ExprKind<'a> {
    /// Text with a mistake that has been reported, and the value names that occur in it. Those
    /// that are in scope should count as used.
    Error(&'a [Ident<'a>]),
    /// A number or character literal.
    Number(&'a Number),
    /// A string literal without interpolation, with its escapes resolved.
    Text(&'a str),
    /// A string literal with at least one interpolation.
    Interpolation(&'a [StringPart<'a>]),
    /// A value name. It may be `_` or start with one, which is no syntax error.
    Variable(&'a str),
    /// `Module.name`.
    Qualified {
        /// The dotted name of the module.
        module: &'a str,
        /// The value.
        name: &'a str,
    },
    /// A tag. Its payloads are the arguments of a [`Call`](Self::Call).
    Tag(&'a str),
    /// `@Name`, without the `@`.
    Opaque(&'a str),
    /// `.field` or `.0`, as a function.
    Accessor(Member<'a>),
    /// `&field`, as a function.
    Updater(&'a str),
    /// The word `crash`. Like `dbg` and `try`, it is applied by a call or a pipe.
    Crash,
    /// The word `dbg`, other than at the start of a [`Dbg`](super::StatementKind::Dbg) statement.
    Dbg,
    /// The word `try`.
    Try,
    /// `[a, b]`.
    List(&'a [Expr<'a>]),
    /// `(a, b)`, with two elements or more.
    Tuple(&'a [Expr<'a>]),
    /// `(a)`, which a pipe treats differently from `a`.
    Parenthesized(&'a Expr<'a>),
    /// `{ a: b, c }`.
    Record(&'a [FieldValue<'a>]),
    /// `{ record & a: b }`.
    Update {
        /// The record to copy: a [`Variable`](Self::Variable) or [`Qualified`](Self::Qualified).
        record: &'a Expr<'a>,
        /// The fields to replace.
        fields: &'a [FieldValue<'a>],
    },
    /// `{ combiner <- a: b, _: c }`.
    Builder {
        /// The name of the function that joins two fields.
        combiner: &'a Expr<'a>,
        /// The fields, whose number the parser does not check.
        fields: &'a [FieldValue<'a>],
    },
    /// `target.field` or `target.0`.
    Access {
        /// The record or tuple.
        target: &'a Expr<'a>,
        /// The part to read.
        member: Member<'a>,
    },
    /// `operand?`.
    Propagate(&'a Expr<'a>),
    /// `f(a, b)` or `f a b`.
    Call {
        /// What is applied.
        callee: &'a Expr<'a>,
        /// The arguments. There are none in `f()`.
        arguments: &'a [Expr<'a>],
        /// Whether the form is `f(a, b)`.
        parenthesized: bool,
    },
    /// `-operand` or `!operand`. A minus on a number literal is part of the literal instead.
    Unary {
        /// The operator.
        operator: UnaryOperator,
        /// The operand.
        operand: &'a Expr<'a>,
    },
    /// `left + right` and its kin, grouped by precedence.
    Binary {
        /// The operator.
        operator: BinaryOperator,
        /// The operator's place.
        operator_span: Span,
        /// The first operand.
        left: &'a Expr<'a>,
        /// The second operand.
        right: &'a Expr<'a>,
    },
    /// `|a, b| body` or `\a, b -> body`.
    Lambda {
        /// The parameters: one or more.
        parameters: &'a [Pattern<'a>],
        /// The result.
        body: &'a Expr<'a>,
    },
    /// `if a then b else c`. An `else if` is an `If` in `otherwise`.
    If {
        /// The test.
        condition: &'a Expr<'a>,
        /// The result if it holds.
        then: &'a Expr<'a>,
        /// The result if it does not.
        otherwise: &'a Expr<'a>,
    },
    /// `when` or `match`.
    When {
        /// The value to match.
        condition: &'a Expr<'a>,
        /// The branches. Only a `match` can have none.
        branches: &'a [Branch<'a>],
    },
    /// One statement or more, then a result.
    Block {
        /// The statements. A `return` with code after it is an expression statement.
        statements: &'a [Statement<'a>],
        /// The value. After a final `expect`, it is an empty record with an empty span.
        result: &'a Expr<'a>,
    },
    /// `return value`.
    Return(&'a Expr<'a>),
}

/// A piece of a string with interpolation.
#[derive(Clone, Copy, Debug)]
pub enum StringPart<'a> {
    /// Text that is not empty, with its escapes resolved.
    Text(&'a str),
    /// `${value}` or `$(value)`.
    Value(Expr<'a>),
}

/// What follows the dot of an access.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Member<'a> {
    /// A record's field.
    Field(&'a str),
    /// A tuple's position.
    Element(u32),
}

/// One field between the braces of a record, an update or a builder.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct FieldValue<'a> {
    /// The field. Only in a builder may it be `_` or start with one.
    pub name: Ident<'a>,
    /// Its value. For `{ a }` this is the variable `a`, in the same place as the name.
    pub value: Expr<'a>,
}

/// One branch of a match.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Branch<'a> {
    /// The pattern.
    pub pattern: Pattern<'a>,
    /// The test after `if`.
    pub guard: Option<&'a Expr<'a>>,
    /// The result.
    pub body: Expr<'a>,
}

/// A prefix operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOperator {
    /// `-`.
    Negate,
    /// `!`.
    Not,
}

/// An infix operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BinaryOperator {
    /// `^`.
    Power,
    /// `*`.
    Multiply,
    /// `/`.
    Divide,
    /// `//`.
    DivideTruncating,
    /// `%`.
    Remainder,
    /// `+`.
    Add,
    /// `-`.
    Subtract,
    /// `??`.
    Default,
    /// `?` with a space on both sides.
    MapError,
    /// `|>`.
    Pipe,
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
    /// `and` or `&&`.
    And,
    /// `or` or `||`.
    Or,
}

impl BinaryOperator {
    /// The operator's usual spelling.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Power => "^",
            Self::Multiply => "*",
            Self::Divide => "/",
            Self::DivideTruncating => "//",
            Self::Remainder => "%",
            Self::Add => "+",
            Self::Subtract => "-",
            Self::Default => "??",
            Self::MapError => "?",
            Self::Pipe => "|>",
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
