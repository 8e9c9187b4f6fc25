//! Instances of bin packing with setups.

use std::ops::Range;

use super::{one_a_line, require_capacity};
use crate::{InvalidInstance, MAX_ITEMS, Random, named_choices, recipe, require_count};

named_choices! {
    /// The two levels of a weight, as shares of the capacity.
    WeightLevel {
        /// 5 % to 15 % for an item, 1 % to 10 % for a setup.
        Light = "light",
        /// 15 % to 30 % for an item, 10 % to 20 % for a setup.
        Heavy = "heavy",
    }
}

recipe! {
    /// After Baldacci et al., whose set has 25, 50, 75, 100 or 200 items in 5 or 10 classes, a
    /// capacity of 200, 1,000 or 10,000, and both levels of the other three factors.
    pub struct Setups {
        /// The number of items.
        pub items: usize = 25,
        /// The number of classes, each of which gets at least one item.
        pub classes: usize = 5,
        /// The capacity of a bin, from 100.
        pub capacity: usize = 200,
        /// The weights of the items.
        pub item_weights: WeightLevel = WeightLevel::Light,
        /// The weights of the setups.
        pub setup_weights: WeightLevel = WeightLevel::Light,
        /// Whether a bin costs 10 and a setup 1 to 5, instead of 1 and nothing.
        pub setup_costs: bool = false,
    }
}

impl Setups {
    /// The instance as `setups` text.
    pub fn generate(&self) -> Result<String, InvalidInstance> {
        let Self { items, classes, capacity, setup_costs, .. } = *self;
        require_count(items, "items", MAX_ITEMS)?;
        require_count(classes, "classes", items)?;
        require_capacity(capacity, 100)?;
        let item_weights = self.weights(self.item_weights, [5, 15, 30]);
        let setup_weights = self.weights(self.setup_weights, [1, 10, 20]);

        let mut random = Random::new(self.seed);
        let weights = Vec::from_iter((0..items).map(|_| random.within(item_weights.clone())));
        let mut sizes = vec![1; classes];
        (classes..items).for_each(|_| sizes[random.within(0..classes)] += 1);
        let class_line = |size: &usize| {
            let (weight, cost) = (random.within(setup_weights.clone()), random.within(1..6));
            format!("{} {weight} {size}\n", if setup_costs { -(cost as i64) } else { 0 })
        };
        let class_lines: String = sizes.iter().map(class_line).collect();
        let bin_cost = if setup_costs { 10 } else { 1 };
        Ok(format!(
            "{items} {classes} {capacity} {bin_cost}\n{class_lines}{}",
            one_a_line(&weights)
        ))
    }

    /// The whole numbers between the first two percentages of the capacity, or the last two.
    fn weights(&self, level: WeightLevel, percentages: [u64; 3]) -> Range<usize> {
        let [least, most] =
            [0, 1].map(|end| percentages[level as usize + end] * self.capacity as u64);
        least.div_ceil(100) as usize..(most / 100) as usize + 1
    }
}
