//! Reads a chain of the checker's rows as one, and finds the variables of a type.

use rustc_hash::FxHashSet;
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

/// The variables that some types have.
pub(crate) fn variables_in(types: &Types, mut pending: Vec<TypeId>) -> FxHashSet<TypeId> {
    let (mut variables, mut seen) = (FxHashSet::default(), FxHashSet::default());
    while let Some(node) = pending.pop().map(|node| types.real(node)) {
        match types.get(node) {
            _ if !seen.insert(node) => {}
            Type::Variable(_) => _ = variables.insert(node),
            Type::List(inner) | Type::Box(inner) => pending.push(inner),
            Type::Num(inner) | Type::Integer(inner) | Type::Fraction(inner) => pending.push(inner),
            Type::Opaque { arguments, .. } => pending.extend(types.list(arguments)),
            Type::Function { parameters, result, .. } => {
                pending.extend(types.list(parameters).iter().chain([&result]));
            }
            Type::Union { .. } | Type::Record { .. } | Type::Tuple { .. } => {
                let FlatRow { tags, fields, rest } = FlatRow::of(types, node);
                pending.extend(tags.iter().flat_map(|tag| types.list(tag.payloads)));
                pending.extend(fields.iter().map(|field| field.value).chain(rest));
            }
            Type::Bool
            | Type::Str
            | Type::Precision(_)
            | Type::EmptyRecord
            | Type::EmptyTuple
            | Type::EmptyUnion => {}
            // These are not types of values, which grounding them reports.
            Type::Link(_)
            | Type::Alias { .. }
            | Type::Error
            | Type::Pure
            | Type::Effectful
            | Type::Present
            | Type::Absent => {}
            unknown => unreachable!("{unknown:?} is an unknown kind of type"),
        }
    }
    variables
}
