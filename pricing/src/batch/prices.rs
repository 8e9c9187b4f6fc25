//! The master's multipliers, as they bear on a batch.

use std::cell::{Cell, RefCell};
use std::sync::Arc;

use pickproof_instances::Length;

use super::{Batch, Clock, Stamp};
use crate::Measure;
use crate::lanes::OrderIndex;

/// An order's part in a rank-1 cut.
#[derive(Clone, Copy)]
struct Share {
    cut: u32,
    numerator: u16,
    denominator: u16,
    penalty: i64,
}

/// The reduced cost of a batch is `scale * time - profits + penalties + charges - rewards`.
///
/// The caller keeps the multipliers so small that no such sum overflows.
#[derive(Clone)]
pub struct Prices {
    scale: i64,
    clock: Arc<Clock>,
    /// For each order, its row's multiplier less the cost of picking it.
    profits: Vec<Cell<i64>>,
    /// A deadline, a measure of the time of the batches due by it, and the charge for each unit.
    deadlines: Vec<(i64, Measure, i64)>,
    /// Lists of orders, and the charge on a batch that includes any of them.
    exclusions: Vec<(Vec<Vec<OrderIndex>>, i64)>,
    shares: Vec<Vec<Share>>,
    /// For each order, the `(cut, reward)` of the capacity cuts that hold it.
    rewards: Vec<Vec<(u32, i64)>>,
    total_reward: i64,
    scratch: RefCell<CutState>,
}

/// For each cut, the sum over a batch's orders: of numerators modulo the denominator for a rank-1
/// cut, and of ones for a capacity cut.
#[derive(Clone, Default)]
pub(super) struct CutState(Vec<u16>);

impl Prices {
    /// Prices without cuts, from the multipliers of the order rows.
    pub fn new(scale: i64, clock: Arc<Clock>, multipliers: &[i64]) -> Self {
        let profit =
            |(multiplier, stamp): (&i64, &Stamp)| Cell::new(multiplier - scale * stamp.picking);
        Self {
            scale,
            profits: multipliers.iter().zip(&clock.stamps).map(profit).collect(),
            clock,
            deadlines: Vec::new(),
            exclusions: Vec::new(),
            shares: vec![Vec::new(); multipliers.len()],
            rewards: vec![Vec::new(); multipliers.len()],
            total_reward: 0,
            scratch: RefCell::default(),
        }
    }

    /// The multipliers of the order rows, as a [`Repair`](super::Repair) has left them.
    pub fn multipliers(&self) -> Vec<i64> {
        self.profits
            .iter()
            .zip(&self.clock.stamps)
            .map(|(profit, stamp)| profit.get() + self.scale * stamp.picking)
            .collect()
    }

    pub(super) fn lower_profit(&self, order: OrderIndex, by: i64) {
        self.profits[usize::from(order)].update(|profit| profit - by);
    }

    /// Charges `charge >= 0` for each unit of the measure of a batch that is due by the deadline.
    pub fn add_deadline(&mut self, deadline: i64, measure: Measure, charge: i64) {
        self.deadlines.push((deadline, measure, charge));
    }

    /// Charges `charge >= 0` to a batch that includes any of the lists.
    pub fn add_exclusion(&mut self, lists: Vec<Vec<OrderIndex>>, charge: i64) {
        self.exclusions.push((lists, charge));
    }

    /// Charges `penalty >= 0` for each full denominator in the sum of a batch's numerators, each
    /// of which is below the denominator.
    pub fn add_rank_one(
        &mut self,
        orders: &[OrderIndex],
        numerators: &[u16],
        denominator: u16,
        penalty: i64,
    ) {
        let cut = self.new_cut();
        for (&order, &numerator) in orders.iter().zip(numerators) {
            self.shares[usize::from(order)].push(Share { cut, numerator, denominator, penalty });
        }
    }

    /// Pays `reward >= 0` to a batch that holds any of the orders.
    pub fn add_capacity(&mut self, orders: &[OrderIndex], reward: i64) {
        let cut = self.new_cut();
        self.total_reward += reward;
        orders.iter().for_each(|&order| self.rewards[usize::from(order)].push((cut, reward)));
    }

    fn new_cut(&mut self) -> u32 {
        let CutState(sums) = self.scratch.get_mut();
        sums.push(0);
        sums.len() as u32 - 1
    }

    /// The reduced cost if it is below `limit`; otherwise some lower bound on it that is not.
    #[inline]
    pub fn reduced_cost(&self, batch: &Batch, limit: i64) -> i64 {
        let profit: i64 =
            batch.orders().iter().map(|&order| self.profits[usize::from(order)].get()).sum();
        let optimistic = self.tour_cost(batch.length()) - profit - self.total_reward;
        if optimistic >= limit { optimistic } else { self.exact_reduced_cost(batch) }
    }

    fn exact_reduced_cost(&self, batch: &Batch) -> i64 {
        let state = &mut *self.scratch.borrow_mut();
        let changes = batch.orders().iter().map(|&order| self.add(state, order));
        let value = self.tour_cost(batch.length()) + changes.sum::<i64>();
        state.0.fill(0);
        value + self.charges(batch.orders(), batch.length())
    }

    /// The cost of the setup and a tour.
    #[inline]
    pub(super) fn tour_cost(&self, length: Length) -> i64 {
        self.scale * (self.clock.setup + self.clock.travel * length)
    }

    /// The cost of a unit of length.
    #[inline]
    pub(super) fn rate(&self) -> i64 {
        self.scale * self.clock.travel
    }

    #[inline]
    pub(super) fn clock(&self) -> &Clock {
        &self.clock
    }

    /// The charges on a batch that ends by its due time. They never fall when it grows.
    #[inline]
    pub(super) fn charges(&self, orders: &[OrderIndex], length: Length) -> i64 {
        if self.deadlines.is_empty() && self.exclusions.is_empty() {
            return 0;
        }
        let stamp = self.clock.stamp(orders);
        let (time, due) = (
            self.clock.time(stamp, length),
            self.deadlines.iter().filter(|row| stamp.due <= row.0),
        );
        let excluded =
            self.exclusions.iter().filter(|(lists, _)| Batch::includes_any(orders, lists));
        due.map(|&(deadline, measure, charge)| charge * measure.of(time, deadline))
            .chain(excluded.map(|row| row.1))
            .sum()
    }

    #[inline]
    pub(super) fn has_cuts_on_orders(&self) -> bool {
        !self.scratch.borrow().0.is_empty()
    }

    pub(super) fn empty_state(&self) -> CutState {
        self.scratch.borrow().clone()
    }

    /// The most that an order can earn in this batch or any that holds it.
    #[inline]
    pub(super) fn profit(&self, state: &CutState, order: OrderIndex) -> i64 {
        let unmet =
            self.rewards[usize::from(order)].iter().filter(|(cut, _)| state.0[*cut as usize] == 0);
        self.profits[usize::from(order)].get() + unmet.map(|(_, reward)| reward).sum::<i64>()
    }

    /// The rise in the rank-1 terms from adding an order.
    #[inline]
    pub(super) fn penalty(&self, state: &CutState, order: OrderIndex) -> i64 {
        let charge = |share: &Share| {
            let sum = state.0[share.cut as usize].wrapping_add(share.numerator);
            share.penalty & -i64::from(sum >= share.denominator)
        };
        self.shares[usize::from(order)].iter().map(charge).fold(0, i64::wrapping_add)
    }

    /// Adds an order, and returns the change in reduced cost apart from that of the tour.
    #[inline]
    pub(super) fn add(&self, state: &mut CutState, order: OrderIndex) -> i64 {
        let mut change = -self.profits[usize::from(order)].get();
        for share in &self.shares[usize::from(order)] {
            let sum = &mut state.0[share.cut as usize];
            let raised = sum.wrapping_add(share.numerator);
            change += share.penalty & -i64::from(raised >= share.denominator);
            *sum = raised.min(raised.wrapping_sub(share.denominator));
        }
        for &(cut, reward) in &self.rewards[usize::from(order)] {
            change -= reward & -i64::from(state.0[cut as usize] == 0);
            state.0[cut as usize] += 1;
        }
        change
    }

    /// Undoes [`Self::add`].
    #[inline]
    pub(super) fn remove(&self, state: &mut CutState, order: OrderIndex) {
        for share in &self.shares[usize::from(order)] {
            let sum = &mut state.0[share.cut as usize];
            let lowered = sum.wrapping_sub(share.numerator);
            *sum = lowered.min(lowered.wrapping_add(share.denominator));
        }
        for &(cut, _) in &self.rewards[usize::from(order)] {
            state.0[cut as usize] -= 1;
        }
    }
}
