//! Evaluating a solution of batching.

use pickproof_instances::solution::{Batch, BatchingSolution};
use pickproof_instances::{Decimal, Length, OrderBatching, Problem};
use pickproof_proof::arithmetic::{Total, cast};

use super::times::Times;
use crate::tour::route::check_route;
use crate::violations::{Evaluate, RejectFirst, Violations, count, not_a_solution_of, positions};

/// What follows for a batch. Only one in a timetable has a start and an end.
#[derive(Clone, Default)]
pub struct BatchValues {
    pub weight: Decimal,
    pub length: Length,
    pub start: Decimal,
    pub end: Decimal,
}

impl Evaluate for OrderBatching {
    /// The orders of each batch, and the batches of each picker in turn.
    type Decisions = (Vec<Vec<usize>>, Vec<Vec<usize>>);
    type Derived = Vec<BatchValues>;

    fn evaluate_decisions(
        &self,
        (batches, timetables): &Self::Decisions,
        violations: &mut dyn Violations,
    ) -> Result<(i128, Self::Derived), String> {
        let (all, mut batches) = (self.orders(), batches.clone());
        let (mut uses, mut values) =
            (vec![0; all.len()], vec![BatchValues::default(); batches.len()]);
        for (at, orders) in batches.iter_mut().enumerate() {
            orders.iter().for_each(|&order| checked!(uses[order] += 1));
            orders.sort_unstable();
            orders.dedup();
            let units = [orders.iter().map(|&order| all[order].weight).total(), self.capacity()];
            let [weight, capacity] = units.map(|units| self.weight_scale().to_decimal(units));
            if weight > capacity {
                let what = format!("the weight {weight} is above the capacity {capacity}");
                violations.report(Some(at), what)?;
            }
            values[at].weight = weight;
        }
        // This comes before the tours, so that a certificate cannot have one computed many times.
        for (order, uses) in all.iter().zip(uses) {
            count(violations, ("order", &order.id), uses, 1)?;
        }
        let (mut tours, times) = (super::tours(self), Times::new(self));
        let durations = Vec::from_iter(batches.iter().zip(&mut values).map(|(orders, values)| {
            values.length = tours.length_with(orders);
            times.time(orders.iter().copied(), values.length)
        }));

        let (needed, pickers) = (timetables.len(), self.timing().map_or(0, |own| own.pickers));
        if needed > pickers {
            violations
                .report(None, format!("it takes {needed} pickers, but there are {pickers}"))?;
        }
        let time = |units| self.cost_scale().to_decimal(units);
        for timetable in timetables {
            let mut clock = 0i64;
            for &at in timetable {
                values[at].start = time(clock);
                clock = clock.saturating_add(durations[at]);
                values[at].end = time(clock);
                for &order in batches[at].iter().filter(|&&order| times.due[order] < clock) {
                    let (id, due, end) = (&all[order].id, time(times.due[order]), time(clock));
                    let what = format!("order {id} is due at {due}, but its batch ends at {end}");
                    violations.report(Some(at), what)?;
                }
            }
        }
        let costs = durations.into_iter().map(i128::from);
        let is_min_max = self.problem() == Problem::MinMaxBatching;
        Ok((if is_min_max { costs.max().unwrap_or(0) } else { costs.total() }, values))
    }

    fn check_solution(&self, solution: BatchingSolution) -> Result<i64, String> {
        let (mut stated, mut timetables) = (Vec::<(&Batch, _)>::new(), Vec::new());
        match (solution, self.timing()) {
            (BatchingSolution::Batches(list), None) => {
                stated.extend(list.iter().map(|own| (own, None)))
            }
            (BatchingSolution::Timetables(list), Some(timing)) => {
                for (picker, jobs) in list.iter().map(|own| &own.jobs).enumerate() {
                    require!(!jobs.is_empty(), "timetable {picker} is empty");
                    let is_allowed = timing.due.is_some() || jobs.len() == 1;
                    require!(is_allowed, "timetable {picker} has more than one job");
                    let first = stated.len();
                    stated.extend(jobs.iter().map(|job| (&job.batch, Some(job))));
                    timetables.push(Vec::from_iter(first..stated.len()));
                }
            }
            _ => return not_a_solution_of(self.problem()),
        }
        let part = if self.timing().is_some() { "job" } else { "batch" };
        let (known, mut batches) = (positions(self.orders().iter().map(|own| &own.id)), Vec::new());
        for (at, (Batch { orders, .. }, _)) in stated.iter().enumerate() {
            require!(!orders.is_empty(), "{part} {at}: it is empty");
            let unknown = |id| format!("{part} {at}: order {id} is unknown");
            let orders = orders.iter().map(|id| known.get(id).copied().ok_or_else(|| unknown(id)));
            batches.push(orders.collect::<Result<_, _>>()?);
        }
        let decisions = (batches, timetables);
        let (cost, values) = self.evaluate_decisions(&decisions, &mut RejectFirst(part))?;
        for (at, (batch, job)) in stated.into_iter().enumerate() {
            let BatchValues { weight, length, start, end } = values[at];
            let claimed = batch.weight;
            require!(claimed == weight, "{part} {at}: it weighs {weight}, not {claimed}");
            let picks = decisions.0[at].iter().flat_map(|&order| &self.orders()[order].picks);
            check_route(self.warehouse(), &Vec::from_iter(picks), length, &batch.route)
                .map_err(|cause| format!("{part} {at}: {cause}"))?;
            let Some(job) = job else { continue };
            require!(job.start == start, "job {at}: it starts at {start}, not {}", job.start);
            require!(job.end == end, "job {at}: it ends at {end}, not {}", job.end);
        }
        Ok(cast(cost))
    }
}
