//! Storage assignment in the native format.

use std::collections::BTreeSet;

use serde_json::json;

use super::data::{
    Layout, MAX_ARTICLES, MAX_MATRIX_ORDER_LINES, MAX_ORDER_LINES, MAX_STORAGE_LINES,
    StorageAssignment, StorageOrder, StoredArticle,
};
use crate::json::{Names, Object, decimals, inline, one_a_line};
use crate::picking::{
    location_objects, place_keys, read_distances, read_floor, read_locations, read_policy,
    read_spot, warehouse_entry,
};
use crate::text::{Fault, TotalLimit};
use crate::{Policy, Problem, ReadOptions, require};

const KEYS: &[&str] = &[
    "format_version",
    "problem",
    "policy",
    "warehouse",
    "distances",
    "locations",
    "articles",
    "orders",
];

pub fn read(file: Object, _: Problem, options: &ReadOptions) -> Result<StorageAssignment, Fault> {
    let file = file.with_keys(KEYS)?;
    let objects = |key, entry, most, keys: &[&str]| file.required(key)?.objects(entry, most, keys);

    let places = location_objects(file.required("locations")?)?;
    let layout = layout(&file, &places, options)?;
    let (locations, location_names) = read_locations(&places)?;

    let mut article_names = Names::new("article", "articles");
    let article = |object: &Object| {
        let location = object.optional("location").filter(|location| !location.is_null());
        let fixed_at = location.map(|location| location_names.position(location)).transpose()?;
        Ok(StoredArticle { id: article_names.add(object)?, fixed_at })
    };
    let articles = objects("articles", "an article", MAX_ARTICLES, &["id", "location"])?;
    let articles = articles.iter().map(article).collect::<Result<_, Fault>>()?;

    let mut order_names = Names::new("order", "orders");
    let most_lines = layout.warehouse().map_or(MAX_MATRIX_ORDER_LINES, |_| MAX_ORDER_LINES);
    let mut total = TotalLimit::new("order lines", MAX_STORAGE_LINES);
    let order = |object: &Object| {
        let id = order_names.add(object)?;
        let mut articles = BTreeSet::new();
        for line in object.required("articles")?.list("an order's article", most_lines)? {
            if !articles.insert(article_names.position(line)?) {
                return Err(line.fault(format!("the order lists article {} twice", line.quoted())));
            }
        }
        total.add(articles.len()).map_err(|cause| object.fault(cause))?;
        Ok(StorageOrder { id, articles: articles.into_iter().collect() })
    };
    let orders = objects("orders", "an order", MAX_ARTICLES, &["id", "articles"])?;
    let orders = orders.iter().map(order).collect::<Result<_, Fault>>()?;
    Ok(StorageAssignment::new(layout, locations, articles, orders)?)
}

fn layout(file: &Object, places: &[Object], options: &ReadOptions) -> Result<Layout, Fault> {
    match (file.optional("warehouse"), file.optional("distances")) {
        (Some(value), None) => {
            let floor = read_floor(value, options)?;
            let spots = places.iter().map(|place| read_spot(place, &floor));
            let spots = spots.collect::<Result<Vec<_>, _>>()?;
            let warehouse = floor.warehouse(spots.iter().copied())?;
            let policy = read_policy(file, options, |policy| match policy {
                Policy::Return => Ok(()),
                _ => policy.validate(&warehouse),
            })?;
            let points = spots.iter().map(|spot| spot.point_in(&warehouse)).collect();
            Ok(Layout::Aisles { warehouse, policy, points })
        }
        (None, Some(value)) => {
            read_policy(file, options, |policy| {
                require!(
                    policy == Policy::Optimal,
                    "a distance matrix needs the policy optimal, not {policy}"
                );
                Ok(())
            })?;
            let coordinate = |place: &Object| {
                let stray =
                    ["aisle", "y", "cell"].into_iter().find_map(|key| place.optional(key))?;
                Some(stray.fault("`aisle`, `y` and `cell` do not apply to a distance matrix"))
            };
            places.iter().find_map(coordinate).map_or(Ok(()), Err)?;
            read_distances(value, places.len(), options).map(Layout::Matrix)
        }
        (Some(_), Some(value)) => Err(value.fault("give `warehouse` or `distances`, not both")),
        (None, None) => Err(file.fault("the file lacks the key `warehouse` or `distances`")),
    }
}

pub fn entries(storage: &StorageAssignment) -> Vec<String> {
    let scale = storage.layout().scale();
    let (geometry, places) = match storage.layout() {
        Layout::Aisles { warehouse, points, .. } => {
            let places = points.iter().map(|&point| place_keys(warehouse, point));
            (warehouse_entry(warehouse, points.iter().copied()), places.collect())
        }
        Layout::Matrix(distances) => {
            let rows =
                (0..=distances.locations()).map(|node| decimals(scale, distances.from(node)));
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
    vec![
        format!(r#""policy": "{}""#, storage.layout().policy()),
        geometry,
        one_a_line("locations", locations),
        one_a_line("articles", articles),
        one_a_line("orders", orders),
    ]
}
