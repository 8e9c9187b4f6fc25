//! The data of order batching.

use std::collections::BTreeSet;

use crate::{
    Decimal, Id, InvalidInstance, MAX_WEIGHT, Pick, Policy, Problem, Scale, Warehouse, getters,
    require, validate_picks,
};

pub use super::timing::*;

/// The most orders.
pub const MAX_ORDERS: usize = 60_000;

/// Picks that must be fetched in one tour.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Order {
    /// The order's name in the input.
    pub id: Id,
    /// What it takes of the picker's capacity, in integer units of the weight scale.
    pub weight: i64,
    /// Its picks.
    pub picks: Vec<Pick>,
}

/// Split the orders into batches within the capacity, so that the tours are shortest in total.
///
/// With a [`Timing`], the batches' times count instead.
///
/// An order may be heavier than the capacity: such an instance is valid, and infeasible.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OrderBatching {
    warehouse: Warehouse,
    policy: Policy,
    weight_scale: Scale,
    capacity: i64,
    orders: Vec<Order>,
    timing: Option<Timing>,
    convention: Option<String>,
}

impl OrderBatching {
    /// Validates the data.
    pub fn new(
        warehouse: Warehouse,
        policy: Policy,
        weight_scale: Scale,
        capacity: i64,
        orders: Vec<Order>,
    ) -> Result<Self, InvalidInstance> {
        policy.validate(&warehouse)?;
        let count = orders.len();
        require!(count <= MAX_ORDERS, "{count} orders: at most {MAX_ORDERS} are supported");
        require!(capacity > 0, "the capacity must be positive");
        require!(capacity <= MAX_WEIGHT, "the capacity is above 2^40 of the finest decimal unit");
        let mut ids = BTreeSet::new();
        for Order { id, weight, picks } in &orders {
            require!(ids.insert(id), "two orders are named {id}");
            require!(*weight >= 0, "order {id} has a negative weight");
            require!(
                *weight <= MAX_WEIGHT,
                "order {id} weighs above 2^40 of the finest decimal unit"
            );
            validate_picks(&warehouse, picks)?;
        }
        Ok(Self {
            warehouse,
            policy,
            weight_scale,
            capacity,
            orders,
            timing: None,
            convention: None,
        })
    }

    /// The same orders, to be worked by some pickers: with due times, so that the batches' times
    /// are least in total, and without, so that the longest of one batch for each picker is least.
    pub fn timed(self, times: &Times) -> Result<Self, InvalidInstance> {
        Ok(Self { timing: Some(Timing::new(times, &self.warehouse, self.orders.len())?), ..self })
    }

    /// Min-max batching of the same orders, as Gademann, van den Berg and van der Hoff define it:
    /// the orders are shared out evenly whatever their weight, and a unit of length takes as long
    /// as one of an order's `items`.
    pub fn in_one_wave(
        mut self,
        pickers: usize,
        items: Vec<Decimal>,
    ) -> Result<Self, InvalidInstance> {
        self.orders.iter_mut().for_each(|order| order.weight = 1);
        self.weight_scale = Scale::default();
        self.capacity = even_share(self.orders.len(), pickers);
        self.timed(&Times { pickers, setup: 0.into(), travel: 1.into(), picking: items, due: None })
    }

    pub(crate) fn with_convention(self, sentence: impl Into<String>) -> Self {
        Self { convention: Some(sentence.into()), ..self }
    }

    /// A sentence on whose geometry this is, from the `foodmart`, `briant` and `henn` readers.
    /// It is no part of the digest.
    pub fn convention(&self) -> Option<&str> {
        self.convention.as_deref()
    }

    /// Which kind of batching it is.
    pub fn problem(&self) -> Problem {
        match &self.timing {
            None => Problem::OrderBatching,
            Some(Timing { due: Some(_), .. }) => Problem::DeadlineBatching,
            Some(_) => Problem::MinMaxBatching,
        }
    }

    /// The times and the pickers, unless only lengths count.
    pub fn timing(&self) -> Option<&Timing> {
        self.timing.as_ref()
    }

    /// The scale on which objective values are integers.
    pub fn cost_scale(&self) -> Scale {
        self.timing.as_ref().map_or(self.warehouse.scale(), |timing| timing.scale)
    }

    getters! {
        /// The warehouse.
        warehouse: &Warehouse,
        /// The routing policy.
        policy: Policy,
        /// The scale of the weights and the capacity.
        weight_scale: Scale,
        /// The most that one batch may weigh.
        capacity: i64,
        /// The orders, as the input lists them.
        orders: &[Order],
    }
}

/// The most orders that a picker takes in a wave.
pub(crate) fn even_share(orders: usize, pickers: usize) -> i64 {
    orders.div_ceil(pickers.max(1)).max(1) as i64
}
