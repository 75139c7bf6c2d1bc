//! Closes the unions whose tags a match lists in full.
//!
//! A tag pattern only says that its tag is present. Once all the patterns of a match have spoken, a
//! union is closed unless a wildcard or a bare name stands at its position or above it: `A M`,
//! `A N` and `A _` give `[A [M, N]*]`.

use rustc_hash::FxHashSet;
use smallvec::SmallVec;
use whittle_base::{Name, Slice, ensure_stack};
use whittle_canonicalize::{Body, Pattern, PatternId};

use super::table::Matches;
use crate::store::Store;
use crate::types::{Flag, MODULE, TypeId, Unions};

/// The patterns for one position.
type Column = SmallVec<[PatternId; 8]>;

/// A position inside a value: a tag's payload, a field, a tuple's element, or any item of a list.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Position {
    name: Option<Name>,
    index: u32,
}

type Parts = SmallVec<[(Position, PatternId); 8]>;

impl Matches<'_> {
    /// Closes what can be closed at and under the position that `patterns` are for, and says
    /// whether that is every union that they test.
    pub(super) fn close_listed(&self, store: &mut Store, patterns: &[PatternId]) -> bool {
        let body = &self.module.body;
        let tests = alternatives(body, patterns).map(|id| is_test(body.patterns[id]).then_some(id));
        let Some(column) = tests.collect::<Option<Column>>() else {
            return !alternatives(body, patterns).any(|id| is_test(body.patterns[id]));
        };
        if let Some(&first) = column.first()
            && let Pattern::Tag { .. } = body.patterns[first]
        {
            let tail = store.tail::<Unions>(self.pattern_type(first));
            if store.is_flexible(tail) {
                store.close(tail);
            } else if store.is_output(tail) {
                // It seldom holds anything, and if not, it can stay open for callers.
                store.set_flag(tail, Flag::Listed, true);
            }
            self.close_empty_payloads(store, self.pattern_type(first), &column);
        }

        let mut parts = Parts::new();
        column.iter().for_each(|&id| add_parts(body, id, &mut parts));
        parts.sort_by_key(|&(position, _)| position);
        let is_product = column.iter().any(|&id| is_product(body.patterns[id]));
        let mut is_all = true;
        for part in parts.chunk_by(|left, right| left.0 == right.0) {
            if part.iter().all(|&(_, id)| !is_test(body.patterns[id])) {
                continue;
            }
            // A field that some pattern leaves out has a wildcard there.
            let is_whole = !is_product || part.len() == column.len();
            let part: Column = part.iter().map(|&(_, pattern)| pattern).collect();
            is_all &= is_whole && ensure_stack(|| self.close_listed(store, &part));
        }
        is_all
    }

    /// Closes a `[]` that a top-level value has from a function's result, under a tag that `column`
    /// leaves out. Later definitions could otherwise widen it, and the tag would need a branch.
    fn close_empty_payloads(&self, store: &mut Store, union: TypeId, column: &[PatternId]) {
        if store.level(union) != MODULE {
            return;
        }
        let named = outer_tags(&self.module.body, column);
        let tags = store.row::<Unions>(union).entries;
        for tag in tags.iter().filter(|tag| !named.contains(&tag.name)) {
            for payload in tag.payloads.indices() {
                let payload = store.lists[payload];
                let tail = store.tail::<Unions>(payload);
                if store.is_union(payload)
                    && store.is_blank(payload)
                    && !store.has(tail, Flag::Live)
                {
                    store.close(tail);
                    store.has_empty_type = true;
                }
            }
        }
    }
}

/// The tags at the top of some patterns.
fn outer_tags(body: &Body, patterns: &[PatternId]) -> FxHashSet<Name> {
    let tag =
        |id| if let Pattern::Tag { name, .. } = body.patterns[id] { Some(name) } else { None };
    alternatives(body, patterns).filter_map(tag).collect()
}

/// Whether one of the alternatives of a pattern takes every value without looking at it.
pub(super) fn is_catch_all(body: &Body, pattern: PatternId) -> bool {
    alternatives(body, &[pattern])
        .any(|id| matches!(body.patterns[id], Pattern::Wildcard | Pattern::Bind(_)))
}

/// Each tag pattern in `patterns`, and whether it is inside a record or tuple.
pub(super) fn tag_patterns(
    body: &Body,
    patterns: impl Iterator<Item = PatternId>,
) -> Vec<(PatternId, bool)> {
    let mut work: SmallVec<[_; 8]> = patterns.map(|id| (id, false)).collect();
    let (mut found, mut parts) = (Vec::new(), Parts::new());
    while let Some((outer, is_in_product)) = work.pop() {
        for id in alternatives(body, &[outer]) {
            found.extend(
                matches!(body.patterns[id], Pattern::Tag { .. }).then_some((id, is_in_product)),
            );
            let is_in_product = is_in_product || is_product(body.patterns[id]);
            add_parts(body, id, &mut parts);
            work.extend(parts.drain(..).map(|(_, part)| (part, is_in_product)));
        }
    }
    found
}

fn is_product(pattern: Pattern) -> bool {
    matches!(pattern, Pattern::Tuple(_) | Pattern::Record(_))
}

/// The patterns without their `as` and `|`, last first.
fn alternatives<'a>(
    body: &'a Body,
    patterns: &[PatternId],
) -> impl Iterator<Item = PatternId> + use<'a> {
    let mut work = Column::from_slice(patterns);
    std::iter::from_fn(move || {
        loop {
            let id = work.pop()?;
            if let Pattern::As { pattern, .. } = body.patterns[id] {
                work.push(pattern);
            } else if let Pattern::Or(list) = body.patterns[id] {
                work.extend_from_slice(&body.pattern_lists[list]);
            } else {
                return Some(id);
            }
        }
    })
}

/// Whether a pattern looks at its value at all.
fn is_test(pattern: Pattern) -> bool {
    match pattern {
        Pattern::Wildcard | Pattern::Bind(_) | Pattern::Error => false,
        Pattern::List { items, rest: Some(_) } => !items.is_empty(),
        Pattern::As { .. }
        | Pattern::Or(_)
        | Pattern::Number(_)
        | Pattern::Text(_)
        | Pattern::Tag { .. }
        | Pattern::Unwrap { .. }
        | Pattern::Tuple(_)
        | Pattern::Record(_)
        | Pattern::List { .. } => true,
        unknown => unreachable!("no rule covers the pattern {unknown:?}"),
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
        Pattern::Error
        | Pattern::Wildcard
        | Pattern::Bind(_)
        | Pattern::As { .. }
        | Pattern::Or(_)
        | Pattern::Number(_)
        | Pattern::Text(_) => {}
        unknown => unreachable!("no rule covers the pattern {unknown:?}"),
    }
}
