//! Batching: set partitioning, with one column for each batch that fits and can end in time.

mod column;
mod cuts;
mod knapsack;
mod records;
mod schedule;
mod search;
mod solution;
mod times;
mod tracker;
mod workload;

use column::Column;
use cuts::Coefficients;
use pickproof_instances::{Order, OrderBatching, Problem};
use pickproof_proof::format::Nothing;
use pickproof_proof::{Interval, Model, Pricing, Rejection, Row, Terms, Total, cast, no_overflow};
pub use records::{BatchingCut, BatchingRule};
use search::Search;
use times::Times;
use tracker::ReducedCostTracker;

use crate::claim::{Checkable, Claim, MODEL};
use crate::tour::Tours;

/// The limits of an instance keep any sum of the weights of distinct orders below 2^56.
pub(crate) struct BatchingModel<'a> {
    instance: &'a OrderBatching,
    /// With an empty stack. Each user takes a copy.
    tours: Tours,
    times: Times,
    most_batches: usize,
}

/// The tours of an instance, with one list for each order.
fn tours(instance: &OrderBatching) -> Tours {
    let points = |order: &Order| order.picks.iter().map(|pick| pick.point).collect();
    let lists: Vec<Vec<_>> = instance.orders().iter().map(points).collect();
    Tours::new(instance.warehouse(), instance.policy(), &lists)
}

impl<'a> BatchingModel<'a> {
    fn new(instance: &'a OrderBatching) -> Self {
        let (tours, times) = (tours(instance), Times::new(instance));
        Self { instance, tours, times, most_batches: instance.orders().len() }
    }

    /// The model, and the bound that the steps must show for it to prove the claim.
    pub fn for_claim(
        instance: &'a OrderBatching,
        claim: Option<i64>,
    ) -> Result<(Self, Option<i64>), String> {
        let mut model = Self::new(instance);
        let (Problem::MinMaxBatching, Some(timing)) = (instance.problem(), instance.timing())
        else {
            return Ok((model, claim));
        };
        // A solution below the claim has at most one batch for each picker, and none of them takes
        // more than `longest`. So it is a solution of this model, with a total of at most `total`.
        let claim = claim.ok_or("min-max batching takes no claim of infeasibility")?;
        let longest =
            if claim > 0 { checked!((claim - 1) / model.grid() * model.grid()) } else { -1 };
        let total = no_overflow(longest.checked_mul(cast(timing.pickers)))?;
        model.times.due.fill(longest);
        model.most_batches = model.most_batches.min(timing.pickers);
        Ok((model, Some(no_overflow(total.checked_add(1))?.max(0))))
    }

    fn weight(&self, orders: &[usize]) -> i64 {
        orders.iter().map(|&order| self.instance.orders()[order].weight).total()
    }

    fn batches_to_carry(&self, weight: i64) -> i64 {
        checked!((weight + self.instance.capacity() - 1) / self.instance.capacity())
    }

    fn require_orders(&self, orders: &[usize]) -> Result<(), String> {
        require!(orders.is_sorted_by(|a, b| a < b), "the orders do not rise strictly");
        let &last = orders.last().ok_or("the list of orders is empty")?;
        require!(last < self.instance.orders().len(), "there is no order {last}");
        Ok(())
    }
}

impl Model for BatchingModel<'_> {
    type Cut = BatchingCut;
    type Rule = BatchingRule;
    type Expression = Nothing;
    type Column = Column;
    type Coefficients = Coefficients;

    fn grid(&self) -> i64 {
        self.times.grid(self.instance)
    }

    fn blocks(&self) -> Vec<Interval> {
        let orders = self.instance.orders();
        let lower = self.batches_to_carry(orders.iter().map(|order| order.weight).total());
        vec![Interval { lower, upper: cast(self.most_batches) }]
    }

    fn rows(&self) -> Vec<Row<Coefficients>> {
        let orders = 0..self.instance.orders().len();
        orders.map(|order| Terms::of_columns(Coefficients::Order(order)).equal_to(1)).collect()
    }

    fn cut(&self, cut: BatchingCut) -> Result<Row<Coefficients>, String> {
        self.derive(cut)
    }

    fn rule(&self, &BatchingRule::Pair(a, b): &BatchingRule) -> Result<(), String> {
        self.require_orders(&[a, b])
    }

    fn heap_bytes(column: &Column) -> usize {
        column.heap_bytes()
    }

    fn reduced_costs(
        &self,
        pricing: &Pricing<Self>,
    ) -> Result<impl FnMut(&Column) -> Option<i128>, String> {
        let mut tracker = ReducedCostTracker::new(self, pricing)?;
        Ok(move |column: &Column| {
            let change = tracker.probe(column.orders())?;
            let price = tracker.price(column.cost, || self.times.due(column.orders()));
            Some(checked!(price + change.penalty - change.profit).into())
        })
    }

    fn search(
        &self,
        pricing: &Pricing<Self>,
        limit: i128,
        visit: impl FnMut(Column) -> Result<(), String>,
    ) -> Result<(), String> {
        Search::new(self, pricing, limit)?.run(visit)
    }
}

impl Checkable for OrderBatching {
    fn check_claim(&self, claim: Claim) -> Result<(), Rejection> {
        let (model, bound) = BatchingModel::for_claim(self, claim.bound)
            .map_err(|cause| claim.lines.reject(MODEL, cause))?;
        Claim { bound, ..claim }.check_steps(&model)
    }
}

#[cfg(test)]
mod tests;
