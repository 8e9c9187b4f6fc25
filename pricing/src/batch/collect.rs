//! What a search keeps of the batches that it finds.

use pickproof_instances::Length;

use super::{Batch, Duals};
use crate::lanes::OrderIndex;

/// Receives batches from a search, and tells it which are still of interest.
pub trait Collector {
    /// Only batches with a reduced cost below this are wanted. It never rises.
    fn limit(&self) -> i64;
    /// Takes a batch whose reduced cost is below the limit.
    fn offer(&mut self, reduced_cost: i64, orders: &[OrderIndex], length: Length);
}

/// For column generation: the best batch found for each order, which makes a varied set.
#[derive(Clone)]
pub struct BestPerOrder {
    threshold: i64,
    least: i64,
    best: Vec<Option<(i64, Batch)>>,
}

impl BestPerOrder {
    /// Collects batches with a reduced cost below the threshold.
    pub fn new(orders: usize, threshold: i64) -> Self {
        Self { threshold, least: threshold, best: vec![None; orders] }
    }

    /// The least reduced cost offered, or else the threshold. After a complete search, no batch
    /// has less.
    pub fn least(&self) -> i64 {
        self.least
    }

    /// Takes in what another search with the same threshold has found.
    pub fn merge(&mut self, other: Self) {
        for (reduced_cost, batch) in other.best.into_iter().flatten() {
            self.offer(reduced_cost, batch.orders(), batch.length());
        }
    }

    /// The distinct batches with their reduced costs, cheapest first.
    pub fn into_batches(self) -> Vec<(i64, Batch)> {
        let mut batches: Vec<_> = self.best.into_iter().flatten().collect();
        batches.sort_by(|a, b| (a.0, a.1.orders()).cmp(&(b.0, b.1.orders())));
        batches.dedup();
        batches
    }
}

impl Collector for BestPerOrder {
    /// Batches far worse than the best are not worth the search.
    #[inline]
    fn limit(&self) -> i64 {
        self.threshold - (self.threshold - self.least) / 2
    }

    fn offer(&mut self, reduced_cost: i64, orders: &[OrderIndex], length: Length) {
        self.least = self.least.min(reduced_cost);
        for &order in orders {
            let best = &mut self.best[usize::from(order)];
            if best.as_ref().is_none_or(|(known, _)| reduced_cost < *known) {
                *best = Some((reduced_cost, Batch::new(orders, length)));
            }
        }
    }
}

/// For enumeration: all batches below a limit, which falls when there are too many.
pub struct Cheapest {
    limit: i64,
    most: usize,
    batches: Vec<(i64, Batch)>,
}

impl Cheapest {
    /// Collects at most `most` batches with a reduced cost below `limit`.
    pub fn new(limit: i64, most: usize) -> Self {
        Self { limit, most, batches: Vec::new() }
    }

    /// Takes in what the search of another share has found.
    pub fn merge(&mut self, other: Self) {
        self.limit = self.limit.min(other.limit);
        self.batches.extend(other.batches);
        self.batches.retain(|(cost, _)| *cost < self.limit);
    }

    /// After a complete search: every batch below [`Collector::limit`], with its reduced cost.
    pub fn into_batches(self) -> Vec<(i64, Batch)> {
        self.batches
    }
}

impl Collector for Cheapest {
    #[inline]
    fn limit(&self) -> i64 {
        self.limit
    }

    fn offer(&mut self, reduced_cost: i64, orders: &[OrderIndex], length: Length) {
        self.batches.push((reduced_cost, Batch::new(orders, length)));
        if self.batches.len() > self.most {
            let mut costs: Vec<i64> = self.batches.iter().map(|(cost, _)| *cost).collect();
            self.limit = *costs.select_nth_unstable(self.most * 2 / 3).1;
            self.batches.retain(|(cost, _)| *cost < self.limit);
        }
    }
}

/// For a bound: lowers the profits of each batch offered until its reduced cost is not negative.
///
/// Profits only fall, so what the search has worked out with earlier ones still bounds reduced
/// costs from below. After a complete search, no batch has a negative one.
pub struct DualRepair<'a>(pub &'a Duals);

impl Collector for DualRepair<'_> {
    #[inline]
    fn limit(&self) -> i64 {
        0
    }

    fn offer(&mut self, _: i64, orders: &[OrderIndex], length: Length) {
        let excess = -self.0.reduced_cost(&Batch::new(orders, length), 0);
        if excess > 0 {
            let share = 1 + (excess - 1) / orders.len() as i64;
            orders.iter().for_each(|&order| self.0.lower_profit(order, share));
        }
    }
}
