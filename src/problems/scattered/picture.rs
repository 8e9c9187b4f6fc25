//! The route on the warehouse plan, with the stock that it takes and the stock that it leaves.

use std::collections::HashSet;

use pickproof_instances::ScatteredRouting;
use pickproof_instances::solution::ScatteredTour;

use crate::output::plot::text::counted;
use crate::output::plot::tours::{Tour, panels};
use crate::output::plot::{Canvas, Draw};

impl Draw for ScatteredRouting {
    fn draw(&self, canvas: &mut Canvas, picking: &ScatteredTour) {
        let taken: HashSet<_> =
            picking.takes.iter().map(|take| (&take.article, take.aisle, take.cell)).collect();
        let (mut picks, mut spare) = (Vec::new(), Vec::new());
        for demand in self.demands() {
            for stock in &demand.stock {
                let is_taken = taken.contains(&(&demand.article, stock.point.aisle, stock.cell));
                if is_taken { &mut picks } else { &mut spare }.push((stock.point, &demand.article));
            }
        }
        let articles = counted(self.demands().len(), "article", "articles");
        let detail =
            format!("{articles}, from {} of {} places", picks.len(), picks.len() + spare.len());
        let tour = Tour { title: "Route".into(), detail, route: &picking.route, picks, spare };
        panels(canvas, self.warehouse(), [tour].into_iter());
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use crate::output::plot::tests::{HOSTILE, Picture, out_and_back, warehouse};

    #[test]
    fn the_stock_that_is_not_taken_shows() {
        let stock = [0, 2].map(|aisle| json!({"aisle": aisle, "cell": 1}));
        let data = json!({"warehouse": warehouse(), "articles": [{"id": HOSTILE, "stock": stock}]});
        let takes = json!([{"article": HOSTILE, "aisle": 0, "cell": 1, "quantity": 1}]);
        let solution = json!({"picking": {"takes": takes, "route": out_and_back()}});
        let picture = Picture::of("scattered-routing", data, solution);
        assert!(picture.says("1 of 2 places") && picture.says("not taken"));
    }
}
