//! Making a solution cheap enough and in time, at the price of overloaded bins.

use rand::Rng;
use rand::seq::IndexedRandom;

use super::{Bin, Overload};
use crate::problems::packing::bounds::ceil_div;

impl Overload<'_> {
    /// Takes out bins, and classes from bins, until the cost is low enough, and then all that is
    /// late. Returns whether all of that finds other bins.
    pub(super) fn force(&mut self, random: &mut impl Rng) -> bool {
        let least_active = self.item_kinds.least_active();
        let fewest = self.fewest_bins(&least_active);
        for _ in 0..4 * self.bins.len() {
            if self.spare[0] >= 0 && self.spare[1] >= 0 {
                break;
            }
            let mut active = vec![0; self.item_kinds.data.sections.len()];
            self.bins.iter().flat_map(|bin| &bin.blocks).for_each(|block| active[block.class] += 1);
            let is_surplus = |class: usize| {
                self.setup(class)[usize::from(self.spare[1] < 0)] > 0
                    && active[class] > least_active[class]
            };
            let mut surplus = Vec::new();
            for (index, bin) in self.bins.iter().enumerate() {
                let blocks = bin.blocks.iter().filter(|block| is_surplus(block.class));
                surplus.extend(blocks.map(|block| (index, block.class)));
            }
            self.work += 20 * self.bins.len();
            let may_close = self.spare[1] < 0 && self.bins.len() > fewest.max(1);
            let homeless = match surplus.choose(random) {
                Some(&(index, class)) if !may_close || random.random_bool(0.5) => {
                    self.evict(index, |own, kind| own.class(kind) == class)
                }
                _ if !may_close => return false,
                _ => {
                    let lightest = (0..self.bins.len()).min_by_key(|&index| {
                        (self.bins[index].load as f64 * random.random_range(1.0..1.3)) as i64
                    });
                    self.evict(lightest.unwrap_or(0), |_, _| true)
                }
            };
            self.bins.retain(|bin| !bin.items.is_empty());
            if !self.rehouse(homeless) {
                return false;
            }
        }
        self.bins.sort_by_key(|bin| bin.items.first().copied());
        self.bins.iter_mut().zip(1..).for_each(|(bin, period)| bin.period = period);
        let late = (0..self.bins.len())
            .flat_map(|index| self.evict(index, |own, kind| own.deadlines[kind] <= index as i64));
        let late = late.collect();
        let is_housed = self.rehouse(late);
        // One more bin serves whenever the cost allows it.
        self.bins.push(Bin { penalty: 1.0, period: self.bins.len() as i64 + 1, ..Bin::default() });
        is_housed && self.spare[1] >= 0
    }

    /// The bins that the items at hand and their classes' fewest setups fill.
    fn fewest_bins(&self, least_active: &[i64]) -> usize {
        let (data, mut unpaid) = (&self.item_kinds.data, least_active.to_vec());
        let mut load = 0;
        for &kind in self.bins.iter().flat_map(|bin| &bin.items) {
            let setups = unpaid.get_mut(self.class(kind)).map_or(0, std::mem::take);
            load += i128::from(data.kinds[kind].weight)
                + i128::from(setups) * i128::from(self.setup(self.class(kind))[0]);
        }
        ceil_div(load, data.capacity) as usize
    }

    fn evict(&mut self, index: usize, goes: impl Fn(&Self, usize) -> bool) -> Vec<usize> {
        let (gone, kept) = self.bins[index].items.iter().partition(|&&kind| goes(self, kind));
        self.bins[index].items = kept;
        self.refresh(index);
        gone
    }

    /// Puts each item where it costs least, and then into the lightest bin.
    fn rehouse(&mut self, items: Vec<usize>) -> bool {
        for kind in items {
            let class = self.class(kind);
            let clashes = |bin: &Bin| bin.items.iter().any(|&other| self.clashes(kind, other));
            let admits = |bin: &Bin| {
                bin.period <= self.deadlines[kind] && !(self.has_conflicts && clashes(bin))
            };
            let open = self.bins.iter().enumerate().filter(|(_, bin)| admits(bin));
            let best =
                open.min_by_key(|(_, bin)| (!bin.items.is_empty() && !bin.has(class), bin.load));
            let Some((index, _)) = best else { return false };
            self.bins[index].items.push(kind);
            self.refresh(index);
            self.work += 5 * self.bins.len();
        }
        true
    }
}
