//! The multipliers and rules of one pricing problem, indexed by order.

use pickproof_proof::{Pricing, abs, product};

use super::records::BatchingRule;
use super::workload::Workload;
use super::{BatchingModel, Coefficients};

/// The limit on the sum of all terms of a pricing problem, without their signs. No reduced cost and
/// no sum of profits exceeds that sum, so their differences fit in an `i64`.
const MAX_MAGNITUDE: i128 = 1 << 62;

/// What the rows add to a reduced cost when orders join a set: `penalty - profit`.
#[derive(Clone, Copy, Default)]
pub(super) struct Change {
    /// From the order rows and the capacity cuts. It never rises when the set grows.
    pub profit: i64,
    /// From the rank-1 cuts and the unschedulable batches. It is never negative.
    pub penalty: i64,
}

#[derive(Clone, Default)]
struct Entries {
    multiplier: i64,
    /// The capacity cuts that hold the order.
    capacity: Vec<usize>,
    /// The rank-1 cuts that hold the order, each with the order's numerator.
    rank1: Vec<(usize, i64)>,
    /// The lists of unschedulable batches that hold the order.
    lists: Vec<usize>,
    /// The orders that a column with this one must hold (`true`) or must not.
    partners: Vec<(usize, bool)>,
}

struct CapacityCut {
    profit: i64,
    orders_held: u32,
}

struct Rank1Cut {
    penalty: i64,
    denominator: i64,
    /// The sum of the numerators of the orders held, modulo the denominator.
    remainder: i64,
}

struct UnschedulableCut {
    penalty: i64,
    lists_held: u32,
}

/// One of the batches of an [`UnschedulableCut`].
struct List {
    cut: usize,
    orders_missing: usize,
}

/// Follows the rows' share of the reduced cost while orders join and leave a set.
pub(super) struct ReducedCostTracker {
    scale: i64,
    /// Each with the penalty on one unit of it.
    workloads: Vec<(Workload, i64)>,
    entries: Vec<Entries>,
    capacity: Vec<CapacityCut>,
    rank1: Vec<Rank1Cut>,
    unschedulable: Vec<UnschedulableCut>,
    lists: Vec<List>,
    held: Vec<bool>,
}

impl ReducedCostTracker {
    /// Starts with the empty set. Fails if pricing could overflow.
    pub fn new(model: &BatchingModel, pricing: &Pricing<BatchingModel>) -> Result<Self, String> {
        let count = model.instance.orders().len();
        let longest = model.times.time(0..count, model.instance.warehouse().longest_tour());
        let mut magnitude = product(pricing.scale, longest);
        for &(row, multiplier) in pricing.rows {
            let term = abs(product(multiplier, row.limit()));
            magnitude = magnitude.saturating_add(term);
        }
        require!(magnitude < MAX_MAGNITUDE, "the scale and the multipliers could overflow pricing");

        let mut entries = vec![Entries::default(); count];
        let (mut capacity, mut rank1) = (Vec::new(), Vec::new());
        let (mut workloads, mut unschedulable, mut lists) = (Vec::new(), Vec::new(), Vec::new());
        for &(row, multiplier) in pricing.rows {
            let penalty = checked!(-multiplier);
            match row {
                Coefficients::Order(order) => entries[*order].multiplier = multiplier,
                Coefficients::Capacity(orders) => {
                    orders.iter().for_each(|&order| entries[order].capacity.push(capacity.len()));
                    capacity.push(CapacityCut { profit: multiplier, orders_held: 0 });
                }
                Coefficients::Rank1 { orders, numerators, denominator } => {
                    for (&order, &numerator) in orders.iter().zip(numerators) {
                        entries[order].rank1.push((rank1.len(), numerator.into()));
                    }
                    let denominator = i64::from(*denominator);
                    rank1.push(Rank1Cut { penalty, denominator, remainder: 0 });
                }
                Coefficients::Workload(workload) => workloads.push((*workload, penalty)),
                Coefficients::Unschedulable(batches) => {
                    for orders in batches {
                        orders.iter().for_each(|&order| entries[order].lists.push(lists.len()));
                        lists.push(List { cut: unschedulable.len(), orders_missing: orders.len() });
                    }
                    unschedulable.push(UnschedulableCut { penalty, lists_held: 0 });
                }
            }
        }
        for &(&BatchingRule::Pair(a, b), together) in pricing.rules {
            entries[a].partners.push((b, together));
            entries[b].partners.push((a, together));
        }
        let (scale, held) = (pricing.scale, vec![false; count]);
        Ok(Self { scale, workloads, entries, capacity, rank1, unschedulable, lists, held })
    }

    /// The share of the reduced cost that depends on a batch's time, which is at most its due time.
    /// It never falls when the time rises or the due time falls.
    pub fn price(&self, time: i64, due: impl FnOnce() -> i64) -> i64 {
        let mut price = checked!(self.scale * time);
        if !self.workloads.is_empty() {
            let due = due();
            for &(load, penalty) in &self.workloads {
                checked!(price += penalty * load.of(time, due));
            }
        }
        price
    }

    /// The change if the orders joined the set, or `None` if one of them would then break a rule.
    pub fn probe(&mut self, orders: impl Iterator<Item = usize> + Clone) -> Option<Change> {
        orders.clone().for_each(|order| self.held[order] = true);
        let obeyed = orders.clone().all(|order| {
            self.entries[order].partners.iter().all(|&(other, due)| self.held[other] == due)
        });
        if !obeyed {
            orders.for_each(|order| self.held[order] = false);
            return None;
        }
        let change = self.add(orders.clone());
        self.remove(orders);
        Some(change)
    }

    /// Adds orders that the set does not hold.
    pub fn add(&mut self, orders: impl Iterator<Item = usize>) -> Change {
        let mut change = Change::default();
        for order in orders {
            let entries = &self.entries[order];
            self.held[order] = true;
            checked!(change.profit += entries.multiplier);
            for &cut in &entries.capacity {
                let cut = &mut self.capacity[cut];
                checked!(change.profit += if cut.orders_held == 0 { cut.profit } else { 0 });
                checked!(cut.orders_held += 1);
            }
            // A numerator is below the denominator, so the coefficient rises by at most 1.
            for &(cut, numerator) in &entries.rank1 {
                let cut = &mut self.rank1[cut];
                let rise = i64::from(checked!(cut.remainder + numerator) >= cut.denominator);
                checked!(cut.remainder += numerator - rise * cut.denominator);
                checked!(change.penalty += rise * cut.penalty);
            }
            for &list in &entries.lists {
                let list = &mut self.lists[list];
                checked!(list.orders_missing -= 1);
                if list.orders_missing == 0 {
                    let cut = &mut self.unschedulable[list.cut];
                    checked!(change.penalty += if cut.lists_held == 0 { cut.penalty } else { 0 });
                    checked!(cut.lists_held += 1);
                }
            }
        }
        change
    }

    /// Removes orders that the set holds.
    pub fn remove(&mut self, orders: impl Iterator<Item = usize>) {
        for order in orders {
            let entries = &self.entries[order];
            self.held[order] = false;
            entries.capacity.iter().for_each(|&cut| checked!(self.capacity[cut].orders_held -= 1));
            for &(cut, numerator) in &entries.rank1 {
                let cut = &mut self.rank1[cut];
                let fall = i64::from(cut.remainder < numerator);
                checked!(cut.remainder += fall * cut.denominator - numerator);
            }
            for &list in &entries.lists {
                let list = &mut self.lists[list];
                let was_held = u32::from(list.orders_missing == 0);
                checked!(self.unschedulable[list.cut].lists_held -= was_held);
                checked!(list.orders_missing += 1);
            }
        }
    }
}
