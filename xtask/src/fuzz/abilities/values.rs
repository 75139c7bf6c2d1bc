//! The types and values of the check, and their text in Roc.

use std::fmt;

use fastrand::Rng;

use super::oracle::equal;
use crate::fuzz::pick;
use crate::fuzz::print::{commas, tag};
use crate::fuzz::shrink::{Shrink, edits, removals};

/// The number types that have every ability.
const NUMBERS: [&str; 11] =
    ["U8", "U16", "U32", "U64", "U128", "I8", "I16", "I32", "I64", "I128", "Dec"];
const TAGS: [&str; 5] = ["B", "C", "D", "E", "F"];

#[derive(Clone, Debug)]
pub(super) enum Type {
    Number(&'static str),
    Bool,
    Str,
    Mod,
    Loose,
    List(Box<Type>),
    Set(Box<Type>),
    Chain(Box<Type>),
    Wrap(Box<Type>),
    First(Box<Type>),
    Tuple(Vec<Type>),
    /// Its fields are `a`, `b` and so on.
    Record(Vec<Type>),
    /// Its tags are sorted.
    Union(Vec<Variant>),
}

#[derive(Clone, Debug)]
pub(super) struct Variant {
    pub(super) name: &'static str,
    pub(super) payloads: Vec<Type>,
}

#[derive(Clone, Debug)]
pub(super) enum Value {
    Number(&'static str, u8),
    Bool(bool),
    Str(&'static str),
    Mod(u8),
    Loose(bool),
    List(Vec<Value>),
    /// No two elements are equal.
    Set(Vec<Value>),
    Wrap(Box<Value>),
    First(Box<Value>, u8),
    Tuple(Vec<Value>),
    Record(Vec<Value>),
    /// A tag, with its place among the `count` of its type.
    Tag {
        name: String,
        index: usize,
        count: usize,
        payloads: Vec<Value>,
    },
}

pub(super) fn field_name(index: usize) -> char {
    char::from(b'a' + index as u8)
}

impl Type {
    pub(super) fn random(random: &mut Rng, depth: u8) -> Self {
        let inner = |random: &mut Rng| Box::new(Self::random(random, depth - 1));
        match random.u8(..if depth == 0 { 6 } else { 18 }) {
            0 => Self::Number(pick(random, &NUMBERS)),
            1 => Self::Bool,
            2 => Self::Str,
            3 => Self::Loose,
            4..6 => Self::Mod,
            6..8 => Self::List(inner(random)),
            8 => Self::Set(inner(random)),
            9 => Self::Chain(inner(random)),
            10 => Self::Wrap(inner(random)),
            11 => Self::First(inner(random)),
            12..14 => Self::Tuple(Self::several(random, 2..4, depth)),
            14..17 => Self::Record(Self::several(random, 0..5, depth)),
            _ => Self::union(random, depth),
        }
    }

    pub(super) fn union(random: &mut Rng, depth: u8) -> Self {
        let (count, depth) = (random.usize(1..=TAGS.len()), random.u8(1..=depth));
        let variant = |&name| Variant { name, payloads: Self::several(random, 0..3, depth) };
        Self::Union(TAGS[..count].iter().map(variant).collect())
    }

    fn several(random: &mut Rng, counts: std::ops::Range<usize>, depth: u8) -> Vec<Self> {
        (0..random.usize(counts)).map(|_| Self::random(random, depth - 1)).collect()
    }

    fn parts_mut(&mut self) -> Vec<&mut Self> {
        match self {
            Self::Number(_) | Self::Bool | Self::Str | Self::Mod | Self::Loose => Vec::new(),
            Self::List(inner)
            | Self::Set(inner)
            | Self::Chain(inner)
            | Self::Wrap(inner)
            | Self::First(inner) => vec![inner],
            Self::Tuple(parts) | Self::Record(parts) => parts.iter_mut().collect(),
            Self::Union(variants) => variants.iter_mut().flat_map(|it| &mut it.payloads).collect(),
        }
    }

    /// Whether `test` holds for the type or for any inside it.
    pub(super) fn has(&self, test: &impl Fn(&Self) -> bool) -> bool {
        test(self) || self.clone().parts_mut().into_iter().any(|part| part.has(test))
    }

    /// One of a few values, so that two are often equal.
    pub(super) fn value(&self, random: &mut Rng) -> Value {
        let each =
            |parts: &[Self], random: &mut Rng| parts.iter().map(|it| it.value(random)).collect();
        let some = |inner: &Self, random: &mut Rng| -> Vec<_> {
            (0..random.usize(..4)).map(|_| inner.value(random)).collect()
        };
        match self {
            Self::Number(name) => Value::Number(name, random.u8(..3)),
            Self::Bool => Value::Bool(random.bool()),
            Self::Str => Value::Str(pick(random, &["", "x", "yz"])),
            Self::Mod => Value::Mod(random.u8(..8)),
            Self::Loose => Value::Loose(random.bool()),
            Self::List(inner) => Value::List(some(inner, random)),
            Self::Set(inner) => {
                let mut distinct = Vec::new();
                for element in some(inner, random) {
                    if !distinct.iter().any(|other| equal(other, &element)) {
                        distinct.push(element);
                    }
                }
                Value::Set(distinct)
            }
            Self::Chain(inner) => {
                let variants = ["End", "Link"].map(|name| Variant { name, payloads: Vec::new() });
                let link = |rest, item| Value::tag(&variants, "Link", vec![item, rest]);
                some(inner, random).into_iter().fold(Value::tag(&variants, "End", Vec::new()), link)
            }
            Self::Wrap(inner) => Value::Wrap(inner.value(random).into()),
            Self::First(inner) => Value::First(inner.value(random).into(), random.u8(..8)),
            Self::Tuple(parts) => Value::Tuple(each(parts, random)),
            Self::Record(parts) => Value::Record(each(parts, random)),
            Self::Union(variants) => {
                let Variant { name, payloads } = &variants[random.usize(..variants.len())];
                Value::tag(variants, name, each(payloads, random))
            }
        }
    }
}

impl Value {
    pub(super) fn tag(variants: &[Variant], name: &str, payloads: Vec<Self>) -> Self {
        let index = variants.iter().position(|it| it.name == name).expect("the union has the tag");
        Self::Tag { name: name.to_owned(), index, count: variants.len(), payloads }
    }

    /// An equal value, that differs in all that equality ignores.
    pub(super) fn twin(&self) -> Self {
        let twins = |parts: &[Self]| parts.iter().map(Self::twin).collect::<Vec<_>>();
        match self {
            Self::Number(..) | Self::Bool(_) | Self::Str(_) => self.clone(),
            Self::Mod(number) => Self::Mod(number + 4),
            Self::Loose(truth) => Self::Loose(!truth),
            Self::List(parts) => Self::List(twins(parts)),
            Self::Set(parts) => Self::Set(twins(parts).into_iter().rev().collect()),
            Self::Wrap(inner) => Self::Wrap(inner.twin().into()),
            Self::First(inner, ignored) => Self::First(inner.twin().into(), ignored + 1),
            Self::Tuple(parts) => Self::Tuple(twins(parts)),
            Self::Record(parts) => Self::Record(twins(parts)),
            &Self::Tag { ref name, index, count, ref payloads } => {
                Self::Tag { name: name.clone(), index, count, payloads: twins(payloads) }
            }
        }
    }
}

/// Fields are written from the last to the first, which must make no difference.
fn record(parts: &[impl fmt::Display], colon: &str) -> String {
    let field = |(index, part)| format!("{}{colon} {part}", field_name(index));
    format!("{{{}}}", commas(parts.iter().enumerate().rev().map(field)))
}

impl fmt::Display for Type {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&match self {
            Self::Number(name) => (*name).to_owned(),
            Self::Bool | Self::Str | Self::Mod | Self::Loose => format!("{self:?}"),
            Self::List(inner) => format!("(List {inner})"),
            Self::Set(inner) => format!("(Set {inner})"),
            Self::Chain(inner) => format!("(Chain {inner})"),
            Self::Wrap(inner) => format!("(Wrap {inner})"),
            Self::First(inner) => format!("(First {inner})"),
            Self::Tuple(parts) => format!("({})", commas(parts)),
            Self::Record(parts) => record(parts, " :"),
            Self::Union(variants) => {
                let variant = |it: &Variant| {
                    it.payloads
                        .iter()
                        .fold(it.name.to_owned(), |text, part| format!("{text} {part}"))
                };
                format!("[{}]", commas(variants.iter().rev().map(variant)))
            }
        })
    }
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&match self {
            Self::Number(_, number) => number.to_string(),
            Self::Bool(truth) => format!("Bool.{truth}"),
            Self::Str(text) => format!("{text:?}"),
            Self::Mod(number) => format!("@Mod({number})"),
            Self::Loose(truth) => format!("@Loose(Bool.{truth})"),
            Self::List(parts) => format!("[{}]", commas(parts)),
            Self::Set(parts) => format!("Set.from_list([{}])", commas(parts)),
            Self::Wrap(inner) => format!("@Wrap({inner})"),
            Self::First(inner, ignored) => format!("@First(({inner}, {ignored}))"),
            Self::Tuple(parts) => format!("({})", commas(parts)),
            Self::Record(parts) => record(parts, ":"),
            Self::Tag { name, payloads, .. } => tag(name, payloads),
        })
    }
}

impl Shrink for Type {
    fn smaller(&self) -> Vec<Self> {
        let parts = self.clone().parts_mut().into_iter().map(|part| part.clone()).collect();
        let fewer_tags = removals(self, |it| match it {
            Self::Union(variants) if variants.len() > 1 => Some(variants),
            _ => None,
        });
        let fewer_fields = removals(self, |it| match it {
            Self::Record(parts) => Some(parts),
            _ => None,
        });
        [parts, fewer_tags, fewer_fields, edits(self, Self::parts_mut)].concat()
    }
}
