//! Patterns, with every name resolved.

use la_arena::Idx;
use smallvec::{SmallVec, smallvec};
use whittle_base::{Name, Slice};

use crate::{BinderId, Body, ExprId, NumberId, TextId, TypeDeclarationId};

/// A pattern in a [`Body`]. Each has one parent.
pub type PatternId = Idx<Pattern>;

/// A pattern.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Pattern {
    /// Stands for a pattern with a mistake that has been reported. Its match is not checked.
    Error,
    /// `_` or `_name`.
    Wildcard,
    /// A bare name.
    Bind(BinderId),
    /// `pattern as name`.
    As {
        /// What the value must match.
        pattern: PatternId,
        /// The name for the whole value.
        binder: BinderId,
    },
    /// Alternatives. A binder that some lack is never read.
    Or(Slice<PatternId>),
    /// A number or character literal.
    Number(NumberId),
    /// A string literal.
    Text(TextId),
    /// A tag with its payloads.
    Tag {
        /// The tag.
        name: Name,
        /// The payloads.
        payloads: Slice<PatternId>,
    },
    /// `@Name(pattern)`.
    Unwrap {
        /// The opaque type.
        opaque: TypeDeclarationId,
        /// The pattern for the value inside.
        pattern: PatternId,
    },
    /// A tuple that starts with these elements.
    Tuple(Slice<PatternId>),
    /// A record that has at least these fields. None occurs twice.
    Record(Slice<FieldPattern>),
    /// A list.
    List {
        /// The items before and after the `..`, without it.
        items: Slice<PatternId>,
        /// The `..`, if there is one.
        rest: Option<ListRest>,
    },
}

/// The `..` of a list pattern.
#[derive(Clone, Copy, Debug)]
pub struct ListRest {
    /// How many items stand before it.
    pub position: u32,
    /// A [`Pattern::Bind`] for `.. as name`, or else a [`Pattern::Wildcard`].
    pub pattern: PatternId,
}

/// One field of a record pattern. `{ a }` is `{ a: a }`.
#[derive(Clone, Copy, Debug)]
pub struct FieldPattern {
    /// The field.
    pub name: Name,
    /// What its value must match. With a default, it is a name or a wildcard.
    pub pattern: PatternId,
    /// The value after `??`, for a record that lacks the field.
    pub default: Option<ExprId>,
}

impl Body {
    /// Calls `visit` on the pattern `root` and on every pattern inside it, each before its parts.
    pub fn each_pattern(&self, root: PatternId, mut visit: impl FnMut(Pattern)) {
        let mut pending: SmallVec<[PatternId; 8]> = smallvec![root];
        while let Some(next) = pending.pop() {
            let pattern = self.patterns[next];
            visit(pattern);
            match pattern {
                Pattern::Error
                | Pattern::Wildcard
                | Pattern::Bind(_)
                | Pattern::Number(_)
                | Pattern::Text(_) => {}
                Pattern::As { pattern, .. } | Pattern::Unwrap { pattern, .. } => {
                    pending.push(pattern)
                }
                Pattern::Or(parts)
                | Pattern::Tuple(parts)
                | Pattern::Tag { payloads: parts, .. } => {
                    pending.extend_from_slice(&self.pattern_lists[parts]);
                }
                Pattern::Record(fields) => {
                    pending.extend(self.field_patterns[fields].iter().map(|field| field.pattern));
                }
                Pattern::List { items, rest } => {
                    pending.extend_from_slice(&self.pattern_lists[items]);
                    pending.extend(rest.map(|rest| rest.pattern));
                }
            }
        }
    }

    /// The binders that `pattern` binds, in ascending order and each once.
    pub fn binders_of(&self, pattern: PatternId) -> Vec<BinderId> {
        let mut binders = Vec::new();
        self.each_pattern(pattern, |part| {
            if let Pattern::Bind(binder) | Pattern::As { binder, .. } = part {
                binders.push(binder);
            }
        });
        binders.sort_unstable();
        binders.dedup();
        binders
    }
}
