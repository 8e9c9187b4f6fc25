//! Checking a solution of batching.

use std::collections::BTreeMap;

use pickproof_instances::solution::{Batch, Job, Solution, Timetable};
use pickproof_instances::{Id, OrderBatching, Problem};
use pickproof_proof::require;

use super::times::Times;
use crate::tour::Tours;
use crate::tour::route::check_route;
use crate::violations::{Evaluate, not_a_solution_of};

impl Evaluate for OrderBatching {
    fn evaluate(&self, solution: &Solution) -> Result<i64, String> {
        match solution {
            Solution::Batches(list) if self.timing().is_none() => cost(self, list),
            Solution::Timetables(list) if self.timing().is_some() => timed_cost(self, list),
            _ => Err(not_a_solution_of(self.problem())),
        }
    }
}

/// The cost of a solution of order batching, if it is valid.
pub(super) fn cost(instance: &OrderBatching, batches: &[Batch]) -> Result<i64, String> {
    let (mut orders, mut total) = (Orders::new(instance), 0);
    for (index, batch) in batches.iter().enumerate() {
        // There are no more valid batches than orders, so the sum stays below 2^56.
        total += orders.serve(batch).map_err(|cause| format!("batch {index}: {cause}"))?.0;
    }
    orders.require_served()?;
    Ok(total)
}

/// The cost of a solution with deadlines or of min-max batching, if it is valid.
pub(super) fn timed_cost(instance: &OrderBatching, tables: &[Timetable]) -> Result<i64, String> {
    let (count, pickers) = (tables.len(), instance.timing().map_or(0, |timing| timing.pickers));
    require!(count <= pickers, "there are {count} timetables for {pickers} pickers");
    let min_max = instance.problem() == Problem::MinMaxBatching;
    let (mut orders, mut cost) = (Orders::new(instance), 0);
    for (picker, Timetable { jobs, .. }) in tables.iter().enumerate() {
        require!(!jobs.is_empty(), "timetable {picker} is empty");
        require!(!min_max || jobs.len() == 1, "timetable {picker} has more than one job");
        let mut now = 0;
        for (index, job) in jobs.iter().enumerate() {
            let place = |cause| format!("timetable {picker}, job {index}: {cause}");
            now = orders.work(job, now).map_err(place)?;
        }
        cost = if min_max { now.max(cost) } else { cost + now };
    }
    orders.require_served()?;
    Ok(cost)
}

/// The orders, while batches serve them.
struct Orders<'a> {
    instance: &'a OrderBatching,
    tours: Tours,
    times: Times,
    /// The position of each order that is in no batch so far.
    unserved: BTreeMap<&'a Id, usize>,
}

impl<'a> Orders<'a> {
    fn new(instance: &'a OrderBatching) -> Self {
        let unserved = instance.orders().iter().map(|order| &order.id).zip(0..).collect();
        Self { instance, tours: super::tours(instance), times: Times::new(instance), unserved }
    }

    /// Checks a job that must start `now`, and returns its end.
    fn work(&mut self, job: &Job, now: i64) -> Result<i64, String> {
        let (time, due) = self.serve(&job.batch)?;
        let decimal = |units| self.instance.cost_scale().to_decimal(units);
        let (start, end) = (decimal(now), decimal(now + time));
        require!(job.start == start, "it starts at {start}, not {}", job.start);
        require!(job.end == end, "it ends at {end}, not {}", job.end);
        require!(now + time <= due, "it ends at {end}, after its due time {}", decimal(due));
        Ok(now + time)
    }

    /// Checks a batch, and returns its time and its due time.
    fn serve(&mut self, batch: &Batch) -> Result<(i64, i64), String> {
        let Self { instance, tours, times, unserved } = self;
        require!(!batch.orders.is_empty(), "it is empty");
        let mut take = |id| {
            unserved.remove(id).ok_or_else(|| format!("order {id} is unknown or listed twice"))
        };
        let positions = batch.orders.iter().map(&mut take).collect::<Result<Vec<_>, _>>()?;
        let orders = positions.iter().map(|&position| &instance.orders()[position]);

        let units = orders.clone().map(|order| order.weight).sum();
        let [weight, capacity] =
            [units, instance.capacity()].map(|units| instance.weight_scale().to_decimal(units));
        require!(batch.weight == weight, "it weighs {weight}, not {}", batch.weight);
        require!(weight <= capacity, "it weighs {weight}, above the capacity {capacity}");

        let picks: Vec<_> = orders.flat_map(|order| &order.picks).collect();
        let length = tours.length_with(&positions);
        check_route(instance.warehouse(), &picks, length, &batch.route)?;
        Ok((times.time(positions.iter().copied(), length), times.due(positions)))
    }

    fn require_served(&self) -> Result<(), String> {
        let first = self.unserved.first_key_value();
        first.map_or(Ok(()), |(id, _)| Err(format!("order {id} is in no batch")))
    }
}
