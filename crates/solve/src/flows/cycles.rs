//! The occurs check, carried through flows.
//!
//! A type is at least as deep as each of its lower bounds, and deeper than each of its parts. With
//! `[W q] ⊆ p` and `[V p] ⊆ q`, neither `p` nor `q` can be finite, though neither occurs in its own
//! bound. Such a cycle is a strongly connected component of the graph that has an edge from each
//! type to its parts, and from each variable to its bounds.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use whittle_base::components;

use super::table::{End, FlowId, Flows};
use crate::store::Store;
use crate::types::{GROUND, Tag, TypeId, Types, Unions};

/// The graph of some flows in one direction.
pub(super) struct Cycles {
    /// The component of each node that lies on some cycle.
    components: FxHashMap<TypeId, usize>,
}

impl Cycles {
    /// Follows the `own` flows away from their `near` ends, starting from those that are `asked`
    /// about.
    pub(super) fn new(
        flows: &Flows,
        store: &mut Store,
        own: &[FlowId],
        asked: &[FlowId],
        near: End,
    ) -> Self {
        let mut cycles = Self { components: FxHashMap::default() };
        let far_ends = asked.iter().map(|&id| flows.all[id].ends(near).1);
        let mut work: Vec<_> = far_ends.filter(|&ty| may_hold_variable(store, ty)).collect();
        if work.is_empty() {
            return cycles;
        }
        let mut bounds = FxHashMap::<TypeId, SmallVec<[TypeId; 2]>>::default();
        for (variable, bound) in own.iter().map(|&id| flows.all[id].ends(near)) {
            bounds.entry(store.tail::<Unions>(variable)).or_default().push(bound);
            // A source gains the tags of its bounds, and passes them on to those that have none.
            if matches!(near, End::Source) && store.is_blank(bound) {
                bounds.entry(store.tail::<Unions>(bound)).or_default().push(variable);
            }
        }

        let (mut nodes, mut numbers) = (Vec::new(), FxHashMap::default());
        let successors = |types: &Types, id: TypeId| {
            let mut next = bounds.get(&id).cloned().unwrap_or_default();
            types.each_child(types.nodes[id], |child| next.push(child));
            next
        };
        while let Some(id) = work.pop() {
            let id = store.real(id);
            store.spend(1);
            if store.level(id) != GROUND && !numbers.contains_key(&id) {
                numbers.insert(id, nodes.len());
                nodes.push(id);
                work.extend(successors(store, id));
            }
        }
        let number = |id| numbers.get(&store.real(id)).copied();
        let edges = |node: usize| successors(store, nodes[node]).into_iter().filter_map(number);
        components(nodes.len(), edges, |members| {
            if members.len() > 1 {
                cycles.components.extend(members.iter().map(|&member| (nodes[member], members[0])));
            }
        });
        cycles
    }

    /// Whether a payload of `bound` leads back to the variable that ends `unknown`.
    pub(super) fn lead_back(&self, types: &Types, bound: TypeId, unknown: TypeId) -> bool {
        let Some(own) = self.components.get(&types.tail::<Unions>(unknown)) else { return false };
        let tags = types.row::<Unions>(bound).entries;
        let mut payloads = tags.iter().flat_map(|tag| types.list(tag.payloads));
        payloads.any(|&payload| self.components.get(&types.real(payload)) == Some(own))
    }
}

/// Whether any payload of a union has a variable in it.
fn may_hold_variable(types: &Types, union: TypeId) -> bool {
    let is_ground =
        |tag: &Tag| types.list(tag.payloads).iter().all(|&payload| types.level(payload) == GROUND);
    types.level(union) != GROUND && !types.row::<Unions>(union).entries.iter().all(is_ground)
}
