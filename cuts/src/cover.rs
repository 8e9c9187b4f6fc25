//! Cover cuts for scattered storage: the positions reached must supply an article.
//!
//! Beyond the plain row, a cover may grant some positions and cut the others' units to what is
//! still missing, round the units, and count all positions on the far side of a stretch as one.
//! The documentation of the certificates has the definition and the proof.

use pickproof_pricing::scattered::{Plan, PresolvedStock, Prizes, ResidualDemand};

use crate::ceil_div;

/// The most positions, beyond the required ones, that separation grants.
const MOST_GRANTED: usize = 4;

/// `sum of amounts >= side`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Cover {
    /// The article's place among the demands.
    pub demand: usize,
    /// The positions whose units count as taken, rising.
    pub granted: Vec<usize>,
    /// Units are divided by this, and rounded up.
    pub divisor: i64,
    /// The first and the last stop whose positions count one by one.
    pub window: Option<[usize; 2]>,
    /// The lower side.
    pub side: i64,
    /// The positions within the window, rising, with their amounts.
    pub amounts: Vec<(usize, i64)>,
    /// The stretches that lead out of the window, with the amounts beyond them.
    exits: Vec<(usize, i64)>,
}

/// A fractional solution.
#[derive(Clone, Copy)]
pub enum Visits<'a> {
    /// A value for each position. Covers then have no window, and no cap for each sub-aisle.
    Positions(&'a [f64]),
    /// Plans with their weights.
    Plans(&'a [(&'a Plan, f64)]),
}

impl Visits<'_> {
    /// The expected amount reached, among positions of one sub-aisle.
    fn amount(self, amounts: &[(usize, i64)], cap: i64) -> f64 {
        match self {
            Self::Positions(values) => {
                amounts.iter().map(|&(position, amount)| values[position] * amount as f64).sum()
            }
            Self::Plans(plans) => {
                plans.iter().map(|(plan, weight)| reached(plan, amounts, cap) as f64 * weight).sum()
            }
        }
    }
}

fn reached(plan: &Plan, amounts: &[(usize, i64)], cap: i64) -> i64 {
    let each = amounts.iter().map(|&(position, amount)| amount * i64::from(plan.reaches(position)));
    each.sum::<i64>().min(cap)
}

impl Cover {
    /// The cover that grants some more positions, which must leave units missing.
    fn new(need: &ResidualDemand, granted: &[usize], divisor: i64) -> Self {
        let (taken, others): (Vec<(usize, i64)>, Vec<_>) =
            need.stock.iter().partition(|entry| granted.contains(&entry.0));
        let missing = need.missing - taken.iter().map(|(_, units)| units).sum::<i64>();
        let mut granted = [&need.granted[..], granted].concat();
        granted.sort_unstable();
        let amount =
            |(position, units): (usize, i64)| (position, ceil_div(units.min(missing), divisor));
        let (side, amounts) =
            (ceil_div(missing, divisor), others.into_iter().map(amount).collect());
        let demand = need.demand;
        Self { demand, granted, divisor, window: None, side, amounts, exits: Vec::new() }
    }

    /// The cover with these parameters, unless it leaves out what its need grants anyway.
    pub fn stated(
        stock: &PresolvedStock,
        demand: usize,
        granted: &[usize],
        divisor: i64,
        window: Option<[usize; 2]>,
    ) -> Option<Self> {
        let need = stock.needs.iter().find(|need| need.demand == demand)?;
        let mut more = granted.to_vec();
        more.retain(|position| !need.granted.contains(position));
        let cover = (divisor < 1 << 41).then(|| Self::new(need, &more, divisor))?;
        Some(window.into_iter().fold(cover, |cover, window| cover.with_window(stock, window)))
            .filter(|own| own.granted == granted)
    }

    fn groups<'a>(
        &'a self,
        stock: &'a PresolvedStock,
    ) -> impl DoubleEndedIterator<Item = &'a [(usize, i64)]> {
        self.amounts
            .chunk_by(|a, b| stock.positions[a.0].sub_aisle == stock.positions[b.0].sub_aisle)
    }

    fn with_window(mut self, stock: &PresolvedStock, [left, right]: [usize; 2]) -> Self {
        let stop = |position: usize| stock.positions[position].stop;
        let beyond = |outside: &dyn Fn(usize) -> bool| {
            let outer = self.amounts.iter().filter(|entry| outside(stop(entry.0)));
            outer.map(|entry| entry.1).sum::<i64>().min(self.side)
        };
        let exits = [
            (left.wrapping_sub(1), beyond(&|stop| stop < left)),
            (right, beyond(&|stop| stop > right)),
        ];
        self.exits = exits.into_iter().filter(|(_, amount)| *amount > 0).collect();
        self.amounts.retain(|entry| (left..=right).contains(&stop(entry.0)));
        self.window = (!self.exits.is_empty()).then_some([left, right]);
        self
    }

    /// The coefficient of a plan.
    pub fn coefficient(&self, stock: &PresolvedStock, plan: &Plan) -> i64 {
        let exits = self.exits.iter().filter(|(stretch, _)| plan.stretches.contains(stretch));
        let within = self.groups(stock).map(|group| reached(plan, group, self.side));
        within.chain(exits.map(|exit| exit.1)).sum()
    }

    /// Adds the prizes of a dual that is not negative.
    pub fn add_prizes(&self, stock: &PresolvedStock, dual: i64, prizes: &mut Prizes) {
        for group in self.groups(stock) {
            prizes.add_capped(group, self.side, dual);
        }
        self.exits.iter().for_each(|&(stretch, amount)| prizes.stretches[stretch] += dual * amount);
    }

    /// The cover of a need that is violated most, relative to its side, if by more than `margin`.
    /// At a whole point that does not meet the need there is always one.
    pub fn separate(
        stock: &PresolvedStock,
        need: &ResidualDemand,
        visits: Visits,
        margin: f64,
    ) -> Option<(f64, Self)> {
        let mut passing = Vec::new();
        if let Visits::Plans(plans) = visits {
            if plans.iter().all(|(plan, _)| need.is_met(|position| plan.reaches(position))) {
                return None;
            }
            passing.resize(stock.stretches(), 0.0);
            plans.iter().for_each(|(plan, weight)| {
                passing[plan.stretches.clone()].iter_mut().for_each(|sum| *sum += weight)
            });
        }
        let value = |&(position, units): &(usize, i64)| {
            (visits.amount(&[(position, 1)], 1), position, units)
        };
        let mut likely: Vec<_> =
            need.stock.iter().map(value).filter(|entry| entry.0 > 0.3).collect();
        likely.sort_by(|a, b| b.0.total_cmp(&a.0));

        let mut best: Option<(f64, Self)> = None;
        let (mut granted, mut missing, mut likely) = (Vec::new(), need.missing, likely.into_iter());
        loop {
            let largest = need.stock.iter().map(|entry| entry.1.min(missing)).max().unwrap_or(1);
            let mut divisors = vec![1, (largest - 1).max(1), largest];
            divisors.dedup();
            for cover in divisors.into_iter().map(|divisor| Self::new(need, &granted, divisor)) {
                let (value, window) = cover.least_value(stock, visits, &passing);
                let violation = 1.0 - value / cover.side as f64;
                if violation > best.as_ref().map_or(margin, |best| best.0 + 1e-9) {
                    best = Some((violation, cover.with_window(stock, window)));
                }
            }
            let Some((_, position, units)) = likely.find(|entry| entry.2 < missing) else {
                return best;
            };
            if granted.len() >= MOST_GRANTED && best.is_some() {
                return best;
            }
            granted.push(position);
            missing -= units;
        }
    }

    /// The least left side over all windows, and that window. The two ends are independent.
    fn least_value(
        &self,
        stock: &PresolvedStock,
        visits: Visits,
        passing: &[f64],
    ) -> (f64, [usize; 2]) {
        let group = |amounts: &[(usize, i64)]| {
            let total: i64 = amounts.iter().map(|entry| entry.1).sum();
            (stock.positions[amounts[0].0].stop, total, visits.amount(amounts, self.side))
        };
        let groups: Vec<(usize, i64, f64)> = self.groups(stock).map(group).collect();
        let mut value: f64 = groups.iter().map(|group| group.2).sum();
        let mut window = [0, stock.stretches()];
        for (side, end) in window.iter_mut().enumerate().filter(|_| !passing.is_empty()) {
            // From the outside in, stop by stop: all so far could count as one, behind the stretch
            // just inside the stop.
            let is_outer = |stop: usize| [stop < stock.depot_stop, stop > stock.depot_stop][side];
            let mut outer: Vec<_> = groups.iter().filter(|group| is_outer(group.0)).collect();
            if side == 1 {
                outer.reverse();
            }
            let (mut amount, mut one_by_one, mut saving) = (0, 0.0, 0.0);
            for same in outer.chunk_by(|a, b| a.0 == b.0) {
                amount += same.iter().map(|group| group.1).sum::<i64>();
                one_by_one += same.iter().map(|group| group.2).sum::<f64>();
                let stop = same[0].0;
                let (stretch, inside) =
                    if side == 0 { (stop, stop + 1) } else { (stop - 1, stop - 1) };
                let gain = one_by_one - amount.min(self.side) as f64 * passing[stretch];
                if gain > saving + 1e-9 {
                    (saving, *end) = (gain, inside);
                }
            }
            value -= saving;
        }
        (value, window)
    }
}

#[cfg(test)]
mod tests {
    use pickproof_instances::{AisleLayout, Demand, Point, ScatteredRouting, Stock};
    use pickproof_pricing::scattered::{Planner, Rules};
    use rand::{Rng, SeedableRng};
    use rand_chacha::ChaCha8Rng;

    use super::*;

    #[test]
    fn covers_are_violated_as_claimed_and_hold_for_every_supplying_plan() {
        let mut random = ChaCha8Rng::seed_from_u64(1);
        let (mut windows, mut grants, mut roundings) = (0, 0, 0);
        for _ in 0..900 {
            let mut racks = AisleLayout::new(5, 6);
            racks.depot_aisle = random.random_range(0..5).into();
            let (warehouse, cells) = racks.lay_out().unwrap();
            let stock = |_| {
                let (aisle, cell) = (random.random_range(0..5), random.random_range(0..6));
                let point = Point { aisle, y: cells[cell] };
                Stock { point, cell, quantity: random.random_range(1..=3) }
            };
            let (stock, quantity) = ((0..7).map(stock).collect(), random.random_range(1..=6));
            let demand = Demand { article: 0.into(), stock, quantity };
            let instance = ScatteredRouting::new(warehouse, vec![demand]).unwrap();
            let (stock, mut planner) =
                (PresolvedStock::new(&instance), Planner::new(instance.warehouse()));
            let Some(need) = stock.needs.first() else { continue };

            // The shortest plan through each set of positions.
            let through = |set: usize| {
                let mut rules = Rules::new(&stock);
                let members = (0..stock.positions.len()).filter(|at| set >> at & 1 == 1);
                members.for_each(|at| rules.positions[at] = Some(true));
                planner.best(&stock, &Prizes::new(&stock, 1), &rules).unwrap().1
            };
            let plans: Vec<Plan> = (0..1 << stock.positions.len()).map(through).collect();
            let supplies = |plan: &&Plan| need.is_met(|position| plan.reaches(position));
            let mixed = [
                (&plans[1 << random.random_range(0..2)], 0.6),
                (&plans[random.random_range(0..plans.len())], 0.4),
            ];
            let separate = |plans| Cover::separate(&stock, need, Visits::Plans(plans), 0.01);
            let whole = [(mixed[0].0, 1.0)];
            assert_eq!(separate(&whole).is_none(), supplies(&whole[0].0));

            let Some((violation, cover)) = separate(&mixed) else { continue };
            let coefficient = |plan| cover.coefficient(&stock, plan);
            let value: f64 = mixed.iter().map(|(plan, x)| coefficient(plan) as f64 * x).sum();
            assert!((1.0 - value / cover.side as f64 - violation).abs() < 1e-9);
            assert!(plans.iter().filter(supplies).all(|plan| coefficient(plan) >= cover.side));
            let mut prizes = Prizes::new(&stock, 0);
            cover.add_prizes(&stock, 1, &mut prizes);
            assert!(plans.iter().all(|plan| prizes.value(plan) == -coefficient(plan)));
            windows += usize::from(cover.window.is_some());
            grants += usize::from(cover.granted.len() > need.granted.len());
            roundings += usize::from(cover.divisor > 1);
        }
        assert!(windows > 5 && grants > 5 && roundings > 5, "{windows} {grants} {roundings}");
    }
}
