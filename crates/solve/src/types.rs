//! Types, as a graph in arenas.
//!
//! A recursive type is a cycle in the graph, and every cycle passes through a union or an opaque
//! type's declaration. A row is a run of tags or fields and a `rest`, which may be another row:
//! [`Types::union`] and [`Types::record`] flatten it.

use whittle_base::{Index, Name, Names, NumberType, Pool, Slice, Span};
use whittle_canonicalize::{Abilities, TypeDeclarationId};

use crate::Variable;
use crate::store::{Facts, Flag, Records, Tuples, Unions};

/// A type in a [`Types`] table.
pub type TypeId = Index<Type>;

/// A number that the caller gives each module of a program, to tell their opaque types apart.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ModuleId(pub u32);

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
    /// The same as another type. [`Types::get`] never returns it.
    Link(TypeId),
    /// The type of code with a mistake that has been reported. It agrees with every type.
    Error,
    /// A name for a type.
    Alias {
        /// The name.
        name: Name,
        /// The arguments, for printing only. See [`Types::alias_tail`] for the last.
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

/// The types of one module.
#[derive(Clone, Debug)]
pub struct Types {
    pub(crate) names: Names,
    pub(crate) nodes: Pool<Type>,
    pub(crate) lists: Pool<TypeId>,
    pub(crate) tags: Pool<Tag>,
    pub(crate) fields: Pool<Field>,
    pub(crate) opaques: Pool<OpaqueType>,
    pub(crate) origins: Pool<Location>,
    /// The names of the first few elements of tuples: as many as any tuple pattern has.
    pub(crate) digits: Vec<Name>,
    /// Runs parallel to `nodes`.
    pub(crate) facts: Vec<Facts>,
}

impl Types {
    /// The module's names, and after them those that imported types brought along.
    pub fn names(&self) -> &Names {
        &self.names
    }

    /// The end of the links from `id`. Two variables are the same if this is.
    #[inline]
    pub fn find(&self, mut id: TypeId) -> TypeId {
        while let Type::Link(next) = self.nodes[id] {
            id = next;
        }
        id
    }

    /// The end of the links and aliases from `id`.
    #[inline]
    pub fn real(&self, mut id: TypeId) -> TypeId {
        while let Type::Link(next) | Type::Alias { real: next, .. } = self.nodes[id] {
            id = next;
        }
        id
    }

    /// The node at the end of the links from `id`.
    #[inline]
    pub fn get(&self, id: TypeId) -> Type {
        self.nodes[self.find(id)]
    }

    /// Parameters, arguments or payloads.
    #[inline]
    pub fn list(&self, list: Slice<TypeId>) -> &[TypeId] {
        &self.lists[list]
    }

    /// The tags of one [`Type::Union`] node.
    #[inline]
    pub fn tags(&self, tags: Slice<Tag>) -> &[Tag] {
        &self.tags[tags]
    }

    /// The fields of one [`Type::Record`] or [`Type::Tuple`] node.
    #[inline]
    pub fn fields(&self, fields: Slice<Field>) -> &[Field] {
        &self.fields[fields]
    }

    /// For an alias of a union that an annotation's result has opened, the tail that opened it. It
    /// is also the alias's last argument, after the written ones. The name holds while it has no
    /// tags.
    pub fn alias_tail(&self, id: TypeId) -> Option<TypeId> {
        let id = self.find(id);
        match self.nodes[id] {
            Type::Alias { arguments, .. } if self.has(id, Flag::Opened) => {
                self.list(arguments).last().copied()
            }
            _ => None,
        }
    }

    /// The identity of an opaque type.
    pub fn opaque(&self, opaque: Index<OpaqueType>) -> OpaqueType {
        self.opaques[opaque]
    }

    /// All the tags of a union, ordered by [`Name`], and what ends its row.
    pub fn union(&self, id: TypeId) -> (Vec<Tag>, TypeId) {
        let row = self.row::<Unions>(id);
        (row.entries.into_vec(), row.tail)
    }

    /// All the fields of a record or tuple, ordered by [`Name`], and what ends its row.
    pub fn record(&self, id: TypeId) -> (Vec<Field>, TypeId) {
        if let Type::Tuple { .. } = self.shape(id) {
            let row = self.row::<Tuples>(id);
            return (row.entries.into_vec(), row.tail);
        }
        let row = self.row::<Records>(id);
        (row.entries.into_vec(), row.tail)
    }

    /// The node at the end of the links and aliases from `id`.
    #[inline]
    pub(crate) fn shape(&self, id: TypeId) -> Type {
        self.nodes[self.real(id)]
    }

    /// The variable that `id` stands for, if it is one.
    #[inline]
    pub(crate) fn variable(&self, id: TypeId) -> Option<Variable> {
        match self.shape(id) {
            Type::Variable(variable) => Some(variable),
            _ => None,
        }
    }

    /// Whether `id` is a variable that may still become anything.
    #[inline]
    pub(crate) fn is_flexible(&self, id: TypeId) -> bool {
        self.variable(id).is_some_and(Variable::is_flexible)
    }

    /// Whether `id` is a variable of an annotation whose definition is being checked.
    #[inline]
    pub(crate) fn is_rigid(&self, id: TypeId) -> bool {
        self.variable(id).is_some_and(Variable::is_rigid)
    }

    /// Whether `id` is the tail of a union in such an annotation's result.
    #[inline]
    pub(crate) fn is_output(&self, id: TypeId) -> bool {
        self.variable(id).is_some_and(Variable::is_output)
    }

    #[inline]
    pub(crate) fn is_union(&self, id: TypeId) -> bool {
        matches!(self.shape(id), Type::Union { .. } | Type::EmptyUnion)
    }

    /// Calls `visit` on each type that `node` holds directly.
    #[inline]
    pub(crate) fn each_child(&self, node: Type, mut visit: impl FnMut(TypeId)) {
        match node {
            Type::Link(inner)
            | Type::List(inner)
            | Type::Box(inner)
            | Type::Num(inner)
            | Type::Integer(inner)
            | Type::Fraction(inner) => visit(inner),
            Type::Alias { arguments, real, .. } => {
                self.lists[arguments].iter().copied().chain([real]).for_each(visit);
            }
            Type::Opaque { arguments, .. } => self.lists[arguments].iter().copied().for_each(visit),
            Type::Function { parameters, result, effect } => {
                self.lists[parameters].iter().copied().chain([result, effect]).for_each(visit);
            }
            Type::Record { fields, rest } | Type::Tuple { fields, rest } => {
                for field in &self.fields[fields] {
                    visit(field.value);
                    visit(field.presence);
                }
                visit(rest);
            }
            Type::Union { tags, rest } => {
                for tag in &self.tags[tags] {
                    self.lists[tag.payloads].iter().copied().for_each(&mut visit);
                }
                visit(rest);
            }
            Type::Variable(_)
            | Type::Error
            | Type::Bool
            | Type::Str
            | Type::Precision(_)
            | Type::Pure
            | Type::Effectful
            | Type::EmptyRecord
            | Type::EmptyTuple
            | Type::Present
            | Type::Absent
            | Type::EmptyUnion => {}
        }
    }
}
