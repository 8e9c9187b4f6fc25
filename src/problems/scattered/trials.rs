//! Random instances, and their optima over all sets of places.

use pickproof_instances::{Demand, ScatteredRouting, Stock};
use serde_json::{Value, json};

use crate::soundness::built::assert_solved;
use crate::soundness::warehouse::{Floor, random_cells, random_racks, tours, tours_through};
use crate::soundness::{Dice, Expected, Optimum, Trials, trials, with};
use crate::{Article, BendersCut, Instance, Method, Policy, Problem};

trials!(ScatteredRouting: scattered_routing);

impl Trials for ScatteredRouting {
    fn random(_: Problem, dice: &mut Dice) -> Value {
        let most_blocks = if dice.chance(0.1) { 3 } else { 2 };
        let floor = Floor::random(dice, Policy::Optimal, most_blocks, 9);
        let (units, places) = (dice.numbers(8), Vec::from_iter((0..10).map(|_| floor.place(dice))));
        let articles = Value::from_iter((0..dice.size(7)).map(|id| {
            let stock =
                Value::from_iter((0..dice.size(5)).map(|_| {
                    with(dice.one_of(&places), "quantity", units.units(dice, 1..=3).max(1))
                }));
            json!({"id": id, "demand": units.units(dice, 1..=4).max(1), "stock": stock})
        }));
        json!({"warehouse": floor.warehouse(), "articles": articles})
    }

    fn expected(_: Problem) -> Expected {
        Expected { search: true, pricing: true, cuts: true, infeasibility: true, baseline: true }
    }

    fn optimum(&self) -> Option<Optimum> {
        let stock = self.demands().iter().flat_map(|demand| &demand.stock);
        let mut points = Vec::from_iter(stock.map(|stock| stock.point));
        points.sort_unstable();
        points.dedup();
        let place = |own: &Stock| (points.binary_search(&own.point).unwrap(), own.quantity);
        let article = |demand: &Demand| (demand.quantity, demand.stock.iter().map(place).collect());
        let lengths = tours(self.warehouse(), Policy::Optimal, &points);
        shortest_supplying(&Vec::from_iter(self.demands().iter().map(article)), &lengths)
            .map(Optimum::from)
    }
}

/// Takes each article's demand and its `(place, units)`, and the tour length of each set of places.
fn shortest_supplying(articles: &[(i64, Vec<(usize, i64)>)], lengths: &[i64]) -> Option<i64> {
    let supplies = |set: &usize| {
        articles.iter().all(|(demand, stock)| {
            let reached = stock.iter().filter(|(place, _)| set >> place & 1 == 1);
            reached.map(|(_, units)| units).sum::<i64>() >= *demand
        })
    };
    (0..lengths.len()).filter(supplies).map(|set| lengths[set]).min()
}

#[test]
fn scattered_storage_equals_the_best_tour_over_all_sets_of_cells() {
    let (mut branched, mut infeasible) = ([0; 2], 0);
    for seed in 0..250u64 {
        let mut dice = Dice::seeded(seed);
        let blocks = if seed % 80 == 40 { 3 } else { [1, 1, 1, 2, 1, 1, 1][seed as usize % 7] };
        let racks = random_racks(&mut dice, blocks);
        let cells = random_cells(&mut dice, &racks, 10);
        let unit = if seed % 11 == 3 { 1_000_003 } else { 1 };
        let article = |_| {
            let place = |_| (dice.within(0..10), unit * dice.within(1..=3));
            let stock = Vec::from_iter((0..4).map(place));
            (dice.within(1..=5 * unit), stock)
        };
        let articles: Vec<(i64, Vec<(usize, i64)>)> = (0..1 + seed % 6).map(article).collect();

        let (lengths, scale) = tours_through(&racks, Policy::Optimal, cells.chunks(1));
        let optimum =
            shortest_supplying(&articles, &lengths).map(|best| scale.to_decimal(best).to_f64());
        let in_cell = |&(at, units): &(usize, i64)| (cells[at].0, cells[at].1, units);
        let built = (0u64..)
            .zip(&articles)
            .map(|(id, (wanted, stock))| Article::new(id, *wanted, stock.iter().map(in_cell)));
        let instance = Instance::scattered_routing(&racks, built).unwrap();
        for (count, method) in branched.iter_mut().zip([Method::Flow, Method::Benders]) {
            *count += usize::from(assert_solved(&instance, optimum, seed, method, BendersCut::ALL));
        }
        infeasible += usize::from(optimum.is_none());
    }
    assert!(branched[0] > 0 && branched[1] > 3 && infeasible > 0, "{branched:?} {infeasible}");
}
