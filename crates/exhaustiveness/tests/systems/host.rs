//! Types and patterns as trees, and what they mean for each value.

use std::ops::Bound;

use whittle_exhaustiveness::{
    Analysis, Checker, Integer, Interval, Matrix, Members, Occurrence, PatternId, Shape, Types,
    Witness,
};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Type {
    Int(Vec<Interval>),
    /// Variants are numbered from 0, and may be hidden.
    Enum(Vec<(bool, Vec<Type>)>),
    Tuple(Vec<Type>),
    Array(Box<Type>, u32),
    Slice(Box<Type>),
    Reference(Box<Type>),
}

#[derive(Default)]
pub(crate) struct Host<'t>(std::marker::PhantomData<&'t Type>);

impl<'t> Types for Host<'t> {
    type Ty = &'t Type;
    type Label = usize;

    fn shape(&self, ty: &'t Type, members: &mut Members<usize, &'t Type>) -> Shape<&'t Type> {
        match ty {
            Type::Int(ranges) => {
                ranges.iter().for_each(|range| members.range(range.first..=range.last));
                Shape::Integer
            }
            Type::Enum(variants) => {
                for (index, (is_hidden, payloads)) in variants.iter().enumerate() {
                    if *is_hidden {
                        members.hidden_tag(index, payloads);
                    } else {
                        members.tag(index, payloads);
                    }
                }
                Shape::Union { open: false }
            }
            Type::Tuple(fields) => {
                fields.iter().enumerate().for_each(|(index, field)| members.field(index, field));
                Shape::Product
            }
            Type::Array(element, length) => Shape::Array { element, length: *length },
            Type::Slice(element) => Shape::List(element),
            Type::Reference(target) => {
                members.reference(0, target);
                Shape::Product
            }
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Pattern {
    Any,
    Named(Box<Pattern>, Occurrence),
    Or(Vec<Pattern>),
    Range(Bound<Integer>, Bound<Integer>),
    Variant(usize, Vec<Pattern>),
    /// A tuple, or a reference as a tuple of one.
    Tuple(Vec<Pattern>),
    /// The first elements, and the last if there is a rest.
    Elements(Vec<Pattern>, Option<Vec<Pattern>>),
}

/// A pattern, and whether it has a guard.
pub(crate) type Arm = (Pattern, bool);

pub(crate) struct Lowered<'p> {
    matrix: Matrix<usize, Interval>,
    sources: Vec<&'p Pattern>,
}

impl<'p> Lowered<'p> {
    pub(crate) fn source(&self, id: PatternId) -> &'p Pattern {
        self.sources[id.index()]
    }

    fn all(&mut self, patterns: &'p [Pattern]) -> Vec<PatternId> {
        patterns.iter().map(|pattern| self.one(pattern)).collect()
    }

    fn one(&mut self, pattern: &'p Pattern) -> PatternId {
        let id = match pattern {
            Pattern::Any => self.matrix.wildcard(),
            Pattern::Named(inner, name) => {
                let inner = self.one(inner);
                self.matrix.bind_as(inner, *name)
            }
            Pattern::Or(parts) => {
                let parts = self.all(parts);
                self.matrix.or(parts)
            }
            Pattern::Range(start, end) => self.matrix.range((*start, *end)),
            Pattern::Variant(index, parts) => {
                let parts = self.all(parts);
                self.matrix.tag(*index, parts)
            }
            Pattern::Tuple(parts) => {
                let parts = self.all(parts);
                self.matrix.product(parts.into_iter().enumerate())
            }
            Pattern::Elements(parts, None) => {
                let parts = self.all(parts);
                self.matrix.list(parts)
            }
            Pattern::Elements(front, Some(back)) => {
                let (front, rest, back) =
                    (self.all(front), self.one(&Pattern::Any), self.all(back));
                self.matrix.list_with_rest(front, rest, back)
            }
        };
        self.sources.push(pattern);
        id
    }
}

pub(crate) type Questions<'a, 't> = Analysis<'a, Host<'t>, Interval>;

/// Analyses a match within a budget, and puts questions to it.
pub(crate) fn ask_within<'p, R>(
    steps: u64,
    ty: &Type,
    arms: &'p [Arm],
    question: impl FnOnce(&mut Questions<'_, '_>, &Lowered<'p>) -> R,
) -> R {
    let mut lowered = Lowered { matrix: Matrix::default(), sources: Vec::new() };
    for (pattern, guarded) in arms {
        let pattern = lowered.one(pattern);
        lowered.matrix.arm(pattern, *guarded);
    }
    let (mut checker, host) = (Checker::with_budget(steps), Host::default());
    question(&mut checker.analyse(&host, &lowered.matrix, ty).unwrap(), &lowered)
}

/// A witness as text, in which variants are `V0`, `V1` and so on.
pub(crate) fn text(witness: &Witness<usize, Interval>) -> String {
    let all = |parts: &[_]| parts.iter().map(text).collect::<Vec<_>>();
    match witness {
        Witness::Any => "_".to_owned(),
        Witness::HiddenTag => "hidden".to_owned(),
        Witness::Range(range) => range.to_string(),
        Witness::Tag(index, parts) if parts.is_empty() => format!("V{index}"),
        Witness::Tag(index, parts) => format!("V{index}({})", all(parts).join(", ")),
        Witness::Product(fields) => {
            format!("({})", fields.iter().map(|it| text(&it.1)).collect::<Vec<_>>().join(", "))
        }
        Witness::List { prefix, suffix: None } => format!("[{}]", all(prefix).join(", ")),
        Witness::List { prefix, suffix: Some(suffix) } => {
            format!("[{}]", [all(prefix), vec!["..".to_owned()], all(suffix)].concat().join(", "))
        }
        other => format!("{other:?}"),
    }
}
