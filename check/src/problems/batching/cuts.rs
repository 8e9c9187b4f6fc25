//! The rows of batching, and the cuts that give them.

use pickproof_instances::Problem;
use pickproof_proof::{Row, Terms, Total, cast};

use super::BatchingModel;
use super::records::BatchingCut;
use super::schedule::is_schedulable;
use super::workload::Workload;

/// The coefficient of a batch in a row.
pub(crate) enum Coefficients {
    /// 1 if the batch holds the order.
    Order(usize),
    /// 1 if the batch holds one of the orders.
    Capacity(Vec<usize>),
    /// The sum of the fractions of the orders that the batch holds, rounded down.
    Rank1 { orders: Vec<usize>, numerators: Vec<u32>, denominator: u32 },
    /// A dual-feasible function of the batch's time.
    Workload(Workload),
    /// 1 if the batch holds all orders of one of the disjoint lists.
    Unschedulable(Vec<Vec<usize>>),
}

impl Coefficients {
    /// No column has a greater coefficient.
    pub(super) fn limit(&self) -> i64 {
        match self {
            Self::Order(_) | Self::Unschedulable(_) => 1,
            Self::Capacity(orders) | Self::Rank1 { orders, .. } => cast(orders.len()),
            Self::Workload(workload) => workload.per_picker(),
        }
    }
}

impl BatchingModel<'_> {
    pub(super) fn derive(&self, cut: BatchingCut) -> Result<Row<Coefficients>, String> {
        match cut {
            BatchingCut::Capacity { orders } => {
                self.require_orders(&orders)?;
                let side = self.batches_to_carry(self.weight(&orders));
                Ok(Terms::of_columns(Coefficients::Capacity(orders)).at_least(side))
            }
            BatchingCut::Rank1 { orders, numerators, denominator } => {
                self.require_orders(&orders)?;
                require!(numerators.len() == orders.len(), "there is not one numerator per order");
                for &p in &numerators {
                    require!(0 < p && p < denominator, "{p}/{denominator} is not between 0 and 1");
                }
                let sum = numerators.iter().map(|&numerator| i64::from(numerator)).total();
                let cut =
                    Terms::of_columns(Coefficients::Rank1 { orders, numerators, denominator });
                Ok(cut.at_most(checked!(sum / i64::from(denominator))))
            }
            BatchingCut::MartelloToth { deadline, parameter } => {
                self.workload(Workload::MartelloToth { deadline, parameter })
            }
            BatchingCut::FeketeSchepers { deadline, parts } => {
                self.workload(Workload::FeketeSchepers { deadline, parts })
            }
            BatchingCut::Unschedulable { batches } => self.unschedulable(batches),
        }
    }

    /// The number of pickers, for a cut that needs deadlines.
    fn pickers_with_deadlines(&self) -> Result<usize, String> {
        match (self.instance.problem(), self.instance.timing()) {
            (Problem::DeadlineBatching, Some(timing)) => Ok(timing.pickers),
            (problem, _) => Err(format!("{problem} does not have this cut")),
        }
    }

    fn workload(&self, workload: Workload) -> Result<Row<Coefficients>, String> {
        workload.validate()?;
        let side = checked!(cast::<i64>(self.pickers_with_deadlines()?) * workload.per_picker());
        Ok(Terms::of_columns(Coefficients::Workload(workload)).at_most(side))
    }

    /// If each list lay in a batch of its own, the lists could take the batches' places: they take
    /// no longer and are due no sooner.
    fn unschedulable(&self, lists: Vec<Vec<usize>>) -> Result<Row<Coefficients>, String> {
        let pickers = self.pickers_with_deadlines()?;
        lists.iter().try_for_each(|list| self.require_orders(list))?;
        let mut all = lists.concat();
        all.sort_unstable();
        require!(all.is_sorted_by(|a, b| a < b), "the batches are not disjoint");
        let (mut tours, mut batches) = (self.tours.clone(), Vec::new());
        for list in &lists {
            let fits = self.weight(list) <= self.instance.capacity();
            require!(fits, "the batch {list:?} is above the capacity");
            let time = self.times.time(list.iter().copied(), tours.length_with(list));
            batches.push((time, self.times.due(list.iter().copied())));
        }
        require!(!is_schedulable(batches, pickers)?, "the pickers can end the batches in time");
        let side = checked!(cast::<i64>(lists.len()) - 1);
        Ok(Terms::of_columns(Coefficients::Unschedulable(lists)).at_most(side))
    }
}
