//! A short search for a valuable bin, for the heuristics.

use pickproof_pricing::packing::PackingData;

use super::load::Load;

/// The most kinds that the search adds to a bin, which bounds its recursion.
const DEEPEST: usize = 500;

/// Some copies of a kind, each at a price.
#[derive(Clone, Copy)]
pub struct Item {
    pub kind: usize,
    pub copies: i64,
    pub price: f64,
}

pub struct Filling<'a> {
    data: &'a PackingData,
    items: &'a [Item],
    /// No item has a higher price for its weight.
    ratio: f64,
    steps: i64,
    load: Load,
    best: (f64, Load),
}

impl<'a> Filling<'a> {
    /// The most valuable completion of a load that about so many steps find, trying the items in
    /// their order. The greedy one is always finished. Also returns the steps taken.
    pub fn best(data: &'a PackingData, load: Load, items: &'a [Item], steps: i64) -> (Load, i64) {
        let ratio = |item: &Item| item.price / data.kinds[item.kind].weight as f64;
        let ratio = items.iter().map(ratio).fold(0.0, f64::max);
        let mut filling = Self { data, items, ratio, steps, best: (0.0, load.clone()), load };
        filling.extend(0, 0.0);
        (filling.best.1, steps - filling.steps)
    }

    fn extend(&mut self, start: usize, value: f64) {
        let mut is_full = true;
        for (position, item) in self.items.iter().enumerate().skip(start) {
            self.steps -= 1;
            let most = self.load.takes(self.data, item.kind).min(item.copies);
            for copies in (1..=most).rev() {
                let is_hopeless =
                    value + self.ratio * self.load.room as f64 <= self.best.0 * (1.0 + 1e-12);
                if self.load.contents.len() > DEEPEST || !is_full && (self.steps < 0 || is_hopeless)
                {
                    break;
                }
                (is_full, self.steps) = (false, self.steps - 5);
                self.load.push(self.data, item.kind, copies);
                self.extend(position + 1, value + copies as f64 * item.price);
                self.load.pop(self.data);
            }
            if !is_full && self.steps < 0 {
                return;
            }
        }
        if is_full && value > self.best.0 * (1.0 + 1e-12) {
            self.best.0 = value;
            self.best.1.clone_from(&self.load);
            if value >= self.ratio * (self.data.capacity as f64) {
                self.steps = self.steps.min(-1);
            }
        }
    }
}
