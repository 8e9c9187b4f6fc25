//! The tour lengths of one batch plus each of many candidate orders, a candidate to a SIMD lane.
//!
//! A tour depends on a sub-aisle's picks only through the first, the last and one gap. For the
//! batch plus a candidate, each of these is a minimum or maximum of precomputed vectors, so an
//! evaluation reads no pick of any candidate, and allocates nothing.

mod kernels;
mod lane;
mod memo;
mod picks;
mod program;
mod tables;

use fearless_simd::{Level, dispatch};
use pickproof_instances::{Length, Order, Policy, Warehouse};

use crate::route::frontier;
use lane::Lane;
use picks::Picks;
use tables::Tables;

/// An order's position in its instance.
pub type OrderIndex = u16;

/// The most memory for the table of gaps. Above it, gaps are computed as they are needed.
const GAP_TABLE_BYTES: usize = 48 << 20;

/// A current batch, changed like a stack, and the means to price its extensions.
#[derive(Clone)]
pub struct BatchRoutes {
    picks: Picks,
    tables: Width,
    level: Level,
    is_quick: bool,
}

/// The narrowest integers that hold the warehouse's tours give the most lanes.
#[derive(Clone)]
enum Width {
    Short(Tables<i16>),
    Medium(Tables<i32>),
    Long(Tables<i64>),
}

impl BatchRoutes {
    /// Prepares the orders for the best instruction set of this processor. The batch is empty.
    pub fn new(warehouse: &Warehouse, policy: Policy, orders: &[Order]) -> Self {
        Self::configured(warehouse, policy, orders, Level::new(), GAP_TABLE_BYTES)
    }

    fn configured(
        warehouse: &Warehouse,
        policy: Policy,
        orders: &[Order],
        level: Level,
        table_bytes: usize,
    ) -> Self {
        let picks = Picks::new(warehouse, orders);
        // No column of a recursion adds more than this.
        let most = warehouse.longest_tour() + 2 * warehouse.width();
        let tables = if most < i16::UNREACHABLE.into() {
            Width::Short(Tables::new(warehouse, policy, &picks, orders, level, table_bytes))
        } else if most < i32::UNREACHABLE.into() {
            Width::Medium(Tables::new(warehouse, policy, &picks, orders, level, table_bytes))
        } else {
            Width::Long(Tables::new(warehouse, policy, &picks, orders, level, table_bytes))
        };
        Self { picks, tables, level, is_quick: kernels::is_quick(warehouse, policy) }
    }

    /// Whether an exact length is as quick as a bound, as in one block with a plain depot.
    pub fn is_quick(&self) -> bool {
        self.is_quick
    }

    /// Adds an order to the batch.
    #[inline]
    pub fn push(&mut self, order: OrderIndex) {
        self.picks.orders.push(order);
    }

    /// Removes the order that was added last.
    #[inline]
    pub fn pop(&mut self) {
        self.picks.pop();
    }

    /// Replaces the batch.
    pub fn set(&mut self, orders: impl IntoIterator<Item = OrderIndex>) {
        self.picks.clear();
        orders.into_iter().for_each(|order| self.push(order));
    }

    /// Replaces `lengths` by the tour length of the batch plus each candidate in turn. For a
    /// candidate that is in the batch, that is the batch's own length. Returns the work done.
    pub fn lengths_with(&mut self, candidates: &[OrderIndex], lengths: &mut Vec<Length>) -> usize {
        self.evaluate(true, candidates, lengths)
    }

    /// The same for lower bounds on the lengths, which are exact if [`Self::is_quick`].
    pub fn bounds_with(&mut self, candidates: &[OrderIndex], bounds: &mut Vec<Length>) -> usize {
        self.evaluate(self.is_quick, candidates, bounds)
    }

    fn evaluate(
        &mut self,
        exactly: bool,
        candidates: &[OrderIndex],
        lengths: &mut Vec<Length>,
    ) -> usize {
        let picks = &mut self.picks;
        match &mut self.tables {
            Width::Short(tables) => {
                dispatch!(self.level, simd => tables.evaluate(simd, picks, exactly, candidates, lengths))
            }
            Width::Medium(tables) => {
                dispatch!(self.level, simd => tables.evaluate(simd, picks, exactly, candidates, lengths))
            }
            Width::Long(tables) => {
                dispatch!(self.level, simd => tables.evaluate(simd, picks, exactly, candidates, lengths))
            }
        }
    }

    /// Replaces the batch, and returns its tour length.
    pub fn length_of(&mut self, orders: &[OrderIndex]) -> Length {
        let Some((last, others)) = orders.split_last() else { return 0 };
        self.set(others.iter().copied());
        let mut lengths = Vec::new();
        self.lengths_with(&[*last], &mut lengths);
        self.push(*last);
        lengths[0]
    }
}

#[cfg(test)]
mod tests {
    use rand::Rng;

    use super::*;
    use crate::route::tour;
    use crate::testing::{linked, points_of, random_orders, random_warehouse, seeded};

    /// Every instruction set that this processor has, and the scalar code if that is built.
    fn levels() -> Vec<Level> {
        let mut levels = vec![Level::baseline(), Level::new()];
        #[cfg(feature = "scalar-fallback")]
        levels.push(Level::fallback());
        #[cfg(target_arch = "x86_64")]
        levels.extend(Level::new().as_avx2().map(Level::Avx2));
        levels.dedup_by_key(|level| std::mem::discriminant(level));
        levels
    }

    fn compare_with_single_tours(seed: u64, blocks: usize, policy: Policy, count: u16) {
        let mut random = seeded(seed);
        // The three stretches need 16, 32 and 64 bits.
        let mut warehouse =
            random_warehouse(&mut random, blocks, [1, 3000, 1 << 28][seed as usize % 3]);
        if policy.is_general() && seed % 4 >= 2 {
            warehouse = linked(&mut random, &warehouse);
        }
        let orders = random_orders(&mut random, &warehouse, count.into(), 9);
        let table_bytes = if seed.is_multiple_of(2) { GAP_TABLE_BYTES } else { 0 };
        let mut evaluators: Vec<_> = levels()
            .into_iter()
            .map(|level| BatchRoutes::configured(&warehouse, policy, &orders, level, table_bytes))
            .collect();
        let mut batch = Vec::new();
        for _ in 0..8 {
            let candidates: Vec<_> = (0..count).filter(|_| random.random_bool(0.3)).collect();
            let plus = |order| points_of(&orders, &[&batch[..], &[order]].concat());
            let expected: Vec<_> = candidates
                .iter()
                .map(|&order| tour(&warehouse, policy, &plus(order)).length)
                .collect();
            let grows = batch.is_empty() || random.random_bool(0.7);
            let order = random.random_range(0..count);
            for routes in &mut evaluators {
                let mut lengths = Vec::new();
                routes.lengths_with(&candidates, &mut lengths);
                assert_eq!(lengths, expected, "seed {seed}, {policy}, {:?}", routes.level);
                routes.bounds_with(&candidates, &mut lengths);
                let mut pairs = lengths.iter().zip(&expected);
                assert!(pairs.all(|(bound, length)| bound <= length && 4 * bound >= *length));
                if grows { routes.push(order) } else { routes.pop() }
            }
            if grows { batch.push(order) } else { batch.truncate(batch.len() - 1) }
        }
    }

    #[test]
    fn one_block_lanes_equal_single_tours_under_every_policy() {
        for &policy in Policy::ALL {
            (0..60).for_each(|seed| compare_with_single_tours(seed, 1, policy, 40));
        }
    }

    #[test]
    fn lanes_equal_single_tours_in_several_blocks() {
        for (blocks, rounds, count) in [(2, 36, 70), (3, 12, 20), (4, 3, 20)] {
            for policy in [Policy::Optimal, Policy::NoReversal] {
                (0..rounds).for_each(|seed| compare_with_single_tours(seed, blocks, policy, count));
            }
        }
    }

    #[test]
    fn sub_aisles_may_hold_more_points_than_a_word_has_bits() {
        (1..12)
            .step_by(3)
            .for_each(|seed| compare_with_single_tours(seed, 1, Policy::Optimal, 300));
    }
}
