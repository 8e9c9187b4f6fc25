//! An upper bound on the profit that a growing list of items can bring within a capacity.

use pickproof_proof::{cast, product};

/// The most entries of a table. Larger capacities are scaled down.
const MAX_ENTRIES: i64 = 512;

pub(super) struct Knapsack {
    /// Weights and capacities are divided by `2^shift` and rounded down. What fits still does then.
    shift: u32,
    /// The best profit within each scaled capacity.
    table: Vec<i64>,
    /// The total profit of the items without weight.
    weightless: i64,
    /// The `(profit, weight)` with the best ratio among the other items.
    best_ratio: (i64, i64),
}

impl Knapsack {
    /// A knapsack without items. No capacity that is asked for may exceed `limit`, unless all items
    /// together weigh at most that.
    pub fn new(limit: i64) -> Self {
        let mut shift = 0;
        while limit >> shift >= MAX_ENTRIES {
            checked!(shift += 1);
        }
        let table = vec![0; checked!(cast::<usize>(limit >> shift) + 1)];
        Self { shift, table, weightless: 0, best_ratio: (0, 1) }
    }

    pub fn add(&mut self, weight: i64, profit: i64) {
        if profit <= 0 {
            return;
        }
        let (table, scaled) = (&mut self.table[..], cast(weight >> self.shift));
        for capacity in (scaled..table.len()).rev() {
            let with = checked!(table[checked!(capacity - scaled)] + profit);
            table[capacity] = table[capacity].max(with);
        }
        let (best_profit, best_weight) = self.best_ratio;
        if weight == 0 {
            checked!(self.weightless += profit);
        } else if product(profit, best_weight) > product(best_profit, weight) {
            self.best_ratio = (profit, weight);
        }
    }

    /// `false` only if no choice of the items within the capacity has a profit of `needed` or more.
    pub fn may_reach(&self, needed: i64, capacity: i64) -> bool {
        let entry = cast::<usize>(capacity >> self.shift).min(checked!(self.table.len() - 1));
        let (profit, weight) = self.best_ratio;
        let missing = || checked!(i128::from(needed) - i128::from(self.weightless));
        self.table[entry] >= needed
            && product(capacity, profit) >= checked!(missing() * weight.into())
    }
}
