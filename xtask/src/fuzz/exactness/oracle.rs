//! What a match does, found by listing every value of its type and trying the arms in order.

use std::collections::{BTreeMap, BTreeSet};

use super::Case;
use crate::fuzz::interpret::{Value, Way, ways};
use crate::fuzz::syntax::{Pattern, Type};

/// No pattern tells a list of this length from a longer one.
const LONGEST_LIST: usize = 2;

/// A name that a pattern binds on every way through its alternatives.
pub(super) struct Name<'a> {
    pub(super) name: &'a str,
    pub(super) arm: usize,
    /// The join of the types at its places.
    pub(super) ty: Type,
    pub(super) arrivals: Vec<Value>,
}

impl Name<'_> {
    /// The smallest type that holds its arrivals.
    pub(super) fn narrowed(&self) -> Type {
        smallest(&self.ty, &self.arrivals.iter().collect::<Vec<_>>())
    }
}

/// The way of one value through the match, when every guard fails.
struct Trial<'a> {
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
        let values = values(&case.ty, &mut 0);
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

    pub(super) fn missed(&self) -> impl Iterator<Item = &Value> {
        self.values.iter().zip(&self.trials).filter(|(_, trial)| trial.is_missed).map(|it| it.0)
    }

    fn ways_to(&self, arm: usize) -> impl Iterator<Item = &Way<'a>> {
        let attempts = self.trials.iter().flat_map(|trial| &trial.attempts);
        attempts.filter(move |attempt| attempt.0 == arm).map(|attempt| &attempt.1)
    }

    pub(super) fn is_reached(&self, arm: usize) -> bool {
        self.ways_to(arm).next().is_some()
    }

    pub(super) fn is_matchable(&self, arm: usize) -> bool {
        self.values.iter().any(|value| matches(&self.case.arms[arm].pattern, value))
    }

    pub(super) fn has_idle_alternative(&self, arm: usize) -> bool {
        let is_idle = |alternative: &Pattern| {
            !self
                .ways_to(arm)
                .flat_map(|way| &way.alternatives)
                .any(|&it| std::ptr::eq(it, alternative))
        };
        self.case.arms[arm]
            .pattern
            .has(&|it| matches!(it, Pattern::Or(all) if all.iter().any(is_idle)))
    }

    /// Whether a pattern takes a missed value, and no other. No pattern can say "any number but 0", so
    /// in a match with literals it may take others too.
    pub(super) fn is_missing_case(&self, pattern: &Pattern) -> bool {
        let has_literal = self
            .case
            .arms
            .iter()
            .any(|arm| arm.pattern.has(&|it| matches!(it, Pattern::Number(_))));
        let missed = self.missed().filter(|value| matches(pattern, value)).count();
        let all = self.values.iter().filter(|value| matches(pattern, value)).count();
        missed > 0 && (missed == all || has_literal)
    }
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

pub(super) fn count_values(ty: &Type) -> f64 {
    let product = |types: &[Type]| types.iter().map(count_values).product::<f64>();
    match ty {
        Type::Union(tags, _) => tags.iter().map(|tag| product(&tag.1)).sum(),
        Type::Product(_, parts) => product(parts),
        Type::Named(name, _) if name == "U8" => 2.0,
        Type::Named(name, element) if name == "List" => {
            (0..=LONGEST_LIST).map(|length| product(element).powi(length as i32)).sum()
        }
        Type::Named(..) | Type::Function(..) => 1.0,
    }
}

/// One value for each that a pattern can tell apart. `serial` makes the numbers and strings of
/// different places differ, so that a payload that lands in the wrong place shows.
fn values(ty: &Type, serial: &mut u8) -> Vec<Value> {
    *serial = *serial % 26 + 1;
    let number = u64::from(*serial);
    match ty {
        Type::Union(tags, _) => {
            let built = |(tag, payloads): &(String, Vec<Type>)| {
                rows(payloads, serial)
                    .into_iter()
                    .map(|row| Value::Tag(tag.clone(), row))
                    .collect::<Vec<_>>()
            };
            tags.iter().flat_map(built).collect()
        }
        Type::Product(kind, parts) => {
            rows(parts, serial).into_iter().map(|row| Value::Product(*kind, row)).collect()
        }
        Type::Named(name, arguments) => match name.as_str() {
            "U8" => vec![Value::Number(0), Value::Number(255 - number)],
            "U16" => vec![Value::Number(u64::from(u16::MAX) - number)],
            "U64" => vec![Value::Number(u64::MAX - number)],
            "Str" => vec![Value::Text(format!("{}z", char::from(b'a' + *serial - 1)))],
            _ => (0..=LONGEST_LIST)
                .flat_map(|length| rows(&vec![arguments[0].clone(); length], serial))
                .map(Value::List)
                .collect(),
        },
        Type::Function(..) => Vec::new(),
    }
}

/// Every way to pick a value of each type.
fn rows(types: &[Type], serial: &mut u8) -> Vec<Vec<Value>> {
    if types.iter().any(|ty| count_values(ty) == 0.0) {
        return Vec::new();
    }
    types.iter().fold(vec![Vec::new()], |starts, ty| {
        let ends = values(ty, serial);
        let extend = |start: &Vec<Value>, end| [start, std::slice::from_ref(end)].concat();
        starts.iter().flat_map(|start| ends.iter().map(move |end| extend(start, end))).collect()
    })
}

/// The smallest type that holds some values of `ty`. Only unions shrink, and only through tags.
fn smallest(ty: &Type, values: &[&Value]) -> Type {
    let Type::Union(tags, _) = ty else { return ty.clone() };
    let survivor = |(tag, payloads): &(String, Vec<Type>)| {
        let rows = values.iter().filter_map(|value| match value {
            Value::Tag(found, row) if found == tag => Some(row),
            _ => None,
        });
        let rows: Vec<_> = rows.collect();
        let column =
            |(index, ty)| smallest(ty, &rows.iter().map(|row| &row[index]).collect::<Vec<_>>());
        (!rows.is_empty()).then(|| (tag.clone(), payloads.iter().enumerate().map(column).collect()))
    };
    Type::Union(tags.iter().filter_map(survivor).collect(), None)
}

/// A type without the tags that cannot be built, as deep as narrowing goes.
pub(super) fn inhabited_part(ty: &Type) -> Type {
    let Type::Union(tags, _) = ty else { return ty.clone() };
    let buildable =
        tags.iter().filter(|tag| tag.1.iter().all(|payload| count_values(payload) > 0.0));
    Type::Union(
        buildable.map(|tag| (tag.0.clone(), tag.1.iter().map(inhabited_part).collect())).collect(),
        None,
    )
}

/// The patterns directly inside one, with their types, if it fits `ty`.
pub(super) fn typed_parts<'p, 't>(
    pattern: &'p Pattern,
    ty: &'t Type,
) -> Option<Vec<(&'p Pattern, &'t Type)>> {
    let parts = pattern.parts().iter();
    Some(match (pattern, ty) {
        (Pattern::Tag(tag, _), Type::Union(tags, _)) => {
            parts.zip(&tags.iter().find(|it| it.0 == *tag)?.1).collect()
        }
        (Pattern::Product(..), Type::Product(_, types)) => parts.zip(types).collect(),
        (Pattern::List(..), Type::Named(_, element)) => parts.zip(element.iter().cycle()).collect(),
        (Pattern::Tag(..) | Pattern::Product(..) | Pattern::List(..), _) => return None,
        _ => parts.map(|part| (part, ty)).collect(),
    })
}

fn names(case: &Case) -> Option<Vec<Name<'_>>> {
    let mut names = Vec::new();
    for (arm, it) in case.arms.iter().enumerate() {
        let bound = bound_names(&it.pattern, &case.ty)?.into_iter();
        names.extend(bound.map(|(name, ty)| Name { name, arm, ty, arrivals: Vec::new() }));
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

/// The smallest type that includes two others.
fn join(left: &Type, right: &Type) -> Option<Type> {
    let (Type::Union(left, _), Type::Union(right, _)) = (left, right) else {
        return (left == right).then(|| left.clone());
    };
    let names: BTreeSet<_> = left.iter().chain(right).map(|tag| &tag.0).collect();
    let joined = |name: &String| {
        let mut both = left.iter().chain(right).filter(|tag| tag.0 == *name).map(|tag| &tag.1);
        let one = both.next()?;
        let other = Some(both.next().unwrap_or(one)).filter(|other| other.len() == one.len())?;
        Some((
            name.clone(),
            one.iter().zip(other).map(|it| join(it.0, it.1)).collect::<Option<_>>()?,
        ))
    };
    Some(Type::Union(names.into_iter().map(joined).collect::<Option<_>>()?, None))
}
