//! Order batching: set partitioning, with one column for each batch.

mod column;
mod knapsack;
mod search;
mod solution;
mod tally;

use column::Column;
use pickproof_instances::{Order, OrderBatching};
use search::Search;
pub(crate) use solution::cost;
use tally::Tally;

use crate::error::require;
use crate::format::{BatchingCut, BatchingRule, Nothing};
use crate::{Interval, Model, Pricing, Row, Terms, Tours, tour};

/// The coefficient of a batch in a row.
pub(crate) enum Coefficients {
    /// 1 if the batch holds the order.
    Order(usize),
    /// 1 if the batch holds one of the orders.
    Capacity(Vec<usize>),
    /// The sum of the fractions of the orders that the batch holds, rounded down.
    Rank1 { orders: Vec<usize>, numerators: Vec<u32>, denominator: u32 },
}

impl Coefficients {
    fn orders(&self) -> &[usize] {
        match self {
            Self::Order(order) => std::slice::from_ref(order),
            Self::Capacity(orders) | Self::Rank1 { orders, .. } => orders,
        }
    }

    fn between(self, lower: Option<i64>, upper: Option<i64>) -> Row<Self> {
        Row { terms: Terms { variables: Vec::new(), columns: self }, lower, upper }
    }
}

/// The limits of an instance keep any sum of the weights of distinct orders below 2^56.
pub(crate) struct BatchingModel<'a> {
    instance: &'a OrderBatching,
    tours: Tours,
}

/// The tours of an instance, with one list for each order.
fn tours(instance: &OrderBatching) -> Tours {
    let points = |order: &Order| order.picks.iter().map(|pick| pick.point).collect();
    let lists: Vec<Vec<_>> = instance.orders().iter().map(points).collect();
    Tours::new(instance.warehouse(), instance.policy(), &lists)
}

impl<'a> BatchingModel<'a> {
    pub fn new(instance: &'a OrderBatching) -> Self {
        Self { instance, tours: tours(instance) }
    }

    fn weight(&self, orders: &[usize]) -> i64 {
        orders.iter().map(|&order| self.instance.orders()[order].weight).sum()
    }

    fn batches_to_carry(&self, weight: i64) -> i64 {
        (weight + self.instance.capacity() - 1) / self.instance.capacity()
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
        let picks = self.instance.orders().iter().flat_map(|order| &order.picks);
        tour::grid(self.instance.warehouse(), picks.map(|pick| pick.point))
    }

    fn blocks(&self) -> Vec<Interval> {
        let orders = self.instance.orders();
        let lower = self.batches_to_carry(orders.iter().map(|order| order.weight).sum());
        vec![Interval { lower, upper: orders.len() as i64 }]
    }

    fn rows(&self) -> Vec<Row<Coefficients>> {
        let orders = 0..self.instance.orders().len();
        orders.map(|order| Coefficients::Order(order).between(Some(1), Some(1))).collect()
    }

    fn cut(&self, cut: BatchingCut) -> Result<Row<Coefficients>, String> {
        match cut {
            BatchingCut::Capacity { orders } => {
                self.require_orders(&orders)?;
                let side = self.batches_to_carry(self.weight(&orders));
                Ok(Coefficients::Capacity(orders).between(Some(side), None))
            }
            BatchingCut::Rank1 { orders, numerators, denominator } => {
                self.require_orders(&orders)?;
                require!(numerators.len() == orders.len(), "there is not one numerator per order");
                for &p in &numerators {
                    require!(0 < p && p < denominator, "{p}/{denominator} is not between 0 and 1");
                }
                let sum: i64 = numerators.iter().map(|&numerator| i64::from(numerator)).sum();
                let side = sum / i64::from(denominator);
                Ok(Coefficients::Rank1 { orders, numerators, denominator }
                    .between(None, Some(side)))
            }
        }
    }

    fn expression(&self, of: Nothing) -> Result<Terms<Coefficients>, String> {
        match of {}
    }

    fn rule(&self, &BatchingRule::Pair(a, b): &BatchingRule) -> Result<(), String> {
        self.require_orders(&[a, b])
    }

    fn reduced_costs(
        &self,
        pricing: &Pricing<Self>,
    ) -> Result<impl FnMut(&Column) -> Option<i128>, String> {
        let mut tally = Tally::new(self, pricing)?;
        Ok(move |column: &Column| {
            let change = tally.probe(column.orders())?;
            Some((pricing.scale * column.cost + change.penalty - change.profit).into())
        })
    }

    fn search(
        &self,
        pricing: &Pricing<Self>,
        limit: i128,
        visit: impl FnMut(Column) -> Result<(), String>,
    ) -> Result<(), String> {
        Search::new(self, pricing, limit)?.run(self.instance.capacity(), visit)
    }
}

#[cfg(test)]
mod tests;
