//! Asks for the decision tree of a match at ground types.
//!
//! The checker has seen the match already, but with open rows. Here the tags that can arrive are
//! all known, so a branch that none of them reaches gets no code, and the last tag needs no test.

use whittle_base::{Name, NumberType, Slice, ensure_stack};
use whittle_canonicalize::{
    BinderId, Body, ExprId, FieldPattern, ListRest, NumberId, Pattern, PatternId,
};
use whittle_exhaustiveness::{self as analysis, Checker, Matrix, Members, Occurrence, Shape};

use crate::budget::Budget;
use crate::ground::{Ground, Grounds, Head, RowKind};
use crate::input::{Unit, UnitId};
use crate::problem::{Limit, Problems};
use crate::represent::Representations;
use crate::typing::{ScopeId, Typing};

pub(crate) type Tree<'a> = analysis::DecisionTree<Name, Literal<'a>, Ground>;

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
pub(crate) struct Bound {
    pub(crate) binder: BinderId,
    pub(crate) pattern: PatternId,
    /// The value to bind if the place is an optional field that the record lacks.
    pub(crate) default: Option<ExprId>,
}

impl<'a> Matcher<'a> {
    /// Starts a match of patterns, each with whether it has a guard. It gives what each
    /// [`Occurrence`] stands for.
    pub(crate) fn load(
        &mut self,
        typing: &mut Typing<'a>,
        budget: &mut Budget,
        problems: &mut Problems,
        scope: ScopeId,
        arms: impl Iterator<Item = (PatternId, bool)>,
    ) -> Vec<Bound> {
        self.matrix.clear();
        let (unit, matrix, bound) = (typing.unit_of(scope), &mut self.matrix, Vec::new());
        let body = &typing.units[unit].module.body;
        let mut translator =
            Translator { typing, budget, problems, scope, unit, body, matrix, bound };
        for (pattern, guarded) in arms {
            let pattern = translator.pattern(pattern, None);
            translator.matrix.arm(pattern, guarded);
        }
        translator.bound
    }

    /// The tree of that match for a subject that has a representation, unless it is past the limit.
    pub(crate) fn tree(
        &mut self,
        grounds: &Grounds,
        representations: &Representations,
        budget: &mut Budget,
        subject: Ground,
    ) -> Option<Tree<'a>> {
        let types = GroundTypes { grounds, representations };
        let analysis = self.checker.analyse(&types, &self.matrix, subject);
        let tree = analysis.and_then(|mut analysis| analysis.tree().cloned());
        match &tree {
            Ok(tree) => budget.spend(tree.node_count()),
            Err(_) => budget.exceed(Limit::MatchSize),
        }
        tree.ok()
    }
}

/// Turns canonical patterns into those of a matrix.
struct Translator<'t, 'a> {
    typing: &'t mut Typing<'a>,
    budget: &'t mut Budget,
    problems: &'t mut Problems,
    scope: ScopeId,
    unit: UnitId,
    body: &'a Body,
    matrix: &'t mut Matrix<Name, Literal<'a>>,
    bound: Vec<Bound>,
}

impl Translator<'_, '_> {
    fn pattern(&mut self, pattern: PatternId, default: Option<ExprId>) -> analysis::PatternId {
        let (body, unit) = (self.body, self.unit);
        self.budget.spend(1);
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
                self.matrix.tag(self.typing.name(unit, name), payloads)
            }
            Pattern::Unwrap { pattern, .. } => self.pattern(pattern, None),
            Pattern::Tuple(elements) => {
                let elements = self.patterns(&body.pattern_lists[elements]);
                let names = (0..elements.len()).map(|index| self.typing.element_name(index));
                self.matrix.product(names.zip(elements))
            }
            Pattern::Record(fields) => self.record(fields),
            Pattern::List { items, rest } => self.list(items, rest),
            Pattern::Wildcard => self.matrix.wildcard(),
            Pattern::Error => self.faulty("a pattern with an error in it"),
            _ => self.faulty("an unknown kind of pattern"),
        })
    }

    fn faulty(&mut self, what: &str) -> analysis::PatternId {
        self.typing.fault(format!("a match has {what}"));
        self.matrix.wildcard()
    }

    fn patterns(&mut self, patterns: &[PatternId]) -> Vec<analysis::PatternId> {
        patterns.iter().map(|&pattern| self.pattern(pattern, None)).collect()
    }

    fn occurrence(&mut self, bound: Bound) -> Occurrence {
        self.bound.push(bound);
        Occurrence(self.bound.len() as u32 - 1)
    }

    fn number(&mut self, pattern: PatternId, number: NumberId) -> analysis::PatternId {
        let Unit { module, solved, .. } = self.typing.units[self.unit];
        let ground = self.typing.ground(self.scope, solved.patterns[pattern]);
        let site = self.typing.units.site(self.unit, module.spans.pattern(pattern));
        let target = self.typing.number(ground);
        let bits = self.problems.check_range(site, self.body.numbers[number], target);
        // A float has two zeros, which are equal.
        let is_zero = (target == NumberType::F32 && f32::from_bits(bits as u32) == 0.0)
            || (target == NumberType::F64 && f64::from_bits(bits as u64) == 0.0);
        self.matrix.literal(Literal::Number(if is_zero { 0 } else { bits }))
    }

    fn record(&mut self, fields: Slice<FieldPattern>) -> analysis::PatternId {
        let (body, unit) = (self.body, self.unit);
        let field = |field: &FieldPattern| {
            let name = self.typing.name(unit, field.name);
            (name, self.pattern(field.pattern, field.default))
        };
        let fields: Vec<_> = body.field_patterns[fields].iter().map(field).collect();
        self.matrix.product(fields)
    }

    fn list(&mut self, items: Slice<PatternId>, rest: Option<ListRest>) -> analysis::PatternId {
        let mut prefix = self.patterns(&self.body.pattern_lists[items]);
        let Some(rest) = rest else { return self.matrix.list(prefix) };
        let suffix = prefix.split_off(rest.position as usize);
        let rest = self.pattern(rest.pattern, None);
        self.matrix.list_with_rest(prefix, rest, suffix)
    }
}

/// An opaque type is matched as what it wraps, and a union has only the tags that can be built.
struct GroundTypes<'g> {
    grounds: &'g Grounds,
    representations: &'g Representations,
}

impl analysis::Types for GroundTypes<'_> {
    type Ty = Ground;
    type Label = Name;

    fn shape(&self, ground: Ground, members: &mut Members<Name, Ground>) -> Shape<Ground> {
        let (grounds, ground) = (self.grounds, self.representations[ground].structure);
        match grounds.head(ground) {
            Head::Row(RowKind::Union, _) => {
                for &position in &self.representations[ground].tags {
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
            Head::Number(_)
            | Head::Defaults { .. }
            | Head::Bool
            | Head::Str
            | Head::Box
            | Head::Function
            | Head::Opaque(..) => Shape::Other,
        }
    }
}
