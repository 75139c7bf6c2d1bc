//! Turns one row into the next: what it still needs once a test has gone its way.
//!
//! The row `Pair (A | B) x` needs `Pair` at the root. After that test it needs `A | B` at `Pair.0`,
//! and has bound `x`. An or-pattern stays whole until its place is about to be tested, because
//! splitting all of them at once would multiply the rows.

use std::hash::Hash;

use super::{Entry, PROBE};
use crate::matrix::{ListPattern, Pattern};
use crate::places::Length;
use crate::rows::{END, Link, Obligation, Row, RowId};
use crate::storage::ensure_stack;
use crate::{Analysis, Binding, PatternId, PlaceId, Shape, Step, TooComplex, Types};

impl<Host: Types, Literal: Clone + Eq + Hash> Analysis<'_, Host, Literal> {
    /// Puts what `pattern` asks of `place` in front of a row's obligations.
    pub(super) fn require(
        &mut self,
        row: &mut Row,
        place: PlaceId,
        mut pattern: PatternId,
    ) -> Result<(), TooComplex> {
        let matrix = self.matrix;
        loop {
            self.spend(1)?;
            pattern = match matrix.get(pattern) {
                Pattern::Wildcard => return Ok(()),
                Pattern::Bind(occurrence, inner) => {
                    let binding = Binding { occurrence, place };
                    row.bindings = self.rows.bindings.prepend(binding, row.bindings);
                    let Some(inner) = inner else { return Ok(()) };
                    inner
                }
                Pattern::List(list @ ListPattern { rest: Some(rest), .. })
                    if list.shortest() == 0 && self.fits(Pattern::List(list), place)? =>
                {
                    rest
                }
                Pattern::Product(fields) if self.is_product(place)? => {
                    return ensure_stack(|| {
                        self.require_fields(row, place, fields.of(&matrix.fields))
                    });
                }
                Pattern::Range(_)
                    if row.arm == PROBE && self.workspace.probe.ignored == Some(pattern) =>
                {
                    return Ok(());
                }
                // A product that does not fit is kept too, so that the test of its place drops the row.
                Pattern::Or(_)
                | Pattern::Tag(..)
                | Pattern::Product(_)
                | Pattern::List(_)
                | Pattern::Literal(_)
                | Pattern::Range(_) => {
                    let obligation = Obligation { place, pattern };
                    row.obligations = self.rows.obligations.prepend(obligation, row.obligations);
                    return Ok(());
                }
            };
        }
    }

    fn is_product(&mut self, place: PlaceId) -> Result<bool, TooComplex> {
        Ok(matches!(self.places.shape(place)?, Some((_, Shape::Product))))
    }

    fn require_fields(
        &mut self,
        row: &mut Row,
        place: PlaceId,
        fields: &[(Host::Label, PatternId)],
    ) -> Result<(), TooComplex> {
        for &(label, pattern) in fields.iter().rev() {
            self.require_part(row, place, Step::Field(label), pattern)?;
        }
        Ok(())
    }

    fn require_part(
        &mut self,
        row: &mut Row,
        place: PlaceId,
        step: Step<Host::Label>,
        pattern: PatternId,
    ) -> Result<(), TooComplex> {
        if matches!(self.matrix.get(pattern), Pattern::Wildcard) {
            return self.spend(1);
        }
        let part = self.places.part(place, step)?;
        self.require(row, part, pattern)
    }

    /// Adds a row to the entries of a test of `place`, once for each alternative that it has there.
    pub(super) fn enter(&mut self, id: RowId, place: PlaceId) -> Result<(), TooComplex> {
        let matrix = self.matrix;
        let cell = self.find_cell(id, place)?;
        if let Some((obligation, _)) = self.rows.obligations.split(cell)
            && let Pattern::Or(alternatives) = matrix.get(obligation.pattern)
        {
            let choice = (self.rows.get(id).arm, obligation.pattern);
            let chosen = self.workspace.probe.choices.get(&choice).map(|&chosen| [chosen]);
            for &alternative in chosen.as_ref().map_or(alternatives.of(&matrix.parts), |it| it) {
                let mut row = self.replace(id, cell, |this, row| {
                    this.require(row, obligation.place, alternative)
                })?;
                row.alternative = Some(alternative);
                let row = self.store(row)?;
                ensure_stack(|| self.enter(row, place))?;
            }
        } else {
            let entries = &mut self.workspace.entries;
            entries.push(Entry { key: Entry::EVERY_CASE, rank: entries.len(), row: id, cell });
        }
        Ok(())
    }

    /// The obligation of a row that bears on `place`: one there, or an or-pattern around it.
    fn find_cell(&mut self, id: RowId, place: PlaceId) -> Result<Link, TooComplex> {
        let mut cell = self.rows.get(id).obligations;
        while let Some((obligation, next)) = self.rows.obligations.split(cell) {
            self.spend(1)?;
            let is_or = || matches!(self.matrix.get(obligation.pattern), Pattern::Or(_));
            if obligation.place == place
                || is_or() && self.places.exposes(obligation.place, place)?
            {
                return Ok(cell);
            }
            cell = next;
        }
        Ok(END)
    }

    /// The row of an entry after a test that it agrees with. `length` matters only for a list.
    pub(super) fn specialise(&mut self, entry: Entry, length: Length) -> Result<Row, TooComplex> {
        let matrix = self.matrix;
        let Some((Obligation { place, pattern }, _)) = self.rows.obligations.split(entry.cell)
        else {
            return Ok(self.rows.derive(entry.row));
        };
        self.replace(entry.row, entry.cell, |this, row| match matrix.get(pattern) {
            Pattern::Tag(tag, payloads) => {
                for (index, &payload) in payloads.of(&matrix.parts).iter().enumerate().rev() {
                    this.require_part(row, place, Step::Payload(tag, index as u32), payload)?;
                }
                Ok(())
            }
            Pattern::List(list) => this.require_elements(row, place, list, length),
            Pattern::Wildcard
            | Pattern::Bind(..)
            | Pattern::Or(_)
            | Pattern::Product(_)
            | Pattern::Literal(_)
            | Pattern::Range(_) => Ok(()),
        })
    }

    fn require_elements(
        &mut self,
        row: &mut Row,
        place: PlaceId,
        list: ListPattern,
        length: Length,
    ) -> Result<(), TooComplex> {
        for (index, &element) in self.matrix.elements(list).iter().enumerate().rev() {
            self.require_part(row, place, length.step(list, index), element)?;
        }
        match list.rest {
            Some(rest) => self.require_part(row, place, list.rest_step(), rest),
            None => Ok(()),
        }
    }

    /// A copy of a row in which `fill` has put other obligations where `cell` was.
    fn replace(
        &mut self,
        id: RowId,
        cell: Link,
        fill: impl FnOnce(&mut Self, &mut Row) -> Result<(), TooComplex>,
    ) -> Result<Row, TooComplex> {
        let mut row = self.rows.derive(id);
        self.workspace.set_aside.clear();
        while let Some((obligation, next)) = self.rows.obligations.split(row.obligations) {
            if std::mem::replace(&mut row.obligations, next) == cell {
                break;
            }
            self.workspace.set_aside.push(obligation);
        }
        self.spend(self.workspace.set_aside.len())?;
        fill(self, &mut row)?;
        for &obligation in self.workspace.set_aside.iter().rev() {
            row.obligations = self.rows.obligations.prepend(obligation, row.obligations);
        }
        Ok(row)
    }
}
