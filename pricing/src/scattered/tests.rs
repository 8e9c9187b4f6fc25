//! The planner against the shortest tour through every set of positions.

use pickproof_instances::{Demand, ScatteredRouting, Stock};
use rand::Rng;

use super::*;
use crate::testing::{brute_force_tour, random_picks, random_warehouse, seeded};

fn random_instance(random: &mut impl Rng, blocks: usize) -> ScatteredRouting {
    let warehouse = random_warehouse(random, blocks, 1);
    let points = random_picks(random, &warehouse, 7);
    let demand = |article: u64| {
        let stock = |_| {
            let point = points[random.random_range(0..points.len())];
            Stock { point, cell: point.y as usize, quantity: random.random_range(1..=3) }
        };
        let stock: Vec<Stock> = (0..4).map(stock).collect();
        Demand { article: article.into(), quantity: random.random_range(1..=4), stock }
    };
    ScatteredRouting::new(warehouse, (0..3).map(demand).collect()).unwrap()
}

#[test]
fn the_best_plan_is_the_best_tour_through_any_set_of_positions() {
    let mut random = seeded(1);
    for round in 0..300 {
        let instance = random_instance(&mut random, 1 + round % 3);
        let (stock, warehouse) = (PresolvedStock::new(&instance), instance.warehouse());
        let mut prizes = Prizes::new(&stock, 2);
        let mut payments = Vec::new();
        for need in &stock.needs {
            let prize = random.random_range(0..40);
            let sub_aisle = |entry: &(usize, i64)| stock.positions[entry.0].sub_aisle;
            for same in need.stock.chunk_by(|a, b| sub_aisle(a) == sub_aisle(b)) {
                let amounts =
                    Vec::from_iter(same.iter().map(|own| (own.0, own.1.min(need.missing))));
                prizes.add_capped(&amounts, need.missing, prize);
                payments.push((amounts, need.missing, prize));
            }
        }

        let count = stock.positions.len();
        let value_of = |set: usize| {
            let has = |position: usize| set >> position & 1 == 1;
            let points: Vec<_> =
                (0..count).filter(|&at| has(at)).map(|at| stock.positions[at].point).collect();
            let length = if set == 0 {
                2 * warehouse.depot().spur
            } else {
                brute_force_tour(warehouse, pickproof_instances::Policy::Optimal, &points)
            };
            let earned = payments.iter().map(|(amounts, cap, prize)| {
                let reached = amounts.iter().filter(|entry| has(entry.0));
                prize * reached.map(|entry| entry.1).sum::<i64>().min(*cap)
            });
            let is_complete = (0..count).all(|at| has(at) || !stock.positions[at].required);
            is_complete.then(|| 2 * length - earned.sum::<i64>())
        };
        let (value, plan) =
            Planner::new(warehouse).best(&stock, &prizes, &Rules::new(&stock)).unwrap();
        assert_eq!(Some(value), (0..1 << count).filter_map(value_of).min(), "round {round}");
        assert_eq!(value, prizes.value(&plan));
    }
}

#[test]
fn the_two_sides_of_a_rule_obey_it_and_together_lose_no_plan() {
    let mut random = seeded(2);
    for round in 0..400 {
        let instance = random_instance(&mut random, 1 + round % 2);
        let (stock, mut planner) =
            (PresolvedStock::new(&instance), Planner::new(instance.warehouse()));
        let mut prizes = Prizes::new(&stock, 1);
        let all = prizes.positions.iter_mut().chain(&mut prizes.stretches);
        all.for_each(|prize| *prize = random.random_range(0..15));
        let mut rules = Rules::new(&stock);
        let mut order: Vec<usize> = (0..stock.positions.len() + stock.stretches()).collect();
        rand::seq::SliceRandom::shuffle(&mut order[..], &mut random);
        for rule in order {
            let Some((value, _)) = planner.best(&stock, &prizes, &rules) else { break };
            let stretch = rule.checked_sub(stock.positions.len());
            if stretch.is_none() && stock.positions[rule].required {
                continue;
            }
            let sides = [false, true].map(|holds| {
                let mut side = rules.clone();
                *stretch.map_or_else(|| &mut side.positions[rule], |at| &mut side.stretches[at]) =
                    Some(holds);
                let best = planner.best(&stock, &prizes, &side);
                if let Some((value, plan)) = &best {
                    let passes = stretch.map(|at| plan.stretches.contains(&at));
                    assert_eq!(passes.unwrap_or_else(|| plan.reaches(rule)), holds);
                    assert_eq!(*value, prizes.value(plan));
                }
                (best.map(|(value, _)| value), side)
            });
            assert_eq!(sides.iter().filter_map(|side| side.0).min(), Some(value), "round {round}");
            rules = sides[random.random_range(0..2)].1.clone();
        }
    }
}
