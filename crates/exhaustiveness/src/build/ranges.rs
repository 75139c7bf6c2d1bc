//! Splits a run of rows by the value of an integer.
//!
//! ```text
//! 0..=9 if g -> 0       0..=4     rows 0 and 2
//! 5..=20 -> 1           5..=9     rows 0 and 1
//! _ -> 2                10..=20   row 1
//!                       21..=255  row 2
//! ```
//!
//! A sweep up the type's values keeps the set of ranges that hold the current one, so a switch costs
//! what its cases hold, however the ranges overlap.
//!
//! Invariant: the cases are in rising order and hold each value of the type once, and neighbours
//! lead to different nodes.

use std::collections::BTreeSet;
use std::hash::Hash;

use super::switch::Groups;
use crate::matrix::Pattern;
use crate::places::Length;
use crate::shapes::ShapeId;
use crate::storage::Run;
use crate::tree::StoredNode;
use crate::{Analysis, Case, Integer, Interval, NodeId, PlaceId, Test, TooComplex, Types};

/// What sorting the two ends of a range costs.
const RANGE_STEPS: usize = 8;

/// A value at which the range of an entry starts or stops to hold.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Change {
    at: Integer,
    starts: bool,
    entry: usize,
}

impl<Host: Types, Literal: Clone + Eq + Hash> Analysis<'_, Host, Literal> {
    /// The node that tests the integer at `place`, or the one outcome of all its values.
    pub(super) fn range_switch(
        &mut self,
        place: PlaceId,
        integer: ShapeId,
        groups: &Groups,
    ) -> Result<NodeId, TooComplex> {
        let Some(literal) = self.matrix.range_literal.filter(|_| !groups.keyed.is_empty()) else {
            return self.outcome(0..0, groups, Length::Long);
        };
        let cases = self.sweep(integer, groups)?;
        if cases.iter().all(|case| case.1 == cases[0].1) {
            return Ok(cases[0].1);
        }
        self.places.mark_switched_on(place);
        let tree = &mut *self.places.tree;
        let case = |&(range, target)| Case { test: Test::Literal(literal(range)), target };
        let stored = Run::append(&mut tree.cases, cases.iter().map(case));
        let node = tree.add(StoredNode::Switch { place, cases: stored, default: None });
        tree.ranges.add(node, cases.iter().map(|case| case.0));
        Ok(node)
    }

    fn sweep(
        &mut self,
        integer: ShapeId,
        groups: &Groups,
    ) -> Result<Vec<(Interval, NodeId)>, TooComplex> {
        let domain = self.places.shapes.ranges(integer).to_vec();
        self.spend(RANGE_STEPS * (groups.keyed.len() + domain.len()))?;
        let mut changes = self.changes(groups).into_iter().peekable();
        let mut holding = BTreeSet::new();
        let mut cases: Vec<(Interval, NodeId)> = Vec::new();
        for Interval { mut first, last: end } in domain {
            while first <= end {
                while let Some(Change { starts, entry, .. }) = changes.next_if(|it| it.at <= first)
                {
                    if starts {
                        holding.insert(entry);
                    } else {
                        holding.remove(&entry);
                    }
                }
                let last = changes.peek().map_or(end, |change| end.min(change.at.previous()));
                let target = self.range_outcome(&holding, groups)?;
                match cases.last_mut() {
                    Some((range, node)) if *node == target && range.last.next() == first => {
                        range.last = last;
                    }
                    _ => cases.push((Interval { first, last }, target)),
                }
                first = last.next();
            }
        }
        Ok(cases)
    }

    fn changes(&self, groups: &Groups) -> Vec<Change> {
        let mut changes = Vec::with_capacity(2 * groups.keyed.len());
        for entry in groups.keyed.clone() {
            if let Some(Pattern::Range(range)) = self.pattern(self.workspace.entries[entry]) {
                let Interval { first, last } = self.matrix.range_at(range).values;
                changes.push(Change { at: first, starts: true, entry });
                changes.push(Change { at: last.next(), starts: false, entry });
            }
        }
        changes.sort_unstable();
        changes
    }

    /// The subtree for the entries that hold a value, up to the first that is sure to take it.
    fn range_outcome(
        &mut self,
        holding: &BTreeSet<usize>,
        groups: &Groups,
    ) -> Result<NodeId, TooComplex> {
        let start = self.workspace.entries.len();
        for &index in holding {
            self.spend(1)?;
            let entry = self.workspace.entries[index];
            self.workspace.entries.push(entry);
            let row = self.rows.get(entry.row);
            let is_all_it_needs = self.rows.obligations.items(row.obligations).nth(1).is_none();
            if is_all_it_needs && self.is_unguarded(row) {
                break;
            }
        }
        let node = self.outcome(start..self.workspace.entries.len(), groups, Length::Long)?;
        self.workspace.entries.truncate(start);
        Ok(node)
    }
}
