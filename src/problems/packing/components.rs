//! Packing with setups, by the sets of classes that shared bins connect.
//!
//! A connected set of `n` classes in `k` bins has at least `n + k - 1` setups. So a cheap packing
//! needs many sets that each happen to fill their bins, which neither the LP nor a local search sees.
//! Sets are numbered by a bit for each class that has items.
use std::ops::Add;

use pickproof_budget::Budget;
use pickproof_check::problems::packing::MAX_COMPONENT_CLASSES;
use rand::Rng;
use rand::seq::SliceRandom;

use super::bounds::{ceil_div, weight};
use super::construction::first_fit;
use super::item_kinds::{Bins, ItemKinds};
use super::overload::Overload;

/// Times the copies of a set, the work of its first try.
const FIRST_WORK: u64 = 20_000;

#[derive(Clone, Default)]
struct Set {
    /// No packing that connects it costs less.
    least: i64,
    /// How full its bins then are, from 0 to 1.
    fill: f64,
    tries: u32,
    best: Option<(i64, Bins)>,
}

#[derive(Clone)]
pub struct Components {
    /// Those that have items.
    classes: Vec<usize>,
    sets: Vec<Set>,
}

/// The partition of all classes with the least total value, and that value.
fn cheapest<T: Copy + PartialOrd + Add<Output = T>>(mut least: Vec<T>) -> (T, Vec<usize>) {
    let mut firsts = Vec::from_iter(0..least.len());
    for set in 1..least.len() {
        // The part without the lowest class is enough to try.
        let rest = set & (set - 1);
        let parts = std::iter::successors(Some(rest), |part| Some(part.checked_sub(1)? & rest));
        for part in parts.take_while(|&part| part > 0) {
            if least[part] + least[set ^ part] < least[set] {
                (least[set], firsts[set]) = (least[part] + least[set ^ part], part);
            }
        }
    }
    let (mut open, mut parts) = (vec![least.len() - 1], Vec::new());
    while let Some(set) = open.pop() {
        match firsts[set] {
            whole if whole == set => parts.push(set),
            part => open.extend([part, set ^ part]),
        }
    }
    (least[least.len() - 1], parts)
}

impl Components {
    /// `None` without setups, or with too many classes. Every item must fit a bin.
    pub fn new(item_kinds: &ItemKinds) -> Option<Self> {
        let (data, fewest) = (&item_kinds.data, item_kinds.least_active());
        let classes = Vec::from_iter((0..fewest.len()).filter(|&class| fewest[class] > 0));
        if !(1..=MAX_COMPONENT_CLASSES).contains(&classes.len()) {
            return None;
        }
        let loads = Vec::from_iter(data.sections.iter().zip(&fewest).map(|(section, &bins)| {
            weight(&data.kinds[section.kinds.clone()])
                + i128::from(bins) * i128::from(section.setup)
        }));
        let mut own = Self { sets: vec![Set::default()], classes };
        for set in 1..1usize << own.classes.len() {
            let members = || own.members(set);
            let setups: i64 = members().map(|class| fewest[class]).sum();
            let load: i128 = members().map(|class| loads[class]).sum();
            let lightest = members().map(|class| data.sections[class].setup).min()?;
            let costs = members().map(|class| item_kinds.section_costs[class]);
            // With `k` bins there are `k + surplus` setups beyond the fewest, if that is positive.
            let surplus = i64::from(set.count_ones()) - 1 - setups;
            let mut bins =
                members().map(|class| fewest[class]).fold(ceil_div(load, data.capacity), i64::max);
            let room = data.capacity - lightest;
            if room > 0 {
                let total = load + i128::from(surplus) * i128::from(lightest);
                bins = bins.max(ceil_div(total.min(i128::from(room) << 62), room));
            }
            let further = (bins + surplus).max(0);
            let paid: i64 =
                members().zip(costs.clone()).map(|(class, cost)| fewest[class] * cost).sum();
            // A set that is too dear to count is never part of the cheapest partition.
            let least = item_kinds.size_cost(1).saturating_mul(bins).saturating_add(paid);
            let least = least.saturating_add(further.saturating_mul(costs.min()?));
            let fill = (load as f64 + further as f64 * lightest as f64)
                / (bins as f64 * data.capacity as f64);
            own.sets.push(Set { least, fill, ..Set::default() });
        }
        Some(own)
    }

    fn members(&self, set: usize) -> impl Iterator<Item = usize> + Clone {
        let bits = (0..self.classes.len()).filter(move |bit| set >> bit & 1 == 1);
        bits.map(|bit| self.classes[bit])
    }

    /// No solution costs less.
    pub fn bound(&self) -> i64 {
        cheapest(self.sets.iter().map(|set| set.least.into()).collect::<Vec<i128>>()).0 as i64
    }

    /// Packs the sets of the most promising partitions, each by itself, until some make a solution
    /// that costs at most `most`, or the budget's work has reached `until`.
    pub fn search(
        &mut self,
        item_kinds: &ItemKinds,
        most: i64,
        until: u64,
        random: &mut impl Rng,
        budget: &Budget,
    ) -> Option<Bins> {
        let (step, work) = (item_kinds.grid() as f64, 2 * 3usize.pow(self.classes.len() as u32));
        while budget.work() < until && budget.spend(work).is_ok() {
            // The more often a set has failed to get cheaper, and the tighter it is, the less is hoped of it.
            let mut hope = |set: &Set| match set.best.as_ref().map(|best| best.0) {
                Some(cost) if cost <= set.least => cost as f64,
                known => {
                    let missing = known.map_or(0.0, |cost| (cost - set.least) as f64);
                    let doubt = f64::from(set.tries) / (f64::from(set.tries) + 3.0);
                    set.least as f64
                        + missing * doubt
                        + step * 0.2 * set.fill.powi(50) * random.random_range(0.5..1.0)
                }
            };
            let (_, mut parts) = cheapest(self.sets.iter().map(&mut hope).collect());
            parts.retain(|&set| {
                self.sets[set].best.as_ref().is_none_or(|best| best.0 > self.sets[set].least)
            });
            parts.sort_by_key(|&set| self.sets[set].tries);
            self.pack(item_kinds, *parts.first()?, until, random, budget);

            let cost = |set: &Set| set.best.as_ref().map_or(f64::INFINITY, |best| best.0 as f64);
            let (cost, parts) = cheapest(self.sets.iter().map(cost).collect());
            if cost <= most as f64 {
                let packings = parts.into_iter().filter_map(|set| self.sets[set].best.clone());
                return Some(packings.flat_map(|(_, bins)| bins).collect());
            }
        }
        None
    }

    /// One more try at a cheaper packing of a set.
    fn pack(
        &mut self,
        item_kinds: &ItemKinds,
        set: usize,
        until: u64,
        random: &mut impl Rng,
        budget: &Budget,
    ) {
        let (data, mut classes) = (&item_kinds.data, Vec::from_iter(self.members(set)));
        classes.shuffle(random);
        let kinds = |classes: &[usize]| {
            Vec::from_iter(classes.iter().flat_map(|&class| data.sections[class].kinds.clone()))
        };
        let copies: i64 = kinds(&classes).into_iter().map(|kind| data.kinds[kind].demand).sum();
        // The search keeps much of the shape of its start: a chain of classes, or shorter ones.
        let (chains, mut left) =
            (classes.chunks(random.random_range(1..=classes.len())), item_kinds.demands());
        let mut bins: Bins =
            chains.flat_map(|chain| first_fit(data, kinds(chain), &mut left, budget)).collect();
        let own = &mut self.sets[set];
        own.tries += 1;
        let until = until.min(budget.work() + FIRST_WORK * copies as u64 * u64::from(own.tries));
        loop {
            let cost = item_kinds.total_cost(&bins);
            if own.best.as_ref().is_none_or(|best| cost < best.0) {
                own.best = Some((cost, bins.clone()));
            }
            let work = 200 * copies as usize;
            if cost <= own.least || budget.spend(work).is_err() || budget.work() >= until {
                return;
            }
            let search = Overload::new(item_kinds, &bins, cost - item_kinds.grid(), 0, random);
            bins = search.and_then(|search| search.run(until, random, budget)).unwrap_or(bins);
        }
    }
}
