//! Sequential value correction (Mukhacheva and Zalgaller, 1993). Bins are filled in turn by price,
//! and items in bins with much waste become dearer. With due dates, the most urgent item opens a bin.

use pickproof_budget::{Budget, Stopped};
use rand::Rng;

use super::filling::{Filling, Item};
use super::item_kinds::{Bins, ItemKinds};
use super::load::{Load, repeat};

/// The effort on each bin.
const STEPS_PER_KIND: i64 = 10;
/// A price rises by up to this times the empty share of the item's bin.
const CORRECTION: f64 = 0.3;

#[derive(Clone)]
pub struct Correction {
    /// For each kind.
    prices: Vec<f64>,
}

impl Correction {
    pub fn new(item_kinds: &ItemKinds) -> Self {
        let data = &item_kinds.data;
        let weights = data.kinds.iter().map(|kind| (kind.weight as f64).max(1e-3));
        Self { prices: weights.map(|weight| weight / data.capacity as f64).collect() }
    }

    /// Builds one solution, and corrects the prices by it.
    pub fn pass(
        &mut self,
        item_kinds: &ItemKinds,
        random: &mut impl Rng,
        budget: &Budget,
    ) -> Result<Bins, Stopped> {
        let (data, mut left) = (&item_kinds.data, item_kinds.demands());
        let item = |(kind, &price): (usize, &f64)| Item { kind, copies: left[kind], price };
        let mut items: Vec<Item> = self.prices.iter().enumerate().map(item).collect();
        items.sort_by(|a, b| b.price.total_cmp(&a.price));
        let mut bins = Vec::new();
        while let Some(first) =
            items.iter_mut().min_by_key(|item| item_kinds.due_position(item.kind))
        {
            // The dearest of the most urgent items opens the bin.
            let mut load = Load::new(data);
            load.push(data, first.kind, 1);
            first.copies -= 1;
            let steps = STEPS_PER_KIND * items.len() as i64 + 300;
            let (load, steps) = Filling::best(data, load, &items, steps);
            budget.spend(3 * steps as usize + 10 * items.len())?;
            bins.push(repeat(load.pattern(), &mut left));
            items.retain_mut(|item| {
                item.copies = left[item.kind];
                item.copies > 0
            });
        }

        for (pattern, count) in &bins {
            let empty = 1.0 - data.load(pattern) as f64 / data.capacity as f64;
            for (kind, copies) in pattern.iter() {
                let share = (copies * count) as f64 / data.kinds[kind].demand as f64;
                self.prices[kind] *= 1.0 + share * empty * random.random_range(0.0..CORRECTION);
            }
        }
        let dearest = self.prices.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        self.prices.iter_mut().for_each(|price| *price = (*price / dearest).max(1e-15));
        Ok(bins)
    }
}
