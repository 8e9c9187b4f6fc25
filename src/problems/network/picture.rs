//! The flow on each used arc, against its capacity.

use pickproof_instances::NetworkFlow;
use pickproof_instances::solution::Flow;

use crate::output::plot::loads::{Load, bars};
use crate::output::plot::{Canvas, Draw};

impl Draw for NetworkFlow {
    fn draw(&self, canvas: &mut Canvas, flows: &[Flow]) {
        let load = |Flow { arc, tail, head, flow, .. }: &Flow| {
            let name = format!("Arc {arc}, node {tail} to {head}");
            let capacity = self.flow_scale().to_decimal(self.arcs().get(*arc)?.capacity).to_f64();
            Some(Load { name, used: flow.to_f64(), capacity })
        };
        let drawn = bars(canvas, "flow", flows.iter().filter_map(load));
        canvas.left_out(flows.len() - drawn, "used arc", "used arcs");
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use crate::output::plot::tests::Picture;

    #[test]
    fn an_arc_shows_its_flow() {
        let arcs = json!([{"from": 0, "to": 1, "capacity": 4}]);
        let data = json!({"nodes": [{"demand": -4}, {"demand": 4}], "arcs": arcs});
        let solution = json!({"flows": [{"arc": 0, "tail": 1, "head": 2, "flow": 4}]});
        assert!(Picture::of("network-flow", data, solution).says("4 of 4"));
    }
}
