//! The flows that a local definition leaves to the one around it.
//!
//! If a local function returns a name that was refined outside it, the tail of that name can still
//! gain tags after the function is finished. So its flow stays pending, and nothing that the flow
//! may add to is generalised.

use rustc_hash::FxHashMap;
use whittle_base::ensure_stack;

use super::table::{End, FlowId, Flows, Stage};
use crate::store::Store;
use crate::types::{EMPTY_UNION, Level, Row, TypeId, Unions};

impl Flows {
    /// The unfinished flows since `first` that are this definition's to settle. The others are
    /// lowered to `outer`, so that it generalises nothing that they may still add to.
    pub(crate) fn own(&mut self, store: &mut Store, first: usize, outer: Level) -> Vec<FlowId> {
        store.spend(self.all.len() - first);
        let unfinished = |&id: &FlowId| self.all[id].stage != Stage::Done;
        let mut own: Vec<_> = (first..self.all.len()).filter(unfinished).collect();
        // Lowering one flow can make its neighbours outer. Sweeping in both directions ends a chain
        // in two passes, whichever way it runs.
        loop {
            let count = own.len();
            store.spend(count);
            own.retain(|&id| !self.leave_to_outer(store, id, outer));
            if own.len() == count || store.is_exhausted() {
                own.sort_unstable();
                return own;
            }
            own.reverse();
        }
    }

    /// Lowers a flow if either of its tails is outer, and says whether it did.
    fn leave_to_outer(&mut self, store: &mut Store, id: FlowId, outer: Level) -> bool {
        let flow = self.all[id];
        let is_outer = |ty| store.variable(ty).is_some() && store.level(ty) <= outer;
        let end = store.tail::<Unions>(flow.target);
        let (source, _) = flow.ends(End::Source);
        let source_is_outer = match flow.stage {
            Stage::Rest(_) => is_outer(source),
            Stage::Whole { .. } | Stage::Done => {
                is_outer(source) && (!flow.is_inner || store.level(flow.target) <= outer)
            }
        };
        let is_left = source_is_outer || (store.is_flexible(end) && is_outer(end));
        if is_left {
            // Its name may be settled before its type is known, and then is not narrowed again.
            self.all[id].is_provisional = false;
            self.all[id].target = lower_target(store, flow.full, flow.target, outer);
            // The union in front of the source goes too: generalising stops at a generic node, so
            // one around an outer tail would hide that tail from its own definition.
            [source, flow.full].into_iter().for_each(|ty| store.lower(ty, outer));
        }
        is_left
    }
}

/// What a flow from `source` into `target` is to go into, if it may add tags until the level
/// `outer` is settled.
pub(crate) fn lower_target(
    store: &mut Store,
    source: TypeId,
    target: TypeId,
    outer: Level,
) -> TypeId {
    // A type that is not known yet is tied to the target as it stands, as unifying would tie it.
    let target = if store.is_flexible(source) {
        target
    } else {
        without_outputs(store, &mut FxHashMap::default(), target, outer)
    };
    store.lower(target, outer);
    target
}

/// `ty` without its output tails above the level `outer`, down through payloads. What flows into
/// this fits `ty` however callers widen it, so a flow can be left to it and the tails generalised.
fn without_outputs(
    store: &mut Store,
    known: &mut FxHashMap<TypeId, TypeId>,
    ty: TypeId,
    outer: Level,
) -> TypeId {
    let union = store.real(ty);
    if store.level(union) <= outer || !store.is_union(union) || store.is_exhausted() {
        return ty;
    }
    if let Some(&closed) = known.get(&union) {
        return closed;
    }
    let Row { entries: mut tags, tail } = store.row::<Unions>(union);
    if !store.is_output(tail) || store.level(tail) <= outer || store.is_recursive(union) {
        return ty;
    }
    for tag in &mut tags {
        tag.payloads = store.map_list(tag.payloads, &mut |store, payload| {
            ensure_stack(|| without_outputs(store, known, payload, outer))
        });
    }
    let closed = store.add_row::<Unions>(&mut tags, EMPTY_UNION);
    known.insert(union, closed);
    closed
}
