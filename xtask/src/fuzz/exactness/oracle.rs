//! What a match does, found by listing every value of its type and trying the arms in order.

use std::collections::BTreeMap;

use super::Case;
use super::positions::Tested;
use super::types::{LITERAL, join, smallest, typed_parts, values};
use crate::fuzz::interpret::{Value, Way, ways};
use crate::fuzz::syntax::{Pattern, Type};

/// Why no value gets to an arm or to an alternative.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Unreached {
    /// Earlier patterns take all that it matches.
    Redundant,
    /// It matches no value of its type.
    Unmatchable,
}

impl Unreached {
    fn of(pattern: &Pattern, ty: &Type) -> Self {
        let is_matchable = values(ty).iter().any(|value| matches(pattern, value));
        if is_matchable { Self::Redundant } else { Self::Unmatchable }
    }
}

/// A name that a pattern binds on every way through its alternatives.
pub(super) struct Name<'a> {
    pub(super) name: &'a str,
    pub(super) arm: usize,
    /// The join of the types at its places.
    pub(super) ty: Type,
    /// The values that it is bound to.
    pub(super) arrivals: Vec<Value>,
    /// Where the match tests a tag in its value.
    pub(super) tested: Tested,
}

impl Name<'_> {
    pub(super) fn is_refined(&self) -> bool {
        matches!(self.ty, Type::Union(..)) || !self.tested.is_empty()
    }

    /// The smallest type that holds its arrivals.
    pub(super) fn narrowed(&self) -> Type {
        smallest(&self.ty, &self.tested, &self.arrivals.iter().collect::<Vec<_>>())
    }
}

/// The way of one value through the match, when every guard fails.
struct Trial<'a> {
    /// Each arm whose pattern it matches, and how, up to the first that has no guard.
    attempts: Vec<(usize, Way<'a>)>,
    is_missed: bool,
}

pub(super) struct Oracle<'a> {
    pub(super) case: &'a Case,
    pub(super) values: Vec<Value>,
    pub(super) names: Vec<Name<'a>>,
    trials: Vec<Trial<'a>>,
}

impl<'a> Oracle<'a> {
    /// Tries every value, unless shrinking has left the case ill typed or without values.
    pub(super) fn new(case: &'a Case) -> Option<Self> {
        let mut names = names(case)?;
        let values = values(&case.ty);
        let trials: Vec<_> = values.iter().map(|value| trial(case, value)).collect();
        let attempts = trials.iter().flat_map(|trial| &trial.attempts);
        for (bound, value) in attempts.flat_map(|(_, way)| &way.bindings) {
            names.iter_mut().find(|name| name.name == *bound)?.arrivals.push(value.clone());
        }
        (!values.is_empty()).then_some(Self { case, values, names, trials })
    }

    pub(super) fn is_well_typed(case: &Case) -> bool {
        names(case).is_some()
    }

    /// The values that no arm is sure to take.
    pub(super) fn missed(&self) -> impl Iterator<Item = &Value> {
        let trials = self.values.iter().zip(&self.trials);
        trials.filter_map(|(value, trial)| trial.is_missed.then_some(value))
    }

    /// The values that would still be missed with these patterns as further arms.
    pub(super) fn missed_even_with(&self, patterns: &[Pattern]) -> impl Iterator<Item = &Value> {
        self.missed().filter(|value| !patterns.iter().any(|pattern| matches(pattern, value)))
    }

    /// Whether a pattern takes a missed value, and no other. No pattern can say "any number but 0",
    /// so the values that hold that number do not count.
    pub(super) fn is_missing_case(&self, pattern: &Pattern) -> bool {
        let counts = |value: &&Value| matches(pattern, value) && !holds_literal(value);
        let missed = self.missed().filter(counts).count();
        missed > 0 && missed == self.values.iter().filter(counts).count()
    }

    fn ways_to(&self, arm: usize) -> impl Iterator<Item = &Way<'a>> {
        let attempts = self.trials.iter().flat_map(|trial| &trial.attempts);
        attempts.filter_map(move |(index, way)| (*index == arm).then_some(way))
    }

    pub(super) fn is_reached(&self, arm: usize) -> bool {
        self.ways_to(arm).next().is_some()
    }

    /// Why no value gets to an arm, or else to each outermost alternative of it that none gets to.
    pub(super) fn unreached(&self, arm: usize) -> Vec<Unreached> {
        let (pattern, ty) = (&self.case.arms[arm].pattern, &self.case.ty);
        if !self.is_reached(arm) {
            return vec![Unreached::of(pattern, ty)];
        }
        let taken: Vec<_> = self.ways_to(arm).flat_map(|way| &way.alternatives).copied().collect();
        idle_alternatives(pattern, ty, &taken)
    }
}

fn idle_alternatives(pattern: &Pattern, ty: &Type, taken: &[&Pattern]) -> Vec<Unreached> {
    let idle = |(part, ty): (&Pattern, &Type)| {
        if matches!(pattern, Pattern::Or(_)) && !taken.iter().any(|&it| std::ptr::eq(it, part)) {
            vec![Unreached::of(part, ty)]
        } else {
            idle_alternatives(part, ty, taken)
        }
    };
    typed_parts(pattern, ty).into_iter().flatten().flat_map(idle).collect()
}

fn holds_literal(value: &Value) -> bool {
    *value == Value::Number(LITERAL) || value.parts().iter().any(holds_literal)
}

fn matches(pattern: &Pattern, value: &Value) -> bool {
    ways(pattern, value).is_ok_and(|ways| !ways.is_empty())
}

fn trial<'a>(case: &'a Case, value: &Value) -> Trial<'a> {
    let mut attempts = Vec::new();
    for (index, arm) in case.arms.iter().enumerate() {
        for way in ways(&arm.pattern, value).unwrap_or_default() {
            attempts.push((index, way));
            if !arm.guarded {
                return Trial { attempts, is_missed: false };
            }
        }
    }
    Trial { attempts, is_missed: true }
}

fn names(case: &Case) -> Option<Vec<Name<'_>>> {
    let mut names = Vec::new();
    for (arm, it) in case.arms.iter().enumerate() {
        let bound = bound_names(&it.pattern, &case.ty)?.into_iter();
        names.extend(bound.map(|(name, ty)| {
            let tested = Tested::inside(name, case.patterns());
            Name { name, arm, ty, arrivals: Vec::new(), tested }
        }));
    }
    Some(names)
}

/// The names of a pattern with their types, if it fits and all its alternatives agree on them.
fn bound_names<'p>(pattern: &'p Pattern, ty: &Type) -> Option<BTreeMap<&'p str, Type>> {
    let mut names = BTreeMap::new();
    for (index, (part, ty)) in typed_parts(pattern, ty)?.into_iter().enumerate() {
        let inner = bound_names(part, ty)?;
        if index == 0 || !matches!(pattern, Pattern::Or(_)) {
            names.extend(inner);
        } else if names.keys().eq(inner.keys()) {
            for (so_far, ty) in names.values_mut().zip(inner.values()) {
                *so_far = join(so_far, ty)?;
            }
        } else {
            return None;
        }
    }
    if let Pattern::As(_, name) = pattern {
        names.insert(name, ty.clone());
    }
    Some(names)
}

#[cfg(test)]
mod tests {
    use super::super::{Arm, read};
    use super::*;

    fn pattern(text: &str) -> Pattern {
        read::pattern(text).unwrap()
    }

    fn case(ty: &str, patterns: impl IntoIterator<Item = Pattern>) -> Case {
        let arms = patterns.into_iter().map(Arm::plain).collect();
        Case { ty: read::ty(ty).unwrap(), arms, is_late: false, optimise: false }
    }

    #[test]
    fn a_guarded_arm_narrows_nothing_and_covers_nothing() {
        let mut case = case("[A [A, B], C, D]", ["A(A)", "C", "_"].map(pattern));
        case.arms[2].pattern = Pattern::Any.named("rest");
        case.arms[1..].iter_mut().for_each(|arm| arm.guarded = true);
        let oracle = Oracle::new(&case).unwrap();
        assert_eq!(oracle.names[0].narrowed().to_string(), "[A [B], C, D]");
        assert!(oracle.is_missing_case(&pattern("A(B)")));
        assert!(!oracle.is_missing_case(&pattern("A(_)")));
        assert_eq!(oracle.missed_even_with(&["A(B)", "D"].map(pattern)).count(), 1);
    }

    #[test]
    fn each_idle_alternative_has_its_reason() {
        let either = Pattern::Or(["A", "B", "C(_)"].map(pattern).into());
        let case = case("[A, B, C []]", [pattern("A"), either, pattern("_")]);
        let oracle = Oracle::new(&case).unwrap();
        assert_eq!(oracle.unreached(0), []);
        assert_eq!(oracle.unreached(1), [Unreached::Redundant, Unreached::Unmatchable]);
        assert_eq!(oracle.unreached(2), [Unreached::Redundant]);
    }
}
