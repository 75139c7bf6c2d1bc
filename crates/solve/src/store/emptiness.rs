//! Tags that cannot be built.
//!
//! No value is an `Err []`, so the smallest type for the values of `[Err [], Ok U8]` is `[Ok U8]`.
//! A recursive union counts as having values, as it does for `whittle-exhaustiveness`.

use rustc_hash::FxHashMap;
use whittle_base::ensure_stack;

use super::graph::Store;
use crate::types::{EMPTY_UNION, PRESENT, Type, TypeId, Unions, constants};

/// What has become of each type that has been looked at. One with no values becomes `[]`.
type Known = FxHashMap<TypeId, TypeId>;

impl Store {
    /// A union without the tags that cannot be built, down through its payloads. It is `union`
    /// itself if there are none, and otherwise shares its tail.
    #[inline]
    pub(crate) fn without_empty_tags(&mut self, union: TypeId) -> TypeId {
        if self.has_empty_type { self.prune(&mut Known::default(), union) } else { union }
    }

    fn prune(&mut self, known: &mut Known, id: TypeId) -> TypeId {
        let node = self.real(id);
        let pruned = match known.get(&node) {
            Some(&pruned) => pruned,
            None => {
                // Types with errors in them can have cycles that pass through no union.
                known.insert(node, node);
                let pruned = ensure_stack(|| self.prune_node(known, node));
                known.insert(node, pruned);
                pruned
            }
        };
        if pruned == node { id } else { pruned }
    }

    fn prune_node(&mut self, known: &mut Known, id: TypeId) -> TypeId {
        let node = self.nodes[id];
        match node {
            Type::Union { .. } if !self.is_exhausted() && !self.is_recursive(id) => {
                self.prune_union(known, id)
            }
            Type::Record { .. } | Type::Tuple { .. } => {
                let is_empty = self.types.record(id).0.into_iter().any(|field| {
                    let value = self.prune(known, field.value);
                    self.real(field.presence) == PRESENT && self.real(value) == EMPTY_UNION
                });
                if is_empty { EMPTY_UNION } else { id }
            }
            Type::Variable(_)
            | Type::Link(_)
            | Type::Alias { .. }
            | Type::Opaque { .. }
            | Type::List(_)
            | Type::Box(_)
            | Type::Num(_)
            | Type::Integer(_)
            | Type::Fraction(_)
            | Type::Precision(_)
            | Type::Function { .. }
            | Type::Union { .. }
            | constants!() => id,
        }
    }

    fn prune_union(&mut self, known: &mut Known, id: TypeId) -> TypeId {
        let row = self.row::<Unions>(id);
        let mut tags = row.entries.clone();
        tags.retain(|tag| {
            tag.payloads =
                self.map_list(tag.payloads, &mut |store, payload| store.prune(known, payload));
            self.list(tag.payloads).iter().all(|&payload| self.real(payload) != EMPTY_UNION)
        });
        if tags.is_empty() && row.tail == EMPTY_UNION {
            return EMPTY_UNION;
        }
        if tags == row.entries { id } else { self.add_row::<Unions>(&mut tags, row.tail) }
    }
}
