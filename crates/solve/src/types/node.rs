//! The nodes of the graph.

use whittle_base::{Index, Name, NumberType, Slice, Span};
use whittle_canonicalize::{Abilities, TypeDeclarationId};

use super::bound::ModuleId;
use super::variable::Variable;

/// A type in a [`Types`](crate::Types) table.
pub type TypeId = Index<Type>;

/// A place in any module of a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The module.
    pub module: ModuleId,
    /// The place in its text.
    pub span: Span,
}

/// One node of a type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Type {
    /// A type, row, number kind, effect or presence that is not fixed.
    Variable(Variable),
    /// The same as another type. [`get`](crate::Types::get) never returns it.
    Link(TypeId),
    /// The type of code with a mistake that has been reported. It agrees with every type.
    Error,
    /// A name for a type.
    Alias {
        /// The name.
        name: Name,
        /// The arguments, for printing only. See [`crate::Types::alias_tail`] for the last.
        arguments: Slice<TypeId>,
        /// The type that it stands for.
        real: TypeId,
    },
    /// An opaque type. What it wraps is in its own module's [`Solved::opaques`](crate::Solved).
    Opaque {
        /// Which one.
        opaque: Index<OpaqueType>,
        /// The arguments. If any parameter extends a union, those are left out, and what the type
        /// wraps comes last. A [`Type::Alias`] above it then has the arguments as written.
        arguments: Slice<TypeId>,
    },
    /// `Bool`.
    Bool,
    /// `Str`.
    Str,
    /// `List a`.
    List(TypeId),
    /// `Box a`.
    Box(TypeId),
    /// A number. `Num a` is `Num(a)`, `Int a` is `Num(Integer(a))`, and `U8` is
    /// `Num(Integer(Precision(U8)))`.
    Num(TypeId),
    /// Under [`Type::Num`]: a whole number.
    Integer(TypeId),
    /// Under [`Type::Num`]: a fraction.
    Fraction(TypeId),
    /// Under [`Type::Integer`] or [`Type::Fraction`]: the exact type.
    Precision(NumberType),
    /// A function.
    Function {
        /// The parameters.
        parameters: Slice<TypeId>,
        /// The result.
        result: TypeId,
        /// [`Type::Pure`], [`Type::Effectful`], or a variable for a pure function that may be used
        /// as either. It has no bearing on values.
        effect: TypeId,
    },
    /// The effect of `->`.
    Pure,
    /// The effect of `=>`.
    Effectful,
    /// A record.
    Record {
        /// The fields, ordered by [`Name`].
        fields: Slice<Field>,
        /// The other fields: a variable, another record, or [`Type::EmptyRecord`].
        rest: TypeId,
    },
    /// `{}`.
    EmptyRecord,
    /// A tuple: a record whose fields are named `0`, `1` and so on.
    Tuple {
        /// The elements, ordered by [`Name`].
        fields: Slice<Field>,
        /// The other elements: a variable, another tuple, or [`Type::EmptyTuple`].
        rest: TypeId,
    },
    /// The end of a closed tuple.
    EmptyTuple,
    /// The presence of a field that the record has.
    Present,
    /// The presence of an optional field that the record lacks.
    Absent,
    /// A tag union.
    Union {
        /// The tags, ordered by [`Name`].
        tags: Slice<Tag>,
        /// The other tags: a variable, another union, or [`Type::EmptyUnion`].
        rest: TypeId,
    },
    /// `[]`.
    EmptyUnion,
}

/// A pattern for the types that have no parts, nor anything else to tell them apart.
macro_rules! constants {
    () => {
        Type::Error
            | Type::Bool
            | Type::Str
            | Type::Pure
            | Type::Effectful
            | Type::EmptyRecord
            | Type::EmptyTuple
            | Type::Present
            | Type::Absent
            | Type::EmptyUnion
    };
}
pub(crate) use constants;

/// A tag of a union.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Tag {
    /// The tag.
    pub name: Name,
    /// Its payloads.
    pub payloads: Slice<TypeId>,
    /// The code that put the tag in the union, for messages.
    pub(crate) origin: Index<Location>,
}

/// A field of a record or tuple.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Field {
    /// The field.
    pub name: Name,
    /// Its type.
    pub value: TypeId,
    /// [`Type::Present`], [`Type::Absent`], or a variable for an optional field.
    pub presence: TypeId,
}

/// The identity of an opaque type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct OpaqueType {
    /// The module that declares it.
    pub module: ModuleId,
    /// Its declaration there.
    pub declaration: TypeDeclarationId,
    /// Its name.
    pub name: Name,
    /// What it implements.
    pub abilities: Abilities,
    /// Whether it wraps a function that takes values of one of its arguments.
    pub(crate) takes_inputs: bool,
}

/// A flow that outlasts the settling of its definition: whatever `tail` holds goes into `target`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct TailFlow {
    pub(crate) tail: TypeId,
    /// A union that ends in `tail`. Its tags are the ones that `tail` can never hold.
    pub(crate) full: TypeId,
    pub(crate) target: TypeId,
    pub(crate) kind: FlowKind,
}

/// Why a scheme has a flow.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FlowKind {
    /// The body passes a refined name on.
    Inferred,
    /// The annotation has one row name behind different tags.
    Written,
    /// The body returns a name that was refined outside it, and the flow's tail is from there too.
    Arrival,
}

impl TailFlow {
    pub(crate) fn map(self, mut map: impl FnMut(TypeId) -> TypeId) -> Self {
        Self { tail: map(self.tail), full: map(self.full), target: map(self.target), ..self }
    }
}
