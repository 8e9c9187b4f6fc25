//! A dual heuristic, for when exact pricing at the LP's duals could not finish.
//!
//! Each order's dual starts at its share of a good solution's travel, times a level below 1. Small
//! duals let pricing prune early: it discards a set as soon as the tour of its first few orders
//! exceeds all that further orders could earn. Where it finds a batch of negative reduced cost, it
//! lowers that batch's duals, so that they end feasible and their sum is a lower bound. The level
//! rises from search to search, as far as the work allows.

use pickproof_budget::{Budget, Stopped};
use pickproof_engine::InitialDuals;
use pickproof_pricing::batch::{Batch, DualRepair, Duals, Rules, Search};

use super::orders::Orders;

/// From this level on, the search is about as hard as exact pricing.
const LAST_LEVEL: f64 = 0.97;
const FIRST_LEVEL: f64 = 0.4;
/// The work of a search that shows at once that exact pricing is affordable.
const PROBE_WORK: u64 = 30_000_000;
/// By how much each search's work should exceed that of the one before.
const GROWTH: f64 = 1.8;

/// The searches so far.
#[derive(Clone)]
pub struct DualAscent {
    /// The level and the work of the last one that finished.
    reached: Option<(f64, f64)>,
    /// By how much the logarithm of the work rises with the level.
    slope: f64,
}

impl DualAscent {
    pub fn new() -> Self {
        Self { reached: None, slope: 10.0 }
    }

    /// About the work of the last search, if there was one.
    pub fn last_work(&self) -> u64 {
        self.reached.map_or(0, |(_, work)| work as u64)
    }

    /// About the work of one exact pricing.
    pub fn exact_work(&self) -> f64 {
        // The slope rises with the level, so what was seen further down is too low.
        const LEAST_SLOPE: f64 = 35.0;
        let onwards = |level: f64| (self.slope.max(LEAST_SLOPE) * (LAST_LEVEL - level)).exp();
        self.reached.map_or(f64::INFINITY, |(level, work)| work * onwards(level))
    }

    /// Whether there is no higher level to try.
    pub fn is_complete(&self) -> bool {
        self.reached.is_some_and(|(level, _)| level >= LAST_LEVEL)
    }

    /// One more search, which gives a bound unless it takes much longer than expected.
    pub fn advance(
        &mut self,
        orders: &mut Orders,
        guide: &[Batch],
        scale: i64,
        budget: &Budget,
    ) -> Result<Option<InitialDuals>, Stopped> {
        let Some((level, work)) = self.reached else {
            let probe = self.search(orders, guide, scale, (LAST_LEVEL, PROBE_WORK), budget)?;
            if probe.is_some() {
                return Ok(probe);
            }
            return self.search(orders, guide, scale, (FIRST_LEVEL, u64::MAX), budget);
        };
        let step = (GROWTH.ln() / self.slope).min(LAST_LEVEL - level + 1e-9);
        let (level, most_work) = (level + step, (3.0 * GROWTH * work) as u64 + PROBE_WORK);
        let duals = self.search(orders, guide, scale, (level, most_work), budget)?;
        let (finished, last) = (duals.is_some(), self.last_work() as f64);
        let seen = if finished { (last / work).ln() / step } else { 3.0 * self.slope };
        self.slope = (0.3 * self.slope + 0.7 * seen).clamp(10.0, 1000.0);
        log::debug!(
            "level {level:.3}: work {last:.1e}, slope {:.0}, finished {finished}",
            self.slope
        );
        Ok(duals)
    }

    fn search(
        &mut self,
        orders: &mut Orders,
        guide: &[Batch],
        scale: i64,
        (level, most_work): (f64, u64),
        budget: &Budget,
    ) -> Result<Option<InitialDuals>, Stopped> {
        let duals =
            Duals::new(scale, orders.times.clone(), &starting_duals(orders, guide, scale, level));
        let (rules, start) = (Rules::new(orders.weights.len(), &[], []), budget.work());
        let Orders { routes, weights, capacity, .. } = orders;
        let mut search = Search::new(routes, weights, *capacity, &duals, &rules, budget).relaxed();
        if !search.all_within(most_work, &mut DualRepair(&duals))? {
            return Ok(None);
        }
        self.reached = Some((level, (budget.work() - start + 1) as f64));
        Ok(Some(InitialDuals { scale, multipliers: duals.multipliers(), least: vec![0] }))
    }
}

/// Each order pays its picking, and its share of the capacity of a setup. The travel of the guide is
/// shared by weight, and more of it goes to orders whose own tour is long.
fn starting_duals(orders: &Orders, guide: &[Batch], scale: i64, level: f64) -> Vec<i64> {
    let mean = orders.lengths.iter().map(|&length| length as f64).sum::<f64>()
        / orders.lengths.len() as f64;
    let claim = |(&weight, &length): (&i64, &i64)| weight as f64 * (length as f64 + 0.1 * mean);
    let claims: Vec<f64> = orders.weights.iter().zip(&orders.lengths).map(claim).collect();
    let travel =
        orders.times.travel as f64 * guide.iter().map(|batch| batch.length() as f64).sum::<f64>();
    let rate = level * travel / claims.iter().sum::<f64>().max(1.0);
    let dual = |(order, claim): (usize, &f64)| {
        let setup =
            orders.times.setup as f64 * orders.weights[order] as f64 / orders.capacity as f64;
        // No order can pay more than it costs alone.
        let travel = (rate * claim).min((orders.times.travel * orders.lengths[order]) as f64);
        scale * orders.times.order_times[order].picking + (scale as f64 * (setup + travel)) as i64
    };
    claims.iter().enumerate().map(dual).collect()
}
