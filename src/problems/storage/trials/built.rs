//! Instances from the library's builders, by every method.

use std::time::Duration;

use rand::seq::index::sample;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::Assignment;
use crate::soundness::built::{assert_bounds, assert_optimum, solve_checked};
use crate::soundness::subsets::cycles;
use crate::soundness::warehouse::{random_cells, random_racks, tours_through};
use crate::{
    AisleLayout, CutFamily, Decimal, Instance, Method, Policy, Settings, SolveError, Solver,
    Status, StorageBuilder,
};

impl Assignment {
    fn random(random: &mut impl Rng) -> Self {
        let capacities: Vec<usize> = (0..random.random_range(2..=6))
            .map(|_| [0, 1, 1, 1, 2, 2, 3][random.random_range(0..7)])
            .collect();
        let count = capacities.iter().sum::<usize>().clamp(1, 7);
        let fixed = (0..count)
            .map(|_| random.random_bool(0.15).then(|| random.random_range(0..capacities.len())))
            .collect();
        let order = |_| {
            let size = random.random_range(0..=count.min(4));
            sample(random, count, size).into_vec()
        };
        let mut orders: Vec<Vec<usize>> = (0..count + 1).map(order).collect();
        orders.push(orders[0].clone());
        Self { capacities, fixed, orders }
    }

    fn builder(&self) -> StorageBuilder {
        let mut all = StorageBuilder::default();
        for (id, &capacity) in (0..).zip(&self.capacities) {
            all = all.location(id, capacity);
        }
        for (id, fixed) in (0..).zip(&self.fixed) {
            all = match fixed {
                Some(location) => all.fixed_article(id, *location as u64),
                None => all.article(id),
            };
        }
        (0..).zip(&self.orders).fold(all, |all, (id, order)| {
            all.order(id, order.iter().map(|&article| article as u64))
        })
    }
}

fn in_aisles(seed: u64) -> (Instance, Option<Decimal>) {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let policy = Policy::ALL[seed as usize % 6];
    let blocks = if seed % 6 < 2 { [1, 1, 2, 3][seed as usize / 6 % 4] } else { 1 };
    let (racks, case) = (random_racks(&mut random, blocks), Assignment::random(&mut random));
    let cells = random_cells(&mut random, &racks, case.capacities.len());
    let (lengths, scale) = tours_through(&racks, policy, cells.chunks(1));
    let optimum = case.optimum(&lengths, &mut Vec::new()).map(|units| scale.to_decimal(units));
    (Instance::storage_assignment(&racks, policy, &cells, &case.builder()).unwrap(), optimum)
}

#[test]
fn the_default_method_and_routes_with_any_cuts_prove_the_optimum() {
    let (mut branched, mut infeasible) = (0, 0);
    for seed in 0..300 {
        let (instance, optimum) = in_aisles(seed);
        assert_optimum(&instance, Settings::default(), optimum);
        let cuts =
            [&[][..], &[CutFamily::Sl1], &[CutFamily::Sl], &[CutFamily::Crowding], CutFamily::ALL]
                [seed as usize % 5];
        let settings = Settings::default().method(Method::Routes).cuts(cuts.iter().copied());
        branched += usize::from(assert_optimum(&instance, settings, optimum).statistics.nodes > 1);
        infeasible += usize::from(optimum.is_none());
    }
    assert!(branched > 10 && infeasible > 10, "{branched} {infeasible}");
}

#[test]
fn the_other_methods_agree_where_they_apply() {
    let (mut relaxed, mut exact, mut by_subsets) = (0, 0, 0);
    for seed in 300..600 {
        let (instance, optimum) = in_aisles(seed);
        let applies = |method| match Solver::new(&instance)
            .settings(Settings::default().method(method).node_limit(0))
            .solve()
        {
            Err(SolveError::Unsupported(_)) => None,
            _ => Some(Settings::default().method(method)),
        };
        if let Some(settings) = applies(Method::Aisles) {
            let report = assert_bounds(&instance, settings, optimum);
            assert_eq!(report.solution.is_some(), optimum.is_some());
            *if report.status == Status::Feasible { &mut relaxed } else { &mut exact } += 1;
        }
        if let Some(settings) = applies(Method::Subsets) {
            by_subsets += assert_optimum(&instance, settings, optimum).statistics.nodes;
        }
        if seed % 5 == 0 {
            let report = Solver::new(&instance)
                .settings(Settings::default().method(Method::Mip))
                .solve()
                .unwrap();
            assert_eq!((report.lower_bound, report.upper_bound), (optimum, optimum), "seed {seed}");
        }
    }
    assert!(relaxed > 0 && exact > 150 && by_subsets > 30, "{relaxed} {exact} {by_subsets}");
}

#[test]
fn a_distance_matrix_gives_the_optimum() {
    for seed in 0..100 {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let case = Assignment::random(&mut random);
        let nodes = case.capacities.len() + 1;
        // No entry is above twice another, so none has a shorter detour.
        let mut entry = |from, to| if from == to { 0 } else { random.random_range(10..=20) };
        let rows: Vec<Vec<i64>> =
            (0..nodes).map(|from| (0..nodes).map(|to| entry(from, to)).collect()).collect();
        let node = |stop: Option<usize>| stop.map_or(0, |location| location + 1);
        let lengths = cycles(nodes - 1, |from, to| rows[node(from)][node(to)]);
        let optimum = case.optimum(&lengths, &mut Vec::new()).map(Decimal::from);
        let matrix: Vec<Vec<Decimal>> =
            rows.iter().map(|row| row.iter().map(|&entry| entry.into()).collect()).collect();
        let instance = Instance::storage_assignment_by_distances(&matrix, &case.builder());
        assert_optimum(&instance.unwrap(), Settings::default(), optimum);
    }
}

#[test]
fn every_stop_leaves_valid_bounds() {
    for seed in 600..720 {
        let (instance, optimum) = in_aisles(seed);
        let settings =
            Settings::default().method([Method::Auto, Method::Routes][seed as usize / 6 % 2]);
        for settings in [settings.clone().time_limit(Duration::ZERO), settings.node_limit(seed % 3)]
        {
            let report = assert_bounds(&instance, settings, optimum);
            assert!(
                report.solution.is_some() == optimum.is_some() && report.lower_bound <= optimum
            );
        }
    }
}

#[test]
fn articles_that_do_not_fit_name_the_cause() {
    let reason = |builder: StorageBuilder| {
        let instance = Instance::storage_assignment(
            &AisleLayout::new(1, 2),
            Policy::Optimal,
            &[(0, 0), (0, 1)],
            &builder.order(0, ["a"]),
        );
        solve_checked(&instance.unwrap(), Settings::default()).reason.unwrap()
    };
    let two = StorageBuilder::default().location("left", 1).location("right", 1);
    assert_eq!(
        reason(two.clone().article("a").article("b").article("c")),
        "there are 3 articles, but the locations hold only 2"
    );
    assert_eq!(
        reason(two.fixed_article("a", "left").fixed_article("b", "left")),
        "2 articles are fixed at location left, which holds 1"
    );
}
