//! Canonical patterns as a matrix, and the solver's types as `whittle-exhaustiveness` sees them.

use std::cell::{Cell, RefCell};

use la_arena::ArenaMap;
use smallvec::SmallVec;
use whittle_base::{Name, Slice, ensure_stack};
use whittle_canonicalize::{Body, Branch, Expr, ExprId, Number, NumberClass, Pattern, PatternId};
use whittle_exhaustiveness::{
    self as exhaustiveness, Analysis, Checker, DEFAULT_BUDGET, Matrix, Members, Shape, TooComplex,
};

use super::occurrence;
use crate::store::{ERROR, Level, PRESENT, Records, RowKind, Tuples, Unions};
use crate::types::VariableKind;
use crate::{Field, Type, TypeId, Types};

/// How many of the solver's steps take as long as one of an analysis.
const STEP_COST: usize = 2;

/// A pattern and its guard.
pub(crate) type Arm = (PatternId, Option<ExprId>);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Literal<'a> {
    /// A number, without the spelling that sets equal ones apart.
    Number(Number),
    Text(&'a str),
}

/// The branches of a `when`.
pub(crate) fn branches(body: &Body, when: ExprId) -> &[Branch] {
    match body.exprs[when] {
        Expr::When { branches, .. } => &body.branches[branches],
        _ => &[],
    }
}

/// A match to analyse.
pub(crate) struct Question<'a, Arms> {
    pub(crate) arms: Arms,
    pub(crate) ty: TypeId,
    /// The level up to which flexible tails are live. With `None`, all are.
    pub(crate) outer: Option<Level>,
    /// The binding patterns to tell apart from wildcards, in order. With `None`, all.
    pub(crate) named: Option<&'a [PatternId]>,
}

pub(crate) struct Answer<T> {
    pub(crate) result: Result<T, TooComplex>,
    /// The flexible tails that it depends on, and whether each was live.
    pub(crate) tails: SmallVec<[(TypeId, bool); 2]>,
    /// Whether it met code or a type with a mistake that has been reported.
    pub(crate) broken: bool,
    /// The work done, in the solver's steps.
    pub(crate) cost: usize,
}

/// Scratch space for one analysis after another.
#[derive(Default)]
pub(crate) struct Analyser<'a> {
    matrix: Matrix<Name, Literal<'a>>,
    checker: Checker<Name, Literal<'a>, TypeId>,
    /// The canonical pattern for each of the matrix.
    sources: Vec<PatternId>,
}

impl<'a> Analyser<'a> {
    pub(crate) fn ask<T>(
        &mut self,
        body: &'a Body,
        pattern_types: &ArenaMap<PatternId, TypeId>,
        types: &Types,
        question: Question<'_, impl Iterator<Item = Arm>>,
        read: impl FnOnce(&mut Analysis<'_, Host<'_>, Literal<'a>>) -> Result<T, TooComplex>,
    ) -> Answer<T> {
        self.matrix.clear();
        self.sources.clear();
        let mut host = Host {
            types,
            outer: question.outer,
            opaques: Vec::new(),
            tails: RefCell::default(),
            broken: Cell::new(false),
        };
        let mut builder =
            Builder { analyser: self, body, pattern_types, host: &mut host, named: question.named };
        for (pattern, guard) in question.arms {
            let pattern = builder.pattern(pattern);
            builder.analyser.matrix.arm(pattern, guard.is_some());
        }
        let analysis = self.checker.analyse(&host, &self.matrix, types.real(question.ty));
        let mut steps_left = 0;
        let result = analysis.and_then(|mut analysis| {
            let result = read(&mut analysis)?;
            steps_left = analysis.steps_left();
            Ok(result)
        });
        Answer {
            result,
            tails: host.tails.into_inner(),
            broken: host.broken.get(),
            cost: STEP_COST * (DEFAULT_BUDGET - steps_left) as usize,
        }
    }

    /// The canonical pattern that a pattern of the latest analysis came from.
    pub(crate) fn source(&self, pattern: exhaustiveness::PatternId) -> PatternId {
        self.sources[pattern.index()]
    }
}

struct Builder<'a, 'b, 'types> {
    analyser: &'b mut Analyser<'a>,
    body: &'a Body,
    pattern_types: &'b ArenaMap<PatternId, TypeId>,
    host: &'b mut Host<'types>,
    named: Option<&'b [PatternId]>,
}

type Parts = SmallVec<[exhaustiveness::PatternId; 4]>;

impl Builder<'_, '_, '_> {
    fn pattern(&mut self, id: PatternId) -> exhaustiveness::PatternId {
        let is_named = || self.named.is_none_or(|named| named.binary_search(&id).is_ok());
        let built = match self.body.patterns[id] {
            Pattern::Bind(_) if is_named() => self.analyser.matrix.bind(occurrence(id)),
            Pattern::Bind(_) | Pattern::Wildcard => self.analyser.matrix.wildcard(),
            Pattern::As { pattern, .. } if !is_named() => {
                return ensure_stack(|| self.pattern(pattern));
            }
            _ => ensure_stack(|| self.structured(id)),
        };
        self.analyser.sources.push(id);
        built
    }

    fn structured(&mut self, id: PatternId) -> exhaustiveness::PatternId {
        match self.body.patterns[id] {
            Pattern::As { pattern, .. } => {
                let inner = self.pattern(pattern);
                self.analyser.matrix.bind_as(inner, occurrence(id))
            }
            Pattern::Or(alternatives) => {
                let alternatives = self.parts(alternatives);
                self.analyser.matrix.or(alternatives)
            }
            Pattern::Number(number) => {
                let number = self.body.numbers[number];
                let negative = number.negative && number.digits != 0;
                self.analyser.matrix.literal(Literal::Number(Number {
                    negative,
                    class: NumberClass::Any,
                    ..number
                }))
            }
            Pattern::Text(text) => {
                self.analyser.matrix.literal(Literal::Text(&self.body.texts[text]))
            }
            Pattern::Tag { name, payloads } => {
                let payloads = self.parts(payloads);
                self.analyser.matrix.tag(name, payloads)
            }
            Pattern::Unwrap { pattern, .. } => self.unwrapped(id, pattern),
            Pattern::Tuple(elements) => {
                let elements = self.parts(elements);
                self.analyser.matrix.product(self.host.types.digits.iter().copied().zip(elements))
            }
            Pattern::Record(fields) => {
                let fields = self.body.field_patterns[fields].iter();
                let fields: SmallVec<[_; 4]> =
                    fields.map(|field| (field.name, self.pattern(field.pattern))).collect();
                self.analyser.matrix.product(fields)
            }
            Pattern::List { items, rest } => {
                let items = self.parts(items);
                let Some(rest) = rest else { return self.analyser.matrix.list(items) };
                let (prefix, suffix) = items.split_at(items.len().min(rest.position as usize));
                let rest = self.pattern(rest.pattern);
                self.analyser.matrix.list_with_rest(
                    prefix.iter().copied(),
                    rest,
                    suffix.iter().copied(),
                )
            }
            _ => self.broken(),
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
        self.analyser.matrix.product([(self.host.types.opaque(opaque).name, inner)])
    }

    fn broken(&mut self) -> exhaustiveness::PatternId {
        self.host.broken.set(true);
        self.analyser.matrix.wildcard()
    }

    fn parts(&mut self, list: Slice<PatternId>) -> Parts {
        self.body.pattern_lists[list].iter().map(|&part| self.pattern(part)).collect()
    }
}

pub(crate) struct Host<'a> {
    types: &'a Types,
    outer: Option<Level>,
    /// The opaque types that patterns look into, each with what it wraps.
    opaques: Vec<(TypeId, TypeId)>,
    tails: RefCell<SmallVec<[(TypeId, bool); 2]>>,
    broken: Cell<bool>,
}

impl Host<'_> {
    fn wrapped(&self, opaque: TypeId) -> Option<TypeId> {
        self.opaques
            .iter()
            .find(|&&(known, _)| self.types.same(known, opaque))
            .map(|&(_, wrapped)| wrapped)
    }

    fn is_open(&self, tail: TypeId) -> bool {
        let Type::Variable(variable) = self.types.nodes[tail] else {
            self.broken.set(self.broken.get() || tail != Unions::EMPTY);
            return false;
        };
        let live = self.outer.is_none_or(|outer| self.types.is_live(tail, outer));
        if variable.kind != VariableKind::Rigid {
            self.tails.borrow_mut().push((tail, live));
        }
        live
    }

    fn product<Kind: RowKind<Entry = Field>>(
        &self,
        ty: TypeId,
        members: &mut Members<Name, TypeId>,
    ) -> Shape<TypeId> {
        for field in self.types.row::<Kind>(ty).entries {
            if self.types.real(field.presence) == PRESENT {
                members.field(field.name, self.types.real(field.value));
            }
        }
        Shape::Product
    }
}

impl exhaustiveness::Types for Host<'_> {
    type Ty = TypeId;
    type Label = Name;

    fn shape(&self, ty: TypeId, members: &mut Members<Name, TypeId>) -> Shape<TypeId> {
        let real = |&ty: &TypeId| self.types.real(ty);
        match self.types.nodes[ty] {
            Type::Union { .. } | Type::EmptyUnion => {
                let row = self.types.row::<Unions>(ty);
                for tag in &row.entries {
                    members.tag(tag.name, self.types.list(tag.payloads).iter().map(real));
                }
                Shape::Union { open: self.is_open(row.tail) }
            }
            Type::Record { .. } | Type::EmptyRecord => self.product::<Records>(ty, members),
            Type::Tuple { .. } => self.product::<Tuples>(ty, members),
            Type::List(element) => Shape::List(real(&element)),
            Type::Opaque { opaque, .. } => self.wrapped(ty).map_or(Shape::Other, |wrapped| {
                members.field(self.types.opaque(opaque).name, real(&wrapped));
                Shape::Product
            }),
            _ => Shape::Other,
        }
    }

    fn same(&self, left: TypeId, right: TypeId) -> bool {
        self.types.same(left, right)
    }
}
