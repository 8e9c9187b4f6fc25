//! Batching with deadlines and min-max batching, against all partitions and all timetables.

use std::time::Duration;

use pickproof::{
    CutFamily, Decimal, Instance, Order, Pick, Pickers, Policy, Racks, Settings, Solution,
};
use pickproof_check::Tours;
use pickproof_instances::Point;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::solve_checked;

const SETUP: i64 = 9;

struct Case {
    racks: Racks,
    policy: Policy,
    cells: Vec<Vec<(usize, usize)>>,
    /// For each set of orders.
    lengths: Vec<i64>,
}

fn members(set: usize) -> Vec<usize> {
    (0..16).filter(|order| set >> order & 1 == 1).collect()
}

/// Visits each partition of a set into parts that are allowed.
fn partitions(
    set: usize,
    allowed: &dyn Fn(usize) -> bool,
    parts: &mut Vec<usize>,
    visit: &mut dyn FnMut(&[usize]),
) {
    if set == 0 {
        return visit(parts);
    }
    let (first, rest) = (set & set.wrapping_neg(), set & (set - 1));
    for others in std::iter::successors(Some(rest), |others| Some(others.checked_sub(1)? & rest)) {
        if allowed(first | others) {
            parts.push(first | others);
            partitions(rest ^ others, allowed, parts, visit);
            parts.pop();
        }
    }
}

/// Whether jobs `(due time, time)`, sorted, can follow the pickers' loads.
fn packs(jobs: &[(i64, i64)], loads: &mut [i64]) -> bool {
    let Some((&(due, time), rest)) = jobs.split_first() else { return true };
    (0..loads.len()).any(|picker| {
        loads[picker] += time;
        let fits = loads[picker] <= due && packs(rest, loads);
        loads[picker] -= time;
        fits
    })
}

impl Case {
    fn random(random: &mut impl Rng, orders: usize) -> Self {
        let policy = Policy::ALL[random.random_range(0..Policy::ALL.len())];
        let mut racks = Racks::new(4, 8);
        racks.blocks = if policy.is_general() { 2 } else { 1 };
        let cell =
            |random: &mut dyn rand::RngCore| (random.random_range(0..4), random.random_range(0..8));
        let cells: Vec<Vec<_>> = (0..orders)
            .map(|_| (0..random.random_range(1..=3)).map(|_| cell(random)).collect())
            .collect();
        let (warehouse, ordinates) = racks.lay_out().unwrap();
        let points = |cells: &Vec<(usize, usize)>| {
            Vec::from_iter(cells.iter().map(|&(aisle, cell)| Point { aisle, y: ordinates[cell] }))
        };
        let mut tours = Tours::new(&warehouse, policy, &Vec::from_iter(cells.iter().map(points)));
        Self {
            lengths: (0..1 << orders).map(|set| tours.length_with(&members(set))).collect(),
            racks,
            policy,
            cells,
        }
    }

    fn items(&self, set: usize) -> i64 {
        members(set).into_iter().map(|order| self.cells[order].len() as i64).sum()
    }

    fn orders(&self) -> impl Iterator<Item = Order> {
        let picks =
            |order: usize| self.cells[order].iter().map(|&(aisle, cell)| Pick::new(0, aisle, cell));
        let items = |order: usize| Decimal::from(self.items(1 << order));
        (0..self.cells.len()).map(move |order| {
            Order::new(order as u64, items(order), picks(order)).picking_time(items(order))
        })
    }
}

/// An instance, its optimum, and that if the pickers could share batches.
fn with_deadlines(seed: u64) -> (Instance, Option<i64>, Option<i64>) {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let (count, pickers, capacity) =
        (random.random_range(4..=8), random.random_range(1..=3), random.random_range(3..=6));
    let case = Case::random(&mut random, count);
    let horizon = random.random_range(22..34) * count as i64 / pickers as i64;
    let due: Vec<i64> =
        (0..count).map(|_| (horizon * random.random_range(2..=3) / 3).max(48)).collect();
    let job = |&set: &usize| {
        (
            members(set).into_iter().map(|order| due[order]).min().unwrap(),
            SETUP + case.lengths[set] + case.items(set),
        )
    };
    let (mut best, mut aggregated) = (None, None);
    partitions(
        (1 << count) - 1,
        &|set| case.items(set) <= capacity && job(&set).1 <= job(&set).0,
        &mut Vec::new(),
        &mut |parts| {
            let mut jobs: Vec<_> = parts.iter().map(job).collect();
            jobs.sort_unstable();
            let total = |jobs: &[(i64, i64)]| jobs.iter().map(|job| job.1).sum::<i64>();
            if (0..jobs.len()).all(|last| total(&jobs[..=last]) <= pickers as i64 * jobs[last].0) {
                aggregated = aggregated.into_iter().chain([total(&jobs)]).min();
                best = best
                    .into_iter()
                    .chain(packs(&jobs, &mut vec![0; pickers]).then(|| total(&jobs)))
                    .min();
            }
        },
    );
    let orders = case.orders().zip(&due).map(|(order, &due)| order.due(due.into()));
    let pickers = Pickers::new(pickers).setup_time(SETUP.into());
    (
        Instance::deadline_batching(&case.racks, case.policy, capacity.into(), &pickers, orders)
            .unwrap(),
        best,
        aggregated,
    )
}

#[test]
fn deadlines_give_the_optimum_or_a_proof_that_there_is_none() {
    let (mut infeasible, mut dearer, mut unpackable) = (0, 0, 0);
    for seed in 0..500 {
        let (instance, optimum, aggregated) = with_deadlines(seed);
        let cuts = [CutFamily::ALL, &[], &[CutFamily::MartelloToth], &[CutFamily::FeketeSchepers]]
            [seed as usize % 4];
        let report = solve_checked(&instance, Settings::default().cuts(cuts.iter().copied()));
        let expected = optimum.map(Decimal::from);
        assert_eq!((report.lower_bound, report.upper_bound), (expected, expected), "seed {seed}");
        assert_eq!(
            matches!(report.solution, Some(Solution::Timetables(_))),
            report.reason.is_none()
        );
        infeasible += usize::from(optimum.is_none());
        dearer += usize::from(optimum > aggregated);
        unpackable += usize::from(optimum.is_none() && aggregated.is_some());
    }
    assert!(
        (50..400).contains(&infeasible) && dearer > 5 && unpackable > 5,
        "{infeasible} {dearer} {unpackable}"
    );
}

fn in_one_wave(seed: u64) -> (Instance, Decimal) {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let (count, pickers): (usize, usize) = (seed as usize % 10, random.random_range(1..=4));
    let (case, mut best) = (Case::random(&mut random, count), i64::MAX);
    partitions(
        (1 << count) - 1,
        &|set| set.count_ones() as usize <= count.div_ceil(pickers),
        &mut Vec::new(),
        &mut |parts| {
            if parts.len() <= pickers {
                best = best.min(
                    parts.iter().map(|&set| case.lengths[set] + case.items(set)).max().unwrap_or(0),
                );
            }
        },
    );
    (
        Instance::min_max_batching(&case.racks, case.policy, &Pickers::new(pickers), case.orders())
            .unwrap(),
        best.into(),
    )
}

#[test]
fn min_max_batching_gives_the_optimum() {
    for seed in 0..150 {
        let (instance, optimum) = in_one_wave(seed);
        let report = solve_checked(&instance, Settings::default());
        assert_eq!(
            (report.lower_bound, report.upper_bound),
            (Some(optimum), Some(optimum)),
            "seed {seed}"
        );
    }
}

#[test]
fn every_stop_leaves_valid_bounds() {
    for seed in 0..80 {
        let ((wave, longest), (timed, total, _)) = (in_one_wave(seed), with_deadlines(seed));
        for (instance, optimum) in [(wave, Some(longest)), (timed, total.map(Decimal::from))] {
            for settings in [
                Settings::default().time_limit(Duration::ZERO),
                Settings::default().node_limit(seed % 3),
            ] {
                let report = solve_checked(&instance, settings);
                assert!(
                    optimum.is_none_or(|optimum| report.lower_bound.unwrap() <= optimum),
                    "seed {seed}"
                );
                assert!(
                    report.upper_bound.is_none_or(|upper| optimum.unwrap() <= upper),
                    "seed {seed}"
                );
            }
        }
    }
}
