//! Runs accepted programs, many to a compilation.
//!
//! Most of the cost of a small program is the machine code of the library functions that it reaches.
//! So a check only says what its program must print, and the programs of a batch then become the
//! modules of one. If anything is wrong with that, each case is judged again on its own.

use std::collections::BTreeMap;
use std::fmt::Write;

use whittle_driver::{CapturedHost, Compilation, Engine, Error, Limits, Memory};

use super::Fault;
use super::compiler::{Checked, Settings};
use super::print::commas;

/// Far more than the evaluator needs for a batch of programs that the plain interpreter can finish.
const EVALUATOR_STEPS: u64 = 500_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Engines {
    Evaluator,
    /// The evaluator comes first, so that it stops a program that would misuse memory natively.
    Both,
}

/// A program, and the value that its `main` must have.
pub(super) struct Run {
    source: String,
    expected: String,
}

/// When programs run.
pub(super) enum Runs {
    AtOnce,
    Later(BTreeMap<(Settings, Engines), Vec<Run>>),
}

impl Runs {
    /// Holds `main` to a value, as it prints.
    pub(super) fn expect(
        &mut self,
        checked: &Checked,
        expected: String,
        engines: Engines,
    ) -> Result<(), Fault> {
        let Self::Later(waiting) = self else {
            return execute(&checked.compilation, &expected, engines)
                .map_err(|(kind, detail)| checked.fault(kind, detail));
        };
        let run = Run { source: checked.source.clone(), expected };
        waiting.entry((checked.settings, engines)).or_default().push(run);
        Ok(())
    }

    /// Runs the programs that are waiting.
    pub(super) fn finish(self, verify: bool) -> Result<(), Fault> {
        let Self::Later(waiting) = self else { return Ok(()) };
        for ((settings, engines), runs) in waiting {
            let mut sources = Memory::default();
            let mut root = String::new();
            for (index, run) in runs.iter().enumerate() {
                sources.insert(format!("Case{index}.roc"), run.source.as_str());
                writeln!(root, "import Case{index}").expect("a string takes any text");
            }
            root += &format!(
                "\nmain = All({})\n",
                commas((0..runs.len()).map(|index| format!("Case{index}.main")))
            );
            sources.insert("main.roc", root.as_str());
            let expected = format!("All({})", commas(runs.iter().map(|run| &run.expected)));
            let compilation = Compilation::new(&sources, &["main.roc"], settings.options(verify))
                .expect("the root is in memory");
            execute(&compilation, &expected, engines).map_err(|(kind, detail)| {
                Fault::new(format!("{kind}, only in a batch"), detail, &root)
            })?;
        }
        Ok(())
    }
}

/// The kind of a fault, and its details.
type Complaint = (String, String);

fn execute(compilation: &Compilation, expected: &str, engines: Engines) -> Result<(), Complaint> {
    let mut limits = Limits::default();
    limits.steps = Some(EVALUATOR_STEPS);
    let native = (engines == Engines::Both).then_some((Engine::Native, "in native code"));
    let program = compilation.program().map_err(complaint)?;
    for (engine, whereabouts) in
        [(Engine::Bounded(limits), "on the evaluator")].into_iter().chain(native)
    {
        let mut host = CapturedHost::default();
        if program.run(engine, &mut host).map_err(complaint)? != 0 {
            return Err((
                format!("a crash {whereabouts}"),
                String::from_utf8_lossy(&host.errors).into_owned(),
            ));
        }
        let output = String::from_utf8_lossy(&host.output);
        if output.strip_suffix('\n') != Some(expected) {
            return Err((
                format!("a wrong result {whereabouts}"),
                format!("expected {expected}\nprinted  {output}"),
            ));
        }
    }
    Ok(())
}

fn complaint(error: Error) -> Complaint {
    let kind = match error {
        Error::Rejected(_) => "a refusal after the front end",
        Error::Fault(_) => "a fault in the IR",
        Error::Trap(_) => "a trap",
        Error::Exhausted(_) => "an endless run",
        _ => "a failure to compile",
    };
    (kind.to_owned(), error.to_string())
}
