//! Network flow in the native format.

use super::data::{MAX_ARCS, NetworkArc, NetworkFlow};
use crate::json::{Names, Object, Value, one_a_line};
use crate::text::Number;
use crate::{Fault, Problem, ReadOptions, Scale};

pub fn read(file: Object, _: Problem, _: &ReadOptions) -> Result<NetworkFlow, Fault> {
    let file = file.with_keys(&["format_version", "problem", "nodes", "arcs"])?;
    let mut names = Names::new("node", "nodes");
    let demand = |object: &Object| {
        names.add_or_number(object)?;
        Ok(object.read_optional("demand", Value::signed)?.unwrap_or_default())
    };
    let nodes = file.required("nodes")?.objects("a node", MAX_ARCS, &["id", "demand"])?;
    let demands = nodes.iter().map(demand).collect::<Result<Vec<_>, Fault>>()?;

    let arc = |object: &Object| {
        let cost = |key| object.optional(key).map_or(Ok(0.into()), Value::non_negative);
        Ok(NetworkArc {
            tail: names.position(object.required("from")?)?,
            head: names.position(object.required("to")?)?,
            fixed_cost: cost("fixed_cost")?,
            unit_cost: cost("unit_cost")?,
            capacity: object.required("capacity")?.non_negative()?,
        })
    };
    let keys = ["from", "to", "capacity", "fixed_cost", "unit_cost"];
    let arcs = file.required("arcs")?.objects("an arc", MAX_ARCS, &keys)?;
    let arcs = arcs.iter().map(arc).collect::<Result<Vec<_>, Fault>>()?;
    Ok(NetworkFlow::new(&demands, &arcs)?)
}

pub fn entries(network: &NetworkFlow) -> Vec<String> {
    let (flows, costs, demands) = (network.flow_scale(), network.cost_scale(), network.demands());
    let flow = |units| flows.to_decimal(units);
    // The finest decimal may have been in a capacity that was cut to the supply. One unit more
    // brings the scale back, and is cut off again.
    let all = demands.iter().copied().chain(network.arcs().iter().map(|arc| arc.capacity));
    let has_lost_scale = Scale::fitting(all.map(flow)) != flows;
    let supply: i64 = demands.iter().filter(|&&demand| demand > 0).sum();

    let node = |(id, &demand)| format!(r#"{{"id": {id}, "demand": {}}}"#, flow(demand));
    let arc = |&NetworkArc { tail, head, fixed_cost, unit_cost, capacity }: &NetworkArc| {
        format!(
            r#"{{"from": {tail}, "to": {head}, "capacity": {}, "fixed_cost": {}, "unit_cost": {}}}"#,
            flow(capacity + i64::from(has_lost_scale && capacity == supply)),
            costs.to_decimal(fixed_cost),
            costs.to_rate(unit_cost, flows),
        )
    };
    vec![
        one_a_line("nodes", demands.iter().enumerate().map(node)),
        one_a_line("arcs", network.arcs().iter().map(arc)),
    ]
}
