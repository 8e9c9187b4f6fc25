//! The random draws of the generators.

use std::ops::Range;

use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// A seeded stream that does not depend on the platform's word size.
pub(crate) struct Random(ChaCha8Rng);

impl Random {
    /// The stream of this seed.
    pub fn new(seed: u64) -> Self {
        Self(ChaCha8Rng::seed_from_u64(seed))
    }

    /// A uniform draw from a range that is not empty.
    pub fn within(&mut self, range: Range<usize>) -> usize {
        self.0.random_range(range.start as u64..range.end as u64) as usize
    }

    /// A fair coin.
    pub fn coin(&mut self) -> bool {
        self.within(0..2) == 1
    }

    /// Puts the items in a uniformly drawn order.
    pub fn shuffle<T>(&mut self, items: &mut [T]) {
        for last in (1..items.len()).rev() {
            items.swap(last, self.within(0..last + 1));
        }
    }
}
