//! Remembers what the host said about each type.
//!
//! A type that is met behind a reference gets a twin of its entry, in which every tag can be built.

mod inhabited;

use std::ops::Range;

use rustc_hash::FxHashMap;

use self::inhabited::{Answer, Searches};
use crate::budget::Budget;
use crate::storage::{Run, reset};
use crate::{Interval, Members, Shape, TooComplex, Types};

/// Members are found by a scan up to this many, and through a table beyond.
const SCAN_LIMIT: usize = 16;
/// The first types are found by a scan too, and most matches have no more.
const SCANNED_TYPES: usize = 8;
/// What asking the host about a type costs, besides a step for each member.
const SHAPE_STEPS: usize = 16;

/// A type that the host has described.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ShapeId(usize);

/// A type with its outermost layer.
pub(crate) type Described<Ty> = (ShapeId, Shape<Ty>);

/// A tag or a field. Those of one type are consecutive, in the host's order.
pub(crate) type MemberId = usize;

#[derive(Debug)]
struct Entry<Ty> {
    ty: Ty,
    shape: Shape<Ty>,
    members: Run,
    ranges: Run,
    /// The entry for the type behind a reference, which is its own twin.
    twin: Option<ShapeId>,
    inhabited: Answer,
    finite: Option<bool>,
}

/// The memory of [`Shapes`], which outlives an analysis.
#[derive(Debug)]
pub(crate) struct ShapeTables<Label, Ty> {
    ids: FxHashMap<Ty, ShapeId>,
    entries: Vec<Entry<Ty>>,
    members: Members<Label, Ty>,
    by_label: FxHashMap<(ShapeId, Label), MemberId>,
    ranges: Vec<Interval>,
    searches: Searches,
}

impl<Label, Ty> ShapeTables<Label, Ty> {
    pub(crate) fn new() -> Self {
        Self {
            ids: FxHashMap::default(),
            entries: Vec::new(),
            members: Members::new(),
            by_label: FxHashMap::default(),
            ranges: Vec::new(),
            searches: Searches::default(),
        }
    }

    fn clear(&mut self) {
        reset(&mut self.ids);
        reset(&mut self.by_label);
        self.entries.clear();
        self.members.entries.clear();
        self.members.types.clear();
        self.ranges.clear();
        self.searches.clear();
    }
}

/// The host's types, as far as one analysis has looked at them.
pub(crate) struct Shapes<'a, Host: Types> {
    pub(crate) host: &'a Host,
    pub(crate) budget: Budget,
    tables: &'a mut ShapeTables<Host::Label, Host::Ty>,
}

impl<'a, Host: Types> Shapes<'a, Host> {
    pub(crate) fn new(
        host: &'a Host,
        budget: Budget,
        tables: &'a mut ShapeTables<Host::Label, Host::Ty>,
    ) -> Self {
        tables.clear();
        Self { host, budget, tables }
    }

    #[inline]
    pub(crate) fn describe(&mut self, ty: Host::Ty) -> Result<ShapeId, TooComplex> {
        let ShapeTables { entries, ids, .. } = &*self.tables;
        let scanned = entries.iter().take(SCANNED_TYPES).position(|entry| entry.ty == ty);
        match scanned.map(ShapeId).or_else(|| ids.get(&ty).copied()) {
            Some(id) => Ok(id),
            None => self.ask_host(ty),
        }
    }

    fn ask_host(&mut self, ty: Host::Ty) -> Result<ShapeId, TooComplex> {
        let tables = &mut *self.tables;
        if tables.entries.len() >= SCANNED_TYPES {
            tables.ids.insert(ty, ShapeId(tables.entries.len()));
        }
        let start = tables.members.entries.len();
        let shape = self.host.shape(ty, &mut tables.members);
        let mut ranges = Run::EMPTY;
        if !tables.members.ranges.is_empty() {
            let given = std::mem::take(&mut tables.members.ranges);
            self.budget.spend(given.len())?;
            ranges = Run::append(&mut tables.ranges, Interval::merged(given));
        }
        self.add(ty, shape, start, ranges)
    }

    /// The entry for a type where it stands behind a reference.
    pub(crate) fn twin(&mut self, id: ShapeId) -> Result<ShapeId, TooComplex> {
        let Entry { ty, shape, members, ranges, twin, .. } = self.tables.entries[id.0];
        if let Some(twin) = twin {
            return Ok(twin);
        }
        let all = &mut self.tables.members.entries;
        let start = all.len();
        all.extend_from_within(members.range());
        all[start..].iter_mut().for_each(|member| member.is_behind_reference = true);
        let twin = self.add(ty, shape, start, ranges)?;
        self.tables.entries[id.0].twin = Some(twin);
        self.tables.entries[twin.0].twin = Some(twin);
        Ok(twin)
    }

    /// Adds an entry with the members from `start` onwards.
    #[inline]
    fn add(
        &mut self,
        ty: Host::Ty,
        shape: Shape<Host::Ty>,
        start: MemberId,
        ranges: Run,
    ) -> Result<ShapeId, TooComplex> {
        let tables = &mut *self.tables;
        let id = ShapeId(tables.entries.len());
        let members = Run::new(start..tables.members.entries.len());
        if members.len() > SCAN_LIMIT {
            let label = |member: MemberId| tables.members.entries[member].label;
            tables.by_label.extend(members.range().map(|member| ((id, label(member)), member)));
        }
        let inhabited = match shape {
            Shape::Union { open: true } | Shape::List(_) | Shape::Other => Answer::Known(true),
            Shape::Integer => Answer::Known(ranges.len() > 0),
            Shape::Union { open: false } | Shape::Product | Shape::Array { .. } => Answer::Unknown,
        };
        tables.entries.push(Entry {
            ty,
            shape,
            members,
            ranges,
            twin: None,
            inhabited,
            finite: None,
        });
        self.budget.spend(SHAPE_STEPS + members.len())?;
        Ok(id)
    }

    pub(crate) fn shape(&self, id: ShapeId) -> Shape<Host::Ty> {
        self.tables.entries[id.0].shape
    }

    pub(crate) fn members(&self, id: ShapeId) -> Range<MemberId> {
        self.tables.entries[id.0].members.range()
    }

    pub(crate) fn member(&self, id: ShapeId, label: Host::Label) -> Option<MemberId> {
        let mut members = self.members(id);
        if members.len() > SCAN_LIMIT {
            return self.tables.by_label.get(&(id, label)).copied();
        }
        members.find(|&member| self.label(member) == label)
    }

    pub(crate) fn label(&self, member: MemberId) -> Host::Label {
        self.tables.members.entries[member].label
    }

    /// The payloads of a tag, or the one type of a field.
    pub(crate) fn types(&self, member: MemberId) -> &[Host::Ty] {
        &self.tables.members.types[self.tables.members.entries[member].types.clone()]
    }

    /// Those types of a member that must have values for it to have any.
    fn trusted_types(&self, member: MemberId) -> &[Host::Ty] {
        if self.is_member_behind_reference(member) { &[] } else { self.types(member) }
    }

    /// The values of an integer type, in as few intervals as can be and in rising order.
    pub(crate) fn ranges(&self, id: ShapeId) -> &[Interval] {
        self.tables.entries[id.0].ranges.of(&self.tables.ranges)
    }

    pub(crate) fn is_hidden(&self, member: MemberId) -> bool {
        self.tables.members.entries[member].is_hidden
    }

    pub(crate) fn is_member_behind_reference(&self, member: MemberId) -> bool {
        self.tables.members.entries[member].is_behind_reference
    }

    pub(crate) fn is_behind_reference(&self, id: ShapeId) -> bool {
        self.tables.entries[id.0].twin == Some(id)
    }
}
