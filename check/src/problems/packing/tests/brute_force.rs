//! Bins and packings by their definitions. A bin is its number of copies of each kind.

use std::collections::BTreeSet;

use pickproof_instances::{BinPacking, Variant};

use crate::problems::packing::{Coefficients, PackingModel};

fn active(model: &PackingModel, bin: &[i64]) -> BTreeSet<usize> {
    model
        .kinds
        .iter()
        .zip(bin)
        .filter(|(_, n)| **n > 0)
        .filter_map(|(kind, _)| kind.class)
        .collect()
}

fn is_feasible(model: &PackingModel, bin: &[i64]) -> bool {
    let contents = || model.kinds.iter().zip(bin);
    let weight: i64 = contents().map(|(kind, copies)| kind.weight * copies).sum();
    let setups: i64 = active(model, bin).iter().map(|&class| model.classes[class].weight).sum();
    let from = |group| {
        contents().filter(|(kind, _)| kind.group == Some(group)).map(|(_, n)| n).sum::<i64>()
    };
    weight + setups <= model.capacity
        && model.kinds.iter().filter_map(|kind| kind.group).all(|group| from(group) <= 1)
        && model.conflicts.iter().all(|&[a, b]| bin[a] == 0 || bin[b] == 0)
}

pub fn bins(model: &PackingModel) -> Vec<Vec<i64>> {
    let mut bins = vec![vec![0; model.kinds.len()]];
    for (number, kind) in model.kinds.iter().enumerate() {
        for index in 0..bins.len() {
            for copies in 1..=kind.copies {
                let mut bin = bins[index].clone();
                bin[number] = copies;
                bins.extend(is_feasible(model, &bin).then_some(bin));
            }
        }
    }
    bins.split_off(1)
}

pub fn cost(instance: &BinPacking, model: &PackingModel, bin: &[i64]) -> i64 {
    match instance.variant() {
        Variant::Concave { costs } => costs[costs.len().min(bin.iter().sum::<i64>() as usize) - 1],
        Variant::Setups { bin_cost, classes, .. } => {
            bin_cost + active(model, bin).iter().map(|&class| classes[class].cost).sum::<i64>()
        }
        _ => 1,
    }
}

pub fn coefficient(model: &PackingModel, row: &Coefficients, bin: &[i64]) -> i64 {
    match row {
        Coefficients::Kind(kind) => bin[*kind],
        Coefficients::Cost => {
            model.costs.before_setups(1)
                + active(model, bin).iter().map(|&class| model.classes[class].cost).sum::<i64>()
        }
        Coefficients::Rank1 { numerators, denominator } => {
            numerators.iter().map(|&(kind, p)| p * bin[kind]).sum::<i64>() / denominator
        }
        Coefficients::Holds(least) => least.iter().all(|&(kind, n)| bin[kind] >= n).into(),
        Coefficients::Active(all) => all.iter().all(|c| active(model, bin).contains(c)).into(),
        Coefficients::Due(date) => {
            model.kinds.iter().zip(bin).any(|(kind, &n)| n > 0 && kind.due <= *date).into()
        }
    }
}

/// All lists of the bins that hold exactly the copies `left`, up to their order.
pub fn packings<'a>(bins: &'a [Vec<i64>], left: &[i64]) -> Vec<Vec<&'a [i64]>> {
    if left.iter().all(|&copies| copies == 0) {
        return vec![Vec::new()];
    }
    let mut all = Vec::new();
    for (index, bin) in bins.iter().enumerate() {
        let left: Vec<_> = left.iter().zip(bin).map(|(left, copies)| left - copies).collect();
        if left.iter().all(|&copies| copies >= 0) {
            for mut packing in packings(&bins[index..], &left) {
                packing.push(bin);
                all.push(packing);
            }
        }
    }
    all
}

/// The least lateness of the bins, which is that of the order by due date.
pub fn lateness(model: &PackingModel, packing: &[&[i64]]) -> i64 {
    let due = |bin: &&[i64]| {
        model.kinds.iter().zip(*bin).filter(|(_, n)| **n > 0).map(|(kind, _)| kind.due).min()
    };
    let mut dates: Vec<_> = packing.iter().filter_map(due).collect();
    dates.sort_unstable();
    (1..).zip(dates).map(|(period, due)| period - due).max().unwrap()
}
