//! Evaluating a solution of network flow.

use pickproof_instances::NetworkFlow;
use pickproof_instances::solution::Flow;
use pickproof_proof::{arithmetic::cast, require_rising};

use crate::violations::{Evaluate, RejectFirst, Violations, positive_units};

impl Evaluate for NetworkFlow {
    /// The flow on each arc, which is not negative.
    type Decisions = Vec<i64>;
    type Derived = ();

    fn evaluate_decisions(
        &self,
        flows: &Vec<i64>,
        violations: &mut dyn Violations,
    ) -> Result<(i128, ()), String> {
        let decimal = |units| self.flow_scale().to_decimal(units);
        let (mut cost, mut inflows) = (0, vec![0i64; self.demands().len()]);
        for (at, (arc, &flow)) in self.arcs().iter().zip(flows).enumerate() {
            if flow > arc.capacity {
                let [flow, limit] = [flow, arc.capacity].map(decimal);
                violations
                    .report(None, format!("arc {at} carries {flow}, above its capacity {limit}"))?;
            }
            let fixed = i128::from(if flow > 0 { arc.fixed_cost } else { 0 });
            checked!(cost += fixed + i128::from(arc.unit_cost) * i128::from(flow));
            // Within the capacities no sum reaches 2^57.
            inflows[arc.head] = inflows[arc.head].saturating_add(flow);
            inflows[arc.tail] = inflows[arc.tail].saturating_sub(flow);
        }
        for (at, (inflow, &demand)) in inflows.into_iter().zip(self.demands()).enumerate() {
            if inflow != demand {
                let (node, [inflow, demand]) = (checked!(at + 1), [inflow, demand].map(decimal));
                let what = format!("node {node} has a net inflow of {inflow} instead of {demand}");
                violations.report(None, what)?;
            }
        }
        Ok((cost, ()))
    }

    fn check_solution(&self, listed: &[Flow]) -> Result<i64, String> {
        let (arcs, mut flows) = (self.arcs(), vec![0; self.arcs().len()]);
        require_rising("arc", listed.iter().map(|flow| flow.arc), arcs.len())?;
        for &Flow { arc, tail, head, flow, .. } in listed {
            let [from, to] = [arcs[arc].tail, arcs[arc].head].map(|node| checked!(node + 1));
            let fits = (tail, head) == (from, to);
            require!(fits, "arc {arc} leads from {from} to {to}, not from {tail} to {head}");
            flows[arc] = positive_units(self.flow_scale(), flow)
                .map_err(|cause| format!("arc {arc}: the flow {cause}"))?;
        }
        Ok(cast(self.evaluate_decisions(&flows, &mut RejectFirst("arc"))?.0))
    }
}
