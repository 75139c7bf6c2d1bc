//! How fast the generated code is: the programs in `programs/`, each beside its OCaml twin.

use std::process::Command;

use anyhow::Result;

use super::table::{Row, Target, Unit};
use super::{Bench, measure};

/// A program in Roc, and the same in OCaml.
struct Twins {
    program: &'static str,
    roc: &'static str,
    ocaml: &'static str,
}

macro_rules! twins {
    ($($name:literal),*) => {[$(Twins {
        program: $name,
        roc: include_str!(concat!("programs/", $name, ".roc")),
        ocaml: include_str!(concat!("programs/", $name, ".ml")),
    }),*]};
}

const PROGRAMS: &[Twins] = &twins![
    "bytecode",
    "tree",
    "rewriting",
    "results",
    "lists",
    "words",
    "queens",
    "parsers",
    "bodies"
];

pub(super) fn programs(bench: &mut Bench) -> Result<()> {
    let (mut our_times, mut their_times) = (Vec::new(), Vec::new());
    for &Twins { program, roc, ocaml } in PROGRAMS {
        let name = format!("code/{program}");
        if !bench.wants(&name) {
            continue;
        }
        let (ours, twin) =
            (bench.tools.build(program, roc)?, bench.tools.build_twin(program, ocaml)?);
        if let Some(twin) = &twin {
            measure::agree(&mut Command::new(&ours), &mut Command::new(twin))?;
        }
        let (ours, theirs) =
            measure::compare(bench.runs, Command::new(ours), twin.map(Command::new))?;
        let theirs = theirs.map(|cost| cost.seconds);
        bench.print(&row(name, ours.seconds, theirs, 2.0));
        our_times.push(ours.seconds);
        their_times.extend(theirs);
    }
    if our_times.len() == PROGRAMS.len() {
        let theirs = (!their_times.is_empty()).then(|| geometric_mean(&their_times));
        bench.print(&row("code (geometric mean)".into(), geometric_mean(&our_times), theirs, 1.3));
    }
    Ok(())
}

fn row(name: String, ours: f64, theirs: Option<f64>, target: f64) -> Row {
    let baseline = theirs.map(|seconds| Unit::Seconds.of(seconds, "`ocamlopt`"));
    Row { name, measured: Unit::Seconds.of(ours, ""), baseline, target: Target::AtMost(target) }
}

fn geometric_mean(samples: &[f64]) -> f64 {
    (samples.iter().map(|sample| sample.ln()).sum::<f64>() / samples.len() as f64).exp()
}
