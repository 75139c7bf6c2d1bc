//! How long each stage and pass has taken.

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// The time that has gone into one stage or pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Timing {
    /// The stage or the pass.
    pub name: &'static str,
    /// The time of all its runs together.
    pub time: Duration,
}

/// The timings of one compilation, in the order in which they began.
#[derive(Debug, Default)]
pub(crate) struct Timings(Mutex<Vec<Timing>>);

impl Timings {
    pub(crate) fn add(&self, name: &'static str, time: Duration) {
        let mut timings = self.locked();
        match timings.iter_mut().find(|timing| timing.name == name) {
            Some(timing) => timing.time += time,
            None => timings.push(Timing { name, time }),
        }
    }

    pub(crate) fn time<Output>(&self, name: &'static str, work: impl FnOnce() -> Output) -> Output {
        let start = Instant::now();
        let output = work();
        self.add(name, start.elapsed());
        output
    }

    pub(crate) fn to_vec(&self) -> Vec<Timing> {
        self.locked().clone()
    }

    fn locked(&self) -> MutexGuard<'_, Vec<Timing>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
