//! Local search for a packing within a given cost. Bins may be overloaded, and exchanges move the
//! excess on until it finds room. A bin that cannot shed its excess counts more from then on, which
//! drives the search out of local optima (Voudouris and Tsang, 1999).

mod exchange;
mod forcing;

use std::iter::repeat_n;

use pickproof_budget::Budget;
use pickproof_pricing::packing::{KindIndex, Pattern};
use rand::Rng;
use rand::seq::IndexedRandom;

use super::item_kinds::{Bins, ItemKinds};

/// The most copies for which the search is tried.
pub const MOST_COPIES: i64 = 100_000;
/// The steps without a lower excess after which a search gives up.
const PATIENCE: usize = 300;
/// Beyond so many items of a class in a bin, single ones offer enough choice.
const MOST_PAIRED: usize = 6;

/// One, two or all of the items of a class in a bin.
#[derive(Clone, Copy)]
struct Bundle {
    /// The positions of the first and the last. `between` says whether the others belong too.
    ends: [usize; 2],
    between: bool,
    weight: i64,
    /// The last period in which all are in time.
    deadline: i64,
}

/// The items of one class in a bin.
#[derive(Clone)]
struct Block {
    class: usize,
    /// The last holds all the items.
    bundles: std::ops::Range<usize>,
}

#[derive(Clone, Default)]
struct Bin {
    /// The kind of each copy, rising.
    items: Vec<usize>,
    load: i64,
    cost: i64,
    period: i64,
    /// What its excess counts.
    penalty: f64,
    blocks: Vec<Block>,
    bundles: Vec<Bundle>,
}

impl Bin {
    fn members(&self, bundle: Option<Bundle>) -> impl Iterator<Item = usize> {
        bundle.into_iter().flat_map(|Bundle { ends, between, .. }| {
            (ends[0]..=ends[1]).filter(move |at| between || ends.contains(at))
        })
    }

    fn has(&self, class: usize) -> bool {
        self.blocks.iter().any(|block| block.class == class)
    }
}

pub struct Overload<'a> {
    item_kinds: &'a ItemKinds<'a>,
    /// For each kind.
    deadlines: Vec<i64>,
    has_conflicts: bool,
    bins: Vec<Bin>,
    /// The room of the bins in use less their loads, and what they may cost more than they do.
    spare: [i64; 2],
    work: usize,
}

impl<'a> Overload<'a> {
    /// Starts from any solution, and forces it below a cost and a lateness, if it can.
    pub fn new(
        item_kinds: &'a ItemKinds,
        start: &Bins,
        most: i64,
        lateness: i64,
        random: &mut impl Rng,
    ) -> Option<Self> {
        let data = &item_kinds.data;
        let deadline = |kind| {
            let date = item_kinds.due_dates.get(item_kinds.due_position(kind));
            date.map_or(i64::MAX, |due| due.0 + lateness)
        };
        let mut own = Self {
            item_kinds,
            deadlines: (0..data.kinds.len()).map(deadline).collect(),
            has_conflicts: data.sections.iter().any(|section| section.exclusive)
                || data.conflicts.iter().any(|others| !others.is_empty()),
            bins: Vec::new(),
            spare: [0, most],
            work: 0,
        };
        let patterns = start.iter().flat_map(|(pattern, count)| repeat_n(pattern, *count as usize));
        let mut patterns: Vec<&Pattern> = patterns.collect();
        patterns.sort();
        for pattern in patterns {
            let items = pattern.iter().flat_map(|(kind, copies)| repeat_n(kind, copies as usize));
            own.bins.push(Bin { items: items.collect(), penalty: 1.0, ..Bin::default() });
            own.refresh(own.bins.len() - 1);
        }
        own.force(random).then_some(own)
    }

    fn class(&self, kind: usize) -> usize {
        if self.item_kinds.has_setups() { self.item_kinds.data.kinds[kind].section } else { 0 }
    }

    /// The weight and the cost of a class's setup.
    fn setup(&self, class: usize) -> [i64; 2] {
        [self.item_kinds.data.sections[class].setup, self.item_kinds.section_costs[class]]
    }

    fn excess(&self, load: i64) -> f64 {
        (load - self.item_kinds.data.capacity).max(0) as f64
    }

    fn account(&mut self, bin: &Bin, sign: i64) {
        self.spare[0] +=
            sign * (i64::from(bin.cost > 0) * self.item_kinds.data.capacity - bin.load);
        self.spare[1] -= sign * bin.cost;
    }

    /// Recomputes all that follows from a bin's items.
    fn refresh(&mut self, index: usize) {
        let mut bin = std::mem::take(&mut self.bins[index]);
        bin.items.sort_unstable();
        bin.blocks.clear();
        bin.bundles.clear();
        self.account(&bin, -1);
        (bin.load, bin.cost) =
            (0, if bin.items.is_empty() { 0 } else { self.item_kinds.size_cost(1) });
        let weight = |at: usize| self.item_kinds.data.kinds[bin.items[at]].weight;
        let mut start = 0;
        for same in bin.items.chunk_by(|&a, &b| self.class(a) == self.class(b)) {
            let (class, end, first_bundle) =
                (self.class(same[0]), start + same.len(), bin.bundles.len());
            let bundle = |ends: [usize; 2], between, weight| {
                let deadline = self.deadlines[bin.items[ends[0]]];
                Bundle { ends, between, weight, deadline }
            };
            let is_first_copy = |a: usize| a == start || bin.items[a - 1] != bin.items[a];
            for a in (start..end).filter(|&a| same.len() > 1 && is_first_copy(a)) {
                bin.bundles.push(bundle([a, a], false, weight(a)));
                let partners = (a + 1..end).filter(|_| (3..=MOST_PAIRED).contains(&same.len()));
                bin.bundles.extend(partners.map(|b| bundle([a, b], false, weight(a) + weight(b))));
            }
            let total = (start..end).map(weight).sum();
            bin.bundles.push(bundle([start, end - 1], true, total));
            bin.blocks.push(Block { class, bundles: first_bundle..bin.bundles.len() });
            let [setup, cost] = self.setup(class);
            (bin.load, bin.cost, start) = (bin.load + total + setup, bin.cost + cost, end);
        }
        self.account(&bin, 1);
        self.work += 30 + 10 * bin.bundles.len();
        self.bins[index] = bin;
    }

    fn clashes(&self, a: usize, b: usize) -> bool {
        let data = &self.item_kinds.data;
        let section = data.kinds[a].section;
        (section == data.kinds[b].section && data.sections[section].exclusive)
            || data.conflicts[a].binary_search(&(b as KindIndex)).is_ok()
    }

    /// Searches until no bin is overloaded, or until the least excess has stood for long,
    /// or the budget's work has reached `until`.
    pub fn run(mut self, until: u64, random: &mut impl Rng, budget: &Budget) -> Option<Bins> {
        let (capacity, mut overloaded) = (self.item_kinds.data.capacity, Vec::new());
        let (mut least, mut idle) = (f64::INFINITY, 0);
        while budget.spend(std::mem::take(&mut self.work)).is_ok()
            && budget.work() < until
            && idle < PATIENCE
        {
            overloaded.clear();
            overloaded
                .extend((0..self.bins.len()).filter(|&index| self.bins[index].load > capacity));
            let Some(&index) = overloaded.choose(random) else {
                let used = self.bins.iter().filter(|bin| !bin.items.is_empty());
                let pattern = |bin: &Bin| bin.items.iter().map(|&kind| (kind, 1)).collect();
                return Some(used.map(|bin| (pattern(bin), 1)).collect());
            };
            let excess = overloaded.iter().map(|&index| self.excess(self.bins[index].load)).sum();
            (least, idle) = if excess < least { (excess, 0) } else { (least, idle + 1) };
            match self.best_exchange(index, random) {
                Some(exchange) => self.apply(index, exchange),
                None => self.bins[index].penalty *= random.random_range(1.0..2.0),
            }
            if self.bins[index].penalty > 1e100 {
                self.bins
                    .iter_mut()
                    .for_each(|bin| bin.penalty = (bin.penalty * 1e-100).max(1e-100));
            }
            self.swap_periods(index, random.random_range(0..self.bins.len()));
        }
        None
    }

    fn swap_periods(&mut self, a: usize, b: usize) {
        let [first, second] = [a, b].map(|index| &self.bins[index]);
        let suits = |bin: &Bin, period| {
            bin.items.first().is_some_and(|&kind| period <= self.deadlines[kind])
        };
        if suits(first, second.period) && suits(second, first.period) {
            (self.bins[a].period, self.bins[b].period) = (second.period, first.period);
        }
    }
}
