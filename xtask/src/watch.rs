//! Names the tasks that take long, so that a hang in the compiler can be traced to its input.
//!
//! A slow task is never stopped or failed, since the machine may only be busy.

use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard};
use std::time::{Duration, Instant};

/// The watch looks at this interval, and names the tasks that have taken at least as long.
const PATIENCE: Duration = Duration::from_secs(30);

/// The tasks in progress, each with its start.
#[derive(Default)]
pub(crate) struct Watch(Mutex<BTreeSet<(Instant, String)>>);

impl Watch {
    /// Runs `work`, while another thread names its slow tasks on standard error.
    pub(crate) fn over<R>(work: impl FnOnce(&Self) -> R) -> R {
        let watch = &Self::default();
        std::thread::scope(|scope| {
            // Dropping the sender ends the thread.
            let (_sender, receiver) = mpsc::channel::<()>();
            scope.spawn(move || {
                while receiver.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
                    watch.complaints(PATIENCE).iter().for_each(|line| eprintln!("{line}"));
                }
            });
            work(watch)
        })
    }

    /// Runs one task.
    pub(crate) fn task<R>(&self, name: String, work: impl FnOnce() -> R) -> R {
        let task = (Instant::now(), name);
        self.tasks().insert(task.clone());
        // A task that panics is over too.
        let result = catch_unwind(AssertUnwindSafe(work));
        self.tasks().remove(&task);
        result.unwrap_or_else(|panic| resume_unwind(panic))
    }

    fn complaints(&self, patience: Duration) -> Vec<String> {
        let complaint = |(start, name): &(Instant, String)| {
            let taken = start.elapsed();
            (taken >= patience)
                .then(|| format!("still running after {} s: {name}", taken.as_secs()))
        };
        self.tasks().iter().filter_map(complaint).collect()
    }

    fn tasks(&self) -> MutexGuard<'_, BTreeSet<(Instant, String)>> {
        self.0.lock().expect("nothing panics while it holds the lock")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_only_the_slow_tasks_in_progress() {
        Watch::over(|watch| {
            watch.task("finished".to_owned(), || {});
            assert!(catch_unwind(|| watch.task("failed".to_owned(), || panic!())).is_err());
            watch.task("stuck".to_owned(), || {
                let complaints = watch.complaints(Duration::ZERO);
                assert!(matches!(&complaints[..], [only] if only.ends_with(" s: stuck")));
                assert!(watch.complaints(Duration::MAX).is_empty());
            });
        });
    }
}
