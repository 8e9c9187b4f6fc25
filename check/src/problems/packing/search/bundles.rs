//! Bundles: the kinds that the rules keep together.

use pickproof_proof::Total;

use crate::problems::packing::prices::{Counter, Share};
use crate::problems::packing::{PackingModel, Prices};

/// Kinds that a bin takes all or none of. Only a single kind can have several copies.
#[derive(Default)]
pub(super) struct Bundle {
    pub kinds: Vec<usize>,
    /// The weight of one copy, without setups.
    pub weight: i64,
    /// The gain of one copy from the rows of its kinds, less the slope of the cost.
    pub profit: i128,
    /// The most copies that the search takes. With 0 the bundle is left out.
    pub most: i64,
    /// Its classes, each once.
    pub classes: Vec<usize>,
    pub groups: Vec<usize>,
    /// The earliest due date.
    pub due: i64,
    /// The bundles that share no bin with it, by a pair of conflict or a rule.
    pub rivals: Vec<usize>,
}

/// The bundles that can be in a bin, where each copy of a kind costs `slope`.
///
/// With `may_omit`, copies that cannot raise the gain of any bin are left out.
pub(super) fn bundles(
    model: &PackingModel,
    prices: &Prices,
    slope: i64,
    may_omit: bool,
) -> Vec<Bundle> {
    let leaders = leaders(model.kinds.len(), prices);
    let mut members = vec![Vec::new(); leaders.len()];
    leaders.iter().enumerate().for_each(|(kind, &leader)| members[leader].push(kind));

    let apart = prices.rules.iter().filter(|(_, together)| !together).map(|(pair, _)| pair);
    let rivals = model.conflicts.iter().chain(apart).map(|pair| pair.map(|kind| leaders[kind]));
    rivals.clone().filter(|[a, b]| a == b).for_each(|[leader, _]| members[leader].clear());

    let (mut bundles, mut numbers) = (Vec::new(), vec![None; leaders.len()]);
    for (leader, kinds) in members.into_iter().enumerate().filter(|(_, kinds)| !kinds.is_empty()) {
        let mut bundle = Bundle::new(model, prices, slope, kinds);
        if may_omit && bundle.profit <= 0 {
            bundle.most = bundle.most.min(bundle.rewarded_copies(prices));
        }
        if bundle.most > 0 {
            numbers[leader] = Some(bundles.len());
            bundles.push(bundle);
        }
    }
    for pair in rivals {
        if let [Some(a), Some(b)] = pair.map(|leader| numbers[leader]) {
            bundles[a].rivals.push(b);
            bundles[b].rivals.push(a);
        }
    }
    bundles
}

/// For each kind, the first of those that it must be together with.
fn leaders(kinds: usize, prices: &Prices) -> Vec<usize> {
    // Each kind points to itself or to an earlier one.
    let mut leaders: Vec<_> = (0..kinds).collect();
    for (pair, _) in prices.rules.iter().filter(|(_, together)| *together) {
        let [a, b] = pair.map(|mut kind| {
            while leaders[kind] != kind {
                leaders[kind] = leaders[leaders[kind]];
                kind = leaders[kind];
            }
            kind
        });
        leaders[a.max(b)] = a.min(b);
    }
    (0..kinds).for_each(|kind| leaders[kind] = leaders[leaders[kind]]);
    leaders
}

impl Bundle {
    fn new(model: &PackingModel, prices: &Prices, slope: i64, kinds: Vec<usize>) -> Self {
        let mut bundle = Self { due: i64::MAX, ..Self::default() };
        for &number in &kinds {
            let kind = &model.kinds[number];
            checked!(bundle.weight += kind.weight);
            let profit = checked!(prices.profits[number] - prices.scale * slope);
            checked!(bundle.profit += i128::from(profit));
            bundle.classes.extend(kind.class);
            bundle.groups.extend(kind.group);
            bundle.due = bundle.due.min(kind.due);
        }
        bundle.classes.sort_unstable();
        bundle.classes.dedup();
        bundle.groups.sort_unstable();
        let setups = bundle.classes.iter().map(|&class| model.classes[class].weight).total();
        let room = checked!(model.capacity - setups);
        if bundle.weight <= room && bundle.groups.is_sorted_by(|a, b| a < b) {
            bundle.most = model.kinds[kinds[0]].most_within(room);
        }
        Self { kinds, ..bundle }
    }

    /// The counters of its kinds, with their shares.
    pub fn shares(&self, prices: &Prices) -> impl Iterator<Item = (usize, Share)> {
        self.kinds.iter().flat_map(|&kind| prices.shares[kind].iter().copied())
    }

    /// What some copies lose to the cuts on their own. A sum rounds down to at least its rounded
    /// parts, so a bin loses at least as much as all its lots do.
    pub fn penalty(&self, prices: &Prices, copies: i64) -> i128 {
        let penalties = self.shares(prices).map(|(counter, share)| match share {
            Share::PerCopy(numerator) => {
                let Counter { multiplier, divisor } = prices.counters[counter];
                checked!(-multiplier * (numerator * copies / divisor))
            }
            Share::OneFrom(_) => 0,
        });
        penalties.total().into()
    }

    /// Copies beyond these earn no positive multiplier, other than those in the profit.
    fn rewarded_copies(&self, prices: &Prices) -> i64 {
        let is_positive = |counter: usize| prices.counters[counter].multiplier > 0;
        let rewards_class = |&class: &usize| {
            prices.class_gains[class] > 0
                || prices.class_counters[class].iter().any(|&counter| is_positive(counter))
        };
        let rewards_one =
            self.classes.iter().any(rewards_class) || prices.last_rewarded_date >= Some(self.due);
        let thresholds = self.shares(prices).filter_map(|(counter, share)| match share {
            Share::OneFrom(copies) if is_positive(counter) => Some(copies),
            _ => None,
        });
        thresholds.fold(rewards_one.into(), i64::max)
    }
}
