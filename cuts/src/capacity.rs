//! Capacity cuts: the columns that meet a set of items must be enough to carry it.

use pickproof_budget::{Budget, Stopped};
use rustc_hash::FxHashSet;

use crate::{Item, Support, ceil_div};

/// At least `ceil(weight of the items / capacity)` columns hold one of the items.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct CapacityCut {
    /// The items, rising.
    pub items: Vec<Item>,
}

impl CapacityCut {
    /// The coefficient of a column.
    pub fn coefficient(&self, column: &[Item]) -> i64 {
        column.iter().any(|item| self.items.binary_search(item).is_ok()).into()
    }

    /// The lower side.
    pub fn least(&self, weights: &[i64], capacity: i64) -> i64 {
        ceil_div(self.items.iter().map(|&item| weights[usize::from(item)]).sum(), capacity)
    }

    /// Cuts violated by more than `margin`, with their violations, the largest first.
    ///
    /// From each of at most `starts` items, which change with the `turn`, a set grows by the item
    /// that adds the least value of newly met columns for its weight. The most violated set on the
    /// way is kept, for each number of columns that such a set needs.
    pub fn separate(
        support: &Support,
        (weights, capacity): (&[i64], i64),
        margin: f64,
        starts: usize,
        turn: usize,
        budget: &Budget,
    ) -> Result<Vec<(f64, Self)>, Stopped> {
        let seeds: Vec<usize> = (0..weights.len()).filter(|&item| support.is_split(item)).collect();
        let step = seeds.len().div_ceil(starts).max(1);
        let mut cuts = Vec::new();
        for &seed in seeds.iter().skip(turn % step).step_by(step) {
            budget.spend(weights.len() * (weights.len() / 2 + 50))?;
            let sequence = grow(support, weights, capacity, seed);
            let mut weight = 0;
            let prefixes = sequence.iter().zip(1..).map(|(&(item, value), length)| {
                weight += weights[usize::from(item)];
                let needed = ceil_div(weight, capacity);
                (needed, needed as f64 - value, length)
            });
            let violated: Vec<_> = prefixes.filter(|prefix| prefix.1 > margin).collect();
            for same in violated.chunk_by(|a, b| a.0 == b.0) {
                let (_, violation, length) = same[0];
                let mut items: Vec<Item> = sequence[..length].iter().map(|step| step.0).collect();
                items.sort_unstable();
                cuts.push((violation, Self { items }));
            }
        }
        cuts.sort_by(|a, b| b.0.total_cmp(&a.0).then(a.1.items.len().cmp(&b.1.items.len())));
        let mut seen = FxHashSet::default();
        cuts.retain(|(_, cut)| seen.insert(cut.clone()));
        Ok(cuts)
    }
}

/// All items in greedy order, each with the value of the columns met once it is added.
fn grow(support: &Support, weights: &[i64], capacity: i64, seed: usize) -> Vec<(Item, f64)> {
    // What adding each item would add to the cut's slack, were the side not rounded.
    let mut slack: Vec<f64> =
        weights.iter().map(|&weight| 1.0 - weight as f64 / capacity as f64).collect();
    let mut open: Vec<usize> = (0..weights.len()).collect();
    let mut met = vec![false; support.columns.len()];
    let (mut sequence, mut value, mut next) = (Vec::new(), 0.0, seed);
    while !open.is_empty() {
        let item = open.swap_remove(next);
        for &column in &support.holding[item] {
            if !std::mem::replace(&mut met[column], true) {
                let (members, share) = support.columns[column];
                value += share;
                members.iter().for_each(|&other| slack[usize::from(other)] -= share);
            }
        }
        sequence.push((item as Item, value));
        let mut least = f64::INFINITY;
        for (position, &other) in open.iter().enumerate() {
            if slack[other] < least {
                (least, next) = (slack[other], position);
            }
        }
    }
    sequence
}

#[cfg(test)]
mod tests {
    use rand::{Rng, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;
    use crate::support::testing::{partitions, random_point};

    #[test]
    fn separated_cuts_are_violated_and_hold_for_every_packing() {
        let (packings, budget) = (partitions(7), Budget::unlimited());
        let mut random = ChaCha8Rng::seed_from_u64(1);
        let mut found = 0;
        for _ in 0..150 {
            let point = random_point(&mut random, 7);
            let weights: Vec<i64> = (0..7).map(|_| random.random_range(3..=9)).collect();
            let weight =
                |set: &[Item]| set.iter().map(|&item| weights[usize::from(item)]).sum::<i64>();
            let capacity = random.random_range(10..=20);
            let support = Support::new(7, point.iter().map(|(set, value)| (&set[..], *value)));
            let cuts = CapacityCut::separate(&support, (&weights, capacity), 0.01, 7, 0, &budget);
            for (violation, cut) in cuts.unwrap() {
                let least = cut.least(&weights, capacity);
                let value: f64 = point.iter().map(|(set, x)| cut.coefficient(set) as f64 * x).sum();
                assert!(violation > 0.01 && (least as f64 - value - violation).abs() < 1e-9);
                let fits = |sets: &&Vec<Vec<Item>>| sets.iter().all(|set| weight(set) <= capacity);
                for sets in packings.iter().filter(fits) {
                    assert!(sets.iter().map(|set| cut.coefficient(set)).sum::<i64>() >= least);
                }
                found += 1;
            }
        }
        assert!(found > 50);
    }

    #[test]
    fn three_items_that_fit_only_in_pairs_need_two_columns() {
        let pairs: [&[Item]; 3] = [&[0, 1], &[0, 2], &[1, 2]];
        let support =
            Support::new(4, pairs.map(|pair| (pair, 0.5)).into_iter().chain([(&[3][..], 1.0)]));
        let cuts =
            CapacityCut::separate(&support, (&[4, 4, 4, 1], 10), 0.01, 4, 0, &Budget::unlimited());
        assert_eq!(cuts.unwrap(), [(0.5, CapacityCut { items: vec![0, 1, 2] })]);
    }
}
