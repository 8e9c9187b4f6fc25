//! A pricing problem, arranged by kind and class, and the reduced cost of one column.

use pickproof_proof::{Pricing, abs, cast, product};

use super::records::PackingRule;
use super::{Coefficients, Column, PackingModel};

/// All terms of a reduced cost together stay below this in magnitude.
const MAX_MAGNITUDE: i128 = 1 << 62;

/// A row whose coefficient is a sum of shares, divided and rounded down. In an expression each
/// condition has the share 1 and the divisor is their number.
#[derive(Clone, Copy)]
pub(super) struct Counter {
    pub multiplier: i64,
    pub divisor: i64,
}

/// What the copies of a kind add to a counter.
#[derive(Clone, Copy)]
pub(super) enum Share {
    PerCopy(i64),
    OneFrom(i64),
}

impl Share {
    pub fn of(self, copies: i64) -> i64 {
        match self {
            Self::PerCopy(numerator) => checked!(numerator * copies),
            Self::OneFrom(least) => (copies >= least).into(),
        }
    }
}

/// A bin's reduced cost is its scaled cost before setups, less its *gain* from all that is here.
pub(super) struct Prices {
    /// Negative only with setups, under which all bins cost the same before them.
    pub scale: i64,
    /// The gain of one copy of each kind.
    pub profits: Vec<i64>,
    /// The gain of each class when it is active: its own rows less its scaled cost.
    pub class_gains: Vec<i64>,
    /// Only those of expressions can have a positive multiplier.
    pub counters: Vec<Counter>,
    /// For each kind, its counters and its shares in them.
    pub shares: Vec<Vec<(usize, Share)>>,
    /// For each class, the counters to which it adds 1.
    pub class_counters: Vec<Vec<usize>>,
    /// The rising dates of the rows on due dates, each with the multipliers from it on.
    dates: Vec<(i64, i64)>,
    /// The latest date with a positive multiplier.
    pub last_rewarded_date: Option<i64>,
    /// Pairs of kinds, and whether they are together or apart.
    pub rules: Vec<([usize; 2], bool)>,
}

impl Prices {
    pub fn new(model: &PackingModel, pricing: &Pricing<PackingModel>) -> Result<Self, String> {
        let scale = pricing.scale;
        let terms = pricing.rows.iter().map(|&(row, y)| (y, model.greatest_coefficient(row)));
        let terms = terms.chain([(scale, model.costs.greatest())]);
        let sizes = terms.map(|(factor, most)| abs(product(factor, most)));
        require!(sizes.fold(0, i128::saturating_add) < MAX_MAGNITUDE, "the numbers overflow");

        let rule = |&(&PackingRule::Pair(a, b), together)| ([a, b], together);
        let mut prices = Self {
            scale,
            profits: vec![0; model.kinds.len()],
            class_gains: model.classes.iter().map(|class| checked!(-scale * class.cost)).collect(),
            counters: Vec::new(),
            shares: vec![Vec::new(); model.kinds.len()],
            class_counters: vec![Vec::new(); model.classes.len()],
            dates: Vec::new(),
            last_rewarded_date: None,
            rules: pricing.rules.iter().map(rule).collect(),
        };
        pricing.rows.iter().for_each(|&(row, multiplier)| prices.add(model, row, multiplier));
        prices.dates.sort_unstable();
        let mut from_here_on = 0;
        for (_, gain) in prices.dates.iter_mut().rev() {
            checked!(from_here_on += *gain);
            *gain = from_here_on;
        }
        Ok(prices)
    }

    fn add(&mut self, model: &PackingModel, row: &Coefficients, multiplier: i64) {
        let counter = self.counters.len();
        match row {
            Coefficients::Kind(kind) => checked!(self.profits[*kind] += multiplier),
            Coefficients::Rank1 { numerators, denominator } => {
                self.counters.push(Counter { multiplier, divisor: *denominator });
                for &(kind, numerator) in numerators {
                    self.shares[kind].push((counter, Share::PerCopy(numerator)));
                }
            }
            Coefficients::Holds(least) => {
                self.counters.push(Counter { multiplier, divisor: cast(least.len()) });
                for &(kind, copies) in least {
                    self.shares[kind].push((counter, Share::OneFrom(copies)));
                }
            }
            Coefficients::Active(classes) if classes.len() == 1 => {
                checked!(self.class_gains[classes[0]] += multiplier);
            }
            Coefficients::Active(classes) => {
                self.counters.push(Counter { multiplier, divisor: cast(classes.len()) });
                classes.iter().for_each(|&class| self.class_counters[class].push(counter));
            }
            Coefficients::Cost => {
                checked!(self.scale -= multiplier);
                let classes = self.class_gains.iter_mut().zip(model.classes);
                classes.for_each(|(gain, class)| checked!(*gain += multiplier * class.cost));
            }
            Coefficients::Due(date) => {
                self.dates.push((*date, multiplier));
                if multiplier > 0 {
                    self.last_rewarded_date = self.last_rewarded_date.max(Some(*date));
                }
            }
        }
    }

    /// The number of rows on due dates that miss a kind with this one.
    pub fn dates_before(&self, due: i64) -> usize {
        self.dates.partition_point(|&(date, _)| date < due)
    }

    /// The gain from the rows on due dates, for a bin whose earliest one this is.
    pub fn due_gain(&self, earliest: i64) -> i64 {
        self.dates.get(self.dates_before(earliest)).map_or(0, |&(_, gain)| gain)
    }
}

/// Prices columns, in a time that depends only on the rows and rules that they touch.
pub(super) struct ReducedCostTracker<'a> {
    model: &'a PackingModel<'a>,
    prices: Prices,
    /// For each kind, the others in its rules, and whether they are together.
    partners: Vec<Vec<(usize, bool)>>,
    /// The number of the current column. Entries below with another number are stale.
    column: u64,
    kind_seen: Vec<u64>,
    class_seen: Vec<u64>,
    /// For each counter, a column's number and the remainder of its sum.
    remainders: Vec<(u64, i64)>,
}

impl<'a> ReducedCostTracker<'a> {
    pub fn new(model: &'a PackingModel<'a>, prices: Prices) -> Self {
        let mut partners = vec![Vec::new(); model.kinds.len()];
        for &([a, b], together) in &prices.rules {
            partners[a].push((b, together));
            partners[b].push((a, together));
        }
        let (kind_seen, class_seen) = (vec![0; model.kinds.len()], vec![0; model.classes.len()]);
        let remainders = vec![(0, 0); prices.counters.len()];
        Self { model, prices, partners, column: 0, kind_seen, class_seen, remainders }
    }

    /// The reduced cost of a feasible bin, or `None` if it breaks a rule.
    pub fn reduced_cost(&mut self, bin: &Column) -> Option<i64> {
        checked!(self.column += 1);
        let Self { model, ref prices, column, .. } = *self;
        bin.contents().for_each(|(kind, _)| self.kind_seen[kind] = column);
        let mut count = |counter: usize, share: i64| {
            let (seen, remainder) = self.remainders[counter];
            let sum = checked!(share + if seen == column { remainder } else { 0 });
            let Counter { multiplier, divisor } = prices.counters[counter];
            let whole = if sum < divisor { 0 } else { checked!(sum / divisor) };
            self.remainders[counter] = (column, checked!(sum - whole * divisor));
            checked!(multiplier * whole)
        };
        let (mut gain, mut all_copies, mut earliest) = (0, 0, i64::MAX);
        for (kind, copies) in bin.contents() {
            let obeys =
                |&(other, together): &(usize, bool)| together == (self.kind_seen[other] == column);
            if !self.partners[kind].iter().all(obeys) {
                return None;
            }
            checked!(all_copies += copies);
            earliest = earliest.min(model.kinds[kind].due);
            checked!(gain += prices.profits[kind] * copies);
            for &(counter, share) in &prices.shares[kind] {
                checked!(gain += count(counter, share.of(copies)));
            }
            if let Some(class) = model.kinds[kind].class
                && std::mem::replace(&mut self.class_seen[class], column) != column
            {
                checked!(gain += prices.class_gains[class]);
                for &counter in &prices.class_counters[class] {
                    checked!(gain += count(counter, 1));
                }
            }
        }
        let cost = model.costs.before_setups(all_copies);
        Some(checked!(prices.scale * cost - gain - prices.due_gain(earliest)))
    }
}
