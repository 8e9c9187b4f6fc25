//! What pricing and the heuristics know of the orders.

use std::sync::Arc;

use pickproof_instances::{Length, OrderBatching, Problem};
use pickproof_pricing::batch::{Batch, BatchTimes};
use pickproof_pricing::lanes::{BatchRoutes, OrderIndex};
use pickproof_pricing::schedule::{Schedule, schedule};

/// The steps of a search for timetables: within a heuristic, and where a proof depends on it.
pub const QUICK_STEPS: usize = 3000;
pub const THOROUGH_STEPS: usize = 1 << 21;

#[derive(Clone)]
pub struct Orders<'a> {
    pub instance: &'a OrderBatching,
    pub routes: BatchRoutes,
    pub weights: Vec<i64>,
    pub capacity: i64,
    /// The tour of each order alone.
    pub lengths: Vec<Length>,
    pub times: Arc<BatchTimes>,
}

impl<'a> Orders<'a> {
    pub fn new(instance: &'a OrderBatching) -> Self {
        let mut orders = Self {
            instance,
            routes: BatchRoutes::new(instance.warehouse(), instance.policy(), instance.orders()),
            weights: instance.orders().iter().map(|order| order.weight).collect(),
            capacity: instance.capacity(),
            lengths: Vec::new(),
            times: Arc::new(BatchTimes::of(instance)),
        };
        orders.routes.lengths_with(&Vec::from_iter(orders.all()), &mut orders.lengths);
        orders
    }

    pub fn all(&self) -> impl Iterator<Item = OrderIndex> + use<> {
        0..self.weights.len() as OrderIndex
    }

    pub fn weight(&self, orders: &[OrderIndex]) -> i64 {
        orders.iter().map(|&order| self.weights[usize::from(order)]).sum()
    }

    pub fn alone(&self, order: OrderIndex) -> Batch {
        Batch::new(&[order], self.lengths[usize::from(order)])
    }

    /// Its length, unless the instance has times.
    pub fn time(&self, batch: &Batch) -> i64 {
        self.times.job(batch).1
    }

    pub fn total_time(&self, batches: &[Batch]) -> i64 {
        batches.iter().map(|batch| self.time(batch)).sum()
    }

    /// Whether a batch is within the capacity and ends by its due time if it starts at once.
    pub fn is_column(&self, batch: &Batch) -> bool {
        let (due, time) = self.times.job(batch);
        self.weight(batch.orders()) <= self.capacity && time <= due
    }

    fn pickers_in(&self, problem: Problem) -> Option<usize> {
        let timing = self.instance.timing().filter(|_| self.instance.problem() == problem)?;
        Some(timing.pickers)
    }

    /// The pickers who share the batches, if there are deadlines.
    pub fn scheduled_pickers(&self) -> Option<usize> {
        self.pickers_in(Problem::DeadlineBatching)
    }

    /// The most batches of a solution.
    pub fn most_batches(&self) -> usize {
        self.pickers_in(Problem::MinMaxBatching).unwrap_or(usize::MAX).min(self.weights.len())
    }

    /// Timetables for the batches. Without deadlines each has a picker of its own.
    pub fn schedule(&self, batches: &[Batch], mut steps: usize) -> Schedule {
        let jobs = batches.iter().map(|batch| self.times.job(batch));
        steps += batches.len();
        match self.scheduled_pickers() {
            Some(pickers) => schedule(&Vec::from_iter(jobs), pickers, &mut steps),
            None => Schedule::Found((0..batches.len()).map(|batch| vec![batch]).collect()),
        }
    }

    /// Whether batches of distinct orders are known to be part of a solution, if others allow.
    pub fn are_feasible(&self, batches: &[Batch], steps: usize) -> bool {
        batches.len() <= self.most_batches()
            && batches.iter().all(|batch| self.is_column(batch))
            && (self.scheduled_pickers().is_none()
                || matches!(self.schedule(batches, steps), Schedule::Found(_)))
    }
}
