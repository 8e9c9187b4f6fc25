//! The master problem of batching, with its columns, cuts and branching rule.

use std::sync::Arc;

use pickproof_budget::Budget;
use pickproof_check::problems::batching::{BatchingCut, BatchingRule};
use pickproof_cuts::{CapacityCut, DeadlineCut, Item, RankOneCut, Support};
use pickproof_engine::{
    BranchingRule, Column, Constraint, InitialDuals, MasterProblem, Point, Program, Row,
};
use pickproof_instances::{Length, OrderBatching};
use pickproof_pricing::DualFeasibleFunction;
use pickproof_pricing::batch::{Batch, Duals};
use pickproof_pricing::lanes::OrderIndex;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use serde::Serialize;

use super::ascent::DualAscent;
use super::construction;
use super::orders::{Orders, THOROUGH_STEPS};
use crate::problems::routing;

/// Besides the orders, it holds what the plug-ins share and what outlasts a search.
#[derive(Clone)]
pub struct Batching<'a> {
    pub orders: Orders<'a>,
    /// `None` once the LP is within reach.
    pub ascent: Option<DualAscent>,
    /// The batches of the last LP solution.
    pub latest: Vec<Arc<Batch>>,
    /// Good batches, which need not be feasible, for as long as there is no incumbent.
    pub guide: Vec<Batch>,
    /// The rounds of separation so far, by which its starting points rotate.
    pub separations: usize,
    pub random: ChaCha8Rng,
}

impl<'a> Batching<'a> {
    pub fn new(instance: &'a OrderBatching, seed: u64) -> Self {
        Self {
            orders: Orders::new(instance),
            ascent: Some(DualAscent::new()),
            latest: Vec::new(),
            guide: Vec::new(),
            separations: 0,
            random: ChaCha8Rng::seed_from_u64(seed),
        }
    }

    pub fn support<'p>(&self, point: &'p Point<Self>) -> Support<'p> {
        let columns = point.columns.iter().map(|(batch, value)| (batch.orders(), *value));
        Support::new(self.orders.weights.len(), columns)
    }

    /// Batches of all orders that follow a point. They need not be feasible.
    pub fn rounded(&mut self, point: &Point<Self>, budget: &Budget) -> Option<Vec<Batch>> {
        let columns = point.columns.iter().map(|(batch, value)| (&**batch, *value)).collect();
        construction::rounding(&mut self.orders, columns, budget).ok()
    }
}

impl MasterProblem for Batching<'_> {
    type Column = Batch;
    type Constraint = Cut;
    type Rule = BatchingRule;
    type Solution = Vec<Batch>;

    fn program(&self) -> Program {
        let Orders { instance, weights, capacity, times, .. } = &self.orders;
        let fewest = CapacityCut { items: self.orders.all().collect() }.least(weights, *capacity);
        let picks = instance.orders().iter().flat_map(|order| &order.picks);
        let step = times.travel * routing::grid(instance.warehouse(), picks.map(|pick| pick.point));
        let all = times.of_orders(&Vec::from_iter(self.orders.all()));
        let largest_cost = times.time(all, instance.warehouse().longest_tour());
        let picking = times.order_times.iter().map(|order| order.picking);
        Program {
            rows: vec![Row { lower: Some(1), upper: Some(1), ..Row::default() }; weights.len()],
            blocks: vec![(fewest, self.orders.most_batches() as i64)],
            grid: picking.chain([times.setup]).fold(step, num_integer::gcd),
            largest_cost,
            largest_side: self.orders.scheduled_pickers().map_or(0, |_| largest_cost),
            ..Program::default()
        }
    }

    fn initial_duals(&mut self, scale: i64) -> InitialDuals {
        let orders = &self.orders;
        if let Some(stranded) = orders.all().find(|&order| !orders.is_column(&orders.alone(order)))
        {
            // No batch holds the order, so its row alone cannot be met.
            let multipliers = orders.all().map(|order| (order == stranded).into()).collect();
            return InitialDuals { scale: 0, multipliers, least: vec![0] };
        }
        // Each order pays its picking, and its share of the capacity of a setup and its own tour. A
        // batch then pays at most the longest of its orders' own tours, which its tour is at least.
        let share = |order: usize| {
            let own: Length = orders.times.setup + orders.times.travel * orders.lengths[order];
            let share = i128::from(scale * own) * i128::from(orders.weights[order])
                / i128::from(orders.capacity);
            share as i64 + scale * orders.times.order_times[order].picking
        };
        let multipliers = (0..orders.weights.len()).map(share).collect();
        InitialDuals { scale, multipliers, least: vec![0] }
    }

    fn decode(&mut self, point: &Point<Self>, budget: &Budget) -> Option<Vec<Batch>> {
        self.rounded(point, budget)
            .filter(|batches| self.orders.are_feasible(batches, THOROUGH_STEPS))
    }

    fn cost(&self, batches: &Vec<Batch>) -> i64 {
        self.orders.total_time(batches)
    }

    fn columns(&self, batches: &Vec<Batch>) -> Vec<Batch> {
        batches.clone()
    }

    fn reseed(&mut self, thread: u64) {
        self.random.set_stream(thread);
    }
}

impl Column<Batching<'_>> for Batch {
    type Duals = Duals;

    fn duals(master: &Batching, scale: i64, rows: &[i64], cuts: &[(&Cut, i64)]) -> Duals {
        let mut duals = Duals::new(scale, master.orders.times.clone(), rows);
        for &(cut, multiplier) in cuts {
            match cut {
                Cut::Capacity(cut) => duals.add_capacity(&cut.items, multiplier),
                Cut::RankOne(cut) => {
                    duals.add_rank_one(&cut.items, &cut.numerators, cut.denominator, -multiplier)
                }
                Cut::Deadline(cut) => duals.add_deadline(cut.deadline, cut.function, -multiplier),
                Cut::Unschedulable(lists) => duals.add_exclusion(lists.clone(), -multiplier),
            }
        }
        duals
    }

    #[inline]
    fn reduced_cost(&self, _: &Batching, duals: &Duals, limit: i64) -> i64 {
        duals.reduced_cost(self, limit)
    }

    fn cost(&self, master: &Batching) -> i64 {
        master.orders.time(self)
    }

    fn entries(&self, _: &Batching, mut visit: impl FnMut(usize, i64)) {
        self.orders().iter().for_each(|&order| visit(order.into(), 1));
    }

    fn fits(&self, _: &Batching, used: &[i64]) -> bool {
        self.orders().iter().all(|&order| used[usize::from(order)] == 0)
    }
}

impl BranchingRule<Batching<'_>> for BatchingRule {
    fn admits(&self, _: &Batching, together: bool, batch: &Batch) -> bool {
        let &Self::Pair(a, b) = self;
        let (a, b) = (batch.holds(a as OrderIndex), batch.holds(b as OrderIndex));
        if together { a == b } else { !(a && b) }
    }
}

#[derive(Clone, PartialEq, Eq, Hash, Serialize)]
#[serde(into = "BatchingCut")]
pub enum Cut {
    Capacity(CapacityCut),
    RankOne(RankOneCut),
    Deadline(DeadlineCut),
    /// The orders of batches that cannot all end in time.
    Unschedulable(Vec<Vec<Item>>),
}

impl From<Cut> for BatchingCut {
    fn from(cut: Cut) -> Self {
        let positions = |items: Vec<Item>| items.into_iter().map(usize::from).collect();
        match cut {
            Cut::Capacity(CapacityCut { items }) => Self::Capacity { orders: positions(items) },
            Cut::RankOne(RankOneCut { items, numerators, denominator }) => Self::Rank1 {
                orders: positions(items),
                numerators: numerators.into_iter().map(u32::from).collect(),
                denominator: denominator.into(),
            },
            Cut::Deadline(DeadlineCut { deadline, function }) => match function {
                DualFeasibleFunction::MartelloToth(parameter) => {
                    Self::MartelloToth { deadline, parameter }
                }
                DualFeasibleFunction::FeketeSchepers(parts) => {
                    Self::FeketeSchepers { deadline, parts }
                }
            },
            Cut::Unschedulable(lists) => {
                Self::Unschedulable { batches: lists.into_iter().map(positions).collect() }
            }
        }
    }
}

impl Constraint<Batching<'_>> for Cut {
    type Record = BatchingCut;

    fn row(&self, master: &Batching) -> Row {
        let orders = &master.orders;
        match self {
            Cut::Capacity(cut) => Row::at_least(cut.least(&orders.weights, orders.capacity)),
            Cut::RankOne(cut) => Row::at_most(cut.most()),
            Cut::Deadline(cut) => Row {
                upper: orders.scheduled_pickers().map(|pickers| cut.most(pickers)),
                largest_entry: cut.most(1),
                ..Row::default()
            },
            Cut::Unschedulable(lists) => Row::at_most(lists.len() as i64 - 1),
        }
    }

    #[inline]
    fn coefficient(&self, master: &Batching, batch: &Batch) -> i64 {
        match self {
            Cut::Capacity(cut) => cut.coefficient(batch.orders()),
            Cut::RankOne(cut) if cut.coefficient(|order| batch.may_hold(order)) == 0 => 0,
            Cut::RankOne(cut) => cut.coefficient(|order| batch.holds(order)),
            Cut::Deadline(cut) => cut.coefficient(master.orders.times.job(batch)),
            Cut::Unschedulable(lists) => Batch::includes_any(batch.orders(), lists).into(),
        }
    }

    /// The pricer is not made for larger rank-1 cuts.
    fn from_record(_: &mut Batching, record: BatchingCut, _: &Budget) -> Option<Self> {
        let items =
            |orders: Vec<usize>| Vec::from_iter(orders.into_iter().map(|order| order as Item));
        let deadline = |deadline, function| Self::Deadline(DeadlineCut { deadline, function });
        Some(match record {
            BatchingCut::Capacity { orders } => {
                Self::Capacity(CapacityCut { items: items(orders) })
            }
            BatchingCut::Rank1 { orders, numerators, denominator }
                if orders.len() <= 5 && denominator <= 5 =>
            {
                let numerators = numerators.into_iter().map(|share| share as u16).collect();
                let denominator = denominator as u16;
                Self::RankOne(RankOneCut { items: items(orders), numerators, denominator })
            }
            BatchingCut::Rank1 { .. } => return None,
            BatchingCut::MartelloToth { deadline: at, parameter } => {
                deadline(at, DualFeasibleFunction::MartelloToth(parameter))
            }
            BatchingCut::FeketeSchepers { deadline: at, parts } => {
                deadline(at, DualFeasibleFunction::FeketeSchepers(parts))
            }
            BatchingCut::Unschedulable { batches } => {
                Self::Unschedulable(batches.into_iter().map(items).collect())
            }
        })
    }
}
