//! The route on the warehouse plan.

use pickproof_instances::PickerRouting;
use pickproof_instances::solution::Route;

use crate::output::plot::text::counted;
use crate::output::plot::tours::{Tour, panels};
use crate::output::plot::{Canvas, Draw};

impl Draw for PickerRouting {
    fn draw(&self, canvas: &mut Canvas, route: &Route) {
        let picks: Vec<_> = self.picks().iter().map(|pick| (pick.point, &pick.article)).collect();
        let detail = counted(picks.len(), "pick", "picks");
        let tour = Tour { title: "Route".into(), detail, route, picks, spare: Vec::new() };
        panels(canvas, self.warehouse(), [tour].into_iter());
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use crate::output::plot::tests::{HOSTILE, Picture, out_and_back};

    #[test]
    fn a_route_is_drawn_in_one_aisle_and_with_depot_links() {
        let linked = json!({"aisles": [0, 1], "cross_aisles": [0, 9], "depot": {"links": [2, 2]}});
        for warehouse in [json!({"aisles": [0], "cross_aisles": [0, 5]}), linked] {
            let picks = json!([{"article": HOSTILE, "aisle": 0, "y": 2}]);
            let routing = json!({"warehouse": warehouse, "picks": picks});
            let picture = Picture::of("picker-routing", routing, json!({"route": out_and_back()}));
            assert!(picture.says("</text>&\"]]>") && picture.says("length 4"));
        }
    }
}
