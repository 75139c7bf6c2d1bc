//! Finds the one spelling of a recursive type that does not depend on how it was inferred.
//!
//! Inference may leave `[A [A a] as a]` for `[A a] as a`, or a cycle that runs through the argument
//! of an alias, which has no finite spelling under that name.

use rustc_hash::FxHashMap;
use whittle_base::ensure_stack;

use crate::types::{Type, TypeId, Types};

/// The most comparisons for one text. Past that a type is still right, but may be spelt longer.
const MOST_COMPARISONS: usize = 2_000;

#[derive(Default)]
pub(super) struct Cycles {
    /// Whether aliases are spelt out, and not given by name.
    pub(super) in_full: bool,
    /// Whether a cycle that has no name can be reached from each node that has been asked about.
    reaches: FxHashMap<TypeId, bool>,
    comparisons: usize,
}

impl Cycles {
    /// Whether the spelling of a type leads to a cycle.
    pub(super) fn is_endless(&mut self, types: &Types, id: TypeId) -> bool {
        let id = types.find(id);
        if let Some(&known) = self.reaches.get(&id) {
            return known;
        }
        // Whatever comes back here in the meantime is on a cycle.
        self.reaches.insert(id, true);
        let (mut is_endless, in_full) = (false, self.in_full);
        let mut visit = |part| is_endless |= ensure_stack(|| self.is_endless(types, part));
        if let (Type::Alias { arguments, .. }, false) = (types.nodes[id], in_full) {
            types.list(arguments).iter().copied().for_each(visit);
        } else {
            types.each_child(types.nodes[id], &mut visit);
        }
        self.reaches.insert(id, is_endless);
        is_endless
    }

    /// The first of some unions that is the same type as `id`, which leads to a cycle.
    pub(super) fn same_as(
        &mut self,
        types: &Types,
        id: TypeId,
        unions: &[TypeId],
    ) -> Option<TypeId> {
        let affordable = unions.len().min(MOST_COMPARISONS - self.comparisons);
        self.comparisons += affordable;
        unions[..affordable].iter().copied().find(|&union| types.same(union, id))
    }
}
