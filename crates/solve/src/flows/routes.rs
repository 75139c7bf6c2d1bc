//! Follows each visible tail through the body, to say its flows in terms of visible tails alone.
//!
//! Three things can happen on the way, each of which a caller could break:
//!
//! - The tail meets a tag, and the body assumes a payload for it. The tag moves into the tail's own
//!   union. If the tail is an annotation's it cannot, and [`super::annotated`] checks it instead.
//! - It arrives at another visible tail. That flow is kept.
//! - It meets another visible tail in a union that goes nowhere: see [`super::merges`].

use rustc_hash::{FxHashMap, FxHashSet};
use whittle_base::Name;

use super::graph::{Edge, EdgeId, Graph, Simplifier};
use super::settled::Settled;
use super::table::Role;
use crate::types::{EMPTY_UNION, Entries, Flag, FlowKind, GROUND, Tag, TailFlow, TypeId, Unions};

/// Where one visible tail goes.
pub(super) struct Route {
    pub(super) source: TypeId,
    /// Every edge on the way, in the order found.
    pub(super) edges: Vec<EdgeId>,
    /// The edges that the scheme keeps as flows.
    pub(super) ends: Vec<EdgeId>,
    /// The edges into a union that cannot take an annotation's row.
    pub(super) blocked: Vec<EdgeId>,
    /// The tags on the way that the tail may hold.
    pub(super) met: Vec<Met>,
}

/// A tag in the target of an edge.
#[derive(Clone, Copy)]
pub(super) struct Met {
    pub(super) edge: EdgeId,
    pub(super) tag: Tag,
}

/// What becomes of a visible tail at the target of an edge.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Passage {
    /// It is an annotation's row or hidden tail, which the target cannot take.
    Blocked,
    /// The target ends in another visible tail.
    Arrives,
    /// The target ends in the tail itself, or in one for the same row name.
    Returns,
    /// The target ends in a tail of the body, from which the route goes on.
    Continues,
}

impl Simplifier<'_> {
    /// The tails of the body that have flows, and are in a payload of a union at the end of a
    /// route. The scheme keeps that union, so callers' tags get to these tails too, which makes
    /// them visible.
    pub(super) fn exposed_tails(&mut self, graph: &Graph<'_>, routes: &[Route]) -> Vec<TypeId> {
        let ends = routes.iter().flat_map(|route| &route.ends);
        let mut work: Vec<_> =
            ends.map(|&end| self.flows.all[graph.edges[end].flow].target).collect();
        let (walk, mut exposed) = (self.store.start_walk(), Vec::new());
        while let Some(id) = work.pop().filter(|_| !self.store.is_exhausted()) {
            let id = self.store.real(id);
            if self.store.level(id) == GROUND || !self.store.visit(walk, id) {
                continue;
            }
            self.store.each_child(self.store.nodes[id], |child| work.push(child));
            if self.store.is_flexible(id)
                && !graph.visible.contains(&id)
                && !(graph.from(id).is_empty() && graph.to(id).is_empty())
            {
                exposed.push(id);
            }
        }
        exposed
    }

    pub(super) fn route(&mut self, graph: &Graph<'_>, source: TypeId) -> Route {
        let (edges, ends, blocked, met) = Default::default();
        let mut route = Route { source, edges, ends, blocked, met };
        // For each tail on the way, the tags of the source that cannot have got that far.
        let mut absent = FxHashMap::<TypeId, Vec<Name>>::default();
        let behind = self.store.row::<Unions>(self.full_of(graph, source));
        absent.insert(source, behind.entries.iter().map(|tag| tag.name).collect());
        let mut seen = FxHashSet::default();
        let mut work = vec![source];
        while let Some(tail) = work.pop().filter(|_| !self.store.is_exhausted()) {
            for &id in graph.from(tail) {
                let edge = &graph.edges[id];
                let passage = self.passage(graph, source, edge);
                if seen.insert(id) {
                    route.edges.push(id);
                    route.blocked.extend((passage == Passage::Blocked).then_some(id));
                    route.ends.extend((passage == Passage::Arrives).then_some(id));
                }
                if matches!(passage, Passage::Blocked | Passage::Arrives) {
                    continue;
                }
                let (gone, shown) = (&absent[&tail], &edge.target.entries);
                self.store.spend(1 + gone.len() + shown.len());
                let arriving = shown.iter().filter(|tag| gone.binary_search(&tag.name).is_err());
                route.met.extend(arriving.map(|&tag| Met { edge: id, tag }));
                if passage == Passage::Continues
                    && let Some(gone) = absent_behind(gone, shown, absent.get(&edge.target.tail))
                {
                    absent.insert(edge.target.tail, gone);
                    work.push(edge.target.tail);
                }
            }
        }
        route
    }

    fn passage(&self, graph: &Graph<'_>, source: TypeId, edge: &Edge) -> Passage {
        let (end, families) = (edge.target.tail, &self.families);
        if families.related(source, end) {
            let is_promised = end == source || families.of_input(source).is_some();
            if is_promised { Passage::Returns } else { Passage::Blocked }
        } else if (self.store.is_rigid(source) && !self.store.is_flexible(end))
            || (self.store.is_output(source)
                && self.store.is_rigid(end)
                && self.store.has(source, Flag::Live))
        {
            Passage::Blocked
        } else if end == source {
            Passage::Returns
        } else if graph.visible.contains(&end) || self.store.is_rigid(end) {
            Passage::Arrives
        } else {
            Passage::Continues
        }
    }

    /// The tags that a route meets, less those that a union at its end shows with the same
    /// payloads.
    pub(super) fn hidden_tags(&self, graph: &Graph<'_>, route: &Route) -> Vec<Met> {
        let is_shown = |tag: Tag| {
            let mut shown =
                route.ends.iter().filter_map(|&end| graph.edges[end].target.get(tag.name));
            shown.any(|shown| self.store.same_payloads(tag, shown))
        };
        route.met.iter().copied().filter(|met| !is_shown(met.tag)).collect()
    }

    /// Moves the tags that a tail meets into its own union. Says whether there were any.
    pub(super) fn adopt(&mut self, graph: &Graph<'_>, source: TypeId, hidden: &[Met]) -> bool {
        let Some(first) = hidden.first() else { return false };
        let mut tags: Entries<Unions> = hidden.iter().map(|met| met.tag).collect();
        tags.sort_by_key(|tag| tag.name);
        tags.dedup_by_key(|tag| tag.name);
        self.refresh_payloads(&mut tags, source);
        let result = if self.store.is_flexible(source) {
            self.store.extend::<Unions>(source, &mut tags).map(drop)
        } else {
            self.store.unify(source, EMPTY_UNION)
        };
        if let Err(clash) = result {
            self.flows.fail(self.store, graph.edges[first.edge].flow, *clash);
        }
        true
    }

    /// The ends of the routes as the scheme's flows, and all their edges as the body's, each once.
    pub(super) fn flows_of(&self, graph: &Graph<'_>, routes: &[Route]) -> Settled {
        let flow = |tail, edge: EdgeId| {
            let target = self.store.real(self.flows.all[graph.edges[edge].flow].target);
            let is_written = self.flows.all[graph.edges[edge].flow].cause.role == Role::Written;
            TailFlow {
                tail,
                full: self.full_of(graph, tail),
                target,
                kind: if is_written { FlowKind::Written } else { FlowKind::Inferred },
            }
        };
        let mut settled = Settled::default();
        let (mut in_body, mut in_scheme) = (FxHashSet::default(), FxHashSet::default());
        for route in routes {
            let body = route.edges.iter().map(|&edge| flow(graph.edges[edge].source, edge));
            settled.body.extend(body.filter(|flow| in_body.insert((flow.tail, flow.target))));
            let scheme = route.ends.iter().map(|&end| flow(route.source, end));
            settled.scheme.extend(scheme.filter(|flow| in_scheme.insert((flow.tail, flow.target))));
        }
        settled
    }
}

/// The tags that cannot be in the tail behind `shown`, if `gone` cannot get to that union.
///
/// Another way there may have found them `before`. Then only those count that are absent by both
/// ways, and the result is `None` if that is nothing new.
fn absent_behind(gone: &[Name], shown: &[Tag], before: Option<&Vec<Name>>) -> Option<Vec<Name>> {
    let mut absent: Vec<_> = gone.iter().copied().chain(shown.iter().map(|tag| tag.name)).collect();
    absent.sort_unstable();
    absent.dedup();
    let Some(before) = before else { return Some(absent) };
    absent.retain(|name| before.binary_search(name).is_ok());
    (absent.len() < before.len()).then_some(absent)
}
