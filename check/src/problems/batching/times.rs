//! The cost and the due time of a batch, in all three kinds of batching.

use num_integer::gcd;
use pickproof_instances::{Length, OrderBatching};
use pickproof_proof::Total;

use crate::tour;

/// The due time of an order that has none.
pub(super) const NEVER: i64 = i64::MAX;

/// Without a timing, a batch's time is its tour length. No time exceeds 2^40.
pub(super) struct Times {
    pub setup: i64,
    /// The time for one length unit. It is positive.
    pub travel: i64,
    picking: Vec<i64>,
    pub due: Vec<i64>,
}

impl Times {
    pub fn new(instance: &OrderBatching) -> Self {
        let (timing, count) = (instance.timing(), instance.orders().len());
        Self {
            setup: timing.map_or(0, |timing| timing.setup),
            travel: timing.map_or(1, |timing| timing.travel),
            picking: timing.map_or_else(|| vec![0; count], |timing| timing.picking.clone()),
            due: timing.and_then(|timing| timing.due.clone()).unwrap_or_else(|| vec![NEVER; count]),
        }
    }

    pub fn picking(&self, orders: impl IntoIterator<Item = usize>) -> i64 {
        orders.into_iter().map(|order| self.picking[order]).total()
    }

    /// The time of distinct orders whose tour has this length.
    pub fn time(&self, orders: impl IntoIterator<Item = usize>, length: Length) -> i64 {
        checked!(self.setup + self.picking(orders) + self.travel * length)
    }

    pub fn due(&self, orders: impl IntoIterator<Item = usize>) -> i64 {
        orders.into_iter().map(|order| self.due[order]).fold(NEVER, i64::min)
    }

    /// A positive number that divides each term of every batch's time.
    pub fn grid(&self, instance: &OrderBatching) -> i64 {
        let picks = instance.orders().iter().flat_map(|order| &order.picks);
        let lengths = tour::grid(instance.warehouse(), picks.map(|pick| pick.point));
        self.picking.iter().copied().fold(gcd(self.setup, checked!(self.travel * lengths)), gcd)
    }
}
