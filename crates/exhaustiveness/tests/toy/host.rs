//! A small structural type system, and patterns over it. Labels are characters.

use std::cell::RefCell;

use whittle_exhaustiveness::{Matrix, Members, Occurrence, PatternId, Shape, Types};

pub(crate) type Ty = usize;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Type {
    Union { tags: Vec<(char, Vec<Ty>)>, open: bool },
    Tuple(Vec<Ty>),
    List(Ty),
    Number,
}

#[derive(Debug, Default)]
pub(crate) struct Host {
    pub(crate) types: Vec<Type>,
    pub(crate) asked: RefCell<Vec<Ty>>,
}

impl Host {
    pub(crate) fn add(&mut self, ty: Type) -> Ty {
        self.types.push(ty);
        self.types.len() - 1
    }
}

/// The label of a tuple's field.
pub(crate) fn field(index: usize) -> char {
    char::from(b'0' + index as u8)
}

impl Types for Host {
    type Ty = Ty;
    type Label = char;

    fn shape(&self, ty: Ty, members: &mut Members<char, Ty>) -> Shape<Ty> {
        self.asked.borrow_mut().push(ty);
        match &self.types[ty] {
            Type::Union { tags, open } => {
                tags.iter().for_each(|(tag, payloads)| members.tag(*tag, payloads.clone()));
                Shape::Union { open: *open }
            }
            Type::Tuple(fields) => {
                fields.iter().enumerate().for_each(|(index, &ty)| members.field(field(index), ty));
                Shape::Product
            }
            Type::List(element) => Shape::List(*element),
            Type::Number => Shape::Other,
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Pattern {
    Any,
    As(Box<Pattern>, Occurrence),
    Or(Vec<Pattern>),
    Tag(char, Vec<Pattern>),
    Tuple(Vec<Pattern>),
    /// The prefix, and perhaps a rest and a suffix.
    List(Vec<Pattern>, Option<(Box<Pattern>, Vec<Pattern>)>),
    Number(u32),
}

#[derive(Clone, Debug)]
pub(crate) struct Arm {
    pub(crate) pattern: Pattern,
    pub(crate) guarded: bool,
}

/// The matrix of some arms, and the pattern that each [`PatternId`] stands for.
#[derive(Default)]
pub(crate) struct Lowered<'a> {
    pub(crate) matrix: Matrix<char, u32>,
    pub(crate) sources: Vec<&'a Pattern>,
}

impl<'a> Lowered<'a> {
    pub(crate) fn new(arms: &'a [Arm]) -> Self {
        let mut lowered = Self::default();
        for arm in arms {
            let pattern = lowered.pattern(&arm.pattern);
            lowered.matrix.arm(pattern, arm.guarded);
        }
        lowered
    }

    fn patterns(&mut self, patterns: &'a [Pattern]) -> Vec<PatternId> {
        patterns.iter().map(|pattern| self.pattern(pattern)).collect()
    }

    fn pattern(&mut self, pattern: &'a Pattern) -> PatternId {
        let id = match pattern {
            Pattern::Any => self.matrix.wildcard(),
            Pattern::As(inner, name) if matches!(**inner, Pattern::Any) => self.matrix.bind(*name),
            Pattern::As(inner, name) => {
                let inner = self.pattern(inner);
                self.matrix.bind_as(inner, *name)
            }
            Pattern::Or(alternatives) => {
                let alternatives = self.patterns(alternatives);
                self.matrix.or(alternatives)
            }
            Pattern::Tag(tag, payloads) => {
                let payloads = self.patterns(payloads);
                self.matrix.tag(*tag, payloads)
            }
            Pattern::Tuple(fields) => {
                let fields = self.patterns(fields);
                self.matrix.product((0..).map(field).zip(fields))
            }
            Pattern::List(elements, None) => {
                let elements = self.patterns(elements);
                self.matrix.list(elements)
            }
            Pattern::List(prefix, Some((rest, suffix))) => {
                let (prefix, suffix) = (self.patterns(prefix), self.patterns(suffix));
                let rest = self.pattern(rest);
                self.matrix.list_with_rest(prefix, rest, suffix)
            }
            Pattern::Number(number) => self.matrix.literal(*number),
        };
        assert_eq!(id.index(), self.sources.len());
        self.sources.push(pattern);
        id
    }
}
