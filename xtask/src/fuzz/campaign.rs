//! Runs one check on a range of seeds, and reports how they went.
//!
//! A run may last an hour, so each new kind of fault, and each program that takes long, is
//! announced at once with the command that repeats it. The faults are shrunk at the end.

use std::collections::BTreeMap;
use std::marker::PhantomData;
use std::ops::Range;
use std::sync::Mutex;
use std::time::Instant;

use fastrand::Rng;
use rayon::prelude::*;

use super::harness::{Batch, Harness};
use super::shrink::minimise;
use super::{Arguments, BRIEF, Check, Fault, Verdict, panics};
use crate::watch::Watch;

/// How many cases share their compilations.
const BATCH: usize = 50;
/// The IR and Cranelift's are verified in one batch of this many, as that adds half to the cost.
const VERIFY_EVERY: usize = 4;
/// How many kinds of fault are shrunk and shown for one check.
const MOST_SHOWN: usize = 8;
/// Progress is announced after each so many cases.
const PROGRESS_EVERY: u64 = 10_000;

type Seeds = Range<u64>;

/// How one case went.
type Outcome = Result<Verdict, Failure>;

/// A fault, and the seeds that it takes to show it: one, or else a whole batch.
struct Failure {
    fault: Fault,
    seeds: Seeds,
}

/// The failures of one kind.
struct Failures {
    count: u64,
    /// The one with the lowest seed.
    first: Failure,
}

#[derive(Default)]
struct Tally {
    total: u64,
    verdicts: BTreeMap<Verdict, u64>,
    failures: BTreeMap<String, Failures>,
}

pub(super) struct Campaign<'a, Case> {
    arguments: &'a Arguments,
    watch: &'a Watch,
    check: PhantomData<fn() -> Case>,
}

impl<'a, Case: Check> Campaign<'a, Case> {
    pub(super) fn new(arguments: &'a Arguments, watch: &'a Watch) -> Self {
        Self { arguments, watch, check: PhantomData }
    }

    /// Runs the check, prints its faults and its counts, and says whether it passed.
    pub(super) fn run(&self) -> bool {
        let tally = self.judge_all();
        for (kind, Failures { count, first }) in tally.failures.iter().take(MOST_SHOWN) {
            let command = self.command(&first.seeds);
            println!("FAILED {}: {kind}, on {count} programs, first by {command}", Case::NAME);
            let smallest = self.shrink(first);
            let Fault { detail, source, .. } = smallest.as_ref().unwrap_or(&first.fault);
            detail.lines().for_each(|line| println!("    # {line}"));
            source.lines().for_each(|line| println!("    {line}"));
            println!();
        }
        println!("{}: {}", Case::NAME, tally.summary());
        let accepts_enough = tally.accepts(Case::LEAST_ACCEPTED);
        if !accepts_enough {
            println!("FAILED {}: fewer than {}% were accepted", Case::NAME, Case::LEAST_ACCEPTED);
        }
        tally.failures.is_empty() && accepts_enough
    }

    fn judge_all(&self) -> Tally {
        const UNPOISONED: &str = "nothing panics while it holds the lock";
        let end = self.arguments.seed.saturating_add(self.arguments.count);
        let starts = (self.arguments.seed..end).step_by(BATCH);
        let tally = Mutex::new(Tally::default());
        starts.enumerate().par_bridge().for_each(|(index, start)| {
            let seeds = start..end.min(start.saturating_add(BATCH as u64));
            let outcomes = if self.arguments.verbose {
                self.judge_singly(seeds)
            } else {
                self.judge_together(seeds, Batch::new(index % VERIFY_EVERY == 0))
            };
            let mut tally = tally.lock().expect(UNPOISONED);
            for outcome in outcomes {
                self.announce(&outcome, &tally);
                tally.record(outcome);
            }
        });
        tally.into_inner().expect(UNPOISONED)
    }

    /// Says what is new about an outcome that is about to be recorded.
    fn announce(&self, outcome: &Outcome, tally: &Tally) {
        if let Err(Failure { fault, seeds }) = outcome
            && !tally.failures.contains_key(&fault.kind)
        {
            eprintln!("found {}, by {}", fault.kind, self.command(seeds));
        }
        if tally.total > 0 && tally.total.is_multiple_of(PROGRESS_EVERY) {
            eprintln!("{}: {} of {} programs done", Case::NAME, tally.total, self.arguments.count);
        }
    }

    fn judge_singly(&self, seeds: Seeds) -> Vec<Outcome> {
        seeds.map(|seed| self.judge(seed, None)).collect()
    }

    /// Judges some cases with one compilation for all their runs, and singly if that goes wrong.
    fn judge_together(&self, seeds: Seeds, mut batch: Batch) -> Vec<Outcome> {
        let together: Vec<_> =
            seeds.clone().map(|seed| self.judge(seed, Some(&mut batch))).collect();
        let run = || panics::catch(|| batch.run(), String::new);
        let Err(fault) = self.watch.task(self.command(&seeds), run) else { return together };

        let mut singly = self.judge_singly(seeds.clone());
        let failed = |outcomes: &[Outcome]| outcomes.iter().filter(|it| it.is_err()).count();
        // If no case fails alone, the fault is counted in the place of one that passed.
        if failed(&singly) == failed(&together)
            && let Some(passed) = singly.iter_mut().find(|outcome| outcome.is_ok())
        {
            let fault = Fault { kind: format!("{}, only in a batch", fault.kind), ..fault };
            *passed = Err(Failure { fault, seeds });
        }
        singly
    }

    fn judge(&self, seed: u64, batch: Option<&mut Batch>) -> Outcome {
        let (case, seeds) = (Self::generate(seed), seed..seed + 1);
        if self.arguments.verbose {
            println!("# seed {seed}\n{}", case.source());
        }
        let outcome = self.watch.task(self.command(&seeds), || self.judge_case(&case, batch));
        outcome.map_err(|fault| Failure { fault, seeds })
    }

    fn judge_case(&self, case: &Case, batch: Option<&mut Batch>) -> Result<Verdict, Fault> {
        let other_build = self.arguments.whittle.as_deref();
        let harness = &mut Harness { watch: self.watch, batch, other_build };
        panics::catch(|| case.judge(harness), || case.source())
    }

    /// The same kind of fault in the smallest case that can be found in time, if one case shows it.
    fn shrink(&self, Failure { fault, seeds }: &Failure) -> Option<Fault> {
        let same_fault = |case: &Case| {
            self.judge_case(case, None).err().filter(|found| found.kind == fault.kind)
        };
        let start = Instant::now();
        let has_time = || start.elapsed().as_secs() < self.arguments.shrink_seconds;
        let fails = |case: &Case| has_time() && same_fault(case).is_some();
        let smallest = minimise(Self::generate(seeds.start), fails);
        if !has_time() {
            println!("    # Shrinking ran out of time; `--shrink-seconds` gives it more.");
        }
        same_fault(&smallest)
    }

    fn generate(seed: u64) -> Case {
        Case::generate(&mut Rng::with_seed(seed))
    }

    /// The command that judges just these seeds.
    fn command(&self, seeds: &Seeds) -> String {
        let (seed, count) = (seeds.start, seeds.end - seeds.start);
        let other = self.arguments.whittle.iter();
        let other: String = other.map(|path| format!(" --whittle {}", path.display())).collect();
        format!("`cargo xtask fuzz {} --seed {seed} --count {count}{other}`", Case::NAME)
    }
}

impl Tally {
    fn record(&mut self, outcome: Outcome) {
        self.total += 1;
        match outcome {
            Ok(verdict) => *self.verdicts.entry(verdict).or_default() += 1,
            Err(failure) => self.record_failure(failure),
        }
    }

    fn record_failure(&mut self, failure: Failure) {
        let Some(failures) = self.failures.get_mut(&failure.fault.kind) else {
            self.failures.insert(failure.fault.kind.clone(), Failures { count: 1, first: failure });
            return;
        };
        failures.count += 1;
        if failure.seeds.start < failures.first.seeds.start {
            failures.first = failure;
        }
    }

    /// Whether this percentage of the cases was accepted, or there are too few to tell.
    fn accepts(&self, percent: u64) -> bool {
        let accepted = self.verdicts.get(&Verdict::Accepted).unwrap_or(&0);
        self.total < BRIEF || 100 * accepted >= percent * self.total
    }

    fn summary(&self) -> String {
        let share = |(verdict, &count): (&Verdict, &u64)| {
            let percent = 100.0 * count as f64 / self.total as f64;
            format!("{count} {verdict:?} ({percent:.1}%), ").to_lowercase()
        };
        let shares: String = self.verdicts.iter().map(share).collect();
        let failed: u64 = self.failures.values().map(|failures| failures.count).sum();
        format!("{} programs, {shares}{failed} with faults", self.total)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fuzz::shrink::Shrink;

    /// A number below 100, which is a fault from `BOUND` up and is otherwise refused.
    #[derive(Clone)]
    struct Number<const BOUND: u8>(u8);

    impl<const BOUND: u8> Shrink for Number<BOUND> {
        fn smaller(&self) -> Vec<Self> {
            (0..self.0).map(Self).collect()
        }
    }

    impl<const BOUND: u8> Check for Number<BOUND> {
        const NAME: &str = "numbers";
        const LEAST_ACCEPTED: u64 = 1;

        fn generate(random: &mut Rng) -> Self {
            Self(random.u8(..100))
        }

        fn source(&self) -> String {
            self.0.to_string()
        }

        fn judge(&self, _: &mut Harness) -> Result<Verdict, Fault> {
            assert!(self.0 < BOUND);
            Ok(Verdict::Refused)
        }
    }

    #[test]
    fn a_panic_is_a_fault_with_its_first_seed_and_its_smallest_case() {
        type Numbers<'a> = Campaign<'a, Number<80>>;
        let arguments = Arguments { shrink_seconds: u64::MAX, ..Arguments::brief() };
        let watch = Watch::default();
        let campaign = Numbers::new(&arguments, &watch);
        let (_, failures) = campaign.judge_all().failures.pop_first().unwrap();
        let failing: Vec<_> = (0..BRIEF).filter(|&seed| Numbers::generate(seed).0 >= 80).collect();
        assert_eq!(failures.count, failing.len() as u64);
        assert_eq!(failures.first.seeds, failing[0]..failing[0] + 1);
        assert_eq!(campaign.shrink(&failures.first).unwrap().source, "80");
    }

    #[test]
    fn refusing_every_program_does_not_pass() {
        let (arguments, watch) = (Arguments::brief(), Watch::default());
        let campaign = Campaign::<Number<100>>::new(&arguments, &watch);
        assert_eq!(
            campaign.judge_all().summary(),
            "150 programs, 150 refused (100.0%), 0 with faults"
        );
        assert!(!campaign.run());
    }
}
