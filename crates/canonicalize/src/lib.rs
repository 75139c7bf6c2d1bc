//! Name resolution and desugaring for the Whittle compiler.
//!
//! [`canonicalize`] turns one file's syntax tree into a [`Module`]: its names resolved, its sugar
//! expanded, and its definitions in the order of their dependencies. It looks at no other file, and
//! the module borrows nothing from the tree. A front end for another syntax uses a [`Builder`].
//!
//! ```
//! use whittle_canonicalize::{Options, canonicalize, dump};
//! use whittle_parse::{Bump, Syntax, parse};
//!
//! let arena = Bump::new();
//! let parsed = parse(&arena, "four = 2 |> double\ndouble = |n| n * 2\n", Syntax::Roc);
//! let result = canonicalize(&parsed.file, Options::default());
//! assert!(result.problems.is_empty());
//! assert!(dump(&result.module).starts_with("double = |n| n * 2\n\nfour = double(2)\n"));
//! ```

#![warn(clippy::wildcard_enum_match_arm, clippy::match_wildcard_for_single_variants)]

mod ability;
mod annotation;
mod arena;
mod body;
mod builder;
mod cycles;
mod dump;
mod module;
mod number;
mod options;
mod pattern;
mod primitives;
mod problem;
mod recursion;
mod resolve;
mod validate;

pub use ability::{
    Abilities, Ability, AbilityDeclaration, AbilityId, AbilityMember, AbilityName, Bound,
    Implementation, ImplementedMember,
};
pub use annotation::{
    Annotation, AnnotationId, BuiltinType, FieldType, Opaque, TagType, TypeDeclaration,
    TypeDeclarationId, TypeExpr, TypeExprId, TypeName, TypeVariable, TypeVariableId, WrittenTypes,
};
pub use body::{
    BinaryOperator, Binder, BinderId, Body, Branch, Definition, DefinitionId, Expr, ExprId,
    FieldValue, Group, NumberId, Statement, TextId, UnaryOperator, WhenOrigin,
};
pub use builder::Builder;
pub use dump::dump;
pub use module::{
    Entry, External, ExternalId, Import, ImportId, ImportKind, Module, PLATFORM_MODULES,
    Parameters, Source, Spans, TopLevelExpect,
};
pub use number::{Number, NumberClass};
pub use options::{ModuleKind, Options};
pub use pattern::{FieldPattern, ListRest, Pattern, PatternId};
pub use problem::{
    AbilityProblem, Feature, Flaw, NameKind, Problem, ProblemKind, Repeated, UnusedKind,
};
pub use validate::validate;
use whittle_parse::tree::File;

/// A module and what is wrong with it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Canonicalized {
    /// The module. Error nodes stand for the parts that have mistakes.
    pub module: Module,
    /// The errors and warnings, in source order.
    pub problems: Vec<Problem>,
}

/// Resolves the names of a file, expands its sugar, and sorts its definitions.
pub fn canonicalize(file: &File<'_>, options: Options<'_>) -> Canonicalized {
    resolve::resolve(file, options)
}
