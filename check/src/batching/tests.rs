//! Pricing against the definitions, applied to every subset of the orders.

use pickproof_instances::{Length, Pick, Point, Policy, Racks, Scale};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::*;
use crate::tour_length;

type Rows = Vec<(Coefficients, i64)>;

fn instance(
    racks: &Racks,
    policy: Policy,
    capacity: i64,
    orders: Vec<(i64, Vec<Point>)>,
) -> OrderBatching {
    let orders = (0..).zip(orders).map(|(id, (weight, points)): (u64, _)| {
        let picks = points.into_iter().map(|point| Pick { article: id.into(), point }).collect();
        Order { id: id.into(), weight, picks }
    });
    let warehouse = racks.lay_out().unwrap().0;
    OrderBatching::new(warehouse, policy, Scale::default(), capacity, orders.collect()).unwrap()
}

fn random_instance(rng: &mut ChaCha8Rng) -> OrderBatching {
    let policy = Policy::ALL[rng.random_range(0..Policy::ALL.len())];
    let mut racks = Racks::new(4, 6);
    racks.blocks = if policy == Policy::Optimal { rng.random_range(1..=2) } else { 1 };
    let capacity = [1, 7, 30, 511, 512, 5000, 1 << 39][rng.random_range(0..7)];
    let heaviest = capacity / rng.random_range(1..=4) + 1;
    let orders = (0..rng.random_range(2..=8)).map(|_| {
        let weight = if rng.random_ratio(1, 6) { 0 } else { rng.random_range(0..=heaviest) };
        let picks = (0..rng.random_range(0..=3))
            .map(|_| Point { aisle: rng.random_range(0..4), y: rng.random_range(0..=7) });
        (weight, picks.collect())
    });
    instance(&racks, policy, capacity, orders.collect())
}

fn random_rows(rng: &mut ChaCha8Rng, count: usize) -> Rows {
    let mut rows: Rows =
        (0..count).map(|order| (Coefficients::Order(order), rng.random_range(-15..50))).collect();
    for _ in 0..rng.random_range(0..6) {
        let orders: Vec<_> = (0..count).filter(|_| rng.random()).collect();
        let (denominator, size) = (rng.random_range(2..6), rng.random_range(1..30));
        let numerators = orders.iter().map(|_| rng.random_range(1..denominator)).collect();
        rows.push(match rng.random() {
            true => (Coefficients::Capacity(orders), size),
            false => (Coefficients::Rank1 { orders, numerators, denominator }, -size),
        });
    }
    rows
}

fn coefficient(row: &Coefficients, batch: &[usize]) -> i64 {
    match row {
        Coefficients::Order(order) => batch.contains(order).into(),
        Coefficients::Capacity(orders) => orders.iter().any(|order| batch.contains(order)).into(),
        Coefficients::Rank1 { orders, numerators, denominator } => {
            let held = orders.iter().zip(numerators).filter(|(order, _)| batch.contains(order));
            (held.map(|(_, numerator)| numerator).sum::<u32>() / denominator).into()
        }
    }
}

/// Every column with its cost, and its reduced cost if it obeys the rules.
fn list(
    model: &BatchingModel,
    pricing: &Pricing<BatchingModel>,
) -> Vec<(Vec<usize>, Length, Option<i128>)> {
    let (instance, count) = (model.instance, model.instance.orders().len());
    let subsets = (1..1 << count).map(|mask| (0..count).filter(|o| mask >> o & 1 == 1).collect());
    let fitting = subsets.filter(|batch: &Vec<_>| model.weight(batch) <= instance.capacity());
    let described = fitting.map(|batch| {
        let picks = batch.iter().flat_map(|&order| &instance.orders()[order].picks);
        let points: Vec<_> = picks.map(|pick| pick.point).collect();
        let cost = tour_length(instance.warehouse(), instance.policy(), &points);
        let obeys = pricing.rules.iter().all(|(BatchingRule::Pair(a, b), together)| {
            let (a, b) = (batch.contains(a), batch.contains(b));
            if *together { a == b } else { !(a && b) }
        });
        let rows: i64 = pricing.rows.iter().map(|(row, y)| y * coefficient(row, &batch)).sum();
        (batch, cost, obeys.then_some((pricing.scale * cost - rows).into()))
    });
    described.collect()
}

fn search<'a>(
    model: &BatchingModel<'a>,
    pricing: &Pricing<BatchingModel<'a>>,
    limit: i128,
) -> Vec<(Vec<usize>, Length)> {
    let mut found = Vec::new();
    let visit = |column: Column| {
        let mut orders: Vec<_> = column.orders().collect();
        orders.sort_unstable();
        found.push((orders, column.cost));
        Ok(())
    };
    model.search(pricing, limit, visit).unwrap();
    found.sort();
    found
}

#[test]
fn pricing_and_enumeration_agree_with_listing_all_subsets() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for case in 0..3000 {
        let instance = random_instance(&mut rng);
        let (model, count) = (BatchingModel::new(&instance), instance.orders().len());
        let rows = random_rows(&mut rng, count);
        let rows: Vec<_> = rows.iter().map(|(row, multiplier)| (row, *multiplier)).collect();
        let pairs: Vec<_> = (0..rng.random_range(0..5))
            .map(|_| {
                let second = rng.random_range(1..count);
                BatchingRule::Pair(rng.random_range(0..second), second)
            })
            .collect();
        let rules: Vec<_> = pairs.iter().map(|pair| (pair, rng.random())).collect();
        let pricing =
            Pricing { block: 0, scale: rng.random_range(0..4), rows: &rows, rules: &rules };

        let all = list(&model, &pricing);
        let mut reduced_cost = model.reduced_costs(&pricing).unwrap();
        for (batch, cost, expected) in &all {
            assert_eq!(reduced_cost(&Column::new(batch, *cost)), *expected, "case {case}");
        }
        let least = all.iter().filter_map(|column| column.2).min().unwrap_or(0);
        for limit in [i128::MIN, least - 1, least, least + rng.random_range(1..60), i128::MAX] {
            let kept = all.iter().filter(|column| column.2.is_some_and(|reduced| reduced <= limit));
            let mut expected: Vec<_> = kept.map(|column| (column.0.clone(), column.1)).collect();
            expected.sort();
            assert_eq!(search(&model, &pricing, limit), expected, "case {case}, limit {limit}");
        }
    }
}

#[test]
fn a_deep_batch_needs_no_deep_stack() {
    const COUNT: usize = 1500;
    let deepest = || {
        let instance = instance(&Racks::new(1, 1), Policy::Return, 1, vec![(0, vec![]); COUNT]);
        let rows: Vec<_> = (0..COUNT).map(Coefficients::Order).collect();
        let rows: Vec<_> = rows.iter().map(|row| (row, 1)).collect();
        let pricing = Pricing { block: 0, scale: 1, rows: &rows, rules: &[] };
        search(&BatchingModel::new(&instance), &pricing, -(COUNT as i128))
    };
    let thread = std::thread::Builder::new().stack_size(64 << 10).spawn(deepest).unwrap();
    assert_eq!(thread.join().unwrap(), [((0..COUNT).collect(), 0)]);
}

#[test]
fn the_bound_from_single_tours_is_settled_without_a_search() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    let (count, capacity, scale) = (20_000, 1 << 30, 1 << 30);
    let orders = (0..count).map(|_| {
        let point = Point { aisle: rng.random_range(0..10), y: rng.random_range(1..=45) };
        (rng.random_range(0..1 << 20), vec![point])
    });
    let instance = instance(&Racks::new(10, 45), Policy::Optimal, capacity, orders.collect());
    let model = BatchingModel::new(&instance);
    let mut tours = model.tours.clone();
    let rows: Vec<_> = (0..count).map(Coefficients::Order).collect();
    let share = |order| tours.length_with(&[order]) * model.weight(&[order]);
    let rows: Vec<_> = rows.iter().zip((0..count).map(share)).collect();
    assert_eq!(search(&model, &Pricing { block: 0, scale, rows: &rows, rules: &[] }, -1), []);
}
