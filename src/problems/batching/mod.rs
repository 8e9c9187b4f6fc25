//! Order batching: set partitioning of the orders, with a column for each batch.
//!
//! Deadlines and min-max batching are the same model with times in place of lengths.

mod annealing;
mod ascent;
mod branching;
pub mod builder;
mod construction;
pub mod generator;
pub mod grading;
mod heuristics;
mod master;
mod min_max;
mod neighbourhoods;
mod orders;
pub mod picture;
mod pricer;
mod separation;
mod solution;
pub mod table;
#[cfg(test)]
mod trials;

use pickproof_budget::Budget;
use pickproof_engine::lp::Compact;
use pickproof_engine::{Plugins, Smoothing, Tuning};
use pickproof_instances::{OrderBatching, Problem};
use pickproof_pricing::batch::Batch;

use super::{Choices, Solvable, routing};
use crate::run::{Run, Solved};
use master::Batching;

impl Solvable for OrderBatching {
    fn choices(&self) -> Choices {
        Choices::default()
    }

    fn solve(&self, run: Run) -> Result<Solved, String> {
        reserve_for_walks(self, &run);
        if self.problem() == Problem::MinMaxBatching {
            return Ok(min_max::solve(self, run));
        }
        let mut master = Batching::new(self, run.settings.seed);
        let given = run.start.map(|solution| master.orders.batches_of(solution));
        let plugins = plugins(&run, given, Vec::new());
        Ok(run.search(&mut master, plugins, |master| &master.orders))
    }

    fn compact(&self, _: &Budget) -> Option<Compact> {
        None
    }
}

/// The plug-ins of a search that starts from any given solution, and from some known columns.
fn plugins<'a>(
    run: &Run,
    given: Option<Vec<Batch>>,
    known: Vec<Batch>,
) -> Plugins<'a, Batching<'a>> {
    let tuning = Tuning {
        root_cuts: (0.015, 3),
        trials: (30, 12),
        rounding: 0.03,
        // Local search finds as much as a dive with pricing, at a fraction of its work.
        first_dive: 500_000_000,
        smoothing: Smoothing::FirstLp,
        ..Tuning::default()
    };
    Plugins::new(tuning)
        .pricer(pricer::BatchPricer::default())
        .separator(separation::BatchSeparator::new(run.settings, false))
        .lazy(separation::BatchSeparator::new(run.settings, true))
        .brancher(branching::candidates)
        .heuristic(heuristics::LocalSearch { given })
        .root_heuristic(heuristics::BeforeLp::new(known))
        .certified()
}

/// The first orders that fill a batch stand for all batches.
fn reserve_for_walks(instance: &OrderBatching, run: &Run) {
    let (orders, mut room) = (instance.orders(), instance.capacity());
    let fit = orders.iter().take_while(|order| {
        room -= order.weight;
        room >= 0
    });
    let size = fit.count().max(1);
    run.reserve_for_walks(orders.len().div_ceil(size), || {
        let mut picks = Vec::from_iter(orders.iter().take(size).flat_map(|order| &order.picks));
        routing::route(instance.warehouse(), instance.policy(), &mut picks, |pick| pick)
    });
}
