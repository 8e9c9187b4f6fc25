//! Writing the key `warehouse`, and the places of things in it.

use serde_json::json;

use crate::json::{decimals, inline};
use crate::{Pick, Point, Scale, Warehouse};

/// `points` are all that the file will have: with the warehouse, they tell a reader the scale.
pub fn warehouse_entry(warehouse: &Warehouse, points: impl Iterator<Item = Point>) -> String {
    let (scale, depot) = (warehouse.scale(), warehouse.depot());
    let decimal = |units| scale.to_decimal(units);
    let depot_keys = match warehouse.depot_links() {
        Some(links) => format!(r#""links": {}"#, decimals(scale, links)),
        None => format!(
            r#""x": {}, "cross_aisle": {}, "distance": {}"#,
            decimal(depot.x),
            depot.cross_aisle,
            decimal(depot.spur)
        ),
    };
    let mut keys = vec![
        format!(r#""aisles": {}"#, decimals(scale, warehouse.aisles())),
        format!(r#""cross_aisles": {}"#, decimals(scale, warehouse.cross_aisles())),
        format!(r#""depot": {{{depot_keys}}}"#),
    ];
    if let Some(names) = warehouse.aisle_names() {
        keys.push(format!(r#""aisle_names": {}"#, inline(names.iter().map(|name| json!(name)))));
    }
    let links = warehouse.depot_links().unwrap_or_default();
    let own =
        [warehouse.aisles(), warehouse.cross_aisles(), links, &[depot.x, depot.spur]].concat();
    if Scale::fitting(own.into_iter().chain(points.map(|point| point.y)).map(decimal)) != scale {
        keys.push(format!(r#""length_unit": {}"#, decimal(1)));
    }
    format!("\"warehouse\": {{\n    {}\n  }}", keys.join(",\n    "))
}

pub fn place_keys(warehouse: &Warehouse, Point { aisle, y }: Point) -> String {
    let (aisle, y) = (json!(warehouse.aisle_name(aisle)), warehouse.scale().to_decimal(y));
    format!(r#""aisle": {aisle}, "y": {y}"#)
}

pub fn pick_object(warehouse: &Warehouse, Pick { article, point }: &Pick) -> String {
    format!(r#"{{"article": {}, {}}}"#, json!(article), place_keys(warehouse, *point))
}
