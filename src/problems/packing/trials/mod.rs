//! Random instances, and their optima over all subsets of the copies.

mod built;

use pickproof_instances::{BinPacking, Variant};
use serde_json::{Value, json};

use crate::soundness::subsets::{cheapest_partition, members, parts};
use crate::soundness::{Dice, Expected, Optimum, Trials, trials};
use crate::{BinSequence, Problem, Solution};

trials!(BinPacking: bin_packing, conflict_packing, concave_packing, setup_packing, lateness_packing);

impl Trials for BinPacking {
    fn random(problem: Problem, dice: &mut Dice) -> Value {
        let (weights, costs) = (dice.numbers(10), dice.numbers(7));
        let usual = dice.one_of(&[0..=50, 20..=45, 22..=70, 5..=20, 24..=36, 0..=105]);
        let mut left = dice.size(if problem == Problem::LatenessPacking { 9 } else { 11 });
        let mut items = Vec::new();
        while left > 0 {
            let count = if dice.chance(0.6) { 1 } else { dice.within(1..=left.min(4)) };
            items.push(json!({"weight": weights.draw(dice, usual.clone()), "count": count}));
            left -= count;
        }
        let mut instance = json!({"capacity": weights.large(dice, 100..=100)});
        match problem {
            Problem::ConflictPacking => {
                let density = dice.one_of(&[0.0, 0.2, 0.4, 0.6, 1.0]);
                let pairs = (0..items.len()).flat_map(|a| (0..a).map(move |b| [a, b]));
                instance["conflicts"] =
                    json!(Vec::from_iter(pairs.filter(|_| dice.chance(density))));
                for item in &mut items {
                    item["group"] = json!(dice.chance(0.3).then(|| dice.within(0..2)));
                }
            }
            Problem::ConcavePacking => {
                let (mut total, mut rise) = (0, costs.units(dice, 1..=15).max(1));
                instance["bin_costs"] = Value::from_iter((0..dice.within(1..7)).map(|_| {
                    total += rise;
                    rise = if dice.is_odd() { 0 } else { dice.within(rise / 2..=rise) };
                    costs.written(total)
                }));
            }
            Problem::SetupPacking => {
                let (classes, costliest) = (dice.size(5).max(1), dice.within(0..6));
                instance["bin_cost"] = costs.written(costs.units(dice, 1..=12).max(1));
                instance["classes"] = Value::from_iter((0..classes).map(|_| {
                    let weight = weights.draw(dice, 0..=35);
                    json!({"weight": weight, "cost": costs.draw(dice, 0..=costliest)})
                }));
                items.iter_mut().for_each(|item| item["class"] = json!(dice.within(0..classes)));
            }
            Problem::LatenessPacking => {
                let [bin, late] = dice.one_of(&[[1, 1], [1, 0], [0, 1], [2, 7], [9, 2]]);
                instance["bin_cost"] = costs.large(dice, bin..=bin);
                instance["lateness_cost"] = costs.large(dice, late..=late);
                let first = if dice.is_odd() { 999_999_990 } else { dice.within(0..4) };
                let span = dice.within(1..9);
                for item in &mut items {
                    item["due"] =
                        json!(if dice.is_odd() { 0 } else { first + dice.within(0..=span) });
                }
            }
            _ => {}
        }
        instance["items"] = json!(items);
        instance
    }

    fn expected(problem: Problem) -> Expected {
        // On so few items, the others close before any cut.
        let cuts = matches!(problem, Problem::ConcavePacking | Problem::SetupPacking);
        Expected { search: true, pricing: true, cuts, infeasibility: true, baseline: false }
    }

    fn optimum(&self) -> Option<Optimum> {
        Items::of(self).optimum(self.variant()).map(Optimum::from)
    }

    fn assert_extras(&self, solution: &Solution) {
        let Some(points) = complete_trade_off(solution) else { return };
        if let Variant::DueDates { due, .. } = self.variant() {
            assert_eq!(points, Items::of(self).trade_off(due));
        }
    }
}

/// The pairs `(lateness, bins)` of a solution's trade-off, if it has one.
fn complete_trade_off(solution: &Solution) -> Option<Vec<(i64, i64)>> {
    let Solution::Sequence(BinSequence { trade_off: Some(curve), .. }) = solution else {
        return None;
    };
    assert!(curve.complete);
    let bins = |point: &BinSequence| point.bins.iter().map(|bin| bin.count).sum();
    Some(curve.points.iter().map(|point| (point.lateness, bins(point))).collect())
}

struct Items {
    capacity: i64,
    /// The weight and the copies of each.
    list: Vec<(i64, i64)>,
}

impl Items {
    fn of(data: &BinPacking) -> Self {
        let list = data.items().iter().map(|item| (item.weight, item.count)).collect();
        Self { capacity: data.capacity(), list }
    }

    /// For each subset of the copies, their items if they fit a bin.
    fn bins(&self) -> Vec<Option<Vec<usize>>> {
        let items = self.list.iter().enumerate();
        let copies = Vec::from_iter(items.flat_map(|(item, own)| vec![item; own.1 as usize]));
        let bins =
            (0..1 << copies.len()).map(|set| Vec::from_iter(members(set).map(|at| copies[at])));
        bins.map(|bin| (self.weight(&bin) <= self.capacity).then_some(bin)).collect()
    }

    fn weight(&self, bin: &[usize]) -> i64 {
        bin.iter().map(|&item| self.list[item].0).sum()
    }

    fn cost(&self, variant: &Variant, bin: &[usize]) -> Option<i64> {
        match variant {
            Variant::Conflicts { groups, pairs } => {
                let is_crowded =
                    |group: &Vec<usize>| bin.iter().filter(|i| group.contains(i)).count() > 1;
                let clashes = pairs.iter().any(|pair| pair.iter().all(|item| bin.contains(item)));
                (!clashes && !groups.iter().any(is_crowded)).then_some(1)
            }
            Variant::Concave { costs } => Some(costs[bin.len().clamp(1, costs.len()) - 1]),
            Variant::Setups { bin_cost, classes, class_of } => {
                let active =
                    (0..classes.len()).filter(|&class| bin.iter().any(|&i| class_of[i] == class));
                let load =
                    self.weight(bin) + active.clone().map(|c| classes[c].weight).sum::<i64>();
                (load <= self.capacity)
                    .then(|| bin_cost + active.map(|c| classes[c].cost).sum::<i64>())
            }
            _ => Some(1),
        }
    }

    /// The pairs `(lateness, bins)` that no solution beats, by rising lateness.
    fn trade_off(&self, due: &[i64]) -> Vec<(i64, i64)> {
        let earliest = |bin: Option<Vec<usize>>| bin?.into_iter().map(|item| due[item]).min();
        let earliest = Vec::from_iter(self.bins().into_iter().map(earliest));
        // The least lateness of each set in exactly so many periods.
        let (mut least, mut points) = (vec![None; earliest.len()], Vec::<(i64, i64)>::new());
        least[0] = Some(i64::MIN);
        for period in 1..=earliest.len().ilog2().into() {
            let last =
                |set: usize, part: usize| Some((period - earliest[part]?).max(least[set ^ part]?));
            let best = |set| parts(set).filter_map(|part| last(set, part)).min();
            least = (0..earliest.len()).map(best).collect();
            let is_better = |&late: &i64| points.last().is_none_or(|last| late < last.0);
            let late = least[earliest.len() - 1].filter(is_better);
            points.extend(late.map(|late| (late, period)));
        }
        points.into_iter().rev().collect()
    }

    fn optimum(&self, variant: &Variant) -> Option<i64> {
        if let Variant::DueDates { bin_cost, lateness_cost, due } = variant {
            let points = self.trade_off(due).into_iter();
            return points.map(|(late, bins)| lateness_cost * late + bin_cost * bins).min();
        }
        let costs = self.bins().into_iter().map(|bin| self.cost(variant, &bin?));
        cheapest_partition(&Vec::from_iter(costs))
    }
}
