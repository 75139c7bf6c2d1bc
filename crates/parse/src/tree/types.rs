//! Written types.

use whittle_base::Span;

use super::{Ident, Path};

/// A written type and its place. Parentheses around a type leave no node.
#[derive(Clone, Copy, Debug)]
pub struct Type<'a> {
    /// What it is.
    pub kind: TypeKind<'a>,
    /// Its place.
    pub span: Span,
}

/// The forms of type.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum TypeKind<'a> {
    /// Text with a mistake that has been reported.
    Error,
    /// `_` or `_name`.
    Inferred,
    /// `*`.
    Wildcard,
    /// A named variable.
    Variable(&'a str),
    /// `Str`, `List a` or `Json.Value`.
    Apply {
        /// The type's name.
        head: &'a Path<'a>,
        /// The arguments.
        arguments: &'a [Type<'a>],
    },
    /// `a, b -> c` or `a, b => c`.
    Function {
        /// The parameters: one or more.
        parameters: &'a [Type<'a>],
        /// The result.
        result: &'a Type<'a>,
        /// Whether the arrow is `=>`.
        effectful: bool,
    },
    /// `{ a : b }rest`.
    Record {
        /// The fields.
        fields: &'a [FieldType<'a>],
        /// The extension.
        rest: Option<&'a Type<'a>>,
    },
    /// `(a, b)rest`.
    Tuple {
        /// The elements.
        elements: &'a [Type<'a>],
        /// The extension.
        rest: Option<&'a Type<'a>>,
    },
    /// `[A, B c]rest`.
    Union {
        /// The tags.
        tags: &'a [TagType<'a>],
        /// The extension.
        rest: Option<&'a Type<'a>>,
    },
    /// `body as Name a b`.
    As {
        /// The type that gets the name.
        body: &'a Type<'a>,
        /// The name.
        name: &'a Ident<'a>,
        /// The variables after the name.
        parameters: &'a [Ident<'a>],
    },
}

/// One field of a record type.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct FieldType<'a> {
    /// The field.
    pub name: Ident<'a>,
    /// Its type.
    pub value: Type<'a>,
    /// Whether it is written with `??` or `?`.
    pub optional: bool,
}

/// One tag of a union type.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct TagType<'a> {
    /// The tag.
    pub name: Ident<'a>,
    /// Its payloads.
    pub payloads: &'a [Type<'a>],
}

/// `a implements Eq & Hash`, after `where`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Constraint<'a> {
    /// The type variable.
    pub variable: Ident<'a>,
    /// The abilities: one or more.
    pub abilities: &'a [Path<'a>],
}
