//! Checks programs under the watch, and runs accepted ones, many to a compilation.
//!
//! Most of the cost of a small program is the machine code of the library functions that it
//! reaches. So a check only says what its program must print, and the programs of a batch then
//! become the modules of one. If anything is wrong with that, each case is judged again on its own.

use std::collections::BTreeMap;
use std::path::Path;

use whittle_driver::{CapturedHost, Compilation, Engine, Error, Limits, Memory};

use super::Fault;
use super::compiler::{Checked, Settings};
use super::print::commas;
use crate::watch::Watch;

/// Far more than the evaluator needs for a batch of programs that the plain interpreter can finish.
const EVALUATOR_STEPS: u64 = 500_000_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Engines {
    Evaluator,
    /// The evaluator comes first, so that it stops a program that would misuse memory natively.
    Both,
}

/// A program, and the value that its `main` must have.
struct Run {
    source: String,
    expected: String,
}

/// What a check hands its programs to.
pub(super) struct Harness<'a> {
    pub(super) watch: &'a Watch,
    /// Where programs wait to be run. Without one, they run at once.
    pub(super) batch: Option<&'a mut Batch>,
    /// A `whittle` binary to compare with.
    pub(super) other_build: Option<&'a Path>,
}

/// Programs that wait to be run together.
pub(super) struct Batch {
    waiting: BTreeMap<(Settings, Engines), Vec<Run>>,
    /// Whether the compiler verifies its IR on the way.
    verify: bool,
}

impl Harness<'_> {
    /// Takes a program through the front end.
    pub(super) fn check(&self, source: String, settings: Settings) -> Checked {
        self.watch.task(format!("checking with {settings:?}\n{source}"), || {
            Checked::new(source, settings)
        })
    }

    /// Holds `main` to a value, as it prints.
    pub(super) fn expect(
        &mut self,
        checked: &Checked,
        expected: String,
        engines: Engines,
    ) -> Result<(), Fault> {
        let Some(batch) = &mut self.batch else {
            let task = format!("running with {:?}\n{}", checked.settings, checked.source);
            let outcome =
                self.watch.task(task, || execute(&checked.compilation, &expected, engines));
            return outcome.map_err(|Complaint { kind, detail }| checked.fault(kind, detail));
        };
        let run = Run { source: checked.source.clone(), expected };
        batch.waiting.entry((checked.settings, engines)).or_default().push(run);
        Ok(())
    }
}

impl Batch {
    pub(super) fn new(verify: bool) -> Self {
        Self { waiting: BTreeMap::new(), verify }
    }

    pub(super) fn run(self) -> Result<(), Fault> {
        for ((settings, engines), runs) in self.waiting {
            let modules: Vec<_> = (0..runs.len()).map(|index| format!("Case{index}")).collect();
            let imports: String = modules.iter().map(|name| format!("import {name}\n")).collect();
            let mains = commas(modules.iter().map(|name| format!("{name}.main")));
            let root = format!("{imports}\nmain = All({mains})\n");
            let expected = format!("All({})", commas(runs.iter().map(|run| &run.expected)));

            let mut sources = Memory::default();
            sources.insert("main.roc", root.as_str());
            for (name, run) in modules.iter().zip(&runs) {
                sources.insert(format!("{name}.roc"), run.source.as_str());
            }
            let mut options = settings.options();
            options.verify = self.verify;
            let compilation =
                Compilation::new(&sources, &["main.roc"], options).expect("the root is in memory");
            execute(&compilation, &expected, engines)
                .map_err(|Complaint { kind, detail }| Fault::new(kind, detail, &root))?;
        }
        Ok(())
    }
}

/// A [`Fault`] without its program.
struct Complaint {
    kind: String,
    detail: String,
}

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
            let detail = String::from_utf8_lossy(&host.errors).into_owned();
            return Err(Complaint { kind: format!("a crash {whereabouts}"), detail });
        }
        let output = String::from_utf8_lossy(&host.output);
        if output.strip_suffix('\n') != Some(expected) {
            let detail = format!("expected {expected}\nprinted  {output}");
            return Err(Complaint { kind: format!("a wrong result {whereabouts}"), detail });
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
    Complaint { kind: kind.to_owned(), detail: error.to_string() }
}
