//! How long a batch takes, and when it is due.

use pickproof_instances::{Length, OrderBatching};

use super::Batch;
use crate::lanes::OrderIndex;

/// The time of a batch is its cost. Where only lengths count, it is its length and it is never due.
#[derive(Clone)]
pub struct BatchTimes {
    /// What every batch takes.
    pub setup: i64,
    /// What a unit of length takes.
    pub travel: i64,
    /// For each order.
    pub order_times: Vec<OrderTimes>,
}

/// What a set of orders adds to the times of a batch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OrderTimes {
    /// What picking them takes.
    pub picking: i64,
    /// The earliest of their due times.
    pub due: i64,
}

impl Default for OrderTimes {
    /// That of no orders.
    fn default() -> Self {
        Self { picking: 0, due: i64::MAX }
    }
}

impl OrderTimes {
    /// That of both sets of orders.
    #[inline]
    pub fn and(self, other: Self) -> Self {
        Self { picking: self.picking.wrapping_add(other.picking), due: self.due.min(other.due) }
    }
}

impl BatchTimes {
    /// The times under which so many orders cost only their tours.
    pub fn of_lengths(orders: usize) -> Self {
        Self { setup: 0, travel: 1, order_times: vec![OrderTimes::default(); orders] }
    }

    /// The times of an instance.
    pub fn of(instance: &OrderBatching) -> Self {
        let Some(timing) = instance.timing() else {
            return Self::of_lengths(instance.orders().len());
        };
        let own = |(order, &picking): (usize, &i64)| OrderTimes {
            picking,
            due: timing.due.as_ref().map_or(i64::MAX, |due| due[order]),
        };
        let order_times = timing.picking.iter().enumerate().map(own).collect();
        Self { setup: timing.setup, travel: timing.travel, order_times }
    }

    /// Whether any order is ever due.
    pub fn has_due_times(&self) -> bool {
        self.order_times.iter().any(|own| own.due < i64::MAX)
    }

    /// The times of distinct orders together.
    #[inline]
    pub fn of_orders(&self, orders: &[OrderIndex]) -> OrderTimes {
        let each = orders.iter().map(|&order| self.order_times[usize::from(order)]);
        each.fold(OrderTimes::default(), OrderTimes::and)
    }

    /// The time of orders with a tour of this length.
    #[inline]
    pub fn time(&self, own: OrderTimes, length: Length) -> i64 {
        self.setup + own.picking + self.travel * length
    }

    /// A batch's due time and its time.
    #[inline]
    pub fn job(&self, batch: &Batch) -> (i64, i64) {
        let own = self.of_orders(batch.orders());
        (own.due, self.time(own, batch.length()))
    }
}
