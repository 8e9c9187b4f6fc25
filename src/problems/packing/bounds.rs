//! Bounds without an LP, each stated as multipliers.

use pickproof_engine::InitialDuals;
use pickproof_pricing::DualFeasibleFunction;
use pickproof_pricing::packing::{CostSegment, Kind};

use super::item_kinds::ItemKinds;

/// Beyond so many kinds times due dates, the bins due by a date are bounded by weight alone.
const MOST_EVALUATIONS: usize = 1 << 20;

/// A dual-feasible function, and how many bins it shows that some kinds need.
#[derive(Clone, Copy)]
pub struct Need {
    function: DualFeasibleFunction,
    pub bins: i64,
}

fn need(kinds: &[Kind], capacity: i64) -> Need {
    let items = kinds.iter().map(|kind| (kind.weight, kind.demand));
    let (function, bins) = DualFeasibleFunction::strongest(items.collect(), capacity);
    Need { function, bins }
}

pub fn ceil_div(total: i128, divisor: i64) -> i64 {
    ((total + i128::from(divisor) - 1) / i128::from(divisor)) as i64
}

pub fn weight(kinds: &[Kind]) -> i128 {
    kinds.iter().map(|kind| i128::from(kind.weight) * i128::from(kind.demand)).sum()
}

impl ItemKinds<'_> {
    /// For each class, the least number of bins in which it is active.
    pub fn least_active(&self) -> Vec<i64> {
        let sections = self.data.sections.iter().filter(|_| self.has_setups());
        let least = sections.map(|section| match self.data.capacity - section.setup {
            _ if section.kinds.is_empty() => 0,
            ..=0 => 1,
            room => ceil_div(weight(&self.data.kinds[section.kinds.clone()]), room).max(1),
        });
        least.collect()
    }

    /// The bins that all weights and the least setups fill.
    pub fn least_bins(&self) -> i64 {
        let setups = self.data.sections.iter().zip(self.least_active());
        let setups = setups.map(|(section, bins)| i128::from(section.setup) * i128::from(bins));
        let total = weight(&self.data.kinds) + setups.sum::<i128>();
        ceil_div(total.min(i128::from(self.data.capacity) << 40), self.data.capacity)
    }

    /// For each due date, what the kinds due by then need.
    pub fn needs(&self) -> Vec<Need> {
        let (kinds, capacity) = (&self.data.kinds, self.data.capacity);
        let is_small = kinds.len() * self.due_dates.len() <= MOST_EVALUATIONS;
        let (mut start, mut total) = (0, 0);
        let of = |&(_, end): &(i64, usize)| {
            total += weight(&kinds[std::mem::replace(&mut start, end)..end]);
            let plain = Need {
                function: DualFeasibleFunction::MartelloToth(0),
                bins: ceil_div(total, capacity),
            };
            if is_small { need(&kinds[..end], capacity) } else { plain }
        };
        self.due_dates.iter().map(of).collect()
    }

    /// Multipliers from those of the kinds and those of the rows after them.
    fn duals(
        &self,
        scale: i64,
        of: impl Fn(usize) -> i64,
        further: Vec<i64>,
        least: i64,
    ) -> InitialDuals {
        let multipliers = self.kinds.iter().map(|&kind| of(kind)).chain(further).collect();
        InitialDuals { scale, multipliers, least: vec![least] }
    }

    fn no_further(&self) -> Vec<i64> {
        vec![0; self.least_active().len() + self.due_dates.len()]
    }

    /// No bin holds the kind, so its row alone cannot be met.
    pub fn farkas_for_kind(&self, stranded: usize) -> InitialDuals {
        self.duals(0, |kind| (kind == stranded).into(), self.no_further(), 0)
    }

    /// Under the function, the bins due by a date hold at most the limit each, and are too few.
    pub fn farkas_for_date(&self, position: usize, Need { function, .. }: Need) -> InitialDuals {
        let (capacity, mut further) = (self.data.capacity, self.no_further());
        further[position] = -function.limit(capacity);
        let of = |kind: usize| {
            i64::from(kind < self.due_dates[position].1)
                * function.of(self.data.kinds[kind].weight, capacity)
        };
        self.duals(0, of, further, 0)
    }

    /// Valid multipliers, of which the engine takes the best.
    pub fn candidate_duals(&self, scale: i64) -> Vec<InitialDuals> {
        let data = &self.data;
        let plain = DualFeasibleFunction::MartelloToth(0);
        let strongest = need(&data.kinds, data.capacity).function;
        let mut candidates = vec![self.shares(plain, scale), self.shares(strongest, scale)];
        // Each copy in an exclusive section takes a bin of its own.
        let copies = |kinds: &[Kind]| kinds.iter().map(|kind| kind.demand).sum::<i64>();
        let exclusive = data.sections.iter().filter(|section| section.exclusive);
        let largest = exclusive.max_by_key(|section| copies(&data.kinds[section.kinds.clone()]));
        if let Some(largest) = largest {
            let of = |kind: usize| largest.kinds.contains(&kind).into();
            candidates.push(self.duals(1, of, self.no_further(), 0));
        }
        // Every bin pays its own cost, and the rows of the classes pay for the setups.
        let setups =
            self.section_costs.iter().take(self.least_active().len()).map(|cost| scale * cost);
        let further = setups.chain(self.due_dates.iter().map(|_| 0)).collect();
        candidates.push(self.duals(scale, |_| 0, further, scale * self.size_cost(1)));
        candidates
    }

    /// Each copy pays its share, by a function, of a bin that is filled with its like. Under any
    /// line of the costs it then pays at most the slope and that share of the fixed part, so a bin
    /// pays at most its cost. Under the plain weights, setups take their shares too.
    fn shares(&self, function: DualFeasibleFunction, scale: i64) -> InitialDuals {
        let (data, limit) = (&self.data, function.limit(self.data.capacity));
        // With the limit as the scale nothing is rounded, so a bound that is just enough stays so.
        let scale = if self.is_uniform() && self.size_cost(1) == 1 { limit } else { scale };
        let share = |line: &CostSegment, size: i64| {
            (i128::from(scale) * i128::from(line.fixed) * i128::from(size) / i128::from(limit))
                as i64
        };
        let of = |kind: usize| {
            let size = function.of(data.kinds[kind].weight, data.capacity);
            let line = self.line(limit.checked_div(size).map_or(i64::MAX, |like| like + 1));
            scale * line.slope + share(line, size)
        };
        let mut further = self.no_further();
        if self.has_setups() {
            let is_plain = function == DualFeasibleFunction::MartelloToth(0);
            for (class, section) in data.sections.iter().enumerate() {
                let setup = i64::from(is_plain) * section.setup.min(data.capacity);
                further[class] = scale * self.section_costs[class] + share(&self.lines[0], setup);
            }
        }
        self.duals(scale, of, further, 0)
    }
}
