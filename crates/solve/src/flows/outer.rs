//! The flows that a local definition leaves to the one around it.
//!
//! If a local function returns a name that was refined outside it, the tail of that name can still
//! gain tags after the function is finished. So its flow stays pending, and nothing that the flow
//! may add to is generalised.
//!
//! A hidden tail is generalised all the same. For `get : {} -> [A, B]o`, the name flows into a copy
//! `[A, B]k` that belongs to the outer definition. If unifying would have tied the name's tail to
//! `o`, the scheme of `get` has the flow `k ⊆ [A, B]o`, and otherwise `k` is closed.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use whittle_base::ensure_stack;

use super::table::{Cause, End, FlowId, Flows, Pending, Role, Stage};
use crate::store::Store;
use crate::types::{
    EMPTY_UNION, Flag, FlowKind, Level, Row, TailFlow, Type, TypeId, Unions, Variable, VariableKind,
};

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

    /// Keeps the flows since `first` that come of such a scheme from making the definitions of the
    /// types `roots` any less general. One that ends in a tail of those goes into their scheme too.
    /// Says whether it has closed the source of any other.
    pub(crate) fn pass_arrivals_on(
        &mut self,
        store: &mut Store,
        first: FlowId,
        roots: &[TypeId],
        outer: Level,
    ) -> bool {
        let mut has_closed = false;
        for id in first..self.all.len() {
            let Pending { stage: Stage::Rest(tail), full, target, cause, .. } = self.all[id] else {
                continue;
            };
            if cause.role != Role::Arrival || !store.is_flexible(tail) || store.level(tail) > outer
            {
                continue;
            }
            let end = store.tail::<Unions>(target);
            let is_visible = |store: &mut Store, variable| {
                store.level(variable) > outer
                    && roots.iter().any(|&root| store.contains(root, variable))
            };
            if store.is_flexible(end) && is_visible(store, end) {
                store.note(end, Flag::Live);
                self.all[id].stage = Stage::Done;
                let flow = TailFlow { tail, full, target, kind: FlowKind::Arrival };
                self.arrivals.push((flow, outer + 1, cause));
            } else if self.upper_bounds(store, end).next().is_some()
                || store.variables(target).into_iter().any(|variable| is_visible(store, variable))
            {
                store.close(tail);
                has_closed = true;
            }
        }
        has_closed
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
            self.all[id].target =
                self.lower_target(store, [flow.full, flow.target], outer, flow.cause);
            // The union in front of the source goes too: generalising stops at a generic node, so
            // one around an outer tail would hide that tail from its own definition.
            [source, flow.full].into_iter().for_each(|ty| store.lower(ty, outer));
        }
        is_left
    }

    /// What a flow from `source` into `target` is to go into, if it may add tags until the level
    /// `outer` is settled.
    pub(crate) fn lower_target(
        &mut self,
        store: &mut Store,
        [source, target]: [TypeId; 2],
        outer: Level,
        cause: Cause,
    ) -> TypeId {
        // A type that is not known yet is tied to the target as it stands, as unifying would tie it.
        let mut lowered = target;
        if store.level(target) > outer && !store.is_flexible(source) {
            let mut copier =
                OuterCopy { store, known: FxHashMap::default(), outer, flows: Vec::new() };
            lowered = copier.copy(target, Arriving::Known(source));
            let flows = copier.flows.into_iter();
            self.arrivals.extend(flows.map(|(flow, level)| (flow, level, cause)));
        }
        store.lower(lowered, outer);
        lowered
    }

    /// The flows into the hidden tails of the definition that has just ended, inside the level
    /// `outer`. Their sources may gain tags from now on.
    pub(crate) fn take_arrivals(&mut self, store: &mut Store, outer: Level) -> Vec<TailFlow> {
        let own: Vec<_> =
            self.arrivals.extract_if(.., |&mut (_, level, _)| level > outer).collect();
        let mut of_scheme = Vec::new();
        for (flow, _, cause) in own {
            store.release(flow.tail);
            let end = store.tail::<Unions>(flow.target);
            if store.variable(end).is_some() && store.level(end) > outer {
                of_scheme.push(flow);
            } else {
                store.lower(flow.target, outer);
                self.reopen(flow, cause);
            }
        }
        of_scheme
    }
}

/// What flows into one union of a target.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Arriving {
    Known(TypeId),
    /// A payload of a tag that the source may gain, and that unifying would give it.
    Later,
    /// At most what the union lists.
    Listed,
}

/// Copies a type for an enclosing definition, without the hidden tails of the inner ones.
struct OuterCopy<'a> {
    store: &'a mut Store,
    known: FxHashMap<(TypeId, Arriving), TypeId>,
    outer: Level,
    /// The flows from the tails of the copy to those of the original, with the levels of those.
    flows: Vec<(TailFlow, Level)>,
}

impl OuterCopy<'_> {
    /// A copy of `ty` for `source` to flow into, down through payloads.
    fn copy(&mut self, ty: TypeId, source: Arriving) -> TypeId {
        let (union, outer) = (self.store.real(ty), self.outer);
        if self.store.level(union) <= outer
            || !self.store.is_union(union)
            || self.store.is_exhausted()
        {
            return ty;
        }
        let key = (union, source);
        if let Some(&copy) = self.known.get(&key) {
            return copy;
        }
        let Row { entries: mut tags, tail } = self.store.row::<Unions>(union);
        let level = self.store.level(tail);
        if !self.store.is_output(tail) || level <= outer || self.store.is_recursive(union) {
            return ty;
        }
        let (known, may_grow) = match source {
            Arriving::Known(source) => {
                let rest = self.store.variable(self.store.tail::<Unions>(source));
                let is_open = rest.is_some_and(|rest| !rest.is_rigid());
                (Some(source), is_open && self.store.could_unify(source, union))
            }
            Arriving::Later => (None, true),
            Arriving::Listed => (None, false),
        };
        let otherwise = if may_grow { Arriving::Later } else { Arriving::Listed };
        for tag in &mut tags {
            let held = known.and_then(|source| self.store.entry::<Unions>(source, tag.name));
            let mut payloads = SmallVec::<[TypeId; 4]>::from_slice(self.store.list(tag.payloads));
            for (index, payload) in payloads.iter_mut().enumerate() {
                let source =
                    held.and_then(|held| self.store.list(held.payloads).get(index).copied());
                let source = source.map_or(otherwise, |it| Arriving::Known(self.store.real(it)));
                *payload = ensure_stack(|| self.copy(*payload, source));
            }
            *tag = self.store.with_payloads(*tag, &payloads);
        }
        let output = Type::Variable(Variable::new(VariableKind::Output));
        let rest = if may_grow { self.store.add_at(output, outer) } else { EMPTY_UNION };
        let copy = self.store.add_row::<Unions>(&mut tags, rest);
        if may_grow {
            self.store.note(tail, Flag::Live);
            let flow = TailFlow { tail: rest, full: copy, target: union, kind: FlowKind::Arrival };
            self.flows.push((flow, level));
        }
        self.known.insert(key, copy);
        copy
    }
}
