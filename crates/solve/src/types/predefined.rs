//! The nodes that every table starts with, so that the commonest types are constants.

use whittle_base::{Index, NumberType};

use super::node::{Type, TypeId};

/// In the order of the constants below.
pub(crate) const LEAVES: [Type; 10] = [
    Type::Error,
    Type::Bool,
    Type::Str,
    Type::Pure,
    Type::Effectful,
    Type::EmptyRecord,
    Type::EmptyTuple,
    Type::Present,
    Type::Absent,
    Type::EmptyUnion,
];
pub(crate) const ERROR: TypeId = Index::new(0);
pub(crate) const BOOL: TypeId = Index::new(1);
pub(crate) const STR: TypeId = Index::new(2);
pub(crate) const PURE: TypeId = Index::new(3);
pub(crate) const EFFECTFUL: TypeId = Index::new(4);
pub(crate) const EMPTY_RECORD: TypeId = Index::new(5);
pub(crate) const EMPTY_TUPLE: TypeId = Index::new(6);
pub(crate) const PRESENT: TypeId = Index::new(7);
pub(crate) const ABSENT: TypeId = Index::new(8);
pub(crate) const EMPTY_UNION: TypeId = Index::new(9);

/// How many nodes every table starts with: the leaves, then three for each number type.
pub(crate) const PREDEFINED: usize = LEAVES.len() + 3 * NumberType::ALL.len();

/// The type `U8` or one of its kin.
pub(crate) const fn number_type(number: NumberType) -> TypeId {
    Index::new(LEAVES.len() + 3 * number as usize + 2)
}

/// The innermost part of a number type, such as the `Unsigned8` of `U8`.
pub(crate) const fn precision_type(number: NumberType) -> TypeId {
    Index::new(LEAVES.len() + 3 * number as usize)
}
