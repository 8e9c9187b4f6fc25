//! Batches to start a local search from.

use pickproof_budget::{Budget, Stopped};
use pickproof_pricing::batch::Batch;
use pickproof_pricing::lanes::OrderIndex;

use super::orders::Orders;

/// Sequential savings (Clarke and Wright, 1964): a batch starts with the longest order left, and
/// takes the order whose own tour it saves most of, until none fits. Once the budget has ended,
/// the remaining orders fill batches as they come. No order may be above the capacity.
pub(super) fn savings(orders: &mut Orders, budget: &Budget) -> Vec<Batch> {
    let mut open: Vec<OrderIndex> = orders.all().collect();
    open.sort_by_key(|&order| orders.lengths[usize::from(order)]);
    savings_among(orders, open, budget)
}

/// Savings among the orders of each due time, which makes no order due earlier than it must be.
pub(super) fn by_due_time(orders: &mut Orders, budget: &Budget) -> Vec<Batch> {
    let (mut all, times) = (Vec::from_iter(orders.all()), orders.times.clone());
    let due = |order: OrderIndex| times.order_times[usize::from(order)].due;
    all.sort_by_key(|&order| (due(order), orders.lengths[usize::from(order)]));
    all.chunk_by(|&a, &b| due(a) == due(b))
        .flat_map(|open| savings_among(orders, open.to_vec(), budget))
        .collect()
}

fn savings_among(orders: &mut Orders, mut open: Vec<OrderIndex>, budget: &Budget) -> Vec<Batch> {
    let (mut batches, mut fitting, mut lengths) = (Vec::new(), Vec::new(), Vec::new());
    while let Some(seed) = open.pop() {
        let (mut members, mut length) = (vec![seed], orders.lengths[usize::from(seed)]);
        let mut room = orders.capacity - orders.weight(&members);
        orders.routes.set([seed]);
        while budget.spend(3 * open.len()).is_ok() {
            fitting.clear();
            fitting
                .extend(open.iter().filter(|&&order| orders.weights[usize::from(order)] <= room));
            let work = shortlist(orders, &mut fitting, &mut lengths)
                + orders.routes.lengths_with(&fitting, &mut lengths);
            let saving = |&(&order, &joint): &(&OrderIndex, &i64)| {
                length + orders.lengths[usize::from(order)] - joint
            };
            let (times, so_far) = (&orders.times, orders.times.of_orders(&members));
            let is_in_time = |&(&order, &joint): &(&OrderIndex, &i64)| {
                let joined = so_far.and(times.order_times[usize::from(order)]);
                times.time(joined, joint) <= joined.due
            };
            let must_fill = orders.most_batches() < orders.weights.len();
            let pays = |best: &_| must_fill || times.setup + times.travel * saving(best) >= 0;
            let best =
                fitting.iter().zip(&lengths).filter(is_in_time).max_by_key(saving).filter(pays);
            let (Some((&order, &joint)), Ok(())) = (best, budget.spend(work)) else { break };
            open.retain(|&other| other != order);
            members.push(order);
            orders.routes.push(order);
            (length, room) = (joint, room - orders.weights[usize::from(order)]);
        }
        if budget.spend(0).is_err() && orders.scheduled_pickers().is_none() {
            while let Some(order) = open.pop_if(|&mut order| orders.weight(&[order]) <= room) {
                room -= orders.weight(&[order]);
                members.push(order);
            }
            length = orders.routes.length_of(&members);
        }
        batches.push(Batch::new(&members, length));
    }
    batches
}

/// Where exact tours are dear, keeps only the candidates that save most by the bounds on theirs.
/// Returns the work done.
fn shortlist(
    orders: &mut Orders,
    candidates: &mut Vec<OrderIndex>,
    bounds: &mut Vec<i64>,
) -> usize {
    const KEPT: usize = 32;
    if orders.routes.is_quick() || candidates.len() <= KEPT {
        return 0;
    }
    let work = orders.routes.bounds_with(candidates, bounds);
    let loss =
        |(&order, bound): (&OrderIndex, &i64)| (bound - orders.lengths[usize::from(order)], order);
    let mut ranked: Vec<_> = candidates.iter().zip(&*bounds).map(loss).collect();
    ranked.select_nth_unstable(KEPT);
    *candidates = ranked[..KEPT].iter().map(|(_, order)| *order).collect();
    work + 5 * ranked.len()
}

/// As many batches as an LP solution has, which may be overloaded. They are its columns by falling
/// value, without the orders taken before; the orders left over go where they add least.
pub(super) fn rounding(
    orders: &mut Orders,
    mut columns: Vec<(&Batch, f64)>,
    budget: &Budget,
) -> Result<Vec<Batch>, Stopped> {
    let count = columns.iter().map(|(_, value)| value).sum::<f64>().round() as usize;
    let count = count.min(orders.most_batches()).max(1);
    let mut placed = vec![false; orders.weights.len()];
    let mut batches: Vec<Batch> = Vec::new();
    while batches.len() < count && !columns.is_empty() {
        budget.spend(10 * columns.len())?;
        let fresh = |batch: &Batch| {
            batch.orders().iter().filter(|&&order| !placed[usize::from(order)]).count()
        };
        let appeal = |&(batch, value): &(&Batch, f64)| {
            value * (fresh(batch) as f64 / batch.orders().len() as f64).powi(4)
        };
        let best =
            (0..columns.len()).max_by(|&a, &b| appeal(&columns[a]).total_cmp(&appeal(&columns[b])));
        let (column, _) = columns.swap_remove(best.unwrap_or(0));
        let mut members = column.orders().to_vec();
        members.retain(|&order| !std::mem::replace(&mut placed[usize::from(order)], true));
        batches.push(Batch::new(&members, orders.routes.length_of(&members)));
    }
    batches.resize(count, Batch::new(&[], 0));

    let mut left: Vec<OrderIndex> =
        orders.all().filter(|&order| !placed[usize::from(order)]).collect();
    left.sort_by_key(|&order| -orders.weights[usize::from(order)]);
    for order in left {
        let mut best: Option<((i64, i64), usize, Batch)> = None;
        for (index, batch) in batches.iter().enumerate() {
            budget.spend(300)?;
            let members = [batch.orders(), &[order]].concat();
            let length = orders.routes.length_of(&members);
            let harm =
                ((orders.weight(&members) - orders.capacity).max(0), length - batch.length());
            if best.as_ref().is_none_or(|(least, ..)| harm < *least) {
                best = Some((harm, index, Batch::new(&members, length)));
            }
        }
        best.into_iter().for_each(|(_, index, batch)| batches[index] = batch);
    }
    batches.retain(|batch| !batch.orders().is_empty());
    Ok(batches)
}
