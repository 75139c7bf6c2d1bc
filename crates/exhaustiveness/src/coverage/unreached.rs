//! Says why no value reaches an arm or an alternative.
//!
//! The tree's builder has marked those that some value does reach. Each of the others is looked at
//! by itself: `W (C | D)` is unmatchable if the payload of `W` has neither tag, and is otherwise
//! redundant.

use std::hash::Hash;

use super::{Reason, Unreached};
use crate::matrix::Pattern;
use crate::storage::ensure_stack;
use crate::{Analysis, PatternId, PlaceId, Shape, TooComplex, Types};

impl<Host: Types, Literal: Clone + Eq + Hash> Analysis<'_, Host, Literal> {
    pub(super) fn unreached(&mut self) -> Result<Vec<Unreached<Host::Label>>, TooComplex> {
        let matrix = self.matrix;
        let has_idle_alternative = matrix.patterns.iter().any(|pattern| {
            let Pattern::Or(choices) = pattern else { return false };
            choices.of(&matrix.parts).iter().any(|&it| !self.rows.is_taken(it))
        });
        let mut found = Vec::new();
        for (arm, pattern) in matrix.arms.iter().map(|arm| arm.pattern).enumerate() {
            if !self.rows.is_reached(arm) {
                let obstacle = self.obstacle(pattern, PlaceId::ROOT)?;
                let reason = obstacle.or((!self.is_void).then_some(Reason::Redundant));
                found.extend(reason.map(|reason| Unreached { arm, alternative: None, reason }));
            } else if has_idle_alternative {
                self.idle_alternatives(arm, pattern, PlaceId::ROOT, &mut found)?;
            }
        }
        Ok(found)
    }

    /// Adds the outermost alternatives in `pattern` that no value ends up at.
    fn idle_alternatives(
        &mut self,
        arm: usize,
        pattern: PatternId,
        place: PlaceId,
        found: &mut Vec<Unreached<Host::Label>>,
    ) -> Result<(), TooComplex> {
        let is_or = matches!(self.matrix.get(pattern), Pattern::Or(_));
        for (part, place) in self.parts(pattern, place)? {
            if is_or && !self.rows.is_taken(part) {
                let reason = self.obstacle(part, place)?.unwrap_or(Reason::Redundant);
                found.push(Unreached { arm, alternative: Some(part), reason });
            } else {
                ensure_stack(|| self.idle_alternatives(arm, part, place, found))?;
            }
        }
        Ok(())
    }

    /// The first reason why a pattern matches no value of its type, if it matches none.
    fn obstacle(
        &mut self,
        pattern: PatternId,
        place: PlaceId,
    ) -> Result<Option<Reason<Host::Label>>, TooComplex> {
        if let Some(reason) = self.outer_obstacle(pattern, place)? {
            return Ok(Some(reason));
        }
        let is_or = matches!(self.matrix.get(pattern), Pattern::Or(_));
        let mut first = None;
        for (part, place) in self.parts(pattern, place)? {
            match ensure_stack(|| self.obstacle(part, place))? {
                None if is_or => return Ok(None),
                reason => first = first.or(reason),
            }
        }
        Ok(first)
    }

    fn outer_obstacle(
        &mut self,
        pattern: PatternId,
        place: PlaceId,
    ) -> Result<Option<Reason<Host::Label>>, TooComplex> {
        let places = &mut self.places;
        Ok(match self.matrix.get(pattern) {
            Pattern::Tag(tag, _) => match places.tag(place, tag)? {
                None => Some(Reason::AbsentTag { pattern, tag }),
                Some(member) if places.shapes.is_buildable(member)? => None,
                Some(_) => Some(Reason::EmptyPayload { pattern, tag }),
            },
            Pattern::List(list) if list.shortest() > 0 => match places.shape(place)? {
                Some((list, Shape::List(element) | Shape::Array { element, .. }))
                    if !places.shapes.has_elements(list, element)? =>
                {
                    Some(Reason::EmptyElement { pattern })
                }
                _ => None,
            },
            Pattern::Range(range) => places.shape(place)?.and_then(|(integer, _)| {
                let held =
                    self.matrix.range_at(range).values.touched(places.shapes.ranges(integer));
                held.is_empty().then_some(Reason::EmptyRange { pattern })
            }),
            Pattern::Wildcard
            | Pattern::Bind(..)
            | Pattern::Or(_)
            | Pattern::Product(_)
            | Pattern::List(_)
            | Pattern::Literal(_) => None,
        })
    }
}
