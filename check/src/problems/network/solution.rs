//! Checking a solution of network flow.

use pickproof_instances::solution::{Flow, Solution};
use pickproof_instances::{NetworkFlow, Problem};
use pickproof_proof::{require, require_rising};

use crate::violations::{Evaluate, not_a_solution_of};

impl Evaluate for NetworkFlow {
    fn evaluate(&self, solution: &Solution) -> Result<i64, String> {
        match solution {
            Solution::Flows(list) => cost(self, list),
            _ => Err(not_a_solution_of(Problem::NetworkFlow)),
        }
    }
}

/// The cost of a solution, if it is valid.
pub(super) fn cost(instance: &NetworkFlow, flows: &[Flow]) -> Result<i64, String> {
    require_rising("arc", flows.iter().map(|flow| flow.arc), instance.arcs().len())?;
    let scale = instance.flow_scale();
    // Each arc comes once and within its capacity, so no sum reaches 2^57.
    let mut net_inflows = vec![0; instance.demands().len()];
    let mut total = 0;
    for &Flow { arc: number, tail, head, flow, .. } in flows {
        let arc = instance.arcs()[number];
        let (from, to) = (arc.tail + 1, arc.head + 1);
        require!(
            (tail, head) == (from, to),
            "arc {number} leads from {from} to {to}, not from {tail} to {head}"
        );
        let units = scale.to_units(flow).filter(|&units| units > 0).ok_or_else(|| {
            format!(
                "arc {number}: the flow {flow} is not a positive whole number of quantity units"
            )
        })?;
        let capacity = scale.to_decimal(arc.capacity);
        require!(
            flow <= capacity,
            "arc {number}: the flow {flow} is above the capacity {capacity}"
        );
        net_inflows[arc.tail] -= units;
        net_inflows[arc.head] += units;
        total += arc.fixed_cost + arc.unit_cost * units;
    }
    for (index, (&inflow, &demand)) in net_inflows.iter().zip(instance.demands()).enumerate() {
        let [inflow, demand] = [inflow, demand].map(|units| scale.to_decimal(units));
        let node = index + 1;
        require!(
            inflow == demand,
            "node {node}, counted from 1, has the net inflow {inflow} but the demand {demand}"
        );
    }
    Ok(total)
}
