//! The key `warehouse`, and the places of things in it.

use serde_json::json;

use super::inline;
use crate::{Length, Point, Scale, Warehouse};

/// `points` are all that the file will have: with the warehouse, they tell a reader the scale.
pub(super) fn entry(warehouse: &Warehouse, points: impl Iterator<Item = Point>) -> String {
    let (scale, depot) = (warehouse.scale(), warehouse.depot());
    let decimal = |units| scale.to_decimal(units);
    let depot_keys = match warehouse.depot_links() {
        Some(links) => format!(r#""links": {}"#, lengths(scale, links)),
        None => format!(
            r#""x": {}, "cross_aisle": {}, "distance": {}"#,
            decimal(depot.x),
            depot.cross_aisle,
            decimal(depot.spur)
        ),
    };
    let mut keys = vec![
        format!(r#""aisles": {}"#, lengths(scale, warehouse.aisles())),
        format!(r#""cross_aisles": {}"#, lengths(scale, warehouse.cross_aisles())),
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

pub(super) fn place(warehouse: &Warehouse, Point { aisle, y }: Point) -> String {
    let (aisle, y) = (json!(warehouse.aisle_name(aisle)), warehouse.scale().to_decimal(y));
    format!(r#""aisle": {aisle}, "y": {y}"#)
}

pub(super) fn lengths(scale: Scale, lengths: &[Length]) -> String {
    inline(lengths.iter().map(|&units| scale.to_decimal(units)))
}
