//! Builds the decision tree.
//!
//! ```text
//! (A, X) -> 0        test .0:  A -> test .1:  X -> arm 0
//! (_, Y) -> 1                                 Y -> arm 1
//! (B, _) -> 2                  B -> test .1:  Y -> arm 1
//!                                             _ -> arm 2
//! ```
//!
//! The builder takes a run of rows and tests the first place that the first row needs. Each outcome
//! keeps the rows that agree with it, and no row needs that place afterwards. A run of rows that
//! has been seen before gets the subtree that it got then, which is what keeps the tree small.
//!
//! Invariant: some value gets to every run. Tags that cannot be built get no case, and places do
//! not constrain each other, so a row is useful exactly if the builder comes to it with nothing
//! left to test.

mod probe;
mod ranges;
mod specialise;
mod switch;

use std::hash::Hash;
use std::ops::Range;

pub(crate) use self::probe::Route;
use self::probe::{PROBE, Probe};
use crate::matrix::Pattern;
use crate::rows::{END, Link, Obligation, Row, RowId};
use crate::storage::{Run, ensure_stack};
use crate::tree::StoredNode;
use crate::{Analysis, Case, NodeId, PlaceId, TooComplex, Types};

/// What a subtree costs, besides its rows.
const NODE_STEPS: usize = 8;

/// A row of the run that is being split.
#[derive(Clone, Copy, Debug)]
struct Entry {
    /// The case that the row belongs to: a tag's [`MemberId`](crate::shapes::MemberId), a length or
    /// the index of a literal. All ranges have the same. Or else one of the two constants.
    key: usize,
    /// Orders the rows of the run.
    rank: usize,
    row: RowId,
    /// The row's obligation at the tested place, or [`END`].
    cell: Link,
}

impl Entry {
    /// The key of a row that does not need the test. It sorts after every case.
    const EVERY_CASE: usize = usize::MAX - 1;
    /// The key of a row that no value can satisfy, which is dropped.
    const NO_CASE: usize = usize::MAX;
}

/// The stacks of the builder. Each switch under construction owns a stretch at the top of each.
#[derive(Debug)]
pub(crate) struct Workspace<Label, Literal> {
    entries: Vec<Entry>,
    cases: Vec<Case<Label, Literal>>,
    /// The obligations in front of one that is being replaced.
    set_aside: Vec<Obligation>,
    probe: Probe,
}

impl<Label, Literal> Workspace<Label, Literal> {
    pub(crate) fn new() -> Self {
        Self { entries: Vec::new(), cases: Vec::new(), set_aside: Vec::new(), probe: Probe::new() }
    }
}

impl<Host: Types, Literal: Clone + Eq + Hash> Analysis<'_, Host, Literal> {
    /// Fills in the tree, and marks the rows that some value reaches.
    pub(crate) fn build(&mut self) -> Result<(), TooComplex> {
        self.rows.clear(self.matrix.patterns.len());
        self.graph.clear();
        self.workspace.entries.clear();
        self.workspace.cases.clear();
        self.workspace.probe.clear();
        let arms = &self.matrix.arms;
        for (index, arm) in arms.iter().enumerate() {
            let mut row = Row::new(index);
            self.require(&mut row, PlaceId::ROOT, arm.pattern)?;
            self.store(row)?;
        }
        let first_final = (0..arms.len()).find(|&row| self.is_final(self.rows.get(row)));
        // A match that starts with a catch-all needs no look at its type.
        let places = &mut self.places;
        if let Some(ty) = places.ty(PlaceId::ROOT).filter(|_| first_final != Some(0)) {
            self.is_void = !places.shapes.is_inhabited(ty)?;
        }
        let count = if self.is_void { 0 } else { first_final.map_or(arms.len(), |row| row + 1) };
        self.decide(Run::new(0..count))?;
        Ok(())
    }

    /// The subtree for a run of rows, of which only the last may be final.
    fn subtree(&mut self, run: Run) -> Result<NodeId, TooComplex> {
        self.spend(NODE_STEPS + run.len())?;
        if self.has_lost_probe(run) {
            return Ok(self.places.tree.add(StoredNode::Fail));
        }
        let Analysis { rows, places, .. } = self;
        let hash = rows.hash(run);
        if let Some(node) = rows.recall(run, hash, &mut places.shapes.budget)? {
            return Ok(node);
        }
        let node = ensure_stack(|| self.decide(run))?;
        self.rows.remember(run, hash, node);
        Ok(node)
    }

    /// Makes the node that the first row of a run calls for.
    fn decide(&mut self, run: Run) -> Result<NodeId, TooComplex> {
        let rows = &*self.rows;
        let Some(first) = run.range().next() else {
            return Ok(self.places.tree.add(StoredNode::Fail));
        };
        let Some((next, _)) = rows.obligations.split(rows.get(first).obligations) else {
            return if rows.get(first).arm == PROBE {
                self.past_probe(run)
            } else {
                self.arms(run)
            };
        };
        let start = self.workspace.entries.len();
        for row in run.range() {
            self.enter(row, next.place)?;
        }
        let entries = start..self.workspace.entries.len();
        let node = match self.matrix.get(next.pattern) {
            // The first alternative may need another place first, or none.
            Pattern::Or(_) => self.regroup(entries)?,
            Pattern::Wildcard
            | Pattern::Bind(..)
            | Pattern::Tag(..)
            | Pattern::Product(_)
            | Pattern::List(_)
            | Pattern::Literal(_)
            | Pattern::Range(_) => self.switch(next.place, entries)?,
        };
        self.workspace.entries.truncate(start);
        Ok(node)
    }

    /// The subtree for a run that starts with rows that have nothing left to test.
    fn arms(&mut self, run: Run) -> Result<NodeId, TooComplex> {
        let rows = run.range();
        let is_matched = |row: &RowId| self.rows.get(*row).obligations == END;
        let matched = rows.start..rows.start + rows.clone().take_while(is_matched).count();
        let last = matched.end - 1;
        let fallback = if self.is_final(self.rows.get(last)) {
            None
        } else {
            Some(self.subtree(Run::new(matched.end..rows.end))?)
        };
        let node = self.arm(last, fallback)?;
        (matched.start..last).rev().try_fold(node, |node, row| self.arm(row, Some(node)))
    }

    fn arm(&mut self, id: RowId, fallback: Option<NodeId>) -> Result<NodeId, TooComplex> {
        let Analysis { rows, places, .. } = self;
        rows.reach(id);
        let row = rows.get(id);
        let bindings = Run::append(&mut places.tree.bindings, rows.bindings.items(row.bindings));
        places.tree.bindings[bindings.range()].sort_unstable();
        places.shapes.budget.spend(1 + bindings.len())?;
        Ok(places.tree.add(StoredNode::Arm { arm: row.arm, bindings, fallback }))
    }

    /// The subtree for some entries as they are.
    fn regroup(&mut self, entries: Range<usize>) -> Result<NodeId, TooComplex> {
        let start = self.rows.len();
        for index in entries {
            let row = self.rows.derive(self.workspace.entries[index].row);
            self.extend_run(start, row)?;
            if self.is_final(row) {
                break;
            }
        }
        self.subtree(Run::new(start..self.rows.len()))
    }

    /// Adds a row to the run from `start`, unless the row before it makes it pointless. Without
    /// that, `(A | _, A | _, A | _)` would double its rows at each test.
    fn extend_run(&mut self, start: RowId, row: Row) -> Result<(), TooComplex> {
        let Analysis { rows, places, .. } = self;
        let budget = &mut places.shapes.budget;
        if rows.len() == start || !rows.subsumes(rows.get(rows.len() - 1), row, budget)? {
            rows.push(row, budget)?;
        }
        Ok(())
    }

    fn store(&mut self, row: Row) -> Result<RowId, TooComplex> {
        self.rows.push(row, &mut self.places.shapes.budget)
    }

    /// Whether a row takes every value that gets to it.
    fn is_final(&self, row: Row) -> bool {
        row.obligations == END && self.is_unguarded(row)
    }

    /// Whether a row takes the values that it matches. That of a probe lets them through.
    fn is_unguarded(&self, row: Row) -> bool {
        self.matrix.arms.get(row.arm as usize).is_some_and(|arm| !arm.guarded)
    }
}
