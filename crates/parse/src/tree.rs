//! The syntax tree, which both syntaxes share.
//!
//! The tree keeps what was written: sugar is not expanded and no name is resolved. Every node is
//! `Copy`, and borrows from the text and from the arena that it was parsed into.
//!
//! An `Error` node stands for text whose mistake has been reported. No path from a top-level
//! statement to a leaf is much longer than [`MAX_DEPTH`](crate::MAX_DEPTH).

mod expr;
mod file;
mod literal;
mod pattern;
mod types;

pub use expr::{
    BinaryOperator, Branch, Expr, ExprKind, FieldValue, Member, StringPart, UnaryOperator,
};
pub use file::{
    AbilityDeclaration, AbilityMember, Annotation, Definition, File, Header, HeaderKind,
    Implementation, Implements, Import, Ingest, Package, Platform, Statement, StatementKind,
    TypeDeclaration,
};
pub use literal::{Number, NumberForm};
pub use pattern::{FieldPattern, Pattern, PatternKind};
pub use types::{Constraint, FieldType, TagType, Type, TypeKind};
use whittle_base::Span;

/// A name as written, with its `!` if it has one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ident<'a> {
    /// The name.
    pub text: &'a str,
    /// Its place.
    pub span: Span,
}

/// A name that may have a module in front, such as `Json.Value.parse`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Path<'a> {
    /// The dotted name of the module, such as `Json.Value`.
    pub module: Option<&'a str>,
    /// The last part.
    pub name: &'a str,
    /// The place of the whole path.
    pub span: Span,
}
