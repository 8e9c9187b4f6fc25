//! An upper bound on the profit that a growing list of items can bring within a capacity.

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
    best_ratio: (i128, i128),
}

impl Knapsack {
    /// A knapsack without items. No capacity that is asked for may exceed `limit`, unless all items
    /// together weigh at most that.
    pub fn new(limit: i64) -> Self {
        let mut shift = 0;
        while limit >> shift >= MAX_ENTRIES {
            shift += 1;
        }
        let table = vec![0; (limit >> shift) as usize + 1];
        Self { shift, table, weightless: 0, best_ratio: (0, 1) }
    }

    pub fn add(&mut self, weight: i64, profit: i64) {
        if profit <= 0 {
            return;
        }
        let (table, scaled) = (&mut self.table[..], (weight >> self.shift) as usize);
        for capacity in (scaled..table.len()).rev() {
            table[capacity] = table[capacity].max(table[capacity - scaled] + profit);
        }
        let (best_profit, best_weight) = self.best_ratio;
        if weight == 0 {
            self.weightless += profit;
        } else if i128::from(profit) * best_weight > best_profit * i128::from(weight) {
            self.best_ratio = (profit.into(), weight.into());
        }
    }

    /// `false` only if no choice of the items within the capacity has a profit of `needed` or more.
    pub fn may_reach(&self, needed: i64, capacity: i64) -> bool {
        let entry = ((capacity >> self.shift) as usize).min(self.table.len() - 1);
        let (profit, weight) = self.best_ratio;
        self.table[entry] >= needed
            && i128::from(capacity) * profit
                >= (i128::from(needed) - i128::from(self.weightless)) * weight
    }
}
