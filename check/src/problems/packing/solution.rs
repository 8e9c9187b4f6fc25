//! Checking a solution of bin packing.

use std::collections::BTreeSet;

use pickproof_instances::solution::{Bin, Sequence, Solution};
use pickproof_instances::{BinPacking, Id, Variant};
use pickproof_proof::require;
use rustc_hash::FxHashMap;

use super::costs::Costs;
use super::kinds::groups_and_pairs;
use crate::violations::{Evaluate, not_a_solution_of};

impl Evaluate for BinPacking {
    fn evaluate(&self, solution: &Solution) -> Result<i64, String> {
        packing_cost(self, solution)
    }
}

/// The cost of a solution of any variant of bin packing, in cost units, or why it is not valid.
///
/// The points of a trade-off must be valid too. Whether it is complete takes a proof to tell.
pub fn packing_cost(instance: &BinPacking, solution: &Solution) -> Result<i64, String> {
    match (instance.variant(), solution) {
        (Variant::DueDates { bin_cost, lateness_cost, due }, Solution::Sequence(sequence)) => {
            let items = Items::new(instance);
            items.check_sequence(sequence, due)?;
            if let Some(trade_off) = &sequence.trade_off {
                items.check_points(&trade_off.points, due)?;
            }
            Ok(bin_cost * periods(sequence) + lateness_cost * sequence.lateness)
        }
        (variant, Solution::Bins(bins)) if !matches!(variant, Variant::DueDates { .. }) => {
            Items::new(instance).cost(bins)
        }
        _ => Err(not_a_solution_of(instance.problem())),
    }
}

/// The number of bins of a valid sequence.
pub(super) fn periods(sequence: &Sequence) -> i64 {
    sequence.bins.iter().map(|bin| bin.count).sum()
}

/// The items, arranged for checking bins.
struct Items<'a> {
    instance: &'a BinPacking,
    positions: FxHashMap<&'a Id, usize>,
    group_of: Vec<Option<usize>>,
    /// For each item, the later ones in conflict with it.
    rivals: Vec<Vec<usize>>,
}

impl<'a> Items<'a> {
    fn new(instance: &'a BinPacking) -> Self {
        let positions = instance.items().iter().map(|item| &item.id).zip(0..).collect();
        let (group_of, pairs) = groups_and_pairs(instance);
        let mut rivals = vec![Vec::new(); group_of.len()];
        pairs.iter().for_each(|&[a, b]| rivals[a].push(b));
        Self { instance, positions, group_of, rivals }
    }

    fn check_points(&self, points: &[Sequence], due: &[i64]) -> Result<(), String> {
        for (index, point) in points.iter().enumerate() {
            require!(point.trade_off.is_none(), "point {index} has a trade-off of its own");
            self.check_sequence(point, due).map_err(|cause| format!("point {index}: {cause}"))?;
        }
        require!(
            points.is_sorted_by(|a, b| a.lateness < b.lateness && periods(a) > periods(b)),
            "the points do not rise strictly in lateness and fall strictly in bins"
        );
        Ok(())
    }

    fn check_sequence(&self, sequence: &Sequence, due: &[i64]) -> Result<(), String> {
        self.cost(&sequence.bins)?;
        let (mut period, mut lateness) = (0, i64::MIN);
        for bin in &sequence.bins {
            // Of equal bins in a row, the last is the latest.
            period += bin.count;
            for id in &bin.items {
                lateness = lateness.max(period - due[self.positions[id]]);
            }
        }
        let stated = sequence.lateness;
        require!(stated == lateness, "the lateness is {lateness}, not {stated}");
        Ok(())
    }

    /// The cost of bins that must hold exactly all copies.
    fn cost(&self, bins: &[Bin]) -> Result<i64, String> {
        let items = self.instance.items();
        let mut left: Vec<_> = items.iter().map(|item| item.count).collect();
        let mut total = 0;
        for (index, bin) in bins.iter().enumerate() {
            let cost = self.take(bin, &mut left).and_then(|contents| self.bin_cost(bin, &contents));
            // Each copy pays for at most one bin and one setup, so the sum stays below 2^61.
            total += cost.map_err(|cause| format!("bin {index}: {cause}"))? * bin.count;
        }
        for (item, left) in items.iter().zip(left) {
            require!(left == 0, "item {} has copies in no bin: {left}", item.id);
        }
        Ok(total)
    }

    /// Takes the copies of all bins of an entry off those `left`. Returns those of one, by position.
    fn take(&self, bin: &Bin, left: &mut [i64]) -> Result<FxHashMap<usize, i64>, String> {
        require!(bin.count >= 1, "the count {} is not positive", bin.count);
        require!(!bin.items.is_empty(), "it is empty");
        require!(
            bin.copies.is_empty() || bin.copies.len() == bin.items.len(),
            "there is not one number of copies per item"
        );
        let mut contents = FxHashMap::default();
        for (id, copies) in bin.contents() {
            let &item = self.positions.get(id).ok_or_else(|| format!("item {id} is unknown"))?;
            require!(contents.insert(item, copies).is_none(), "item {id} is listed twice");
            require!(copies >= 1, "the {copies} copies of item {id} are not positive");
            let all = copies.saturating_mul(bin.count);
            require!(all <= left[item], "item {id} is packed more often than it has copies");
            left[item] -= all;
        }
        Ok(contents)
    }

    /// The cost of one bin, if it is feasible.
    fn bin_cost(&self, bin: &Bin, contents: &FxHashMap<usize, i64>) -> Result<i64, String> {
        let (instance, items) = (self.instance, self.instance.items());
        let (mut groups, mut active, mut load) = (BTreeSet::new(), BTreeSet::new(), 0);
        for (&item, &copies) in contents {
            let id = &items[item].id;
            if let Some(group) = self.group_of[item] {
                let is_alone = copies == 1 && groups.insert(group);
                require!(is_alone, "it has several copies from the group of item {id}");
            }
            for &rival in &self.rivals[item] {
                let other = &items[rival].id;
                require!(!contents.contains_key(&rival), "items {id} and {other} are in conflict");
            }
            if let Variant::Setups { class_of, .. } = instance.variant() {
                active.insert(class_of[item]);
            }
            load = items[item].weight.saturating_mul(copies).saturating_add(load);
        }
        let setups = active.iter().map(|&class| &super::classes(instance)[class]);
        let load = load.saturating_add(setups.clone().map(|setup| setup.weight).sum());
        let decimal = |units| instance.weight_scale().to_decimal(units);
        let capacity = instance.capacity();
        require!(load <= capacity, "its load is above the capacity {}", decimal(capacity));
        require!(bin.load == decimal(load), "its load is {}, not {}", decimal(load), bin.load);
        let before_setups = Costs::new(instance).before_setups(contents.values().sum());
        Ok(before_setups + setups.map(|setup| setup.cost).sum::<i64>())
    }
}
