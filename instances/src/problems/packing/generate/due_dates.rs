//! Due dates for the items of a classic instance.

use super::json_text;
use crate::{
    BinPacking, Decimal, Id, InvalidInstance, Item, MAX_COPIES, MAX_ITEMS, Random, Variant,
    lateness_costs, recipe, require, require_count,
};

/// Changes the seed. Otherwise due dates would rise with weights that were drawn from the same one.
const OWN_STREAM: u64 = 1 << 63;

recipe! {
    /// After Arbib and Marinelli: a whole due date for each copy, drawn uniformly from 0 to a
    /// limit.
    pub struct DueDates {
        /// The latest due date. The authors take 0.6 times the rounded-up LP bound on the number of
        /// bins.
        pub latest: i64 = 0,
        /// The cost of lateness, from 0 to 1. A bin costs the rest to 1.
        pub lateness_weight: Decimal = Decimal::literal("0.5"),
    }
}

impl DueDates {
    /// A classic instance with due dates added, as `json` text.
    ///
    /// An item with one copy keeps its id. The copies of any other become `id/0`, `id/1` and so on.
    pub fn generate(&self, packing: &BinPacking) -> Result<String, InvalidInstance> {
        let Self { latest, lateness_weight, seed } = *self;
        let problem = packing.problem();
        require!(
            *packing.variant() == Variant::Classic,
            "due dates can be added to bin-packing, not to {problem}"
        );
        require!(
            (0..=MAX_COPIES).contains(&latest),
            "the latest due date is {latest}: it must be from 0 to {MAX_COPIES}"
        );
        let [bin_cost, lateness_cost] = lateness_costs(lateness_weight)?;
        let copies = packing.items().iter().map(|item| item.count as usize).sum();
        require_count(copies, "copies of items", MAX_ITEMS)?;

        let scale = packing.weight_scale();
        let mut items = Vec::with_capacity(copies);
        for Item { id, weight, count } in packing.items() {
            let name =
                |copy| if *count > 1 { Id::Text(format!("{id}/{copy}")) } else { id.clone() };
            let weight = scale.to_decimal(*weight);
            items.extend((0..*count).map(|copy| Item { id: name(copy), weight, count: 1 }));
        }
        let mut random = Random::new(seed ^ OWN_STREAM);
        let due = (0..copies).map(|_| random.within(0..latest as usize + 1) as i64).collect();
        let variant = Variant::DueDates { bin_cost, lateness_cost, due };
        json_text(scale.to_decimal(packing.capacity()), items, variant)
    }
}
