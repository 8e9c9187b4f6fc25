//! The keys of storage assignment.

use serde_json::json;

use super::warehouse::{self, lengths};
use super::{inline, one_a_line};
use crate::{Layout, StorageAssignment};

pub(super) fn entries(storage: &StorageAssignment) -> [String; 5] {
    let scale = storage.layout().scale();
    let (geometry, places) = match storage.layout() {
        Layout::Aisles { warehouse, points, .. } => {
            let places = points.iter().map(|&point| warehouse::place(warehouse, point));
            (warehouse::entry(warehouse, points.iter().copied()), places.collect())
        }
        Layout::Matrix(distances) => {
            let rows = (0..=distances.locations()).map(|node| lengths(scale, distances.from(node)));
            (one_a_line("distances", rows), Vec::new())
        }
    };
    let locations = storage.locations().iter().enumerate().map(|(position, location)| {
        let point = places.get(position).map(|place| format!(", {place}")).unwrap_or_default();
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
