//! Random instances, and their optima over all partitions and all timetables.

mod built;

use pickproof_check::Tours;
use pickproof_instances::OrderBatching;
use serde_json::{Value, json};

use crate::Problem;
use crate::soundness::subsets::{cheapest_partition, members, parts};
use crate::soundness::warehouse::Floor;
use crate::soundness::{Dice, Expected, Numbers, Optimum, Trials, trials, with};

trials!(OrderBatching: order_batching, deadline_batching, min_max_batching);

impl Trials for OrderBatching {
    fn random(problem: Problem, dice: &mut Dice) -> Value {
        match problem {
            Problem::DeadlineBatching => deadlines(dice),
            Problem::MinMaxBatching => wave(dice),
            _ => {
                let floor = Floor::with_any_policy(dice, 3, 9);
                weighed(dice, &floor, 11)
            }
        }
    }

    fn expected(problem: Problem) -> Expected {
        // A wave always has a solution, and one of so few orders closes before any cut.
        let sums = problem != Problem::MinMaxBatching;
        Expected { search: true, pricing: true, cuts: sums, infeasibility: sums, baseline: false }
    }

    fn optimum(&self) -> Option<Optimum> {
        let orders = self.orders();
        let lists =
            orders.iter().map(|order| Vec::from_iter(order.picks.iter().map(|pick| pick.point)));
        let mut tours = Tours::new(self.warehouse(), self.policy(), &Vec::from_iter(lists));
        let lengths = Vec::from_iter((0..1 << orders.len()).map(|set| {
            let fits =
                members(set).map(|order| orders[order].weight).sum::<i64>() <= self.capacity();
            fits.then(|| tours.length_with(&Vec::from_iter(members(set))))
        }));
        let Some(timing) = self.timing() else {
            return cheapest_partition(&lengths).map(Optimum::from);
        };
        let job = |batch: usize| {
            let picking: i64 = members(batch).map(|order| timing.picking[order]).sum();
            let time = timing.setup + picking + timing.travel * lengths[batch]?;
            let due = timing.due.iter().flat_map(|due| members(batch).map(|order| due[order]));
            Some((due.min().unwrap_or(i64::MAX), time))
        };
        let cost = if timing.due.is_some() { total_time } else { longest_time };
        let cost = |jobs: &[Job]| cost(jobs, timing.pickers);
        best_jobs(lengths.len() - 1, &job, &mut Vec::new(), &cost).map(Optimum::from)
    }
}

/// Orders of a few picks, now and then none or those of the order before.
fn orders(dice: &mut Dice, floor: &Floor, most: usize) -> Vec<Value> {
    let mut orders: Vec<Value> = Vec::new();
    for _ in 0..dice.size(most) {
        let count = if dice.is_odd() { 0 } else { dice.within(1..=4) };
        let repeated = orders.last().filter(|_| dice.is_odd()).cloned();
        orders.push(repeated.unwrap_or_else(|| json!({"picks": floor.picks(dice, count)})));
    }
    orders
}

fn weighed(dice: &mut Dice, floor: &Floor, most: usize) -> Value {
    let weights = dice.numbers(10);
    let usual = dice.one_of(&[0..=9, 3..=6]);
    let orders = orders(dice, floor, most).into_iter();
    let orders = orders.map(|order| with(order, "weight", weights.draw(dice, usual.clone())));
    with(floor.holding("orders", Value::from_iter(orders)), "capacity", weights.large(dice, 8..=20))
}

/// Adds pickers and times. Returns the unit of time, in which a long tour takes about 100.
fn add_times(dice: &mut Dice, floor: &Floor, instance: &mut Value) -> Numbers {
    let travel = if dice.is_odd() { dice.one_of(&[0, 1000]) } else { 1 };
    let tour = 2 * (floor.aisles[floor.aisles.len() - 1] + 2 * floor.depth()) * travel;
    let times =
        Numbers { factor: (tour + 60) / 80 + 1, places: floor.lengths.places, ..dice.numbers(0) };
    instance["pickers"] = json!(dice.within(1..=4));
    (instance["travel_time"], instance["setup_time"]) = (json!(travel), times.draw(dice, 0..=20));
    for order in instance["orders"].as_array_mut().unwrap() {
        order["picking_time"] = times.draw(dice, 0..=10);
    }
    times
}

fn deadlines(dice: &mut Dice) -> Value {
    let floor = Floor::with_any_policy(dice, 2, 6);
    let mut instance = weighed(dice, &floor, 8);
    let times = add_times(dice, &floor, &mut instance);
    let pickers = instance["pickers"].as_i64().unwrap();
    let orders = instance["orders"].as_array_mut().unwrap();
    let third = dice.within(7..16) * orders.len() as i64 / pickers;
    for order in orders {
        let due =
            if dice.is_odd() && dice.is_odd() { 0 } else { (third * dice.within(2..=3)).max(70) };
        order["due"] = times.large(dice, due..=due);
    }
    instance
}

fn wave(dice: &mut Dice) -> Value {
    let floor = Floor::with_any_policy(dice, 2, 6);
    let mut instance = floor.holding("orders", orders(dice, &floor, 9));
    add_times(dice, &floor, &mut instance);
    instance
}

/// A batch's due time and its time.
type Job = (i64, i64);

/// The least cost of batching the orders that are left, beside some jobs. `cost` gets all jobs by
/// rising due time.
fn best_jobs(
    left: usize,
    job: &dyn Fn(usize) -> Option<Job>,
    jobs: &mut Vec<Job>,
    cost: &dyn Fn(&[Job]) -> Option<i64>,
) -> Option<i64> {
    let Some(first) = members(left).next() else { return cost(jobs) };
    let with_batch = |batch: usize| {
        let own = job(batch)?;
        let position = jobs.partition_point(|&other| other < own);
        jobs.insert(position, own);
        let least = best_jobs(left ^ batch, job, jobs, cost);
        jobs.remove(position);
        least
    };
    parts(left).filter(|batch| batch >> first & 1 == 1).filter_map(with_batch).min()
}

fn longest_time(jobs: &[Job], pickers: usize) -> Option<i64> {
    (jobs.len() <= pickers).then(|| jobs.iter().map(|job| job.1).max().unwrap_or(0))
}

fn total_time(jobs: &[Job], pickers: usize) -> Option<i64> {
    can_schedule(jobs, &mut vec![0; pickers]).then(|| jobs.iter().map(|job| job.1).sum())
}

/// Whether jobs, by rising due time, can follow the pickers' loads.
fn can_schedule(jobs: &[Job], loads: &mut [i64]) -> bool {
    let Some((&(due, time), rest)) = jobs.split_first() else { return true };
    (0..loads.len()).any(|picker| {
        let is_new = !loads[..picker].contains(&loads[picker]);
        loads[picker] += time;
        let fits = is_new && loads[picker] <= due && can_schedule(rest, loads);
        loads[picker] -= time;
        fits
    })
}
