//! Instances from the library's builders.

use std::time::Duration;

use super::{Job, best_jobs, longest_time, total_time};
use crate::CutFamily::{self, Capacity, FeketeSchepers, MartelloToth, Rank1};
use crate::soundness::Dice;
use crate::soundness::built::{assert_bounds, assert_optimum};
use crate::soundness::subsets::{cheapest_partition, members};
use crate::soundness::warehouse::{Cell, picks, random_cells, random_racks, tours_through};
use crate::{AisleLayout, Decimal, Instance, Order, Pickers, Policy, Settings, Solution, Status};

const SETUP: i64 = 9;

/// A batching instance and its optimum.
fn random_batching(seed: u64, count: usize) -> (Instance, Option<Decimal>) {
    let mut dice = Dice::seeded(seed);
    let policy = Policy::ALL[seed as usize % Policy::ALL.len()];
    let blocks = if policy == Policy::Optimal { dice.within(1..=2) } else { 1 };
    let racks = random_racks(&mut dice, blocks);
    let cells = Vec::from_iter((0..count).map(|_| {
        let size = dice.within(0..=5);
        random_cells(&mut dice, &racks, size)
    }));
    let unit = if seed.is_multiple_of(5) { 1_000_003 } else { 1 };
    let weights: Vec<i64> = (0..count).map(|_| unit * dice.within(0..=9)).collect();
    let capacity = unit * dice.within(8..=22);

    let (lengths, scale) = tours_through(&racks, policy, cells.iter().map(Vec::as_slice));
    let fits = |set| members(set).map(|order| weights[order]).sum::<i64>() <= capacity;
    let costs = Vec::from_iter((0..1 << count).map(|set| fits(set).then_some(lengths[set])));
    let orders = (0..count)
        .map(|order| Order::new(order as u64, weights[order].into(), picks(&cells[order])));
    let instance = Instance::order_batching(&racks, policy, capacity.into(), orders).unwrap();
    (instance, cheapest_partition(&costs).map(|optimum| scale.to_decimal(optimum)))
}

#[test]
fn batching_finds_and_proves_the_optimum_with_any_cuts() {
    let (mut branched, mut infeasible) = (0, 0);
    for seed in 0..500 {
        let count = if seed < 60 { seed as usize / 6 } else { 11 };
        let (instance, optimum) = random_batching(seed, count);
        let cuts = [&[][..], &[], &[Capacity], &[Rank1], &[Capacity, Rank1]][seed as usize / 6 % 5];
        let settings = Settings::default().cuts(cuts.iter().copied()).seed(seed);
        let report = assert_optimum(&instance, settings, optimum);
        branched += usize::from(report.statistics.nodes > 1);
        infeasible += usize::from(report.status == Status::Infeasible);
    }
    assert!(branched > 20 && infeasible > 5, "{branched} {infeasible}");
}

#[test]
fn every_limit_leaves_a_solution_and_bounds_around_the_optimum() {
    let mut unfinished = 0;
    for seed in 0..200 {
        let (instance, Some(optimum)) = random_batching(seed, 10) else { continue };
        let settings = Settings::default().cuts([]);
        let limited = match seed / 6 % 5 {
            0 => settings.time_limit(Duration::from_micros(10 * seed)),
            1 => settings.node_limit(seed % 3),
            2 => settings.gap(0.05),
            3 => settings.memory_limit(1),
            _ => settings.root_only(true),
        };
        let report = assert_bounds(&instance, limited, Some(optimum));
        assert!(report.solution.is_some());
        unfinished += usize::from(report.status == Status::Feasible);
    }
    assert!(unfinished > 40);
}

/// Orders that weigh as much as they have picks, each of which takes a unit of time.
struct TimedOrders {
    racks: AisleLayout,
    policy: Policy,
    cells: Vec<Vec<Cell>>,
    /// For each set of orders.
    lengths: Vec<i64>,
}

impl TimedOrders {
    fn random(dice: &mut Dice, orders: usize) -> Self {
        let policy = dice.one_of(Policy::ALL);
        let mut racks = AisleLayout::new(4, 8);
        racks.blocks = if policy.is_general() { 2 } else { 1 };
        let cells = Vec::from_iter((0..orders).map(|_| {
            let size = dice.within(1..=3);
            random_cells(dice, &racks, size)
        }));
        let (lengths, _) = tours_through(&racks, policy, cells.iter().map(Vec::as_slice));
        Self { racks, policy, cells, lengths }
    }

    fn items(&self, set: usize) -> i64 {
        members(set).map(|order| self.cells[order].len() as i64).sum()
    }

    fn orders(&self) -> impl Iterator<Item = Order> {
        self.cells.iter().zip(0u64..).map(|(cells, id)| {
            let items = Decimal::from(cells.len() as i64);
            Order::new(id, items, picks(cells)).picking_time(items)
        })
    }
}

/// An instance, its optimum, and that if the pickers could share batches.
fn with_deadlines(seed: u64) -> (Instance, [Option<Decimal>; 2]) {
    let mut dice = Dice::seeded(seed);
    let (count, pickers): (usize, usize) = (dice.within(4..=8), dice.within(1..=3));
    let capacity: i64 = dice.within(3..=6);
    let case = TimedOrders::random(&mut dice, count);
    let horizon = dice.within(22..34) * count as i64 / pickers as i64;
    let due: Vec<i64> = (0..count).map(|_| (horizon * dice.within(2..=3) / 3).max(48)).collect();
    let job = |set: usize| {
        let due = members(set).map(|order| due[order]).min()?;
        let time = SETUP + case.lengths[set] + case.items(set);
        (case.items(set) <= capacity && time <= due).then_some((due, time))
    };
    let shared = |jobs: &[Job], pickers: usize| {
        let add =
            |sum: i64, job: &Job| (sum + job.1 <= pickers as i64 * job.0).then_some(sum + job.1);
        jobs.iter().try_fold(0, add)
    };
    let optima = [total_time, shared].map(|cost| {
        best_jobs((1 << count) - 1, &job, &mut Vec::new(), &|jobs| cost(jobs, pickers))
            .map(Decimal::from)
    });
    let orders = case.orders().zip(&due).map(|(order, &due)| order.due(due.into()));
    let pickers = Pickers::new(pickers).setup_time(SETUP.into());
    let instance =
        Instance::deadline_batching(&case.racks, case.policy, capacity.into(), &pickers, orders);
    (instance.unwrap(), optima)
}

#[test]
fn deadlines_give_the_optimum_or_a_proof_that_there_is_none() {
    let (mut infeasible, mut costlier, mut unpackable) = (0, 0, 0);
    for seed in 0..500 {
        let (instance, [optimum, aggregated]) = with_deadlines(seed);
        let cuts = [CutFamily::ALL, &[], &[MartelloToth], &[FeketeSchepers]];
        let settings = Settings::default().cuts(cuts[seed as usize % 4].iter().copied());
        let report = assert_optimum(&instance, settings, optimum);
        assert_eq!(matches!(report.solution, Some(Solution::Timetables(_))), optimum.is_some());
        infeasible += usize::from(optimum.is_none());
        costlier += usize::from(optimum > aggregated);
        unpackable += usize::from(optimum.is_none() && aggregated.is_some());
    }
    assert!((50..400).contains(&infeasible), "{infeasible}");
    assert!(costlier > 5 && unpackable > 5, "{costlier} {unpackable}");
}

fn in_one_wave(seed: u64) -> (Instance, Option<Decimal>) {
    let mut dice = Dice::seeded(seed);
    let (count, pickers): (usize, usize) = (seed as usize % 10, dice.within(1..=4));
    let case = TimedOrders::random(&mut dice, count);
    let fits = |set: usize| set.count_ones() as usize <= count.div_ceil(pickers);
    let job = |set: usize| fits(set).then(|| (0, case.lengths[set] + case.items(set)));
    let best =
        best_jobs((1 << count) - 1, &job, &mut Vec::new(), &|jobs| longest_time(jobs, pickers));
    let instance =
        Instance::min_max_batching(&case.racks, case.policy, &Pickers::new(pickers), case.orders());
    (instance.unwrap(), Some(best.unwrap().into()))
}

#[test]
fn min_max_batching_gives_the_optimum() {
    for (instance, optimum) in (0..150).map(in_one_wave) {
        assert_optimum(&instance, Settings::default(), optimum);
    }
}

#[test]
fn every_stop_leaves_valid_bounds() {
    for seed in 0..80 {
        let (timed, [total, _]) = with_deadlines(seed);
        for (instance, optimum) in [in_one_wave(seed), (timed, total)] {
            assert_bounds(&instance, Settings::default().time_limit(Duration::ZERO), optimum);
            assert_bounds(&instance, Settings::default().node_limit(seed % 3), optimum);
        }
    }
}
