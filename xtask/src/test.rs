//! `cargo xtask test`: the crates' own tests, then every case of `test-suite/`.
//!
//! `docs/testing.md` describes the format of a case.

mod case;
mod crates;
mod execution;
mod intent;
mod judge;
mod snapshot;

use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use anyhow::{Context, Result};
use rayon::prelude::*;
use walkdir::WalkDir;

use self::case::Case;
use self::snapshot::View;

/// How often to name the cases that are still running, so that one that hangs can be found.
const PROGRESS_INTERVAL: Duration = Duration::from_secs(60);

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

/// Runs the tests, and says whether there were some and all passed.
pub(crate) fn run(arguments: &Arguments) -> Result<bool> {
    let workspace = Path::new(env!("CARGO_MANIFEST_DIR")).join("..");
    let everything = arguments.filters.is_empty() && arguments.stage.is_none();
    let mut tally = match everything && !arguments.suite_only {
        true => crates::test(&workspace)?,
        false => Tally::default(),
    };

    if everything && !arguments.suite_only {
        for passed in crate::fuzz::run_briefly() {
            *(if passed { &mut tally.passed } else { &mut tally.failed }) += 1;
        }
    }

    // Paths in snapshots start from the suite's folder.
    std::env::set_current_dir(workspace.join("test-suite")).context("cannot enter test-suite")?;
    for (path, faults) in run_suite(arguments)? {
        if faults.is_empty() {
            tally.passed += 1;
            continue;
        }
        tally.failed += 1;
        println!("FAILED test-suite/{}", path.display());
        faults.iter().flat_map(|fault| fault.lines()).for_each(|line| println!("    {line}"));
        println!();
    }
    println!("{} passed, {} failed", tally.passed, tally.failed);
    Ok(tally.failed == 0 && tally.passed > 0)
}

/// The faults of each case, and of each snapshot that belongs to no case.
fn run_suite(arguments: &Arguments) -> Result<Vec<(PathBuf, Vec<String>)>> {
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
                verdicts.push((path.clone(), vec![format!("{mistake:#}")]));
            }
        }
    }
    verdicts.retain(|(path, _)| selected(path));
    cases.retain(|case| {
        selected(&case.path) && arguments.stage.is_none_or(|view| case.snapshots.contains(&view))
    });
    verdicts.extend(judge_all(&cases, arguments));

    for path in unclaimed.into_iter().filter(|path| selected(path) && arguments.stage.is_none()) {
        match arguments.bless {
            true => std::fs::remove_file(&path)?,
            false => verdicts.push((path, vec!["no case asks for this snapshot".to_owned()])),
        }
    }
    Ok(verdicts)
}

fn suite_files() -> Result<Vec<PathBuf>> {
    let entries = WalkDir::new(".").sort_by_file_name().into_iter();
    entries.map(|entry| Ok(entry?.path().strip_prefix(".")?.to_owned())).collect()
}

fn judge_all(cases: &[Case], arguments: &Arguments) -> Vec<(PathBuf, Vec<String>)> {
    let running = &Mutex::new(BTreeSet::new());
    let running = || running.lock().expect("nothing panics while it holds the lock");
    let judge_one = |case: &Case| {
        if arguments.verbose {
            eprintln!("{}", case.path.display());
        }
        running().insert(case.path.clone());
        let faults = catch_unwind(AssertUnwindSafe(|| judge::faults(case, arguments)));
        running().remove(&case.path);
        (case.path.clone(), faults.unwrap_or_else(|_| vec!["the compiler panicked".to_owned()]))
    };
    std::thread::scope(|scope| {
        let (_at_work, finished) = mpsc::channel::<()>();
        scope.spawn(move || {
            while finished.recv_timeout(PROGRESS_INTERVAL) == Err(RecvTimeoutError::Timeout) {
                eprintln!("running {:?}", *running());
            }
        });
        cases.par_iter().with_max_len(1).map(judge_one).collect()
    })
}
