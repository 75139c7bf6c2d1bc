//! Type variables: what each may become, and what has been asked of it.

use whittle_base::{Name, NumberType};
use whittle_canonicalize::Abilities;

use super::bound::Bounds;

/// What is known of a type variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Variable {
    /// The built-in abilities that its type must have.
    pub abilities: Abilities,
    /// The others.
    pub(crate) bounds: Bounds,
    /// The number types that it cannot be, because a literal would not fit.
    pub(crate) excluded: NumberTypes,
    pub(crate) kind: VariableKind,
    /// The name that an annotation gives it.
    pub(crate) name: Option<Name>,
}

/// What a variable may become.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum VariableKind {
    /// Anything.
    Flexible,
    /// Nothing else: it is a variable of the annotation whose definition is being checked.
    Rigid,
    /// The hidden tail of a union in an annotation's out position. The body may close it, or tie it
    /// to another tail, but add no tag.
    Output,
    /// The presence of an optional field that an annotation has more than once. The body may not
    /// decide it, but may make it that of another mention.
    Optional,
}

impl Variable {
    pub(crate) const FLEXIBLE: Self = Self::new(VariableKind::Flexible);

    /// A variable with no name, of which nothing has been asked.
    pub(crate) const fn new(kind: VariableKind) -> Self {
        Self {
            abilities: Abilities::NONE,
            bounds: None,
            excluded: NumberTypes::NONE,
            kind,
            name: None,
        }
    }

    pub(crate) fn is_flexible(self) -> bool {
        self.kind == VariableKind::Flexible
    }

    pub(crate) fn is_rigid(self) -> bool {
        self.kind == VariableKind::Rigid
    }

    /// Whether it is the hidden tail of a union that an annotation writes with no row name.
    pub fn is_output(self) -> bool {
        self.kind == VariableKind::Output
    }

    /// The variable as users of its definition see it.
    pub(crate) fn released(self) -> Self {
        Self { kind: VariableKind::Flexible, name: None, ..self }
    }

    /// Whether every literal of this type fits `number`.
    fn allows(self, number: NumberType) -> bool {
        !self.excluded.contains(number)
    }

    /// The type of a `Num` or `Int` of this variable, if nothing decides it.
    pub fn default_integer(self) -> NumberType {
        use NumberType::{I64, I128, U64, U128};
        [I64, U64, I128, U128].into_iter().find(|&number| self.allows(number)).unwrap_or(I64)
    }

    /// The type of a `Frac` of this variable, if nothing decides it.
    pub fn default_fraction(self) -> NumberType {
        if self.allows(NumberType::Dec) { NumberType::Dec } else { NumberType::F64 }
    }
}

/// A set of number types.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct NumberTypes(u16);

impl NumberTypes {
    pub(crate) const NONE: Self = Self(0);

    pub(crate) fn contains(self, number: NumberType) -> bool {
        self.0 & (1 << number as u16) != 0
    }

    pub(crate) fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl FromIterator<NumberType> for NumberTypes {
    fn from_iter<Numbers: IntoIterator<Item = NumberType>>(numbers: Numbers) -> Self {
        Self(numbers.into_iter().fold(0, |bits, number| bits | (1 << number as u16)))
    }
}
