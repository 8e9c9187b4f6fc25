//! The keys of storage assignment.

use serde_json::json;

use super::{inline, one_a_line};
use crate::{Layout, Length, Point, Scale, StorageAssignment, Warehouse};

pub(super) fn entries(storage: &StorageAssignment) -> [String; 5] {
    let scale = storage.layout().scale();
    let (geometry, points) = match storage.layout() {
        Layout::Aisles { warehouse, points, .. } => (warehouse_entry(warehouse), &points[..]),
        Layout::Matrix(distances) => {
            let rows = (0..=distances.locations()).map(|node| lengths(scale, distances.from(node)));
            (one_a_line("distances", rows), &[][..])
        }
    };
    let locations = storage.locations().iter().enumerate().map(|(position, location)| {
        let point =
            |&Point { aisle, y }| format!(r#", "aisle": {aisle}, "y": {}"#, scale.to_decimal(y));
        let point = points.get(position).map(point).unwrap_or_default();
        format!(r#"{{"id": {}, "capacity": {}{point}}}"#, json!(location.id), location.capacity)
    });
    let articles = storage.articles().iter().map(|article| {
        let fixed = |at: usize| format!(r#", "location": {}"#, json!(storage.locations()[at].id));
        let fixed = article.fixed_at.map(fixed).unwrap_or_default();
        format!(r#"{{"id": {}{fixed}}}"#, json!(article.id))
    });
    let orders = storage.orders().iter().map(|order| {
        let ids = order.articles.iter().map(|&article| json!(storage.articles()[article].id));
        format!(r#"{{"id": {}, "articles": {}}}"#, json!(order.id), inline(ids))
    });
    [
        format!(r#""policy": "{}""#, storage.layout().policy()),
        geometry,
        one_a_line("locations", locations),
        one_a_line("articles", articles),
        one_a_line("orders", orders),
    ]
}

fn warehouse_entry(warehouse: &Warehouse) -> String {
    let (scale, depot) = (warehouse.scale(), warehouse.depot());
    format!(
        r#""warehouse": {{
    "aisles": {},
    "cross_aisles": {},
    "depot": {{"x": {}, "cross_aisle": {}, "distance": {}}}
  }}"#,
        lengths(scale, warehouse.aisles()),
        lengths(scale, warehouse.cross_aisles()),
        scale.to_decimal(depot.x),
        depot.cross_aisle,
        scale.to_decimal(depot.spur),
    )
}

fn lengths(scale: Scale, lengths: &[Length]) -> String {
    inline(lengths.iter().map(|&units| scale.to_decimal(units)))
}
