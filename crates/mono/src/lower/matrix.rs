//! Asks for the decision tree of a match at ground types.
//!
//! The checker has seen the match already, but with open rows. Here the tags that can arrive are
//! all known, so a branch that none of them reaches gets no code, and the last tag needs no test.

use whittle_base::{Name, NumberType, Slice, ensure_stack};
use whittle_canonicalize::{
    BinderId, ExprId, FieldPattern, ListRest, NumberId, Pattern, PatternId,
};
use whittle_exhaustiveness::{self as analysis, Checker, Matrix, Members, Occurrence, Shape};

use super::Lowerer;
use crate::Limit;
use crate::context::Context;
use crate::ground::{Ground, Head, RowKind};

pub(super) type Tree<'a> = analysis::DecisionTree<Name, Literal<'a>, Ground>;

/// What a literal pattern compares with.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Literal<'a> {
    /// The bits of a number.
    Number(u128),
    Text(&'a str),
}

/// Memory that one match after another uses.
#[derive(Default)]
pub(crate) struct Matcher<'a> {
    checker: Checker<Name, Literal<'a>, Ground>,
    matrix: Matrix<Name, Literal<'a>>,
}

/// A place in a pattern that binds a name.
#[derive(Clone, Copy)]
pub(super) struct Bound {
    pub(super) binder: BinderId,
    pub(super) pattern: PatternId,
    /// The value to bind if the place is an optional field that the record lacks.
    pub(super) default: Option<ExprId>,
}

/// Turns canonical patterns into those of a matrix.
struct Translator<'l, 'c, 'a> {
    lowerer: &'l mut Lowerer<'c, 'a>,
    matrix: &'l mut Matrix<Name, Literal<'a>>,
    /// What each [`Occurrence`] stands for.
    bound: Vec<Bound>,
}

impl<'a> Lowerer<'_, 'a> {
    /// The tree for patterns, each with whether it has a guard, and what its occurrences stand for.
    pub(super) fn decision_tree(
        &mut self,
        arms: impl Iterator<Item = (PatternId, bool)>,
        subject: Ground,
    ) -> Option<(Tree<'a>, Vec<Bound>)> {
        let mut matcher = std::mem::take(&mut self.context.matcher);
        matcher.matrix.clear();
        let mut translator =
            Translator { lowerer: self, matrix: &mut matcher.matrix, bound: Vec::new() };
        for (pattern, guarded) in arms {
            let pattern = translator.pattern(pattern, None);
            translator.matrix.arm(pattern, guarded);
        }
        let bound = translator.bound;
        self.context.represent(subject);
        let analysis = matcher.checker.analyse(&*self.context, &matcher.matrix, subject);
        let tree = analysis.and_then(|mut analysis| analysis.tree().cloned());
        self.context.matcher = matcher;
        match &tree {
            Ok(tree) => self.context.spend(tree.node_count()),
            Err(_) => self.context.exceed(Limit::MatchSize),
        }
        self.context.exceeded().is_none().then_some((tree.ok()?, bound))
    }
}

impl Translator<'_, '_, '_> {
    fn pattern(&mut self, pattern: PatternId, default: Option<ExprId>) -> analysis::PatternId {
        let (body, unit) = (self.lowerer.body, self.lowerer.unit);
        self.lowerer.context.spend(1);
        ensure_stack(|| match body.patterns[pattern] {
            Pattern::Bind(binder) => {
                let occurrence = self.occurrence(Bound { binder, pattern, default });
                self.matrix.bind(occurrence)
            }
            Pattern::As { pattern: inner, binder } => {
                let inner = self.pattern(inner, None);
                let occurrence = self.occurrence(Bound { binder, pattern, default });
                self.matrix.bind_as(inner, occurrence)
            }
            Pattern::Or(alternatives) => {
                let alternatives = self.patterns(&body.pattern_lists[alternatives]);
                self.matrix.or(alternatives)
            }
            Pattern::Number(number) => self.number(pattern, number),
            Pattern::Text(text) => self.matrix.literal(Literal::Text(&body.texts[text])),
            Pattern::Tag { name, payloads } => {
                let payloads = self.patterns(&body.pattern_lists[payloads]);
                self.matrix.tag(self.lowerer.context.typing.name(unit, name), payloads)
            }
            Pattern::Unwrap { pattern, .. } => self.pattern(pattern, None),
            Pattern::Tuple(elements) => {
                let elements = self.patterns(&body.pattern_lists[elements]);
                let names = (0..elements.len()).map(|index| self.lowerer.element_name(index));
                self.matrix.product(names.zip(elements))
            }
            Pattern::Record(fields) => self.record(fields),
            Pattern::List { items, rest } => self.list(items, rest),
            _ => self.matrix.wildcard(),
        })
    }

    fn patterns(&mut self, patterns: &[PatternId]) -> Vec<analysis::PatternId> {
        patterns.iter().map(|&pattern| self.pattern(pattern, None)).collect()
    }

    fn occurrence(&mut self, bound: Bound) -> Occurrence {
        self.bound.push(bound);
        Occurrence(self.bound.len() as u32 - 1)
    }

    fn number(&mut self, pattern: PatternId, number: NumberId) -> analysis::PatternId {
        let lowerer = &mut *self.lowerer;
        let ground = lowerer.ground_type(lowerer.solved.patterns[pattern]);
        let site = lowerer.context.site(lowerer.unit, lowerer.module.spans.pattern(pattern));
        let bits = lowerer.number_bits(lowerer.unit, number, ground, site);
        // A float has two zeros, which are equal.
        let is_zero = match lowerer.context.grounds().number(ground) {
            Some(NumberType::F32) => f32::from_bits(bits as u32) == 0.0,
            Some(NumberType::F64) => f64::from_bits(bits as u64) == 0.0,
            _ => false,
        };
        self.matrix.literal(Literal::Number(if is_zero { 0 } else { bits }))
    }

    fn record(&mut self, fields: Slice<FieldPattern>) -> analysis::PatternId {
        let (body, unit) = (self.lowerer.body, self.lowerer.unit);
        let field = |field: &FieldPattern| {
            let name = self.lowerer.context.typing.name(unit, field.name);
            (name, self.pattern(field.pattern, field.default))
        };
        let fields: Vec<_> = body.field_patterns[fields].iter().map(field).collect();
        self.matrix.product(fields)
    }

    fn list(&mut self, items: Slice<PatternId>, rest: Option<ListRest>) -> analysis::PatternId {
        let mut prefix = self.patterns(&self.lowerer.body.pattern_lists[items]);
        let Some(rest) = rest else { return self.matrix.list(prefix) };
        let suffix = prefix.split_off(rest.position as usize);
        let rest = self.pattern(rest.pattern, None);
        self.matrix.list_with_rest(prefix, rest, suffix)
    }
}

/// An opaque type is matched as what it wraps, and a union has only the tags that can be built.
impl analysis::Types for Context<'_> {
    type Ty = Ground;
    type Label = Name;

    fn shape(&self, ground: Ground, members: &mut Members<Name, Ground>) -> Shape<Ground> {
        let (grounds, ground) = (self.grounds(), self.representations[&ground].structure);
        match grounds.head(ground) {
            Head::Row(RowKind::Union, _) => {
                for &position in &self.representations[&ground].tags {
                    let payloads = grounds.members(ground, position).iter().copied();
                    members.tag(grounds.label(ground, position), payloads);
                }
                Shape::Union { open: false }
            }
            Head::Row(..) => {
                grounds.entries(ground).for_each(|(name, field)| members.field(name, field[0]));
                Shape::Product
            }
            Head::List => Shape::List(grounds.children(ground)[0]),
            _ => Shape::Other,
        }
    }
}
