//! Evaluating a solution of bin packing.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use pickproof_instances::solution::{Bin, BinSequence, PackingSolution};
use pickproof_instances::{BinPacking, Decimal, Id, Variant};
use pickproof_proof::arithmetic::{Total, cast};

use super::costs::Costs;
use super::kinds::groups_and_pairs;
use crate::violations::{Evaluate, RejectFirst, Violations, count, not_a_solution_of, positions};

/// The copies of each item in a bin, and the number of such bins. All are positive.
type Pattern = (BTreeMap<usize, i64>, i64);

impl Evaluate for BinPacking {
    /// No bin is empty.
    type Decisions = Vec<Pattern>;
    /// The load of each bin, and with due dates the lateness.
    type Derived = (Vec<Decimal>, Option<i64>);

    /// A sum that saturates is above the capacity, or counts more copies than there are.
    fn evaluate_decisions(
        &self,
        bins: &Self::Decisions,
        violations: &mut dyn Violations,
    ) -> Result<(i128, Self::Derived), String> {
        let (items, costs, (group_of, pairs)) =
            (self.items(), Costs::new(self), groups_and_pairs(self));
        let mut rivals = vec![Vec::new(); items.len()];
        pairs.iter().for_each(|&[a, b]| rivals[a].push(b));
        let (mut total, mut loads, mut period, mut lateness) = (0, Vec::new(), 0i64, None);
        for (at, (contents, count)) in bins.iter().enumerate() {
            let weights = contents.iter().map(|(&item, &n)| items[item].weight.saturating_mul(n));
            let mut load = weights.fold(0, i64::saturating_add);
            let mut cost = costs.before_setups(contents.values().copied().total());
            if let Variant::Setups { classes, class_of, .. } = self.variant() {
                for class in BTreeSet::from_iter(contents.keys().map(|&item| class_of[item])) {
                    load = load.saturating_add(classes[class].weight);
                    checked!(cost += classes[class].cost);
                }
            }
            checked!(total += i128::from(cost) * i128::from(*count));
            let [load, capacity] =
                [load, self.capacity()].map(|n| self.weight_scale().to_decimal(n));
            if load > capacity {
                let what = format!("the load {load} is above the capacity {capacity}");
                violations.report(Some(at), what)?;
            }
            loads.push(load);

            let mut holders = BTreeMap::new();
            let mut clash = |a: usize, b: usize, how| {
                violations
                    .report(Some(at), format!("items {} and {} {how}", items[a].id, items[b].id))
            };
            for (&item, &copies) in contents {
                let holder = |group| holders.insert(group, item).or((copies > 1).then_some(item));
                if let Some(other) = group_of[item].and_then(holder) {
                    clash(other, item, "are of one group")?;
                }
                for &rival in rivals[item].iter().filter(|rival| contents.contains_key(rival)) {
                    clash(item, rival, "are in conflict")?;
                }
            }
            if let Variant::DueDates { due, .. } = self.variant() {
                // Of equal bins in a row, the last is the latest.
                period = period.saturating_add(*count);
                lateness =
                    lateness.max(contents.keys().map(|&own| checked!(period - due[own])).max());
            }
        }
        count_copies(self, bins, violations)?;
        if let Variant::DueDates { bin_cost, lateness_cost, .. } = *self.variant() {
            let [rate, late] = [lateness_cost, lateness.unwrap_or(0)].map(i128::from);
            total = checked!(i128::from(bin_cost) * i128::from(period) + rate * late);
        }
        Ok((total, (loads, lateness)))
    }

    /// The points of a trade-off must be valid too. Whether it is complete takes a proof to tell.
    fn check_solution(&self, solution: PackingSolution) -> Result<i64, String> {
        let known = positions(self.items().iter().map(|item| &item.id));
        let sequence = match (solution, matches!(self.variant(), Variant::DueDates { .. })) {
            (PackingSolution::Bins(bins), false) => return check_bins(self, &known, bins, None),
            (PackingSolution::Sequence(sequence), true) => sequence,
            _ => return not_a_solution_of(self.problem()),
        };
        let check = |own: &BinSequence| check_bins(self, &known, &own.bins, Some(own.lateness));
        let cost = check(sequence)?;
        let points = sequence.trade_off.as_ref().map_or(&[][..], |trade_off| &trade_off.points);
        for (index, point) in points.iter().enumerate() {
            require!(point.trade_off.is_none(), "point {index} has a trade-off of its own");
            check(point).map_err(|cause| format!("point {index}: {cause}"))?;
        }
        let is_curve =
            points.is_sorted_by(|a, b| a.lateness < b.lateness && periods(a) > periods(b));
        require!(is_curve, "the points do not rise strictly in lateness and fall strictly in bins");
        Ok(cost)
    }
}

/// The number of bins of a valid sequence.
pub(super) fn periods(sequence: &BinSequence) -> i64 {
    sequence.bins.iter().map(|bin| bin.count).total()
}

fn count_copies(
    instance: &BinPacking,
    bins: &[Pattern],
    violations: &mut dyn Violations,
) -> Result<(), String> {
    let mut packed = vec![0i128; instance.items().len()];
    for (contents, count) in bins {
        for (&item, &copies) in contents {
            packed[item] =
                packed[item].saturating_add(checked!(i128::from(copies) * i128::from(*count)));
        }
    }
    let mut items = instance.items().iter().zip(packed);
    items.try_for_each(|(item, packed)| count(violations, ("item", &item.id), packed, item.count))
}

/// The cost of a certificate's bins, which must state their loads and their lateness truly.
fn check_bins(
    instance: &BinPacking,
    known: &HashMap<&Id, usize>,
    bins: &[Bin],
    stated: Option<i64>,
) -> Result<i64, String> {
    let mut patterns = Vec::new();
    for (at, bin) in bins.iter().enumerate() {
        require!(bin.count >= 1, "bin {at}: the count {} is not positive", bin.count);
        require!(!bin.items.is_empty(), "bin {at}: it is empty");
        let is_aligned = bin.copies.is_empty() || bin.copies.len() == bin.items.len();
        require!(is_aligned, "bin {at}: there is not one number of copies per item");
        let mut contents = BTreeMap::new();
        for (id, copies) in bin.contents() {
            let &item = known.get(id).ok_or_else(|| format!("bin {at}: item {id} is unknown"))?;
            let is_new = contents.insert(item, copies).is_none();
            require!(is_new, "bin {at}: item {id} is listed twice");
            require!(copies >= 1, "bin {at}: the {copies} copies of item {id} are not positive");
        }
        patterns.push((contents, bin.count));
    }
    // Counting first bounds all sums, and the work on conflicts, by the size of the instance.
    count_copies(instance, &patterns, &mut RejectFirst("bin"))?;
    let (cost, (loads, lateness)) =
        instance.evaluate_decisions(&patterns, &mut RejectFirst("bin"))?;
    for (at, (bin, load)) in bins.iter().zip(loads).enumerate() {
        require!(bin.load == load, "bin {at}: its load is {load}, not {}", bin.load);
    }
    let [lateness, stated] = [lateness, stated].map(Option::unwrap_or_default);
    require!(stated == lateness, "the lateness is {lateness}, not {stated}");
    Ok(cast(cost))
}
