//! The search and the rows against brute force, and the search at the limits of an instance.

mod brute_force;
mod certificates;
mod random;

use pickproof_instances::{BinPacking, Variant};

use super::*;
use crate::testing::*;

/// Sparse tables, dense ones, coarse ones, and batches that must be split.
const EFFORTS: [Effort; 5] = {
    let tables = Effort { steps_without_table: 0, ..Effort::USUAL };
    let dense = Effort { cells_per_entry: usize::MAX, ..tables };
    [
        Effort::USUAL,
        Effort { cells_per_entry: 1, ..tables },
        dense,
        Effort { table_bytes: 200, ..dense },
        Effort { table_bytes: 0, batch: 3, ..dense },
    ]
};

fn found(
    model: &PackingModel,
    prices: &Prices,
    limit: i64,
    goal: Goal,
    effort: Effort,
) -> Vec<Vec<i64>> {
    let mut bins = Vec::new();
    let visit = |column: Column| {
        let mut bin = vec![0; model.kinds.len()];
        column.contents().for_each(|(kind, copies)| bin[kind] += copies);
        bins.push(bin);
        Ok(())
    };
    search::run(model, prices, limit.into(), goal, effort, visit).unwrap();
    bins.sort();
    bins
}

#[test]
fn the_search_and_the_reduced_costs_match_brute_force() {
    for seed in 0..4000 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let instance = random::instance(rng, seed % random::VARIANTS, 9, 7);
        let model = PackingModel::new(&instance, (seed % random::VARIANTS == 4).then_some(1), None);
        let (own, cuts) = (model.rows(), random::cuts(rng, &model));
        let (expressions, rules) = (random::expressions(rng, &model), random::rules(rng, &model));

        let (slope, noise) = (rng.random_range(0..4), rng.random_range(1..12));
        let mut rows = Vec::new();
        for row in own.iter().chain(&cuts) {
            let multiplier = match row.terms.columns {
                Coefficients::Kind(kind) => {
                    slope * model.kinds[kind].weight + rng.random_range(-noise / 2..=noise)
                }
                _ => rng.random_range(0..9) * if row.lower.is_some() { 1 } else { -1 },
            };
            rows.push((&row.terms.columns, multiplier));
        }
        let used = expressions.iter().take(rng.random_range(0..9));
        rows.extend(used.map(|row| (row, rng.random_range(-12..=12))));
        rows.retain(|&(_, multiplier)| multiplier != 0);
        let rules: Vec<_> = rules.iter().map(|(rule, value)| (rule, *value)).collect();
        let pricing =
            Pricing { block: 0, scale: rng.random_range(0..6), rows: &rows, rules: &rules };

        let mut reduced_cost = model.reduced_costs(&pricing).unwrap();
        let mut priced = Vec::new();
        for bin in brute_force::bins(&model) {
            let obeys =
                rules.iter().all(
                    |&(&PackingRule::Pair(a, b), together)| {
                        if together { bin[a] == bin[b] } else { bin[a] + bin[b] < 2 }
                    },
                );
            let terms = rows.iter().map(|(row, y)| y * brute_force::coefficient(&model, row, &bin));
            let cost = pricing.scale * brute_force::cost(&instance, &model, &bin);
            let reduced = obeys.then(|| cost - terms.sum::<i64>());
            let column = Column::new(bin.iter().copied().enumerate().filter(|&(_, n)| n > 0));
            assert_eq!(reduced_cost(&column), reduced.map(i128::from), "seed {seed}: {column}");
            priced.extend(reduced.map(|reduced| (bin, reduced)));
        }
        priced.sort();

        let prices = Prices::new(&model, &pricing).unwrap();
        let least = priced.iter().map(|&(_, reduced)| reduced).min().unwrap_or(0);
        for limit in [least - 1, least, least + rng.random_range(1..30)] {
            let within = priced.iter().filter(|&&(_, reduced)| reduced <= limit);
            let expected: Vec<_> = within.map(|(bin, _)| bin.clone()).collect();
            for effort in EFFORTS {
                let all = found(&model, &prices, limit, Goal::All, effort);
                assert_eq!(all, expected, "seed {seed}, limit {limit}, {effort:?}");
                let some = found(&model, &prices, limit, Goal::Any, effort);
                assert_eq!(some.is_empty(), expected.is_empty(), "seed {seed}, {effort:?}");
                assert!(some.iter().all(|bin| expected.binary_search(bin).is_ok()), "seed {seed}");
            }
        }
    }
}

#[test]
fn all_packings_satisfy_the_rows_the_range_and_the_grid() {
    for seed in 0..500 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let instance = random::instance(rng, seed % random::VARIANTS, 5, 2);
        let lateness = (seed % random::VARIANTS == 4).then(|| rng.random_range(-1..3));
        let model = PackingModel::new(&instance, lateness, None);
        let mut rows = model.rows();
        rows.extend(random::cuts(rng, &model));
        let bins = brute_force::bins(&model);
        let copies: Vec<_> = model.kinds.iter().map(|kind| kind.copies).collect();
        for packing in brute_force::packings(&bins, &copies) {
            if lateness.is_some_and(|most| brute_force::lateness(&model, &packing) > most) {
                continue;
            }
            for Row { terms, lower, upper } in &rows {
                let term = |bin: &&[i64]| brute_force::coefficient(&model, &terms.columns, bin);
                let sum: i64 = packing.iter().map(term).sum();
                assert!(lower.unwrap_or(sum) <= sum && sum <= upper.unwrap_or(sum), "seed {seed}");
            }
            let cost: i64 =
                packing.iter().map(|bin| brute_force::cost(&instance, &model, bin)).sum();
            assert_eq!(cost % model.grid(), 0, "seed {seed}");
            for claim in [None, Some(cost + 1)] {
                let range = PackingModel::new(&instance, lateness, claim).blocks()[0];
                let count = packing.len() as i64;
                assert!(range.lower <= count && count <= range.upper, "seed {seed}");
            }
        }
    }
}

/// A column whose multipliers, a function of the weights, exceed the scale. Or an overflow.
fn rejection(instance: &BinPacking, scale: i64, multiplier: impl Fn(i64) -> i64) -> Option<String> {
    let model = PackingModel::new(instance, None, None);
    let rows = model.rows();
    let rows = rows.iter().zip(&model.kinds);
    let rows: Vec<_> =
        rows.map(|(row, kind)| (&row.terms.columns, multiplier(kind.weight))).collect();
    let pricing = Pricing { block: 0, scale, rows: &rows, rules: &[] };
    model.search_any(&pricing, -1, |column| Err(column.to_string())).err()
}

#[test]
fn dual_feasible_functions_are_confirmed_on_many_kinds_and_copies() {
    let rng = &mut ChaCha8Rng::seed_from_u64(0);
    let capacity = 1 << 40;
    let many: Vec<_> = (0..20_000).map(|_| (rng.random_range(0..=capacity), 3)).collect();
    let tiny = [(0, 300_000_000), (3, 300_000_000), (7, 300_000_000), (capacity - 2, 9)];
    for items in [&many[..], &tiny] {
        let instance = random::packing(capacity, items, Variant::Classic);
        assert_eq!(rejection(&instance, capacity, |weight| weight), None);
        for least in [3, capacity / 5] {
            let martello_toth = |weight| match weight {
                _ if weight > capacity - least => capacity,
                _ if weight < least => 0,
                _ => weight,
            };
            assert_eq!(rejection(&instance, capacity, martello_toth), None);
        }
        let fekete_schepers = |weight| (7 * weight - 1) / capacity;
        assert_eq!(rejection(&instance, 6, fekete_schepers), None);
        assert!(rejection(&instance, 5, fekete_schepers).is_some());
    }
}

#[test]
fn a_bin_of_very_many_kinds_needs_no_deep_stack() {
    let items: Vec<_> = (1..=100_000).map(|weight| (weight, 1)).collect();
    let instance = random::packing(1 << 40, &items, Variant::Classic);
    assert_eq!(rejection(&instance, 100_000, |_| 1), None);
    assert!(rejection(&instance, 99_999, |_| 1).is_some_and(|bin| bin.contains("(99999, 1)")));
}

#[test]
fn large_numbers_are_exact_or_rejected() {
    let instance = random::packing(5, &[(0, 1_000_000_000)], Variant::Classic);
    assert_eq!(rejection(&instance, 1_000_000_000 << 31, |_| 1 << 31), None);
    let witness = rejection(&instance, (1_000_000_000 << 31) - 1, |_| 1 << 31);
    assert!(witness.is_some_and(|bin| bin.contains("(0, 1000000000)")));
    for (scale, multiplier) in [(1 << 62, 0), (0, 1 << 33), (i64::MAX, i64::MIN)] {
        assert_eq!(rejection(&instance, scale, |_| multiplier).unwrap(), "the numbers overflow");
    }
    assert_eq!(size_of::<Column>(), 32);
}
