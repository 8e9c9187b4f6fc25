//! How long a batch takes, and when it is due.

use pickproof_instances::{Length, OrderBatching};

use super::Batch;
use crate::lanes::OrderIndex;

/// The time of a batch is its cost. Where only lengths count, it is its length and it is never due.
#[derive(Clone)]
pub struct Clock {
    /// What every batch takes.
    pub setup: i64,
    /// What a unit of length takes.
    pub travel: i64,
    /// For each order.
    pub stamps: Vec<Stamp>,
}

/// What some orders mean for the clock.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp {
    /// What picking them takes.
    pub picking: i64,
    /// The earliest of their due times.
    pub due: i64,
}

impl Default for Stamp {
    /// That of no orders.
    fn default() -> Self {
        Self { picking: 0, due: i64::MAX }
    }
}

impl Stamp {
    /// That of both sets of orders.
    #[inline]
    pub fn and(self, other: Self) -> Self {
        Self { picking: self.picking.wrapping_add(other.picking), due: self.due.min(other.due) }
    }
}

impl Clock {
    /// The clock on which so many orders cost only their tours.
    pub fn of_lengths(orders: usize) -> Self {
        Self { setup: 0, travel: 1, stamps: vec![Stamp::default(); orders] }
    }

    /// The clock of an instance.
    pub fn of(instance: &OrderBatching) -> Self {
        let Some(timing) = instance.timing() else {
            return Self::of_lengths(instance.orders().len());
        };
        let stamp = |(order, &picking): (usize, &i64)| Stamp {
            picking,
            due: timing.due.as_ref().map_or(i64::MAX, |due| due[order]),
        };
        Self {
            setup: timing.setup,
            travel: timing.travel,
            stamps: timing.picking.iter().enumerate().map(stamp).collect(),
        }
    }

    /// Whether any order is ever due.
    pub fn has_due_times(&self) -> bool {
        self.stamps.iter().any(|stamp| stamp.due < i64::MAX)
    }

    /// The stamp of distinct orders.
    #[inline]
    pub fn stamp(&self, orders: &[OrderIndex]) -> Stamp {
        orders
            .iter()
            .map(|&order| self.stamps[usize::from(order)])
            .fold(Stamp::default(), Stamp::and)
    }

    /// The time of orders with a tour of this length.
    #[inline]
    pub fn time(&self, stamp: Stamp, length: Length) -> i64 {
        self.setup + stamp.picking + self.travel * length
    }

    /// A batch's due time and its time.
    #[inline]
    pub fn job(&self, batch: &Batch) -> (i64, i64) {
        let stamp = self.stamp(batch.orders());
        (stamp.due, self.time(stamp, batch.length()))
    }
}
