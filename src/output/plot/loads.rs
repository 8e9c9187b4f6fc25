//! The loads of open sites and of used arcs, against their capacities.

use pickproof_instances::solution::{Facility, Flow};
use pickproof_instances::{FacilityLocation, NetworkFlow};

use super::area::Area;
use super::canvas::{Canvas, Symbol};
use super::font::PLAIN;
use super::palette::{BLUE, INK, RACK};
use super::wording::{counted, rounded};

const MAX_ROWS: usize = 100;

struct Load {
    name: String,
    used: f64,
    capacity: f64,
}

pub fn facilities(canvas: &mut Canvas, location: &FacilityLocation, facilities: &[Facility]) {
    let load = |Facility { site, shipments, .. }: &Facility| {
        let capacity = location.sites().get(*site)?.capacity;
        Some(Load {
            name: format!("Site {site}, {}", counted(shipments.len(), "customer", "customers")),
            used: shipments.iter().map(|(_, quantity)| quantity.to_f64()).sum(),
            capacity: location.quantity_scale().to_decimal(capacity).to_f64(),
        })
    };
    let loads: Vec<_> = facilities.iter().take(MAX_ROWS).filter_map(load).collect();
    draw(canvas, "shipped", &loads);
    canvas.left_out(facilities.len() - loads.len(), "open site", "open sites");
}

pub fn flows(canvas: &mut Canvas, network: &NetworkFlow, flows: &[Flow]) {
    let load = |Flow { arc, tail, head, flow, .. }: &Flow| {
        Some(Load {
            name: format!("Arc {arc}, node {tail} to {head}"),
            used: flow.to_f64(),
            capacity: network.flow_scale().to_decimal(network.arcs().get(*arc)?.capacity).to_f64(),
        })
    };
    let loads: Vec<_> = flows.iter().take(MAX_ROWS).filter_map(load).collect();
    draw(canvas, "flow", &loads);
    canvas.left_out(flows.len() - loads.len(), "used arc", "used arcs");
}

fn draw(canvas: &mut Canvas, quantity: &str, loads: &[Load]) {
    canvas.legend(&[(Symbol::Square(BLUE), quantity), (Symbol::Square(RACK), "spare capacity")]);
    let figures = |load: &Load| format!("{} of {}", rounded(load.used), rounded(load.capacity));
    let most = |of: &dyn Fn(&Load) -> f64| loads.iter().map(of).fold(f64::MIN_POSITIVE, f64::max);
    let left = most(&|load| PLAIN.width(&load.name)) + 10.0;
    let right = most(&|load| PLAIN.width(&figures(load))) + 10.0;
    let largest = most(&|load| load.capacity.max(load.used));
    canvas.row(4.0);
    for load in loads {
        let row = canvas.row(22.0);
        let full = row.inset(left, 3.0, right, 3.0);
        canvas.group("load", |canvas| {
            canvas.text([row.left, row.centre()[1]], PLAIN.coloured(INK), &load.name);
            canvas.text([row.right(), row.centre()[1]], PLAIN.flush_right(), &figures(load));
            for (value, fill) in [(load.capacity, RACK), (load.used, BLUE)] {
                canvas.rectangle(
                    Area { width: full.width * value / largest, ..full },
                    fill,
                    "none",
                );
            }
        });
    }
}
