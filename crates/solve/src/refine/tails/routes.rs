//! Follows each visible tail through the body, to say its flows in terms of visible tails alone.
//!
//! Three things can happen on the way, each of which a caller could break:
//!
//! - The tail meets a tag, and the body assumes a payload for it. The tag moves into the tail's own
//!   union. If the tail is an annotation's it cannot, so the annotation has to show the tag.
//! - It arrives at another visible tail. That flow is kept.
//! - It meets another visible tail in a union that goes nowhere, as in `x == y`. They flow into a
//!   union that the scheme has for this purpose alone, so that their payloads must agree.

use rustc_hash::{FxHashMap, FxHashSet};
use whittle_base::Name;

use super::{Edge, Graph};
use crate::refine::{SchemeFlow, Settled};
use crate::solver::Solver;
use crate::store::{ClashKind, EMPTY_UNION, Entries, Unions};
use crate::{Flow, ProblemKind, Tag, TypeId};

/// Where one visible tail goes.
#[derive(Default)]
struct Route {
    /// Every edge on the way, in the order found.
    edges: Vec<usize>,
    /// The edges that the scheme keeps as flows.
    ends: Vec<usize>,
    /// The edges into a union that cannot take an annotation's row.
    blocked: Vec<usize>,
    /// The tags that the tail may hold and that other targets show, with their edges.
    met: Vec<(usize, Tag)>,
}

impl Solver<'_> {
    /// The final flows, or `None` if a type had to change first.
    pub(super) fn follow_routes(&mut self, graph: &Graph<'_>) -> Option<Settled> {
        let routes: Vec<_> =
            graph.sources.iter().map(|&source| self.route(graph, source)).collect();
        let mut changed = self.store.is_exhausted();
        for (&source, route) in graph.sources.iter().zip(&routes) {
            let is_shown = |tag: &Tag| {
                let mut shown =
                    route.ends.iter().filter_map(|&end| graph.edges[end].target.get(tag.name));
                shown.any(|shown| self.same_payloads(*tag, shown))
            };
            let hidden: Vec<_> =
                route.met.iter().copied().filter(|(_, tag)| !is_shown(tag)).collect();
            changed |= match self.is_rigid(source) {
                true => self.check_rigid(graph, source, &route.blocked, &hidden),
                false => self.adopt(graph, source, &hidden),
            };
        }
        if changed {
            return None;
        }
        let mut settled = Settled::default();
        let mut kept = FxHashSet::default();
        for (&tail, route) in graph.sources.iter().zip(&routes) {
            let full = self.full_of(graph, tail);
            for (&edge, is_end) in route
                .edges
                .iter()
                .map(|edge| (edge, false))
                .chain(route.ends.iter().map(|edge| (edge, true)))
            {
                let Edge { flow, source, .. } = graph.edges[edge];
                let target = self.store.real(self.flows.all[flow].target);
                if is_end && kept.insert((tail, target, true)) {
                    settled.scheme.push(SchemeFlow { tail, full, target });
                } else if !is_end && kept.insert((source, target, false)) {
                    settled.body.push(Flow { source, target });
                }
            }
        }
        self.keep_meetings(graph, &routes, &mut settled.scheme);
        Some(settled)
    }

    fn full_of(&self, graph: &Graph<'_>, source: TypeId) -> TypeId {
        self.flows.all[graph.edges[graph.from(source)[0]].flow].full
    }

    fn same_payloads(&self, left: Tag, right: Tag) -> bool {
        let (left, right) = (self.store.list(left.payloads), self.store.list(right.payloads));
        left.len() == right.len()
            && left.iter().zip(right).all(|(&left, &right)| self.store.same(left, right))
    }

    fn route(&mut self, graph: &Graph<'_>, source: TypeId) -> Route {
        let mut route = Route::default();
        let rigid = self.is_rigid(source);
        // For each tail on the way, the tags of the source that cannot have got that far.
        let mut absent = FxHashMap::<TypeId, Vec<Name>>::default();
        let behind = self.store.row::<Unions>(self.full_of(graph, source));
        absent.insert(source, behind.entries.iter().map(|tag| tag.name).collect());
        let mut seen = FxHashSet::default();
        let mut work = vec![source];
        while let Some(tail) = work.pop().filter(|_| !self.store.is_exhausted()) {
            for &id in graph.from(tail) {
                let edge = &graph.edges[id];
                let (end, is_new) = (edge.target.tail, seen.insert(id));
                route.edges.extend(is_new.then_some(id));
                let assumed = self.written.families.related(source, end);
                if rigid && !assumed && (self.is_rigid(end) || self.ends_closed(edge)) {
                    route.blocked.extend(is_new.then_some(id));
                    continue;
                }
                if !assumed && end != source && (graph.visible.contains(&end) || self.is_rigid(end))
                {
                    route.ends.extend(is_new.then_some(id));
                    continue;
                }
                if assumed && end != source && self.written.families.of_input(source).is_none() {
                    route.blocked.extend(is_new.then_some(id));
                    continue;
                }
                let mut gone = absent[&tail].clone();
                self.store.spend(1 + gone.len() + edge.target.entries.len());
                let arriving =
                    edge.target.entries.iter().filter(|tag| gone.binary_search(&tag.name).is_err());
                route.met.extend(arriving.map(|&tag| (id, tag)));
                if assumed || end == source {
                    continue;
                }
                gone.extend(edge.target.entries.iter().map(|tag| tag.name));
                gone.sort_unstable();
                gone.dedup();
                if let Some(before) = absent.get(&end) {
                    gone.retain(|name| before.binary_search(name).is_ok());
                    if gone.len() == before.len() {
                        continue;
                    }
                }
                absent.insert(end, gone);
                work.push(end);
            }
        }
        route
    }

    /// Moves the tags that a tail meets into its own union. Says whether there were any.
    fn adopt(&mut self, graph: &Graph<'_>, source: TypeId, hidden: &[(usize, Tag)]) -> bool {
        let Some(&(edge, _)) = hidden.first() else { return false };
        let mut tags: Entries<Unions> = hidden.iter().map(|&(_, tag)| tag).collect();
        tags.sort_by_key(|tag| tag.name);
        tags.dedup_by_key(|tag| tag.name);
        self.refresh_payloads(&mut tags, source);
        let result = match self.store.is_flexible(source) {
            true => self.store.extend::<Unions>(source, &mut tags).map(drop),
            false => self.store.unify(source, EMPTY_UNION),
        };
        if let Err(clash) = result {
            self.fail(graph.edges[edge].flow, *clash);
        }
        true
    }

    /// Checks the way of an annotation's row against what the annotation promises. Says whether
    /// that added or ended a flow.
    fn check_rigid(
        &mut self,
        graph: &Graph<'_>,
        source: TypeId,
        blocked: &[usize],
        hidden: &[(usize, Tag)],
    ) -> bool {
        let full = self.full_of(graph, source);
        for &edge in blocked {
            let flow = graph.edges[edge].flow;
            let (extra, missing, expected) = (Vec::new(), Vec::new(), self.flows.all[flow].target);
            let found = self.store.add_row::<Unions>(&mut [], source);
            self.fail(flow, *Box::from(ClashKind::Tags { extra, missing, found, expected }));
        }
        let mut changed = !blocked.is_empty();
        for &(edge, tag) in hidden.iter().filter(|_| blocked.is_empty()) {
            let flow = graph.edges[edge].flow;
            let family = self.written.families.of_input(source);
            let shown: Vec<_> =
                family.into_iter().flat_map(|family| family.shown(&self.store, tag.name)).collect();
            if shown.iter().any(|&shown| self.same_payloads(shown, tag)) {
                continue;
            }
            let Some(&shown) = shown.first() else {
                if self.abandon(flow) {
                    let problem =
                        ProblemKind::UnshownTag { tag: self.placed(tag), row: self.show(full) };
                    self.report(self.flows.all[flow].cause.span, problem);
                }
                changed = true;
                continue;
            };
            if self.flows.assume(flow, shown) {
                changed = true;
                if let Err(clash) = self.connect_payloads(flow, shown, tag) {
                    self.fail(flow, *clash);
                }
            }
        }
        changed
    }

    /// Adds a union to the scheme for each set of visible tails that meet where no caller sees it.
    fn keep_meetings(&mut self, graph: &Graph<'_>, routes: &[Route], scheme: &mut Vec<SchemeFlow>) {
        if routes.len() < 2 {
            return;
        }
        // For each tail that a route enters: one edge into it, and the sources whose routes do.
        let mut meetings = FxHashMap::<TypeId, (usize, Vec<TypeId>)>::default();
        for (&source, route) in graph.sources.iter().zip(routes) {
            for &edge in &route.edges {
                let (_, sources) =
                    meetings.entry(graph.edges[edge].target.tail).or_insert((edge, Vec::new()));
                if sources.last() != Some(&source) {
                    sources.push(source);
                }
            }
        }
        let is_seen =
            |tail: &TypeId| graph.visible.contains(tail) || !self.store.is_flexible(*tail);
        let mut meetings: Vec<_> =
            meetings.into_iter().filter(|(_, (_, sources))| sources.len() > 1).collect();
        meetings.sort_by_key(|(tail, (edge, sources))| {
            (!is_seen(tail), usize::MAX - sources.len(), *edge)
        });
        let seen = meetings.partition_point(|(tail, _)| is_seen(tail));

        let mut covered: Vec<FxHashSet<TypeId>> = Vec::new();
        for (index, (tail, (edge, sources))) in meetings.into_iter().enumerate() {
            self.store.spend(covered.len() + sources.len());
            if self.store.is_exhausted()
                || covered.iter().any(|set| sources.iter().all(|source| set.contains(source)))
            {
                continue;
            }
            if index >= seen {
                self.keep_meeting(graph, &sources, edge, tail, scheme);
            }
            covered.push(sources.into_iter().collect());
        }
    }

    fn keep_meeting(
        &mut self,
        graph: &Graph<'_>,
        sources: &[TypeId],
        edge: usize,
        tail: TypeId,
        scheme: &mut Vec<SchemeFlow>,
    ) {
        let mut rigid = sources.iter().copied().filter(|&source| self.is_rigid(source));
        let first = rigid.next();
        let unrelated = first.zip(rigid.find(|&other| {
            !first.is_some_and(|first| self.written.families.related(first, other))
        }));
        if let Some((first, second)) = unrelated {
            let [first, second] = [first, second].map(|tail| self.show(self.full_of(graph, tail)));
            self.report(
                self.flows.all[graph.edges[edge].flow].cause.span,
                ProblemKind::RowsMeet { first, second },
            );
        } else if !sources.iter().all(|&source| self.is_rigid(source)) {
            let target = self.store.blank_union(self.store.level(tail));
            scheme.extend(sources.iter().map(|&tail| SchemeFlow {
                tail,
                full: self.full_of(graph, tail),
                target,
            }));
        }
    }
}
