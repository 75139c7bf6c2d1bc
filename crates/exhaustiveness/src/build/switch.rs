//! Splits a run of rows by the outcome of one test.
//!
//! The rows `A`, `_`, `B`, `A` get the keys `A`, every case, `B`, `A`. Sorting by key brings the
//! rows of each case together, and each case then merges its own with those of every case. So a
//! switch costs what its cases hold, and not the number of cases times the number of rows.

use std::hash::Hash;
use std::ops::Range;

use super::Entry;
use crate::matrix::Pattern;
use crate::places::Length;
use crate::shapes::{Described, ShapeId};
use crate::storage::Run;
use crate::tree::StoredNode;
use crate::{Analysis, Case, NodeId, PlaceId, Shape, Test, TooComplex, Types};

/// The sorted entries of a switch.
pub(super) struct Groups {
    /// Those that belong to one case each.
    pub(super) keyed: Range<usize>,
    /// Those that belong to every case: wildcards, and list patterns with a rest.
    shared: Range<usize>,
}

impl<Host: Types, Literal: Clone + Eq + Hash> Analysis<'_, Host, Literal> {
    /// The node that tests `place`, or the one outcome if the test would decide nothing.
    pub(super) fn switch(
        &mut self,
        place: PlaceId,
        entries: Range<usize>,
    ) -> Result<NodeId, TooComplex> {
        let shape = self.places.shape(place)?;
        let groups = self.group(entries, shape)?;
        let start = self.workspace.cases.len();
        let needs_default = match shape {
            Some((union, Shape::Union { open })) => self.tag_cases(&groups, union)? || open,
            Some((list, Shape::List(element))) => self.length_cases(&groups, list, element)?,
            Some((integer, Shape::Integer)) => return self.range_switch(place, integer, &groups),
            Some((_, Shape::Array { .. })) => {
                self.exact_length_cases(&groups)?;
                false
            }
            Some((_, Shape::Product | Shape::Other)) | None => {
                self.literal_cases(&groups)?;
                true
            }
        };
        if self.workspace.cases.len() == start {
            return self.outcome(0..0, &groups, Length::Long);
        }
        let default =
            needs_default.then(|| self.outcome(0..0, &groups, Length::Long)).transpose()?;
        let places = &mut self.places;
        places.mark_switched_on(place);
        let cases = Run::append(&mut places.tree.cases, self.workspace.cases.drain(start..));
        Ok(places.tree.add(StoredNode::Switch { place, cases, default }))
    }

    /// Gives each entry in `range` its key, and sorts them.
    fn group(
        &mut self,
        range: Range<usize>,
        shape: Option<Described<Host::Ty>>,
    ) -> Result<Groups, TooComplex> {
        for index in range.clone() {
            if let Some(pattern) = self.pattern(self.workspace.entries[index]) {
                let key = self.key(pattern, shape)?;
                self.places.has_misfit |= key.is_none();
                self.workspace.entries[index].key = key.unwrap_or(Entry::NO_CASE);
            }
        }
        let entries = &mut self.workspace.entries[range.clone()];
        entries.sort_unstable_by_key(|entry| (entry.key, entry.rank));
        let first = |key| range.start + entries.partition_point(|entry| entry.key < key);
        let shared = first(Entry::EVERY_CASE)..first(Entry::NO_CASE);
        Ok(Groups { keyed: range.start..shared.start, shared })
    }

    /// The pattern that an entry has at the tested place.
    pub(super) fn pattern(&self, entry: Entry) -> Option<Pattern<Host::Label>> {
        let (obligation, _) = self.rows.obligations.split(entry.cell)?;
        Some(self.matrix.get(obligation.pattern))
    }

    /// Whether the outermost layer of a pattern suits the type at `place`.
    pub(crate) fn fits(
        &mut self,
        pattern: Pattern<Host::Label>,
        place: PlaceId,
    ) -> Result<bool, TooComplex> {
        if let Pattern::Wildcard | Pattern::Bind(..) | Pattern::Or(_) = pattern {
            return Ok(true);
        }
        let shape = self.places.shape(place)?;
        Ok(self.key(pattern, shape)?.is_some())
    }

    /// The key of a row that has `pattern` at the tested place, unless that does not fit.
    #[inline]
    fn key(
        &mut self,
        pattern: Pattern<Host::Label>,
        shape: Option<Described<Host::Ty>>,
    ) -> Result<Option<usize>, TooComplex> {
        let shapes = &mut self.places.shapes;
        Ok(match (pattern, shape) {
            (Pattern::Tag(label, payloads), Some((union, Shape::Union { .. }))) => {
                match shapes.member(union, label) {
                    Some(tag) if shapes.types(tag).len() != payloads.len() => None,
                    Some(tag) if shapes.is_buildable(tag)? => Some(tag),
                    _ => Some(Entry::NO_CASE),
                }
            }
            (Pattern::List(list), Some((_, Shape::List(_)))) => {
                Some(if list.rest.is_some() { Entry::EVERY_CASE } else { list.shortest() })
            }
            (Pattern::List(list), Some((_, Shape::Array { length, .. }))) => {
                let spare = (length as usize).checked_sub(list.shortest());
                spare.filter(|&spare| spare == 0 || list.rest.is_some()).map(|_| length as usize)
            }
            (Pattern::Literal(literal), Some((_, Shape::Other))) => Some(literal as usize),
            (Pattern::Range(range), Some((integer, Shape::Integer))) => {
                let held = self.matrix.range_at(range).values.touched(shapes.ranges(integer));
                Some(if held.is_empty() { Entry::NO_CASE } else { 0 })
            }
            (Pattern::Product(_), Some((_, Shape::Product))) => Some(Entry::EVERY_CASE),
            _ => None,
        })
    }

    /// Takes the entries with `key` off the front of `keyed`.
    fn take_group(&self, keyed: &mut Range<usize>, key: usize) -> Range<usize> {
        let entries = self.workspace.entries[keyed.clone()].iter();
        let start = keyed.start;
        keyed.start += entries.take_while(|entry| entry.key == key).count();
        start..keyed.start
    }

    /// Adds a case for each key.
    fn keyed_cases(
        &mut self,
        groups: &Groups,
        test: impl Fn(&Self, usize) -> (Test<Host::Label, Literal>, Length),
    ) -> Result<(), TooComplex> {
        let mut keyed = groups.keyed.clone();
        while !keyed.is_empty() {
            let key = self.workspace.entries[keyed.start].key;
            let (test, length) = test(self, key);
            let target = self.outcome(self.take_group(&mut keyed, key), groups, length)?;
            self.workspace.cases.push(Case { test, target });
        }
        Ok(())
    }

    /// Adds the cases of a union, and says whether it lists a tag that has none.
    fn tag_cases(&mut self, groups: &Groups, union: ShapeId) -> Result<bool, TooComplex> {
        self.keyed_cases(groups, |this, tag| {
            (Test::Tag(this.places.shapes.label(tag)), Length::Long)
        })?;
        let keyed = &self.workspace.entries[groups.keyed.clone()];
        let has_case = |tag| keyed.binary_search_by_key(&tag, |entry| entry.key).is_ok();
        let shapes = &mut self.places.shapes;
        Ok(shapes.find_buildable(shapes.members(union), has_case)?.is_some())
    }

    fn literal_cases(&mut self, groups: &Groups) -> Result<(), TooComplex> {
        self.keyed_cases(groups, |this, literal| {
            (Test::Literal(this.matrix.literals[literal].clone()), Length::Long)
        })
    }

    fn exact_length_cases(&mut self, groups: &Groups) -> Result<(), TooComplex> {
        self.keyed_cases(groups, |_, key| (Test::Length(key as u32), Length::Exactly(key)))
    }

    /// Adds the cases of a list, and says whether it can have any other length.
    ///
    /// If some pattern has a rest, each length gets a case up to where all longer lists behave
    /// alike. In a short list, one element may be in the prefix of one pattern and in the suffix of
    /// another, and must be one place for both.
    fn length_cases(
        &mut self,
        groups: &Groups,
        list: ShapeId,
        element: Host::Ty,
    ) -> Result<bool, TooComplex> {
        let has_elements = self.places.shapes.has_elements(list, element)?;
        let Some(long) = (if has_elements { self.long_length(groups) } else { Some(1) }) else {
            self.exact_length_cases(groups)?;
            return Ok(true);
        };
        let mut keyed = groups.keyed.clone();
        for length in 0..long {
            let own = self.take_group(&mut keyed, length);
            let target = self.outcome(own, groups, Length::Exactly(length))?;
            self.workspace.cases.push(Case { test: Test::Length(length as u32), target });
        }
        Ok(has_elements)
    }

    /// The least length that counts as [`Length::Long`], if any pattern has a rest.
    fn long_length(&self, groups: &Groups) -> Option<usize> {
        let entries = &self.workspace.entries;
        let ends = entries[groups.shared.clone()].iter().filter_map(|&it| match self.pattern(it) {
            Some(Pattern::List(list)) => Some((list.prefix.len(), list.suffix.len())),
            _ => None,
        });
        let (prefix, suffix) =
            ends.reduce(|one, other| (one.0.max(other.0), one.1.max(other.1)))?;
        let beyond_fixed = entries[groups.keyed.clone()].last().map_or(0, |entry| entry.key + 1);
        Some(beyond_fixed.max(prefix + suffix))
    }

    /// The subtree for the entries in `own` and those of every case.
    pub(super) fn outcome(
        &mut self,
        mut own: Range<usize>,
        groups: &Groups,
        length: Length,
    ) -> Result<NodeId, TooComplex> {
        let start = self.rows.len();
        let mut shared = groups.shared.clone();
        while let Some(entry) = self.take_earliest(&mut own, &mut shared) {
            self.spend(1)?;
            if let (Some(Pattern::List(list)), Length::Exactly(length)) =
                (self.pattern(entry), length)
                && list.shortest() > length
            {
                continue;
            }
            let row = self.specialise(entry, length)?;
            self.extend_run(start, row)?;
            if self.is_final(row) {
                break;
            }
        }
        self.subtree(Run::new(start..self.rows.len()))
    }

    /// Takes the entry of lower rank off the front of one of two groups.
    fn take_earliest(&self, one: &mut Range<usize>, other: &mut Range<usize>) -> Option<Entry> {
        let entries = &self.workspace.entries;
        let rank =
            |range: &Range<usize>| range.clone().next().map_or(usize::MAX, |it| entries[it].rank);
        let index = if rank(one) < rank(other) { one.next() } else { other.next() };
        index.map(|index| entries[index])
    }
}
