//! Holds one case to everything that it says about itself.

use std::num::NonZeroUsize;

use anyhow::{Context, Result, bail, ensure};
use whittle_driver::{After, Compilation, Disk, Dump, DumpOptions, Error, Options};

use super::Arguments;
use super::case::{Caret, Case};
use super::execution::{self, Level};
use super::round_trip;
use super::snapshot::{self, View, diff, render};

/// Everything that is wrong with a case.
pub(super) fn faults(case: &Case, arguments: &Arguments) -> Vec<String> {
    let outcomes = match Trial::new(case, arguments.bless) {
        Ok(trial) => match arguments.stage {
            Some(view) => vec![trial.check_view(view)],
            None => trial.check_all(),
        },
        Err(fault) => vec![Err(fault)],
    };
    outcomes.into_iter().filter_map(Result::err).map(|fault| format!("{fault:#}")).collect()
}

/// A case, compiled at both levels.
struct Trial<'a> {
    case: &'a Case,
    bless: bool,
    optimised: Compilation,
    unoptimised: Compilation,
}

impl<'a> Trial<'a> {
    fn new(case: &'a Case, bless: bool) -> Result<Self> {
        let compile = |optimise| {
            let mut options = Options::default();
            options.optimise = optimise;
            options.refine = !case.no_refine;
            options.verify = true;
            // The cases themselves run in parallel.
            options.jobs = Some(NonZeroUsize::MIN);
            Compilation::new(&Disk, &[&case.path], options)
        };
        Ok(Self { case, bless, optimised: compile(true)?, unoptimised: compile(false)? })
    }

    /// The compilation that claims and snapshots are about.
    fn subject(&self) -> &Compilation {
        if self.case.unoptimised { &self.unoptimised } else { &self.optimised }
    }

    fn levels(&self) -> [Level<'_>; 2] {
        [
            Level { name: "--opt 0", compilation: &self.unoptimised },
            Level { name: "optimised", compilation: &self.optimised },
        ]
    }

    fn check_all(&self) -> Vec<Result<()>> {
        if let Err(fault) = self.check_verdict() {
            return vec![Err(fault)];
        }
        let Self { case, .. } = self;
        let mut views = case.snapshots.clone();
        if !self.subject().has_errors() {
            let root = self.subject().root().canonical();
            let runs = case.must_run() || root.is_some_and(|root| root.entry.is_some());
            let implied = [(View::Run, runs), (View::Test, case.expects + case.failures > 0)];
            let missing = |&(view, applies): &_| applies && !case.snapshots.contains(&view);
            views.extend(implied.into_iter().filter(missing).map(|(view, _)| view));
        }
        let intents = case.intents.iter().map(|(intent, line)| {
            intent.check(self.subject()).with_context(|| format!("`{line}` does not hold"))
        });
        let carets = case.carets.iter().map(|caret| self.check_caret(caret));
        let views = views.into_iter().map(|view| self.check_view(view));
        intents.chain(carets).chain(views).chain([round_trip::check(self.subject())]).collect()
    }

    /// Checks that the diagnostics are just those that the case states.
    fn check_verdict(&self) -> Result<()> {
        let Self { case, optimised, unoptimised, .. } = self;
        let found = optimised.diagnostics();
        if let Err(fault) = case.reports.check(found) {
            bail!("{fault}\n{}", render(optimised, found));
        }
        ensure!(
            !(case.reports.has_errors() && case.must_run()),
            "a program with errors cannot run"
        );
        ensure!(found == unoptimised.diagnostics(), "two compilations give different diagnostics");
        Ok(())
    }

    fn check_caret(&self, caret: &Caret) -> Result<()> {
        let Caret { line, column, expected } = caret;
        let place = format!("{}:{}", line + 1, column + 1);
        let root = self.subject().root();
        let text = root.source().text();
        let start: usize = text.split_inclusive('\n').take(*line).map(str::len).sum();
        let mut characters = text[start..].char_indices().take_while(|&(_, found)| found != '\n');
        let (offset, _) = characters.nth(*column).with_context(|| format!("no text at {place}"))?;
        let hover = whittle_ide::hover(self.subject(), root.id(), (start + offset) as u32);
        let shown = hover.with_context(|| format!("hover shows nothing at {place}"))?.to_string();
        let is_expected = |line: &str| {
            line == expected || line.split_once(" : ").is_some_and(|(_, rest)| rest == expected)
        };
        ensure!(shown.lines().any(is_expected), "hover at {place} lacks `{expected}`:\n{shown}");
        Ok(())
    }

    /// Produces one view, which for a run or a test checks its results, and compares any snapshot.
    fn check_view(&self, view: View) -> Result<()> {
        let compilation = self.subject();
        let recorded = self.case.snapshots.contains(&view);
        let outcome = match view {
            View::Dump(dump) => self.dump(dump, |_| {}),
            View::Json(dump) => self.dump(dump, |options| options.json = true),
            View::After(pass) => {
                self.dump(Dump::Mono, |options| options.after = After::Pass(pass.into()))
            }
            View::Diagnostics => Ok(render(compilation, compilation.diagnostics())),
            View::Types => Ok(compilation.types()),
            View::Run => self.check_run(),
            View::Test => self.check_test(),
        };
        let text = outcome.or_else(|fault| match fault.downcast_ref() {
            Some(Error::Rejected(found)) if recorded && self.case.may_be_rejected() => {
                Ok(render(compilation, found))
            }
            Some(Error::Rejected(found)) => bail!("rejected:\n{}", render(compilation, found)),
            _ => Err(fault),
        })?;
        if recorded {
            snapshot::compare(&view.path_for(&self.case.path), &text, self.bless)?;
        }
        Ok(())
    }

    fn dump(&self, dump: Dump, choose: impl FnOnce(&mut DumpOptions)) -> Result<String> {
        let mut options = DumpOptions::default();
        choose(&mut options);
        Ok(self.subject().dump_with(dump, &options)?)
    }

    fn check_run(&self) -> Result<String> {
        let Case { prints, crashes, exit_code, .. } = self.case;
        let run = execution::run(self.case, &self.levels())?;
        ensure!(run.exit_code == *exit_code, "the exit code should be {exit_code}:\n{run}");
        for text in crashes {
            ensure!(run.errors.contains(text), "the crash does not mention `{text}`:\n{run}");
        }
        if !prints.is_empty() && !run.output.lines().eq(prints) {
            let intended = prints.join("\n") + "\n";
            bail!("wrong output:\n{}", diff(["intended", "printed"], &intended, &run.output));
        }
        Ok(run.to_string())
    }

    fn check_test(&self) -> Result<String> {
        let Case { expects, failures, .. } = *self.case;
        let tested = execution::test(self.case, &self.levels())?;
        ensure!(tested.failed == failures, "{failures} expects should fail:\n{tested}");
        ensure!(
            tested.passed + tested.failed >= expects,
            "{expects} expects should run:\n{tested}"
        );
        Ok(tested.to_string())
    }
}
