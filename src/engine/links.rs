//! What goes into a search, and what comes out.

use std::io::{self, Write};
use std::time::Duration;

use super::model::Model;
use super::replay::Earlier;

/// The limits that do not depend on the clock.
#[derive(Clone, Copy)]
pub struct Limits {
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
pub enum End {
    Finished,
    Budget,
    NodeLimit,
    Gap,
    /// Some node could be neither closed nor split, because the LP failed or was too inexact, or
    /// because the model is a relaxation.
    Stalled,
}

/// The bounds at some time, in cost units.
#[derive(Clone, Copy)]
pub struct Standing {
    /// `None` if there is no solution.
    pub lower: Option<i64>,
    pub upper: Option<i64>,
    pub nodes: u64,
    pub open_nodes: usize,
}

impl Standing {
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
    pub nodes: u64,
    pub lp_solves: u64,
    pub lp_iterations: u64,
    pub pricing_rounds: u64,
    pub columns: u64,
    pub cuts: u64,
    pub enumerated_columns: u64,
    /// The bound when the root was left.
    pub root_bound: Option<i64>,
    /// The time spent on writing the proof.
    pub recording: Duration,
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
        }
    }
}

pub struct Outcome<S> {
    pub end: End,
    pub standing: Standing,
    /// `None` too if the known solution is better.
    pub solution: Option<S>,
    pub counts: Counts,
    /// Whether the whole proof was written.
    pub recorded: io::Result<()>,
}

impl<S> Outcome<S> {
    pub fn without_search(end: End, lower: i64) -> Self {
        let standing = Standing { lower: Some(lower), upper: None, nodes: 0, open_nodes: 0 };
        Self { end, standing, solution: None, counts: Counts::default(), recorded: Ok(()) }
    }
}

/// Takes the bounds, the incumbent, and the steps that would complete the proof so far.
type Store<'a, M> = &'a dyn Fn(&M, Standing, Option<&(i64, <M as Model>::Solution)>, &[u8]);

/// Asks for the state of a search that goes on.
pub struct Checkpoints<'a, M: Model> {
    pub is_due: &'a dyn Fn() -> bool,
    pub store: Store<'a, M>,
}

/// How a search meets the outside.
pub struct Links<'a, M: Model> {
    /// Takes the steps of the proof.
    pub proof: Option<&'a mut (dyn Write + Send)>,
    pub report: &'a mut dyn FnMut(Standing),
    pub checkpoints: Option<Checkpoints<'a, M>>,
    pub earlier: Option<Earlier<'a>>,
}
