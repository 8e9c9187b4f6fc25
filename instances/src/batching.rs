//! Order batching.

use std::collections::BTreeSet;

use crate::instance::require;
use crate::routing::validate_picks;
use crate::{Id, InvalidInstance, Pick, Policy, Scale, Warehouse};

/// The most orders.
pub const MAX_ORDERS: usize = 60_000;
/// The largest weight or capacity, in integer units of the weight scale.
pub const MAX_WEIGHT: i64 = 1 << 40;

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
/// An order may be heavier than the capacity: such an instance is valid, and infeasible.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OrderBatching {
    warehouse: Warehouse,
    policy: Policy,
    weight_scale: Scale,
    capacity: i64,
    orders: Vec<Order>,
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
        Ok(Self { warehouse, policy, weight_scale, capacity, orders })
    }

    /// The warehouse.
    pub fn warehouse(&self) -> &Warehouse {
        &self.warehouse
    }

    /// The routing policy.
    pub fn policy(&self) -> Policy {
        self.policy
    }

    /// The scale of the weights and the capacity.
    pub fn weight_scale(&self) -> Scale {
        self.weight_scale
    }

    /// The most that one batch may weigh.
    pub fn capacity(&self) -> i64 {
        self.capacity
    }

    /// The orders, as the input lists them.
    pub fn orders(&self) -> &[Order] {
        &self.orders
    }
}
