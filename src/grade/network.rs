//! The flow on each arc of a network.

use pickproof_instances::NetworkFlow;

use super::Assessed;
use super::line::Line;
use super::review::Review;
use crate::{Flow, Solution};

pub fn assess(instance: &NetworkFlow, lines: &[Line], review: &mut Review) -> Assessed {
    let (arcs, decimal) = (instance.arcs(), |units| instance.flow_scale().to_decimal(units));
    let mut flows = vec![0i64; arcs.len()];
    for line in lines {
        let [arc, flow] = review.fields(line, ["arc", "flow"])?;
        let flow = review.amount(line, flow, instance.flow_scale())?;
        review
            .position(line, arc, "arc", arcs.len())?
            .into_iter()
            .for_each(|arc| flows[arc] = flows[arc].saturating_add(flow));
    }
    let (mut cost, mut inflows, mut used) =
        (0i128, vec![0i64; instance.demands().len()], Vec::new());
    for ((index, arc), flow) in arcs.iter().enumerate().zip(flows).filter(|(_, flow)| *flow > 0) {
        if flow > arc.capacity {
            review.overall(format!(
                "arc {index} carries {}, above its capacity {}",
                decimal(flow),
                decimal(arc.capacity)
            ));
        }
        cost = cost.saturating_add(
            i128::from(arc.fixed_cost) + i128::from(arc.unit_cost) * i128::from(flow),
        );
        inflows[arc.head] = inflows[arc.head].saturating_add(flow);
        inflows[arc.tail] = inflows[arc.tail].saturating_sub(flow);
        used.push(Flow::new(index, arc.tail + 1, arc.head + 1, decimal(flow)));
    }
    for ((node, &demand), inflow) in
        (1..).zip(instance.demands()).zip(inflows).filter(|((_, demand), inflow)| *demand != inflow)
    {
        review.overall(format!(
            "node {node} has a net inflow of {} instead of {}",
            decimal(inflow),
            decimal(demand)
        ));
    }
    Ok((cost, Some(Solution::Flows(used))))
}
