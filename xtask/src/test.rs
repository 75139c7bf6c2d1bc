//! `cargo xtask test`: the crates' own tests, then every case of `test-suite/`.
//!
//! `docs/testing.md` describes the format of a case.

mod case;
mod crates;
mod execution;
mod intent;
mod ir_case;
mod judge;
mod reports;
mod round_trip;
mod snapshot;

use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use rayon::prelude::*;
use walkdir::WalkDir;

use self::case::Case;
use self::snapshot::View;
use crate::watch::Watch;

/// Which tests to run, and whether to rewrite snapshots.
#[derive(Debug, clap::Args)]
pub(crate) struct Arguments {
    /// Run only the cases whose path holds one of these texts, and not the crates' tests
    filters: Vec<String>,
    /// Check only the snapshots of this stage, and not the crates' tests
    #[arg(long, value_parser = View::from_word)]
    stage: Option<View>,
    /// Rewrite the snapshots that differ, and delete those that no case asks for
    #[arg(long)]
    bless: bool,
    /// Leave out the crates' tests
    #[arg(long)]
    suite_only: bool,
    /// Name each case as it starts
    #[arg(long)]
    verbose: bool,
}

/// How many tests went each way.
#[derive(Clone, Copy, Debug, Default)]
struct Tally {
    passed: usize,
    failed: usize,
}

impl Tally {
    fn record(&mut self, passed: bool) {
        self.passed += usize::from(passed);
        self.failed += usize::from(!passed);
    }
}

/// What is wrong with one file of the suite. It has passed if nothing is.
struct Verdict {
    path: PathBuf,
    faults: Vec<String>,
}

/// Runs the tests, and says whether there were some and all passed.
pub(crate) fn run(arguments: &Arguments) -> Result<bool> {
    let mut tally = Tally::default();
    if arguments.filters.is_empty() && arguments.stage.is_none() && !arguments.suite_only {
        tally = crates::test()?;
        crate::fuzz::run_briefly()?.into_iter().for_each(|passed| tally.record(passed));
    }

    // Paths in snapshots start from the suite's folder.
    let suite = crate::workspace().join("test-suite");
    std::env::set_current_dir(suite).context("cannot enter test-suite")?;
    for Verdict { path, faults } in run_suite(arguments)? {
        tally.record(faults.is_empty());
        if !faults.is_empty() {
            println!("FAILED test-suite/{}", path.display());
            faults.iter().flat_map(|fault| fault.lines()).for_each(|line| println!("    {line}"));
            println!();
        }
    }
    println!("{} passed, {} failed", tally.passed, tally.failed);
    Ok(tally.failed == 0 && tally.passed > 0)
}

/// The verdict on each case, and on each snapshot that belongs to no case.
fn run_suite(arguments: &Arguments) -> Result<Vec<Verdict>> {
    let files = suite_files()?;
    let has_extension = |path: &Path, wanted: &[&str]| {
        wanted.iter().any(|&one| path.extension() == Some(one.as_ref()))
    };
    let selected = |path: &Path| {
        let path = path.to_string_lossy();
        let holds = |filter: &String| path.contains(filter.trim_start_matches("test-suite/"));
        arguments.filters.is_empty() || arguments.filters.iter().any(holds)
    };

    let mut verdicts = Vec::new();
    let mut cases = Vec::new();
    let mut unclaimed: BTreeSet<_> =
        files.iter().filter(|path| has_extension(path, &["snap"])).cloned().collect();
    for path in files.iter().filter(|path| has_extension(path, &["roc", "let"])) {
        match Case::read(path) {
            Ok(None) => {}
            Ok(Some(case)) => {
                case.snapshots.iter().for_each(|view| _ = unclaimed.remove(&view.path_for(path)));
                cases.push(case);
            }
            Err(mistake) => {
                View::all().for_each(|view| _ = unclaimed.remove(&view.path_for(path)));
                verdicts.push(Verdict { path: path.clone(), faults: vec![format!("{mistake:#}")] });
            }
        }
    }
    verdicts.retain(|verdict| selected(&verdict.path));
    cases.retain(|case| {
        selected(&case.path) && arguments.stage.is_none_or(|view| case.snapshots.contains(&view))
    });
    let judge = |case: &Case| judge::faults(case, arguments);
    verdicts.extend(judge_all(&cases, |case| &case.path, judge, arguments));

    let mut ir_cases: Vec<_> = files.iter().filter(|path| has_extension(path, &["wir"])).collect();
    ir_cases
        .iter()
        .flat_map(|path| ir_case::snapshot_path(path))
        .for_each(|it| _ = unclaimed.remove(&it));
    ir_cases.retain(|path| selected(path) && arguments.stage.is_none());
    let judge = |path: &&PathBuf| {
        Vec::from_iter(
            ir_case::check(path, arguments.bless).err().map(|fault| format!("{fault:#}")),
        )
    };
    verdicts.extend(judge_all(&ir_cases, |path| path, judge, arguments));

    for path in unclaimed.into_iter().filter(|path| selected(path) && arguments.stage.is_none()) {
        if arguments.bless {
            std::fs::remove_file(&path)?;
            println!("deleted test-suite/{}", path.display());
        } else {
            let faults = vec!["no case asks for this snapshot".to_owned()];
            verdicts.push(Verdict { path, faults });
        }
    }
    Ok(verdicts)
}

fn suite_files() -> Result<Vec<PathBuf>> {
    let entries = WalkDir::new(".").sort_by_file_name().into_iter();
    entries.map(|entry| Ok(entry?.path().strip_prefix(".")?.to_owned())).collect()
}

fn judge_all<Subject: Sync>(
    cases: &[Subject],
    path_of: fn(&Subject) -> &PathBuf,
    faults_of: impl Fn(&Subject) -> Vec<String> + Sync,
    arguments: &Arguments,
) -> Vec<Verdict> {
    let judge_one = |case: &Subject, watch: &Watch| {
        let name = path_of(case).display().to_string();
        if arguments.verbose {
            eprintln!("{name}");
        }
        let judge = AssertUnwindSafe(|| faults_of(case));
        let faults = watch.task(name, || catch_unwind(judge));
        let faults = faults.unwrap_or_else(|_| vec!["the compiler panicked".to_owned()]);
        Verdict { path: path_of(case).clone(), faults }
    };
    Watch::over(|watch| {
        cases.par_iter().with_max_len(1).map(|case| judge_one(case, watch)).collect()
    })
}
