//! Rank-1 Chvátal-Gomory cuts on three to five partitioning rows.

use pickproof_pricing::{Budget, Stopped};
use rustc_hash::FxHashSet;

use crate::{Item, Support};

/// The numerators and denominators that give the undominated cuts on four and five rows (Pecin,
/// Pessoa, Poggi, Uchoa and Santos, 2017).
const PATTERNS: [(&[u16], u16); 8] = [
    (&[2, 1, 1, 1], 3),
    (&[1, 1, 1, 1, 1], 3),
    (&[1, 1, 1, 1, 1], 2),
    (&[2, 2, 1, 1, 1], 4),
    (&[3, 1, 1, 1, 1], 4),
    (&[3, 2, 2, 1, 1], 5),
    (&[2, 2, 1, 1, 1], 3),
    (&[3, 3, 2, 2, 1], 4),
];

/// The sum of some partitioning rows, each times `numerator / denominator`, with the coefficients
/// and then the side rounded down.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RankOneCut {
    /// The items of the rows, rising.
    pub items: Vec<Item>,
    /// One for each item, positive and below the denominator.
    pub numerators: Vec<u16>,
    /// The common denominator.
    pub denominator: u16,
}

impl RankOneCut {
    fn new(items: &[Item], numerators: &[u16], denominator: u16) -> Self {
        let mut terms: Vec<_> = items.iter().copied().zip(numerators.iter().copied()).collect();
        terms.sort_unstable();
        let (items, numerators) = terms.into_iter().unzip();
        Self { items, numerators, denominator }
    }

    /// The coefficient of a column.
    #[inline]
    pub fn coefficient(&self, column: &[Item]) -> i64 {
        let term = |(item, numerator): (&Item, &u16)| numerator * u16::from(column.contains(item));
        (self.items.iter().zip(&self.numerators).map(term).sum::<u16>() / self.denominator).into()
    }

    /// The upper side.
    pub fn most(&self) -> i64 {
        (self.numerators.iter().sum::<u16>() / self.denominator).into()
    }

    /// Every cut on three rows that is violated by more than `margin`, with its violation, the
    /// largest first.
    pub fn separate_triples(
        support: &Support,
        margin: f64,
        budget: &Budget,
    ) -> Result<Vec<(f64, Self)>, Stopped> {
        // The left side is the three pairs' values less twice the triple's. A pair has at most 1,
        // so a violated triple has a centre that shares columns with both other items.
        let neighbours = support.neighbours();
        let mut with_second = vec![0.0; neighbours.len()];
        let mut with_both = vec![0.0; neighbours.len()];
        let mut cuts = Vec::new();
        for (centre, around) in
            neighbours.iter().enumerate().filter(|(item, _)| support.is_split(*item))
        {
            budget.spend(3 * around.len() * around.len())?;
            for (position, &(second, first_pair)) in around.iter().enumerate() {
                let seconds = &neighbours[usize::from(second)];
                seconds.iter().for_each(|&(other, value)| with_second[usize::from(other)] = value);
                for (members, value) in
                    support.holding[centre].iter().map(|&at| support.columns[at])
                {
                    if members.contains(&second) {
                        members.iter().for_each(|&other| with_both[usize::from(other)] += value);
                    }
                }
                for &(third, second_pair) in &around[position + 1..] {
                    let third_pair = with_second[usize::from(third)];
                    let violation = first_pair + second_pair + third_pair
                        - 2.0 * with_both[usize::from(third)]
                        - 1.0;
                    // A triangle has three centres, of which the lowest reports it.
                    if violation > margin && (third_pair == 0.0 || centre < usize::from(second)) {
                        cuts.push((
                            violation,
                            Self::new(&[centre as Item, second, third], &[1; 3], 2),
                        ));
                    }
                }
                seconds.iter().for_each(|&(other, _)| with_second[usize::from(other)] = 0.0);
                around.iter().for_each(|&(other, _)| with_both[usize::from(other)] = 0.0);
                with_both[centre] = 0.0;
            }
        }
        cuts.sort_by(|a, b| b.0.total_cmp(&a.0));
        Ok(cuts)
    }

    /// Cuts on four and five rows that are violated by more than `margin`, with their violations,
    /// the largest first. A local search starts from each split item with each pattern.
    pub fn separate_larger(
        support: &Support,
        margin: f64,
        budget: &Budget,
    ) -> Result<Vec<(f64, Self)>, Stopped> {
        let mut climb = Climb {
            support,
            sums: vec![0; support.columns.len()],
            gains: vec![0.0; support.holding.len()],
            touched: Vec::new(),
        };
        let mut seen = FxHashSet::default();
        let mut cuts = Vec::new();
        for seed in (0..support.holding.len()).filter(|&item| support.is_split(item)) {
            for (numerators, denominator) in PATTERNS {
                budget.spend(5000)?;
                let Some((value, items)) = climb.from(seed as Item, numerators, denominator) else {
                    continue;
                };
                let cut = Self::new(&items, numerators, denominator);
                let violation = value - cut.most() as f64;
                if violation > margin && seen.insert(cut.clone()) {
                    cuts.push((violation, cut));
                }
            }
        }
        cuts.sort_by(|a, b| b.0.total_cmp(&a.0));
        Ok(cuts)
    }
}

/// Hill climbing on the items of one pattern.
struct Climb<'a> {
    support: &'a Support<'a>,
    /// For each column, the sum of the numerators of its chosen items.
    sums: Vec<u16>,
    gains: Vec<f64>,
    touched: Vec<Item>,
}

impl Climb<'_> {
    /// Returns a local optimum's left side and items, unless there are too few items nearby.
    fn from(
        &mut self,
        seed: Item,
        numerators: &[u16],
        denominator: u16,
    ) -> Option<(f64, Vec<Item>)> {
        let mut items = vec![seed];
        self.shift(seed, numerators[0] as i16);
        while let Some(&numerator) = numerators.get(items.len()) {
            let Some((next, _)) = self.best_addition(&items, numerator, denominator) else { break };
            self.shift(next, numerator as i16);
            items.push(next);
        }

        let complete = items.len() == numerators.len();
        let (mut position, mut unchanged) = (0, 0);
        while complete && unchanged < items.len() - 1 {
            let (current, numerator) = (items[position], numerators[position]);
            self.shift(current, -(numerator as i16));
            let own = self.gain(current, numerator, denominator);
            items.swap_remove(position);
            let better = self
                .best_addition(&items, numerator, denominator)
                .filter(|best| best.1 > own + 1e-6);
            let chosen = better.map_or(current, |best| best.0);
            items.push(chosen);
            let last = items.len() - 1;
            items.swap(position, last);
            self.shift(chosen, numerator as i16);
            unchanged = if chosen == current { unchanged + 1 } else { 0 };
            position = (position + 1) % items.len();
        }

        let mut value = 0.0;
        for (&item, &numerator) in items.iter().zip(numerators) {
            self.shift(item, -(numerator as i16));
            value += self.gain(item, numerator, denominator);
        }
        complete.then_some((value, items))
    }

    fn shift(&mut self, item: Item, by: i16) {
        for &column in &self.support.holding[usize::from(item)] {
            self.sums[column] = self.sums[column].wrapping_add_signed(by);
        }
    }

    /// By how much an item that is not chosen would raise the left side.
    fn gain(&self, item: Item, numerator: u16, denominator: u16) -> f64 {
        let columns = self.support.holding[usize::from(item)].iter();
        let raised =
            columns.filter(|&&column| self.sums[column] % denominator + numerator >= denominator);
        raised.map(|&column| self.support.columns[column].1).sum()
    }

    /// The item with the largest gain, and that gain. Ties go to the one that shares most with the
    /// chosen items without sharing everything, since later items can build on that.
    fn best_addition(
        &mut self,
        chosen: &[Item],
        numerator: u16,
        denominator: u16,
    ) -> Option<(Item, f64)> {
        const TIE_BREAK: f64 = 1e-8;
        for (position, &item) in chosen.iter().enumerate() {
            for &column in &self.support.holding[usize::from(item)] {
                let (members, value) = self.support.columns[column];
                if chosen[..position].iter().any(|earlier| members.contains(earlier)) {
                    continue;
                }
                let raises = self.sums[column] % denominator + numerator >= denominator;
                let gain = if raises { value } else { TIE_BREAK * value };
                for &other in members {
                    if self.gains[usize::from(other)] == 0.0 {
                        self.touched.push(other);
                    }
                    self.gains[usize::from(other)] += gain;
                }
            }
        }
        let scored = self
            .touched
            .drain(..)
            .map(|item| (item, std::mem::take(&mut self.gains[usize::from(item)])));
        scored.filter(|(item, _)| !chosen.contains(item)).max_by(|a, b| a.1.total_cmp(&b.1))
    }
}

#[cfg(test)]
mod tests {
    use rand::SeedableRng;
    use rand_chacha::ChaCha8Rng;

    use super::*;
    use crate::support::testing::{partitions, random_point};

    fn violation(cut: &RankOneCut, point: &[(Vec<Item>, f64)]) -> f64 {
        point.iter().map(|(set, x)| cut.coefficient(set) as f64 * x).sum::<f64>()
            - cut.most() as f64
    }

    #[test]
    fn the_triples_found_are_exactly_the_violated_ones() {
        let mut random = ChaCha8Rng::seed_from_u64(1);
        let mut found = 0;
        for _ in 0..200 {
            let point = random_point(&mut random, 9);
            let support = Support::new(9, point.iter().map(|(set, value)| (&set[..], *value)));
            let mut cuts =
                RankOneCut::separate_triples(&support, 0.01, &Budget::unlimited()).unwrap();
            cuts.sort_by(|a, b| a.1.items.cmp(&b.1.items));
            let triples = (0..9)
                .flat_map(|a| (a + 1..9).flat_map(move |b| (b + 1..9).map(move |c| [a, b, c])));
            let listed = triples.map(|items| RankOneCut::new(&items, &[1; 3], 2));
            let expected: Vec<_> = listed
                .map(|cut| (violation(&cut, &point), cut))
                .filter(|cut| cut.0 > 0.01)
                .collect();
            assert_eq!(cuts, expected);
            found += cuts.len();
        }
        assert!(found > 100);
    }

    #[test]
    fn larger_cuts_are_violated_and_hold_for_every_partition() {
        let all = partitions(7);
        let mut random = ChaCha8Rng::seed_from_u64(2);
        let mut patterns = FxHashSet::default();
        for _ in 0..60 {
            let point = random_point(&mut random, 7);
            let support = Support::new(7, point.iter().map(|(set, value)| (&set[..], *value)));
            for (claimed, cut) in
                RankOneCut::separate_larger(&support, 0.01, &Budget::unlimited()).unwrap()
            {
                assert!(claimed > 0.01 && (violation(&cut, &point) - claimed).abs() < 1e-9);
                assert!(cut.items.is_sorted_by(|a, b| a < b));
                let side = |sets: &Vec<Vec<Item>>| {
                    sets.iter().map(|set| cut.coefficient(set)).sum::<i64>()
                };
                assert_eq!(all.iter().map(side).max(), Some(cut.most()));
                patterns.insert((cut.numerators.iter().sum::<u16>(), cut.denominator));
            }
        }
        assert!(patterns.len() >= 5);
    }
}
