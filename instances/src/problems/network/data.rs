//! The data of fixed-charge network flow.

use crate::{Decimal, InvalidInstance, MAX_WEIGHT, Scale, getters, require};

/// The most arcs, and the most nodes.
pub const MAX_ARCS: usize = 100_000;
/// The limit on the cost of filling every arc, in cost units.
const MAX_COST: i128 = 1 << 50;
const TOO_COSTLY: &str = "the costs are too large or have too many decimals: filling every arc \
    must cost less than 2^50 of the finest decimal unit";

/// A directed arc.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NetworkArc<Number = i64> {
    /// The node that it leaves, from 0.
    pub tail: usize,
    /// The node that it enters, from 0.
    pub head: usize,
    /// The cost of using it at all.
    pub fixed_cost: Number,
    /// The cost of a unit of flow.
    pub unit_cost: Number,
    /// The most flow.
    pub capacity: Number,
}

/// Meet every node's demand with flow along arcs, at the least fixed and proportional cost.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NetworkFlow {
    cost_scale: Scale,
    flow_scale: Scale,
    demands: Vec<i64>,
    arcs: Vec<NetworkArc>,
}

impl NetworkFlow {
    /// Validates the data, and scales it to integers. A demand is inflow less outflow.
    ///
    /// No cost is negative, so flow need not circle, and capacities are cut to the total supply.
    pub fn new(demands: &[Decimal], arcs: &[NetworkArc<Decimal>]) -> Result<Self, InvalidInstance> {
        require!(
            demands.len().max(arcs.len()) <= MAX_ARCS,
            "at most {MAX_ARCS} nodes and arcs are supported"
        );
        for (index, arc) in arcs.iter().enumerate() {
            require!(
                arc.tail.max(arc.head) < demands.len(),
                "arc {index} ends at a node that does not exist"
            );
            require!(
                arc.fixed_cost.min(arc.unit_cost).min(arc.capacity) >= 0.into(),
                "arc {index} has a negative cost or capacity"
            );
        }
        let flow_scale =
            Scale::fitting(demands.iter().copied().chain(arcs.iter().map(|arc| arc.capacity)));
        let supply = flow_scale.sum(demands.iter().copied().filter(|&demand| demand > 0.into()));
        let supply = supply.unwrap_or(i64::MAX);
        require!(supply <= MAX_WEIGHT, "the total demand is above 2^40 of the finest decimal unit");
        require!(
            flow_scale.sum(demands.iter().copied()) == Some(0),
            "the demands do not sum to zero"
        );

        let too_large = || InvalidInstance(TOO_COSTLY.to_owned());
        let step_cost =
            |arc: &NetworkArc<Decimal>| arc.unit_cost.checked_mul(flow_scale.to_decimal(1));
        let step_costs: Vec<Decimal> =
            arcs.iter().map(step_cost).collect::<Option<_>>().ok_or_else(too_large)?;
        let cost_scale =
            Scale::fitting(arcs.iter().map(|arc| arc.fixed_cost).chain(step_costs.iter().copied()));
        let scaled = |(arc, step_cost): (&NetworkArc<Decimal>, Decimal)| {
            Some(NetworkArc {
                tail: arc.tail,
                head: arc.head,
                fixed_cost: cost_scale.to_units(arc.fixed_cost)?,
                unit_cost: cost_scale.to_units(step_cost)?,
                capacity: flow_scale
                    .to_units(arc.capacity)
                    .map_or(supply, |units| units.min(supply)),
            })
        };
        let arcs: Vec<NetworkArc> =
            arcs.iter().zip(step_costs).map(scaled).collect::<Option<_>>().ok_or_else(too_large)?;
        let full = |arc: &NetworkArc| {
            i128::from(arc.fixed_cost) + i128::from(arc.unit_cost) * i128::from(arc.capacity.max(1))
        };
        if arcs.iter().map(full).sum::<i128>() >= MAX_COST {
            return Err(too_large());
        }
        let demands = demands.iter().filter_map(|&demand| flow_scale.to_units(demand)).collect();
        Ok(Self { cost_scale, flow_scale, demands, arcs })
    }

    getters! {
        /// The scale of fixed costs, and of the cost of one integer unit of flow.
        cost_scale: Scale,
        /// The scale of demands, capacities and flows.
        flow_scale: Scale,
        /// For each node, its inflow less its outflow.
        demands: &[i64],
        /// The arcs, as the input lists them.
        arcs: &[NetworkArc],
    }
}
