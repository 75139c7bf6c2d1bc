//! The patterns of one match, as the host builds them.

use std::hash::Hash;
use std::ops::{Bound, RangeBounds};

use rustc_hash::FxHashMap;

use crate::storage::{Run, reset};
use crate::{Integer, Interval, Step};

/// A pattern in a [`Matrix`]. Each is used once: as a part of one other pattern, or by one arm.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PatternId(u32);

impl PatternId {
    /// How many patterns were made before this one. Every call that returns a `PatternId` makes
    /// exactly one, so a host can keep source positions in a vector beside the matrix.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The host's number for one place where a pattern binds a name.
///
/// A name that is bound in two alternatives has two occurrences.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Occurrence(pub u32);

#[derive(Clone, Copy, Debug)]
pub(crate) enum Pattern<Label> {
    Wildcard,
    Bind(Occurrence, Option<PatternId>),
    Or(Run),
    Tag(Label, Run),
    Product(Run),
    List(ListPattern),
    /// An index into [`Matrix::literals`], which is the same for equal literals.
    Literal(u32),
    /// An index for [`Matrix::range_at`].
    Range(u32),
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct RangePattern {
    pub(crate) values: Interval,
    /// Whether it was written as `first..after`.
    pub(crate) excludes_end: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct ListPattern {
    pub(crate) prefix: Run,
    pub(crate) rest: Option<PatternId>,
    pub(crate) suffix: Run,
}

impl ListPattern {
    /// The length of the shortest list that it matches.
    pub(crate) fn shortest(self) -> usize {
        self.prefix.len() + self.suffix.len()
    }

    /// The way to what its rest stands for.
    pub(crate) fn rest_step<Label>(self) -> Step<Label> {
        Step::Rest { prefix: self.prefix.len() as u32, suffix: self.suffix.len() as u32 }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Arm {
    pub(crate) pattern: PatternId,
    pub(crate) guarded: bool,
}

/// The arms of one match, built from the leaves up without looking at any type.
///
/// Two literals match the same values exactly if they are equal.
#[derive(Clone, Debug)]
pub struct Matrix<Label, Literal> {
    pub(crate) patterns: Vec<Pattern<Label>>,
    pub(crate) parts: Vec<PatternId>,
    pub(crate) fields: Vec<(Label, PatternId)>,
    pub(crate) literals: Vec<Literal>,
    pub(crate) arms: Vec<Arm>,
    literal_indexes: FxHashMap<Literal, u32>,
    ranges: Vec<RangePattern>,
    /// Makes the test of a case on an integer. It is there if any pattern is a range.
    pub(crate) range_literal: Option<fn(Interval) -> Literal>,
}

impl<Label, Literal> Default for Matrix<Label, Literal> {
    fn default() -> Self {
        Self {
            patterns: Vec::new(),
            parts: Vec::new(),
            fields: Vec::new(),
            literals: Vec::new(),
            arms: Vec::new(),
            literal_indexes: FxHashMap::default(),
            ranges: Vec::new(),
            range_literal: None,
        }
    }
}

impl<Label: Copy, Literal: Clone + Eq + Hash> Matrix<Label, Literal> {
    /// Forgets all patterns and arms, and keeps the memory for the next match.
    pub fn clear(&mut self) {
        self.patterns.clear();
        self.parts.clear();
        self.fields.clear();
        self.literals.clear();
        self.arms.clear();
        reset(&mut self.literal_indexes);
        self.ranges.clear();
        self.range_literal = None;
    }

    /// Adds an arm after the others. Arms are numbered from 0.
    ///
    /// A guard may always fail. If it does, the arm's remaining alternatives are tried, and then
    /// the later arms.
    pub fn arm(&mut self, pattern: PatternId, guarded: bool) {
        self.arms.push(Arm { pattern, guarded });
    }

    /// `_`.
    pub fn wildcard(&mut self) -> PatternId {
        self.add(Pattern::Wildcard)
    }

    /// A bare name.
    pub fn bind(&mut self, occurrence: Occurrence) -> PatternId {
        self.add(Pattern::Bind(occurrence, None))
    }

    /// `pattern as name`.
    pub fn bind_as(&mut self, pattern: PatternId, occurrence: Occurrence) -> PatternId {
        self.add(Pattern::Bind(occurrence, Some(pattern)))
    }

    /// `first | second`. The first alternative that matches binds the names.
    pub fn or(&mut self, alternatives: impl IntoIterator<Item = PatternId>) -> PatternId {
        let alternatives = Run::append(&mut self.parts, alternatives);
        self.add(Pattern::Or(alternatives))
    }

    /// A tag with its payloads.
    pub fn tag(&mut self, tag: Label, payloads: impl IntoIterator<Item = PatternId>) -> PatternId {
        let payloads = Run::append(&mut self.parts, payloads);
        self.add(Pattern::Tag(tag, payloads))
    }

    /// Some of the fields of a record, tuple or wrapper, each at most once.
    ///
    /// A field that the type lacks, such as an optional one, may be bound but not tested.
    pub fn product(&mut self, fields: impl IntoIterator<Item = (Label, PatternId)>) -> PatternId {
        let fields = Run::append(&mut self.fields, fields);
        self.add(Pattern::Product(fields))
    }

    /// `[a, b]`: a list of exactly these elements.
    pub fn list(&mut self, elements: impl IntoIterator<Item = PatternId>) -> PatternId {
        let prefix = Run::append(&mut self.parts, elements);
        self.add(Pattern::List(ListPattern { prefix, rest: None, suffix: Run::EMPTY }))
    }

    /// `[a, .., z]`, where `rest` is a wildcard or a bare name for the elements in between.
    pub fn list_with_rest(
        &mut self,
        prefix: impl IntoIterator<Item = PatternId>,
        rest: PatternId,
        suffix: impl IntoIterator<Item = PatternId>,
    ) -> PatternId {
        let prefix = Run::append(&mut self.parts, prefix);
        let suffix = Run::append(&mut self.parts, suffix);
        self.add(Pattern::List(ListPattern { prefix, rest: Some(rest), suffix }))
    }

    /// A number, a string, or any other constant of a type that has too many to list.
    pub fn literal(&mut self, literal: Literal) -> PatternId {
        let index = *self.literal_indexes.entry(literal).or_insert_with_key(|literal| {
            self.literals.push(literal.clone());
            self.literals.len() as u32 - 1
        });
        self.add(Pattern::Literal(index))
    }

    /// Some values of a [`Shape::Integer`](crate::Shape::Integer): `1..=9`, `'a'..'n'`, `10..`, or
    /// `7..=7` for one alone.
    ///
    /// A decision tree tests for an interval with the literal that is made from it. A host with no
    /// other literals can take [`Interval`] itself as their type.
    pub fn range<T: Copy + Into<Integer>>(&mut self, values: impl RangeBounds<T>) -> PatternId
    where
        Literal: From<Interval>,
    {
        let excludes_end = matches!(values.end_bound(), Bound::Excluded(_));
        self.ranges.push(RangePattern { values: Interval::new(values), excludes_end });
        self.range_literal = Some(Literal::from);
        self.add(Pattern::Range(self.ranges.len() as u32 - 1))
    }

    fn add(&mut self, pattern: Pattern<Label>) -> PatternId {
        self.patterns.push(pattern);
        PatternId(self.patterns.len() as u32 - 1)
    }

    pub(crate) fn get(&self, id: PatternId) -> Pattern<Label> {
        self.patterns[id.index()]
    }

    pub(crate) fn range_at(&self, index: u32) -> RangePattern {
        self.ranges[index as usize]
    }

    /// The patterns directly inside one.
    pub(crate) fn children(&self, id: PatternId) -> impl DoubleEndedIterator<Item = PatternId> {
        let (parts, fields, last): (&[_], &[_], _) = match self.get(id) {
            Pattern::Wildcard | Pattern::Literal(_) | Pattern::Range(_) => (&[], &[], None),
            Pattern::Bind(_, inner) => (&[], &[], inner),
            Pattern::Or(parts) | Pattern::Tag(_, parts) => (parts.of(&self.parts), &[], None),
            Pattern::Product(fields) => (&[], fields.of(&self.fields), None),
            Pattern::List(list) => (self.elements(list), &[], list.rest),
        };
        parts.iter().copied().chain(fields.iter().map(|field| field.1)).chain(last)
    }

    /// The pattern around each, by its index.
    pub(crate) fn parents(&self) -> Vec<Option<PatternId>> {
        let mut parents = vec![None; self.patterns.len()];
        for outer in (0..self.patterns.len() as u32).map(PatternId) {
            self.children(outer).for_each(|inner| parents[inner.index()] = Some(outer));
        }
        parents
    }

    /// The most elements that any list pattern names at the front, and at the back.
    pub(crate) fn longest_ends(&self) -> (u32, u32) {
        self.patterns.iter().fold((0, 0), |(prefix, suffix), pattern| {
            let Pattern::List(list) = pattern else { return (prefix, suffix) };
            (prefix.max(list.prefix.len() as u32), suffix.max(list.suffix.len() as u32))
        })
    }

    /// The prefix of a list pattern and then its suffix, which are stored side by side.
    pub(crate) fn elements(&self, list: ListPattern) -> &[PatternId] {
        &self.parts[list.prefix.range().start..][..list.shortest()]
    }
}
