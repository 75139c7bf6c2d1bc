//! Writes the program that runs a match on every value of its type.

use fastrand::Rng;

use super::generate::any_type;
use super::oracle::{Name, Oracle};
use super::positions::{Step, Tested};
use crate::fuzz::pick;
use crate::fuzz::syntax::{Branch, Definition, Expr, Operator, Product, Program, Type, Variant};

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
    let (ty, when) = (oracle.case.ty.clone(), Expr::When(Expr::name("value").into(), branches));
    let (annotation, body) = if oracle.case.gives_its_type_late() {
        definitions.push(Definition {
            name: "keep".to_owned(),
            annotation: Some(Type::function(
                [Type::named("a"), ty, Type::named("U8")],
                Type::named("a"),
            )),
            value: Expr::lambda(&["kept", "_", "_"], Expr::name("kept")),
        });
        let result = Definition { name: "result".to_owned(), annotation: None, value: when };
        let typed = Expr::call("keep", ["result", "value", "level"].map(Expr::name));
        (None, Expr::Let(result.into(), typed.into()))
    } else {
        (Some(Type::function([ty, Type::named("U8")], Type::named("_"))), when)
    };
    let value = Expr::lambda(&["value", "level"], body);
    let matcher = Definition { name: "pick".to_owned(), annotation, value };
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
        [
            Expr::List(oracle.values.iter().map(Expr::constant).collect()),
            Expr::lambda(&["input"], body),
        ],
    )
}

fn guard(random: &mut Rng, names: &[&Name<'_>]) -> Expr {
    if let Some(name) = random.choice(names).filter(|_| random.bool())
        && let Some(value) = random.choice(&name.arrivals)
    {
        return Expr::name(name.name).operate(Operator::Equal, Expr::constant(value));
    }
    Expr::name("level").operate(Operator::Greater, Expr::number(random.u64(..3)))
}

/// A use of a name or of one of its fields: as it is, or as the argument of a new function that
/// fixes its type.
fn usage(random: &mut Rng, name: &Name<'_>, definitions: &mut Vec<Definition>) -> Expr {
    let (mut used, narrowed) = (Expr::name(name.name), name.narrowed());
    let ty = match (random.u8(..10), &narrowed) {
        _ if !name.is_refined() => return used,
        (0..2, _) => return used,
        (2..4, _) => narrowed,
        (4, _) => name.ty.clone(),
        (5..7, Type::Product(kind, fields)) => {
            let index = random.usize(..fields.len());
            used = Expr::Part(name.name.to_owned(), *kind, index);
            if *kind == Product::Record && random.u8(..3) == 0 {
                used = Expr::Update(name.name.to_owned(), index, used.into());
                narrowed
            } else {
                fields[index].clone()
            }
        }
        _ => widen(random, narrowed, &name.tested),
    };
    let function = format!("as{}", definitions.len());
    let call = Expr::call(&function, [used]);
    definitions.push(Definition {
        name: function,
        annotation: Some(Type::function([ty.clone()], ty)),
        value: Expr::lambda(&["same"], Expr::name("same")),
    });
    call
}

/// Adds tags to a union, and to those in its payloads and `tested` fields. A tag that was narrowed
/// away may come back with other payloads.
fn widen(random: &mut Rng, mut ty: Type, tested: &Tested) -> Type {
    if let Type::Product(_, fields) = &mut ty {
        for (index, field) in fields.iter_mut().enumerate() {
            let tested = tested.under(Step::Field(index));
            if !tested.is_empty() && random.u8(..4) > 0 {
                *field = widen(random, field.clone(), &tested);
            }
        }
    }
    let Type::Union(mut tags, row) = ty else { return ty };
    for Variant { tag, payloads } in &mut tags {
        for (index, payload) in payloads.iter_mut().enumerate() {
            if random.bool() {
                let tested = tested.under(Step::Payload(tag.clone(), index));
                *payload = widen(random, payload.clone(), &tested);
            }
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
