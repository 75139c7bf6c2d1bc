//! What `--timings` prints.

use std::time::Duration;

use whittle_driver::Timing;

use crate::console::print_error;

/// Writes a line for each stage and pass to standard error, and one for their sum.
pub(crate) fn print_timings(timings: &[Timing]) {
    let total: Duration = timings.iter().map(|timing| timing.time).sum();
    let rows = timings.iter().map(|timing| (timing.name, timing.time)).chain([("total", total)]);
    let line = |(name, time): (&str, Duration)| {
        format!("{name:<14}{:>10.3} ms\n", time.as_secs_f64() * 1000.0)
    };
    print_error(&rows.map(line).collect::<String>());
}
