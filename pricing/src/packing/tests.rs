//! The pricer against a list of all bins.

use pickproof_budget::Budget;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::*;

/// A summand of the reduced cost of a bin, which is given by its copies of each kind.
type Part = Box<dyn Fn(&[i64]) -> i64>;

fn random_data(random: &mut ChaCha8Rng, many_copies: bool) -> PackingData {
    let capacity = if many_copies { 400 } else { random.random_range(8..40) };
    let mut data = PackingData { capacity, kinds: vec![], sections: vec![], conflicts: vec![] };
    let (style, count) =
        (random.random_range(0..3), if many_copies { 3 } else { random.random_range(1..13) });
    while data.kinds.len() < count {
        let (start, section) = (data.kinds.len(), data.sections.len());
        for _ in 0..random.random_range(1..=count - start) {
            let demand = if random.random_bool(0.7) { 1 } else { random.random_range(2..5) };
            let kind = Kind { weight: random.random_range(0..10), demand, section };
            let is_bulk = many_copies && data.kinds.len() == 1;
            data.kinds.push(if is_bulk { Kind { weight: 2, demand: 300, section } } else { kind });
        }
        data.sections.push(Section {
            kinds: start..data.kinds.len(),
            setup: if style == 1 { random.random_range(0..6) } else { 0 },
            exclusive: style == 2 && random.random_bool(0.6),
        });
    }
    data.conflicts = vec![vec![]; count];
    for (a, b) in (0..count).flat_map(|a| (0..a).map(move |b| (a, b))) {
        if style == 2 && random.random_bool(0.1) {
            data.conflicts[a].push(b as KindIndex);
            data.conflicts[b].push(a as KindIndex);
        }
    }
    data
}

fn some(random: &mut ChaCha8Rng, count: usize, most: usize) -> Vec<usize> {
    let size = random.random_range(1..=most.min(count));
    rand::seq::index::sample(random, count, size).into_vec()
}

/// Random duals, and the reduced cost that they stand for.
fn random_duals(random: &mut ChaCha8Rng, data: &PackingData) -> (Duals, Vec<Part>) {
    let count = data.kinds.len();
    let lines = match random.random_bool(0.3) {
        true => vec![
            CostSegment { fixed: 100, slope: 30, sizes: 0..=2 },
            CostSegment { fixed: 150, slope: 5, sizes: 3..=i64::MAX },
        ],
        false => vec![CostSegment { fixed: 10 * data.capacity, slope: 0, sizes: 0..=i64::MAX }],
    };
    let profits: Vec<i64> =
        data.kinds.iter().map(|kind| 10 * kind.weight + random.random_range(-8..8)).collect();
    let mut duals = Duals::new(data, lines.clone(), profits.clone());
    if random.random_bool(0.3) {
        duals.first_costs.fill_with(|| random.random_range(-20..20));
    }
    let first_costs = duals.first_costs.clone();
    let mut parts: Vec<Part> = vec![Box::new(move |bin| {
        let size: i64 = bin.iter().sum();
        lines.iter().map(|line| line.fixed + line.slope * size).min().unwrap()
            + first_costs[bin.iter().position(|&copies| copies > 0).unwrap()]
            - bin.iter().zip(&profits).map(|(copies, profit)| copies * profit).sum::<i64>()
    })];
    let has_setups = data.sections.iter().any(|section| section.setup > 0);
    for _ in 0..random.random_range(0..7) {
        let cost: i64 = random.random_range(-30..30);
        let kinds = some(random, count, 3).into_iter();
        let members: Vec<(usize, i64)> =
            kinds.map(|kind| (kind, random.random_range(1..3))).collect();
        match random.random_range(0..if has_setups { 4 } else { 2 }) {
            0 => {
                duals.add_rank_one(members.iter().copied(), 3, cost.abs());
                parts.push(Box::new(move |bin| {
                    cost.abs()
                        * (members.iter().map(|&(kind, share)| bin[kind] * share).sum::<i64>() / 3)
                }));
            }
            1 => {
                duals.add_holds(members.iter().copied(), cost);
                parts.push(Box::new(move |bin| {
                    cost * i64::from(members.iter().all(|&(kind, least)| bin[kind] >= least))
                }));
            }
            _ => {
                let sections = some(random, data.sections.len(), 3);
                duals.add_active(&sections, cost);
                let ranges: Vec<_> =
                    sections.iter().map(|&at| data.sections[at].kinds.clone()).collect();
                parts.push(Box::new(move |bin| {
                    let is_active = |kinds: &Range<usize>| kinds.clone().any(|kind| bin[kind] > 0);
                    cost * i64::from(ranges.iter().all(is_active))
                }));
            }
        }
    }
    (duals, parts)
}

fn random_rules(random: &mut ChaCha8Rng, data: &PackingData) -> Rules {
    let mut rules = Rules::default();
    let has_setups = data.sections.iter().any(|section| section.setup > 0);
    for _ in 0..random.random_range(0..6) {
        let [a, b] = [0; 2].map(|_| random.random_range(0..data.kinds.len()));
        let [first, second] = [a, b].map(|kind| data.kinds[kind]);
        let may_merge =
            first.demand * second.demand == 1 && (!has_setups || first.section == second.section);
        if a != b && may_merge && random.random_bool(0.6) {
            rules.together.push([a, b]);
        } else if a != b {
            rules.apart.push([a, b]);
        }
    }
    if random.random_bool(0.2) {
        rules.left = data.kinds.iter().map(|kind| random.random_range(0..=kind.demand)).collect();
    }
    rules
}

fn all_bins(data: &PackingData, rules: &Rules) -> Vec<Vec<i64>> {
    let mut bins: Vec<Vec<i64>> = vec![vec![]];
    for (index, kind) in data.kinds.iter().enumerate() {
        let most = *rules.left.get(index).unwrap_or(&kind.demand);
        let shorter = std::mem::take(&mut bins);
        for bin in shorter {
            bins.extend((0..=most).map(|copies| [&bin[..], &[copies]].concat()));
        }
        bins.retain(|bin| data.load(&bin.iter().copied().enumerate().collect()) <= data.capacity);
    }
    bins.retain(|bin| {
        let clash = |a: usize, b: usize| bin[a] > 0 && bin[b] > 0;
        bin.iter().any(|&copies| copies > 0)
            && data.sections.iter().all(|section| {
                !section.exclusive || bin[section.kinds.clone()].iter().sum::<i64>() < 2
            })
            && (0..bin.len()).all(|a| data.conflicts[a].iter().all(|&b| !clash(a, b as usize)))
            && rules.apart.iter().all(|&[a, b]| !clash(a, b))
            && rules.together.iter().all(|&[a, b]| bin[a] == bin[b])
    });
    bins
}

#[test]
fn pricing_and_listing_agree_with_all_bins() {
    let mut random = ChaCha8Rng::seed_from_u64(1);
    let mut pricers = [None, Some(1 << 20), Some(60)].map(|forced_labels| {
        let mut pricer = Pricer::default();
        pricer.forced_labels = forced_labels;
        pricer
    });
    let mut listed = 0;
    for round in 0..1500 {
        let data = random_data(&mut random, round % 20 == 0);
        let ((duals, parts), rules) =
            (random_duals(&mut random, &data), random_rules(&mut random, &data));
        let priced = |bin: Vec<i64>| {
            (parts.iter().map(|part| part(&bin)).sum(), bin.into_iter().enumerate().collect())
        };
        let mut all: Vec<(i64, Pattern)> =
            all_bins(&data, &rules).into_iter().map(priced).collect();
        all.sort();
        for (cost, pattern) in &all {
            assert_eq!(duals.reduced_cost(&data, pattern, cost + 1), *cost);
        }
        let (least, budget) = (all.first().map_or(0, |best| best.0), &Budget::unlimited());
        for (limit, pricer) in [0, 1, 40].map(|by| [0, 1, 2].map(|at| (least + by, at))).concat() {
            let query = Query { data: &data, duals: &duals, rules: &rules, limit, budget };
            let wanted = &all[..all.partition_point(|bin| bin.0 < limit)];
            let found = pricers[pricer].price(query, true).unwrap();
            assert_eq!(found.patterns.is_empty(), wanted.is_empty(), "round {round}");
            assert!(found.patterns.iter().all(|bin| wanted.binary_search(bin).is_ok()));
            let bound = found.least.unwrap();
            assert!(if wanted.is_empty() { bound == limit } else { bound <= least });
            let mut list = pricers[pricer].list(query, 1 << 20).unwrap().unwrap();
            list.sort();
            assert_eq!(list, wanted, "round {round}");
            listed += list.len();
        }
    }
    assert!(listed > 50_000);
}
