//! Finds the positions at which the patterns of a match test a tag or a range.
//!
//! ```text
//! Job { id: 0, state: Queued } -> ...
//! other -> ...
//! ```
//!
//! Here the root, `Job.0` and `Job.0.state` are tested, and `Job.0.id` is not. A position differs
//! from a place in that all the elements of a list share one.
//!
//! Invariant: the answer depends on the patterns alone, and not on types or on which arms are
//! reached. So it stays the same while a type checker learns more about the matched type.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::budget::Budget;
use crate::graph::with_key;
use crate::matrix::Pattern;
use crate::storage::reset;
use crate::{Matrix, Occurrence, PatternId, Step, TooComplex};

/// Stands for the way to any element of a list.
const ANY_ELEMENT: u32 = 0;

/// A path from the matched value to a part of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Position(usize);

#[derive(Clone, Copy, Debug)]
struct Entry {
    /// The union or product that holds it. Narrowing stops at a list, so an element has none.
    holder: Option<Position>,
    is_tested: bool,
}

/// The positions of one match. It is filled in on first use.
#[derive(Debug)]
pub(crate) struct Tested<Label> {
    entries: Vec<Entry>,
    parts: FxHashMap<(Position, Step<Label>), Position>,
    /// Ordered.
    names: Vec<(Occurrence, Position)>,
    pending: Vec<(PatternId, Position)>,
}

impl<Label> Tested<Label> {
    pub(crate) fn new() -> Self {
        let parts = FxHashMap::default();
        Self { entries: Vec::new(), parts, names: Vec::new(), pending: Vec::new() }
    }

    pub(crate) fn clear(&mut self) {
        self.entries.clear();
        reset(&mut self.parts);
        self.names.clear();
    }
}

impl<Label: Copy + Eq + Hash> Tested<Label> {
    pub(crate) fn fill<Literal: Clone + Eq + Hash>(
        &mut self,
        matrix: &Matrix<Label, Literal>,
        budget: &mut Budget,
    ) -> Result<(), TooComplex> {
        if !self.entries.is_empty() {
            return Ok(());
        }
        budget.spend(matrix.patterns.len())?;
        self.entries.push(Entry { holder: None, is_tested: false });
        self.pending.extend(matrix.arms.iter().map(|arm| (arm.pattern, Position(0))));
        while let Some((pattern, position)) = self.pending.pop() {
            match matrix.get(pattern) {
                Pattern::Wildcard | Pattern::Literal(_) => {}
                Pattern::Range(_) => self.mark(position),
                Pattern::Bind(occurrence, inner) => {
                    self.names.push((occurrence, position));
                    self.pending.extend(inner.map(|inner| (inner, position)));
                }
                Pattern::Or(alternatives) => {
                    let alternatives = alternatives.of(&matrix.parts).iter();
                    self.pending.extend(alternatives.map(|&pattern| (pattern, position)));
                }
                Pattern::Tag(tag, payloads) => {
                    self.mark(position);
                    for (index, &payload) in (0..).zip(payloads.of(&matrix.parts)) {
                        self.enter(position, Step::Payload(tag, index), payload);
                    }
                }
                Pattern::Product(fields) => {
                    for &(label, field) in fields.of(&matrix.fields) {
                        self.enter(position, Step::Field(label), field);
                    }
                }
                Pattern::List(list) => {
                    for &element in matrix.elements(list) {
                        self.enter(position, Step::Element(ANY_ELEMENT), element);
                    }
                    self.pending.extend(list.rest.map(|rest| (rest, position)));
                }
            }
        }
        self.names.sort_unstable();
        Ok(())
    }

    /// Queues a pattern that stands one step inside `outer`.
    fn enter(&mut self, outer: Position, step: Step<Label>, pattern: PatternId) {
        let part = *self.parts.entry((outer, step)).or_insert_with(|| {
            let holder = (step != Step::Element(ANY_ELEMENT)).then_some(outer);
            self.entries.push(Entry { holder, is_tested: false });
            Position(self.entries.len() - 1)
        });
        self.pending.push((pattern, part));
    }

    /// Records a test at a position, and so inside all that hold it.
    fn mark(&mut self, position: Position) {
        let mut next = Some(position);
        while let Some(entry) = next.map(|it| &mut self.entries[it.0]).filter(|it| !it.is_tested) {
            entry.is_tested = true;
            next = entry.holder;
        }
    }

    /// The position of a name, if it is tested.
    pub(crate) fn of_name(&self, occurrence: Occurrence) -> Option<Position> {
        let &(_, position) = with_key(&self.names, occurrence, |name| name.0).first()?;
        self.entries[position.0].is_tested.then_some(position)
    }

    /// The position of a payload or a field, if it is tested.
    pub(crate) fn part(&self, outer: Position, step: Step<Label>) -> Option<Position> {
        self.parts.get(&(outer, step)).copied().filter(|part| self.entries[part.0].is_tested)
    }
}
