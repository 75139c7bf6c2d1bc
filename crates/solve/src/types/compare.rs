//! Equality of types as they stand, which binds no variable.

use rustc_hash::FxHashSet;

use super::node::{Field, Tag, Type, TypeId};
use super::predefined::EMPTY_UNION;
use super::rows::{Records, RowKind, Tuples, Unions};
use super::table::Types;

impl Types {
    /// Whether two types are equal as they stand, however far their recursions are unrolled.
    pub(crate) fn same(&self, left: TypeId, right: TypeId) -> bool {
        if self.real(left) == self.real(right) {
            return true;
        }
        let mut assumed = FxHashSet::default();
        let mut pairs = Vec::new();
        let mut next = Some((left, right));
        while let Some((left, right)) = next {
            let (left, right) = (self.real(left), self.real(right));
            if left != right && !assumed.contains(&(left, right)) {
                if !self.same_head(left, right, &mut pairs) {
                    return false;
                }
                assumed.insert((left, right));
            }
            next = pairs.pop();
        }
        true
    }

    /// Whether one of the payloads of a tag is `[]`.
    pub(crate) fn has_empty_payload(&self, tag: Tag) -> bool {
        self.list(tag.payloads).iter().any(|&payload| self.same(payload, EMPTY_UNION))
    }

    /// Whether two tags have equal payloads.
    pub(crate) fn same_payloads(&self, left: Tag, right: Tag) -> bool {
        let (left, right) = (self.list(left.payloads), self.list(right.payloads));
        left.len() == right.len()
            && left.iter().zip(right).all(|(&left, &right)| self.same(left, right))
    }

    /// Compares the outermost layers of two distinct nodes, and lists the parts that must agree.
    fn same_head(&self, left: TypeId, right: TypeId, pairs: &mut Vec<(TypeId, TypeId)>) -> bool {
        let mut zip = |left: &[TypeId], right: &[TypeId]| {
            pairs.extend(left.iter().copied().zip(right.iter().copied()));
            left.len() == right.len()
        };
        match (self.nodes[left], self.nodes[right]) {
            (Type::List(left), Type::List(right))
            | (Type::Box(left), Type::Box(right))
            | (Type::Num(left), Type::Num(right))
            | (Type::Integer(left), Type::Integer(right))
            | (Type::Fraction(left), Type::Fraction(right)) => zip(&[left], &[right]),
            (
                Type::Opaque { opaque, arguments },
                Type::Opaque { opaque: other, arguments: more },
            ) => {
                self.opaques[opaque] == self.opaques[other]
                    && zip(self.list(arguments), self.list(more))
            }
            (
                Type::Function { parameters, result, effect },
                Type::Function { parameters: others, result: other, effect: allowed },
            ) => {
                zip(self.list(parameters), self.list(others))
                    && zip(&[result, effect], &[other, allowed])
            }
            (Type::Record { .. }, Type::Record { .. }) => {
                self.same_fields::<Records>(left, right, zip)
            }
            (Type::Tuple { .. }, Type::Tuple { .. }) => {
                self.same_fields::<Tuples>(left, right, zip)
            }
            (Type::Union { .. }, Type::Union { .. } | Type::EmptyUnion)
            | (Type::EmptyUnion, Type::Union { .. }) => {
                let (left, right) = (self.row::<Unions>(left), self.row::<Unions>(right));
                left.tail == right.tail
                    && left.entries.len() == right.entries.len()
                    && left.entries.iter().zip(&right.entries).all(|(left, right)| {
                        left.name == right.name
                            && zip(self.list(left.payloads), self.list(right.payloads))
                    })
            }
            _ => false,
        }
    }

    fn same_fields<Kind: RowKind<Entry = Field>>(
        &self,
        left: TypeId,
        right: TypeId,
        mut zip: impl FnMut(&[TypeId], &[TypeId]) -> bool,
    ) -> bool {
        let (left, right) = (self.row::<Kind>(left), self.row::<Kind>(right));
        left.tail == right.tail
            && left.entries.len() == right.entries.len()
            && left.entries.iter().zip(&right.entries).all(|(left, right)| {
                left.name == right.name
                    && zip(&[left.value, left.presence], &[right.value, right.presence])
            })
    }
}
