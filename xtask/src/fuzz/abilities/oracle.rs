//! What each ability makes of a value, and what the types of `support.roc` then write down.

use super::values::{Value, field_name};
use crate::fuzz::print::commas;

/// The members for numbers, in the order of the bytes that the format has for them.
const NUMBER_MEMBERS: [&str; 13] =
    ["u8", "u16", "u32", "u64", "u128", "i8", "i16", "i32", "i64", "i128", "f32", "f64", "dec"];

pub(super) fn equal(left: &Value, right: &Value) -> bool {
    use Value::*;
    let all = |left: &[Value], right: &[Value]| {
        left.len() == right.len() && left.iter().zip(right).all(|(one, other)| equal(one, other))
    };
    match (left, right) {
        (Number(_, left), Number(_, right)) => left == right,
        (Bool(left), Bool(right)) => left == right,
        (Str(left), Str(right)) => left == right,
        (Mod(left), Mod(right)) => left % 4 == right % 4,
        (Loose(_), Loose(_)) => true,
        (Wrap(left), Wrap(right)) | (First(left, _), First(right, _)) => equal(left, right),
        (List(left), List(right)) | (Tuple(left), Tuple(right)) | (Record(left), Record(right)) => {
            all(left, right)
        }
        (Set(left), Set(right)) => {
            let is_shared = |one| right.iter().any(|other| equal(one, other));
            left.len() == right.len() && left.iter().all(is_shared)
        }
        (Tag { name, payloads, .. }, Tag { name: other, payloads: others, .. }) => {
            name == other && all(payloads, others)
        }
        _ => unreachable!("the values have one type"),
    }
}

/// The hasher's log after a value. Its hash is the length of the log.
pub(super) fn hashed(log: String, value: &Value) -> String {
    match value {
        Value::Number("Dec", number) => {
            format!("{log} u128:{}", u128::from(*number) * 10u128.pow(18))
        }
        Value::Number(name, number) => format!("{log} u{}:{number}", &name[1..]),
        Value::Bool(truth) => format!("{log} u8:{}", u8::from(*truth)),
        Value::Str(text) => format!("{log} bytes:{text}"),
        Value::Mod(number) => format!("{log} u32:{}", number % 4),
        Value::Loose(_) => log,
        Value::Wrap(inner) | Value::First(inner, _) => hashed(log, inner),
        Value::List(parts) | Value::Tuple(parts) | Value::Record(parts) => {
            parts.iter().fold(log, hashed)
        }
        Value::Set(parts) => {
            let sum: usize = parts.iter().map(|part| hashed(log.clone(), part).len()).sum();
            format!("{log} u64:{sum}")
        }
        Value::Tag { count: 1, payloads, .. } => payloads.iter().fold(log, hashed),
        Value::Tag { index, payloads, .. } => {
            payloads.iter().fold(format!("{log} u8:{index}"), hashed)
        }
    }
}

fn number_text(name: &str, number: u8) -> String {
    if name == "Dec" { format!("{number}.0") } else { number.to_string() }
}

/// The formatter's log of a value.
pub(super) fn inspected(value: &Value) -> String {
    let group = |name: &str, parts: &[Value]| {
        format!(" {name}{} end", parts.iter().map(inspected).collect::<String>())
    };
    match value {
        Value::Number(name, number) => {
            format!(" {}:{}", name.to_lowercase(), number_text(name, *number))
        }
        Value::Bool(truth) => if *truth { " yes" } else { " no" }.to_owned(),
        Value::Str(text) => format!(" str:{text}"),
        Value::Mod(number) => format!(" list u8:{} end", number % 4),
        Value::Loose(_) => " opaque".to_owned(),
        Value::Wrap(inner) => group("@Wrap", std::slice::from_ref(inner)),
        Value::First(inner, _) => inspected(inner),
        Value::List(parts) => group("list", parts),
        Value::Set(parts) => group("set", parts),
        Value::Tuple(parts) => group("tuple", parts),
        Value::Tag { name, payloads, .. } => group(name, payloads),
        Value::Record(parts) => {
            let field = |(index, part)| format!(" {}{}", field_name(index), inspected(part));
            format!(" record{} end", parts.iter().enumerate().map(field).collect::<String>())
        }
    }
}

/// What `Inspect.to_str` gives.
pub(super) fn text(value: &Value) -> String {
    let all = |parts: &[Value]| commas(parts.iter().map(text));
    match value {
        Value::Number(name, number) => number_text(name, *number),
        Value::Bool(truth) => format!("Bool.{truth}"),
        Value::Str(text) => format!("\"{text}\""),
        Value::Mod(number) => format!("[{}]", number % 4),
        Value::Loose(_) => "<opaque>".to_owned(),
        Value::Wrap(inner) => format!("(@Wrap {})", text(inner)),
        Value::First(inner, _) => text(inner),
        Value::List(parts) => format!("[{}]", all(parts)),
        Value::Set(parts) => format!("{{{}}}", all(parts)),
        Value::Tuple(parts) => format!("({})", all(parts)),
        Value::Record(parts) => {
            let field = |(index, part)| format!("{}: {}", field_name(index), text(part));
            format!("{{{}}}", commas(parts.iter().enumerate().map(field)))
        }
        Value::Tag { name, payloads, .. } if payloads.is_empty() => name.clone(),
        Value::Tag { name, payloads, .. } => {
            format!("({name} {})", payloads.iter().map(text).collect::<Vec<_>>().join(" "))
        }
    }
}

/// How the fields of a record are written.
#[derive(Clone, Copy)]
pub(super) enum Fields {
    /// As an encoder gives them.
    Sorted,
    /// Backwards, and after one that the record does not have.
    Jumbled,
}

/// A value in the format.
pub(super) fn bytes(value: &Value, order: Fields) -> Vec<u8> {
    let all = |parts: &[Value]| parts.iter().map(|part| bytes(part, order)).collect::<Vec<_>>();
    let group = |member: u8, name: &str, parts: Vec<Vec<u8>>| {
        [&[member, parts.len() as u8], name.as_bytes(), &parts.concat()].concat()
    };
    match value {
        Value::Number(name, number) => {
            let member = NUMBER_MEMBERS.iter().position(|member| member.eq_ignore_ascii_case(name));
            vec![member.expect("each number has a member") as u8, *number]
        }
        Value::Mod(number) => bytes(&Value::Number("U32", number % 4), order),
        Value::Bool(truth) | Value::Loose(truth) => vec![20, u8::from(*truth)],
        Value::Str(text) => group(21, "", text.bytes().map(|byte| vec![byte]).collect()),
        Value::Wrap(inner) | Value::First(inner, _) => bytes(inner, order),
        Value::List(parts) => group(22, "", all(parts)),
        Value::Record(parts) => {
            let field = |(index, part)| [vec![field_name(index) as u8], part].concat();
            let mut fields: Vec<_> = all(parts).into_iter().enumerate().map(field).collect();
            if let Fields::Jumbled = order {
                fields.push(vec![b'z']);
                fields.reverse();
            }
            group(23, "", fields)
        }
        Value::Tuple(parts) => group(24, "", all(parts)),
        Value::Tag { name, payloads, .. } => group(25, name, all(payloads)),
        Value::Set(_) => unreachable!("a set has no encoding"),
    }
}

/// What the ability `Label` gives, if the value's type has it.
pub(super) fn label(value: &Value) -> Option<String> {
    match value {
        Value::Mod(number) => Some(number.to_string()),
        Value::Wrap(inner) => Some(format!("w{}", label(inner)?)),
        Value::First(inner, _) => Some(format!("f{}", label(inner)?)),
        _ => None,
    }
}
