//! Random small instances, rows and rules.

use pickproof_instances::{BinPacking, Decimal, Item, SetupClass, Variant};
use pickproof_proof::{Model, Row};

use crate::problems::packing::{
    Coefficients, PackingCut, PackingExpression, PackingModel, PackingRule,
};
use crate::testing::*;

pub const VARIANTS: u64 = 5;

/// Each item is a weight and its copies.
pub fn packing(capacity: i64, items: &[(i64, i64)], variant: Variant<Decimal>) -> BinPacking {
    let item = |(id, &(weight, count)): (u64, &(i64, i64))| Item {
        id: id.into(),
        weight: weight.into(),
        count,
    };
    BinPacking::new(capacity.into(), (0..).zip(items).map(item).collect(), variant).unwrap()
}

pub fn instance(rng: &mut ChaCha8Rng, variant: u64, most_items: usize, copies: i64) -> BinPacking {
    let count = rng.random_range(usize::from(variant == 4)..=most_items);
    let (capacity, heaviest) = (rng.random_range(8..24), rng.random_range(3..14));
    let mut item = |_| {
        let most = if rng.random_bool(0.3) { copies } else { 1 };
        (rng.random_range(0..=heaviest), rng.random_range(1..=most))
    };
    let items: Vec<_> = (0..count).map(&mut item).collect();
    let variant = match variant {
        0 => Variant::Classic,
        1 => {
            let mut groups = vec![Vec::new(); 6];
            (0..count).for_each(|item| groups[rng.random_range(0..6)].push(item));
            groups.truncate(rng.random_range(0..4));
            let density = rng.random_range(0..8);
            let pairs = (0..count).flat_map(|b| (0..b).map(move |a| [a, b]));
            let pairs = pairs.filter(|_| rng.random_ratio(density, 10)).collect();
            Variant::Conflicts { groups, pairs }
        }
        2 => {
            let (mut cost, mut step, mut costs) = (0, rng.random_range(1..9), Vec::new());
            for _ in 0..rng.random_range(1..7) {
                cost += step;
                costs.push(cost.into());
                step = rng.random_range(step / 2..=step);
            }
            Variant::Concave { costs }
        }
        3 => {
            let setup = |id: u64| {
                let [weight, cost] = [5, 4].map(|end| rng.random_range(0..end).into());
                SetupClass { id: id.into(), weight, cost }
            };
            let classes = (0..4).map(setup).collect();
            let class_of = (0..count).map(|_| rng.random_range(0..4)).collect();
            Variant::Setups { bin_cost: rng.random_range(1..5).into(), classes, class_of }
        }
        _ => {
            let due = (0..count).map(|_| rng.random_range(0..5)).collect();
            Variant::DueDates { bin_cost: 1.into(), lateness_cost: 1.into(), due }
        }
    };
    packing(capacity, &items, variant)
}

fn subset(rng: &mut ChaCha8Rng, count: usize, size: u32) -> Vec<usize> {
    (0..count).filter(|_| rng.random_range(0..count as u32) < size).collect()
}

pub fn cuts(rng: &mut ChaCha8Rng, model: &PackingModel) -> Vec<Row<Coefficients>> {
    let cut = |_| {
        let (kinds, denominator) = (subset(rng, model.kinds.len(), 3), rng.random_range(2..5));
        let numerators = kinds.iter().map(|_| rng.random_range(1..denominator)).collect();
        model.cut(PackingCut::Rank1 { kinds, numerators, denominator }).ok()
    };
    (0..4).filter_map(cut).chain(model.cut(PackingCut::Components {}).ok()).collect()
}

pub fn expressions(rng: &mut ChaCha8Rng, model: &PackingModel) -> Vec<Coefficients> {
    let expression = |index| {
        let of = match index % 3 {
            0 => {
                let kinds = subset(rng, model.kinds.len(), 2);
                let least = |t: usize| (t, rng.random_range(1..=model.kinds[t].copies));
                PackingExpression::Holds(kinds.into_iter().map(least).collect())
            }
            1 => PackingExpression::Active(subset(rng, model.classes.len(), 2)),
            _ => PackingExpression::Active(subset(rng, model.classes.len(), 1)),
        };
        model.expression(of).ok().map(|terms| terms.columns)
    };
    (0..9).filter_map(expression).collect()
}

pub fn rules(rng: &mut ChaCha8Rng, model: &PackingModel) -> Vec<(PackingRule, bool)> {
    let (count, kinds) = (rng.random_range(0..16), model.kinds.len().max(1));
    let rule = |_| {
        let rule = PackingRule::Pair(rng.random_range(0..kinds), rng.random_range(0..kinds));
        model.rule(&rule).ok().map(|()| (rule, rng.random()))
    };
    (0..count).filter_map(rule).collect()
}
