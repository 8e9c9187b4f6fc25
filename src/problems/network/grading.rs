//! Submitted flows.

use pickproof_instances::NetworkFlow;
use pickproof_instances::solution::{Flow, Solution};

use crate::grade::{Entry, Gradable, Graded, ViolationList};

impl Gradable for NetworkFlow {
    fn entries(&self, flows: &[Flow]) -> Vec<Entry> {
        flows.iter().map(|own| Entry::values(&[&own.arc, &own.flow])).collect()
    }

    fn grade(&self, entries: &[Entry], violations: &mut ViolationList) -> Graded {
        let (arcs, scale) = (self.arcs(), self.flow_scale());
        let mut flows = vec![0i64; arcs.len()];
        for entry in entries {
            let [arc, flow] = entry.fields(["arc", "flow"])?;
            let flow = entry.amount(flow, scale)?;
            if let Some(arc) = violations.position(entry, arc, "arc", arcs.len())? {
                flows[arc] = flows[arc].saturating_add(flow);
            }
        }
        let (cost, ()) = violations.evaluate(self, &flows)?;
        let used = (0..arcs.len()).filter(|&at| flows[at] > 0);
        let flow = |at: usize| {
            Flow::new(at, arcs[at].tail + 1, arcs[at].head + 1, scale.to_decimal(flows[at]))
        };
        Ok((cost, Some(Solution::Flows(used.map(flow).collect()))))
    }
}
