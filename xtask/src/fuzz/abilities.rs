//! Abilities: custom and derived implementations make the calls that the manual says.
//!
//! ```roc
//! first : [A Mod, B (List (Wrap U8)), C]
//! first = B([@Wrap(3)])
//! main = [hashed(first), inspected(first), encoded(first), Inspect.to_str(first == twin), ...]
//! ```
//!
//! A random type mixes structures with opaque types that derive, that implement by hand, and that
//! hand on to their argument. A hasher, a formatter and a format write down what they are asked,
//! and [`oracle`] works out the same from the value alone. A union is also matched, and the name
//! that is left is asked the same, at its narrowed type and at a wider one.

mod oracle;
mod values;

use fastrand::Rng;

use self::values::{Type, Value, Variant};
use super::compiler::Settings;
use super::harness::{Engines, Harness};
use super::print::{commas, tag};
use super::shrink::{Shrink, edits};
use super::{Check, Fault, Verdict};

const SUPPORT: &str = include_str!("abilities/support.roc");

#[derive(Clone, Debug)]
pub(super) struct Case {
    ty: Type,
    /// Decides the values.
    seed: u64,
    optimise: bool,
    engines: Engines,
}

/// A program, and the strings that its `main` must list.
#[derive(Default)]
struct Trial {
    definitions: String,
    probes: Vec<(String, String)>,
}

impl Check for Case {
    const NAME: &str = "abilities";
    const LEAST_ACCEPTED: u64 = 100;

    fn generate(random: &mut Rng) -> Self {
        let ty = if random.bool() { Type::union(random, 3) } else { Type::random(random, 3) };
        let engines = if random.u8(..8) == 0 { Engines::Both } else { Engines::Evaluator };
        Self { ty, seed: random.u64(..), optimise: random.bool(), engines }
    }

    fn source(&self) -> String {
        self.trial().source()
    }

    fn judge(&self, harness: &mut Harness) -> Result<Verdict, Fault> {
        let trial = self.trial();
        let settings = Settings { refine: true, optimise: self.optimise };
        let checked = harness.check(trial.source(), settings);
        if let Some(error) = checked.errors().next() {
            return Err(checked.unwanted("in a well-typed program", error));
        }
        let expected: Vec<_> = trial.probes.iter().map(|(_, expected)| expected).collect();
        harness.expect(&checked, format!("{expected:?}"), self.engines).map(|()| Verdict::Accepted)
    }
}

impl Case {
    fn trial(&self) -> Trial {
        let (ty, random) = (&self.ty, &mut Rng::with_seed(self.seed));
        let (first, other) = (ty.value(random), ty.value(random));
        let mut trial = Trial::default();
        for (name, value) in [("first", &first), ("twin", &first.twin()), ("other", &other)] {
            trial.define(name, ty, value);
        }

        let is_same = oracle::equal(&first, &other);
        trial.probe("Inspect.to_str(first == twin)", "Bool.true");
        trial.probe("Inspect.to_str(first != other)", format!("Bool.{}", !is_same));
        let distinct = "Num.to_str(Set.len(Set.from_list([first, other, twin])))";
        trial.probe(distinct, if is_same { "1" } else { "2" });
        trial.ask(|function| format!("{function}(first)"), ty, &first);
        if let Some(label) = oracle::label(&first) {
            trial.probe("label(first)", label);
        }
        if !ty.has(&|part| matches!(part, Type::Union(_) | Type::Chain(_) | Type::Set(_))) {
            let bytes = oracle::bytes(&first, oracle::Fields::Jumbled);
            trial.define("read", format!("Result {ty} _"), format!("decoded({bytes:?})"));
            trial.probe("Inspect.to_str(read)", format!("(Ok {})", oracle::text(&first)));
        }
        if let (Type::Union(variants), Value::Tag { name, payloads, .. }) = (ty, &first) {
            trial.ask_refined(variants, name, payloads, random);
        }
        trial
    }
}

impl Trial {
    fn define(&mut self, name: &str, ty: impl std::fmt::Display, value: impl std::fmt::Display) {
        self.definitions += &format!("{name} : {ty}\n{name} = {value}\n\n");
    }

    fn probe(&mut self, expr: impl Into<String>, expected: impl Into<String>) {
        self.probes.push((expr.into(), expected.into()));
    }

    /// Asks for each ability of a value, which `apply` hands to a function.
    fn ask(&mut self, apply: impl Fn(&str) -> String, ty: &Type, value: &Value) {
        self.probe(apply("hashed"), oracle::hashed(String::new(), value));
        self.probe(apply("inspected"), oracle::inspected(value));
        self.probe(apply("Inspect.to_str"), oracle::text(value));
        if !ty.has(&|part| matches!(part, Type::Set(_))) {
            let bytes = oracle::bytes(value, oracle::Fields::Sorted);
            self.probe(apply("encoded"), format!("{bytes:?}"));
        }
    }

    /// Matches away some other tags than that of `first`, and asks about the name that is left.
    fn ask_refined(&mut self, all: &[Variant], name: &str, payloads: &[Value], random: &mut Rng) {
        let (mut kept, gone): (Vec<_>, Vec<_>) =
            all.iter().cloned().partition(|variant| variant.name == name || random.bool());
        let arm = |it: &Variant| {
            format!("        {} -> \"\"\n", tag(it.name, &vec!["_"; it.payloads.len()]))
        };
        let arms: String = gone.iter().map(arm).collect();
        let matching =
            |body: String| format!("(\n    when first is\n{arms}        rest -> {body}\n)");
        let value = |variants: &[Variant]| Value::tag(variants, name, payloads.to_vec());

        let narrowed = Type::Union(kept.clone());
        self.ask(|function| matching(format!("{function}(rest)")), &narrowed, &value(&kept));

        // It sorts before every other tag, so it moves them all.
        kept.insert(0, Variant { name: "A", payloads: Vec::new() });
        let wider = Type::Union(kept.clone());
        self.define("hash_wider", format!("{wider} -> Str"), "|value| hashed(value)");
        self.probe(
            matching("hash_wider(rest)".to_owned()),
            oracle::hashed(String::new(), &value(&kept)),
        );
    }

    fn source(&self) -> String {
        let names = (0..self.probes.len()).map(|index| format!("probe{index}"));
        let define = |(name, (expr, _)): (String, &(String, _))| format!("{name} = {expr}\n\n");
        let probes: String = names.clone().zip(&self.probes).map(define).collect();
        format!("{SUPPORT}\n{}{probes}main = [{}]\n", self.definitions, commas(names))
    }
}

impl Shrink for Case {
    fn smaller(&self) -> Vec<Self> {
        edits(self, |it| vec![&mut it.ty])
    }
}
