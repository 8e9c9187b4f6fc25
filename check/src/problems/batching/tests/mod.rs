//! Pricing against the definitions, applied to every subset of the orders.

mod certificates;
mod timed;

use pickproof_instances::{AisleLayout, Length, Pick, Point, Policy, Scale, Warehouse};

use super::schedule::is_schedulable;
use super::times::NEVER;
use super::workload::Workload;
use super::*;
use crate::testing::*;
use crate::tour::{LANES, tour_length};

type Rows = Vec<(Coefficients, i64)>;

fn instance(
    warehouse: Warehouse,
    policy: Policy,
    capacity: i64,
    orders: Vec<(i64, Vec<Point>)>,
) -> OrderBatching {
    let orders = (0..).zip(orders).map(|(id, (weight, points)): (u64, _)| {
        let picks = points.into_iter().map(|point| Pick { article: id.into(), point }).collect();
        Order { id: id.into(), weight, picks }
    });
    OrderBatching::new(warehouse, policy, Scale::default(), capacity, orders.collect()).unwrap()
}

fn one_block(aisles: usize, cells: usize) -> Warehouse {
    AisleLayout::new(aisles, cells).lay_out().unwrap().0
}

fn random_instance(rng: &mut ChaCha8Rng) -> OrderBatching {
    let policy = Policy::ALL[rng.random_range(0..Policy::ALL.len())];
    let mut racks = AisleLayout::new(4, 6);
    racks.blocks = if policy.is_general() { rng.random_range(1..=3) } else { 1 };
    racks.depot_aisle = rng.random_range(0..4i64).into();
    racks.depot_cross_aisle = rng.random_range(0..=racks.blocks);
    // A long aisle makes the sweep of many candidates round its lengths.
    racks.back_distance = [1i64, 1, 100_000][rng.random_range(0..3)].into();
    let mut warehouse = racks.lay_out().unwrap().0;
    if policy.is_general() && rng.random() {
        let (xs, ys) = (warehouse.aisles().to_vec(), warehouse.cross_aisles().to_vec());
        warehouse =
            Warehouse::with_depot_links(Scale::default(), xs, ys, vec![3, 2, 2, 2]).unwrap();
    }
    let capacity = [1, 7, 30, 511, 512, 5000, 1 << 39][rng.random_range(0..7)];
    let heaviest = capacity / rng.random_range(1..=4) + 1;
    let orders = (0..rng.random_range(2..=8)).map(|_| {
        let weight = if rng.random_ratio(1, 6) { 0 } else { rng.random_range(0..=heaviest) };
        let picks = (0..rng.random_range(0..=3))
            .map(|_| Point { aisle: rng.random_range(0..4), y: rng.random_range(0..=7) });
        (weight, picks.collect())
    });
    instance(warehouse, policy, capacity, orders.collect())
}

fn with_deadlines(rng: &mut ChaCha8Rng, instance: OrderBatching) -> OrderBatching {
    let count = instance.orders().len();
    let times = pickproof_instances::Times {
        pickers: rng.random_range(1..=3),
        setup: rng.random_range(0..5i64).into(),
        travel: rng.random_range(1..=2i64).into(),
        picking: (0..count).map(|_| (2 * rng.random_range(0..3i64)).into()).collect(),
        due: Some((0..count).map(|_| rng.random_range(20..90i64).into()).collect()),
    };
    instance.timed(&times).unwrap()
}

/// Non-empty disjoint lists of some of the orders.
fn random_lists(rng: &mut ChaCha8Rng, count: usize) -> Vec<Vec<usize>> {
    let mut lists = vec![Vec::new(); count + 1];
    (0..count).for_each(|order| lists[rng.random_range(0..=count)].push(order));
    lists.into_iter().skip(1).filter(|list| !list.is_empty()).collect()
}

fn random_timed_cut(rng: &mut ChaCha8Rng, count: usize) -> BatchingCut {
    let deadline = rng.random_range(20..100);
    match rng.random_range(0..3) {
        0 => BatchingCut::MartelloToth { deadline, parameter: rng.random_range(0..=deadline / 2) },
        1 => BatchingCut::FeketeSchepers { deadline, parts: rng.random_range(2..9) },
        _ => BatchingCut::Unschedulable { batches: random_lists(rng, count) },
    }
}

/// The cost and the due time of a batch.
fn time_and_due(instance: &OrderBatching, batch: &[usize]) -> (i64, i64) {
    let picks = batch.iter().flat_map(|&order| &instance.orders()[order].picks);
    let points: Vec<_> = picks.map(|pick| pick.point).collect();
    let length = tour_length(instance.warehouse(), instance.policy(), &points);
    let Some(timing) = instance.timing() else { return (length, NEVER) };
    let due = batch.iter().map(|&order| timing.due.as_ref().unwrap()[order]).min().unwrap();
    (timing.of_batch(batch.iter().copied(), length), due)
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
    if rng.random() {
        let (deadline, lists) = (rng.random_range(20..100), random_lists(rng, count));
        let sum =
            Workload::MartelloToth { deadline, parameter: rng.random_range(0..=deadline / 2) };
        let parts = Workload::FeketeSchepers { deadline, parts: rng.random_range(2..9) };
        rows.push((Coefficients::Workload(sum), -1));
        rows.push((Coefficients::Workload(parts), -rng.random_range(1..9)));
        rows.push((Coefficients::Unschedulable(lists), -rng.random_range(1..30)));
    }
    rows
}

fn coefficient(row: &Coefficients, batch: &[usize], (time, due): (i64, i64)) -> i64 {
    match row {
        Coefficients::Order(order) => batch.contains(order).into(),
        Coefficients::Capacity(orders) => orders.iter().any(|order| batch.contains(order)).into(),
        Coefficients::Rank1 { orders, numerators, denominator } => {
            let held = orders.iter().zip(numerators).filter(|(order, _)| batch.contains(order));
            (held.map(|(_, numerator)| numerator).sum::<u32>() / denominator).into()
        }
        Coefficients::Workload(workload) => workload.of(time, due),
        Coefficients::Unschedulable(lists) => {
            lists.iter().any(|list| list.iter().all(|order| batch.contains(order))).into()
        }
    }
}

/// Every column, with its reduced cost if it obeys the rules.
fn list(model: &BatchingModel, pricing: &Pricing<BatchingModel>) -> Vec<(Column, Option<i128>)> {
    let batches = subsets(model.instance.orders().len()).skip(1);
    let fitting = batches.filter(|batch| model.weight(batch) <= model.instance.capacity());
    let priced = fitting.filter_map(|batch| {
        let (cost, due) = time_and_due(model.instance, &batch);
        let obeys = pricing.rules.iter().all(|(BatchingRule::Pair(a, b), together)| {
            let (a, b) = (batch.contains(a), batch.contains(b));
            if *together { a == b } else { !(a && b) }
        });
        let rows: i64 =
            pricing.rows.iter().map(|(row, y)| y * coefficient(row, &batch, (cost, due))).sum();
        let reduced = obeys.then_some((pricing.scale * cost - rows).into());
        (cost <= due).then(|| (Column::new(&batch, cost), reduced))
    });
    priced.collect()
}

fn describe(column: &Column) -> (Vec<usize>, Length) {
    let mut orders: Vec<_> = column.orders().collect();
    orders.sort_unstable();
    (orders, column.cost)
}

#[test]
fn pricing_and_enumeration_agree_with_listing_all_subsets() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for case in 0..3000 {
        let instance = random_instance(&mut rng);
        let instance = if case % 2 == 0 { instance } else { with_deadlines(&mut rng, instance) };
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
        assert!(all.iter().all(|(column, _)| column.cost % model.grid() == 0), "case {case}");
        assert_pricing(&model, &pricing, &all, rng.random_range(1..60), describe);
    }
}

/// Tries every picker and every sequence.
fn can_follow(loads: &mut [i64], batches: &[(i64, i64)]) -> bool {
    let mut choices = (0..batches.len()).flat_map(|next| (0..3).map(move |picker| (next, picker)));
    batches.is_empty()
        || choices.any(|(next, picker)| {
            let (time, due) = batches[next];
            if loads.get(picker).is_none_or(|load| load + time > due) {
                return false;
            }
            loads[picker] += time;
            let found = can_follow(loads, &[&batches[..next], &batches[next + 1..]].concat());
            loads[picker] -= time;
            found
        })
}

fn partitions(count: usize) -> Vec<Vec<Vec<usize>>> {
    let Some(last) = count.checked_sub(1) else { return vec![Vec::new()] };
    let mut all = Vec::new();
    for batches in partitions(last) {
        for index in 0..batches.len() {
            all.push(batches.clone());
            all.last_mut().unwrap()[index].push(last);
        }
        all.push([batches, vec![vec![last]]].concat());
    }
    all
}

#[test]
fn the_cuts_of_deadlines_hold_for_every_solution() {
    let mut rng = ChaCha8Rng::seed_from_u64(3);
    let mut tight = [0; 2];
    for _ in 0..1500 {
        let instance = random_instance(&mut rng);
        let instance = with_deadlines(&mut rng, instance);
        let (model, count) = (BatchingModel::new(&instance), instance.orders().len());
        if count > 5 {
            continue;
        }
        let cuts: Vec<_> =
            (0..30).flat_map(|_| model.cut(random_timed_cut(&mut rng, count))).collect();
        let pickers = instance.timing().unwrap().pickers;
        for batches in partitions(count) {
            let times: Vec<_> =
                batches.iter().map(|batch| time_and_due(&instance, batch)).collect();
            let in_time = can_follow(&mut vec![0; pickers], &times);
            assert_eq!(is_schedulable(times.clone(), pickers), Ok(in_time));
            if !in_time || batches.iter().any(|batch| model.weight(batch) > instance.capacity()) {
                continue;
            }
            for Row { terms: Terms { columns: row, .. }, upper, .. } in &cuts {
                let sum: i64 =
                    batches.iter().zip(&times).map(|(b, &t)| coefficient(row, b, t)).sum();
                assert!(Some(sum) <= *upper, "{instance:?} {batches:?}");
                tight[usize::from(matches!(row, Coefficients::Workload(_)))] +=
                    i32::from(Some(sum) == *upper);
            }
        }
    }
    assert!(tight.iter().all(|&count| count > 50), "{tight:?}");
}

#[test]
fn scheduling_stops_at_its_limit() {
    let cause = is_schedulable(vec![(1, 1); 20_000], 19_999).unwrap_err();
    assert!(cause.contains("2^27 steps"), "{cause}");
}

#[test]
fn the_floors_of_many_candidates_are_their_tours_or_just_below() {
    let mut rng = ChaCha8Rng::seed_from_u64(4);
    for case in 0..2000 {
        let instance = random_instance(&mut rng);
        let (mut tours, count) = (tours(&instance), instance.orders().len());
        (0..case % 3).for_each(|order| tours.push(order));
        let mut choice = |_| (0..count).filter(|_| rng.random_ratio(1, 3)).collect();
        let choices: Vec<Vec<_>> = (0..=case % LANES).map(&mut choice).collect();
        let floors = tours.floors_with(choices.iter().map(Vec::as_slice));
        let error =
            if tours.floors_are_exact() { 0 } else { instance.warehouse().longest_tour() / 500 };
        for (lists, floor) in choices.iter().zip(floors) {
            assert!((floor..=floor + error).contains(&tours.length_with(lists)), "case {case}");
        }
    }
}

#[test]
fn a_deep_batch_needs_no_deep_stack() {
    const COUNT: usize = 1500;
    on_small_stack(|| {
        let instance = instance(one_block(1, 1), Policy::Return, 1, vec![(0, vec![]); COUNT]);
        let rows: Vec<_> = (0..COUNT).map(Coefficients::Order).collect();
        let rows: Vec<_> = rows.iter().map(|row| (row, 1)).collect();
        let pricing = Pricing { block: 0, scale: 1, rows: &rows, rules: &[] };
        let found = visited(&BatchingModel::new(&instance), &pricing, -(COUNT as i128), describe);
        assert_eq!(found, [((0..COUNT).collect(), 0)]);
    });
}

#[test]
fn the_bound_from_single_tours_is_settled_without_a_search() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    let (count, capacity, scale) = (20_000, 1 << 30, 1 << 30);
    let orders = (0..count).map(|_| {
        let point = Point { aisle: rng.random_range(0..10), y: rng.random_range(1..=45) };
        (rng.random_range(0..1 << 20), vec![point])
    });
    let instance = instance(one_block(10, 45), Policy::Optimal, capacity, orders.collect());
    let model = BatchingModel::new(&instance);
    let mut tours = model.tours.clone();
    let rows: Vec<_> = (0..count).map(Coefficients::Order).collect();
    let share = |order| tours.length_with(&[order]) * model.weight(&[order]);
    let rows: Vec<_> = rows.iter().zip((0..count).map(share)).collect();
    let pricing = Pricing { block: 0, scale, rows: &rows, rules: &[] };
    assert_eq!(visited(&model, &pricing, -1, describe), []);
}
