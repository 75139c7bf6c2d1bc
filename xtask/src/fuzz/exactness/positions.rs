//! Where in a value the parts of a pattern stand.

use crate::fuzz::syntax::Pattern;

/// One step down into a value.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Step {
    Payload(String, usize),
    /// A field of a record, or an element of a tuple.
    Field(usize),
    /// Any element of a list.
    Item,
}

/// The steps from the matched value to a part of it.
pub(super) type Position = Vec<Step>;

/// Every part of some patterns, with its position.
pub(super) fn parts<'p>(
    patterns: impl IntoIterator<Item = &'p Pattern>,
) -> Vec<(Position, &'p Pattern)> {
    let mut found = Vec::new();
    let mut pending: Vec<_> = patterns.into_iter().map(|it| (Position::new(), it)).collect();
    while let Some((position, pattern)) = pending.pop() {
        for (index, part) in pattern.parts().iter().enumerate() {
            let step = match pattern {
                Pattern::Tag(tag, _) => Some(Step::Payload(tag.clone(), index)),
                Pattern::Product(..) => Some(Step::Field(index)),
                Pattern::List(..) => Some(Step::Item),
                _ => None,
            };
            pending.push((position.iter().cloned().chain(step).collect(), part));
        }
        found.push((position, pattern));
    }
    found
}

/// The positions at which a match tests a tag, as seen from some part of the matched value.
#[derive(Clone, Debug, Default)]
pub(super) struct Tested(Vec<Position>);

impl Tested {
    /// What `patterns` test in the value of `name`. Narrowing stops at a list, and so does this.
    pub(super) fn inside<'p>(name: &str, patterns: impl IntoIterator<Item = &'p Pattern>) -> Self {
        let parts = parts(patterns);
        let places = parts.iter().filter(|(_, it)| matches!(it, Pattern::As(_, it) if it == name));
        let tests = parts.iter().filter(|(_, it)| matches!(it, Pattern::Tag(..)));
        let below = places.flat_map(|(place, _)| {
            tests.clone().filter_map(move |(test, _)| test.strip_prefix(place.as_slice()))
        });
        Self(below.filter(|steps| !steps.contains(&Step::Item)).map(<[Step]>::to_vec).collect())
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn under(&self, step: Step) -> Self {
        let below = self.0.iter().filter_map(|it| it.strip_prefix(std::slice::from_ref(&step)));
        Self(below.map(<[Step]>::to_vec).collect())
    }
}
