//! Remembers what the host said about each type, and works out which types have values.
//!
//! `[Ok Str, Err []]` has values because `Ok` has, while `Err` can never be built. A type is taken
//! to have values while it is itself being examined, so `[Wrap a] as a` has them: that errs on the
//! side of asking for a branch.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::budget::Budget;
use crate::storage::{Run, ensure_stack, reset};
use crate::{Members, Shape, TooComplex, Types};

/// Members are found by a scan up to this many, and through a table beyond.
const SCAN_LIMIT: usize = 16;
/// What asking the host about a type costs, besides a step for each member.
const SHAPE_STEPS: usize = 16;

/// A type that the host has described.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ShapeId(usize);

/// A type with its outermost layer.
pub(crate) type Described<Ty> = (ShapeId, Shape<Ty>);

/// A tag or a field. Those of one type are consecutive, in the host's order.
pub(crate) type MemberId = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Answer {
    Unknown,
    Pending { relied_on: bool },
    Known(bool),
}

#[derive(Debug)]
struct Entry<Ty> {
    shape: Shape<Ty>,
    members: Run,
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
    /// The types found to have values, in order. Each may rest on one that is still pending.
    provisional: Vec<ShapeId>,
}

impl<Label, Ty> ShapeTables<Label, Ty> {
    pub(crate) fn new() -> Self {
        Self {
            ids: FxHashMap::default(),
            entries: Vec::new(),
            members: Members::new(),
            by_label: FxHashMap::default(),
            provisional: Vec::new(),
        }
    }

    fn clear(&mut self) {
        reset(&mut self.ids);
        reset(&mut self.by_label);
        self.entries.clear();
        self.members.entries.clear();
        self.members.types.clear();
        self.provisional.clear();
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

    pub(crate) fn describe(&mut self, ty: Host::Ty) -> Result<ShapeId, TooComplex> {
        let tables = &mut *self.tables;
        let next = ShapeId(tables.entries.len());
        let id = *tables.ids.entry(ty).or_insert(next);
        if id != next {
            return Ok(id);
        }
        let start = tables.members.entries.len();
        let shape = self.host.shape(ty, &mut tables.members);
        let members = Run::new(start..tables.members.entries.len());
        if members.len() > SCAN_LIMIT {
            let label = |member: MemberId| tables.members.entries[member].label;
            tables.by_label.extend(members.range().map(|member| ((id, label(member)), member)));
        }
        tables.entries.push(Entry { shape, members, inhabited: Answer::Unknown, finite: None });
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

    /// Whether a tag can be built, or a field filled.
    pub(crate) fn is_buildable(&mut self, member: MemberId) -> Result<bool, TooComplex> {
        for index in 0..self.types(member).len() {
            if !self.is_inhabited(self.types(member)[index])? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The first of `members` that can be built and is not `excluded`.
    pub(crate) fn find_buildable(
        &mut self,
        members: Range<MemberId>,
        excluded: impl Fn(MemberId) -> bool,
    ) -> Result<Option<MemberId>, TooComplex> {
        for member in members {
            self.budget.spend(1)?;
            if !excluded(member) && self.is_buildable(member)? {
                return Ok(Some(member));
            }
        }
        Ok(None)
    }

    pub(crate) fn is_inhabited(&mut self, ty: Host::Ty) -> Result<bool, TooComplex> {
        self.budget.spend(1)?;
        let id = self.describe(ty)?;
        let entry = &mut self.tables.entries[id.0];
        match (entry.shape, entry.inhabited) {
            (Shape::Union { open: true } | Shape::List(_) | Shape::Other, _) => Ok(true),
            (_, Answer::Known(answer)) => Ok(answer),
            (_, Answer::Pending { .. }) => {
                entry.inhabited = Answer::Pending { relied_on: true };
                Ok(true)
            }
            (_, Answer::Unknown) => ensure_stack(|| self.settle_inhabited(id)),
        }
    }

    fn settle_inhabited(&mut self, id: ShapeId) -> Result<bool, TooComplex> {
        let checkpoint = self.tables.provisional.len();
        self.tables.entries[id.0].inhabited = Answer::Pending { relied_on: false };
        let answer = self.has_value(id)?;
        let tables = &mut *self.tables;
        if answer {
            tables.provisional.push(id);
        } else if tables.entries[id.0].inhabited == (Answer::Pending { relied_on: true }) {
            for doubtful in tables.provisional.drain(checkpoint..) {
                tables.entries[doubtful.0].inhabited = Answer::Unknown;
            }
        }
        tables.entries[id.0].inhabited = Answer::Known(answer);
        Ok(answer)
    }

    fn has_value(&mut self, id: ShapeId) -> Result<bool, TooComplex> {
        if self.shape(id) == Shape::Product {
            for field in self.members(id) {
                if !self.is_buildable(field)? {
                    return Ok(false);
                }
            }
            return Ok(true);
        }
        // A bare tag settles it without a look at any other type.
        Ok(self.members(id).any(|tag| self.types(tag).is_empty())
            || self.find_buildable(self.members(id), |_| false)?.is_some())
    }

    /// Whether no recursive type can be reached from `ty`. This walks all of it.
    pub(crate) fn is_finite(&mut self, ty: Host::Ty) -> Result<bool, TooComplex> {
        self.budget.spend(1)?;
        let id = self.describe(ty)?;
        if let Some(answer) = self.tables.entries[id.0].finite {
            return Ok(answer);
        }
        // Meeting the type again while inside it is what makes it infinite.
        self.tables.entries[id.0].finite = Some(false);
        let answer = ensure_stack(|| self.has_finite_parts(id))?;
        self.tables.entries[id.0].finite = Some(answer);
        Ok(answer)
    }

    fn has_finite_parts(&mut self, id: ShapeId) -> Result<bool, TooComplex> {
        if let Shape::List(element) = self.shape(id) {
            return self.is_finite(element);
        }
        for member in self.members(id) {
            for index in 0..self.types(member).len() {
                if !self.is_finite(self.types(member)[index])? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}
