//! Batches and timetables in the terms of the input.

use pickproof_instances::solution::{self, Job, Solution, Timetable};
use pickproof_pricing::batch::Batch;
use pickproof_pricing::schedule::Schedule;
use rustc_hash::FxHashMap;

use super::orders::{Orders, THOROUGH_STEPS};
use crate::problems::routing;
use crate::run::ToSolution;

impl Orders<'_> {
    /// The batches of a solution that has been verified.
    pub fn batches_of(&mut self, solution: &Solution) -> Vec<Batch> {
        let batches: Vec<&solution::Batch> = match solution {
            Solution::Batches(batches) => batches.iter().collect(),
            Solution::Timetables(all) => {
                all.iter().flat_map(|own| &own.jobs).map(|job| &job.batch).collect()
            }
            _ => Vec::new(),
        };
        let ids = self.instance.orders().iter().map(|order| &order.id);
        let positions = FxHashMap::from_iter(ids.zip(self.all()));
        let own = |batch: &solution::Batch| {
            let mut orders = Vec::from_iter(batch.orders.iter().map(|id| positions[id]));
            orders.sort_unstable();
            Batch::new(&orders, self.routes.length_of(&orders))
        };
        batches.into_iter().map(own).collect()
    }

    fn present_batch(&self, batch: &Batch) -> solution::Batch {
        let instance = self.instance;
        let orders = batch.orders().iter().map(|&order| &instance.orders()[usize::from(order)]);
        let mut picks: Vec<_> = orders.clone().flat_map(|order| &order.picks).collect();
        let (_, route) =
            routing::route(instance.warehouse(), instance.policy(), &mut picks, |pick| pick);
        let weight = instance.weight_scale().to_decimal(self.weight(batch.orders()));
        solution::Batch::new(orders.map(|order| order.id.clone()).collect(), weight, route)
    }
}

impl ToSolution for Orders<'_> {
    type Found = Vec<Batch>;

    fn to_solution(&self, batches: &Vec<Batch>) -> Solution {
        let mut batches = batches.clone();
        batches.sort_by(|a, b| a.orders().cmp(b.orders()));
        let Some(timing) = self.instance.timing() else {
            return Solution::Batches(batches.iter().map(|own| self.present_batch(own)).collect());
        };
        let Schedule::Found(timetables) = self.schedule(&batches, THOROUGH_STEPS) else {
            unreachable!("batches count as a solution only once this search has scheduled them")
        };
        let timetable = |jobs: Vec<usize>| {
            let job = |time: &mut i64, batch: &Batch| {
                let start = std::mem::replace(time, *time + self.time(batch));
                let [start, end] = [start, *time].map(|units| timing.scale.to_decimal(units));
                Some(Job::new(start, end, self.present_batch(batch)))
            };
            Timetable::new(jobs.into_iter().map(|job| &batches[job]).scan(0, job).collect())
        };
        Solution::Timetables(timetables.into_iter().map(timetable).collect())
    }

    fn infeasibility(&self) -> Option<String> {
        let Some(order) = self.all().find(|&order| !self.is_column(&self.alone(order))) else {
            let pickers = self.scheduled_pickers()?;
            return Some(format!("no batches let the pickers ({pickers}) meet every deadline"));
        };
        let (instance, (due, time)) = (self.instance, self.times.job(&self.alone(order)));
        let order = &instance.orders()[usize::from(order)];
        let id = &order.id;
        if order.weight > self.capacity {
            let [weight, capacity] = [order.weight, self.capacity]
                .map(|units| instance.weight_scale().to_decimal(units));
            return Some(format!(
                "order {id} weighs {weight}, more than the capacity of {capacity}"
            ));
        }
        let [due, time] = [due, time].map(|units| instance.cost_scale().to_decimal(units));
        Some(format!("order {id} takes {time} alone, but is due at {due}"))
    }
}
