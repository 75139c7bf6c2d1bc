//! Written types: annotations, aliases and opaque types.

use la_arena::{Arena, Idx};
use whittle_base::{Name, NumberType, Pool, Slice};

use crate::{Abilities, Ability, AbilityDeclaration, BinderId, Bound, ExternalId, Implementation};

/// A written type in [`WrittenTypes`].
pub type TypeExprId = Idx<TypeExpr>;
/// A type variable in [`WrittenTypes`].
pub type TypeVariableId = Idx<TypeVariable>;
/// An annotation in [`WrittenTypes`].
pub type AnnotationId = Idx<Annotation>;
/// An alias or opaque type in [`WrittenTypes`].
pub type TypeDeclarationId = Idx<TypeDeclaration>;

/// The written types of one module, as arenas.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct WrittenTypes {
    /// Every written type.
    pub exprs: Arena<TypeExpr>,
    /// Every named type variable.
    pub variables: Arena<TypeVariable>,
    /// Every annotation.
    pub annotations: Arena<Annotation>,
    /// Every alias and opaque type, those declared in blocks and by `as` included.
    pub declarations: Arena<TypeDeclaration>,
    /// Every ability.
    pub abilities: Arena<AbilityDeclaration>,
    /// The bounds of variables.
    pub bounds: Pool<Bound>,
    /// Arguments, payloads and elements.
    pub expr_lists: Pool<TypeExprId>,
    /// Parameters, and the variables that annotations introduce.
    pub variable_lists: Pool<TypeVariableId>,
    /// The fields of record types.
    pub fields: Pool<FieldType>,
    /// The tags of union types.
    pub tags: Pool<TagType>,
}

/// The type written for a definition.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Annotation {
    /// The type.
    pub root: TypeExprId,
    /// The variables that no enclosing annotation has introduced already.
    pub introduces: Slice<TypeVariableId>,
}

/// A named type variable.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct TypeVariable {
    /// The name.
    pub name: Name,
    /// What its `where` clause promises. No ability occurs twice.
    pub bounds: Slice<Bound>,
    /// The built-in abilities among those.
    pub abilities: Abilities,
}

/// An alias or an opaque type.
///
/// Every cycle among declarations passes through a union, and comes back with its parameters
/// unchanged, though their order may differ on the way. A declaration that breaks this rule has
/// been reported, and its body is [`TypeExpr::Error`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct TypeDeclaration {
    /// The type's name.
    pub name: Name,
    /// The parameters.
    pub parameters: Slice<TypeVariableId>,
    /// What the name stands for, or wraps.
    pub body: TypeExprId,
    /// What an opaque type implements. An alias has `None`.
    pub opaque: Option<Opaque>,
    /// Whether the body leads back to this declaration.
    pub recursive: bool,
}

/// The `implements` list of an opaque type.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Opaque {
    /// The list. No ability occurs twice.
    pub implementations: Vec<Implementation>,
    /// The built-in abilities in it.
    pub abilities: Abilities,
    /// Those of them that are not derived, each with the top-level name that implements it.
    pub custom: Vec<(Ability, BinderId)>,
}

/// A written type.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum TypeExpr {
    /// Stands for a type with a mistake that has been reported.
    Error,
    /// `_`: a type to infer.
    Inferred,
    /// `*`: a variable that occurs nowhere else.
    Wildcard,
    /// A named variable.
    Variable(TypeVariableId),
    /// A type name with its arguments. The solver checks their number.
    Apply {
        /// What the name refers to.
        head: TypeName,
        /// The arguments.
        arguments: Slice<TypeExprId>,
    },
    /// `a, b -> c` or `a, b => c`.
    Function {
        /// The parameters.
        parameters: Slice<TypeExprId>,
        /// The result.
        result: TypeExprId,
        /// Whether the arrow is `=>`.
        effectful: bool,
    },
    /// `{ a : b }rest`. No field is written twice.
    Record {
        /// The fields.
        fields: Slice<FieldType>,
        /// The extension.
        rest: Option<TypeExprId>,
    },
    /// `(a, b)rest`.
    Tuple {
        /// The elements.
        elements: Slice<TypeExprId>,
        /// The extension.
        rest: Option<TypeExprId>,
    },
    /// `[A, B c]rest`. No tag is written twice.
    Union {
        /// The tags.
        tags: Slice<TagType>,
        /// The extension.
        rest: Option<TypeExprId>,
    },
}

/// What a type name refers to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TypeName {
    /// A type that the compiler knows without the library.
    Builtin(BuiltinType),
    /// A type of this module.
    Declared(TypeDeclarationId),
    /// A type of another module.
    External(ExternalId),
}

/// A type that the compiler knows without the library.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BuiltinType {
    /// `U8` and its kin.
    Number(NumberType),
    /// `Num a`.
    Num,
    /// `Int a`.
    Int,
    /// `Frac a`.
    Frac,
    /// `Integer a`, which `Int a` puts under `Num`.
    Integer,
    /// `FloatingPoint a`, which `Frac a` puts under `Num`.
    FloatingPoint,
    /// `Unsigned8` and its kin: `U8` is `Int Unsigned8`.
    Precision(NumberType),
    /// `Bool`.
    Bool,
    /// `Str`.
    Str,
    /// `List a`.
    List,
    /// `Box a`.
    Box,
    /// `Result ok err`, an alias for `[Ok ok, Err err]`.
    Result,
}

impl BuiltinType {
    /// The built-in types whose names no module may declare.
    pub(crate) fn reserved() -> impl Iterator<Item = Self> {
        use BuiltinType::*;
        NumberType::ALL
            .map(Number)
            .into_iter()
            .chain([Num, Int, Frac, Bool, Str, List, Box, Result])
    }

    /// The built-in type called `name`, which may be a part of a number type such as `Integer`.
    pub(crate) fn named(name: &str) -> Option<Self> {
        let precisions = NumberType::ALL.map(Self::Precision);
        let mut types =
            Self::reserved().chain([Self::Integer, Self::FloatingPoint]).chain(precisions);
        types.find(|builtin| builtin.name() == name)
    }

    /// The type's name in Roc.
    pub fn name(self) -> &'static str {
        match self {
            Self::Number(number) => number.name(),
            Self::Integer => "Integer",
            Self::FloatingPoint => "FloatingPoint",
            Self::Precision(number) => precision_name(number),
            Self::Num => "Num",
            Self::Int => "Int",
            Self::Frac => "Frac",
            Self::Bool => "Bool",
            Self::Str => "Str",
            Self::List => "List",
            Self::Box => "Box",
            Self::Result => "Result",
        }
    }

    /// The library module whose name may qualify the type's, as in `Num.U8`.
    pub(crate) fn module(self) -> &'static str {
        match self {
            Self::Bool | Self::Str | Self::List | Self::Box | Self::Result => self.name(),
            Self::Number(_)
            | Self::Num
            | Self::Int
            | Self::Frac
            | Self::Integer
            | Self::FloatingPoint
            | Self::Precision(_) => "Num",
        }
    }
}

fn precision_name(number: NumberType) -> &'static str {
    match number {
        NumberType::U8 => "Unsigned8",
        NumberType::U16 => "Unsigned16",
        NumberType::U32 => "Unsigned32",
        NumberType::U64 => "Unsigned64",
        NumberType::U128 => "Unsigned128",
        NumberType::I8 => "Signed8",
        NumberType::I16 => "Signed16",
        NumberType::I32 => "Signed32",
        NumberType::I64 => "Signed64",
        NumberType::I128 => "Signed128",
        NumberType::F32 => "Binary32",
        NumberType::F64 => "Binary64",
        NumberType::Dec => "Decimal",
    }
}

/// One field of a written record type.
#[derive(Clone, Copy, Debug)]
pub struct FieldType {
    /// The field.
    pub name: Name,
    /// Its type.
    pub value: TypeExprId,
    /// Whether it is written with `??` or `?`, so that callers may leave it out.
    pub optional: bool,
}

/// One tag of a written union type.
#[derive(Clone, Copy, Debug)]
pub struct TagType {
    /// The tag.
    pub name: Name,
    /// Its payloads.
    pub payloads: Slice<TypeExprId>,
}
