//! Instances from the library's builders, by every method.

use std::time::Duration;

use rand::seq::index::sample;

use super::Assignment;
use crate::CutFamily::{self, Crowding, Sl, Sl1};
use crate::soundness::Dice;
use crate::soundness::built::{assert_bounds, assert_optimum, solve_checked};
use crate::soundness::subsets::cycles;
use crate::soundness::warehouse::{random_cells, random_racks, tours_through};
use crate::{
    AisleLayout, Decimal, Instance, Method, Policy, Settings, SolveError, Solver, Status,
    StorageBuilder,
};

impl Assignment {
    fn random(dice: &mut Dice) -> Self {
        let locations = 0..dice.within(2..=6);
        let capacities = Vec::from_iter(locations.map(|_| dice.one_of(&[0, 1, 1, 1, 2, 2, 3])));
        let count = capacities.iter().sum::<usize>().clamp(1, 7);
        let home = |_| dice.chance(0.15).then(|| dice.within(0..capacities.len()));
        let fixed = (0..count).map(home).collect();
        let order = |_| {
            let size = dice.within(0..=count.min(4));
            sample(&mut dice.random, count, size).into_vec()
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
    let mut dice = Dice::seeded(seed);
    let policy = Policy::ALL[seed as usize % 6];
    let blocks = if seed % 6 < 2 { [1, 1, 2, 3][seed as usize / 6 % 4] } else { 1 };
    let (racks, case) = (random_racks(&mut dice, blocks), Assignment::random(&mut dice));
    let cells = random_cells(&mut dice, &racks, case.capacities.len());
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
        let cuts = [&[][..], &[Sl1], &[Sl], &[Crowding], CutFamily::ALL][seed as usize % 5];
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
        let by = |method| Settings::default().method(method);
        let solve = |settings| Solver::new(&instance).settings(settings).solve();
        let applies = |method| match solve(by(method).node_limit(0)) {
            Err(SolveError::Unsupported(_)) => None,
            _ => Some(by(method)),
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
            let report = solve(by(Method::Mip)).unwrap();
            assert_eq!((report.lower_bound, report.upper_bound), (optimum, optimum), "seed {seed}");
        }
    }
    assert!(relaxed > 0 && exact > 150 && by_subsets > 30, "{relaxed} {exact} {by_subsets}");
}

#[test]
fn a_distance_matrix_gives_the_optimum() {
    for seed in 0..100 {
        let mut dice = Dice::seeded(seed);
        let case = Assignment::random(&mut dice);
        let nodes = case.capacities.len() + 1;
        // No entry is above twice another, so none has a shorter detour.
        let mut entry = |from, to| if from == to { 0 } else { dice.within(10..=20) };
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
        let method = [Method::Auto, Method::Routes][seed as usize / 6 % 2];
        let settings = Settings::default().method(method);
        for limited in [settings.clone().time_limit(Duration::ZERO), settings.node_limit(seed % 3)]
        {
            let report = assert_bounds(&instance, limited, optimum);
            assert_eq!(report.solution.is_some(), optimum.is_some());
            assert!(report.lower_bound <= optimum);
        }
    }
}

#[test]
fn articles_that_do_not_fit_name_the_cause() {
    let (racks, cells) = (AisleLayout::new(1, 2), [(0, 0), (0, 1)]);
    let reason = |builder: StorageBuilder| {
        let builder = builder.order(0, ["a"]);
        let instance = Instance::storage_assignment(&racks, Policy::Optimal, &cells, &builder);
        solve_checked(&instance.unwrap(), Settings::default()).reason.unwrap()
    };
    let two = StorageBuilder::default().location("left", 1).location("right", 1);
    let overfull = two.clone().article("a").article("b").article("c");
    assert_eq!(reason(overfull), "there are 3 articles, but the locations hold only 2");
    let crowded = two.fixed_article("a", "left").fixed_article("b", "left");
    assert_eq!(reason(crowded), "2 articles are fixed at location left, which holds 1");
}
