//! Finds the ranges whose ends look like a slip by one.
//!
//! ```text
//! 0..=10 -> ...
//! 10..20 -> ...       overlaps the first on 10
//! 21..=30 -> ...      leaves a gap at 20
//! ```
//!
//! Two ranges are compared only if they stand at one place, and the rest of their arms can match the
//! same value. So `(0..=5, A)` and `(5..=9, B)` do not overlap.

use std::hash::Hash;

use crate::build::Route;
use crate::graph::with_key;
use crate::matrix::{Pattern, RangePattern};
use crate::{Analysis, Integer, Interval, PatternId, PlaceId, Shape, TooComplex, Types};

/// What is suspect about the ends of the ranges of a match. Both lists are in source order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Endpoints {
    /// The ranges that share just an end with earlier ones.
    pub overlaps: Vec<SharedEndpoint>,
    /// The ranges that stop one short.
    pub gaps: Vec<Gap>,
}

/// A range of several values that starts where earlier ones end, or ends where they start.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SharedEndpoint {
    /// The range.
    pub pattern: PatternId,
    /// The one value that they share.
    pub value: Integer,
    /// The earlier ranges, each of several values too.
    pub earlier: Vec<PatternId>,
}

/// A range such as `0..9`, whose excluded end no other range holds, although one starts right after
/// it or the type ends with it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Gap {
    /// The range.
    pub pattern: PatternId,
    /// The value that is left out.
    pub value: Integer,
    /// The ranges that start right after it. There are none if it is the type's greatest.
    pub following: Vec<PatternId>,
}

/// A range where the source has it.
#[derive(Clone, Copy)]
struct Written {
    /// Orders the ranges of the match as the source does.
    rank: usize,
    place: PlaceId,
    route: Route,
    range: RangePattern,
}

/// The ranges at one place.
struct Column<'w> {
    by_first: &'w [Written],
    by_last: Vec<Written>,
    /// For each of `by_first`, the greatest value that it or one before it holds.
    highest: Vec<Integer>,
    /// The values of the type.
    domain: Vec<Interval>,
}

impl<'w> Column<'w> {
    fn new(by_first: &'w [Written], domain: Vec<Interval>) -> Self {
        let mut by_last = by_first.to_vec();
        by_last.sort_by_key(|it| (it.range.values.last, it.rank));
        let highest = by_first.iter().scan(Integer::NEGATIVE_INFINITY, |highest, it| {
            *highest = it.range.values.last.max(*highest);
            Some(*highest)
        });
        Self { by_first, by_last, highest: highest.collect(), domain }
    }

    fn starting_at(&self, value: Integer) -> &[Written] {
        with_key(self.by_first, value, |it| it.range.values.first)
    }

    fn ending_at(&self, value: Integer) -> &[Written] {
        with_key(&self.by_last, value, |it| it.range.values.last)
    }

    /// Some ranges, among which are all that hold `value`.
    fn around(&self, value: Integer) -> &[Written] {
        let end = self.by_first.partition_point(|it| it.range.values.first <= value);
        &self.by_first[self.highest[..end].partition_point(|&highest| highest < value)..end]
    }
}

impl<Host: Types, Literal: Clone + Eq + Hash> Analysis<'_, Host, Literal> {
    /// Looks for ranges that overlap by one value, or leave one out.
    pub fn endpoints(&mut self) -> Result<Endpoints, TooComplex> {
        self.begin_question()?;
        let mut written = self.written_ranges()?;
        written.sort_by_key(|it| (it.place, it.range.values.first));
        let (mut overlaps, mut gaps) = (Vec::new(), Vec::new());
        for ranges in written.chunk_by(|one, other| one.place == other.place) {
            let Some((integer, Shape::Integer)) = self.places.shape(ranges[0].place)? else {
                continue;
            };
            let column = Column::new(ranges, self.places.shapes.ranges(integer).to_vec());
            for &range in ranges {
                let Interval { first, last } = range.range.values;
                for (value, others) in
                    [(first, column.ending_at(first)), (last, column.starting_at(last))]
                {
                    overlaps.extend(self.overlap(range, value, others)?.map(|it| (range.rank, it)));
                }
                gaps.extend(self.gap(range, &column)?.map(|gap| (range.rank, gap)));
            }
        }
        Ok(Endpoints { overlaps: in_order(overlaps), gaps: in_order(gaps) })
    }

    fn written_ranges(&mut self) -> Result<Vec<Written>, TooComplex> {
        let (matrix, mut written) = (self.matrix, Vec::new());
        for (arm, whole) in matrix.arms.iter().enumerate() {
            let mut pending = vec![(whole.pattern, PlaceId::ROOT)];
            while let Some((through, place)) = pending.pop() {
                self.spend(1)?;
                if let Pattern::Range(range) = matrix.get(through) {
                    let (route, range) = (Route { arm, through }, matrix.range_at(range));
                    written.push(Written { rank: written.len(), place, route, range });
                }
                pending.extend(self.parts(through, place)?.into_iter().rev());
            }
        }
        Ok(written)
    }

    /// The overlap of `range` with those `others` that meet it at `value`.
    fn overlap(
        &mut self,
        range: Written,
        value: Integer,
        others: &[Written],
    ) -> Result<Option<SharedEndpoint>, TooComplex> {
        let is_wide = |it: &Written| it.range.values.first < it.range.values.last;
        if !is_wide(&range) {
            return Ok(None);
        }
        self.spend(others.len())?;
        let mut earlier = Vec::new();
        for other in others.iter().filter(|other| other.rank < range.rank && is_wide(other)) {
            if !self.probe(range.route, None, &[other.route])?.is_empty() {
                earlier.push(other.route.through);
            }
        }
        let pattern = range.route.through;
        Ok((!earlier.is_empty()).then_some(SharedEndpoint { pattern, value, earlier }))
    }

    fn gap(&mut self, range: Written, column: &Column<'_>) -> Result<Option<Gap>, TooComplex> {
        let RangePattern { values, excludes_end } = range.range;
        let value = values.last.next();
        let is_of_type = |values: Interval| !values.touched(&column.domain).is_empty();
        if !excludes_end || !is_of_type(values) || !is_of_type(Interval::new(value..=value)) {
            return Ok(None);
        }
        let mut following = Vec::new();
        for &other in column.starting_at(value.next()) {
            if self.are_side_by_side(range, other)? {
                following.push(other.route.through);
            }
        }
        if following.is_empty() && is_of_type(Interval::new(value.next()..)) {
            return Ok(None);
        }
        for &other in column.around(value).iter().rev() {
            self.spend(1)?;
            if other.range.values.contains(value) && self.are_side_by_side(range, other)? {
                return Ok(None);
            }
        }
        Ok(Some(Gap { pattern: range.route.through, value, following }))
    }

    /// Whether some value of `other` would match `range` too, if that held every integer.
    fn are_side_by_side(&mut self, range: Written, other: Written) -> Result<bool, TooComplex> {
        Ok(!self.probe(range.route, Some(range.route.through), &[other.route])?.is_empty())
    }
}

fn in_order<T>(mut ranked: Vec<(usize, T)>) -> Vec<T> {
    ranked.sort_by_key(|item| item.0);
    ranked.into_iter().map(|item| item.1).collect()
}
