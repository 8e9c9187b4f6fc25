//! From stock on a floor plan to an instance.

use std::collections::BTreeSet;

use super::data::{Demand, ScatteredRouting, Stock};
use crate::picking::{FloorPlan, Spot};
use crate::{Fault, Id, InvalidInstance, Policy, require};

pub struct UnscaledDemand {
    pub article: Id,
    pub quantity: i64,
    pub stock: Vec<(Spot, i64)>,
}

/// Stock that has no cell numbers gets them by counting the stocked points of each aisle.
pub fn scale(
    floor: &FloorPlan,
    policy: Option<Policy>,
    demands: Vec<UnscaledDemand>,
) -> Result<ScatteredRouting, Fault> {
    require_optimal(policy)?;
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
    let demand = |UnscaledDemand { article, quantity, stock: places }| Demand {
        article,
        quantity,
        stock: places.into_iter().map(stock).collect(),
    };
    let demands = demands.into_iter().map(demand).collect();
    Ok(ScatteredRouting::new(warehouse, demands)?)
}

pub fn require_optimal(policy: Option<Policy>) -> Result<(), InvalidInstance> {
    let policy = policy.unwrap_or_default();
    require!(policy == Policy::Optimal, "scattered storage needs the policy optimal, not {policy}");
    Ok(())
}
