//! The keys of facility location and network flow.

use super::{inline, one_a_line};
use crate::{Arc, Customer, FacilityLocation, NetworkFlow, Scale, Site};

pub(super) fn facilities(facilities: &FacilityLocation) -> [String; 2] {
    let quantity = |units| facilities.quantity_scale().to_decimal(units);
    let cost = |units: &i64| facilities.cost_scale().to_decimal(*units);
    let site = |Site { capacity, fixed_cost }: &Site| {
        format!(r#"{{"capacity": {}, "fixed_cost": {}}}"#, quantity(*capacity), cost(fixed_cost))
    };
    let customer = |Customer { demand, costs }: &Customer| {
        let costs = inline(costs.iter().map(cost));
        format!(r#"{{"demand": {}, "costs": {costs}}}"#, quantity(*demand))
    };
    [
        one_a_line("sites", facilities.sites().iter().map(site)),
        one_a_line("customers", facilities.customers().iter().map(customer)),
    ]
}

pub(super) fn network(network: &NetworkFlow) -> [String; 2] {
    let (flows, costs, demands) = (network.flow_scale(), network.cost_scale(), network.demands());
    let flow = |units| flows.to_decimal(units);
    // The finest decimal may have been in a capacity that was cut to the supply. One unit more
    // brings the scale back, and is cut off again.
    let all = demands.iter().copied().chain(network.arcs().iter().map(|arc| arc.capacity));
    let has_lost_scale = Scale::fitting(all.map(flow)) != flows;
    let supply: i64 = demands.iter().filter(|&&demand| demand > 0).sum();

    let node = |(id, &demand)| format!(r#"{{"id": {id}, "demand": {}}}"#, flow(demand));
    let arc = |&Arc { tail, head, fixed_cost, unit_cost, capacity }: &Arc| {
        format!(
            r#"{{"from": {tail}, "to": {head}, "capacity": {}, "fixed_cost": {}, "unit_cost": {}}}"#,
            flow(capacity + i64::from(has_lost_scale && capacity == supply)),
            costs.to_decimal(fixed_cost),
            costs.to_rate(unit_cost, flows),
        )
    };
    [
        one_a_line("nodes", demands.iter().enumerate().map(node)),
        one_a_line("arcs", network.arcs().iter().map(arc)),
    ]
}
