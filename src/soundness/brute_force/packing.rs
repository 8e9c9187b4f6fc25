//! Bin packing, over all subsets of the copies.

use pickproof_instances::{BinPacking, Variant};

use super::{cheapest_partition, members, parts};

/// For each subset of the copies, their items if they fit a bin.
fn bins(data: &BinPacking) -> Vec<Option<Vec<usize>>> {
    let items = data.items().iter().enumerate();
    let copies = Vec::from_iter(items.flat_map(|(item, own)| vec![item; own.count as usize]));
    let bins = (0..1 << copies.len()).map(|set| Vec::from_iter(members(set).map(|at| copies[at])));
    bins.map(|bin| (weight(data, &bin) <= data.capacity()).then_some(bin)).collect()
}

fn weight(data: &BinPacking, bin: &[usize]) -> i64 {
    bin.iter().map(|&item| data.items()[item].weight).sum()
}

fn cost(data: &BinPacking, bin: &[usize]) -> Option<i64> {
    match data.variant() {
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
            let load = weight(data, bin) + active.clone().map(|c| classes[c].weight).sum::<i64>();
            (load <= data.capacity())
                .then(|| bin_cost + active.map(|c| classes[c].cost).sum::<i64>())
        }
        _ => Some(1),
    }
}

/// The pairs `(lateness, bins)` that no solution beats, by rising lateness.
pub fn trade_off(data: &BinPacking) -> Vec<(i64, i64)> {
    let Variant::DueDates { due, .. } = data.variant() else { return Vec::new() };
    let earliest = |bin: Option<Vec<usize>>| bin?.into_iter().map(|item| due[item]).min();
    let earliest = Vec::from_iter(bins(data).into_iter().map(earliest));
    // The least lateness of each set in exactly so many periods.
    let (mut least, mut points) = (vec![None; earliest.len()], Vec::<(i64, i64)>::new());
    least[0] = Some(i64::MIN);
    for period in 1..=earliest.len().ilog2().into() {
        let last =
            |set: usize, part: usize| Some((period - earliest[part]?).max(least[set ^ part]?));
        least = (0..earliest.len())
            .map(|set| parts(set).filter_map(|part| last(set, part)).min())
            .collect();
        let is_better = |&late: &i64| points.last().is_none_or(|last| late < last.0);
        let late = least[earliest.len() - 1].filter(is_better);
        points.extend(late.map(|late| (late, period)));
    }
    points.into_iter().rev().collect()
}

pub fn optimum(data: &BinPacking) -> Option<i64> {
    if let Variant::DueDates { bin_cost, lateness_cost, .. } = data.variant() {
        return trade_off(data)
            .iter()
            .map(|(late, bins)| lateness_cost * late + bin_cost * bins)
            .min();
    }
    cheapest_partition(&Vec::from_iter(bins(data).into_iter().map(|bin| cost(data, &bin?))))
}
