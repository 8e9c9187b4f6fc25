//! The load of each open site, against its capacity.

use pickproof_instances::FacilityLocation;
use pickproof_instances::solution::Facility;

use crate::output::plot::loads::{Load, bars};
use crate::output::plot::text::counted;
use crate::output::plot::{Canvas, Draw};

impl Draw for FacilityLocation {
    fn draw(&self, canvas: &mut Canvas, open: &[Facility]) {
        let load = |Facility { site, shipments, .. }: &Facility| {
            let customers = counted(shipments.len(), "customer", "customers");
            let used = shipments.iter().map(|(_, quantity)| quantity.to_f64()).sum();
            let capacity = self.quantity_scale().to_decimal(self.sites().get(*site)?.capacity);
            Some(Load {
                name: format!("Site {site}, {customers}"),
                used,
                capacity: capacity.to_f64(),
            })
        };
        let drawn = bars(canvas, "shipped", open.iter().filter_map(load));
        canvas.left_out(open.len() - drawn, "open site", "open sites");
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use crate::output::plot::tests::Picture;

    #[test]
    fn a_site_shows_its_load() {
        let customers = json!([{"demand": 2.5, "costs": [7]}]);
        let data = json!({"sites": [{"capacity": 10, "fixed_cost": 3}], "customers": customers});
        let solution = json!({"facilities": [{"site": 0, "shipments": [[0, 2.5]]}]});
        assert!(Picture::of("facility-location", data, solution).says("2.5 of 10"));
    }
}
