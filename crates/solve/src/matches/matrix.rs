//! Canonical patterns as a matrix. An opaque type becomes a product of one field, named after it.

use la_arena::ArenaMap;
use smallvec::SmallVec;
use whittle_base::{Name, Slice, ensure_stack};
use whittle_canonicalize::{Body, Branch, Expr, ExprId, Number, NumberClass, Pattern, PatternId};
use whittle_exhaustiveness as exhaustiveness;
use whittle_exhaustiveness::{Matrix, Occurrence};

use super::host::Host;
use crate::types::{ERROR, Type, TypeId};

/// A branch of a match, without its body.
#[derive(Clone, Copy)]
pub(crate) struct Arm {
    pub(crate) pattern: PatternId,
    pub(crate) guard: Option<ExprId>,
}

impl From<&Branch> for Arm {
    fn from(branch: &Branch) -> Self {
        Self { pattern: branch.pattern, guard: branch.guard }
    }
}

/// The branches of a `when`.
pub(crate) fn branches(body: &Body, when: ExprId) -> &[Branch] {
    let Expr::When { branches, .. } = body.exprs[when] else {
        unreachable!("only a `when` has branches")
    };
    &body.branches[branches]
}

pub(crate) fn occurrence(pattern: PatternId) -> Occurrence {
    Occurrence(pattern.into_raw().into_u32())
}

/// What a literal pattern compares with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Literal<'a> {
    /// A number, without the spelling that sets equal ones apart.
    Number(Number),
    Text(&'a str),
}

pub(super) struct Builder<'a, 'b, 'types> {
    pub(super) matrix: &'b mut Matrix<Name, Literal<'a>>,
    /// The canonical pattern for each of the matrix.
    pub(super) sources: &'b mut Vec<PatternId>,
    pub(super) body: &'a Body,
    pub(super) pattern_types: &'b ArenaMap<PatternId, TypeId>,
    pub(super) host: &'b mut Host<'types>,
    /// The binding patterns to tell apart from wildcards, in order. With `None`, all.
    pub(super) named: Option<&'b [PatternId]>,
}

type Parts = SmallVec<[exhaustiveness::PatternId; 4]>;

impl Builder<'_, '_, '_> {
    /// Adds an arm. One with a mistake might not match, so like a guarded one it takes no values.
    pub(super) fn arm(&mut self, arm: Arm) {
        let was_broken = self.host.broken.replace(false);
        let pattern = self.pattern(arm.pattern);
        let is_broken = self.host.broken.get();
        self.matrix.arm(pattern, arm.guard.is_some() || is_broken);
        self.host.broken.set(was_broken || is_broken);
    }

    fn pattern(&mut self, id: PatternId) -> exhaustiveness::PatternId {
        if let Pattern::As { pattern, .. } = self.body.patterns[id]
            && !self.is_named(id)
        {
            return ensure_stack(|| self.pattern(pattern));
        }
        let built = ensure_stack(|| self.build(id));
        self.sources.push(id);
        built
    }

    fn is_named(&self, id: PatternId) -> bool {
        self.named.is_none_or(|named| named.binary_search(&id).is_ok())
    }

    fn build(&mut self, id: PatternId) -> exhaustiveness::PatternId {
        match self.body.patterns[id] {
            Pattern::Bind(_) if self.is_named(id) => self.matrix.bind(occurrence(id)),
            Pattern::Bind(_) | Pattern::Wildcard => self.matrix.wildcard(),
            Pattern::As { pattern, .. } => {
                let inner = self.pattern(pattern);
                self.matrix.bind_as(inner, occurrence(id))
            }
            Pattern::Or(alternatives) => {
                let alternatives = self.parts(alternatives);
                self.matrix.or(alternatives)
            }
            Pattern::Number(number) => {
                let number = self.body.numbers[number];
                let negative = number.negative && number.digits != 0;
                let plain = Number { negative, class: NumberClass::Any, ..number };
                self.matrix.literal(Literal::Number(plain))
            }
            Pattern::Text(text) => self.matrix.literal(Literal::Text(&self.body.texts[text])),
            Pattern::Tag { name, payloads } => {
                let payloads = self.parts(payloads);
                self.matrix.tag(name, payloads)
            }
            Pattern::Unwrap { pattern, .. } => self.unwrapped(id, pattern),
            Pattern::Tuple(elements) => {
                let elements = self.parts(elements);
                self.matrix.product(self.host.types.digits.iter().copied().zip(elements))
            }
            Pattern::Record(fields) => {
                let fields = self.body.field_patterns[fields].iter();
                let fields: SmallVec<[_; 4]> =
                    fields.map(|field| (field.name, self.pattern(field.pattern))).collect();
                self.matrix.product(fields)
            }
            Pattern::List { items, rest } => {
                let items = self.parts(items);
                let Some(rest) = rest else { return self.matrix.list(items) };
                let (prefix, suffix) = items.split_at(items.len().min(rest.position as usize));
                let rest = self.pattern(rest.pattern);
                self.matrix.list_with_rest(prefix.iter().copied(), rest, suffix.iter().copied())
            }
            Pattern::Error => self.broken(),
            unknown => unreachable!("no rule covers the pattern {unknown:?}"),
        }
    }

    fn unwrapped(&mut self, id: PatternId, inner: PatternId) -> exhaustiveness::PatternId {
        let [ty, wrapped] =
            [id, inner].map(|id| self.pattern_types.get(id).copied().unwrap_or(ERROR));
        let Type::Opaque { opaque, .. } = self.host.types.shape(ty) else { return self.broken() };
        if self.host.wrapped(ty).is_none() {
            self.host.opaques.push((ty, wrapped));
        }
        let inner = self.pattern(inner);
        self.matrix.product([(self.host.types.opaque(opaque).name, inner)])
    }

    fn broken(&mut self) -> exhaustiveness::PatternId {
        self.host.broken.set(true);
        self.matrix.wildcard()
    }

    fn parts(&mut self, list: Slice<PatternId>) -> Parts {
        self.body.pattern_lists[list].iter().map(|&part| self.pattern(part)).collect()
    }
}
