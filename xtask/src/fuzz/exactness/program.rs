//! Writes the program that runs a match on every value of its type.

use fastrand::Rng;

use super::generate::any_type;
use super::oracle::{Name, Oracle};
use crate::fuzz::interpret::Value;
use crate::fuzz::pick;
use crate::fuzz::syntax::{Branch, Definition, Expr, Operator, Program, Type, Variant};

/// The match comes first in the program, and each of its arms takes one line.
pub(super) const FIRST_ARM_LINE: usize = 4;

pub(super) fn write(oracle: &Oracle<'_>) -> Program {
    let mut definitions = Vec::new();
    let mut branches = Vec::new();
    for (index, arm) in oracle.case.arms.iter().enumerate() {
        let random = &mut Rng::with_seed(arm.seed);
        let names: Vec<_> = oracle.names.iter().filter(|name| name.arm == index).collect();
        let guard = arm.guarded.then(|| guard(random, &names));
        let mut uses = Vec::new();
        for name in names {
            uses.extend((0..random.usize(1..=2)).map(|_| usage(random, name, &mut definitions)));
        }
        branches.push(Branch {
            pattern: arm.pattern.clone(),
            guard,
            body: Expr::Tag(format!("Arm{index}"), uses),
        });
    }
    let parameters = vec![oracle.case.ty.clone(), Type::named("U8")];
    let matcher = Definition {
        name: "pick".to_owned(),
        annotation: Some(Type::function(parameters, Type::named("_"))),
        value: Expr::lambda(&["value", "level"], Expr::When(Expr::name("value").into(), branches)),
    };
    definitions.insert(0, matcher);
    Program { declarations: Vec::new(), definitions, probes: vec![probe(oracle)] }
}

/// Matches each value with all guards on the level failing, and again with some of them holding.
fn probe(oracle: &Oracle<'_>) -> Expr {
    let call = |level| Expr::call("pick", [Expr::name("input"), Expr::number(level)]);
    let is_guarded = oracle.case.arms.iter().any(|arm| arm.guarded);
    let body = if is_guarded { Expr::tag("Both", [call(0), call(2)]) } else { call(0) };
    Expr::call(
        "List.map",
        [Expr::List(oracle.values.iter().map(constant).collect()), Expr::lambda(&["input"], body)],
    )
}

fn guard(random: &mut Rng, names: &[&Name<'_>]) -> Expr {
    if let Some(name) = random.choice(names).filter(|_| random.bool())
        && let Some(value) = random.choice(&name.arrivals)
    {
        return Expr::name(name.name).operate(Operator::Equal, constant(value));
    }
    Expr::name("level").operate(Operator::Greater, Expr::number(random.u64(..3)))
}

/// A use of a name: as it is, or as the argument of a new function that fixes its type.
fn usage(random: &mut Rng, name: &Name<'_>, definitions: &mut Vec<Definition>) -> Expr {
    let ty = match random.u8(..8) {
        _ if !matches!(name.ty, Type::Union(..)) => return Expr::name(name.name),
        0..2 => return Expr::name(name.name),
        2..4 => name.narrowed(),
        4 => name.ty.clone(),
        _ => widen(random, name.narrowed()),
    };
    let function = format!("as{}", definitions.len());
    let call = Expr::call(&function, [Expr::name(name.name)]);
    definitions.push(Definition {
        name: function,
        annotation: Some(Type::function([ty.clone()], ty)),
        value: Expr::lambda(&["same"], Expr::name("same")),
    });
    call
}

/// Adds tags to a union and to those in its payloads. A tag that was narrowed away may come back
/// with other payloads.
fn widen(random: &mut Rng, ty: Type) -> Type {
    let Type::Union(mut tags, row) = ty else { return ty };
    for payload in tags.iter_mut().flat_map(|it| &mut it.payloads) {
        if random.bool() {
            *payload = widen(random, payload.clone());
        }
    }
    for _ in 0..random.usize(..=3) {
        let tag = random.char('A'..='H').to_string();
        if let Err(position) = tags.binary_search_by(|it| it.tag.cmp(&tag)) {
            let arity = pick(random, &[0, 0, 0, 1, 2]);
            let payloads = (0..arity).map(|_| any_type(random, 0)).collect();
            tags.insert(position, Variant { tag, payloads });
        }
    }
    Type::Union(tags, row)
}

fn constant(value: &Value) -> Expr {
    let all = |values: &[Value]| values.iter().map(constant).collect();
    match value {
        Value::Number(number) => Expr::number(*number),
        Value::Text(text) => Expr::counted_text(Expr::Text(text[..1].to_owned())),
        Value::Tag(tag, payloads) => Expr::Tag(tag.clone(), all(payloads)),
        Value::Product(kind, parts) => Expr::Product(*kind, all(parts)),
        Value::List(elements) => Expr::List(all(elements)),
        Value::Bool(_) | Value::Function(_) => unreachable!("no generated type has such values"),
    }
}
