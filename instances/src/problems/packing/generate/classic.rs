//! Classic bin packing and cutting stock instances.

use super::{UniformItems, one_a_line};
use crate::{InvalidInstance, MAX_COPIES, MAX_ITEMS, Random, recipe, require_count};

recipe! {
    /// Uniform weights, with or without demands.
    pub struct ClassicPacking {
        /// The items and the capacity.
        pub items: UniformItems = UniformItems::default(),
        /// Gives each item a demand drawn from 1 to this.
        pub max_demand: Option<usize> = None,
    }
}

impl ClassicPacking {
    /// The instance as `bpplib` text, or as `cutting-stock` text if it has demands.
    pub fn generate(&self) -> Result<String, InvalidInstance> {
        let Self { items, max_demand, seed } = *self;
        let mut random = Random::new(seed);
        let weights = items.draw(MAX_ITEMS, &mut random)?;
        let lines = match max_demand {
            None => one_a_line(&weights),
            Some(most) => {
                require_count(most, "copies of an item", MAX_COPIES as usize / items.count)?;
                let line = |weight| format!("{weight} {}\n", random.within(1..most + 1));
                weights.iter().map(line).collect()
            }
        };
        Ok(format!("{}\n{}\n{lines}", items.count, items.capacity))
    }
}

recipe! {
    /// After Falkenauer (1996): triplets of items that fill a bin of 1,000 exactly, in random
    /// order.
    pub struct Triplets {
        /// The number of triplets, which is the optimum.
        pub bins: usize = 20,
    }
}

impl Triplets {
    const CAPACITY: usize = 1000;

    /// The instance as `bpplib` text.
    pub fn generate(&self) -> Result<String, InvalidInstance> {
        require_count(self.bins, "bins", MAX_ITEMS / 3)?;
        let mut random = Random::new(self.seed);
        let triplet = |_| {
            let first = random.within(380..491);
            let room = Self::CAPACITY - first;
            let second = random.within(250..room / 2 + 1);
            [first, second, room - second]
        };
        let mut weights: Vec<_> = (0..self.bins).flat_map(triplet).collect();
        random.shuffle(&mut weights);
        Ok(format!("{}\n{}\n{}", weights.len(), Self::CAPACITY, one_a_line(&weights)))
    }
}
