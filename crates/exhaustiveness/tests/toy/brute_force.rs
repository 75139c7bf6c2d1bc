//! What a match means, by listing every value and trying every arm.

use whittle_exhaustiveness::{Occurrence, Witness};

use crate::host::{Arm, Host, Pattern, Ty, Type};

/// Stands for all the tags that an open union does not list.
pub(crate) const UNLISTED: char = '*';
/// Patterns use the numbers below this, and it stands for all others.
pub(crate) const OTHER_NUMBER: u32 = 2;
/// Patterns name so few elements that a list of this length stands for all longer ones.
const LONGEST_LIST: usize = 3;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Value {
    Tag(char, Vec<Value>),
    Tuple(Vec<Value>),
    List(Vec<Value>),
    Number(u32),
}

/// Every way to pick one item from each of `choices`.
fn combinations<T: Clone>(choices: impl Iterator<Item = Vec<T>>) -> Vec<Vec<T>> {
    choices.fold(vec![Vec::new()], |starts, items| {
        let extend = |start: &Vec<T>, item: &T| [start, std::slice::from_ref(item)].concat();
        starts.iter().flat_map(|start| items.iter().map(move |item| extend(start, item))).collect()
    })
}

pub(crate) fn count_values(host: &Host, ty: Ty) -> f64 {
    let product = |types: &[Ty]| types.iter().map(|&ty| count_values(host, ty)).product::<f64>();
    match &host.types[ty] {
        Type::Union { tags, .. } => 1.0 + tags.iter().map(|tag| product(&tag.1)).sum::<f64>(),
        Type::Tuple(fields) => product(fields),
        Type::List(element) => count_values(host, *element).powi(LONGEST_LIST as i32),
        Type::Number => 3.0,
    }
}

pub(crate) fn values(host: &Host, ty: Ty) -> Vec<Value> {
    let rows = |types: &[Ty]| combinations(types.iter().map(|&ty| values(host, ty))).into_iter();
    match &host.types[ty] {
        Type::Union { tags, open } => tags
            .iter()
            .flat_map(|(tag, payloads)| rows(payloads).map(|row| Value::Tag(*tag, row)))
            .chain(open.then(|| Value::Tag(UNLISTED, Vec::new())))
            .collect(),
        Type::Tuple(fields) => rows(fields).map(Value::Tuple).collect(),
        Type::List(element) => (0..=LONGEST_LIST)
            .flat_map(|length| rows(&vec![*element; length]))
            .map(Value::List)
            .collect(),
        Type::Number => (0..=OTHER_NUMBER).map(Value::Number).collect(),
    }
}

/// One way in which a pattern matches a value.
#[derive(Clone, Debug, Default)]
pub(crate) struct Way<'a> {
    pub(crate) bindings: Vec<(Occurrence, Value)>,
    pub(crate) alternatives: Vec<&'a Pattern>,
}

/// All the ways in which a pattern matches, the first alternatives first.
pub(crate) fn ways<'a>(pattern: &'a Pattern, value: &Value) -> Vec<Way<'a>> {
    match (pattern, value) {
        (Pattern::Any, _) => vec![Way::default()],
        (Pattern::As(inner, name), _) => {
            let mut ways = ways(inner, value);
            ways.iter_mut().for_each(|way| way.bindings.push((*name, value.clone())));
            ways
        }
        (Pattern::Or(alternatives), _) => {
            let through = |alternative| {
                let mut ways = ways(alternative, value);
                ways.iter_mut().for_each(|way| way.alternatives.push(alternative));
                ways
            };
            alternatives.iter().flat_map(through).collect()
        }
        (Pattern::Number(wanted), Value::Number(found)) if wanted == found => vec![Way::default()],
        (Pattern::Tag(wanted, patterns), Value::Tag(found, values)) if wanted == found => {
            all_ways(patterns.iter().zip(values))
        }
        (Pattern::Tuple(patterns), Value::Tuple(values))
        | (Pattern::List(patterns, None), Value::List(values))
            if patterns.len() == values.len() =>
        {
            all_ways(patterns.iter().zip(values))
        }
        (Pattern::List(prefix, Some((rest, suffix))), Value::List(values))
            if prefix.len() + suffix.len() <= values.len() =>
        {
            let (front, back) = values.split_at(values.len() - suffix.len());
            let middle = Value::List(front[prefix.len()..].to_vec());
            all_ways(
                prefix.iter().zip(front).chain([(&**rest, &middle)]).chain(suffix.iter().zip(back)),
            )
        }
        _ => Vec::new(),
    }
}

fn all_ways<'a, 'v>(pairs: impl Iterator<Item = (&'a Pattern, &'v Value)>) -> Vec<Way<'a>> {
    let merge = |parts: Vec<Way<'a>>| Way {
        bindings: parts.iter().flat_map(|way| way.bindings.clone()).collect(),
        alternatives: parts.iter().flat_map(|way| way.alternatives.clone()).collect(),
    };
    combinations(pairs.map(|(pattern, value)| ways(pattern, value)))
        .into_iter()
        .map(merge)
        .collect()
}

/// The arms that a value gets to if every guard fails, and how.
pub(crate) fn attempts<'a>(arms: &'a [Arm], value: &Value) -> Vec<(usize, Way<'a>)> {
    let mut attempts = Vec::new();
    for (index, arm) in arms.iter().enumerate() {
        for mut way in ways(&arm.pattern, value) {
            way.bindings.sort_by_key(|binding| binding.0);
            attempts.push((index, way));
            if !arm.guarded {
                return attempts;
            }
        }
    }
    attempts
}

/// Whether a witness stands for a value.
pub(crate) fn describes(witness: &Witness<char, u32>, value: &Value) -> bool {
    let all = |witnesses: &[_], values: &[_]| {
        witnesses.len() == values.len()
            && witnesses.iter().zip(values).all(|it| describes(it.0, it.1))
    };
    match (witness, value) {
        (Witness::Any, _) | (Witness::OtherTag, Value::Tag(UNLISTED, _)) => true,
        (Witness::Tag(tag, payloads), Value::Tag(found, values)) => {
            tag == found && all(payloads, values)
        }
        (Witness::Product(fields), Value::Tuple(values)) => {
            all(&fields.iter().map(|field| field.1.clone()).collect::<Vec<_>>(), values)
        }
        (Witness::List { prefix, suffix: None }, Value::List(values)) => all(prefix, values),
        (Witness::List { prefix, suffix: Some(suffix) }, Value::List(values)) => {
            prefix.len() + suffix.len() <= values.len()
                && all(prefix, &values[..prefix.len()])
                && all(suffix, &values[values.len() - suffix.len()..])
        }
        (Witness::Literal(number), Value::Number(found)) => number == found,
        (Witness::OtherLiteral(numbers), Value::Number(found)) => !numbers.contains(found),
        _ => false,
    }
}
