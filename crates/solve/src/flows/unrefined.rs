//! What types would be without refinement: every flow but an annotation's taken as an equation.
//!
//! ```text
//! when (pick(mode), size) is     # pick's result is [Fast, Safe] unrefined, and [Safe]a refined
//!     (_, Big) -> ..
//!     (Fast, _) | (Safe, _) -> ..
//! ```
//!
//! Closing either union would make this match cover its type. Only the first is a choice that no
//! caller could have relied on, and nothing in the refined types shows that. So a definition in
//! whose type refinement has opened a union keeps the unrefined one, for such a choice to consult.
//!
//! Invariant: the equations hold only while a question is being answered, and are then undone.

use rustc_hash::FxHashMap;
use whittle_base::{Index, ensure_stack};

use super::table::{Flows, Pending, Role};
use crate::store::Store;
use crate::types::{EMPTY_UNION, Flag, GENERIC, Level, MODULE, TypeId, Types, Unions};

/// The uses of definitions that have an unrefined type: that type, and the one at the use.
#[derive(Default)]
pub(crate) struct UnrefinedUses(Vec<(TypeId, TypeId)>);

impl UnrefinedUses {
    pub(crate) fn add(&mut self, unrefined: TypeId, used: TypeId) {
        self.0.push((unrefined, used));
    }

    pub(crate) fn len(&self) -> usize {
        self.0.len()
    }

    pub(crate) fn clear(&mut self) {
        self.0.clear();
    }
}

/// The equations of a definition.
#[derive(Clone, Copy)]
pub(crate) struct Equations<'a> {
    flows: &'a [Pending],
    uses: &'a [(TypeId, TypeId)],
}

/// How some open unions would differ without refinement, by their tails.
#[derive(Default)]
pub(crate) struct Differences {
    /// Those that would be closed, with the tags that they have.
    pub(crate) closed: Vec<TypeId>,
    /// Those that would have more tags.
    pub(crate) wider: Vec<TypeId>,
    /// Those that would belong to an enclosing definition, with its level.
    pub(crate) lower: Vec<(TypeId, Level)>,
}

impl<'a> Equations<'a> {
    /// Those since there were `first_flow` flows and `first_use` uses.
    pub(crate) fn since(
        flows: &'a Flows,
        first_flow: usize,
        uses: &'a UnrefinedUses,
        first_use: usize,
    ) -> Self {
        Self { flows: &flows.all[first_flow..], uses: &uses.0[first_use..] }
    }

    /// Whether the flows in the definition's type may not tell its unrefined type. They do unless
    /// some union has become more open than the one that flows into it.
    fn are_needed(self, types: &Types) -> bool {
        let is_opened = |flow: &Pending| {
            let tail = types.tail::<Unions>(flow.full);
            types.is_union(flow.full)
                && types.is_flexible(types.tail::<Unions>(flow.target))
                && !(types.is_flexible(tail) && types.has(tail, Flag::Live))
        };
        !self.uses.is_empty() || self.flows.iter().any(is_opened)
    }

    /// Makes as many of them hold as can, and says whether all do.
    fn impose(self, store: &mut Store) -> bool {
        let mut all_hold = true;
        for flow in self
            .flows
            .iter()
            .rev()
            .filter(|flow| !flow.is_inner && flow.cause.role != Role::Written)
        {
            all_hold &= store.unify(flow.full, flow.target).is_ok();
        }
        for &(unrefined, used) in self.uses {
            let mut copier = store.copier(store.level(used).max(MODULE));
            let unrefined = store.copy(&mut copier, unrefined);
            all_hold &= store.unify(unrefined, used).is_ok();
        }
        all_hold
    }

    /// The unrefined types of a group of definitions of the types `roots`, with generic variables
    /// for those above the level `outer`. There are none if refinement has no part in them, or if
    /// they need it.
    pub(crate) fn unrefined_types(
        self,
        store: &mut Store,
        roots: &[TypeId],
        outer: Level,
    ) -> Vec<TypeId> {
        if roots.iter().all(|&root| store.level(root) <= outer) || !self.are_needed(store) {
            return Vec::new();
        }
        let (first_new, mut copies) = (Index::new(store.nodes.len()), FxHashMap::default());
        store.tentatively(|store| {
            if !self.impose(store) {
                return Vec::new();
            }
            roots.iter().map(|&root| snapshot(store, &mut copies, root, outer, first_new)).collect()
        })
    }

    pub(crate) fn differences(self, store: &mut Store, tails: &[TypeId]) -> Differences {
        if tails.is_empty() {
            return Differences::default();
        }
        let levels: Vec<_> = tails.iter().map(|&tail| store.level(tail)).collect();
        store.tentatively(|store| {
            self.impose(store);
            let mut differences = Differences::default();
            for (&tail, level) in tails.iter().zip(levels) {
                let rest = store.row::<Unions>(tail);
                if store.variable(rest.tail).is_some() && store.level(rest.tail) < level {
                    differences.lower.push((tail, store.level(rest.tail)));
                }
                if !rest.entries.is_empty() {
                    differences.wider.push(tail);
                } else if rest.tail == EMPTY_UNION {
                    differences.closed.push(tail);
                }
            }
            differences
        })
    }
}

/// A copy of a type that stays as it is when the changes since the node `first_new` are undone.
fn snapshot(
    store: &mut Store,
    copies: &mut FxHashMap<TypeId, TypeId>,
    ty: TypeId,
    outer: Level,
    first_new: TypeId,
) -> TypeId {
    let id = store.real(ty);
    if id < first_new && store.level(id) <= outer {
        return id;
    }
    if let Some(&copy) = copies.get(&id) {
        return copy;
    }
    let copy = store.fresh(GENERIC);
    copies.insert(id, copy);
    if store.variable(id).is_none() {
        let mut part = |store: &mut Store, part| snapshot(store, copies, part, outer, first_new);
        let node = ensure_stack(|| store.map_children(store.nodes[id], &mut part));
        store.finish(copy, node, GENERIC);
    }
    copy
}
