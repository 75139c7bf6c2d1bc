//! Patterns.

use whittle_base::Span;

use super::{Expr, Ident, Number};

/// A pattern and its place. Parentheses around a pattern leave no node.
#[derive(Clone, Copy, Debug)]
pub struct Pattern<'a> {
    /// What it is.
    pub kind: PatternKind<'a>,
    /// Its place.
    pub span: Span,
}

/// The forms of pattern.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum PatternKind<'a> {
    /// Text with a mistake that has been reported, and the names that it may have meant to bind.
    /// Binding those that are new keeps their uses from being reported as unknown.
    Error(&'a [Ident<'a>]),
    /// `_` or `_name`, as written.
    Wildcard(&'a str),
    /// A name to bind.
    Name(&'a str),
    /// A number or character literal.
    Number(&'a Number),
    /// A string literal, with its escapes resolved.
    Text(&'a str),
    /// `Tag`, `Tag(a, b)` or `Tag a b`.
    Tag {
        /// The tag, which starts where the pattern does.
        name: &'a str,
        /// The payloads.
        payloads: &'a [Pattern<'a>],
    },
    /// `@Name(a)` or `@Name a`.
    Opaque {
        /// The type, without the `@`.
        name: &'a str,
        /// The pattern for the value inside.
        pattern: &'a Pattern<'a>,
    },
    /// `(a, b)`, with two elements or more.
    Tuple(&'a [Pattern<'a>]),
    /// `{ a, b: c, d ?? e }`.
    Record(&'a [FieldPattern<'a>]),
    /// `[a, b]`. At most one item is a [`Rest`](Self::Rest).
    List(&'a [Pattern<'a>]),
    /// `..` or `.. as name`, which occurs only as an item of a list.
    Rest(Option<Ident<'a>>),
    /// `a | b`, with two alternatives or more.
    Or(&'a [Pattern<'a>]),
    /// `pattern as name`.
    As {
        /// What the value must match.
        pattern: &'a Pattern<'a>,
        /// The name for the whole value. It may start with `_`.
        name: Ident<'a>,
    },
}

/// One field of a record pattern.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct FieldPattern<'a> {
    /// The field.
    pub name: Ident<'a>,
    /// What it must match. Without a `:` this binds the field's name, in the same place.
    pub pattern: Pattern<'a>,
    /// The value after `??` or `?`. With one, the pattern is a name or a wildcard.
    pub default: Option<&'a Expr<'a>>,
}
