//! Runs commands, and finds their time, their memory and what they print.

use std::ffi::{OsStr, OsString};
use std::process::{Command, Stdio};
use std::time::Instant;

use anyhow::{Context, Result, ensure};
use wait4::Wait4;

/// A command is run again only while its runs so far have taken less than this.
const PATIENCE_SECONDS: f64 = 20.0;

/// A command that is quicker than this is run [`QUICK_FACTOR`] times as often, since its time
/// varies more.
const QUICK_SECONDS: f64 = 0.1;
const QUICK_FACTOR: usize = 8;

/// What a process took.
#[derive(Clone, Copy, Debug)]
pub(super) struct Cost {
    /// By the wall clock.
    pub(super) seconds: f64,
    /// The most that was resident at one time.
    pub(super) bytes: f64,
}

/// What a command that must succeed writes to standard output.
pub(super) fn output(command: &mut Command) -> Result<String> {
    let finished = command.output().with_context(|| format!("cannot start {command:?}"))?;
    let [output, errors] =
        [&finished.stdout, &finished.stderr].map(|text| String::from_utf8_lossy(text));
    ensure!(finished.status.success(), "{command:?} failed:\n{output}{errors}");
    Ok(output.into_owned())
}

/// Checks that two commands print the same.
pub(super) fn agree(first: &mut Command, second: &mut Command) -> Result<()> {
    let (ours, theirs) = (output(first)?, output(second)?);
    ensure!(ours == theirs, "{first:?} prints {ours:?}, but {second:?} prints {theirs:?}");
    Ok(())
}

/// The median costs of a command and perhaps another, which take turns.
pub(super) fn compare(
    runs: usize,
    first: Command,
    second: Option<Command>,
) -> Result<(Cost, Option<Cost>)> {
    let mut series: Vec<_> =
        [first].into_iter().chain(second).map(|one| (one, Vec::new())).collect();
    for _ in 0..runs {
        for (command, costs) in &mut series {
            if costs.iter().map(|cost: &Cost| cost.seconds).sum::<f64>() < PATIENCE_SECONDS {
                let trial = cost(command)?;
                costs.push(trial);
                let repeats = if trial.seconds < QUICK_SECONDS { QUICK_FACTOR } else { 1 };
                for _ in 1..repeats {
                    costs.push(cost(command)?);
                }
            }
        }
    }
    let mut medians = series.iter().map(|(_, costs)| Cost {
        seconds: median(costs.iter().map(|cost| cost.seconds)),
        bytes: median(costs.iter().map(|cost| cost.bytes)),
    });
    Ok((medians.next().context("nothing was run")?, medians.next()))
}

/// Has a fresh copy of this program run the command, because a child's peak memory starts at that
/// of its parent, and this process has held large workloads.
fn cost(command: &Command) -> Result<Cost> {
    let mut observer = Command::new(std::env::current_exe()?);
    observer.args(["bench", "--"]).arg(command.get_program()).args(command.get_args());
    let printed = output(observer.current_dir(command.get_current_dir().unwrap_or(".".as_ref())))?;
    let (seconds, bytes) = printed.trim().split_once(' ').context("no cost was printed")?;
    Ok(Cost { seconds: seconds.parse()?, bytes: bytes.parse()? })
}

/// Runs a command, and prints its seconds and bytes for [`cost`].
pub(super) fn observe(program: &OsStr, arguments: &[OsString]) -> Result<bool> {
    let start = Instant::now();
    let child = Command::new(program).args(arguments).stdout(Stdio::null()).spawn();
    let used = child.with_context(|| format!("cannot start {program:?}"))?.wait4()?;
    println!("{} {}", start.elapsed().as_secs_f64(), used.rusage.maxrss);
    Ok(used.status.success())
}

pub(super) fn median(samples: impl Iterator<Item = f64>) -> f64 {
    let mut sorted: Vec<f64> = samples.collect();
    sorted.sort_by(f64::total_cmp);
    sorted[(sorted.len() - 1) / 2].midpoint(sorted[sorted.len() / 2])
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_median_of_an_even_count_is_between_the_middle_two() {
        assert_eq!(super::median([9.0, 1.0, 2.0].into_iter()), 2.0);
        assert_eq!(super::median([9.0, 1.0, 2.0, 4.0].into_iter()), 3.0);
    }
}
