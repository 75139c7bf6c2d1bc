//! Random finite types, and matches on them.

use fastrand::Rng;

use super::oracle::Oracle;
use super::types::{LITERAL, count_values, typed_parts, values};
use super::{Arm, Case};
use crate::fuzz::interpret::{Value, ways};
use crate::fuzz::pick;
use crate::fuzz::syntax::{Pattern, Product, Type, Variant};

/// A match runs on every value of its type, so the type may have no more than this.
const MOST_VALUES: f64 = 40.0;
/// How many patterns are drawn in search of some that cover a type.
const MOST_TRIES: usize = 40;

pub(super) fn case(random: &mut Rng) -> Case {
    let ty = loop {
        let depth = random.u32(1..=3);
        let ty = if random.u8(..3) == 0 { product(random, depth) } else { union(random, depth) };
        if (2.0..=MOST_VALUES).contains(&count_values(&ty)) {
            break ty;
        }
    };
    // Fewer patterns leave more names at positions whose type no pattern shows.
    let is_late = random.u8(..3) == 0;
    let most_arms = if is_late && random.bool() { 1 } else { 4 };
    let mut arms: Vec<_> =
        (0..random.usize(1..=most_arms)).map(|_| selective(random, &ty)).collect();
    if random.u8(..4) > 0 {
        let position = if random.u8(..8) == 0 { random.usize(..arms.len()) } else { arms.len() };
        arms.insert(position, Pattern::Any);
    }
    let arm = |pattern| Arm { pattern, guarded: random.u8(..7) == 0, seed: random.u64(..) };
    let arms = arms.into_iter().map(arm).collect();
    let mut case = Case { arms, ty, is_late, optimise: random.bool() };

    for index in 0..case.arms.len() {
        let least = usize::from(is_late);
        let name_counts = if case.arms[index].pattern == Pattern::Any { 1..=1 } else { least..=2 };
        for letter in ['x', 'y'].into_iter().take(random.usize(name_counts)) {
            let mut named = case.clone();
            add_name(random, &mut named.arms[index].pattern, &case.ty, &format!("{letter}{index}"));
            // Alternatives may give the name types that have no join.
            if Oracle::is_well_typed(&named) {
                case = named;
            }
        }
    }
    case
}

/// Patterns on unions that stand side by side. Most such lists cover the tags that they name, and
/// leave it open which unions must close.
pub(super) fn patterns_without_a_catch_all(random: &mut Rng) -> Vec<Pattern> {
    let ty = loop {
        let depth = random.u32(1..=3);
        let ty = if random.u8(..4) > 0 { product(random, depth) } else { union(random, depth) };
        if (4.0..=MOST_VALUES).contains(&count_values(&ty)) && !ty.to_string().contains("List") {
            break ty;
        }
    };
    let mut left = values(&ty);
    let mut patterns = Vec::new();
    let most = if random.u8(..5) == 0 { 3 } else { 8 };
    for _ in 0..MOST_TRIES {
        let mut pattern = selective(random, &ty);
        let takes = |value: &Value| ways(&pattern, value).is_ok_and(|ways| !ways.is_empty());
        if pattern.has(&|it| matches!(it, Pattern::Tag(..))) && left.iter().any(takes) {
            left.retain(|value| !takes(value));
            if random.u8(..3) == 0 && !pattern.has(&|it| matches!(it, Pattern::Or(_))) {
                add_name(random, &mut pattern, &ty, &format!("x{}", patterns.len()));
            }
            patterns.push(pattern);
        }
        if left.is_empty() || patterns.len() == most {
            break;
        }
    }
    if patterns.is_empty() { vec![Pattern::Any] } else { patterns }
}

pub(super) fn any_type(random: &mut Rng, depth: u32) -> Type {
    match random.u8(..40) {
        0..12 => Type::named(pick(random, &["U8", "U8", "U16", "U64", "Str", "Str"])),
        12 => Type::Union(Vec::new(), None),
        13..19 if depth > 0 => product(random, depth),
        19 if depth > 0 => Type::list(union(random, 0)),
        _ => union(random, depth),
    }
}

fn product(random: &mut Rng, depth: u32) -> Type {
    use Product::{Record, Tuple};
    let (kind, count) =
        pick(random, &[(Tuple, 2), (Tuple, 2), (Tuple, 3), (Record, 2), (Record, 2)]);
    Type::Product(kind, (0..count).map(|_| any_type(random, depth - 1)).collect())
}

fn union(random: &mut Rng, depth: u32) -> Type {
    let (count, letters) = match random.u8(..20) {
        0 => (random.usize(5..=18), 'A'..='Z'),
        _ => (pick(random, &[1, 2, 2, 2, 3, 3, 4]), 'A'..='F'),
    };
    let mut letters = random.choose_multiple(letters, count);
    letters.sort_unstable();
    let tag = |letter: char| {
        let arity = if depth == 0 { 0 } else { pick(random, &[0, 0, 1, 1, 1, 2, 2, 3]) };
        let payloads = (0..arity).map(|_| any_type(random, depth - 1)).collect();
        Variant { tag: letter.to_string(), payloads }
    };
    Type::Union(letters.into_iter().map(tag).collect(), None)
}

fn pattern(random: &mut Rng, ty: &Type) -> Pattern {
    if random.u8(..5) < 2 { Pattern::Any } else { selective(random, ty) }
}

/// A pattern other than `_`, if the type has one.
fn selective(random: &mut Rng, ty: &Type) -> Pattern {
    if random.u8(..7) == 0 {
        return Pattern::Or((0..random.usize(2..=3)).map(|_| single(random, ty)).collect());
    }
    single(random, ty)
}

/// A pattern that tests the outermost layer of a type, if any can.
fn single(random: &mut Rng, ty: &Type) -> Pattern {
    match ty {
        Type::Union(tags, _) => match random.choice(tags) {
            Some(Variant { tag, payloads }) => {
                Pattern::Tag(tag.clone(), payloads.iter().map(|it| pattern(random, it)).collect())
            }
            None => Pattern::Any,
        },
        Type::Product(kind, parts) => {
            Pattern::Product(*kind, parts.iter().map(|it| pattern(random, it)).collect())
        }
        Type::Named(name, _) if name == "U8" => Pattern::Number(LITERAL),
        Type::Named(_, arguments) if !arguments.is_empty() => match random.u8(..4) {
            0 => Pattern::List(Vec::new(), None),
            1 => Pattern::List(vec![pattern(random, &arguments[0])], None),
            2 => Pattern::List(vec![pattern(random, &arguments[0])], Some(0)),
            _ => Pattern::List(vec![pattern(random, &arguments[0])], Some(1)),
        },
        Type::Named(..) | Type::Function(..) => Pattern::Any,
    }
}

/// Binds `name` somewhere in a pattern, once on every way through its alternatives.
fn add_name(random: &mut Rng, pattern: &mut Pattern, ty: &Type, name: &str) {
    let types: Vec<Type> =
        typed_parts(pattern, ty).into_iter().flatten().map(|(_, ty)| ty.clone()).collect();
    let tenths_here = if matches!(ty, Type::Union(..) | Type::Product(..)) { 4 } else { 1 };
    if types.is_empty() || random.u8(..10) < tenths_here {
        *pattern = pattern.clone().named(name);
    } else if let Pattern::Or(alternatives) = pattern {
        alternatives.iter_mut().for_each(|alternative| add_name(random, alternative, ty, name));
    } else {
        let index = random.usize(..types.len());
        add_name(random, pattern.parts_mut()[index], &types[index], name);
    }
}
