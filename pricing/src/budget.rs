//! The one deadline of a run, and its count of work.

use std::cell::Cell;

/// The work between two looks at the clock.
const POLL_INTERVAL: u64 = 200_000;
/// The work that a first solution may take whatever the limits.
const GRACE: u64 = 200_000_000;

/// A limit was reached, and the computation gave up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stopped;

/// Counts work, and now and then asks whether the run must stop.
///
/// A unit of work is meant to take about a nanosecond. Unlike time, work is the same in every
/// repeat of a run, so it is what the solver's decisions may depend on.
pub struct Budget<'a> {
    must_stop: &'a dyn Fn() -> bool,
    work: Cell<u64>,
    next_poll: Cell<u64>,
    stopped: Cell<bool>,
    most_work: u64,
}

impl<'a> Budget<'a> {
    /// A budget that ends, for good, once `must_stop` returns true.
    pub fn new(must_stop: &'a dyn Fn() -> bool) -> Self {
        Self {
            must_stop,
            work: Cell::new(0),
            next_poll: Cell::new(0),
            stopped: Cell::new(false),
            most_work: u64::MAX,
        }
    }

    /// The budget that also ends after about so much work.
    pub fn up_to(self, most_work: u64) -> Self {
        Self { most_work, ..self }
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
    fn a_budget_stays_stopped() {
        let signal = Cell::new(false);
        let must_stop = || signal.replace(false);
        let budget = Budget::new(&must_stop);
        assert_eq!(budget.spend(1), Ok(()));
        signal.set(true);
        assert_eq!(budget.spend(POLL_INTERVAL as usize), Err(Stopped));
        assert_eq!(budget.spend(0), Err(Stopped));
    }
}
