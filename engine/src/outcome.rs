//! The limits of a search, and what it gives.

use std::io;
use std::time::Duration;

use crate::model::Failure;
use crate::timers::PhaseTimes;

/// The limits that do not depend on the clock.
#[derive(Clone, Copy)]
pub struct Limits {
    /// Stop after so many nodes.
    pub nodes: Option<u64>,
    /// Stop once `(upper - lower) / upper` is at most this.
    pub gap: f64,
    /// Look only for solutions that cost less.
    pub cutoff: Option<i64>,
    /// The cost of a solution that is held elsewhere. It counts as an upper bound.
    pub known: Option<i64>,
    /// Stop at a solution that costs at most this.
    pub good_enough: Option<i64>,
    /// For whoever makes the budget.
    pub most_work: u64,
    /// How many may work at once.
    pub threads: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            nodes: None,
            gap: 0.0,
            cutoff: None,
            known: None,
            good_enough: None,
            most_work: u64::MAX,
            threads: 1,
        }
    }
}

/// Why a search ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Termination {
    /// Every node is closed.
    Finished,
    /// The budget has ended.
    Budget,
    /// See [`Limits::nodes`].
    NodeLimit,
    /// See [`Limits::gap`] and [`Limits::good_enough`].
    Gap,
    /// Some node could be neither closed nor split, because the LP failed or was too inexact, or
    /// because the problem is a relaxation.
    Stalled,
    /// See [`Outcome::failure`].
    Failed,
}

/// The bounds at some time, in cost units.
#[derive(Clone, Copy)]
pub struct SearchBounds {
    /// `None` if there is no solution.
    pub lower: Option<i64>,
    /// The cost of the best solution.
    pub upper: Option<i64>,
    /// The nodes worked on.
    pub nodes: u64,
    /// Those still open.
    pub open_nodes: usize,
}

impl SearchBounds {
    /// Whether there are both bounds, and `(upper - lower) / |upper|` is at most `gap`.
    pub fn is_within(self, gap: f64) -> bool {
        let is_close = |(lower, upper): (i64, i64)| {
            upper.saturating_sub(lower) as f64 <= gap * upper.abs() as f64
        };
        self.lower.zip(self.upper).is_some_and(is_close)
    }

    /// With any bound of another that is better.
    pub fn at_least(self, other: Self) -> Self {
        let upper = self.upper.into_iter().chain(other.upper).min();
        Self { lower: self.lower.zip(other.lower).map(|(a, b)| a.max(b)), upper, ..self }
    }
}

/// How much the search did.
#[derive(Clone, Copy, Default)]
pub struct Counts {
    /// The nodes worked on.
    pub nodes: u64,
    /// The calls of the LP solver.
    pub lp_solves: u64,
    /// Their simplex iterations.
    pub lp_iterations: u64,
    /// The rounds of pricing.
    pub pricing_rounds: u64,
    /// The columns added to the LP.
    pub columns: u64,
    /// The cuts added to the LP.
    pub cuts: u64,
    /// The length of the longest list of enumerated columns.
    pub enumerated_columns: u64,
    /// The bound when the root was left.
    pub root_bound: Option<i64>,
    /// The time spent on writing the proof.
    pub recording: Duration,
    /// The time of each phase.
    pub phases: PhaseTimes,
}

impl Counts {
    /// The counts of two searches together.
    pub fn followed_by(self, later: Self) -> Self {
        Self {
            nodes: self.nodes + later.nodes,
            lp_solves: self.lp_solves + later.lp_solves,
            lp_iterations: self.lp_iterations + later.lp_iterations,
            pricing_rounds: self.pricing_rounds + later.pricing_rounds,
            columns: self.columns + later.columns,
            cuts: self.cuts + later.cuts,
            enumerated_columns: self.enumerated_columns.max(later.enumerated_columns),
            root_bound: self.root_bound,
            recording: self.recording + later.recording,
            phases: self.phases.plus(later.phases),
        }
    }
}

/// The result of a search.
pub struct Outcome<S> {
    /// Why it ended.
    pub end: Termination,
    /// Its last bounds.
    pub bounds: SearchBounds,
    /// `None` too if the known solution is better.
    pub solution: Option<S>,
    /// How much it did.
    pub counts: Counts,
    /// Whether the whole proof was written.
    pub recorded: io::Result<()>,
    /// Whether a checker can confirm the lower bound: see [`Plugins::certified`](crate::Plugins::certified).
    pub certified: bool,
    /// The error that ended the search, if one did.
    pub failure: Option<Failure>,
}

impl<S> Outcome<S> {
    /// An outcome with nothing but a lower bound, which is not certified.
    pub fn without_search(end: Termination, lower: i64) -> Self {
        let bounds = SearchBounds { lower: Some(lower), upper: None, nodes: 0, open_nodes: 0 };
        let (solution, counts, certified, failure) = Default::default();
        Self { end, bounds, solution, counts, recorded: Ok(()), certified, failure }
    }

    /// The same outcome with its solution in another form.
    pub fn map<T>(self, convert: impl FnOnce(S) -> T) -> Outcome<T> {
        let Self { end, bounds, solution, counts, recorded, certified, failure } = self;
        Outcome {
            end,
            bounds,
            solution: solution.map(convert),
            counts,
            recorded,
            certified,
            failure,
        }
    }
}
