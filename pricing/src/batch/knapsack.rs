//! The completion bound: the most profit that fits into the remaining capacity.

/// The most cells of a table. Larger capacities are counted in coarser steps.
const MOST_CELLS: i64 = 255;

/// The number of bits to drop from all weights. Rounding each one down keeps every set that fits
/// fitting, so the table stays an upper bound.
pub(super) fn coarsening(capacity: i64) -> u32 {
    (0..i64::BITS).find(|bits| capacity >> bits <= MOST_CELLS).unwrap_or(0)
}

/// For each capacity, the best total profit of the items added so far.
#[derive(Clone, Default)]
pub(super) struct Knapsack {
    best: Vec<i64>,
}

impl Knapsack {
    pub fn reset(&mut self, capacity: usize) {
        self.best.clear();
        self.best.resize(capacity + 1, 0);
    }

    #[inline]
    pub fn add(&mut self, weight: usize, profit: i64) {
        if profit > 0 {
            for cell in (weight..self.best.len()).rev() {
                self.best[cell] =
                    self.best[cell].max(self.best[cell - weight].wrapping_add(profit));
            }
        }
    }

    #[inline]
    pub fn best(&self, capacity: usize) -> i64 {
        self.best[capacity]
    }
}
