//! The limits that lie outside the search.

use std::fmt;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::time::{Duration, Instant};

use pickproof_budget::Budget;
use serde::{Deserialize, Serialize};

use crate::Settings;

/// Why a run ended. Both bounds are valid whatever the reason.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum StopReason {
    /// The search is complete.
    Finished,
    /// See [`Settings::time_limit`].
    TimeLimit,
    /// See [`Settings::node_limit`].
    NodeLimit,
    /// See [`Settings::memory_limit`].
    MemoryLimit,
    /// See [`Settings::gap`].
    Gap,
    /// See [`Settings::root_only`].
    RootOnly,
    /// By a signal, or through [`Solver::cancel_on`](crate::Solver::cancel_on).
    Interrupted,
    /// Some node could be neither closed nor split, because the LP failed or was too inexact.
    Stalled,
}

impl fmt::Display for StopReason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.serialize(f)
    }
}

/// The time between two looks at the memory in use, each of which is a system call.
const MEMORY_INTERVAL: Duration = Duration::from_millis(10);

/// Watches the limits that lie outside the search: time, memory and cancellation.
pub struct ResourceLimits<'a> {
    settings: &'a Settings,
    cancelled: Option<&'a AtomicBool>,
    start: Instant,
    /// In nanoseconds: the time that does not count, that which is kept back from the limit, and
    /// the elapsed time of the next look at memory.
    uncounted: AtomicU64,
    reserved: AtomicU64,
    next_memory_check: AtomicU64,
    peak_memory: AtomicU64,
    reached: OnceLock<StopReason>,
}

fn nanoseconds(duration: Duration) -> u64 {
    duration.as_nanos() as u64
}

impl<'a> ResourceLimits<'a> {
    pub fn start(settings: &'a Settings, cancelled: Option<&'a AtomicBool>) -> Self {
        let (uncounted, reserved, next_memory_check, peak_memory, reached) = Default::default();
        Self {
            settings,
            cancelled,
            start: Instant::now(),
            uncounted,
            reserved,
            next_memory_check,
            peak_memory,
            reached,
        }
    }

    pub fn elapsed(&self) -> Duration {
        self.start
            .elapsed()
            .saturating_sub(Duration::from_nanos(self.uncounted.load(Ordering::Relaxed)))
    }

    /// Keeps time back from the limit, for work before or after the search.
    pub fn reserve(&self, time: Duration) {
        self.reserved.fetch_add(nanoseconds(time), Ordering::Relaxed);
    }

    /// What the time limit leaves, if there is one.
    pub fn seconds_left(&self) -> Option<f64> {
        let reserved = Duration::from_nanos(self.reserved.load(Ordering::Relaxed));
        self.settings
            .time_limit
            .map(|limit| (limit - (self.elapsed() + reserved).as_secs_f64()).max(0.0))
    }

    /// Runs something that only a cancellation stops, and whose time does not count.
    pub fn off_the_clock(&self, work: &mut dyn FnMut(&Budget)) {
        let begin = Instant::now();
        work(&Budget::new(&|| self.is_cancelled()));
        self.uncounted.fetch_add(nanoseconds(begin.elapsed()), Ordering::Relaxed);
    }

    fn is_cancelled(&self) -> bool {
        self.cancelled.is_some_and(|flag| flag.load(Ordering::Relaxed))
    }

    /// The most resident memory of the process that was seen, in bytes.
    pub fn peak_memory(&self) -> u64 {
        let now = memory_stats::memory_stats().map_or(0, |usage| usage.physical_mem as u64);
        self.peak_memory.fetch_max(now, Ordering::Relaxed).max(now)
    }

    /// The limit that ended the run, if one of these did. An interrupt outranks the others.
    pub fn reached(&self) -> Option<StopReason> {
        self.reached
            .get()
            .map(|&first| if self.is_cancelled() { StopReason::Interrupted } else { first })
    }

    pub fn reach(&self, limit: StopReason) {
        self.reached.get_or_init(|| limit);
    }

    pub fn must_stop(&self) -> bool {
        let elapsed = self.elapsed();
        if self.is_cancelled() {
            self.reach(StopReason::Interrupted);
        } else if self.seconds_left() == Some(0.0) {
            self.reach(StopReason::TimeLimit);
        } else if nanoseconds(elapsed) >= self.next_memory_check.load(Ordering::Relaxed) {
            self.next_memory_check.store(nanoseconds(elapsed + MEMORY_INTERVAL), Ordering::Relaxed);
            if self.peak_memory() > self.settings.memory_limit.unwrap_or(u64::MAX) {
                self.reach(StopReason::MemoryLimit);
            }
        }
        self.reached.get().is_some()
    }
}
