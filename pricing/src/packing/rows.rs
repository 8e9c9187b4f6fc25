//! The rows of a knapsack table: the best profit for every room, stored densely or as labels.

use fearless_simd::{Level, dispatch};

/// A store of rows, each named by a number. Row 0 is zero everywhere.
pub(super) trait Rows {
    /// Makes `target` the better of `base`, and of `source` after an item.
    fn combine(&mut self, target: usize, base: usize, source: usize, weight: i64, profit: i64);

    /// At least the best profit within a room from 0 to the capacity.
    fn best(&self, row: usize, room: i64) -> i64;

    /// Tells which piece the next rows start with.
    fn reach(&mut self, _piece: usize) {}

    /// The work since the last call.
    fn take_work(&mut self) -> usize;
}

/// A cell for every room.
#[derive(Clone, Default)]
pub(super) struct Dense {
    cells: Vec<i64>,
    width: usize,
    work: usize,
}

impl Dense {
    pub fn reset(&mut self, capacity: i64, rows: usize) {
        self.width = capacity as usize + 1;
        if self.cells.len() < rows * self.width {
            self.cells = vec![0; rows * self.width];
        }
        self.cells[..self.width].fill(0);
    }
}

impl Rows for Dense {
    fn combine(&mut self, target: usize, base: usize, source: usize, weight: i64, profit: i64) {
        let (width, weight) = (self.width, (weight as usize).min(self.width));
        let (before, rest) = self.cells.split_at_mut(target * width);
        let (own, after) = rest.split_at_mut(width);
        let row = |row: usize| match row.checked_sub(target + 1) {
            None => &before[row * width..][..width],
            Some(row) => &after[row * width..][..width],
        };
        let (base, source) = (row(base), row(source));
        own[..weight].copy_from_slice(&base[..weight]);
        dispatch!(Level::new(), _simd => raise(&mut own[weight..], &base[weight..], source, profit));
        self.work += width / 4 + 10;
    }

    #[inline]
    fn best(&self, row: usize, room: i64) -> i64 {
        self.cells[row * self.width + room as usize]
    }

    fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }
}

/// A check for overflow would keep this from using vector instructions. There is none to fear, as
/// the duals of any one bin sum to less than `2^61`.
#[inline(always)]
fn raise(target: &mut [i64], base: &[i64], source: &[i64], profit: i64) {
    for ((cell, &without), &rest) in target.iter_mut().zip(base).zip(source) {
        *cell = without.max(rest.wrapping_add(profit));
    }
}

/// What the pieces before each position can earn at most, by a knapsack on coarse weights.
#[derive(Clone, Default)]
pub(super) struct PrefixProfitBound {
    rows: Dense,
    /// Weights and rooms lose this many bits, which makes no bin infeasible.
    shift: u32,
}

impl PrefixProfitBound {
    /// Takes the weight, the profit and the most copies of each piece.
    pub fn reset(&mut self, capacity: i64, pieces: impl ExactSizeIterator<Item = (i64, i64, i64)>) {
        const MOST_CELLS: usize = 1 << 20;
        let width = (MOST_CELLS / (pieces.len() + 1)).clamp(2, 4096);
        self.shift = (capacity.ilog2() + 1).saturating_sub(width.ilog2());
        let spare = pieces.len() + 1;
        self.rows.reset(capacity >> self.shift, spare + 1);
        for (position, (weight, profit, most)) in pieces.enumerate() {
            let (mut source, bundles) = (position, Vec::from_iter(bundles(most)));
            for (done, &copies) in bundles.iter().enumerate() {
                let target = if (bundles.len() - done) % 2 == 1 { position + 1 } else { spare };
                let weight = (weight * copies) >> self.shift;
                self.rows.combine(target, source, source, weight, profit.max(0) * copies);
                source = target;
            }
        }
    }
}

/// Numbers of which some sum to each number up to `most`, and to no more.
pub(super) fn bundles(most: i64) -> impl Iterator<Item = i64> {
    let mut left = most;
    (0..).map_while(move |power| {
        let bundle = left.min(1 << power);
        left -= bundle;
        (bundle > 0).then_some(bundle)
    })
}

/// Labels `(weight, profit)`, both rising. Those that no bin of interest ends with are dropped.
#[derive(Clone, Default)]
pub(super) struct Sparse {
    labels: Vec<Vec<(i64, i64)>>,
    capacity: i64,
    pub prefix_bound: PrefixProfitBound,
    /// Only bins with more profit are of interest.
    wanted: i64,
    /// The row of the prefix bound for all that can precede the current labels.
    earlier: usize,
    most_labels: usize,
    work: usize,
}

impl Sparse {
    pub fn reset(&mut self, capacity: i64, rows: usize, wanted: i64, most_labels: usize) {
        self.labels.resize_with(rows.max(self.labels.len()), Vec::new);
        self.labels[0] = vec![(0, 0)];
        (self.capacity, self.wanted) = (capacity, wanted);
        self.most_labels = (most_labels / rows).max(2);
        self.work = self.prefix_bound.rows.take_work();
    }
}

impl Rows for Sparse {
    fn combine(&mut self, target: usize, base: usize, source: usize, weight: i64, profit: i64) {
        let mut own = std::mem::take(&mut self.labels[target]);
        own.clear();
        let (base, source) = (&self.labels[base], &self.labels[source]);
        let source = &source[..source.partition_point(|label| label.0 + weight <= self.capacity)];
        let (mut at_base, mut at_source, mut best) = (0, 0, i64::MIN);
        while at_base < base.len() || at_source < source.len() {
            let without = base.get(at_base).copied().unwrap_or((i64::MAX, 0));
            let with =
                source.get(at_source).map_or((i64::MAX, 0), |l| (l.0 + weight, l.1 + profit));
            at_base += usize::from(without.0 <= with.0);
            at_source += usize::from(with.0 <= without.0);
            let label = if (without.0, -without.1) < (with.0, -with.1) { without } else { with };
            if label.1 > best {
                best = label.1;
                let room = (self.capacity - label.0) >> self.prefix_bound.shift;
                if label.0 == 0
                    || best + self.prefix_bound.rows.best(self.earlier, room) > self.wanted
                {
                    own.push(label);
                }
            }
        }
        self.work += 5 * (base.len() + source.len()) + 20;
        // Two labels may give way to one with the lesser weight and the greater profit.
        while own.len() > self.most_labels {
            own = own.chunks(2).map(|two| (two[0].0, two[two.len() - 1].1)).collect();
        }
        self.labels[target] = own;
    }

    #[inline]
    fn best(&self, row: usize, room: i64) -> i64 {
        let labels = &self.labels[row];
        labels[labels.partition_point(|label| label.0 <= room) - 1].1
    }

    fn reach(&mut self, piece: usize) {
        self.earlier = piece + 1;
    }

    fn take_work(&mut self) -> usize {
        std::mem::take(&mut self.work)
    }
}
