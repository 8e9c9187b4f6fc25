//! The master's duals, as they bear on a batch.

use std::cell::{Cell, RefCell};
use std::sync::Arc;

use pickproof_instances::Length;

use super::{Batch, BatchTimes, OrderTimes};
use crate::DualFeasibleFunction;
use crate::lanes::OrderIndex;

/// An order's part in a rank-1 cut.
#[derive(Clone, Copy)]
struct RankOneTerm {
    cut: u32,
    numerator: u16,
    denominator: u16,
    penalty: i64,
}

/// The reduced cost of a batch is `scale * time - profits + penalties + charges - rewards`.
///
/// The caller keeps the duals so small that no such sum overflows.
#[derive(Clone)]
pub struct Duals {
    scale: i64,
    times: Arc<BatchTimes>,
    /// For each order, its row's dual less the cost of picking it.
    profits: Vec<Cell<i64>>,
    /// A deadline, a function on the time of the batches due by it, and the charge for each unit.
    deadlines: Vec<(i64, DualFeasibleFunction, i64)>,
    /// Lists of orders, and the charge on a batch that includes any of them.
    exclusions: Vec<(Vec<Vec<OrderIndex>>, i64)>,
    rank_one: Vec<Vec<RankOneTerm>>,
    /// For each order, the `(cut, reward)` of the capacity cuts that hold it.
    rewards: Vec<Vec<(u32, i64)>>,
    total_reward: i64,
    scratch: RefCell<CutState>,
}

/// For each cut, the sum over a batch's orders: of numerators modulo the denominator for a rank-1
/// cut, and of ones for a capacity cut.
#[derive(Clone, Default)]
pub(super) struct CutState(Vec<u16>);

impl Duals {
    /// The duals of the order rows, without any cuts.
    pub fn new(scale: i64, times: Arc<BatchTimes>, multipliers: &[i64]) -> Self {
        let profit =
            |(multiplier, own): (&i64, &OrderTimes)| Cell::new(multiplier - scale * own.picking);
        Self {
            scale,
            profits: multipliers.iter().zip(&times.order_times).map(profit).collect(),
            times,
            deadlines: Vec::new(),
            exclusions: Vec::new(),
            rank_one: vec![Vec::new(); multipliers.len()],
            rewards: vec![Vec::new(); multipliers.len()],
            total_reward: 0,
            scratch: RefCell::default(),
        }
    }

    /// The duals of the order rows, as a [`DualRepair`](super::DualRepair) has left them.
    pub fn multipliers(&self) -> Vec<i64> {
        let orders = self.profits.iter().zip(&self.times.order_times);
        orders.map(|(profit, own)| profit.get() + self.scale * own.picking).collect()
    }

    pub(super) fn lower_profit(&self, order: OrderIndex, by: i64) {
        self.profits[usize::from(order)].update(|profit| profit - by);
    }

    /// Charges `charge >= 0` times the function of its time to a batch that is due by the deadline.
    pub fn add_deadline(&mut self, deadline: i64, dff: DualFeasibleFunction, charge: i64) {
        self.deadlines.push((deadline, dff, charge));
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
            let term = RankOneTerm { cut, numerator, denominator, penalty };
            self.rank_one[usize::from(order)].push(term);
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
        self.scale * (self.times.setup + self.times.travel * length)
    }

    /// The cost of a unit of length.
    #[inline]
    pub(super) fn rate(&self) -> i64 {
        self.scale * self.times.travel
    }

    #[inline]
    pub(super) fn times(&self) -> &BatchTimes {
        &self.times
    }

    /// The charges on a batch that ends by its due time. They never fall when it grows.
    #[inline]
    pub(super) fn charges(&self, orders: &[OrderIndex], length: Length) -> i64 {
        if self.deadlines.is_empty() && self.exclusions.is_empty() {
            return 0;
        }
        let own = self.times.of_orders(orders);
        let time = self.times.time(own, length);
        let due = self.deadlines.iter().filter(|row| own.due <= row.0);
        let excluded =
            self.exclusions.iter().filter(|(lists, _)| Batch::includes_any(orders, lists));
        let due = due.map(|&(deadline, dff, charge)| charge * dff.of(time, deadline));
        due.chain(excluded.map(|row| row.1)).sum()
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
        let charge = |term: &RankOneTerm| {
            let sum = state.0[term.cut as usize].wrapping_add(term.numerator);
            term.penalty & -i64::from(sum >= term.denominator)
        };
        self.rank_one[usize::from(order)].iter().map(charge).fold(0, i64::wrapping_add)
    }

    /// Adds an order, and returns the change in reduced cost apart from that of the tour.
    #[inline]
    pub(super) fn add(&self, state: &mut CutState, order: OrderIndex) -> i64 {
        let mut change = -self.profits[usize::from(order)].get();
        for term in &self.rank_one[usize::from(order)] {
            let sum = &mut state.0[term.cut as usize];
            let raised = sum.wrapping_add(term.numerator);
            change += term.penalty & -i64::from(raised >= term.denominator);
            *sum = raised.min(raised.wrapping_sub(term.denominator));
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
        for term in &self.rank_one[usize::from(order)] {
            let sum = &mut state.0[term.cut as usize];
            let lowered = sum.wrapping_sub(term.numerator);
            *sum = lowered.min(lowered.wrapping_add(term.denominator));
        }
        for &(cut, _) in &self.rewards[usize::from(order)] {
            state.0[cut as usize] -= 1;
        }
    }
}
