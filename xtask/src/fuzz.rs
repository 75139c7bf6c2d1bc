//! `cargo xtask fuzz`: checks of the compiler on generated programs.
//!
//! Each check makes a case from a seed, works out by its own means what the compiler must do with
//! it, and shrinks the case if the compiler does otherwise. The checks share no code with the
//! compiler. `docs/testing.md` says what each check shows.

mod abilities;
mod campaign;
mod compiler;
mod composition;
mod exactness;
mod handlers;
mod harness;
mod interpret;
mod layout;
mod nothing_lost;
mod panics;
mod print;
mod released;
mod shrink;
mod soundness;
mod syntax;

use std::path::PathBuf;

use anyhow::{Context, Result};
use clap::ValueEnum;
use fastrand::Rng;

use self::campaign::Campaign;
use self::exactness::closing;
use self::handlers::Style;
use self::harness::Harness;
use self::shrink::Shrink;
use self::syntax::Program;
use crate::watch::Watch;

/// How many programs each check gets in `cargo xtask test`.
const BRIEF: u64 = 150;
/// How long a fault is shrunk for, unless `--shrink-seconds` says otherwise.
const SHRINK_SECONDS: u64 = 60;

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
    /// Stop shrinking a fault after this long
    #[arg(long, default_value_t = SHRINK_SECONDS, value_name = "SECONDS")]
    shrink_seconds: u64,
    /// Print each program, and then compile it on its own
    #[arg(long)]
    verbose: bool,
    /// The `whittle` binary that the check `released` compares with
    #[arg(long, value_name = "PATH")]
    whittle: Option<PathBuf>,
}

impl Arguments {
    fn brief() -> Self {
        let shrink_seconds = SHRINK_SECONDS;
        Self {
            checks: Vec::new(),
            count: BRIEF,
            seed: 0,
            shrink_seconds,
            verbose: false,
            whittle: None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum Name {
    Exactness,
    Closing,
    Soundness,
    NothingLost,
    Layout,
    Composition,
    Abilities,
    Released,
}

/// A generated case, and the way to judge the compiler by it.
trait Check: Shrink {
    /// What the command line calls the check.
    const NAME: &str;
    /// The percentage of cases that must be [accepted](Verdict::Accepted). Without this floor, a
    /// compiler could pass by refusing every program.
    const LEAST_ACCEPTED: u64;

    fn generate(random: &mut Rng) -> Self;
    fn source(&self) -> String;
    fn judge(&self, harness: &mut Harness) -> Result<Verdict, Fault>;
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
pub(crate) fn run(arguments: &Arguments) -> Result<bool> {
    Ok(!run_each(arguments)?.contains(&false))
}

/// Runs each check on a few programs, and says of each whether it passed.
pub(crate) fn run_briefly() -> Result<Vec<bool>> {
    run_each(&Arguments::brief())
}

fn run_each(arguments: &Arguments) -> Result<Vec<bool>> {
    let mut checks = arguments.checks.clone();
    if checks.is_empty() {
        let can_run = |name: &&Name| **name != Name::Released || arguments.whittle.is_some();
        checks.extend(Name::value_variants().iter().filter(can_run));
    }
    Watch::over(|watch| {
        panics::silence(|| checks.iter().map(|&name| run_one(name, arguments, watch)).collect())
    })
}

fn run_one(name: Name, arguments: &Arguments, watch: &Watch) -> Result<bool> {
    Ok(match name {
        Name::Exactness => Campaign::<exactness::Case>::new(arguments, watch).run(),
        Name::Closing => Campaign::<closing::Case>::new(arguments, watch).run(),
        Name::Soundness => Campaign::<soundness::Case>::new(arguments, watch).run(),
        Name::NothingLost => Campaign::<nothing_lost::Case>::new(arguments, watch).run(),
        Name::Layout => Campaign::<layout::Case>::new(arguments, watch).run(),
        Name::Composition => Campaign::<composition::Case>::new(arguments, watch).run(),
        Name::Abilities => Campaign::<abilities::Case>::new(arguments, watch).run(),
        Name::Released => {
            let other = arguments.whittle.as_ref().context("`released` needs `--whittle PATH`")?;
            released::compare_on_suite(other)?
                & Campaign::<released::Case>::new(arguments, watch).run()
        }
    })
}

/// A program from any of the generators.
fn any_program(random: &mut Rng) -> Program {
    match random.u8(..8) {
        0 => exactness::Case::generate(random).total_program(),
        1 => closing::Case::generate(random).program(&[]),
        2..5 => handlers::generate(random, Style::Plain),
        _ => handlers::generate(random, Style::Refined),
    }
}

/// One of some choices. A choice that is listed twice is twice as likely.
fn pick<Choice: Copy>(random: &mut Rng, choices: &[Choice]) -> Choice {
    choices[random.usize(..choices.len())]
}
