//! Written types: annotations, aliases and opaque types.

use la_arena::{Arena, Idx};
use whittle_base::{Name, NumberType, Pool, Slice};

use crate::{BinderId, ExternalId};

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
    /// What its `where` clause promises.
    pub abilities: Abilities,
}

/// A built-in ability.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Ability {
    /// Values can be compared with `==`.
    Eq,
    /// Values can be keys.
    Hash,
    /// Values can be shown.
    Inspect,
}

impl Ability {
    /// Every ability.
    pub(crate) const ALL: &[Self] = &[Self::Eq, Self::Hash, Self::Inspect];

    /// The ability's name in Roc.
    pub fn name(self) -> &'static str {
        match self {
            Self::Eq => "Eq",
            Self::Hash => "Hash",
            Self::Inspect => "Inspect",
        }
    }
}

/// A set of abilities.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Abilities(u8);

impl Abilities {
    /// The empty set.
    pub const NONE: Self = Self(0);

    /// The set of one ability.
    pub const fn only(ability: Ability) -> Self {
        Self(1 << ability as u8)
    }

    /// The abilities in either set.
    pub const fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    /// Whether the set holds `ability`.
    pub const fn contains(self, ability: Ability) -> bool {
        self.0 & Self::only(ability).0 != 0
    }

    /// The abilities in the set.
    pub fn iter(self) -> impl Iterator<Item = Ability> {
        Ability::ALL.iter().copied().filter(move |&ability| self.contains(ability))
    }
}

/// An alias or an opaque type.
///
/// Every cycle among declarations passes through a union, and repeats its parameters unchanged.
/// A declaration that breaks this rule has been reported, and its body is [`TypeExpr::Error`].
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
    /// Every ability in the list.
    pub abilities: Abilities,
    /// The top-level functions that stand in for derived ones. Only the library has any.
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
