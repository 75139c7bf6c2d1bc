//! Solves for the variables that have only upper bounds.
//!
//! A variable with one bound is that type, unless a name has it and the bound is open: the name's
//! value is then passed on, and need not be all that the bound holds. Any other variable that flows
//! into a union becomes a union with no tags, and [`super::scheme`] finds what its tail may hold.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;
use whittle_base::components;

use super::cycles::Cycles;
use super::table::{End, FlowId, Flows};
use crate::store::Store;
use crate::types::{TypeId, Types, Unions};

/// Types in order, each once.
pub(super) type Bounds = SmallVec<[TypeId; 2]>;

/// The flows of a definition, as they stood before any variable was solved for.
struct Outline<'a> {
    cycles: Cycles,
    /// The variables that end the source of some flow.
    sources: FxHashSet<TypeId>,
    /// The types of the definition.
    roots: &'a [TypeId],
}

impl Flows {
    /// Solves for the sources of the `waiting` flows that lead to a known type, and says whether
    /// there were any.
    pub(super) fn solve_sources(
        &mut self,
        store: &mut Store,
        waiting: &[FlowId],
        own: &[FlowId],
        roots: &[TypeId],
    ) -> bool {
        if !waiting.iter().any(|&id| self.has_known_target(store, id)) {
            return false;
        }
        let sources = own.iter().map(|&id| store.tail::<Unions>(self.all[id].source)).collect();
        let outline =
            Outline { cycles: Cycles::new(self, store, own, waiting, End::Source), sources, roots };
        let mut by_source: Vec<_> =
            waiting.iter().map(|&id| (store.real(self.all[id].source), id)).collect();
        by_source.sort_unstable();
        let groups: Vec<_> = by_source.chunk_by(|left, right| left.0 == right.0).collect();

        // Each variable comes after those that it flows into.
        let group_of = |&(_, id): &(TypeId, FlowId)| {
            groups.binary_search_by_key(&store.real(self.all[id].target), |group| group[0].0).ok()
        };
        let mut order = Vec::new();
        let targets = |group: usize| groups[group].iter().filter_map(group_of);
        components(groups.len(), targets, |members| order.extend_from_slice(members));
        for group in order.into_iter().map(|group| groups[group]) {
            let flows: SmallVec<[FlowId; 2]> = group.iter().map(|&(_, id)| id).collect();
            self.solve_source(store, &outline, group[0].0, &flows);
        }
        true
    }

    fn has_known_target(&self, types: &Types, id: FlowId) -> bool {
        let target = self.all[id].target;
        !types.is_flexible(target) && !self.is_awaited(types, target)
    }

    /// Solves for a variable that has these `flows`, if the target of any is known.
    fn solve_source(
        &mut self,
        store: &mut Store,
        outline: &Outline<'_>,
        source: TypeId,
        flows: &[FlowId],
    ) {
        let (known, unknown): (Vec<_>, Vec<_>) =
            flows.iter().partition(|&&id| self.has_known_target(store, id));
        if known.is_empty() || !store.is_flexible(source) {
            return;
        }
        let is_named = flows.iter().any(|&id| !self.all[id].is_inner);
        let target = |id: &FlowId| self.all[*id].target;
        // An unknown type that flows nowhere bounds nothing.
        let onward = unknown.iter().map(target).filter(|&ty| outline.flows_on(store, ty));
        let bounds = distinct(store, known.iter().map(target).chain(onward).collect());
        if bounds.len() == 1 && (!is_named || is_closed(store, bounds[0])) {
            return self.equate_or_fail(store, known[0]);
        }

        let (endless, finite): (Vec<FlowId>, Vec<_>) =
            known.iter().partition(|id| outline.is_endless(store, source, target(id), is_named));
        // A finite bound that may refuse an endless one leaves what the two have in common.
        let is_accepted = |endless: &&FlowId| {
            !store.is_union(target(endless))
                || finite.iter().map(target).all(|ty| {
                    !outline.flows_on(store, ty)
                        && (store.is_flexible(store.tail::<Unions>(ty))
                            || store.could_unify(target(endless), ty))
                })
        };
        if let Some(&id) = endless.first().filter(is_accepted) {
            return self.equate_or_fail(store, id);
        }
        let blank = store.blank_union(store.level(source));
        store.assign(source, blank);
    }
}

impl Outline<'_> {
    /// Whether what gets into the tail of `ty` goes further.
    fn flows_on(&self, types: &Types, ty: TypeId) -> bool {
        self.sources.contains(&types.tail::<Unions>(ty))
    }

    /// Whether copying `bound` into the variable `source`, layer by layer, would be no solution.
    ///
    /// A result that holds a name's type under a tag, as `[Later e]` does, has room for the name's
    /// own tags beside it. An input that does is a recursive type.
    fn is_endless(&self, store: &mut Store, source: TypeId, bound: TypeId, is_named: bool) -> bool {
        let tail = store.tail::<Unions>(bound);
        !store.is_union(bound)
            || store.is_recursive(bound)
            || (self.cycles.lead_back(store, bound, source)
                && (!is_named
                    || is_closed(store, bound)
                    || self.roots.iter().any(|&root| store.input_variables(root).contains(&tail))))
    }
}

fn is_closed(types: &Types, union: TypeId) -> bool {
    types.variable(types.tail::<Unions>(union)).is_none()
}

/// The nodes of `bounds` in order, or just one if they are all the same type.
pub(super) fn distinct(types: &Types, mut bounds: Bounds) -> Bounds {
    bounds.iter_mut().for_each(|ty| *ty = types.real(*ty));
    bounds.sort_unstable();
    bounds.dedup();
    if bounds.iter().all(|&ty| types.same(ty, bounds[0])) {
        bounds.truncate(1);
    }
    bounds
}
