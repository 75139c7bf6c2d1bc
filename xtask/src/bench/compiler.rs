//! How fast the compiler is: checking, its growth with size, its use of cores, and starting up.

use anyhow::Result;

use super::measure::{self, Cost};
use super::table::{Row, Target, Unit};
use super::{Bench, workload};

pub(super) const LINES: usize = 100_000;

/// The size of the program that is compiled to machine code, and of the one whose answer is
/// checked.
const LINES_TO_RUN: usize = 20_000;
const LINES_TO_COMPARE: usize = 1000;

pub(super) const MODULES: usize = 100;

pub(super) fn check(bench: &mut Bench) -> Result<()> {
    if !bench.wants("check/time") && !bench.wants("check/memory") {
        return Ok(());
    }
    let tools = &bench.tools;
    tools.write("sample.roc", &workload::roc(LINES_TO_COMPARE))?;
    if let Some(twin) = tools.build_twin("sample", &workload::ocaml(LINES_TO_COMPARE))? {
        measure::agree(&mut tools.whittle(&["run", "sample.roc"]), &mut tools.command(twin, &[]))?;
    }
    tools.write("lines.roc", &workload::roc(LINES))?;
    tools.write("lines.ml", &workload::ocaml(LINES))?;
    let peer = tools.ocaml("ocamlc", &["-stop-after", "typing", "-c", "lines.ml"]);
    let (ours, theirs) =
        measure::compare(bench.runs, tools.whittle(&["check", "lines.roc"]), peer)?;

    let pace = format!("{:.2} million lines a second", LINES as f64 / ours.seconds / 1e6);
    bench.print(&Row {
        name: "check/time".into(),
        measured: Unit::Seconds.of(ours.seconds, pace),
        baseline: theirs.map(|cost| Unit::Seconds.of(cost.seconds, "`ocamlc`")),
        target: Target::SpeedUp(20.0),
    });
    bench.print(&Row {
        name: "check/memory".into(),
        measured: Unit::Bytes.of(ours.bytes, ""),
        baseline: theirs.map(|cost| Unit::Bytes.of(cost.bytes, "`ocamlc`")),
        target: Target::AtMost(0.25),
    });
    Ok(())
}

pub(super) fn growth(bench: &mut Bench) -> Result<()> {
    grow(bench, "lines", LINES / 2, workload::roc)?;
    grow(bench, "tags", 2000, workload::tags)?;
    grow(bench, "calls", 2000, workload::chain)
}

/// Checks a program of some size, and one of ten times the size.
fn grow(bench: &mut Bench, what: &str, size: usize, program: fn(usize) -> String) -> Result<()> {
    let names = ["time", "memory"].map(|measure| format!("growth/{what}/{measure}"));
    if !names.iter().any(|name| bench.wants(name)) {
        return Ok(());
    }
    bench.tools.write("small.roc", &program(size))?;
    bench.tools.write("large.roc", &program(10 * size))?;
    let [large, small] =
        ["large.roc", "small.roc"].map(|file| bench.tools.whittle(&["check", file]));
    let (large, small) = measure::compare(bench.runs, large, Some(small))?;
    for (name, unit) in names.into_iter().zip([Unit::Seconds, Unit::Bytes]) {
        let figure = |cost: Cost, size: usize| {
            let amount = if matches!(unit, Unit::Seconds) { cost.seconds } else { cost.bytes };
            unit.of(amount, format!("{size} {what}"))
        };
        let (measured, baseline) = (figure(large, 10 * size), small.map(|cost| figure(cost, size)));
        bench.print(&Row { name, measured, baseline, target: Target::AtMost(13.0) });
    }
    Ok(())
}

pub(super) fn cores(bench: &mut Bench) -> Result<()> {
    if bench.wants("cores/modules") {
        for (name, text) in workload::modules(LINES, MODULES) {
            bench.tools.write(&name, &text)?;
        }
        on_two_cores(bench, "cores/modules", "check", "modules.roc")?;
    }
    if bench.wants("cores/generation") {
        bench.tools.write("generation.roc", &workload::roc(LINES_TO_RUN))?;
        on_two_cores(bench, "cores/generation", "run", "generation.roc")?;
    }
    Ok(())
}

fn on_two_cores(bench: &mut Bench, name: &str, command: &str, file: &str) -> Result<()> {
    let [mut two, mut one] =
        ["2", "1"].map(|jobs| bench.tools.whittle(&[command, "--jobs", jobs, file]));
    measure::agree(&mut two, &mut one)?;
    let (two, one) = measure::compare(bench.runs, two, Some(one))?;
    bench.print(&Row {
        name: name.into(),
        measured: Unit::Seconds.of(two.seconds, "2 jobs"),
        baseline: one.map(|cost| Unit::Seconds.of(cost.seconds, "1 job")),
        target: Target::SpeedUp(1.6),
    });
    Ok(())
}

pub(super) fn start_up(bench: &mut Bench) -> Result<()> {
    for command in ["run", "test"] {
        let (name, tools) = (format!("start-up/{command}"), &bench.tools);
        if !bench.wants(&name) {
            continue;
        }
        tools.write("short.roc", include_str!("programs/short.roc"))?;
        if let Some(twin) = tools.build_twin("short", include_str!("programs/short.ml"))? {
            measure::agree(
                &mut tools.whittle(&["run", "short.roc"]),
                &mut tools.command(twin, &[]),
            )?;
        }
        let peer = tools.ocaml("ocamlopt", &["short.ml", "-o", "short.twin"]);
        let (ours, theirs) =
            measure::compare(bench.runs, tools.whittle(&[command, "short.roc"]), peer)?;
        bench.print(&Row {
            name,
            measured: Unit::Seconds.of(ours.seconds, ""),
            baseline: theirs.map(|cost| Unit::Seconds.of(cost.seconds, "`ocamlopt` building")),
            target: Target::AtMost(0.2),
        });
    }
    Ok(())
}
