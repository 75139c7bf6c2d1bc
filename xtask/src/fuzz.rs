//! `cargo xtask fuzz`: checks of the compiler on generated programs.
//!
//! Each check makes a case from a seed, works out by its own means what the compiler must do with it,
//! and shrinks the case if the compiler does otherwise. The compiler is reached through the driver
//! alone. `docs/testing.md` says what each check shows.

mod compiler;
mod exactness;
mod handlers;
mod interpret;
mod layout;
mod nothing_lost;
mod print;
mod runs;
mod shrink;
mod soundness;
mod syntax;

use std::collections::BTreeMap;
use std::ops::Range;

use clap::ValueEnum;
use fastrand::Rng;
use rayon::prelude::*;

use self::runs::Runs;
use self::shrink::{Shrink, minimise};

/// How many programs each check gets in `cargo xtask test`.
const BRIEF: u64 = 150;
/// How many cases share their compilations.
const BATCH: usize = 50;
/// The IR and Cranelift's are verified in one batch of this many, as that adds half to the cost.
const VERIFY_EVERY: usize = 4;
/// How many kinds of fault are shrunk and shown for one check.
const MOST_SHOWN: usize = 8;

/// Which checks to run, and on which programs.
#[derive(Debug, clap::Args)]
pub(crate) struct Arguments {
    /// Run only these checks
    checks: Vec<Name>,
    /// How many programs each check gets
    #[arg(long, default_value_t = 100_000)]
    count: u64,
    /// The seed of the first program; the others follow it
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// Print each program before it is compiled
    #[arg(long)]
    verbose: bool,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
enum Name {
    Exactness,
    Soundness,
    NothingLost,
    Layout,
}

/// A generated case, and the way to judge the compiler by it.
trait Check: Shrink {
    const TITLE: &str;
    /// A verdict, and the share of cases in percent that must get it. Without this floor, a compiler
    /// could pass by refusing every program.
    const FLOOR: (Verdict, u64);

    fn generate(random: &mut Rng) -> Self;
    fn source(&self) -> String;
    fn judge(&self, runs: &mut Runs) -> Result<Verdict, Fault>;
}

/// How a case went when the compiler did nothing wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Verdict {
    /// The checker accepted the program as it was generated.
    Accepted,
    /// It accepted the program once the parts with errors were cut out, or missing cases put in.
    Mended,
    /// It accepted no part that could be run.
    Refused,
    /// The program is of no use to the check.
    Skipped,
}

/// Something that the compiler did wrong.
#[derive(Debug)]
struct Fault {
    /// What stays the same while the case shrinks.
    kind: String,
    detail: String,
    /// The program that shows it.
    source: String,
}

impl Fault {
    fn new(kind: impl Into<String>, detail: impl Into<String>, source: &str) -> Self {
        Self { kind: kind.into(), detail: detail.into(), source: source.to_owned() }
    }
}

/// Runs the checks at length, and says whether all passed.
pub(crate) fn run(arguments: &Arguments) -> bool {
    let checks =
        if arguments.checks.is_empty() { Name::value_variants() } else { &arguments.checks };
    let seeds = arguments.seed..arguments.seed.saturating_add(arguments.count);
    !run_all(checks, &seeds, arguments.verbose).contains(&false)
}

/// Runs each check on a few programs, and says of each whether it passed.
pub(crate) fn run_briefly() -> Vec<bool> {
    run_all(Name::value_variants(), &(0..BRIEF), false)
}

fn run_all(checks: &[Name], seeds: &Range<u64>, verbose: bool) -> Vec<bool> {
    let run = |name: &Name| match name {
        Name::Exactness => run_check::<exactness::Case>(seeds, verbose),
        Name::Soundness => run_check::<soundness::Case>(seeds, verbose),
        Name::NothingLost => run_check::<nothing_lost::Case>(seeds, verbose),
        Name::Layout => run_check::<layout::Case>(seeds, verbose),
    };
    compiler::with_quiet_panics(|| checks.iter().map(run).collect())
}

/// Does some work, and takes a panic in it for a fault in the program that `source` gives.
fn guarded<R>(
    work: impl FnOnce() -> Result<R, Fault>,
    source: impl FnOnce() -> String,
) -> Result<R, Fault> {
    compiler::catch_panic(work).unwrap_or_else(|panic| {
        Err(Fault::new(format!("a panic at {}", panic.place), panic.message, &source()))
    })
}

fn judge(case: &impl Check, runs: &mut Runs) -> Result<Verdict, Fault> {
    guarded(|| case.judge(runs), || case.source())
}

fn judge_alone(case: &impl Check) -> Result<Verdict, Fault> {
    judge(case, &mut Runs::AtOnce)
}

fn judge_batch(cases: &[impl Check], verify: bool) -> Vec<Result<Verdict, Fault>> {
    let mut runs = Runs::Later(BTreeMap::new());
    let mut outcomes: Vec<_> = cases.iter().map(|case| judge(case, &mut runs)).collect();
    if let Err(fault) = guarded(|| runs.finish(verify), String::new) {
        let failures = |outcomes: &[Result<_, _>]| outcomes.iter().filter(|it| it.is_err()).count();
        let before = failures(&outcomes);
        outcomes = cases.iter().map(judge_alone).collect();
        if failures(&outcomes) == before {
            outcomes[0] = Err(fault);
        }
    }
    outcomes
}

fn run_check<Case: Check>(seeds: &Range<u64>, verbose: bool) -> bool {
    let generate = |seed| Case::generate(&mut Rng::with_seed(seed));
    let batch = |(index, seeds): (usize, &[u64])| {
        let cases: Vec<_> = seeds.iter().copied().map(generate).collect();
        for (seed, case) in seeds.iter().zip(&cases).filter(|_| verbose) {
            println!("# seed {seed}\n{}", case.source());
        }
        judge_batch(&cases, index % VERIFY_EVERY == 0)
    };
    let seeds: Vec<_> = seeds.clone().collect();
    let outcomes: Vec<_> = seeds.par_chunks(BATCH).enumerate().flat_map_iter(batch).collect();

    let mut verdicts: BTreeMap<Verdict, u64> = BTreeMap::new();
    let mut faults: BTreeMap<String, Vec<u64>> = BTreeMap::new();
    for (seed, outcome) in seeds.into_iter().zip(outcomes) {
        match outcome {
            Ok(verdict) => *verdicts.entry(verdict).or_default() += 1,
            Err(fault) => faults.entry(fault.kind).or_default().push(seed),
        }
    }
    for (kind, seeds) in faults.iter().take(MOST_SHOWN) {
        println!(
            "FAILED {}: {kind}, on {} programs, first with seed {}",
            Case::TITLE,
            seeds.len(),
            seeds[0]
        );
        show_smallest(generate(seeds[0]), kind);
    }
    summarise::<Case>(&verdicts, faults.values().map(Vec::len).sum())
}

fn show_smallest(case: impl Check, kind: &str) {
    let smallest = minimise(case, |case| judge_alone(case).is_err_and(|fault| fault.kind == kind));
    if let Err(fault) = judge_alone(&smallest) {
        fault.detail.lines().for_each(|line| println!("    # {line}"));
        fault.source.lines().for_each(|line| println!("    {line}"));
        println!();
    }
}

/// Prints the counts of a check, and says whether it passed.
fn summarise<Case: Check>(verdicts: &BTreeMap<Verdict, u64>, failed: usize) -> bool {
    let total = verdicts.values().sum::<u64>() + failed as u64;
    let share = |(verdict, &count): (&Verdict, &u64)| {
        format!("{count} {verdict:?} ({:.1}%), ", 100.0 * count as f64 / total as f64)
            .to_lowercase()
    };
    let shares: String = verdicts.iter().map(share).collect();
    println!("{}: {total} programs, {shares}{failed} with faults", Case::TITLE);

    // A few programs say nothing about a share.
    let (verdict, floor) = Case::FLOOR;
    let is_too_low = total >= BRIEF && 100 * verdicts.get(&verdict).unwrap_or(&0) < floor * total;
    if is_too_low {
        println!(
            "FAILED {}: fewer than {floor}% were {}",
            Case::TITLE,
            format!("{verdict:?}").to_lowercase()
        );
    }
    failed == 0 && !is_too_low
}
