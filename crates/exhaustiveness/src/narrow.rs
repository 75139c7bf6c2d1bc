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
//! gone; no path tests `Ok.0`, so all of it stays. A product takes no test, so each of its fields
//! is narrowed on the paths that get to the product.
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
use crate::tested::Position;
use crate::{
    Analysis, Binding, Children, Extent, Interval, Node, NodeId, Occurrence, PlaceId, Reach, Shape,
    Step, Test, TooComplex, Types,
};

/// What keeping an edge, or looking up the tag of a case, costs.
const EDGE_STEPS: usize = 2;
/// What keeping a tag that takes a default costs.
const TAG_STEPS: usize = 4;

/// The paths that bind a name to one place, from their test of that place onwards.
struct Region<'s> {
    /// Ordered, and so grouped by place and then by source.
    edges: Vec<Edge>,
    ends: &'s [Site],
    /// The root of the tree, if some path from there does not test the place.
    untested_from: Option<NodeId>,
}

/// A place, on those paths of a region on which it exists.
#[derive(Clone, Copy)]
struct View<'r> {
    region: &'r Region<'r>,
    place: PlaceId,
    /// Each of the paths tests the place or passes one of these nodes, before any test of it.
    starts: &'r [NodeId],
}

/// The values that are at one tested position when a name is reached.
#[derive(Clone, Copy)]
struct Values<'r> {
    position: Position,
    /// One of the places of the position, all of which have the same type.
    place: PlaceId,
    /// The paths that bring the values, or `None` if they are all the values of the type.
    views: Option<&'r [View<'r>]>,
}

/// The cases that let a tag through.
#[derive(Default)]
struct Cases {
    /// The index of the view that each belongs to, in order.
    views: Vec<usize>,
    targets: Vec<NodeId>,
}

impl Cases {
    /// The paths of `views` that take one of the cases, from there onwards.
    fn continue_from<'r>(&'r self, views: &'r [View<'r>]) -> impl Iterator<Item = View<'r>> {
        let mut targets = &self.targets[..];
        self.views.chunk_by(|one, other| one == other).map(move |same| {
            let starts;
            (starts, targets) = targets.split_at(same.len());
            View { starts, ..views[same[0]] }
        })
    }
}

/// How paths get past one place.
#[derive(Default)]
struct Passages {
    /// For each tag that gets through: the cases that let it, or `None` if it takes a default,
    /// after which nothing looks at its payloads.
    tags: BTreeMap<MemberId, Option<Cases>>,
    has_default: bool,
}

impl<Host: Types, Literal: Clone + Eq + Hash> Analysis<'_, Host, Literal> {
    /// What can reach a name: the values that match its pattern and no earlier unguarded one.
    ///
    /// Earlier alternatives of an unguarded arm count as earlier patterns. The answer is the
    /// smallest type that holds those values, going down through the payloads of tags and the
    /// fields of products. A host whose wrappers hide their contents ignores what lies under them.
    pub fn extent(&mut self, occurrence: Occurrence) -> Result<Extent<Host::Label>, TooComplex> {
        self.begin_question()?;
        if let Some(flat) = self.flat {
            return self.extent_flat(flat, occurrence);
        }
        if self.places.has_misfit || self.is_recursive(occurrence)? {
            return Ok(Extent::Untested);
        }
        let Some(first) = self.graph.sites(occurrence).first() else { return Ok(Extent::Nothing) };
        let place = first.binding.place;
        self.tested.fill(self.matrix, &mut self.places.shapes.budget)?;
        let Some(position) = self.tested.of_name(occurrence) else { return Ok(Extent::Untested) };
        let sites = self.graph.sites(occurrence).to_vec();
        let regions = sites.chunk_by(|one, other| one.binding == other.binding);
        let regions = regions.map(|ends| self.region(ends)).collect::<Result<Vec<_>, _>>()?;
        let views: Vec<_> = (regions.iter())
            .map(|region| View {
                region,
                place: region.ends[0].binding.place,
                starts: region.untested_from.as_slice(),
            })
            .collect();
        self.extent_of(Values { position, place, views: Some(&views) })
    }

    /// The [extent](Self::extent) that a name would have if every value of its type got to it. It
    /// shows the tested positions of one that no value gets to.
    pub fn whole_extent(
        &mut self,
        occurrence: Occurrence,
    ) -> Result<Extent<Host::Label>, TooComplex> {
        if !self.is_tested(occurrence)? {
            return Ok(Extent::Untested);
        }
        self.tree()?;
        self.graph.fill(self.places.tree);
        match (self.tested.of_name(occurrence), self.written_place(occurrence)?) {
            (Some(position), Some(place)) => {
                self.extent_of(Values { position, place, views: None })
            }
            _ => Ok(Extent::Untested),
        }
    }

    /// The [extent](Self::extent) of a name, for a language in which only unions narrow: it goes
    /// down through the payloads of tags, and stops at products.
    pub fn narrow(&mut self, occurrence: Occurrence) -> Result<Reach<Host::Label>, TooComplex> {
        Ok(self.extent(occurrence)?.outside_products())
    }

    /// Whether some pattern of the match tests a tag or a range at the position of a name, or in a
    /// payload or a field of it. The answer does not depend on the matched type.
    pub fn is_tested(&mut self, occurrence: Occurrence) -> Result<bool, TooComplex> {
        self.begin_question()?;
        self.tested.fill(self.matrix, &mut self.places.shapes.budget)?;
        Ok(self.tested.of_name(occurrence).is_some())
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

    /// The region of some sites of one place.
    fn region<'s>(&mut self, ends: &'s [Site]) -> Result<Region<'s>, TooComplex> {
        let (place, root) = (Some(ends[0].binding.place), self.places.tree.root());
        let mut region = Region { edges: Vec::new(), ends, untested_from: None };
        let mut pending: Vec<NodeId> = ends.iter().map(|site| site.node).collect();
        self.graph.visited.clear();
        while let Some(node) = pending.pop() {
            if node == root {
                region.untested_from = Some(root);
            } else if self.graph.visited.insert(node) {
                let incoming = self.graph.edges_to(node);
                self.places.shapes.budget.spend(EDGE_STEPS * incoming.len())?;
                region.edges.extend_from_slice(incoming);
                pending.extend(incoming.iter().filter(|it| it.place != place).map(|it| it.from));
            }
        }
        region.edges.sort_unstable();
        Ok(region)
    }

    fn extent_of(&mut self, values: Values<'_>) -> Result<Extent<Host::Label>, TooComplex> {
        match self.places.shape(values.place)? {
            _ if self.places.is_recursive(values.place)? => Ok(Extent::Untested),
            Some((union, Shape::Union { open })) => self.union_extent(values, union, open),
            Some((product, Shape::Product)) => self.product_extent(values, product),
            Some((integer, Shape::Integer)) => self.integer_extent(values, integer),
            Some((_, Shape::List(_) | Shape::Array { .. } | Shape::Other)) | None => {
                Ok(Extent::Untested)
            }
        }
    }

    /// What can be in a payload or a field of `outer`, on the paths of `views`, which look at it.
    fn part_extent<'r>(
        &mut self,
        outer: Values<'_>,
        step: Step<Host::Label>,
        views: Option<impl Iterator<Item = View<'r>>>,
    ) -> Result<Extent<Host::Label>, TooComplex> {
        self.spend(1)?;
        let Some(position) = self.tested.part(outer.position, step) else {
            return Ok(Extent::Untested);
        };
        let place = self.places.part(outer.place, step)?;
        let mut inner = Vec::new();
        let is_constrained = views.is_some();
        for view in views.into_iter().flatten() {
            inner.push(View { place: self.places.part(view.place, step)?, ..view });
        }
        let views = is_constrained.then_some(&inner[..]);
        ensure_stack(|| self.extent_of(Values { position, place, views }))
    }

    fn product_extent(
        &mut self,
        values: Values<'_>,
        product: ShapeId,
    ) -> Result<Extent<Host::Label>, TooComplex> {
        let mut fields = Vec::new();
        for field in self.places.shapes.members(product) {
            let label = self.places.shapes.label(field);
            let views = values.views.map(|views| views.iter().copied());
            let extent = self.part_extent(values, Step::Field(label), views)?;
            if !matches!(extent, Extent::Untested) {
                fields.push((label, extent));
            }
        }
        let fields = Children(fields);
        Ok(if fields.is_empty() { Extent::Untested } else { Extent::Product { fields } })
    }

    fn integer_extent(
        &mut self,
        values: Values<'_>,
        integer: ShapeId,
    ) -> Result<Extent<Host::Label>, TooComplex> {
        let ranges = match values.views {
            Some(views) if self.all_test_their_place(views)? => {
                let edges = views.iter().flat_map(|view| {
                    with_key(&view.region.edges, Some(view.place), |edge| edge.place)
                });
                let tree = &*self.places.tree;
                edges.map(|edge| tree.ranges(edge.from)[edge.case as usize]).collect()
            }
            _ => self.places.shapes.ranges(integer).to_vec(),
        };
        self.spend(EDGE_STEPS * ranges.len())?;
        let ranges = Interval::merged(ranges);
        let has_every_value = ranges == self.places.shapes.ranges(integer);
        Ok(Extent::Ranges { ranges, has_every_value })
    }

    fn union_extent(
        &mut self,
        values: Values<'_>,
        union: ShapeId,
        open: bool,
    ) -> Result<Extent<Host::Label>, TooComplex> {
        let views = match values.views {
            Some(views) if self.all_test_their_place(views)? => views,
            _ => &[],
        };
        let passages = self.passages(views, union)?;
        let mut tags = Vec::with_capacity(passages.tags.len());
        for (&tag, cases) in &passages.tags {
            let label = self.places.shapes.label(tag);
            let payloads = (0..self.places.shapes.types(tag).len() as u32).map(|index| {
                let views = cases.as_ref().map(|cases| cases.continue_from(views));
                self.part_extent(values, Step::Payload(label, index), views)
            });
            tags.push((label, payloads.collect::<Result<_, _>>()?));
        }
        let shapes = &mut self.places.shapes;
        let survives = |tag| passages.tags.contains_key(&tag);
        let has_every_tag = (passages.has_default || !open)
            && shapes.find_buildable(shapes.members(union), survives)?.is_none();
        Ok(Extent::Union {
            tags: Children(tags),
            open: open && passages.has_default,
            has_every_tag,
        })
    }

    /// The tags of `union` that the switches on the viewed places let through. With no view,
    /// nothing stands in the way of any.
    fn passages(&mut self, views: &[View<'_>], union: ShapeId) -> Result<Passages, TooComplex> {
        let mut passages = Passages::default();
        let mut defaults = 0;
        // How many of the switches whose default is taken have a case for each tag.
        let mut excluded: FxHashMap<MemberId, usize> = FxHashMap::default();
        let (tree, shapes) = (&*self.places.tree, &mut self.places.shapes);
        for (view, &View { region, place, .. }) in views.iter().enumerate() {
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
                        let cases = passages.tags.entry(tag).or_default().get_or_insert_default();
                        cases.views.push(view);
                        cases.targets.push(edge.to);
                    } else {
                        *excluded.entry(tag).or_default() += 1;
                    }
                }
            }
        }
        passages.has_default = defaults > 0 || views.is_empty();
        let mut rest = if passages.has_default { shapes.members(union) } else { 0..0 };
        let is_excluded = |tag| excluded.get(&tag) == Some(&defaults);
        while let Some(tag) = shapes.find_buildable(rest.clone(), is_excluded)? {
            shapes.budget.spend(TAG_STEPS)?;
            passages.tags.insert(tag, None);
            rest.start = tag + 1;
        }
        Ok(passages)
    }

    fn all_test_their_place(&mut self, views: &[View<'_>]) -> Result<bool, TooComplex> {
        for &view in views {
            if !self.places.is_switched_on(view.place) || !self.always_tests(view)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether every path of a view tests its place.
    fn always_tests(&mut self, view: View<'_>) -> Result<bool, TooComplex> {
        let View { region, place, starts } = view;
        let mut pending = starts.to_vec();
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
