//! What can go wrong only once types are concrete.

use whittle_base::{NumberType, Span};
use whittle_canonicalize::Number;
use whittle_solve::ModuleId;

/// An error that specialisation found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// The module that it is in.
    pub module: ModuleId,
    /// Its place there.
    pub span: Span,
    /// What is wrong.
    pub kind: ProblemKind,
}

/// What is wrong.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ProblemKind {
    /// A literal of a polymorphic definition does not fit the type that a use gives it.
    #[non_exhaustive]
    NumberRange {
        /// The literal.
        literal: Number,
        /// The type that it does not fit.
        target: NumberType,
    },
    /// A file that is embedded as a `Str` is not UTF-8.
    #[non_exhaustive]
    EmbeddedText {
        /// The offset of the first bad byte.
        offset: usize,
    },
    /// The program is past a limit.
    Limit(Limit),
    /// The program needs something that the back end does not have, which is named.
    Unsupported(Box<str>),
}

/// A bound on the work that a program may ask of the compiler.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Limit {
    /// The expressions in the second and later copies of polymorphic definitions.
    Specialisations,
    /// The steps taken to make types concrete.
    TypeSize,
    /// The bytes of one value, without what it keeps on the heap.
    ValueSize,
    /// The size of one decision tree.
    MatchSize,
}
