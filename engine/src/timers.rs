//! The time of each phase of a search. It is only reported.

use std::cell::Cell;
use std::rc::Rc;
use std::time::{Duration, Instant};

/// The wall time of each phase, summed over the workers. What strong branching and the dives solve
/// and price counts as theirs.
#[derive(Clone, Copy, Default)]
pub struct PhaseTimes([Duration; 6]);

#[derive(Clone, Copy)]
pub enum Phase {
    Lp,
    Pricing,
    Enumeration,
    Separation,
    Branching,
    Heuristics,
}

impl PhaseTimes {
    /// Of the LP, pricing, enumeration, separation, branching and the heuristics.
    pub fn seconds(self) -> [f64; 6] {
        self.0.map(|time| time.as_secs_f64())
    }

    pub(crate) fn plus(self, other: Self) -> Self {
        Self(std::array::from_fn(|phase| self.0[phase] + other.0[phase]))
    }
}

/// One thread's times so far, and whether a phase is under way.
#[derive(Clone, Default)]
pub struct Timers(Rc<Cell<(PhaseTimes, bool)>>);

/// Times a phase until it is dropped.
pub struct Timer(Timers, Phase, Instant);

impl Timers {
    /// Starts a phase, unless one is under way, which then keeps the time.
    pub fn start(&self, phase: Phase) -> Option<Timer> {
        let (_, is_under_way) = self.0.replace((self.times(), true));
        (!is_under_way).then(|| Timer(self.clone(), phase, Instant::now()))
    }

    pub fn times(&self) -> PhaseTimes {
        self.0.get().0
    }
}

impl Drop for Timer {
    fn drop(&mut self) {
        let Self(timers, phase, start) = self;
        let mut times = timers.times();
        times.0[*phase as usize] += start.elapsed();
        timers.0.set((times, false));
    }
}
