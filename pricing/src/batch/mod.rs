//! Pricing for order batching: the batches of least reduced cost.

mod collect;
mod duals;
mod knapsack;
mod rules;
mod search;
#[cfg(test)]
mod tests;
mod times;

use pickproof_instances::Length;
use smallvec::SmallVec;

use crate::lanes::OrderIndex;

pub use collect::{BestPerOrder, Cheapest, Collector, DualRepair};
pub use duals::Duals;
pub use rules::Rules;
pub use search::Search;
pub use times::{BatchTimes, OrderTimes};

/// A set of orders, and the length of its tour.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Batch {
    orders: SmallVec<[OrderIndex; 12]>,
    length: Length,
    /// A bit for each order, modulo 64.
    signature: u64,
}

impl Batch {
    /// A batch of distinct orders, given in any sequence.
    pub fn new(orders: &[OrderIndex], length: Length) -> Self {
        let mut orders = SmallVec::from_slice(orders);
        orders.sort_unstable();
        let signature = orders.iter().fold(0u64, |bits, order| bits | 1u64 << (order % 64));
        Self { orders, length, signature }
    }

    /// The orders, rising.
    #[inline]
    pub fn orders(&self) -> &[OrderIndex] {
        &self.orders
    }

    /// The length of the tour.
    #[inline]
    pub fn length(&self) -> Length {
        self.length
    }

    /// Whether the batch holds an order.
    #[inline]
    pub fn holds(&self, order: OrderIndex) -> bool {
        self.may_hold(order) && self.orders.contains(&order)
    }

    /// A quicker test that is true at least for the batch's orders.
    #[inline]
    pub fn may_hold(&self, order: OrderIndex) -> bool {
        self.signature >> (order % 64) & 1 != 0
    }

    /// Whether some orders include all of any of some lists.
    pub fn includes_any(orders: &[OrderIndex], lists: &[Vec<OrderIndex>]) -> bool {
        lists.iter().any(|list| list.iter().all(|order| orders.contains(order)))
    }
}
