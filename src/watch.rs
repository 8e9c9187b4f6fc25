//! The limits that lie outside the search.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use pickproof_pricing::Budget;

use crate::{Settings, Stop};

/// The time between two looks at the memory in use, each of which is a system call.
const MEMORY_INTERVAL: Duration = Duration::from_millis(10);

/// Watches the limits that lie outside the search: time, memory and cancellation.
pub struct Watch<'a> {
    settings: &'a Settings,
    cancelled: Option<&'a AtomicBool>,
    start: Cell<Instant>,
    next_memory_check: Cell<Duration>,
    peak_memory: Cell<u64>,
    /// The limit that ended the run, if one of these did.
    pub reached: Cell<Option<Stop>>,
}

impl<'a> Watch<'a> {
    pub fn start(settings: &'a Settings, cancelled: Option<&'a AtomicBool>) -> Self {
        let (next_memory_check, peak_memory, reached) = Default::default();
        Self {
            settings,
            cancelled,
            start: Instant::now().into(),
            next_memory_check,
            peak_memory,
            reached,
        }
    }

    pub fn elapsed(&self) -> Duration {
        self.start.get().elapsed()
    }

    /// Runs something that only a cancellation stops, and whose time does not count.
    pub fn off_the_clock(&self, work: &mut dyn FnMut(&Budget)) {
        let begin = Instant::now();
        work(&Budget::new(&|| self.is_cancelled()));
        self.start.set(self.start.get() + begin.elapsed());
    }

    fn is_cancelled(&self) -> bool {
        self.cancelled.is_some_and(|flag| flag.load(Ordering::Relaxed))
    }

    /// The most resident memory of the process that was seen, in bytes.
    pub fn peak_memory(&self) -> u64 {
        let now = memory_stats::memory_stats().map_or(0, |usage| usage.physical_mem as u64);
        self.peak_memory.set(self.peak_memory.get().max(now));
        self.peak_memory.get()
    }

    pub fn must_stop(&self) -> bool {
        let elapsed = self.elapsed();
        if self.is_cancelled() {
            self.reached.set(Some(Stop::Interrupted));
        } else if self.settings.time_limit.is_some_and(|limit| elapsed.as_secs_f64() >= limit) {
            self.reached.set(Some(Stop::TimeLimit));
        } else if elapsed >= self.next_memory_check.get() {
            self.next_memory_check.set(elapsed + MEMORY_INTERVAL);
            if self.peak_memory() > self.settings.memory_limit.unwrap_or(u64::MAX) {
                self.reached.set(Some(Stop::MemoryLimit));
            }
        }
        self.reached.get().is_some()
    }
}
