//! Instances of bin packing with a concave cost.

use super::{UniformItems, decimal, json_text, single_items};
use crate::{
    Decimal, InvalidInstance, MAX_ITEMS, Random, Variant, named_choices, recipe, require_count,
};

named_choices! {
    /// What a bin with k items costs, until the cost stops rising.
    CostCurve {
        /// k, which gives the family min(k, q) of Epstein and Levin.
        Linear = "linear",
        /// The square root of k. Each rise is rounded to hundredths, since rounding the costs
        /// themselves would not keep them concave.
        SquareRoot = "square-root",
    }
}

impl CostCurve {
    /// What the k-th item adds, in hundredths.
    fn rise(self, k: usize) -> i64 {
        match self {
            Self::Linear => 100,
            // IEEE 754 fixes the result of each of these operations.
            Self::SquareRoot => {
                (100.0 / ((k as f64).sqrt() + (k as f64 - 1.0).sqrt())).round() as i64
            }
        }
    }
}

recipe! {
    /// Uniform weights, and a bin cost that is concave in the number of items.
    pub struct ConcaveCosts {
        /// The items and the capacity.
        pub items: UniformItems = UniformItems::default(),
        /// The cost of a bin.
        pub curve: CostCurve = CostCurve::Linear,
        /// The number of items, q, beyond which a bin costs no more. If `None`, it is 3
        /// for the linear curve, and the square root goes on rising.
        pub flat_from: Option<usize> = None,
    }
}

impl ConcaveCosts {
    /// The instance as `json` text. Its table ends where no bin can hold more items.
    pub fn generate(&self) -> Result<String, InvalidInstance> {
        let Self { items, curve, flat_from, seed } = *self;
        let weights = items.draw(MAX_ITEMS, &mut Random::new(seed))?;
        let flat_from = flat_from.unwrap_or(if curve == CostCurve::Linear { 3 } else { MAX_ITEMS });
        require_count(flat_from, "items before the cost is flat", MAX_ITEMS)?;

        let hundredth: Decimal = Decimal::literal("0.01");
        let mut hundredths = 0;
        let cost = |k| {
            hundredths += curve.rise(k);
            hundredth.checked_mul(hundredths.into()).expect("a cost of at most the items")
        };
        let entries = flat_from.min(items.count).min(items.capacity / items.min_weight);
        let variant = Variant::Concave { costs: (1..=entries).map(cost).collect() };
        json_text(decimal(items.capacity), single_items(&weights), variant)
    }
}
