//! Bins in the terms of the input.

use pickproof_instances::solution::{Bin, Solution};
use pickproof_pricing::packing::Pattern;
use rustc_hash::FxHashMap;

use super::item_kinds::{Bins, ItemKinds};
use crate::run::ToSolution;

/// Fills `count` bins of a pattern from each kind's stock of `(item, copies)`, the last first.
/// Returns the different contents that result, each with the number of its bins.
pub fn hand_out(
    pattern: &Pattern,
    mut count: i64,
    stock: &mut [Vec<(usize, i64)>],
) -> Vec<(Vec<(usize, i64)>, i64)> {
    let mut bins = Vec::new();
    while count > 0 {
        let repeats =
            |(kind, copies): (usize, i64)| stock[kind].last().map_or(0, |item| item.1 / copies);
        let times = pattern.iter().map(repeats).fold(count, i64::min).max(1);
        let mut contents = Vec::new();
        for (kind, mut copies) in pattern.iter() {
            while let Some((item, left)) = stock[kind].last_mut().filter(|_| copies > 0) {
                let taken = copies.min(*left);
                contents.push((*item, taken));
                (copies, *left) = (copies - taken, *left - times * taken);
                stock[kind].pop_if(|item| item.1 == 0);
            }
        }
        bins.push((contents, times));
        count -= times;
    }
    bins
}

impl ItemKinds<'_> {
    /// The bins of a solution that has been verified.
    pub fn bins_of(&self, bins: &[Bin]) -> Bins {
        let mut kinds = FxHashMap::default();
        for (kind, items) in self.items.iter().enumerate() {
            kinds.extend(items.iter().map(|&item| (&self.instance.items()[item].id, kind)));
        }
        let pattern = |bin: &Bin| bin.contents().map(|(id, copies)| (kinds[id], copies)).collect();
        bins.iter().map(|bin| (pattern(bin), bin.count)).collect()
    }

    /// The bins in the order of their first kinds, which is the best for due dates.
    pub fn named(&self, bins: &Bins) -> Vec<Bin> {
        let items = self.instance.items();
        let own =
            |kind: &Vec<usize>| kind.iter().rev().map(|&item| (item, items[item].count)).collect();
        let mut stock: Vec<Vec<(usize, i64)>> = self.items.iter().map(own).collect();
        let mut sorted = Vec::from_iter(bins);
        sorted.sort();
        let mut named = Vec::new();
        for same in sorted.chunk_by(|a, b| a.0 == b.0) {
            let (pattern, count) = (&same[0].0, same.iter().map(|entry| entry.1).sum());
            let load = self.instance.weight_scale().to_decimal(self.data.load(pattern));
            for (contents, count) in hand_out(pattern, count, &mut stock) {
                let contents =
                    contents.into_iter().map(|(item, copies)| (items[item].id.clone(), copies));
                named.push(Bin::new(contents, load, count));
            }
        }
        named
    }
}

impl ToSolution for ItemKinds<'_> {
    type Found = Bins;

    fn to_solution(&self, bins: &Bins) -> Solution {
        Solution::Bins(self.named(bins))
    }

    fn infeasibility(&self) -> Option<String> {
        let (stranded, data) = (self.stranded()?, &self.data);
        let kind = data.kinds[stranded];
        let [weight, setup, capacity] =
            [kind.weight, data.sections[kind.section].setup, data.capacity]
                .map(|units| self.instance.weight_scale().to_decimal(units));
        let setup =
            if setup > 0.into() { format!(" and its setup {setup}") } else { String::new() };
        let id = &self.instance.items()[self.items[stranded][0]].id;
        Some(format!(
            "item {id} fits no bin: it weighs {weight}{setup}, and the capacity is {capacity}"
        ))
    }
}
