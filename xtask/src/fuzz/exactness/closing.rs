//! Closing: a match on a value of no known type closes just the unions that it cannot cover.
//!
//! ```roc
//! pick = |value, level|
//!     when value is
//!         (A, _) -> Arm0
//!         (B, C) -> Arm1
//!         (_, D) -> Arm2
//!         (B, _) -> Arm3
//! ```
//!
//! The wildcards leave both unions open, so each gets one more tag, and every value is tried.
//! `(Other, C)` is missed and holds no other unlisted tag, so the first union must close. That
//! leaves no value missed, so the second must stay open.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use whittle_report::Code;

use super::positions::{Position, Step, parts};
use super::types::{count_values, values};
use super::{generate, read};
use crate::fuzz::compiler::{Checked, Settings};
use crate::fuzz::harness::{Engines, Harness};
use crate::fuzz::interpret::{Value, ways};
use crate::fuzz::shrink::{Shrink, edits, removals};
use crate::fuzz::syntax::{Branch, Definition, Expr, Operator, Pattern, Program, Type, Variant};
use crate::fuzz::{Check, Fault, Verdict};

/// The tag that stands for all those which no pattern lists.
const UNLISTED: &str = "Other";
/// A match with more values than this is skipped.
const MOST_VALUES: f64 = 600.0;
/// How many of them an accepted match is run on.
const MOST_RUN: usize = 12;

#[derive(Clone, Debug)]
pub(in crate::fuzz) struct Case {
    /// Each pattern, and whether it has a guard.
    arms: Vec<(Pattern, bool)>,
    /// Whether the program is run too, which costs far more than checking it.
    runs: bool,
}

impl Check for Case {
    const NAME: &str = "closing";
    const LEAST_ACCEPTED: u64 = 30;

    fn generate(random: &mut Rng) -> Self {
        let patterns = generate::patterns_without_a_catch_all(random).into_iter();
        let arms = patterns.map(|pattern| (pattern, random.u8(..12) == 0)).collect();
        Self { arms, runs: random.u8(..8) == 0 }
    }

    fn source(&self) -> String {
        self.program(&[]).to_string()
    }

    fn judge(&self, harness: &mut Harness) -> Result<Verdict, Fault> {
        let parts = parts(self.arms.iter().map(|(pattern, _)| pattern));
        let ty = type_at(&parts, &[]);
        if count_values(&ty) > MOST_VALUES {
            return Ok(Verdict::Skipped);
        }
        let (taken, missed): (Vec<_>, Vec<_>) =
            values(&ty).into_iter().partition(|it| self.takes(it));
        let closed = must_close(missed.iter().map(unlisted_in).collect());

        let mut inputs = if self.runs { taken } else { Vec::new() };
        inputs.retain(|it| closed.as_ref().is_some_and(|all| unlisted_in(it).is_disjoint(all)));
        let stride = inputs.len().div_ceil(MOST_RUN).max(1);
        let program = self.program(&inputs.into_iter().step_by(stride).collect::<Vec<_>>());
        let checked =
            harness.check(program.to_string(), Settings { refine: true, optimise: false });
        let is_due = |code| closed.is_none() && code == Code::NonExhaustive;
        if let Some(error) = checked.errors().find(|it| !is_due(it.code)) {
            return Err(checked.unwanted("in a match that can be closed", error));
        }
        let Some(closed) = closed else {
            return match checked.errors().next() {
                Some(_) => Ok(Verdict::Refused),
                None => Err(checked.fault("a missing case goes unreported", "")),
            };
        };
        check_open_unions(&checked, &(&open_unions(&ty) - &closed))?;
        if self.runs
            && let Some(expected) = checked.expected_output(&program)?
        {
            harness.expect(&checked, expected, Engines::Evaluator)?;
        }
        Ok(Verdict::Accepted)
    }
}

impl Case {
    fn takes(&self, value: &Value) -> bool {
        let matches = |pattern| ways(pattern, value).is_ok_and(|ways| !ways.is_empty());
        self.arms.iter().any(|(pattern, guarded)| !guarded && matches(pattern))
    }

    /// The match, and a probe that runs it on `inputs`.
    pub(in crate::fuzz) fn program(&self, inputs: &[Value]) -> Program {
        let branch = |(index, (pattern, guarded)): (usize, &(Pattern, bool))| {
            let names = parts([pattern]).into_iter().filter_map(|(_, part)| match part {
                Pattern::As(_, name) => Some(Expr::name(name)),
                _ => None,
            });
            let guard = Expr::name("level").operate(Operator::Greater, Expr::number(0));
            let body = Expr::Tag(format!("Arm{index}"), names.collect());
            Branch { pattern: pattern.clone(), guard: guarded.then_some(guard), body }
        };
        let branches = self.arms.iter().enumerate().map(branch).collect();
        let value =
            Expr::lambda(&["value", "level"], Expr::When(Expr::name("value").into(), branches));
        let call = |input| Expr::call("pick", [Expr::constant(input), Expr::number(0)]);
        Program {
            declarations: Vec::new(),
            definitions: vec![Definition { name: "pick".to_owned(), annotation: None, value }],
            probes: vec![Expr::Tag("Picked".to_owned(), inputs.iter().map(call).collect())],
        }
    }
}

/// The type that the patterns show at a position. A union has the tag [`UNLISTED`] and a row if a
/// wildcard stands there or above.
fn type_at(parts: &[(Position, &Pattern)], position: &[Step]) -> Type {
    let under = |step| type_at(parts, &[position, &[step]].concat());
    let mut arities = BTreeMap::new();
    for (_, part) in parts.iter().filter(|(at, _)| at == position) {
        match part {
            Pattern::Tag(tag, payloads) => _ = arities.insert(tag.as_str(), payloads.len()),
            Pattern::Product(kind, fields) => {
                return Type::Product(
                    *kind,
                    (0..fields.len()).map(Step::Field).map(under).collect(),
                );
            }
            Pattern::Number(_) => return Type::named("U8"),
            _ => {}
        }
    }
    if arities.is_empty() {
        return Type::named("Str");
    }
    let is_open = parts.iter().any(|(at, part)| **part == Pattern::Any && position.starts_with(at));
    arities.extend(is_open.then_some((UNLISTED, 0)));
    let variant = |(tag, arity): (&str, usize)| Variant {
        tag: tag.to_owned(),
        payloads: (0..arity).map(|index| under(Step::Payload(tag.to_owned(), index))).collect(),
    };
    Type::Union(arities.into_iter().map(variant).collect(), is_open.then(|| "*".to_owned()))
}

/// The unions to close, given where each missed value holds an unlisted tag. It is `None` if some
/// value is missed whatever closes.
fn must_close(missed: BTreeSet<BTreeSet<Position>>) -> Option<BTreeSet<Position>> {
    // A value with a further unlisted tag, where no pattern looks, is the same missing case. That
    // also puts first each union that some case needs alone.
    let is_least = |one: &&BTreeSet<_>| !missed.iter().any(|it| it != *one && it.is_subset(one));
    let cases: Vec<_> = missed.iter().filter(is_least).collect();
    cases
        .iter()
        .all(|case| !case.is_empty())
        .then(|| cases.into_iter().flatten().cloned().collect())
}

fn below(step: Step, positions: BTreeSet<Position>) -> impl Iterator<Item = Position> {
    positions.into_iter().map(move |rest| [vec![step.clone()], rest].concat())
}

/// The positions at which a value holds an unlisted tag.
fn unlisted_in(value: &Value) -> BTreeSet<Position> {
    let step = |index| match value {
        Value::Tag(tag, _) => Step::Payload(tag.clone(), index),
        _ => Step::Field(index),
    };
    let parts = value.parts().iter().enumerate();
    let here = matches!(value, Value::Tag(tag, _) if tag == UNLISTED).then(Position::new);
    parts.flat_map(|(index, part)| below(step(index), unlisted_in(part))).chain(here).collect()
}

/// The positions of the unions in a type that have a row.
fn open_unions(ty: &Type) -> BTreeSet<Position> {
    let mut open = BTreeSet::new();
    match ty {
        Type::Union(tags, row) => {
            open.extend(row.as_ref().map(|_| Position::new()));
            for Variant { tag, payloads } in tags {
                for (index, payload) in payloads.iter().enumerate() {
                    open.extend(below(Step::Payload(tag.clone(), index), open_unions(payload)));
                }
            }
        }
        Type::Product(_, fields) => {
            for (index, field) in fields.iter().enumerate() {
                open.extend(below(Step::Field(index), open_unions(field)));
            }
        }
        Type::Named(..) | Type::Function(..) => {}
    }
    open
}

fn check_open_unions(checked: &Checked, expected: &BTreeSet<Position>) -> Result<(), Fault> {
    let listing = checked.compilation.types();
    let line = listing.lines().next().unwrap_or_default();
    let inferred = line.strip_prefix("pick : ").and_then(read::first_parameter);
    let found = open_unions(&inferred.ok_or_else(|| checked.fault("an unreadable type", line))?);
    let kind = match () {
        () if found == *expected => return Ok(()),
        () if found.is_subset(expected) => "a union is closed without need",
        () => "a union is left open",
    };
    Err(checked.fault(kind, format!("{line}\nshould be open at {expected:?}")))
}

impl Shrink for Case {
    fn smaller(&self) -> Vec<Self> {
        let fewer = removals(self, |it| Some(&mut it.arms).filter(|arms| arms.len() > 1));
        [fewer, edits(self, |it| it.arms.iter_mut().map(|(pattern, _)| pattern).collect())].concat()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The fields of a tuple whose unions a match must close.
    fn closes(patterns: &[&str]) -> Option<Vec<Position>> {
        let arms = patterns.iter().map(|text| (read::pattern(text).unwrap(), false)).collect();
        let case = Case { arms, runs: false };
        let ty = type_at(&parts(case.arms.iter().map(|(pattern, _)| pattern)), &[]);
        let missed = values(&ty).into_iter().filter(|value| !case.takes(value));
        Some(Vec::from_iter(must_close(missed.map(|value| unlisted_in(&value)).collect())?))
    }

    #[test]
    fn no_more_closes_than_the_missing_cases_need() {
        let [first, second] = [0, 1].map(|index| vec![Step::Field(index)]);
        assert_eq!(closes(&["(A, _)", "(B, C)", "(_, D)", "(B, _)"]), Some(vec![first.clone()]));
        assert_eq!(closes(&["(A, _)", "(_, B)"]), Some(vec![first, second]));
        assert_eq!(closes(&["(A, _)", "_"]), Some(vec![]));
        assert_eq!(closes(&["(A, C)", "(B, D)"]), None);
    }
}
