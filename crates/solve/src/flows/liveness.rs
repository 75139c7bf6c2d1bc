//! Which tails can hold values.
//!
//! In `f = |x| (x, Stop)`, both the type of `x` and `[Stop]*` may be given more tags by a caller,
//! but only `x` can arrive with one. A tail is *live* if it is in an input of the definition, or a
//! live tail flows into it. Narrowing and coverage take every other flexible tail to be empty.
//! A tail that has become live stays so.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::table::{FlowId, Flows, Pending, Stage, USUAL_VARIABLES};
use crate::store::Store;
use crate::types::{Flag, Level, Type, TypeId, Types, Unions};

/// What marking the live tails of a definition finds.
#[derive(Default)]
pub(crate) struct Liveness {
    /// The variables of its type, if it has any flow.
    pub(crate) visible: FxHashSet<TypeId>,
    /// The live output tails that a match has taken to be empty.
    pub(crate) to_close: Vec<TypeId>,
}

impl Flows {
    /// Marks the live tails of definitions of the types `roots`, which have these flows.
    pub(crate) fn mark_live(
        &self,
        store: &mut Store,
        roots: &[TypeId],
        own: &[FlowId],
        outer: Level,
    ) -> Liveness {
        let mut outgoing = FxHashMap::<TypeId, SmallVec<[FlowId; 2]>>::default();
        for &id in own {
            if let Stage::Rest(tail) = self.all[id].stage {
                outgoing.entry(tail).or_default().push(id);
            }
        }
        let walk = store.start_input_walk();
        let mut found = Liveness::default();
        found.visible.reserve(if own.is_empty() { 0 } else { USUAL_VARIABLES });
        let mut work: SmallVec<[(TypeId, bool); 16]> =
            roots.iter().map(|&root| (root, false)).collect();
        // The targets of live flows wait until the types themselves have been walked.
        let mut reached = Vec::new();
        let mut in_roots = true;
        while let Some((id, is_input)) = work.pop().or_else(|| {
            in_roots = false;
            reached.pop().map(|id| (id, true))
        }) {
            let id = store.real(id);
            if store.level(id) <= outer || !store.visit_part(walk, id, is_input) {
                continue;
            }
            let node = store.nodes[id];
            let Type::Variable(variable) = node else {
                store.each_part(node, is_input, |part, is_input| work.push((part, is_input)));
                continue;
            };
            if in_roots && !own.is_empty() {
                found.visible.insert(id);
            }
            if variable.is_output() && store.has(id, Flag::Listed) {
                // What flows into it is closed instead, which keeps it open for callers.
                let is_live = (is_input && in_roots) || store.has(id, Flag::Live);
                found.to_close.extend(is_live.then_some(id));
            } else if is_input || variable.is_rigid() || store.has(id, Flag::Live) {
                store.set_flag(id, Flag::Live, true);
                for flow in outgoing.remove(&id).into_iter().flatten() {
                    self.arrivals(store, flow, &mut reached);
                }
            }
        }
        found
    }

    /// Lists the parts of a flow's target that the values in its source's tail can end up in.
    fn arrivals(&self, store: &mut Store, id: FlowId, parts: &mut Vec<TypeId>) {
        let flow = self.all[id];
        let target = store.row::<Unions>(flow.target);
        store.spend(target.entries.len());
        parts.push(target.tail);
        for tag in target.entries.iter().filter(|tag| !tag.payloads.is_empty()) {
            if store.look_up::<Unions>(flow.full, tag.name).is_err() {
                parts.extend(store.list(tag.payloads));
            }
        }
    }

    /// The tails that the rest of an annotation's row flows into.
    pub(crate) fn fed_by_annotations(&self, types: &Types) -> FxHashSet<TypeId> {
        let is_written =
            |flow: &&Pending| matches!(flow.stage, Stage::Rest(tail) if types.is_rigid(tail));
        let mut work: Vec<_> = self.all.iter().filter(is_written).collect();
        let mut fed = FxHashSet::default();
        while let Some(flow) = work.pop() {
            let tail = types.tail::<Unions>(flow.target);
            if fed.insert(tail) {
                work.extend(self.upper_bounds(types, tail).map(|id| &self.all[id]));
            }
        }
        fed
    }
}
