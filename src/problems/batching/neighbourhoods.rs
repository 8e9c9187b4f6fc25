//! Large neighbourhood search: takes out some batches whose tours are alike, and anneals them anew.
//!
//! Which batches are alike is decided by a cheap lower bound on their joint tour, so exact tours are
//! computed only for moves between batches that could gain from them.

use pickproof_budget::{Budget, Stopped};
use pickproof_instances::{Point, Policy};
use pickproof_pricing::batch::Batch;
use pickproof_pricing::route::TourLengths;
use rand::Rng;
use rand::seq::SliceRandom;

use super::annealing;
use super::orders::{Orders, QUICK_STEPS};

/// The batches that are compared with a neighbourhood's first.
const SAMPLE: usize = 200;
/// As a share of a tour, the chance that enters each comparison.
const NOISE: f64 = 0.1;
/// For each order of a neighbourhood.
const WORK_PER_ORDER: u64 = 60_000;
/// The most batches that are remembered for set partitioning.
const MOST_SEEN: usize = 15_000;

/// About the most orders that are annealed at once. A move renews tours for each of them.
fn size(orders: &Orders) -> usize {
    if orders.routes.is_quick() { 250 } else { 100 }
}

/// Improves batches with about `work`. `None` if they are not feasible, and do not become so.
/// The batches of each neighbourhood's best solution are added to `seen`.
pub fn improve(
    orders: &mut Orders,
    mut batches: Vec<Batch>,
    work: u64,
    random: &mut impl Rng,
    budget: &Budget,
    seen: &mut Vec<Batch>,
) -> Option<Vec<Batch>> {
    let (count, end) = (orders.weights.len(), budget.work() + work);
    if count <= size(orders) {
        return annealing::improve(orders, batches, work, random, budget);
    }
    if !orders.are_feasible(&batches, QUICK_STEPS) {
        batches = annealing::improve(orders, batches, work / 4, random, budget)?;
    }
    while budget.work() < end {
        // At the deadline, the best batches so far still count.
        let Ok(inside) = gather_alike(orders, &mut batches, random, budget) else { break };
        let (outside, inside) = batches.split_at(batches.len() - inside);
        let work = (end.saturating_sub(budget.work())).min(WORK_PER_ORDER * size(orders) as u64);
        let better = annealing::anneal(orders, inside, outside, work, random, budget)
            .unwrap_or(inside.to_vec());
        let fresh = better.iter().filter(|batch| !inside.contains(batch));
        seen.extend(fresh.take(MOST_SEEN.saturating_sub(seen.len())).cloned());
        batches.truncate(outside.len());
        batches.extend(better);
    }
    Some(batches)
}

/// Moves a random batch and those most like it to the end, and returns their number.
fn gather_alike(
    orders: &Orders,
    batches: &mut [Batch],
    random: &mut impl Rng,
    budget: &Budget,
) -> Result<usize, Stopped> {
    let (sample, _) = batches.partial_shuffle(random, SAMPLE);
    let picks = |batch: &Batch| {
        let orders =
            batch.orders().iter().map(|&order| &orders.instance.orders()[usize::from(order)]);
        orders.flat_map(|order| &order.picks).map(|pick| pick.point).collect::<Vec<Point>>()
    };
    let (first, length) = (picks(&sample[0]), sample[0].length());
    budget.spend(1000 + 100 * first.len() * sample.len())?;
    let mut lengths = TourLengths::new(orders.instance.warehouse(), Policy::Optimal);
    sample.sort_by_cached_key(|batch| {
        let mut joint = [&first[..], &picks(batch)].concat();
        joint.sort_unstable();
        let detour = lengths.lower_bound(&joint) as f64 - 0.5 * (length + batch.length()) as f64;
        -(detour + NOISE * length as f64 * random.random::<f64>()) as i64
    });
    let mut room = size(orders) as isize;
    let fits = |batch: &&Batch| {
        room -= batch.orders().len() as isize;
        room >= 0
    };
    Ok(sample.iter().rev().take_while(fits).count().max(2).min(sample.len()))
}
