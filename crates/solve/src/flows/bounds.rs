//! Closes the tails of a definition's type that flow into closed unions.
//!
//! With `t : [A]a`, `a ⊆ [B, C]` and `a ⊆ [A]x`, `x ⊆ [B]`, the tail `a` may hold `B` or `C` by the
//! one way and `A` or `B` by the other. It becomes what they have in common, so `t : [A, B]`.

use rustc_hash::FxHashMap;

use super::graph::{Edge, EdgeId, Graph, Simplifier};
use super::routes::{Met, Route};
use crate::types::{EMPTY_UNION, Entries, Flag, Tag, TypeId, Unions};

impl Simplifier<'_> {
    /// The edges by which a route ends in a hidden tail, though its source would gain one of the
    /// `hidden` tags that the union there lacks. No tag can join it, so it bounds the source.
    pub(super) fn refusing(&self, graph: &Graph<'_>, route: &Route, hidden: &[Met]) -> Vec<EdgeId> {
        let refuses = |&end: &EdgeId| {
            let Edge { source, target, .. } = &graph.edges[end];
            self.store.is_output(target.tail)
                && self.store.is_flexible(route.source)
                && self.store.has(*source, Flag::Live)
                && hidden.iter().any(|met| target.get(met.tag.name).is_none())
        };
        route.ends.iter().copied().filter(refuses).collect()
    }

    /// Says whether it closed any tail. The targets of the `refusing` edges count as closed.
    pub(super) fn close_bounded(&mut self, graph: &Graph<'_>, refusing: &[EdgeId]) -> bool {
        let mut bounds = self.bounds(graph, refusing);
        let mut any = false;
        for &source in &graph.sources {
            let Some(mut tags) = bounds.remove(&source).filter(|_| !self.store.is_rigid(source))
            else {
                continue;
            };
            let edge = &graph.edges[graph.from(source)[0]];
            let behind = self.store.row::<Unions>(self.full_of(graph, source));
            tags.retain(|tag| self.store.is_flexible(source) && behind.get(tag.name).is_none());
            self.refresh_payloads(&mut tags, source);
            self.store.has_empty_type |= tags.is_empty() && behind.entries.is_empty();
            let closed = if tags.is_empty() {
                EMPTY_UNION
            } else {
                self.store.add_row::<Unions>(&mut tags, EMPTY_UNION)
            };
            if let Err(clash) = self.store.unify(source, closed) {
                self.flows.fail(self.store, edge.flow, *clash);
            }
            any = true;
        }
        any
    }

    /// Gives tags that are about to join `tail` payloads of their own, which its flows will decide.
    pub(super) fn refresh_payloads(&mut self, tags: &mut [Tag], tail: TypeId) {
        for tag in tags {
            tag.payloads = self.store.fresh_list(tag.payloads.len(), self.store.level(tail));
        }
    }

    /// Whether nothing can pass into the tail of an edge's target. A hidden tail takes no values if
    /// a match has taken it to be empty, nor any from a row name or from an inner definition.
    fn ends_closed(&self, edge: &Edge) -> bool {
        let (store, end) = (&*self.store, edge.target.tail);
        let is_shut = store.has(end, Flag::Listed) || store.level(end) <= self.outer;
        let is_refused =
            store.is_rigid(edge.source) || (is_shut && store.has(edge.source, Flag::Live));
        store.variable(end).is_none() || (store.is_output(end) && is_refused)
    }

    /// For each tail that leads to a closed union, the tags that it may hold.
    fn bounds(
        &mut self,
        graph: &Graph<'_>,
        refusing: &[EdgeId],
    ) -> FxHashMap<TypeId, Entries<Unions>> {
        let mut bounds = FxHashMap::<TypeId, Entries<Unions>>::default();
        let mut work: Vec<_> =
            (0..graph.edges.len()).filter(|&edge| self.ends_closed(&graph.edges[edge])).collect();
        work.extend(refusing);
        while let Some(id) = work.pop().filter(|_| !self.store.is_exhausted()) {
            let edge = &graph.edges[id];
            let is_closed = self.ends_closed(edge) || refusing.contains(&id);
            let mut allowed = edge.target.entries.clone();
            if let Some(further) = bounds.get(&edge.target.tail).filter(|_| !is_closed) {
                allowed.extend_from_slice(further);
                allowed.sort_by_key(|tag| tag.name);
                allowed.dedup_by_key(|tag| tag.name);
            }
            self.store.spend(1 + 4 * allowed.len());
            if let Some(before) = bounds.get(&edge.source) {
                let mut common = before.clone();
                common.retain(|tag| {
                    let other = allowed.binary_search_by_key(&tag.name, |other| other.name);
                    other.is_ok_and(|other| self.may_agree(*tag, allowed[other]))
                });
                if common.len() == before.len() {
                    continue;
                }
                allowed = common;
            }
            bounds.insert(edge.source, allowed);
            if !self.store.is_rigid(edge.source) {
                work.extend(graph.to(edge.source));
            }
        }
        bounds
    }

    /// Whether one value could have both of two tags of one name.
    fn may_agree(&mut self, left: Tag, right: Tag) -> bool {
        left.payloads.len() == right.payloads.len()
            && left.payloads.indices().zip(right.payloads.indices()).all(|(left, right)| {
                let (left, right) = (self.store.lists[left], self.store.lists[right]);
                (self.store.is_union(left) && self.store.is_union(right))
                    || self.store.could_unify(left, right)
            })
    }
}
