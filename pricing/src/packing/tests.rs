//! The pricer against a list of all bins.

use pickproof_budget::Budget;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::*;

/// A summand of the reduced cost of a bin, which is given by its copies of each kind.
type Part = Box<dyn Fn(&[i64]) -> i64>;

fn random_data(random: &mut ChaCha8Rng, many_copies: bool) -> PackingData {
    let capacity = if many_copies { 400 } else { random.random_range(8..40) };
    let mut goods = PackingData { capacity, kinds: vec![], sections: vec![], conflicts: vec![] };
    let (style, count) =
        (random.random_range(0..3), if many_copies { 3 } else { random.random_range(1..13) });
    while goods.kinds.len() < count {
        let (start, section) = (goods.kinds.len(), goods.sections.len());
        for _ in 0..random.random_range(1..=count - start) {
            let demand = if random.random_bool(0.7) { 1 } else { random.random_range(2..5) };
            let kind = Kind { weight: random.random_range(0..10), demand, section };
            let is_bulk = many_copies && goods.kinds.len() == 1;
            goods.kinds.push(if is_bulk { Kind { weight: 2, demand: 300, section } } else { kind });
        }
        goods.sections.push(Section {
            kinds: start..goods.kinds.len(),
            setup: if style == 1 { random.random_range(0..6) } else { 0 },
            exclusive: style == 2 && random.random_bool(0.6),
        });
    }
    goods.conflicts = vec![vec![]; count];
    for (a, b) in (0..count).flat_map(|a| (0..a).map(move |b| (a, b))) {
        if style == 2 && random.random_bool(0.1) {
            goods.conflicts[a].push(b as KindIndex);
            goods.conflicts[b].push(a as KindIndex);
        }
    }
    goods
}

fn some(random: &mut ChaCha8Rng, count: usize, most: usize) -> Vec<usize> {
    let size = random.random_range(1..=most.min(count));
    rand::seq::index::sample(random, count, size).into_vec()
}

/// Random prices, and the reduced cost that they stand for.
fn random_duals(random: &mut ChaCha8Rng, goods: &PackingData) -> (Duals, Vec<Part>) {
    let count = goods.kinds.len();
    let lines = match random.random_bool(0.3) {
        true => vec![
            CostSegment { fixed: 100, slope: 30, sizes: 0..=2 },
            CostSegment { fixed: 150, slope: 5, sizes: 3..=i64::MAX },
        ],
        false => vec![CostSegment { fixed: 10 * goods.capacity, slope: 0, sizes: 0..=i64::MAX }],
    };
    let profits: Vec<i64> =
        goods.kinds.iter().map(|kind| 10 * kind.weight + random.random_range(-8..8)).collect();
    let mut prices = Duals::new(goods, lines.clone(), profits.clone());
    if random.random_bool(0.3) {
        prices.first_costs.fill_with(|| random.random_range(-20..20));
    }
    let first_costs = prices.first_costs.clone();
    let mut parts: Vec<Part> = vec![Box::new(move |bin| {
        let size: i64 = bin.iter().sum();
        lines.iter().map(|line| line.fixed + line.slope * size).min().unwrap()
            + first_costs[bin.iter().position(|&copies| copies > 0).unwrap()]
            - bin.iter().zip(&profits).map(|(copies, profit)| copies * profit).sum::<i64>()
    })];
    let has_setups = goods.sections.iter().any(|section| section.setup > 0);
    for _ in 0..random.random_range(0..7) {
        let cost: i64 = random.random_range(-30..30);
        let members: Vec<(usize, i64)> = some(random, count, 3)
            .into_iter()
            .map(|kind| (kind, random.random_range(1..3)))
            .collect();
        match random.random_range(0..if has_setups { 4 } else { 2 }) {
            0 => {
                prices.add_rank_one(members.iter().copied(), 3, cost.abs());
                parts.push(Box::new(move |bin| {
                    cost.abs()
                        * (members.iter().map(|&(kind, share)| bin[kind] * share).sum::<i64>() / 3)
                }));
            }
            1 => {
                prices.add_holds(members.iter().copied(), cost);
                parts.push(Box::new(move |bin| {
                    cost * i64::from(members.iter().all(|&(kind, least)| bin[kind] >= least))
                }));
            }
            _ => {
                let sections = some(random, goods.sections.len(), 3);
                prices.add_active(&sections, cost);
                let ranges: Vec<_> =
                    sections.iter().map(|&at| goods.sections[at].kinds.clone()).collect();
                parts.push(Box::new(move |bin| {
                    let is_active = |kinds: &Range<usize>| kinds.clone().any(|kind| bin[kind] > 0);
                    cost * i64::from(ranges.iter().all(is_active))
                }));
            }
        }
    }
    (prices, parts)
}

fn random_rules(random: &mut ChaCha8Rng, goods: &PackingData) -> Rules {
    let mut rules = Rules::default();
    let has_setups = goods.sections.iter().any(|section| section.setup > 0);
    for _ in 0..random.random_range(0..6) {
        let [a, b] = [0; 2].map(|_| random.random_range(0..goods.kinds.len()));
        let [first, second] = [a, b].map(|kind| goods.kinds[kind]);
        let may_merge =
            first.demand * second.demand == 1 && (!has_setups || first.section == second.section);
        if a != b && may_merge && random.random_bool(0.6) {
            rules.together.push([a, b]);
        } else if a != b {
            rules.apart.push([a, b]);
        }
    }
    if random.random_bool(0.2) {
        rules.left = goods.kinds.iter().map(|kind| random.random_range(0..=kind.demand)).collect();
    }
    rules
}

fn all_bins(goods: &PackingData, rules: &Rules) -> Vec<Vec<i64>> {
    let mut bins = vec![vec![]];
    for (index, kind) in goods.kinds.iter().enumerate() {
        let most = *rules.left.get(index).unwrap_or(&kind.demand);
        bins = bins
            .iter()
            .flat_map(|bin: &Vec<i64>| (0..=most).map(|copies| [&bin[..], &[copies]].concat()))
            .collect();
        bins.retain(|bin| goods.load(&bin.iter().copied().enumerate().collect()) <= goods.capacity);
    }
    bins.retain(|bin| {
        let clash = |a: usize, b: usize| bin[a] > 0 && bin[b] > 0;
        bin.iter().any(|&copies| copies > 0)
            && goods.sections.iter().all(|section| {
                !section.exclusive || bin[section.kinds.clone()].iter().sum::<i64>() < 2
            })
            && (0..bin.len()).all(|a| goods.conflicts[a].iter().all(|&b| !clash(a, b as usize)))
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
        let goods = random_data(&mut random, round % 20 == 0);
        let ((prices, parts), rules) =
            (random_duals(&mut random, &goods), random_rules(&mut random, &goods));
        let priced = |bin: Vec<i64>| {
            (parts.iter().map(|part| part(&bin)).sum(), bin.into_iter().enumerate().collect())
        };
        let mut all: Vec<(i64, Pattern)> =
            all_bins(&goods, &rules).into_iter().map(priced).collect();
        all.sort();
        for (cost, pattern) in &all {
            assert_eq!(prices.reduced_cost(&goods, pattern, cost + 1), *cost);
        }
        let (least, budget) = (all.first().map_or(0, |best| best.0), &Budget::unlimited());
        for (limit, pricer) in [0, 1, 40].map(|by| [0, 1, 2].map(|at| (least + by, at))).concat() {
            let query = Query { goods: &goods, prices: &prices, rules: &rules, limit, budget };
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
