//! A storage plan as a table.

use std::collections::HashMap;

use pickproof_instances::csv::cell;
use pickproof_instances::solution::{OrderTour, Placement, StoragePlan};
use pickproof_instances::{Id, Layout, StorageAssignment};

use crate::output::table::{Column, Role::*, Table, Tabulate, joined};
use crate::problems::routing::table::place;

impl Tabulate for StorageAssignment {
    const COLUMNS: &[Column] = &[
        ("sku", Name),
        ("location", Name),
        ("aisle", Derived),
        ("position", Derived),
        ("orders", Derived),
        ("fixed", Derived),
    ];

    fn table(&self, plan: &StoragePlan) -> Table {
        let articles: HashMap<_, usize> = self.articles().iter().map(|a| &a.id).zip(0..).collect();
        let locations: HashMap<_, usize> =
            self.locations().iter().map(|l| &l.id).zip(0..).collect();
        let (mut table, mut demand) = (Table::new(Self::COLUMNS), vec![0usize; articles.len()]);
        self.orders().iter().flat_map(|order| &order.articles).for_each(|&at| demand[at] += 1);
        let point = |location: &Id| match self.layout() {
            Layout::Aisles { points, .. } => locations.get(location).map(|&at| points[at]),
            Layout::Matrix(_) => None,
        };
        let mut placements = Vec::from_iter(&plan.placements);
        placements.sort_by_cached_key(|own| (point(&own.location), locations.get(&own.location)));
        for Placement { article, location, .. } in placements {
            let place = self.layout().warehouse().map(|own| place(own, point(location)));
            let [aisle, position] = place.unwrap_or_default();
            let at = articles.get(article);
            let orders = cell(at.map(|&at| demand[at]));
            let is_fixed = at.is_some_and(|&at| self.articles()[at].fixed_at.is_some());
            table.row(&[article, location, &aisle, &position, &orders, &is_fixed]);
        }
        table
    }

    fn lines(&self, plan: &StoragePlan) -> Vec<(String, String)> {
        let placements = plan.placements.iter().map(|Placement { article, location, .. }| {
            (format!("article {article}"), format!("at {location}"))
        });
        let tours = plan.tours.iter().map(|OrderTour { order, route, .. }| {
            let picks = joined(&route.picks);
            (format!("order {order}"), format!("length {}, picks {picks}", route.length))
        });
        placements.chain(tours).collect()
    }
}

#[test]
fn placements_run_along_the_aisles() {
    use crate::output::table::testing::*;
    let native = json!({
        "format_version": 1, "problem": "storage-assignment",
        "warehouse": {"aisles": [0, 2], "cross_aisles": [0, 6]},
        "locations": [{"id": "B", "aisle": 1, "y": 1}, {"id": "@A", "aisle": 0, "y": 2.5}],
        "articles": [{"id": "tea", "location": "B"}, {"id": "jam"}],
        "orders": [{"id": 0, "articles": ["jam"]}],
    });
    let placements =
        json!([{"article": "tea", "location": "B"}, {"article": "jam", "location": "@A"}]);
    assert_rows(
        &read(Format::Json, native),
        json!({"storage": {"placements": placements, "tours": []}}),
        &["sku,location,aisle,position,orders,fixed", "jam,'@A,0,2.5,1,false", "tea,B,1,1,0,true"],
    );
}
