//! Reads a chain of the checker's rows as one.

use whittle_solve::{Field, Tag, Type, TypeId, Types};

/// All that a chain of rows has by name, and the variable at its end.
pub(crate) struct FlatRow {
    /// The tags, ordered by name. None occurs twice.
    pub(crate) tags: Vec<Tag>,
    /// The fields, likewise.
    pub(crate) fields: Vec<Field>,
    pub(crate) rest: Option<TypeId>,
}

impl FlatRow {
    /// Flattens a row. Any other type is a row with nothing in it.
    pub(crate) fn of(types: &Types, node: TypeId) -> Self {
        let (tags, end) = types.union(node);
        let (fields, end) = types.record(end);
        Self { tags, fields, rest: matches!(types.get(end), Type::Variable(_)).then_some(end) }
    }
}
