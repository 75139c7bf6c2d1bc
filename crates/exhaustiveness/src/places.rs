//! The parts of the matched value that patterns speak of, each with its type.
//!
//! For a `Result (Str, U8) e`, the pattern `Ok (_, n)` speaks of the root, of `Ok.0` and of
//! `Ok.0.1`. A place is made the first time that a pattern other than `_` stands there.

use rustc_hash::FxHashMap;

use crate::matrix::ListPattern;
use crate::shapes::{Described, MemberId, ShapeId, Shapes};
use crate::storage::{ensure_stack, reset};
use crate::{DecisionTree, Place, PlaceId, Shape, Step, TooComplex, Types};

/// A place that is deeper than this is compared with all above it only if its type is infinite, so
/// that deep patterns do not take quadratic time and shallow ones do not walk their types.
const SHALLOW: u32 = 32;
/// What finding or making a place costs.
const PLACE_STEPS: usize = 2;

#[derive(Clone, Copy, Debug)]
struct Facts {
    depth: u32,
    shape: Option<ShapeId>,
    is_behind_reference: bool,
    is_switched_on: bool,
    is_recursive: Option<bool>,
}

impl Facts {
    fn new(depth: u32, is_behind_reference: bool) -> Self {
        Self { depth, shape: None, is_behind_reference, is_switched_on: false, is_recursive: None }
    }
}

/// The memory of [`Places`], which outlives an analysis.
#[derive(Debug)]
pub(crate) struct PlaceTables<Label> {
    ids: FxHashMap<(PlaceId, Step<Label>), PlaceId>,
    facts: Vec<Facts>,
}

impl<Label> PlaceTables<Label> {
    pub(crate) fn new() -> Self {
        Self { ids: FxHashMap::default(), facts: Vec::new() }
    }
}

/// What a path through the tree knows of the length of a list.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Length {
    Exactly(usize),
    /// So long that no pattern's prefix overlaps any pattern's suffix.
    Long,
}

impl Length {
    /// The way to the `index`th element that `pattern` names, counting its prefix and then its
    /// suffix.
    pub(crate) fn step<Label>(self, pattern: ListPattern, index: usize) -> Step<Label> {
        let from_end = pattern.shortest() - index;
        match self {
            _ if index < pattern.prefix.len() => Step::Element(index as u32),
            Self::Exactly(length) => Step::Element((length - from_end) as u32),
            Self::Long => Step::ElementFromEnd(from_end as u32),
        }
    }
}

/// The places of one analysis. They are stored in its tree, which is handed out with them.
pub(crate) struct Places<'a, Host: Types, Literal> {
    pub(crate) shapes: Shapes<'a, Host>,
    pub(crate) tree: &'a mut DecisionTree<Host::Label, Literal, Host::Ty>,
    /// Whether a pattern was met that does not fit the type of its place.
    pub(crate) has_misfit: bool,
    tables: &'a mut PlaceTables<Host::Label>,
}

impl<'a, Host: Types, Literal> Places<'a, Host, Literal> {
    pub(crate) fn new(
        shapes: Shapes<'a, Host>,
        tree: &'a mut DecisionTree<Host::Label, Literal, Host::Ty>,
        tables: &'a mut PlaceTables<Host::Label>,
        root: Host::Ty,
    ) -> Self {
        tree.clear();
        reset(&mut tables.ids);
        tables.facts.clear();
        tree.places.push(Place { parent: None, ty: Some(root) });
        tables.facts.push(Facts::new(0, false));
        Self { shapes, tree, has_misfit: false, tables }
    }

    pub(crate) fn ty(&self, place: PlaceId) -> Option<Host::Ty> {
        self.tree.place(place).ty
    }

    pub(crate) fn parent(&self, place: PlaceId) -> Option<(PlaceId, Step<Host::Label>)> {
        self.tree.place(place).parent
    }

    /// The shape of the type at a place, if it has a type.
    pub(crate) fn shape(
        &mut self,
        place: PlaceId,
    ) -> Result<Option<Described<Host::Ty>>, TooComplex> {
        let Some(ty) = self.ty(place) else { return Ok(None) };
        let facts = self.tables.facts[place.index()];
        let id = match facts.shape {
            Some(id) => id,
            None if facts.is_behind_reference => {
                let plain = self.shapes.describe(ty)?;
                self.shapes.twin(plain)?
            }
            None => self.shapes.describe(ty)?,
        };
        self.tables.facts[place.index()].shape = Some(id);
        Ok(Some((id, self.shapes.shape(id))))
    }

    /// A tag of the union at a place.
    pub(crate) fn tag(
        &mut self,
        place: PlaceId,
        tag: Host::Label,
    ) -> Result<Option<MemberId>, TooComplex> {
        Ok(match self.shape(place)? {
            Some((union, Shape::Union { .. })) => self.shapes.member(union, tag),
            _ => None,
        })
    }

    /// A part of a place, if any pattern has spoken of it.
    pub(crate) fn find(&self, parent: PlaceId, step: Step<Host::Label>) -> Option<PlaceId> {
        self.tables.ids.get(&(parent, step)).copied()
    }

    /// A part of a place. It has no type if the type of `parent` has no such part.
    pub(crate) fn part(
        &mut self,
        parent: PlaceId,
        step: Step<Host::Label>,
    ) -> Result<PlaceId, TooComplex> {
        self.shapes.budget.spend(PLACE_STEPS)?;
        let next = PlaceId(self.tree.places.len() as u32);
        let id = *self.tables.ids.entry((parent, step)).or_insert(next);
        if id == next {
            let (ty, is_behind_reference) = self.part_type(parent, step)?;
            self.tree.places.push(Place { parent: Some((parent, step)), ty });
            self.tables.facts.push(Facts::new(self.depth(parent) + 1, is_behind_reference));
        }
        Ok(id)
    }

    /// The type of a part, and whether it lies behind a reference.
    fn part_type(
        &mut self,
        parent: PlaceId,
        step: Step<Host::Label>,
    ) -> Result<(Option<Host::Ty>, bool), TooComplex> {
        let inherited = self.tables.facts[parent.index()].is_behind_reference;
        let (id, label, index) = match (self.shape(parent)?, step) {
            (Some((id, Shape::Union { .. })), Step::Payload(tag, index)) => (id, tag, index),
            (Some((id, Shape::Product)), Step::Field(field)) => (id, field, 0),
            (
                Some((_, Shape::List(element) | Shape::Array { element, .. })),
                Step::Element(_) | Step::ElementFromEnd(_),
            ) => return Ok((Some(element), inherited)),
            (Some((_, Shape::List(_))), Step::Rest { .. }) => {
                return Ok((self.ty(parent), inherited));
            }
            _ => return Ok((None, inherited)),
        };
        let Some(member) = self.shapes.member(id, label) else { return Ok((None, inherited)) };
        let ty = self.shapes.types(member).get(index as usize).copied();
        Ok((ty, self.shapes.is_member_behind_reference(member)))
    }

    fn depth(&self, place: PlaceId) -> u32 {
        self.tables.facts[place.index()].depth
    }

    pub(crate) fn mark_switched_on(&mut self, place: PlaceId) {
        self.tables.facts[place.index()].is_switched_on = true;
    }

    /// Whether any switch looks at a place.
    pub(crate) fn is_switched_on(&self, place: PlaceId) -> bool {
        self.tables.facts[place.index()].is_switched_on
    }

    /// Whether `inner` is `outer`, or lies in it behind nothing but fields, which take no test.
    pub(crate) fn exposes(
        &mut self,
        outer: PlaceId,
        mut inner: PlaceId,
    ) -> Result<bool, TooComplex> {
        while self.depth(inner) > self.depth(outer) {
            self.shapes.budget.spend(1)?;
            match self.parent(inner) {
                Some((parent, Step::Field(_))) => inner = parent,
                _ => break,
            }
        }
        Ok(inner == outer)
    }

    /// Whether a place, or one that holds it, has the type of a place above itself.
    pub(crate) fn is_recursive(&mut self, place: PlaceId) -> Result<bool, TooComplex> {
        if let Some(answer) = self.tables.facts[place.index()].is_recursive {
            return Ok(answer);
        }
        let Some((parent, _)) = self.parent(place) else { return Ok(false) };
        let answer = ensure_stack(|| self.is_recursive(parent))? || self.repeats_a_type(place)?;
        self.tables.facts[place.index()].is_recursive = Some(answer);
        Ok(answer)
    }

    fn repeats_a_type(&mut self, place: PlaceId) -> Result<bool, TooComplex> {
        let Some(ty) = self.ty(place) else { return Ok(false) };
        if self.depth(place) > SHALLOW && self.shapes.is_finite(ty)? {
            return Ok(false);
        }
        self.shapes.budget.spend(self.depth(place) as usize / 2)?;
        let above = std::iter::successors(self.parent(place), |&(place, _)| self.parent(place));
        let mut types = above.filter_map(|(place, _)| self.ty(place));
        Ok(types.any(|outer| self.shapes.host.same(outer, ty)))
    }
}
