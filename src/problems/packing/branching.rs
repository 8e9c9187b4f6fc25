//! What to branch on: numbers of bins, from the coarsest kind to the finest.

use pickproof_budget::Budget;
use pickproof_check::problems::packing::{PackingExpression, PackingRule};
use pickproof_engine::{Candidate, PluginResult, Point, Split, is_fractional};
use pickproof_pricing::packing::Pattern;
use rustc_hash::FxHashMap;

use super::cuts::{self, Cut};
use super::master::Packing;

type Scored<'a> = (f64, Candidate<Packing<'a>>);

fn expression<'a>(expression: PackingExpression, value: f64) -> Option<Candidate<Packing<'a>>> {
    Candidate::fractional(Split::Expression(Cut::Expression(expression)), value)
}

fn best_first(mut scored: Vec<Scored>) -> Vec<Candidate<Packing>> {
    scored.sort_by(|a, b| b.0.total_cmp(&a.0));
    scored.into_iter().map(|(_, candidate)| candidate).collect()
}

/// The total value of the columns for each key that they give, by rising key.
fn totals<K: Copy + Ord + std::hash::Hash, I: IntoIterator<Item = K>>(
    point: &Point<Packing>,
    keys: impl Fn(&Pattern) -> I,
) -> Vec<(K, f64)> {
    let mut totals = FxHashMap::default();
    for (pattern, value) in &point.columns {
        keys(pattern).into_iter().for_each(|key| *totals.entry(key).or_insert(0.0) += value);
    }
    let mut totals = Vec::from_iter(totals);
    totals.sort_by_key(|total| total.0);
    totals
}

/// Each two of some things, and with `twice` each one with itself.
fn pairs<T: Copy>(things: &[T], twice: impl Fn(T) -> bool) -> Vec<[T; 2]> {
    let with =
        |(at, &a): (usize, &T)| things[at + usize::from(!twice(a))..].iter().map(move |&b| [a, b]);
    things.iter().enumerate().flat_map(with).collect()
}

impl<'a> Packing<'a> {
    pub(super) fn candidates(&self, point: &Point<Self>) -> Vec<Candidate<Self>> {
        let levels = [Self::costs, Self::classes, Self::item_pairs, Self::subset];
        let mut found = levels.into_iter().map(|level| level(self, point));
        best_first(found.find(|candidates| !candidates.is_empty()).unwrap_or_default())
    }

    /// Rank-1 cuts, unless branching on the counts would settle more than a cut on items could.
    pub(super) fn rank_one_cuts(
        &mut self,
        point: &Point<Self>,
        _: bool,
        budget: &Budget,
    ) -> PluginResult<Vec<Cut>> {
        if !(self.costs(point).is_empty() && self.classes(point).is_empty()) {
            return Ok(Vec::new());
        }
        let columns = point.columns.iter().map(|(pattern, value)| (&**pattern, *value));
        Ok(cuts::separate(&self.item_kinds, columns, budget)?)
    }

    /// The numbers on which the cost depends: of bins, and of those in which a class is active.
    fn costs(&self, point: &Point<Self>) -> Vec<Scored<'a>> {
        let item_kinds = &self.item_kinds;
        let bins = point.columns.iter().map(|(_, value)| value).sum();
        let bins =
            Candidate::fractional(Split::Count(0), bins).filter(|_| !item_kinds.is_uniform());
        let active = totals(point, |pattern| Vec::from_iter(item_kinds.data.active(pattern)));
        let classes = active.into_iter().filter(|_| item_kinds.has_setups());
        let classes = classes.filter_map(|(class, value)| {
            let candidate = expression(PackingExpression::Active(vec![class]), value)?;
            let weight = 0.1 + item_kinds.section_costs[class] as f64;
            Some((candidate.fractionality() * weight, candidate))
        });
        bins.map(|bins| (f64::INFINITY, bins)).into_iter().chain(classes).collect()
    }

    /// The bins that two classes share.
    fn classes(&self, point: &Point<Self>) -> Vec<Scored<'a>> {
        if !self.item_kinds.has_setups() {
            return Vec::new();
        }
        let shared = totals(point, |pattern| {
            pairs(&Vec::from_iter(self.item_kinds.data.active(pattern)), |_| false)
        });
        let score = |(pair, value): ([usize; 2], f64)| {
            let candidate = expression(PackingExpression::Active(pair.into()), value)?;
            Some((candidate.fractionality(), candidate))
        };
        shared.into_iter().filter_map(score).collect()
    }

    /// The bins that two items share (Ryan and Foster, 1981). Heavy pairs leave less freedom, so
    /// both children gain more. A rule, which fuses the two, is easier to price than a row.
    fn item_pairs(&self, point: &Point<Self>) -> Vec<Scored<'a>> {
        const MOST_KINDS: usize = 200;
        let (item_kinds, data) = (&self.item_kinds, &self.item_kinds.data);
        let shared = totals(point, |pattern| {
            let kinds = Vec::from_iter(pattern.iter().map(|(kind, _)| kind).take(MOST_KINDS));
            pairs(&kinds, |kind| pattern.copies(kind) > 1)
        });
        let score = |(pair, value): ([usize; 2], f64)| {
            let ([a, b], mut rows) =
                (pair.map(|kind| data.kinds[kind]), pair.map(|kind| item_kinds.rows[kind]));
            rows.sort_unstable();
            let is_alike = a.section == b.section || !item_kinds.has_setups();
            let may_fuse = a.demand == 1 && b.demand == 1 && is_alike;
            let candidate = if may_fuse && value < 1.0 {
                Candidate::fractional(Split::Rule(PackingRule::Pair(rows[0], rows[1])), value)
            } else {
                let least = if pair[0] == pair[1] {
                    vec![(rows[0], 2)]
                } else {
                    rows.map(|row| (row, 1)).into()
                };
                expression(PackingExpression::Holds(least), value)
            }?;
            let size = 0.1 + (a.weight + b.weight) as f64 / data.capacity as f64;
            Some((candidate.fractionality() * size * if may_fuse { 1.0 } else { 0.5 }, candidate))
        };
        shared.into_iter().filter_map(score).collect()
    }

    /// The bins that hold part of the largest fractional pattern (Vanderbeck, 2000). For the whole
    /// pattern that number is fractional, since all others that hold it have whole values.
    fn subset(&self, point: &Point<Self>) -> Vec<Scored<'a>> {
        let split = |least: &[(usize, i64)]| {
            let holds = |pattern: &Pattern| {
                least.iter().all(|&(kind, copies)| pattern.copies(kind) >= copies)
            };
            let holding = point.columns.iter().filter(|(pattern, _)| holds(pattern));
            let rows = least.iter().map(|&(kind, copies)| (self.item_kinds.rows[kind], copies));
            let mut rows = Vec::from_iter(rows);
            rows.sort_unstable();
            expression(PackingExpression::Holds(rows), holding.map(|(_, value)| value).sum())
        };
        let fractional = point.columns.iter().filter(|(_, value)| is_fractional(*value));
        let Some((largest, _)) = fractional.max_by_key(|(pattern, _)| pattern.size()) else {
            return Vec::new();
        };
        let mut least = Vec::from_iter(largest.iter());
        for position in (0..least.len()).rev() {
            let entry = least.remove(position);
            if least.is_empty() || split(&least).is_none() {
                least.insert(position, entry);
            }
        }
        Vec::from_iter(split(&least).map(|candidate| (1.0, candidate)))
    }
}
