//! What `json` and `csv` share: from picks and orders on a [`Floor`] to an instance.

use std::collections::BTreeSet;

use super::fault::Fault;
use super::floor::{Floor, Spot};
use super::weights::{TOO_HEAVY, Weights};
use crate::batching::even_share;
use crate::{
    Decimal, Demand, Id, Instance, Order, OrderBatching, Pick, PickerRouting, Policy,
    ScatteredRouting, Stock, Times, Warehouse,
};

/// An article, and where it lies.
pub(super) type DraftPick = (Id, Spot);

pub(super) struct DraftOrder {
    pub id: Id,
    pub weight: Decimal,
    /// The number of units, which is its picking time in a wave unless it has its own.
    pub items: i64,
    pub picking_time: Option<Decimal>,
    pub due: Option<Decimal>,
    pub picks: Vec<DraftPick>,
}

pub(super) struct DraftDemand {
    pub article: Id,
    pub quantity: i64,
    pub stock: Vec<(Spot, i64)>,
}

/// What a batch takes before its tour, and for each unit of length.
#[derive(Clone, Copy)]
pub(super) struct Pace {
    pub setup: Decimal,
    pub travel: Decimal,
}

/// The kinds of batching, with what each needs besides the orders.
#[derive(Clone, Copy)]
pub(super) enum Goal {
    Length {
        capacity: Decimal,
    },
    /// Every order has a due time.
    Deadlines {
        capacity: Decimal,
        pickers: usize,
    },
    /// The orders are shared out evenly, whatever their weight.
    Wave {
        pickers: usize,
    },
}

pub(super) fn routing(
    floor: &Floor,
    policy: Policy,
    picks: Vec<DraftPick>,
) -> Result<Instance, Fault> {
    let warehouse = floor.warehouse(picks.iter().map(|pick| pick.1))?;
    let picks = placed(picks, &warehouse);
    Ok(Instance::PickerRouting(PickerRouting::new(warehouse, policy, picks)?))
}

pub(super) fn batching(
    floor: &Floor,
    policy: Policy,
    mut orders: Vec<DraftOrder>,
    goal: Goal,
    Pace { setup, travel }: Pace,
) -> Result<Instance, Fault> {
    let warehouse = floor.warehouse(orders.iter().flat_map(|o| &o.picks).map(|pick| pick.1))?;
    let times = |pickers, default: fn(&DraftOrder) -> i64, due| {
        let picking = orders.iter().map(|o| o.picking_time.unwrap_or_else(|| default(o).into()));
        Times { pickers, setup, travel, picking: picking.collect(), due }
    };
    let (capacity, times) = match goal {
        Goal::Length { capacity } => (capacity, None),
        Goal::Deadlines { capacity, pickers } => {
            let due = orders.iter().filter_map(|order| order.due).collect();
            (capacity, Some(times(pickers, |_| 0, Some(due))))
        }
        Goal::Wave { pickers } => {
            let times = times(pickers, |order| order.items, None);
            orders.iter_mut().for_each(|order| order.weight = 1.into());
            (even_share(orders.len(), pickers).into(), Some(times))
        }
    };

    let weights = Weights::fitting(capacity, orders.iter().map(|order| order.weight))?;
    let order = |DraftOrder { id, weight, picks, .. }| {
        let too_heavy = || Fault::in_file(format!("the weight of order {id} {TOO_HEAVY}"));
        let weight = weights.units(weight).ok_or_else(too_heavy)?;
        Ok(Order { id, weight, picks: placed(picks, &warehouse) })
    };
    let orders = orders.into_iter().map(order).collect::<Result<_, Fault>>()?;
    let batching = OrderBatching::new(warehouse, policy, weights.scale, weights.capacity, orders)?;
    Ok(Instance::OrderBatching(match times {
        Some(times) => batching.timed(&times)?,
        None => batching,
    }))
}

/// Stock that has no cell numbers gets them by counting the stocked points of each aisle.
pub(super) fn scattered(
    floor: &Floor,
    policy: Option<Policy>,
    demands: Vec<DraftDemand>,
) -> Result<Instance, Fault> {
    if let Some(policy) = policy.filter(|&policy| policy != Policy::Optimal) {
        let cause = format!("scattered storage needs the policy optimal, not {policy}");
        return Err(Fault::in_file(cause));
    }
    let spots = || demands.iter().flat_map(|demand| &demand.stock).map(|stock| stock.0);
    if spots().any(|spot| spot.cell.is_some()) && spots().any(|spot| spot.cell.is_none()) {
        return Err(Fault::in_file("give the `cell` of every place with stock, or of none"));
    }
    let warehouse = floor.warehouse(spots())?;
    let points = Vec::from_iter(BTreeSet::from_iter(spots().map(|s| s.point_in(&warehouse))));
    let stock = |(spot, quantity): (Spot, i64)| {
        let point = spot.point_in(&warehouse);
        let rank = points.partition_point(|&other| other < point)
            - points.partition_point(|other| other.aisle < point.aisle);
        Stock { point, cell: spot.cell.unwrap_or(rank), quantity }
    };
    let demand = |DraftDemand { article, quantity, stock: places }| Demand {
        article,
        quantity,
        stock: places.into_iter().map(stock).collect(),
    };
    let demands = demands.into_iter().map(demand).collect();
    Ok(Instance::ScatteredRouting(ScatteredRouting::new(warehouse, demands)?))
}

fn placed(picks: Vec<DraftPick>, warehouse: &Warehouse) -> Vec<Pick> {
    let pick = |(article, spot): DraftPick| Pick { article, point: spot.point_in(warehouse) };
    picks.into_iter().map(pick).collect()
}
