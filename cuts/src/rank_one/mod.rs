//! Rank-1 Chvátal-Gomory cuts on three to five partitioning rows.

mod climb;

use pickproof_budget::{Budget, Stopped};
use rustc_hash::FxHashSet;

use crate::{Item, Support};
use climb::HillClimb;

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

    /// The coefficient of the column that holds these items.
    #[inline]
    pub fn coefficient(&self, holds: impl Fn(Item) -> bool) -> i64 {
        let term = |(&item, numerator): (&Item, &u16)| numerator * u16::from(holds(item));
        let sum: u16 = self.items.iter().zip(&self.numerators).map(term).sum();
        if sum < self.denominator { 0 } else { (sum / self.denominator).into() }
    }

    /// The upper side.
    pub fn most(&self) -> i64 {
        (self.numerators.iter().sum::<u16>() / self.denominator).into()
    }

    /// The cuts for one round, the best first, with at most `per_item` on any item: those on the
    /// same items mostly repair the same fault of the point.
    pub fn select(
        support: &Support,
        margin: f64,
        patterns: usize,
        per_item: u32,
        turn: usize,
        budget: &Budget,
    ) -> Result<Vec<Self>, Stopped> {
        let mut found = Self::separate_triples(support, margin, budget)?;
        // Larger cuts make pricing and the LP denser, so they must be more violated to be chosen.
        let larger = Self::separate_larger(support, margin, patterns, turn, budget)?;
        let scored = |(violation, cut): (f64, Self)| (0.8 * violation / cut.most() as f64, cut);
        found.extend(larger.into_iter().map(scored));
        found.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut uses = vec![0; support.holding.len()];
        found.retain(|(_, cut)| {
            let is_fresh = cut.items.iter().all(|&item| uses[usize::from(item)] < per_item);
            cut.items.iter().for_each(|&item| uses[usize::from(item)] += u32::from(is_fresh));
            is_fresh
        });
        Ok(found.into_iter().map(|(_, cut)| cut).collect())
    }

    /// Every cut on three rows that is violated by more than `margin`, with its violation, the
    /// largest first.
    fn separate_triples(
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
        for centre in (0..neighbours.len()).filter(|&item| support.is_split(item)) {
            let around = &neighbours[centre];
            budget.spend(3 * around.len() * around.len())?;
            for (position, &(second, first_pair)) in around.iter().enumerate() {
                let seconds = &neighbours[usize::from(second)];
                seconds.iter().for_each(|&(other, value)| with_second[usize::from(other)] = value);
                for &column in &support.holding[centre] {
                    let (members, value) = support.columns[column];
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
                        let items = [centre as Item, second, third];
                        cuts.push((violation, Self::new(&items, &[1; 3], 2)));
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
    /// the largest first. A local search starts from each split item with `patterns` of the eight
    /// patterns. Which ones changes with the item and the `turn`.
    fn separate_larger(
        support: &Support,
        margin: f64,
        patterns: usize,
        turn: usize,
        budget: &Budget,
    ) -> Result<Vec<(f64, Self)>, Stopped> {
        let mut climb = HillClimb::new(support);
        let mut seen = FxHashSet::default();
        let mut cuts = Vec::new();
        for seed in (0..support.holding.len()).filter(|&item| support.is_split(item)) {
            let first = (seed + turn) * patterns % PATTERNS.len();
            for &(numerators, denominator) in PATTERNS.iter().cycle().skip(first).take(patterns) {
                budget.spend(3000 + 20 * support.holding.len())?;
                let optimum = climb.local_optimum(seed as Item, numerators, denominator);
                let Some((value, items)) = optimum else { continue };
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

#[cfg(test)]
mod tests {
    use rand::SeedableRng;
    use rand_chacha::ChaCha8Rng;

    use super::*;
    use crate::support::testing::{partitions, random_point};

    fn violation(cut: &RankOneCut, point: &[(Vec<Item>, f64)]) -> f64 {
        let terms =
            point.iter().map(|(set, x)| cut.coefficient(|own| set.contains(&own)) as f64 * x);
        terms.sum::<f64>() - cut.most() as f64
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
            let mut expected: Vec<_> = listed.map(|cut| (violation(&cut, &point), cut)).collect();
            expected.retain(|cut| cut.0 > 0.01);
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
            let cuts = RankOneCut::separate_larger(&support, 0.01, 8, 0, &Budget::unlimited());
            for (claimed, cut) in cuts.unwrap() {
                assert!(claimed > 0.01 && (violation(&cut, &point) - claimed).abs() < 1e-9);
                assert!(cut.items.is_sorted_by(|a, b| a < b));
                let side = |sets: &Vec<Vec<Item>>| {
                    sets.iter().map(|set| cut.coefficient(|item| set.contains(&item))).sum::<i64>()
                };
                assert_eq!(all.iter().map(side).max(), Some(cut.most()));
                patterns.insert((cut.numerators.iter().sum::<u16>(), cut.denominator));
            }
        }
        assert!(patterns.len() >= 5);
    }
}
