//! The tours that have been computed. Pricing and local search come back to the same batches again
//! and again, and a tour does not depend on the duals.

use rustc_hash::FxHashMap;

use super::OrderIndex;
use super::lane::Lane;

/// A bit for each order.
type Key = [u64; 4];

/// The size at which all is forgotten. A larger table costs more in cache misses than it saves.
const BYTES: usize = 1 << 20;

/// For some batches, a row with the tour of the batch plus the order of each lane.
pub(super) struct Memo<T> {
    /// Where each batch's row starts.
    starts: FxHashMap<Key, usize>,
    /// Negative where the tour is not known. The first row is for what is not kept.
    pub cells: Vec<T>,
    lanes: usize,
}

/// A copy starts empty.
impl<T: Lane> Clone for Memo<T> {
    fn clone(&self) -> Self {
        Self::new(self.lanes)
    }
}

impl<T: Lane> Memo<T> {
    pub fn new(lanes: usize) -> Self {
        Self { starts: FxHashMap::default(), cells: vec![T::default(); lanes], lanes }
    }

    /// The start of a batch's row, which is never 0. `None` if there are too many orders for a key.
    #[inline(always)]
    pub fn row(&mut self, batch: &[OrderIndex]) -> Option<usize> {
        if self.lanes > 8 * size_of::<Key>() {
            return None;
        }
        if size_of_val(&self.cells[..]) >= BYTES {
            self.starts.clear();
            self.cells.truncate(self.lanes);
        }
        let mut key = Key::default();
        batch.iter().for_each(|&order| key[usize::from(order / 64)] |= 1 << (order % 64));
        Some(*self.starts.entry(key).or_insert_with(|| {
            let start = self.cells.len();
            self.cells.resize(start + self.lanes, T::narrow(-1));
            start
        }))
    }
}
