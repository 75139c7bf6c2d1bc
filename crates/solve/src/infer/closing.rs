//! Closes the unions whose tags a match lists in full.
//!
//! A tag pattern only says that its tag is present. Once all the patterns of a match have spoken, a
//! union is closed unless a wildcard or a bare name stands at its position or above it: `A M`,
//! `A N` and `A _` give `[A [M, N]*]`.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;
use whittle_base::{Name, Slice, ensure_stack};
use whittle_canonicalize::{Body, Pattern, PatternId};

use crate::TypeId;
use crate::solver::Solver;
use crate::store::{EMPTY_UNION, Flag, MODULE, Unions};

/// The patterns for one position.
type Column = SmallVec<[PatternId; 8]>;

/// A position inside a value: a tag's payload, a field, a tuple's element, or any item of a list.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Position {
    name: Option<Name>,
    index: u32,
}

type Parts = SmallVec<[(Position, PatternId); 8]>;

impl Solver<'_> {
    /// Closes what can be closed at and under the position that `patterns` are for.
    pub(super) fn close_unions(&mut self, patterns: &[PatternId]) {
        let body = self.body;
        let tests = alternatives(body, patterns).map(|id| is_test(body.patterns[id]).then_some(id));
        let Some(column) = tests.collect::<Option<Column>>() else { return };
        if let Some(&first) = column.first()
            && let Pattern::Tag { .. } = body.patterns[first]
        {
            let tail = self.store.tail::<Unions>(self.pattern_type(first));
            if self.store.is_flexible(tail) {
                let _ = self.store.unify(tail, EMPTY_UNION);
            } else if self.store.is_output(tail) {
                // It seldom holds anything, and if not, it can stay open for callers.
                self.store.set_flag(tail, Flag::Listed, true);
            }
            self.close_empty_payloads(self.pattern_type(first), &column);
        }

        let mut parts = Parts::new();
        column.iter().for_each(|&id| add_parts(body, id, &mut parts));
        parts.sort_by_key(|&(position, _)| position);
        let is_product =
            |&id: &PatternId| matches!(body.patterns[id], Pattern::Tuple(_) | Pattern::Record(_));
        let is_product = column.iter().any(is_product);
        for part in parts.chunk_by(|left, right| left.0 == right.0) {
            // A field that some pattern leaves out has a wildcard there.
            if !is_product || part.len() == column.len() {
                let part: Column = part.iter().map(|&(_, pattern)| pattern).collect();
                ensure_stack(|| self.close_unions(&part));
            }
        }
    }

    /// Closes a `[]` that a top-level value has from a function's result, under a tag that `column`
    /// leaves out. Later definitions could otherwise widen it, and the tag would need a branch.
    fn close_empty_payloads(&mut self, union: TypeId, column: &[PatternId]) {
        if !self.store.has_empty_type || self.store.level(union) != MODULE {
            return;
        }
        let named = self.outer_tags(column);
        let tags = self.store.row::<Unions>(union).entries;
        for tag in tags.iter().filter(|tag| !named.contains(&tag.name)) {
            for payload in tag.payloads.indices() {
                let payload = self.store.lists[payload];
                let tail = self.store.tail::<Unions>(payload);
                if self.store.is_union(payload)
                    && self.store.is_blank(payload)
                    && !self.store.has(tail, Flag::Live)
                {
                    let _ = self.store.unify(tail, EMPTY_UNION);
                }
            }
        }
    }

    /// The tags at the top of some patterns.
    pub(super) fn outer_tags(&self, patterns: &[PatternId]) -> FxHashSet<Name> {
        let tag = |id| match self.body.patterns[id] {
            Pattern::Tag { name, .. } => Some(name),
            _ => None,
        };
        alternatives(self.body, patterns).filter_map(tag).collect()
    }
}

/// The patterns without their `as` and `|`, last first.
fn alternatives<'a>(
    body: &'a Body,
    patterns: &[PatternId],
) -> impl Iterator<Item = PatternId> + use<'a> {
    let mut work = Column::from(patterns);
    std::iter::from_fn(move || {
        loop {
            let id = work.pop()?;
            match body.patterns[id] {
                Pattern::As { pattern, .. } => work.push(pattern),
                Pattern::Or(list) => work.extend_from_slice(&body.pattern_lists[list]),
                _ => return Some(id),
            }
        }
    })
}

/// Whether a pattern looks at its value at all.
fn is_test(pattern: Pattern) -> bool {
    match pattern {
        Pattern::Wildcard | Pattern::Bind(_) | Pattern::Error => false,
        Pattern::List { items, rest: Some(_) } => !items.is_empty(),
        _ => true,
    }
}

/// Lists the patterns directly inside one.
fn add_parts(body: &Body, id: PatternId, parts: &mut Parts) {
    let numbered = |name, list: Slice<PatternId>| {
        let items = body.pattern_lists[list].iter().zip(0..);
        items.map(move |(&item, index)| (Position { name, index }, item))
    };
    match body.patterns[id] {
        Pattern::Tag { name, payloads } => parts.extend(numbered(Some(name), payloads)),
        Pattern::Tuple(elements) => parts.extend(numbered(None, elements)),
        Pattern::List { items, .. } => {
            parts.extend(body.pattern_lists[items].iter().map(|&item| (Position::default(), item)));
        }
        Pattern::Record(fields) => {
            let fields = body.field_patterns[fields].iter();
            parts.extend(
                fields.map(|field| (Position { name: Some(field.name), index: 0 }, field.pattern)),
            );
        }
        Pattern::Unwrap { pattern, .. } => parts.push((Position::default(), pattern)),
        _ => {}
    }
}
