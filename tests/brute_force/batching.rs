//! Batching against a dynamic program over subsets, and plain routes.

use std::time::Duration;

use pickproof::{CutFamily, Decimal, Instance, Order, Pick, Policy, Racks, Settings, Status};
use pickproof_instances::Point;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{random_racks, solve_checked};

fn random_cells(random: &mut impl Rng, racks: &Racks, most: usize) -> Vec<(usize, usize)> {
    let count = random.random_range(0..=most);
    (0..count)
        .map(|_| (random.random_range(0..racks.aisles), random.random_range(0..racks.cells)))
        .collect()
}

fn picks(cells: &[(usize, usize)]) -> impl Iterator<Item = Pick> {
    cells.iter().map(|&(aisle, cell)| Pick::new((100 * aisle + cell) as u64, aisle, cell))
}

/// A batching instance and its optimum.
fn random_batching(seed: u64, count: usize) -> (Instance, Option<Decimal>) {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let policy = Policy::ALL[seed as usize % Policy::ALL.len()];
    let blocks = if policy == Policy::Optimal { random.random_range(1..=2) } else { 1 };
    let racks = random_racks(&mut random, blocks);
    let cells: Vec<_> = (0..count).map(|_| random_cells(&mut random, &racks, 5)).collect();
    let unit = if seed.is_multiple_of(5) { 1_000_003 } else { 1 };
    let weights: Vec<i64> = (0..count).map(|_| unit * random.random_range(0..=9)).collect();
    let capacity = unit * random.random_range(8..=22);

    let (warehouse, ordinates) = racks.lay_out().unwrap();
    let points = |cells: &Vec<(usize, usize)>| -> Vec<Point> {
        cells.iter().map(|&(aisle, cell)| Point { aisle, y: ordinates[cell] }).collect()
    };
    let mut tours =
        pickproof_check::Tours::new(&warehouse, policy, &Vec::from_iter(cells.iter().map(points)));
    let mut best: Vec<Option<i64>> = vec![Some(0)];
    for set in 1usize..1 << count {
        let members: Vec<usize> = (0..count).filter(|order| set >> order & 1 == 1).collect();
        let fits = members.iter().map(|&order| weights[order]).sum::<i64>() <= capacity;
        let parts = std::iter::successors(Some((set - 1) & set), |part| {
            (*part > 0).then(|| (part - 1) & set)
        });
        let splits =
            parts.filter(|&part| part > 0).filter_map(|part| Some(best[part]? + best[set ^ part]?));
        best.push(splits.chain(fits.then(|| tours.length_with(&members))).min());
    }

    let orders = (0..count)
        .map(|order| Order::new(order as u64, weights[order].into(), picks(&cells[order])));
    let instance = Instance::order_batching(&racks, policy, capacity.into(), orders).unwrap();
    (instance, best[(1 << count) - 1].map(|optimum| warehouse.scale().to_decimal(optimum)))
}

#[test]
fn batching_finds_and_proves_the_optimum_with_any_cuts() {
    let (mut branched, mut infeasible) = (0, 0);
    for seed in 0..500 {
        let (instance, optimum) =
            random_batching(seed, if seed < 60 { seed as usize / 6 } else { 11 });
        let cuts = [
            &[][..],
            &[],
            &[CutFamily::Capacity],
            &[CutFamily::Rank1],
            &[CutFamily::Capacity, CutFamily::Rank1],
        ];
        let settings =
            Settings::default().cuts(cuts[seed as usize / 6 % 5].iter().copied()).seed(seed);
        let report = solve_checked(&instance, settings);
        assert_eq!((report.lower_bound, report.upper_bound), (optimum, optimum), "seed {seed}");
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
        let report = solve_checked(&instance, limited);
        assert!(report.lower_bound.unwrap() <= optimum && optimum <= report.upper_bound.unwrap());
        unfinished += usize::from(report.status == Status::Feasible);
    }
    assert!(unfinished > 40);
}

#[test]
fn routes_are_proven_for_up_to_six_blocks() {
    let mut random = ChaCha8Rng::seed_from_u64(0);
    for round in 0..90 {
        let policy =
            if round < 60 { Policy::ALL[round % Policy::ALL.len()] } else { Policy::Optimal };
        let racks = random_racks(&mut random, if round < 60 { 1 } else { 2 + (round - 60) / 7 });
        let cells = random_cells(&mut random, &racks, 25);
        let instance = Instance::picker_routing(&racks, policy, picks(&cells)).unwrap();
        assert_eq!(solve_checked(&instance, Settings::default()).status, Status::Optimal);
    }
}

#[test]
fn building_refuses_what_lies_outside_the_racks() {
    let error = |pick| {
        Instance::picker_routing(&Racks::new(2, 3), Policy::Optimal, [pick])
            .unwrap_err()
            .to_string()
    };
    assert_eq!(error(Pick::new("tea", 2, 0)), "article tea lies outside the warehouse");
    assert_eq!(error(Pick::new("tea", 0, 3)), "article tea lies in cell 3 of 3");
}
