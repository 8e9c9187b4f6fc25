//! The search against listing every subset.

use pickproof_budget::{Budget, Share, Stopped};
use pickproof_instances::Policy;
use rand::Rng;
use rand::seq::index::sample;

use super::*;
use crate::DualFeasibleFunction as Dff;
use crate::lanes::BatchRoutes;
use crate::route::tour;
use crate::testing::{points_of, random_orders, random_warehouse, seeded};

const ORDERS: usize = 9;

struct Case {
    routes: BatchRoutes,
    weights: Vec<i64>,
    capacity: i64,
    duals: Duals,
    rules: Rules,
    /// Every batch that fits and obeys the rules, cheapest first.
    listed: Vec<(i64, Batch)>,
}

fn sorted(mut batches: Vec<(i64, Batch)>) -> Vec<(i64, Batch)> {
    batches.sort_by(|a, b| (a.0, a.1.orders()).cmp(&(b.0, b.1.orders())));
    batches
}

fn random_case(seed: u64) -> Case {
    let mut random = seeded(seed);
    let policy = Policy::ALL[seed as usize % Policy::ALL.len()];
    let blocks = 1 + usize::from(policy.is_general() && seed.is_multiple_of(2));
    let warehouse = random_warehouse(&mut random, blocks, 1);
    let heaviest = if seed.is_multiple_of(5) { 100_000 } else { 9 };
    let orders = random_orders(&mut random, &warehouse, ORDERS, heaviest);
    let weights: Vec<i64> = orders.iter().map(|order| order.weight).collect();
    let capacity = random.random_range(heaviest / 2..4 * heaviest);
    let some_orders = |random: &mut _, count| -> Vec<OrderIndex> {
        sample(random, ORDERS, count).iter().map(|order| order as OrderIndex).collect()
    };

    let scale = if seed.is_multiple_of(11) { 0 } else { 8 };
    let profits: Vec<i64> = (0..ORDERS).map(|_| random.random_range(-50..350)).collect();
    let (mut times, mut deadlines, mut exclusions) =
        (BatchTimes::of_lengths(ORDERS), Vec::new(), Vec::new());
    if seed % 3 == 1 {
        let order_times = Vec::from_iter((0..ORDERS).map(|_| OrderTimes {
            picking: random.random_range(0..5),
            due: 50 * random.random_range(2..6),
        }));
        times = BatchTimes { setup: 7, travel: 2, order_times };
        deadlines = vec![(150, Dff::MartelloToth(40), 1), (200, Dff::FeketeSchepers(5), 30)];
        exclusions.push((vec![some_orders(&mut random, 2), some_orders(&mut random, 1)], 90));
    }
    let mut duals = Duals::new(scale, times.clone().into(), &profits);
    deadlines.iter().for_each(|&(deadline, dff, charge)| duals.add_deadline(deadline, dff, charge));
    exclusions.iter().for_each(|(lists, charge)| duals.add_exclusion(lists.clone(), *charge));
    let (mut rank_ones, mut capacities, mut pairs) = (Vec::new(), Vec::new(), Vec::new());
    for _ in 0..random.random_range(0..5) {
        let (size, denominator) = (random.random_range(3..=5), random.random_range(2..=5));
        let numerators: Vec<u16> = (0..size).map(|_| random.random_range(1..denominator)).collect();
        let (members, penalty) = (some_orders(&mut random, size), random.random_range(0..120));
        duals.add_rank_one(&members, &numerators, denominator, penalty);
        rank_ones.push((members, numerators, denominator, penalty));
    }
    for _ in 0..random.random_range(0..3) {
        let size = random.random_range(1..ORDERS);
        let (members, reward) = (some_orders(&mut random, size), random.random_range(0..120));
        duals.add_capacity(&members, reward);
        capacities.push((members, reward));
    }
    for _ in 0..random.random_range(0..5) {
        let pair = some_orders(&mut random, 2);
        pairs.push(([pair[0], pair[1]], random.random_bool(0.5)));
    }
    let excluded = some_orders(&mut random, usize::from(seed.is_multiple_of(4)));

    let mut listed = Vec::new();
    for set in 1..1u32 << ORDERS {
        let has = |order: OrderIndex| set >> order & 1 == 1;
        let members: Vec<OrderIndex> =
            (0..ORDERS as OrderIndex).filter(|&order| has(order)).collect();
        let total =
            |values: &[i64]| members.iter().map(|&order| values[order as usize]).sum::<i64>();
        let obeys = |&([a, b], together): &([OrderIndex; 2], bool)| match together {
            true => has(a) == has(b),
            false => !(has(a) && has(b)),
        };
        let is_allowed = pairs.iter().all(obeys) && !excluded.iter().any(|&order| has(order));
        if total(&weights) > capacity || !is_allowed {
            continue;
        }
        let length = tour(&warehouse, policy, &points_of(&orders, &members)).length;
        let (due, time) = times.job(&Batch::new(&members, length));
        if time > due {
            continue;
        }
        let mut value = scale * time - total(&profits);
        for &(deadline, dff, charge) in deadlines.iter().filter(|row| due <= row.0) {
            value += charge * dff.of(time, deadline);
        }
        for (lists, charge) in &exclusions {
            value +=
                charge * i64::from(lists.iter().any(|list| list.iter().all(|&order| has(order))));
        }
        for (cut, numerators, denominator, penalty) in &rank_ones {
            let sum: u16 =
                cut.iter().zip(numerators).filter(|(o, _)| has(**o)).map(|(_, p)| p).sum();
            value += penalty * i64::from(sum / denominator);
        }
        for (cut, reward) in &capacities {
            value -= reward * i64::from(cut.iter().any(|&order| has(order)));
        }
        listed.push((value, Batch::new(&members, length)));
    }
    let routes = BatchRoutes::new(&warehouse, policy, &orders);
    let rules = Rules::new(ORDERS, &pairs, excluded);
    Case { routes, weights, capacity, duals, rules, listed: sorted(listed) }
}

impl Case {
    fn search<'a>(&'a mut self, budget: &'a Budget) -> Search<'a> {
        let Self { routes, weights, capacity, duals, rules, .. } = self;
        Search::new(routes, weights, *capacity, duals, rules, budget)
    }
}

#[test]
fn pricing_enumeration_and_the_heuristic_agree_with_the_list() {
    let budget = Budget::unlimited();
    for seed in 0..400 {
        let mut case = random_case(seed);
        let listed = case.listed.clone();
        for (value, batch) in &listed {
            assert_eq!(case.duals.reduced_cost(batch, value + 1), *value);
            assert!((value - 30..=*value).contains(&case.duals.reduced_cost(batch, value - 30)));
        }
        let mut search = case.search(&budget);

        let mut best = BestPerOrder::new(ORDERS, 0);
        search.all(&mut best).unwrap();
        assert_eq!(best.least(), listed.first().map_or(0, |first| first.0.min(0)), "seed {seed}");
        assert!(best.into_batches().iter().all(|found| listed.contains(found)));

        let limit = listed.get(listed.len() / 3).map_or(0, |entry| entry.0);
        for most in [1000, 5] {
            let mut cheapest = Cheapest::new(limit, most);
            search.all(&mut cheapest).unwrap();
            let reached = cheapest.limit();
            let below: Vec<_> = listed.iter().filter(|entry| entry.0 < reached).cloned().collect();
            assert!(below.len() <= most && (reached == limit || most == 5));
            assert_eq!(sorted(cheapest.into_batches()), below, "seed {seed}");
        }

        for (_, batch) in listed.iter().rev().take(3) {
            let mut near = Cheapest::new(limit, 10_000);
            search.around(batch, 1 + seed as usize % 2, 2000, &mut near).unwrap();
            assert!(near.into_batches().iter().all(|found| listed.contains(found)), "seed {seed}");
        }
    }
}

#[test]
fn the_shares_of_a_search_offer_each_batch_once_whatever_their_limits() {
    let budget = Budget::unlimited();
    for seed in 0..300 {
        let (mut case, count) = (random_case(seed), 2 + seed as usize % 3);
        let (mut best, mut cheapest) = (BestPerOrder::new(ORDERS, 0), Cheapest::new(i64::MAX, 0));
        for index in 0..count {
            let mut search = case.search(&budget).sharing(Share { index, count });
            let most = [1000, 6][index % 2 * (seed as usize % 2)];
            let mut own = (BestPerOrder::new(ORDERS, 0), Cheapest::new(1 << 40, most));
            search.all(&mut own.0).and_then(|()| search.all(&mut own.1)).unwrap();
            best.merge(own.0);
            cheapest.merge(own.1);
        }
        let least = case.listed.first().map_or(0, |first| first.0.min(0));
        assert_eq!(best.least(), least, "seed {seed}");
        case.listed.retain(|entry| entry.0 < cheapest.limit());
        assert_eq!(sorted(cheapest.into_batches()), case.listed, "seed {seed}");
    }
}

#[test]
fn a_search_that_gives_up_says_so_and_leaves_no_trace() {
    let mut case = (0..).map(random_case).find(|case| case.listed.len() > 100).unwrap();
    let listed = case.listed.clone();
    let budget = Budget::unlimited();
    let mut search = case.search(&budget);
    assert_eq!(search.all_within(4000, &mut Cheapest::new(i64::MAX, 1000)), Ok(false));
    let mut everything = Cheapest::new(i64::MAX, 1000);
    assert_eq!(search.all_within(u64::MAX, &mut everything), Ok(true));
    assert_eq!(sorted(everything.into_batches()), listed);

    let expired = Budget::new(&|| true);
    assert_eq!(case.search(&expired).all(&mut BestPerOrder::new(ORDERS, 0)), Err(Stopped));
}

#[test]
fn a_repair_leaves_no_negative_reduced_cost_and_lowers_nothing_without_need() {
    let mut repaired = 0;
    for seed in 0..200 {
        let Case { mut routes, weights, capacity, duals, rules, listed } = random_case(seed);
        let (budget, before) = (Budget::unlimited(), duals.multipliers());
        let mut search = Search::new(&mut routes, &weights, capacity, &duals, &rules, &budget);
        search.all(&mut DualRepair(&duals)).unwrap();
        assert!(listed.iter().all(|(_, batch)| duals.reduced_cost(batch, i64::MAX) >= 0));
        let was_negative = listed.first().is_some_and(|(value, _)| *value < 0);
        assert_eq!(duals.multipliers() != before, was_negative);
        repaired += usize::from(was_negative);
    }
    assert!(repaired > 50);
}
