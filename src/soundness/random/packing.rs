//! The five kinds of bin packing.

use serde_json::{Value, json};

use super::Dice;
use crate::Problem;

pub fn instance(problem: Problem, dice: &mut Dice) -> Value {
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
            instance["conflicts"] = json!(Vec::from_iter(pairs.filter(|_| dice.chance(density))));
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
            let (classes, dearest) = (dice.size(5).max(1), dice.within(0..6));
            instance["bin_cost"] = costs.written(costs.units(dice, 1..=12).max(1));
            instance["classes"] = Value::from_iter((0..classes).map(|_| {
                json!({"weight": weights.draw(dice, 0..=35), "cost": costs.draw(dice, 0..=dearest)})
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
                item["due"] = json!(if dice.is_odd() { 0 } else { first + dice.within(0..=span) });
            }
        }
        _ => {}
    }
    instance["items"] = json!(items);
    instance
}
