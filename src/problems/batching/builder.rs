//! Instances of order batching that are built in code.

use pickproof_instances::{self as data, AisleLayout, Decimal, Id, InvalidInstance, Policy, Scale};

use crate::instance::Instance;
use crate::instance::picks::{Pick, locate};

pub use pickproof_instances::solution::{Batch, Job, Timetable};

/// Picks that must be fetched in one tour.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Order {
    id: Id,
    weight: Decimal,
    picks: Vec<Pick>,
    picking_time: Decimal,
    due: Option<Decimal>,
}

impl Order {
    /// An order that takes `weight` of the picker's capacity.
    pub fn new(id: impl Into<Id>, weight: Decimal, picks: impl IntoIterator<Item = Pick>) -> Self {
        let picks = picks.into_iter().collect();
        Self { id: id.into(), weight, picks, picking_time: 0.into(), due: None }
    }

    /// Sets what picking the order takes, where times count. It is 0 by default.
    #[must_use]
    pub fn picking_time(self, picking_time: Decimal) -> Self {
        Self { picking_time, ..self }
    }

    /// Sets when the order's batch must end, for [`Instance::deadline_batching`].
    #[must_use]
    pub fn due(self, due: Decimal) -> Self {
        Self { due: Some(due), ..self }
    }
}

/// The pickers who work the batches, all from time 0.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Pickers {
    count: usize,
    setup_time: Decimal,
    travel_time: Decimal,
}

impl Pickers {
    /// So many pickers, who need no setup and walk a unit of length in a unit of time.
    pub fn new(count: usize) -> Self {
        Self { count, setup_time: 0.into(), travel_time: 1.into() }
    }

    /// Sets what every batch takes before its tour.
    pub fn setup_time(self, setup_time: Decimal) -> Self {
        Self { setup_time, ..self }
    }

    /// Sets what a unit of length takes.
    pub fn travel_time(self, travel_time: Decimal) -> Self {
        Self { travel_time, ..self }
    }

    fn times(&self, orders: &[Order], due: Option<Vec<Decimal>>) -> data::Times {
        let picking = orders.iter().map(|order| order.picking_time).collect();
        let Self { count: pickers, setup_time: setup, travel_time: travel } = *self;
        data::Times { pickers, setup, travel, picking, due }
    }
}

impl Instance {
    /// Builds an order batching instance.
    pub fn order_batching(
        racks: &AisleLayout,
        policy: Policy,
        capacity: Decimal,
        orders: impl IntoIterator<Item = Order>,
    ) -> Result<Self, InvalidInstance> {
        batching(racks, policy, capacity, orders.into_iter().collect()).map(Self::built)
    }

    /// Builds an instance of batching with deadlines. Every order must be [due](Order::due).
    pub fn deadline_batching(
        racks: &AisleLayout,
        policy: Policy,
        capacity: Decimal,
        pickers: &Pickers,
        orders: impl IntoIterator<Item = Order>,
    ) -> Result<Self, InvalidInstance> {
        let orders: Vec<Order> = orders.into_iter().collect();
        let due = |Order { id, due, .. }: &Order| {
            due.ok_or_else(|| InvalidInstance::new(format!("order {id} has no due time")))
        };
        let times = pickers.times(&orders, Some(orders.iter().map(due).collect::<Result<_, _>>()?));
        Ok(Self::built(batching(racks, policy, capacity, orders)?.timed(&times)?))
    }

    /// Builds an instance of min-max batching. The orders are shared out evenly, so their weights
    /// and due times play no part.
    pub fn min_max_batching(
        racks: &AisleLayout,
        policy: Policy,
        pickers: &Pickers,
        orders: impl IntoIterator<Item = Order>,
    ) -> Result<Self, InvalidInstance> {
        let orders: Vec<Order> =
            orders.into_iter().map(|order| Order { weight: 1.into(), ..order }).collect();
        let times = pickers.times(&orders, None);
        let wave = batching(racks, policy, 1.into(), orders)?
            .in_one_wave(pickers.count, times.picking.clone())?;
        Ok(Self::built(wave.timed(&times)?))
    }
}

fn batching(
    racks: &AisleLayout,
    policy: Policy,
    capacity: Decimal,
    orders: Vec<Order>,
) -> Result<data::OrderBatching, InvalidInstance> {
    let (warehouse, cells) = racks.lay_out()?;
    let scale = Scale::fitting(orders.iter().map(|order| order.weight).chain([capacity]));
    // What does not fit an integer is above the limit on weights, which is checked below.
    let units = |weight| scale.to_units(weight).unwrap_or(i64::MAX);
    let order = |Order { id, weight, picks, .. }| {
        Ok(data::Order { id, weight: units(weight), picks: locate(picks, &cells)? })
    };
    let orders = orders.into_iter().map(order).collect::<Result<_, InvalidInstance>>()?;
    data::OrderBatching::new(warehouse, policy, scale, units(capacity), orders)
}
