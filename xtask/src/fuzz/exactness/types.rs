//! The values of a finite type, and the smallest type of some values.

use std::collections::BTreeSet;

use super::positions::{Step, Tested};
use crate::fuzz::interpret::Value;
use crate::fuzz::syntax::{Pattern, Type, Variant};

/// No pattern tells a list of this length from a longer one.
const LONGEST_LIST: usize = 2;

/// The one number that patterns test for.
pub(super) const LITERAL: u64 = 0;

/// How many [`values`] a type has. The count can be too large for an integer.
pub(super) fn count_values(ty: &Type) -> f64 {
    let product = |types: &[Type]| types.iter().map(count_values).product::<f64>();
    match ty {
        Type::Union(tags, _) => tags.iter().map(|it| product(&it.payloads)).sum(),
        Type::Product(_, parts) => product(parts),
        Type::Named(name, _) if name == "U8" => 2.0,
        Type::Named(name, element) if name == "List" => {
            (0..=LONGEST_LIST).map(|length| product(element).powi(length as i32)).sum()
        }
        Type::Named(..) | Type::Function(..) => 1.0,
    }
}

/// One value for each that a pattern can tell apart.
pub(super) fn values(ty: &Type) -> Vec<Value> {
    values_from(ty, &mut 0)
}

/// `serial` goes round the alphabet. It makes the numbers and strings of different places differ,
/// so that a payload that lands in the wrong place shows.
fn values_from(ty: &Type, serial: &mut u8) -> Vec<Value> {
    *serial = *serial % 26 + 1;
    let number = u64::from(*serial);
    match ty {
        Type::Union(variants, _) => {
            let mut values = Vec::new();
            for Variant { tag, payloads } in variants {
                let rows = rows(payloads, serial).into_iter();
                values.extend(rows.map(|row| Value::Tag(tag.clone(), row)));
            }
            values
        }
        Type::Product(kind, parts) => {
            rows(parts, serial).into_iter().map(|row| Value::Product(*kind, row)).collect()
        }
        Type::Named(name, arguments) => match name.as_str() {
            "U8" => vec![Value::Number(LITERAL), Value::Number(u64::from(u8::MAX) - number)],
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
        let ends = values_from(ty, serial);
        let extend = |start: &Vec<Value>, end| [start, std::slice::from_ref(end)].concat();
        starts.iter().flat_map(|start| ends.iter().map(move |end| extend(start, end))).collect()
    })
}

/// The smallest type that holds some values of `ty`. Unions shrink, through the payloads of tags
/// and through the fields that are `tested`.
pub(super) fn smallest(ty: &Type, tested: &Tested, values: &[&Value]) -> Type {
    fn column<'v>(values: &[&'v Value], index: usize) -> Vec<&'v Value> {
        values.iter().map(|value| &value.parts()[index]).collect()
    }
    match ty {
        Type::Union(tags, _) => {
            let survivor = |Variant { tag, payloads }: &Variant| {
                let has_tag = |value: &&Value| matches!(value, Value::Tag(it, _) if it == tag);
                let rows: Vec<_> = values.iter().copied().filter(has_tag).collect();
                let payloads = payloads.iter().enumerate().map(|(index, ty)| {
                    let tested = tested.under(Step::Payload(tag.clone(), index));
                    smallest(ty, &tested, &column(&rows, index))
                });
                (!rows.is_empty())
                    .then(|| Variant { tag: tag.clone(), payloads: payloads.collect() })
            };
            Type::Union(tags.iter().filter_map(survivor).collect(), None)
        }
        Type::Product(kind, fields) => {
            let field = |(index, ty): (usize, &Type)| match tested.under(Step::Field(index)) {
                tested if tested.is_empty() => ty.clone(),
                tested => smallest(ty, &tested, &column(values, index)),
            };
            Type::Product(*kind, fields.iter().enumerate().map(field).collect())
        }
        Type::Named(..) | Type::Function(..) => ty.clone(),
    }
}

/// The patterns directly inside one, with their types, if it fits `ty`.
pub(super) fn typed_parts<'p, 't>(
    pattern: &'p Pattern,
    ty: &'t Type,
) -> Option<Vec<(&'p Pattern, &'t Type)>> {
    let parts = pattern.parts().iter();
    Some(match (pattern, ty) {
        (Pattern::Tag(tag, _), Type::Union(tags, _)) => {
            parts.zip(&tags.iter().find(|it| it.tag == *tag)?.payloads).collect()
        }
        (Pattern::Product(..), Type::Product(_, types)) => parts.zip(types).collect(),
        (Pattern::List(..), Type::Named(_, element)) => parts.zip(element.iter().cycle()).collect(),
        (Pattern::Tag(..) | Pattern::Product(..) | Pattern::List(..), _) => return None,
        _ => parts.map(|part| (part, ty)).collect(),
    })
}

/// The smallest type that includes two others, if there is one.
pub(super) fn join(left: &Type, right: &Type) -> Option<Type> {
    let (Type::Union(left, _), Type::Union(right, _)) = (left, right) else {
        return (left == right).then(|| left.clone());
    };
    let tags: BTreeSet<_> = left.iter().chain(right).map(|it| &it.tag).collect();
    let joined = |tag: &String| {
        let mut both = left.iter().chain(right).filter(|it| it.tag == *tag).map(|it| &it.payloads);
        let one = both.next()?;
        let other = Some(both.next().unwrap_or(one)).filter(|other| other.len() == one.len())?;
        let payloads = one.iter().zip(other).map(|(one, other)| join(one, other));
        Some(Variant { tag: tag.clone(), payloads: payloads.collect::<Option<_>>()? })
    };
    Some(Type::Union(tags.into_iter().map(joined).collect::<Option<_>>()?, None))
}
