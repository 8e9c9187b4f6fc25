//! The one deadline of a run, and its count of work.

use std::cell::Cell;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, Ordering};

/// The work between two looks at the clock.
const POLL_INTERVAL: u64 = 200_000;
/// The work that a first solution may take whatever the limits.
const GRACE: u64 = 200_000_000;

/// A limit was reached, and the computation gave up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stopped;

/// A new thread with as much stack as the main one usually has, so that what runs there runs here.
pub fn new_thread() -> std::thread::Builder {
    std::thread::Builder::new().stack_size(8 << 20)
}

/// One of several parts of a job.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Share {
    /// Which one, from 0.
    pub index: usize,
    /// How many there are.
    pub count: usize,
}

impl Share {
    /// The job in one piece.
    pub const WHOLE: Self = Self { index: 0, count: 1 };
    /// Below this work, starting threads takes longer than they save.
    pub const LEAST_WORK: u64 = 400_000;

    /// Each number belongs to exactly one share.
    #[inline]
    pub fn owns(self, number: usize) -> bool {
        self.count == 1 || number % self.count == self.index
    }
}

/// Counts work, and now and then asks whether the run must stop.
///
/// A unit of work is meant to take about a nanosecond. Unlike time, work is the same in every
/// repeat of a run, so it is what the solver's decisions may depend on.
pub struct Budget<'a> {
    must_stop: &'a (dyn Fn() -> bool + Sync),
    work: Cell<u64>,
    next_poll: Cell<u64>,
    stopped: Cell<bool>,
    most_work: u64,
    odometer: Option<&'a AtomicU64>,
}

impl<'a> Budget<'a> {
    /// A budget that ends, for good, once `must_stop` returns true.
    pub fn new(must_stop: &'a (dyn Fn() -> bool + Sync)) -> Self {
        Self {
            must_stop,
            work: Cell::new(0),
            next_poll: Cell::new(0),
            stopped: Cell::new(false),
            most_work: u64::MAX,
            odometer: None,
        }
    }

    /// The budget that also ends after about so much work.
    pub fn up_to(self, most_work: u64) -> Self {
        Self { most_work, ..self }
    }

    /// A budget with the same limits and the same work so far, which counts on by itself.
    pub fn fork(&self) -> Self {
        Self { work: self.work.clone(), most_work: self.most_work, ..Self::new(self.must_stop) }
    }

    /// The budget that now and then shows its work to other threads.
    pub fn shown_on(self, odometer: &'a AtomicU64) -> Self {
        odometer.store(self.work(), Ordering::Relaxed);
        Self { odometer: Some(odometer), ..self }
    }

    /// Runs a job on each of some parts, each on a thread of its own, and returns the results in
    /// the order of the parts. Like the time taken, the work is that of the longest job.
    pub fn in_parallel<P: Send, R: Send>(
        &self,
        parts: impl IntoIterator<Item = P>,
        job: impl Fn(Share, P, &Budget) -> R + Sync,
    ) -> Vec<R> {
        let parts = Vec::from_iter(parts.into_iter().map(|part| (part, self.fork())));
        let (count, waiting) = (parts.len(), Mutex::new(parts.into_iter().enumerate()));
        let next = || waiting.lock().ok()?.next();
        let serve = || {
            let run = |(index, (part, budget)): (usize, (P, Budget))| {
                (index, job(Share { index, count }, part, &budget), budget.work())
            };
            Vec::from_iter(std::iter::from_fn(next).map(run))
        };
        let mut done = std::thread::scope(|scope| {
            // If the system refuses a thread, the others do its part.
            let spawn = |_| new_thread().spawn_scoped(scope, serve).ok();
            let (others, mut done) = (Vec::from_iter((1..count).filter_map(spawn)), serve());
            for other in others {
                done.extend(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            }
            done
        });
        self.work.set(done.iter().map(|part| part.2).fold(self.work(), u64::max));
        done.sort_by_key(|part| part.0);
        done.into_iter().map(|part| part.1).collect()
    }

    /// A budget that never ends.
    pub fn unlimited() -> Self {
        Self::new(&|| false)
    }

    /// Records work, and fails if the run must stop.
    #[inline]
    pub fn spend(&self, work: usize) -> Result<(), Stopped> {
        self.work.set(self.work.get() + work as u64);
        if self.work.get() >= self.next_poll.get() { self.poll() } else { Ok(()) }
    }

    /// Runs something that should finish even past the deadline, such as a first solution. It is
    /// stopped only after a fraction of a second, and its work does not count.
    pub fn with_grace<T>(&self, run: impl FnOnce(&Budget) -> T) -> T {
        run(&Budget { next_poll: Cell::new(GRACE), ..Budget::new(self.must_stop) })
    }

    /// The work so far.
    pub fn work(&self) -> u64 {
        self.work.get()
    }

    #[cold]
    fn poll(&self) -> Result<(), Stopped> {
        self.odometer.inspect(|odometer| odometer.store(self.work(), Ordering::Relaxed));
        if self.stopped.get() || self.work.get() > self.most_work || (self.must_stop)() {
            self.stopped.set(true);
            return Err(Stopped);
        }
        self.next_poll.set(self.work.get() + POLL_INTERVAL);
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn grace_delays_the_stop_but_does_not_lift_it() {
        let spent = Budget::new(&|| true)
            .with_grace(|budget| [GRACE - 1, 1].map(|work| budget.spend(work as usize)));
        assert_eq!(spent, [Ok(()), Err(Stopped)]);
    }

    #[test]
    fn parallel_jobs_keep_their_order_and_cost_the_longest() {
        let budget = Budget::unlimited();
        budget.spend(5).unwrap();
        let shares = budget.in_parallel([10, 30, 20], |share, work, own| {
            own.spend(work).map(|()| (share.index, share.count, work))
        });
        assert_eq!(shares, [(0, 3, 10), (1, 3, 30), (2, 3, 20)].map(Ok));
        assert_eq!(budget.work(), 35);
    }

    #[test]
    fn a_budget_stays_stopped() {
        let signal = std::sync::atomic::AtomicBool::new(false);
        let must_stop = || signal.swap(false, Ordering::Relaxed);
        let budget = Budget::new(&must_stop);
        assert_eq!(budget.spend(1), Ok(()));
        signal.store(true, Ordering::Relaxed);
        assert_eq!(budget.spend(POLL_INTERVAL as usize), Err(Stopped));
        assert_eq!(budget.spend(0), Err(Stopped));
    }
}
