//! The one description of a type that every derived implementation follows.

use whittle_base::NumberType;
use whittle_canonicalize::{Ability, BinderId, TypeDeclaration};
use whittle_solve::Type;

use crate::ground::{Ground, Head, RowKind};
use crate::input::UnitId;
use crate::top_level::TopLevel;
use crate::typing::Typing;

/// The outermost level of a type, as one of the built-in abilities sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Structure {
    /// A type that nothing has decided. It has no values.
    Undecided,
    Number(NumberType),
    Bool,
    Str,
    Function,
    List(Ground),
    Box(Ground),
    Record,
    Tuple,
    Union,
    /// An opaque type that derives the ability from what it wraps.
    Wrapper(Ground),
    /// An opaque type that does not list the ability.
    Hidden(Ground),
    /// An opaque type with an implementation of its own.
    Custom(UnitId, BinderId),
}

impl Structure {
    pub(crate) fn of(typing: &mut Typing<'_>, ground: Ground, ability: Ability) -> Self {
        let grounds = &typing.grounds;
        match grounds.head(ground) {
            Head::Defaults { .. } => Self::Undecided,
            Head::Number(number) => Self::Number(number),
            Head::Bool => Self::Bool,
            Head::Str => Self::Str,
            Head::Function => Self::Function,
            Head::List => Self::List(grounds.children(ground)[0]),
            Head::Box => Self::Box(grounds.children(ground)[0]),
            Head::Row(RowKind::Record, _) => Self::Record,
            Head::Row(RowKind::Tuple, _) => Self::Tuple,
            Head::Row(RowKind::Union, _) if grounds.width(ground) == 0 => Self::Undecided,
            Head::Row(RowKind::Union, _) => Self::Union,
            Head::Opaque(..) => Self::of_opaque(typing, ground, ability),
        }
    }

    fn of_opaque(typing: &mut Typing<'_>, ground: Ground, ability: Ability) -> Self {
        let found = typing.declaration(ground).zip(typing.wrapped(ground));
        let ((unit, TypeDeclaration { opaque, .. }), wrapped) = found.expect("the type is opaque");
        let Some(opaque) = opaque.as_ref().filter(|opaque| opaque.abilities.contains(ability))
        else {
            return Self::Hidden(wrapped);
        };
        let custom = opaque.custom.iter().find(|&&(named, _)| named == ability);
        custom.map_or(Self::Wrapper(wrapped), |&(_, name)| Self::Custom(unit, name))
    }

    /// The field of a `derived` record that has the implementation for such a type.
    pub(super) fn field(self) -> Option<String> {
        let field = match self {
            Self::Undecided | Self::Custom(..) => return None,
            Self::Number(number) => number.name(),
            Self::Bool => "bool",
            Self::Str => "str",
            Self::Function => "function",
            Self::List(_) => "list",
            Self::Box(_) => "box",
            Self::Record => "record",
            Self::Tuple => "tuple",
            Self::Union => "union",
            Self::Wrapper(_) => "wrapper",
            Self::Hidden(_) => "hidden",
        };
        Some(field.to_ascii_lowercase())
    }
}

/// A function of the library that gives the contents of one of its opaque types.
///
/// The view of `Dict` is `dict_view`, in the same module. Printing and the hasher of `Dict` go by
/// it, so a program that only prints or nests dictionaries needs neither `Inspect` nor `Hash`.
#[derive(Clone, Copy)]
pub(crate) struct View<'a> {
    /// The name of the type.
    pub(crate) name: &'a str,
    pub(crate) function: (UnitId, BinderId),
    /// The type that the function gives.
    pub(crate) contents: Ground,
}

impl<'a> View<'a> {
    pub(crate) fn of(
        typing: &mut Typing<'a>,
        top_level: &TopLevel<'a>,
        ground: Ground,
    ) -> Option<Self> {
        let (unit, declaration) = typing.declaration(ground)?;
        let source = Some(&typing.units[unit]).filter(|source| source.is_library)?;
        let name = source.module.names.text(declaration.name);
        let (binder, definition) =
            top_level.named(unit, &format!("{}_view", name.to_ascii_lowercase()))?;
        let types = &source.solved.types;
        let Type::Function { parameters, result, .. } =
            types.get(types.real(source.solved.binders[binder]))
        else {
            return None;
        };
        let parameter = *types.list(parameters).first()?;
        let scope = typing.instantiate(typing.module_scope(unit), definition, parameter, ground);
        Some(Self { name, function: (unit, binder), contents: typing.ground(scope, result) })
    }

    /// The type of the elements, if the contents are a list. Their order then does not count.
    pub(crate) fn element(self, typing: &Typing<'_>) -> Option<Ground> {
        let grounds = &typing.grounds;
        (grounds.head(self.contents) == Head::List).then(|| grounds.children(self.contents)[0])
    }
}
