//! One run of the engine: its limits, and its reports of progress.

use std::cell::Cell;
use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use pickproof_check::format::Formulation;
use pickproof_instances::solution::Solution;
use pickproof_pricing::Budget;

use crate::engine::benders::{Benders, Decomposition};
use crate::engine::{self, Counts, End, Limits, Model, Outcome, Standing};
use crate::lp::{Backends, Dense, Highs, Lp, MipLimits, MipResult};
use crate::problems::{Baseline, Presentation, TOLERANCE};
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

    pub fn must_stop(&self) -> bool {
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
    pub limits: Limits,
    pub proof: Option<&'a mut dyn Write>,
    pub report: &'a mut dyn FnMut(Standing),
}

/// An outcome in the terms of the input.
pub struct Solved {
    pub outcome: Outcome<Solution>,
    /// The cause of any infeasibility.
    pub reason: Option<String>,
    /// The optimality and the feasibility cuts of a Benders decomposition.
    pub benders_cuts: [u64; 2],
    /// The model of the proof, where the problem has several.
    pub formulation: Option<Formulation>,
}

impl Solved {
    pub fn new<P: Presentation>(
        Outcome { end, standing, solution, counts, recorded }: Outcome<P::Found>,
        problem: &P,
    ) -> Self {
        let solution = solution.map(|solution| problem.present(&solution));
        let reason = standing.lower.is_none().then(|| problem.infeasibility()).flatten();
        Self {
            outcome: Outcome { end, standing, solution, counts, recorded },
            reason,
            benders_cuts: [0; 2],
            formulation: None,
        }
    }

    pub fn proven_in(self, formulation: Formulation) -> Self {
        Self { formulation: Some(formulation), ..self }
    }
}

fn general_lp(solver: LpSolver) -> Box<dyn Lp> {
    match solver {
        #[cfg(feature = "cbc")]
        LpSolver::Clp => Box::new(crate::lp::Clp::new()),
        _ => Box::new(Highs::new()),
    }
}

impl Run<'_> {
    /// An LP for problems of any size.
    pub fn general_lp(&self) -> Box<dyn Lp> {
        general_lp(self.settings.lp)
    }

    /// Runs something besides the engine under the run's limits.
    pub fn with_budget<T>(&self, work: impl FnOnce(&Budget) -> T) -> T {
        work(&Budget::new(&|| self.watch.must_stop()))
    }

    pub fn engine<M: Model>(self, model: &mut M) -> Outcome<M::Solution> {
        let must_stop = || self.watch.must_stop();
        let budget = Budget::new(&must_stop).up_to(self.limits.most_work);
        let dense: &dyn Fn() -> Box<dyn Lp> = &|| Box::<Dense>::default();
        let small = (self.settings.lp == LpSolver::Auto).then_some(dense);
        let backends = Backends { small, general: &|| general_lp(self.settings.lp) };
        let proof = self.proof.map(|proof| proof as &mut dyn Write);
        engine::solve(model, &backends, self.limits, &budget, proof, self.report)
    }

    /// Runs the engine on a model, of which `problem` gives the part that presents solutions.
    pub fn search<M: Model, P: Presentation<Found = M::Solution>>(
        self,
        mut model: M,
        problem: impl Fn(&M) -> &P,
    ) -> Solved {
        Solved::new(self.engine(&mut model), problem(&model))
    }

    pub fn benders<D: Decomposition, P: Presentation<Found = D::Solution>>(
        self,
        decomposition: D,
        problem: impl Fn(&D) -> &P,
    ) -> Solved {
        let mut model = Benders::new(decomposition, self.settings.benders_cut, self.settings.seed);
        let solved = Solved::new(self.engine(&mut model), problem(&model.problem));
        Solved { benders_cuts: model.cuts, ..solved }
    }

    /// Hands the compact model to a MIP solver, and takes its word for the lower bound.
    pub fn baseline(self, mut problem: impl Baseline) -> Solved {
        let compact = problem.compact();
        let limits = MipLimits {
            seconds: self
                .settings
                .time_limit
                .map(|limit| (limit - self.watch.elapsed().as_secs_f64()).max(0.0)),
            nodes: self.limits.nodes,
            relative_gap: self.settings.gap.max(if compact.grid.is_some() {
                0.0
            } else {
                TOLERANCE
            }),
            // Within less than a step of the grid there is no better solution.
            absolute_gap: compact.grid.map_or(0.0, |grid| 0.99 * grid as f64 * compact.cost_unit()),
            seed: self.settings.seed,
        };
        let MipResult { finished, bound, values, nodes } = match self.settings.mip {
            #[cfg(feature = "cbc")]
            crate::MipSolver::Cbc => crate::lp::cbc::solve(&compact, &limits),
            _ => Highs::solve_mip(&compact, &limits, &Budget::new(&|| self.watch.must_stop())),
        };

        let (upper, solution) = values.and_then(|values| problem.solution_from(&values)).unzip();
        let units = (bound / compact.cost_unit()).max(0.0);
        let lower =
            compact.grid.map_or(units, |grid| (units / grid as f64 - 1e-4).ceil() * grid as f64);
        let lower = (bound < f64::INFINITY).then_some(lower as i64).into_iter().chain(upper).min();
        let end = if finished {
            if self.settings.gap > 0.0 && lower != upper { End::Gap } else { End::Finished }
        } else if self.watch.must_stop() {
            End::Budget
        } else if limits.nodes.is_some() {
            End::NodeLimit
        } else {
            // The solver's own clock may end the run a moment before ours would.
            self.watch.reached.set(Some(Stop::TimeLimit));
            if limits.seconds.is_some() { End::Budget } else { End::Stalled }
        };
        let (standing, counts) = (
            Standing { lower, upper, nodes, open_nodes: 0 },
            Counts { nodes, ..Counts::default() },
        );
        Solved::new(Outcome { end, standing, solution, counts, recorded: Ok(()) }, &problem)
    }
}
