//! Spreads work over threads, but only when there is enough of it to pay for starting them.

use std::num::NonZeroUsize;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, OnceLock};

use rayon::prelude::*;
use rayon::{Scope, ThreadPool, ThreadPoolBuilder};
use whittle_mono::Scheduler;

/// Less source text than this is compiled sooner than threads can be started.
pub(crate) const PARALLEL_BYTES: usize = 32 * 1024;

/// More threads than this cost more to start and to idle than any program gains from them.
const MOST_THREADS: usize = 256;

/// The threads of one compilation. Each way to use them is told whether there is enough work to be
/// `worthwhile`, and otherwise stays on the calling thread.
#[derive(Debug)]
pub(crate) struct Workers {
    jobs: Option<NonZeroUsize>,
    /// The pool for a given number of jobs. It is `None` if the system refuses the threads.
    pool: OnceLock<Option<ThreadPool>>,
}

impl Workers {
    pub(crate) fn new(jobs: Option<NonZeroUsize>) -> Self {
        Self { jobs, pool: OnceLock::new() }
    }

    /// The results of `work` on each item, in the items' order.
    ///
    /// Threads take the costliest item that is left, so that they end at about the same time. The
    /// calling thread is one of them, and so is at work while the others start.
    pub(crate) fn map<Item: Send, Output: Send>(
        &self,
        items: Vec<Item>,
        worthwhile: bool,
        cost: impl Fn(&Item) -> usize,
        work: impl Fn(Item) -> Output + Sync,
    ) -> Vec<Output> {
        let Some(threads) = self.threads(worthwhile && items.len() > 1) else {
            return items.into_iter().map(work).collect();
        };
        let mut queue: Vec<_> = items.into_iter().enumerate().collect();
        queue.sort_by_cached_key(|(_, item)| cost(item));
        let count = queue.len();
        let (queue, done) = (Mutex::new(queue), Mutex::new(Vec::with_capacity(count)));
        threads.on_several(count, || {
            let take = || locked(&queue).pop();
            while let Some((position, item)) = take() {
                let output = work(item);
                locked(&done).push((position, output));
            }
        });
        let mut done = std::mem::take(&mut *locked(&done));
        done.sort_by_cached_key(|&(position, _)| position);
        done.into_iter().map(|(_, output)| output).collect()
    }

    /// Calls `work` on each node of a graph with no cycles, after all of the node's dependencies.
    pub(crate) fn in_dependency_order(
        &self,
        dependencies: &[Vec<usize>],
        worthwhile: bool,
        work: impl Fn(usize) + Sync,
    ) {
        let schedule = Schedule::new(dependencies, &work);
        let mut ready: Vec<_> =
            (0..dependencies.len()).filter(|&node| dependencies[node].is_empty()).collect();
        match self.threads(worthwhile) {
            Some(threads) => threads.install(|| {
                rayon::scope(|scope| ready.into_iter().for_each(|node| schedule.spawn(scope, node)))
            }),
            None => {
                while let Some(node) = ready.pop() {
                    ready.extend(schedule.run(node));
                }
            }
        }
    }

    /// Calls `work` with a scheduler that runs each of mono's passes on many functions at once.
    pub(crate) fn with_scheduler<Output: Send>(
        &self,
        worthwhile: bool,
        work: impl FnOnce(Scheduler) -> Output + Send,
    ) -> Output {
        match self.threads(worthwhile) {
            Some(threads) => {
                threads.install(|| work(|tasks, pass| tasks.par_iter_mut().for_each(pass)))
            }
            None => work(|tasks, pass| tasks.iter_mut().for_each(pass)),
        }
    }

    fn threads(&self, worthwhile: bool) -> Option<Threads<'_>> {
        match self.jobs.map(|jobs| jobs.get().min(MOST_THREADS)) {
            _ if !worthwhile => None,
            None => Some(Threads::Current),
            Some(1) => None,
            Some(jobs) => {
                let build = || ThreadPoolBuilder::new().num_threads(jobs).build().ok();
                self.pool.get_or_init(build).as_ref().map(Threads::Own)
            }
        }
    }
}

pub(crate) fn locked<Contents>(mutex: &Mutex<Contents>) -> MutexGuard<'_, Contents> {
    mutex.lock().expect("no work is done under a lock")
}

/// Where parallel work goes.
enum Threads<'a> {
    /// The pool that the caller is in, or else rayon's global one.
    Current,
    Own(&'a ThreadPool),
}

impl Threads<'_> {
    /// Runs `work` once on this thread and once on each of some others, `most` times in all.
    fn on_several(self, most: usize, work: impl Fn() + Sync) {
        fn share<'scope>(scope: &Scope<'scope>, times: usize, work: &'scope (dyn Fn() + Sync)) {
            (1..times).for_each(|_| scope.spawn(move |_| work()));
            work();
        }
        match self {
            Self::Current => {
                let times = most.min(rayon::current_num_threads());
                rayon::in_place_scope(|scope| share(scope, times, &work));
            }
            Self::Own(pool) => {
                let times = most.min(pool.current_num_threads());
                pool.in_place_scope(|scope| share(scope, times, &work));
            }
        }
    }

    fn install<Output: Send>(self, work: impl FnOnce() -> Output + Send) -> Output {
        match self {
            Self::Current => work(),
            Self::Own(pool) => pool.install(work),
        }
    }
}

/// Keeps count of what each node still waits for.
struct Schedule<'a> {
    waiting_for: Vec<AtomicUsize>,
    dependents: Vec<Vec<usize>>,
    work: &'a (dyn Fn(usize) + Sync),
}

impl<'a> Schedule<'a> {
    fn new(dependencies: &[Vec<usize>], work: &'a (dyn Fn(usize) + Sync)) -> Self {
        let mut dependents = vec![Vec::new(); dependencies.len()];
        for (node, needed) in dependencies.iter().enumerate() {
            needed.iter().for_each(|&dependency| dependents[dependency].push(node));
        }
        let waiting_for = dependencies.iter().map(|needed| needed.len().into()).collect();
        Self { waiting_for, dependents, work }
    }

    /// Does the work of a node, and gives the nodes that waited for nothing else.
    fn run(&self, node: usize) -> impl Iterator<Item = usize> {
        (self.work)(node);
        let released = |&next: &usize| self.waiting_for[next].fetch_sub(1, Ordering::AcqRel) == 1;
        self.dependents[node].iter().copied().filter(released)
    }

    fn spawn<'scope>(&'scope self, scope: &Scope<'scope>, node: usize) {
        scope.spawn(move |scope| self.run(node).for_each(|next| self.spawn(scope, next)));
    }
}
