//! A tour as a table, and what the tables of other problems need of tours.

use std::collections::{HashMap, VecDeque};

use pickproof_instances::csv::cell;
use pickproof_instances::solution::Route;
use pickproof_instances::{Id, Pick, PickerRouting, Point, Warehouse};
use pickproof_pricing::route::Arrivals;

use crate::output::table::{Column, Role::*, Table, Tabulate, joined};

impl Tabulate for PickerRouting {
    const COLUMNS: &[Column] = &[
        ("stop", Serial),
        ("sku", Name),
        ("aisle", Derived),
        ("position", Derived),
        ("length", Derived),
    ];

    fn table(&self, route: &Route) -> Table {
        let mut table = Table::new(Self::COLUMNS);
        let picks = self.picks().iter().map(|pick| ((), pick));
        for (stop, ((), pick)) in (1..).zip(in_walk_order(self.warehouse(), route, picks)) {
            let [aisle, position] = place(self.warehouse(), Some(pick.point));
            table.row(&[&stop, &pick.article, &aisle, &position, &route.length]);
        }
        table
    }

    fn lines(&self, route: &Route) -> Vec<(String, String)> {
        vec![("picks".into(), joined(&route.picks)), walk(route)]
    }
}

/// The line of a summary with the corners of a walk.
pub fn walk(route: &Route) -> (String, String) {
    ("walk".into(), joined(route.walk.iter().map(|[x, y]| format!("({x}, {y})"))))
}

/// The aisle, and the distance from the front cross aisle.
pub fn place(warehouse: &Warehouse, point: Option<Point>) -> [String; 2] {
    let position = point.map(|point| warehouse.scale().to_decimal(point.y));
    [cell(point.map(|point| warehouse.aisle_name(point.aisle))), cell(position)]
}

/// The picks, each with its owner, in the route's order.
pub fn in_walk_order<'a, Owner>(
    warehouse: &Warehouse,
    route: &Route,
    picks: impl Iterator<Item = (Owner, &'a Pick)>,
) -> Vec<(Owner, &'a Pick)> {
    let mut by_article: HashMap<&Id, VecDeque<(Owner, &Pick)>> = HashMap::new();
    for (owner, pick) in picks {
        by_article.entry(&pick.article).or_default().push_back((owner, pick));
    }
    let units = |length| warehouse.scale().to_units(length);
    let corners = route.walk.iter().filter_map(|&[x, y]| Some([units(x)?, units(y)?]));
    let arrivals = Arrivals::new(&Vec::from_iter(corners));
    // Where one article lies at several points, only the walk tells which comes first.
    for same in by_article.values_mut() {
        if same.iter().any(|(_, pick)| pick.point != same[0].1.point) {
            let key = |(_, pick): &(Owner, &Pick)| {
                arrivals.at([warehouse.aisles()[pick.point.aisle], pick.point.y])
            };
            same.make_contiguous().sort_by_cached_key(key);
        }
    }
    route.picks.iter().filter_map(|article| by_article.get_mut(article)?.pop_front()).collect()
}

#[test]
fn an_article_at_two_points_follows_the_walk() {
    use crate::output::table::testing::*;
    use pickproof_instances::Policy;
    let picks = vec![pick("a", 3), pick("=b,\"c\"", 2), pick("a", 1)];
    let routing = PickerRouting::new(warehouse(), Policy::Optimal, picks).unwrap();
    assert_rows(
        &Instance::PickerRouting(routing),
        json!({"route": up_the_first_aisle(&["a", "=b,\"c\"", "a"])}),
        &["stop,sku,aisle,position,length", "1,a,0,1,6", r#"2,"'=b,""c""",0,2,6"#, "3,a,0,3,6"],
    );
}
