//! The sweep and both models against brute force.

mod brute_force;
mod certificates;

use std::sync::LazyLock;

use brute_force::{Plan, all_plans, has};
use pickproof_instances::{Demand, Point, Policy, ScatteredRouting, Stock};
use pickproof_proof::{Model, Pricing};

use super::layout::Layout;
use super::plans::least_value;
use super::prizes::Prizes;
use super::{FlowModel, ScatteredCut, ScatteredRule, benders};
use crate::testing::*;
use crate::tour::tour_length;

/// Tiny instances with their plans: many of one block, and fewer of two and three.
static CASES: LazyLock<Vec<(ScatteredRouting, Vec<Plan>)>> = LazyLock::new(|| {
    let mut rng = ChaCha8Rng::seed_from_u64(3);
    let mut cases = Vec::new();
    for (count, blocks, aisles, cells) in [(200, 1, 4, 7), (80, 2, 3, 5), (50, 3, 2, 4)] {
        for _ in 0..count {
            let instance = random_instance(&mut rng, blocks, aisles, cells);
            let plans = all_plans(&Layout::new(&instance));
            cases.push((instance, plans));
        }
    }
    cases
});

/// Cells often share a point or lie on a cross aisle, and the depot is anywhere.
fn random_instance(
    rng: &mut ChaCha8Rng,
    blocks: usize,
    most_aisles: usize,
    cells: usize,
) -> ScatteredRouting {
    let aisles = rng.random_range(1..=most_aisles);
    let warehouse = random_warehouse(rng, [aisles, blocks], [3, 8], 1);
    let points = random_points(rng, &warehouse, cells, 1);
    let mut demands = Vec::new();
    for article in 0..rng.random_range(1..=3u64) {
        let mut stock = Vec::new();
        for (cell, &point) in points.iter().enumerate() {
            if rng.random_ratio(2, 3) {
                stock.push(Stock { point, cell, quantity: rng.random_range(1..=4) });
            }
        }
        demands.push(Demand { article: article.into(), quantity: rng.random_range(1..=5), stock });
    }
    ScatteredRouting::new(warehouse, demands).unwrap()
}

fn units_at(demand: &Demand, points: &[Point]) -> i64 {
    let there = demand.stock.iter().filter(|stock| points.contains(&stock.point));
    there.map(|stock| stock.quantity).sum()
}

fn is_enough(instance: &ScatteredRouting, points: &[Point]) -> bool {
    instance.demands().iter().all(|demand| units_at(demand, points) >= demand.quantity)
}

fn points_of(layout: &Layout, set: u32) -> Vec<Point> {
    let members = (0..layout.positions.len()).filter(|&position| has(set, position));
    members.map(|position| layout.positions[position].point).collect()
}

fn quantity(plan: &Plan, rule: ScatteredRule) -> bool {
    match rule {
        ScatteredRule::Reaches(position) => has(plan.reached, position),
        ScatteredRule::Passes(stretch) => has(plan.passed, stretch),
    }
}

fn all_rules(layout: &Layout) -> Vec<ScatteredRule> {
    let reaches = (0..layout.positions.len()).map(ScatteredRule::Reaches);
    reaches.chain((0..layout.stretches()).map(ScatteredRule::Passes)).collect()
}

fn sum_over(set: u32, amounts: &[(usize, i64)]) -> i64 {
    amounts.iter().filter(|&&(member, _)| has(set, member)).map(|&(_, amount)| amount).sum()
}

#[test]
fn the_sweep_finds_the_least_value_of_all_plans() {
    let mut rng = ChaCha8Rng::seed_from_u64(4);
    let mut without_plan = 0;
    for (instance, plans) in CASES.iter() {
        let layout = Layout::new(instance);
        for round in 0..48 {
            // Each kind of prize and the rules are on or off in all combinations.
            let [reaching, passing, capped, ruled] = [0, 1, 2, 3].map(|bit| has(round, bit));
            let mut prizes = Prizes::new(&layout, rng.random_range(0..4), 1 << 20).unwrap();
            let mut offer = |on: bool, prizes: &mut [i64]| -> Vec<_> {
                prizes.fill_with(|| if on { rng.random_range(-10..25).max(0) } else { 0 });
                prizes.iter().copied().enumerate().collect()
            };
            let reaching = offer(reaching, &mut prizes.reaching);
            let passing = offer(passing, &mut prizes.passing);
            let mut groups = Vec::new();
            for (number, sub_aisle) in layout.sub_aisles.iter().enumerate() {
                for _ in 0..2 * usize::from(capped) {
                    let positions = sub_aisle.positions.clone();
                    let amounts: Vec<_> = positions.map(|p| (p, rng.random_range(0..4))).collect();
                    let (cap, price) = (rng.random_range(1..5), rng.random_range(1..9));
                    prizes.add_capped(number, &amounts, cap, price);
                    groups.push((amounts, cap, price));
                }
            }
            let mut rules = Vec::new();
            for rule in all_rules(&layout).repeat(2) {
                if ruled && rng.random_ratio(1, 7) {
                    let value = rng.random();
                    prizes.add_rule(rule, value);
                    rules.push((rule, value));
                }
            }

            let obeys = |plan: &&Plan| rules.iter().all(|&(rule, is)| quantity(plan, rule) == is);
            let value = |plan: &Plan| {
                let capped = groups
                    .iter()
                    .map(|(amounts, cap, price)| price * sum_over(plan.reached, amounts).min(*cap));
                let plain = sum_over(plan.reached, &reaching) + sum_over(plan.passed, &passing);
                prizes.scale * plan.cost - plain - capped.sum::<i64>()
            };
            let expected = plans.iter().filter(obeys).map(value).min();
            assert_eq!(least_value(&layout, &prizes), expected, "{instance:?} {rules:?}");
            without_plan += usize::from(expected.is_none());
        }
    }
    assert!(without_plan > 100, "{without_plan}");
}

#[test]
fn the_best_plan_that_reaches_enough_costs_as_much_as_the_best_tour() {
    for (instance, plans) in CASES.iter() {
        let layout = Layout::new(instance);
        let stock = instance.demands().iter().flat_map(|demand| &demand.stock);
        let mut points: Vec<_> = stock.map(|stock| stock.point).collect();
        points.sort_unstable();
        points.dedup();
        let tours = subsets(points.len()).filter_map(|set| {
            let chosen: Vec<_> = set.iter().map(|&i| points[i]).collect();
            is_enough(instance, &chosen)
                .then(|| tour_length(instance.warehouse(), Policy::Optimal, &chosen))
        });
        let enough = |plan: &&Plan| is_enough(instance, &points_of(&layout, plan.reached));
        let best = plans.iter().filter(enough).map(|plan| plan.cost).min();
        assert_eq!(best, tours.min(), "{instance:?}");
        assert_eq!(best.is_none(), layout.lacks_stock());
        assert!(plans.iter().all(|plan| plan.cost % layout.grid() == 0));
    }
}

/// A cover with valid parameters, and its side and amounts as the specification defines them.
fn random_cover(
    rng: &mut ChaCha8Rng,
    layout: &Layout,
    window: Option<[usize; 2]>,
) -> (ScatteredCut, i64, Vec<(usize, i64)>) {
    let (demands, count) = (layout.instance.demands(), layout.positions.len());
    loop {
        let (article, divisor) = (rng.random_range(0..demands.len()), rng.random_range(1..=3));
        let set = rng.random::<u32>() & rng.random::<u32>();
        let units = |set| units_at(&demands[article], &points_of(layout, set));
        let rest = demands[article].quantity - units(set);
        if rest > 0 {
            let (granted, others): (Vec<_>, Vec<_>) = (0..count).partition(|&p| has(set, p));
            let divided = |units: i64| (units + divisor - 1) / divisor;
            let amounts = others.into_iter().map(|p| (p, divided(units(1 << p).min(rest))));
            let cut = ScatteredCut::Cover { article, granted, divisor, window };
            return (cut, divided(rest), amounts.collect());
        }
    }
}

#[test]
fn flow_covers_have_the_specified_coefficients_and_hold_for_every_solution() {
    let mut rng = ChaCha8Rng::seed_from_u64(5);
    for (instance, plans) in CASES.iter() {
        let layout = Layout::new(instance);
        let model = FlowModel { layout: &layout };
        let (depot, last, rules) = (layout.depot_stop, layout.stretches(), all_rules(&layout));
        for round in 0..3 {
            let window =
                (round > 0).then(|| [rng.random_range(0..=depot), rng.random_range(depot..=last)]);
            let (cut, side, amounts) = random_cover(&mut rng, &layout, window);
            let row = model.cut(cut).unwrap();
            assert_eq!((row.lower, row.upper), (Some(side), None));
            let [left, right] = window.unwrap_or([0, last]);
            for plan in plans {
                let mut groups = vec![0; layout.sub_aisles.len() + 2];
                for &(p, amount) in &amounts {
                    let (group, counts) = match layout.positions[p].stop {
                        stop if stop < left => (0, has(plan.passed, left - 1)),
                        stop if stop > right => (1, has(plan.passed, right)),
                        _ => (2 + layout.positions[p].sub_aisle, has(plan.reached, p)),
                    };
                    groups[group] += amount * i64::from(counts);
                }
                let coefficient: i64 = groups.into_iter().map(|sum| side.min(sum)).sum();
                assert!(
                    coefficient >= side || !is_enough(instance, &points_of(&layout, plan.reached))
                );

                // Rules on everything leave only this plan and costlier ones like it.
                let rules: Vec<_> =
                    rules.iter().map(|rule| (rule, quantity(plan, *rule))).collect();
                let rows = [(&row.terms.columns, 3)];
                let pricing =
                    Pricing::<FlowModel> { block: 0, scale: 2, rows: &rows, rules: &rules };
                let expected = i128::from(2 * plan.cost - 3 * coefficient);
                assert_eq!(least_reduced_cost(&model, &pricing, 0), Some(expected));
            }
        }
    }
}

#[test]
fn benders_cuts_hold_for_every_solution() {
    let mut rng = ChaCha8Rng::seed_from_u64(6);
    let mut solutions = 0;
    for (instance, plans) in CASES.iter() {
        let layout = Layout::new(instance);
        let (model, count) = (benders::model(&layout), layout.positions.len());
        let mut rows = model.rows();
        for _ in 0..10 {
            rows.push(model.cut(random_cover(&mut rng, &layout, None).0).unwrap());
            let scale = rng.random_range(1..4);
            let prizes: Vec<_> = (0..count).map(|p| (p, rng.random_range(0..20))).collect();
            let least =
                plans.iter().map(|plan| scale * plan.cost - sum_over(plan.reached, &prizes)).min();
            let row = model.cut(ScatteredCut::Tour { scale, prizes }).unwrap();
            assert_eq!(row.lower, least);
            rows.push(row);
        }
        for plan in
            plans.iter().filter(|plan| is_enough(instance, &points_of(&layout, plan.reached)))
        {
            let reached = (0..count).map(|p| i64::from(has(plan.reached, p)));
            let values: Vec<_> = reached.chain([plan.cost]).collect();
            assert_eq!(assert_feasible(&model.variables, &rows, &values), plan.cost);
            solutions += 1;
        }
    }
    assert!(solutions > 1000, "{solutions}");
}
