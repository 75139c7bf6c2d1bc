//! Works out which values can reach a name.
//!
//! ```text
//! Err NotFound -> ...        test the root:  Ok  -> other
//! other -> ...                               Err -> test Err.0:  NotFound -> arm 0
//!                                                                _        -> other
//! ```
//!
//! The values that reach `other` are those that take some path to it. Both tags of the root lie on
//! such a path. Every such path through `Err` tests `Err.0` and takes the default, so `NotFound` is
//! gone; no path tests `Ok.0`, so all of it stays.
//!
//! Invariant: some value takes each path, and no path tests a place twice. So a tag can be at a
//! place exactly if a path to the name allows it there, and the result is exact whatever siblings,
//! guards and alternatives the patterns have.

use std::collections::BTreeMap;
use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::graph::{Edge, Site, tested_place, with_key};
use crate::matrix::Pattern;
use crate::shapes::{MemberId, ShapeId};
use crate::storage::ensure_stack;
use crate::{
    Analysis, Binding, Children, Node, NodeId, Occurrence, PlaceId, Shape, Step, Test, TooComplex,
    Types,
};

/// What keeping an edge, or looking up the tag of a case, costs.
const EDGE_STEPS: usize = 2;
/// What keeping a tag that takes a default costs.
const TAG_STEPS: usize = 4;

/// The part of a type that can reach a name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reach<Label> {
    /// Every value of the type, or else the type is not one that narrows: only unions do, and not
    /// at or under a recursion point.
    All,
    /// No value. This is only ever the whole answer, never that for a payload.
    Nothing,
    /// Some values of a union, and not all.
    Tags {
        /// The tags that can get there, in the host's order.
        tags: Children<Survivor<Label>>,
        /// Whether the unlisted tags of an open union can get there.
        open: bool,
    },
}

/// A tag that can reach a name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Survivor<Label> {
    /// The tag.
    pub tag: Label,
    /// What can be in each of its payloads when it does.
    pub payloads: Children<Reach<Label>>,
}

/// The paths that bind a name to one place, from their test of that place onwards.
struct Region<'s> {
    /// Ordered, and so grouped by place and then by source.
    edges: Vec<Edge>,
    ends: &'s [Site],
}

/// A place that every path of a region tests, if the place exists on that path.
#[derive(Clone, Copy)]
struct View<'r> {
    region: &'r Region<'r>,
    place: PlaceId,
}

/// A case that lets a tag through.
struct Passage {
    /// The index of the view that it belongs to.
    view: usize,
    target: NodeId,
}

/// How paths get past one place.
#[derive(Default)]
struct Passages {
    /// For each tag that gets through: the cases that let it, ordered by view, or `None` if it
    /// takes a default, after which nothing looks at its payloads.
    tags: BTreeMap<MemberId, Option<Vec<Passage>>>,
    has_default: bool,
}

impl<Host: Types, Literal: Clone + Eq + Hash> Analysis<'_, Host, Literal> {
    /// What can reach a name: the values that match its pattern and no earlier unguarded one.
    ///
    /// Earlier alternatives of an unguarded arm count as earlier patterns. The answer is the
    /// smallest union that holds those values, going down through the payloads of tags.
    pub fn narrow(&mut self, occurrence: Occurrence) -> Result<Reach<Host::Label>, TooComplex> {
        self.begin_question()?;
        if let Some(flat) = self.flat {
            return self.narrow_flat(flat, occurrence);
        }
        if self.places.has_misfit || self.is_recursive(occurrence)? {
            return Ok(Reach::All);
        }
        let sites = self.graph.sites(occurrence);
        if sites.iter().any(|site| !self.places.is_tested(site.binding.place)) {
            return Ok(Reach::All);
        }
        let sites = sites.to_vec();
        let mut regions = Vec::new();
        for ends in sites.chunk_by(|one, other| one.binding == other.binding) {
            let Some(region) = self.region(ends)? else { return Ok(Reach::All) };
            regions.push(region);
        }
        let views: Vec<_> = regions
            .iter()
            .map(|region| View { region, place: region.ends[0].binding.place })
            .collect();
        self.reach(&views)
    }

    /// Whether a name is at or under a recursion point: a place whose type is the
    /// [same](Types::same) as that of a place above it.
    pub fn is_recursive(&mut self, occurrence: Occurrence) -> Result<bool, TooComplex> {
        self.begin_question()?;
        if let Some(flat) = self.flat {
            return Ok(self.is_recursive_flat(flat, occurrence));
        }
        self.graph.fill(self.places.tree);
        let place = match self.graph.sites(occurrence).first() {
            Some(site) => Some(site.binding.place),
            None => self.written_place(occurrence)?,
        };
        place.map_or(Ok(false), |place| self.places.is_recursive(place))
    }

    /// Where the patterns put a name, for one that no node binds because no value gets to it.
    fn written_place(&mut self, occurrence: Occurrence) -> Result<Option<PlaceId>, TooComplex> {
        if self.graph.written.is_empty() {
            let arms = self.matrix.arms.iter();
            let mut pending: Vec<_> = arms.map(|arm| (arm.pattern, PlaceId::ROOT)).collect();
            while let Some((pattern, place)) = pending.pop() {
                if let Pattern::Bind(occurrence, _) = self.matrix.get(pattern) {
                    self.graph.written.push(Binding { occurrence, place });
                }
                pending.extend(self.parts(pattern, place)?);
            }
            self.graph.written.sort_unstable();
        }
        let found = with_key(&self.graph.written, occurrence, |binding| binding.occurrence);
        Ok(found.first().map(|binding| binding.place))
    }

    /// The region of some sites of one place, unless some path gets to one without testing it.
    fn region<'s>(&mut self, ends: &'s [Site]) -> Result<Option<Region<'s>>, TooComplex> {
        let place = Some(ends[0].binding.place);
        let mut edges = Vec::new();
        let mut pending: Vec<NodeId> = ends.iter().map(|site| site.node).collect();
        self.graph.visited.clear();
        while let Some(node) = pending.pop() {
            if node == self.places.tree.root() {
                return Ok(None);
            }
            if self.graph.visited.insert(node) {
                let incoming = self.graph.edges_to(node);
                self.places.shapes.budget.spend(EDGE_STEPS * incoming.len())?;
                edges.extend_from_slice(incoming);
                pending.extend(incoming.iter().filter(|it| it.place != place).map(|it| it.from));
            }
        }
        edges.sort_unstable();
        Ok(Some(Region { edges, ends }))
    }

    /// What can be at some places of one type, on the paths of their regions.
    fn reach(&mut self, views: &[View<'_>]) -> Result<Reach<Host::Label>, TooComplex> {
        let Some(&View { place, .. }) = views.first() else { return Ok(Reach::Nothing) };
        let Some((union, Shape::Union { open })) = self.places.shape(place)? else {
            return Ok(Reach::All);
        };
        if self.places.is_recursive(place)? {
            return Ok(Reach::All);
        }
        let passages = self.passages(views, union)?;
        let mut tags = Vec::with_capacity(passages.tags.len());
        for (&tag, cases) in &passages.tags {
            let payloads =
                (0..self.places.shapes.types(tag).len() as u32).map(|index| match cases {
                    Some(cases) => ensure_stack(|| self.reach_payload(views, cases, tag, index)),
                    None => Ok(Reach::All),
                });
            let payloads = payloads.collect::<Result<_, _>>()?;
            tags.push(Survivor { tag: self.places.shapes.label(tag), payloads });
        }
        let shapes = &mut self.places.shapes;
        let survives = |tag| passages.tags.contains_key(&tag);
        let is_whole = (passages.has_default || !open)
            && tags.iter().flat_map(|tag| &tag.payloads).all(|payload| *payload == Reach::All)
            && shapes.find_buildable(shapes.members(union), survives)?.is_none();
        let open = open && passages.has_default;
        Ok(if is_whole { Reach::All } else { Reach::Tags { tags: Children(tags), open } })
    }

    /// The tags of `union` that the switches on the viewed places let through.
    fn passages(&mut self, views: &[View<'_>], union: ShapeId) -> Result<Passages, TooComplex> {
        let mut passages = Passages::default();
        let mut defaults = 0;
        // How many of the switches whose default is taken have a case for each tag.
        let mut excluded: FxHashMap<MemberId, usize> = FxHashMap::default();
        let (tree, shapes) = (&*self.places.tree, &mut self.places.shapes);
        for (view, &View { region, place }) in views.iter().enumerate() {
            for edge in with_key(&region.edges, Some(place), |edge| edge.place) {
                let Node::Switch { cases, .. } = tree.node(edge.from) else { continue };
                let taken = cases.get(edge.case as usize);
                let named = taken.map_or(cases, std::slice::from_ref);
                shapes.budget.spend(EDGE_STEPS * named.len())?;
                defaults += usize::from(taken.is_none());
                for case in named {
                    let Test::Tag(label) = case.test else { continue };
                    let Some(tag) = shapes.member(union, label) else { continue };
                    if taken.is_some() {
                        let cases = passages.tags.entry(tag).or_default();
                        cases.get_or_insert_default().push(Passage { view, target: edge.to });
                    } else {
                        *excluded.entry(tag).or_default() += 1;
                    }
                }
            }
        }
        passages.has_default = defaults > 0;
        let mut rest = if passages.has_default { shapes.members(union) } else { 0..0 };
        let is_excluded = |tag| excluded.get(&tag) == Some(&defaults);
        while let Some(tag) = shapes.find_buildable(rest.clone(), is_excluded)? {
            shapes.budget.spend(TAG_STEPS)?;
            passages.tags.insert(tag, None);
            rest.start = tag + 1;
        }
        Ok(passages)
    }

    /// What can be in one payload of a tag, on the paths that take one of `cases`.
    fn reach_payload(
        &mut self,
        views: &[View<'_>],
        cases: &[Passage],
        tag: MemberId,
        index: u32,
    ) -> Result<Reach<Host::Label>, TooComplex> {
        let step = Step::Payload(self.places.shapes.label(tag), index);
        let mut inner = Vec::new();
        for cases in cases.chunk_by(|one, other| one.view == other.view) {
            let View { region, place } = views[cases[0].view];
            let starts = cases.iter().map(|case| case.target);
            match self.places.find(place, step).filter(|&part| self.places.is_tested(part)) {
                Some(part) if self.always_tests(region, starts, part)? => {
                    inner.push(View { region, place: part });
                }
                _ => return Ok(Reach::All),
            }
        }
        self.reach(&inner)
    }

    /// Whether every path from `starts` to the end of a region tests `place`.
    fn always_tests(
        &mut self,
        region: &Region<'_>,
        starts: impl Iterator<Item = NodeId>,
        place: PlaceId,
    ) -> Result<bool, TooComplex> {
        let mut pending: Vec<NodeId> = starts.collect();
        self.graph.visited.clear();
        while let Some(node) = pending.pop() {
            self.spend(1)?;
            let tested = tested_place(self.places.tree, node);
            if tested == Some(place) || !self.graph.visited.insert(node) {
                continue;
            }
            if region.ends.binary_search_by_key(&node, |site| site.node).is_ok() {
                return Ok(false);
            }
            let outgoing = with_key(&region.edges, (tested, node), |edge| (edge.place, edge.from));
            pending.extend(outgoing.iter().map(|edge| edge.to));
        }
        Ok(true)
    }
}
