//! Finds the arms that the values of one pattern go to.
//!
//! ```text
//! (A, _) -> 0        probe (_, X):   test .1:  X -> test .0:  A -> arm 0
//! (_, Y) -> 1                                                 B -> arm 2
//! (B, _) -> 2                                  _ -> not followed
//! ```
//!
//! The builder runs again with the pattern as its first row, and follows no outcome that drops that
//! row. Once the row has matched, it goes on as usual with the rest, and marks those that it reaches.
//!
//! Invariant: a probe has rows of its own, and leaves the tree as it found it.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::matrix::Pattern;
use crate::rows::{Row, Rows};
use crate::storage::{Run, reset};
use crate::{Analysis, NodeId, PatternId, PlaceId, TooComplex, Types};

/// The arm of the probe's own rows.
pub(super) const PROBE: u32 = u32::MAX;
/// How many patterns have their marks cleared for one step.
const MARKS_PER_STEP: usize = 64;

/// The values that match an arm by way of one pattern in it: of each or-pattern around that one, only
/// the alternative that holds it counts.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Route {
    pub(crate) arm: usize,
    pub(crate) through: PatternId,
}

#[derive(Debug)]
pub(super) struct Probe {
    /// Whether the probe's row has yet to match.
    pub(super) is_pending: bool,
    /// The one alternative that the rows of an arm take at an or-pattern.
    pub(super) choices: FxHashMap<(u32, PatternId), PatternId>,
    /// A range that counts as a wildcard in the probe's rows.
    pub(super) ignored: Option<PatternId>,
    /// The pattern around each. It is filled in on first use.
    parents: Vec<Option<PatternId>>,
    rows: Rows,
}

impl Probe {
    pub(super) fn new() -> Self {
        let (choices, parents) = (FxHashMap::default(), Vec::new());
        Self { is_pending: false, choices, ignored: None, parents, rows: Rows::new() }
    }

    /// Forgets the match, and any probe that ran out of steps.
    pub(super) fn clear(&mut self) {
        if !self.parents.is_empty() {
            self.parents.clear();
            self.finish();
        }
    }

    fn finish(&mut self) {
        self.is_pending = false;
        self.ignored = None;
        reset(&mut self.choices);
    }
}

impl<Host: Types, Literal: Clone + Eq + Hash> Analysis<'_, Host, Literal> {
    /// Tries `rivals` in order on the values of `subject`, and gives the indexes of those that some
    /// value gets to. A range that is `ignored` holds every value.
    pub(crate) fn probe(
        &mut self,
        subject: Route,
        ignored: Option<PatternId>,
        rivals: &[Route],
    ) -> Result<Vec<usize>, TooComplex> {
        self.tree()?;
        if self.is_void {
            return Ok(Vec::new());
        }
        self.spend(self.matrix.patterns.len() / MARKS_PER_STEP)?;
        if self.workspace.probe.parents.is_empty() {
            self.spend(self.matrix.patterns.len())?;
            self.workspace.probe.parents = self.matrix.parents();
        }
        let (size, has_misfit) = (self.places.tree.size(), self.places.has_misfit);
        std::mem::swap(self.rows, &mut self.workspace.probe.rows);
        self.rows.clear(self.matrix.patterns.len());
        self.workspace.probe.is_pending = true;
        self.workspace.probe.ignored = ignored;

        self.start_route(PROBE, subject)?;
        for &rival in rivals {
            if self.start_route(rival.arm as u32, rival)? {
                break;
            }
        }
        let count = self.rows.len();
        self.decide(Run::new(0..count))?;
        let reached = (1..count).filter(|&row| self.rows.is_reached(row)).map(|row| row - 1);
        let reached = reached.collect();

        self.workspace.probe.finish();
        std::mem::swap(self.rows, &mut self.workspace.probe.rows);
        self.places.tree.shrink_to(size);
        self.places.has_misfit = has_misfit;
        Ok(reached)
    }

    /// Whether some value of the latest probe ended up at an alternative.
    pub(crate) fn is_taken_by_probe(&self, alternative: PatternId) -> bool {
        self.workspace.probe.rows.is_taken(alternative)
    }

    /// Stores the first row of a route as one of `arm`, and says whether it is final.
    fn start_route(&mut self, arm: u32, route: Route) -> Result<bool, TooComplex> {
        let mut inner = route.through;
        while let Some(outer) = self.workspace.probe.parents[inner.index()] {
            self.spend(1)?;
            if let Pattern::Or(_) = self.matrix.get(outer) {
                self.workspace.probe.choices.insert((arm, outer), inner);
            }
            inner = outer;
        }
        let mut row = Row::new(arm as usize);
        self.require(&mut row, PlaceId::ROOT, self.matrix.arms[route.arm].pattern)?;
        self.store(row)?;
        Ok(self.is_final(row))
    }

    /// Whether a run is of values that the probe is not about.
    pub(super) fn has_lost_probe(&self, run: Run) -> bool {
        self.workspace.probe.is_pending
            && run.range().next().is_none_or(|first| self.rows.get(first).arm != PROBE)
    }

    /// The subtree for a run whose first row is the probe's, and has matched.
    pub(super) fn past_probe(&mut self, run: Run) -> Result<NodeId, TooComplex> {
        let own = run.range().take_while(|&row| self.rows.get(row).arm == PROBE).count();
        self.workspace.probe.is_pending = false;
        let node = self.subtree(Run::new(run.range().start + own..run.range().end))?;
        self.workspace.probe.is_pending = true;
        Ok(node)
    }
}
