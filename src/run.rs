//! One run of the engine: its limits, and its reports of progress.

use std::cell::Cell;
use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use pickproof_pricing::Budget;

use crate::engine::{self, Limits, Outcome, Standing};
use crate::lp::{Backends, Dense, Highs, Lp};
use crate::problems::{Problem, Solved};
use crate::{LpSolver, Settings, Stop};

/// The time between two looks at the memory in use, each of which is a system call.
const MEMORY_INTERVAL: Duration = Duration::from_millis(10);

/// Watches the limits that lie outside the search: time, memory and cancellation.
pub struct Watch<'a> {
    settings: &'a Settings,
    cancelled: Option<&'a AtomicBool>,
    start: Instant,
    next_memory_check: Cell<Duration>,
    peak_memory: Cell<u64>,
    reached: Cell<Option<Stop>>,
}

impl<'a> Watch<'a> {
    pub fn start(settings: &'a Settings, cancelled: Option<&'a AtomicBool>) -> Self {
        let (next_memory_check, peak_memory, reached) = Default::default();
        Self { settings, cancelled, start: Instant::now(), next_memory_check, peak_memory, reached }
    }

    pub fn elapsed(&self) -> Duration {
        self.start.elapsed()
    }

    /// The limit that ended the run, if one of these did.
    pub fn reached(&self) -> Option<Stop> {
        self.reached.get()
    }

    /// The most resident memory of the process that was seen, in bytes.
    pub fn peak_memory(&self) -> u64 {
        let now = memory_stats::memory_stats().map_or(0, |usage| usage.physical_mem as u64);
        self.peak_memory.set(self.peak_memory.get().max(now));
        self.peak_memory.get()
    }

    fn must_stop(&self) -> bool {
        let elapsed = self.elapsed();
        if self.cancelled.is_some_and(|flag| flag.load(Ordering::Relaxed)) {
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

/// All that a run needs besides its model.
pub struct Run<'a> {
    pub settings: &'a Settings,
    pub watch: &'a Watch<'a>,
    pub proof: Option<&'a mut dyn Write>,
    pub report: &'a mut dyn FnMut(Standing),
}

impl Run<'_> {
    pub fn solve<P: Problem>(self, mut problem: P) -> Solved {
        let must_stop = || self.watch.must_stop();
        let budget = Budget::new(&must_stop);
        let nodes = if self.settings.root_only { Some(1) } else { self.settings.node_limit };
        let limits = Limits { nodes, gap: self.settings.gap };
        let dense: &dyn Fn() -> Box<dyn Lp> = &|| Box::<Dense>::default();
        let small = (self.settings.lp == LpSolver::Auto).then_some(dense);
        let backends = Backends { small, general: &|| Box::new(Highs::new()) };
        let proof = self.proof.map(|proof| proof as &mut dyn Write);
        let Outcome { end, standing, solution, counts, recorded } =
            engine::solve(&mut problem, &backends, limits, &budget, proof, self.report);

        let solution = solution.map(|solution| problem.present(&solution));
        (Outcome { end, standing, solution, counts, recorded }, problem.infeasibility())
    }
}
