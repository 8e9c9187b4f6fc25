//! Order batching: set partitioning of the orders, with a column for each batch.
//!
//! Deadlines and min-max batching are the same model on another clock.

mod annealing;
mod ascent;
pub mod builder;
mod construction;
mod cuts;
pub mod generator;
pub mod grading;
mod min_max;
mod neighbourhoods;
mod orders;
pub mod picture;
mod presentation;
mod pricer;
pub mod table;
#[cfg(test)]
mod trials;

use std::sync::Arc;

use pickproof_check::format::BatchingRule;
use pickproof_cuts::{CapacityCut, Support};
use pickproof_instances::{Length, OrderBatching, Problem};
use pickproof_pricing::batch::{Batch, Prices};
use pickproof_pricing::lanes::OrderIndex;
use pickproof_pricing::{Budget, Stopped};
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::routing;
use crate::engine::{
    Candidate, Effort, Enumerated, Model, Opening, Point, Prelude, Priced, Request, Row, Shape,
    Smooths, Split, Tactics,
};
use crate::run::{Run, Solved};
use crate::{CutFamily, Settings};
use ascent::Ascent;
use cuts::Cut;
use orders::{Orders, THOROUGH_STEPS};
use pricer::Pricer;

/// Times the cube of the orders, about the work of solving the root's LP.
const LP_WORK: f64 = 100.0;

pub fn solve(instance: &OrderBatching, run: Run) -> Solved {
    reserve_for_walks(instance, &run);
    if instance.problem() == Problem::MinMaxBatching {
        return min_max::solve(instance, run);
    }
    let mut model = Batching::new(instance, run.settings);
    model.given = run.start.map(|solution| model.orders.batches_of(solution));
    run.search(model, |model| &model.orders)
}

/// The first orders that fill a batch stand for all batches.
fn reserve_for_walks(instance: &OrderBatching, run: &Run) {
    let (orders, mut room) = (instance.orders(), instance.capacity());
    let fit = orders.iter().take_while(|order| {
        room -= order.weight;
        room >= 0
    });
    let size = fit.count().max(1);
    run.reserve_for_walks(orders.len().div_ceil(size), || {
        let mut picks = Vec::from_iter(orders.iter().take(size).flat_map(|order| &order.picks));
        routing::route(instance.warehouse(), instance.policy(), &mut picks, |pick| pick)
    });
}

#[derive(Clone)]
pub struct Batching<'a> {
    orders: Orders<'a>,
    pricer: Pricer,
    /// `None` once the LP is within reach.
    ascent: Option<Ascent>,
    /// The batches of the last LP solution, and those that are yet to be handed to a new search.
    latest: Vec<Arc<Batch>>,
    inherited: Vec<Batch>,
    /// The user's solution, until the search has started from it.
    given: Option<Vec<Batch>>,
    /// Good batches, which need not be feasible, for as long as there is no incumbent.
    guide: Vec<Batch>,
    /// The work on solutions that is due before the ascent goes on.
    owed_work: u64,
    cut_families: Vec<CutFamily>,
    separations: usize,
    random: ChaCha8Rng,
}

impl<'a> Batching<'a> {
    fn new(instance: &'a OrderBatching, settings: &Settings) -> Self {
        Self {
            orders: Orders::new(instance),
            pricer: Pricer::default(),
            ascent: Some(Ascent::new()),
            latest: Vec::new(),
            inherited: Vec::new(),
            given: None,
            guide: Vec::new(),
            owed_work: 0,
            cut_families: settings.cuts.clone(),
            separations: 0,
            random: ChaCha8Rng::seed_from_u64(settings.seed),
        }
    }

    /// Prepares another search, after the clock has changed.
    fn restart_from(&mut self, guide: &[Batch]) {
        let known = self.latest.iter().map(Arc::as_ref).chain(guide);
        self.inherited = known.filter(|batch| self.orders.is_column(batch)).cloned().collect();
        (self.pricer, self.guide, self.owed_work) = (Pricer::default(), guide.to_vec(), 0);
    }

    fn improve(&mut self, batches: Vec<Batch>, work: u64, budget: &Budget) -> Prelude<Self> {
        // Even a turn that can do nothing must come to look at the limits.
        let _ = budget.spend(100 * self.orders.weights.len());
        let mut columns = Vec::new();
        let solution = neighbourhoods::improve(
            &mut self.orders,
            batches,
            work,
            &mut self.random,
            budget,
            &mut columns,
        );
        Prelude { solution, columns, ..Prelude::default() }
    }

    fn support<'p>(&self, point: &'p Point<Self>) -> Support<'p> {
        Support::new(
            self.orders.weights.len(),
            point.columns.iter().map(|(batch, x)| (batch.orders(), *x)),
        )
    }
}

impl Model for Batching<'_> {
    type Column = Batch;
    type Cut = Cut;
    type Rule = BatchingRule;
    type Prices = Prices;
    type Solution = Vec<Batch>;

    fn fork(&self, number: u64) -> Self {
        let mut copy = self.clone();
        copy.random.set_stream(number);
        copy
    }

    fn shape(&self) -> Shape {
        let Orders { instance, weights, capacity, clock, .. } = &self.orders;
        let fewest = CapacityCut { items: self.orders.all().collect() }.least(weights, *capacity);
        let picks = instance.orders().iter().flat_map(|order| &order.picks);
        let step = clock.travel * routing::grid(instance.warehouse(), picks.map(|pick| pick.point));
        let largest_cost = clock.time(
            clock.stamp(&Vec::from_iter(self.orders.all())),
            instance.warehouse().longest_tour(),
        );
        Shape {
            rows: vec![Row { lower: Some(1), upper: Some(1), ..Row::default() }; weights.len()],
            blocks: vec![(fewest, self.orders.most_batches() as i64)],
            grid: clock
                .stamps
                .iter()
                .map(|stamp| stamp.picking)
                .chain([clock.setup])
                .fold(step, num_integer::gcd),
            largest_cost,
            largest_side: self.orders.scheduled_pickers().map_or(0, |_| largest_cost),
            ..Shape::default()
        }
    }

    fn tactics(&self) -> Tactics {
        Tactics {
            root_cuts: (0.015, 3),
            trials: (30, 12),
            rounding: 0.03,
            // Local search finds as much as a dive with pricing, at a fraction of its work.
            first_dive: 500_000_000,
            smooths: Smooths::FromOpening,
            ..Tactics::default()
        }
    }

    fn opening(&mut self, scale: i64) -> Opening {
        let orders = &self.orders;
        if let Some(stranded) = orders.all().find(|&order| !orders.is_column(&orders.alone(order)))
        {
            // No batch holds the order, so its row alone cannot be met.
            let multipliers = orders.all().map(|order| (order == stranded).into()).collect();
            return Opening { scale: 0, multipliers, least: vec![0] };
        }
        // Each order pays its picking, and its share of the capacity of a setup and its own tour. A
        // batch then pays at most the longest of its orders' own tours, which its tour is at least.
        let share = |order: usize| {
            let own: Length = orders.clock.setup + orders.clock.travel * orders.lengths[order];
            let share = i128::from(scale * own) * i128::from(orders.weights[order])
                / i128::from(orders.capacity);
            share as i64 + scale * orders.clock.stamps[order].picking
        };
        Opening {
            scale,
            multipliers: (0..orders.weights.len()).map(share).collect(),
            least: vec![0],
        }
    }

    fn start(&mut self, budget: &Budget) -> Option<Vec<Batch>> {
        if !self.guide.is_empty() {
            return None;
        }
        self.guide = construction::savings(&mut self.orders, budget);
        // Under times, feasible batches can be hard to find. Otherwise the LP soon gives better ones.
        let effort = if self.orders.instance.timing().is_some() { 1000 } else { 50 };
        let work = (effort * (self.orders.weights.len() as u64).pow(2)).min(500_000_000);
        let by_due_time = |this: &mut Self| {
            let batches = construction::by_due_time(&mut this.orders, budget);
            this.improve(batches, work, budget).solution
        };
        let own =
            self.improve(self.guide.clone(), work, budget).solution.or_else(|| by_due_time(self));
        let given =
            self.given.take().filter(|batches| self.orders.are_feasible(batches, THOROUGH_STEPS));
        own.into_iter().chain(given).min_by_key(|batches| self.orders.total_time(batches))
    }

    /// Takes turns at the solution and the bound, until the root's LP is within reach.
    fn prelude(
        &mut self,
        incumbent: Option<&Vec<Batch>>,
        scale: i64,
        budget: &Budget,
    ) -> Option<Prelude<Self>> {
        const LONGEST_TURN: u64 = 500_000_000;
        if !self.inherited.is_empty() {
            return Some(Prelude {
                columns: std::mem::take(&mut self.inherited),
                ..Prelude::default()
            });
        }
        let (work, rows) = (budget.work() as f64, self.orders.weights.len() as f64);
        let lp_is_quick = LP_WORK * rows.powi(3) <= (5.0 * work).max(1e9);
        self.ascent.take_if(|ascent| lp_is_quick && ascent.exact_work() <= 3.0 * work);
        let (ascent, best) = (self.ascent.as_mut()?, incumbent.unwrap_or(&self.guide).clone());
        if self.owed_work > 0 || ascent.is_complete() {
            self.owed_work = self.owed_work.saturating_sub(LONGEST_TURN);
            return Some(self.improve(best, LONGEST_TURN.min(budget.work()), budget));
        }
        let opening = ascent.advance(&mut self.orders, &best, scale, budget).ok().flatten();
        // The checker repeats the last search several times more slowly, so most work goes elsewhere.
        self.owed_work = (2 * ascent.last_work()).saturating_sub(LONGEST_TURN / 5);
        Some(Prelude { opening, ..Prelude::default() })
    }

    fn polish(
        &mut self,
        incumbent: &Vec<Batch>,
        work: u64,
        budget: &Budget,
    ) -> Option<Prelude<Self>> {
        Some(self.improve(incumbent.clone(), work, budget))
    }

    fn round(&mut self, point: &Point<Self>, work: u64, budget: &Budget) -> Option<Vec<Batch>> {
        let columns = point.columns.iter().map(|(batch, value)| (&**batch, *value)).collect();
        let batches = construction::rounding(&mut self.orders, columns, budget).ok()?;
        if work == 0 {
            return self.orders.are_feasible(&batches, THOROUGH_STEPS).then_some(batches);
        }
        self.improve(batches, work, budget).solution
    }

    fn solution_cost(&self, batches: &Vec<Batch>) -> i64 {
        self.orders.total_time(batches)
    }

    fn solution_columns(&self, batches: &Vec<Batch>) -> Vec<Batch> {
        batches.clone()
    }

    fn column_cost(&self, batch: &Batch) -> i64 {
        self.orders.time(batch)
    }

    fn column_entries(&self, batch: &Batch, mut visit: impl FnMut(usize, i64)) {
        batch.orders().iter().for_each(|&order| visit(order.into(), 1));
    }

    fn column_fits(&self, used: &[i64], batch: &Batch) -> bool {
        batch.orders().iter().all(|&order| used[usize::from(order)] == 0)
    }

    fn admits(
        &self,
        &BatchingRule::Pair(a, b): &BatchingRule,
        together: bool,
        batch: &Batch,
    ) -> bool {
        let (a, b) = (batch.holds(a as OrderIndex), batch.holds(b as OrderIndex));
        if together { a == b } else { !(a && b) }
    }

    fn prices(&self, scale: i64, rows: &[i64], cuts: &[(&Cut, i64)]) -> Prices {
        let mut prices = Prices::new(scale, self.orders.clock.clone(), rows);
        for &(cut, multiplier) in cuts {
            match cut {
                Cut::Capacity(cut) => prices.add_capacity(&cut.items, multiplier),
                Cut::RankOne(cut) => {
                    prices.add_rank_one(&cut.items, &cut.numerators, cut.denominator, -multiplier)
                }
                Cut::Deadline(cut) => prices.add_deadline(cut.deadline, cut.measure, -multiplier),
                Cut::Unschedulable(lists) => prices.add_exclusion(lists.clone(), -multiplier),
            }
        }
        prices
    }

    #[inline]
    fn reduced_cost(&self, prices: &Prices, batch: &Batch, limit: i64) -> i64 {
        prices.reduced_cost(batch, limit)
    }

    fn price(&mut self, request: &Request<Self>, effort: Effort) -> Result<Priced<Batch>, Stopped> {
        self.latest = request.seeds.iter().map(|(batch, _)| Arc::clone(batch)).collect();
        self.pricer.price(&mut self.orders, request, effort)
    }

    fn enumerate(
        &mut self,
        request: &Request<Self>,
        most: usize,
    ) -> Result<Option<Enumerated<Batch>>, Stopped> {
        self.pricer.enumerate(&mut self.orders, request, most).map(Some)
    }

    fn restore_cut(&mut self, record: &serde_json::Value, _: &Budget) -> Option<Cut> {
        Cut::stated(serde::Deserialize::deserialize(record).ok()?)
    }

    fn cut_row(&self, cut: &Cut) -> Row {
        match cut {
            Cut::Capacity(cut) => Row {
                lower: Some(cut.least(&self.orders.weights, self.orders.capacity)),
                ..Row::default()
            },
            Cut::RankOne(cut) => Row { upper: Some(cut.most()), ..Row::default() },
            Cut::Deadline(cut) => Row {
                upper: self.orders.scheduled_pickers().map(|pickers| cut.most(pickers)),
                largest_entry: cut.most(1),
                ..Row::default()
            },
            Cut::Unschedulable(lists) => {
                Row { upper: Some(lists.len() as i64 - 1), ..Row::default() }
            }
        }
    }

    #[inline]
    fn cut_coefficient(&self, cut: &Cut, batch: &Batch) -> i64 {
        match cut {
            Cut::Capacity(cut) => cut.coefficient(batch.orders()),
            Cut::RankOne(cut) if cut.coefficient(|order| batch.may_hold(order)) == 0 => 0,
            Cut::RankOne(cut) => cut.coefficient(|order| batch.holds(order)),
            Cut::Deadline(cut) => cut.coefficient(self.orders.clock.job(batch)),
            Cut::Unschedulable(lists) => Batch::includes_any(batch.orders(), lists).into(),
        }
    }

    fn separate(
        &mut self,
        point: &Point<Self>,
        _: bool,
        budget: &Budget,
    ) -> Result<Vec<Cut>, Stopped> {
        self.separations += 1;
        let mut cuts = cuts::separate(
            &self.support(point),
            &self.orders,
            &self.cut_families,
            self.separations,
            budget,
        )?;
        cuts.extend(cuts::deadlines(&point.columns, &self.orders, &self.cut_families, budget)?);
        Ok(cuts)
    }

    fn separate_lazy(&mut self, point: &Point<Self>, budget: &Budget) -> Result<Vec<Cut>, Stopped> {
        let mut cuts = cuts::deadlines(&point.columns, &self.orders, &self.cut_families, budget)?;
        cuts.extend(cuts::unschedulable(&point.columns, &self.orders));
        Ok(cuts)
    }

    /// The number of batches, and else pairs of orders. Where every pair's value is an integer,
    /// so is every batch's (Ryan and Foster, 1981).
    fn candidates(&self, point: &Point<Self>) -> Vec<Candidate<Self>> {
        let count = point.columns.iter().map(|(_, value)| value).sum();
        let count = Candidate::fractional(Split::Count(0), count);
        let mut pairs = Vec::new();
        for (a, shared) in self.support(point).neighbours().into_iter().enumerate() {
            for (b, value) in
                shared.into_iter().filter(|&(b, value)| a < usize::from(b) && value < 1.0)
            {
                let weight = self.orders.weights[a] + self.orders.weights[usize::from(b)];
                let pair =
                    Candidate::fractional(Split::Rule(BatchingRule::Pair(a, b.into())), value);
                // Heavy pairs leave less freedom, so both children gain more.
                let size = 0.1 + weight as f64 / self.orders.capacity as f64;
                pairs.extend(pair.map(|pair: Candidate<Self>| (pair.fractionality() * size, pair)));
            }
        }
        pairs.sort_by(|a, b| b.0.total_cmp(&a.0));
        count.into_iter().chain(pairs.into_iter().map(|(_, pair)| pair)).collect()
    }
}
