//! Storage assignment in the native format.

use std::collections::BTreeSet;

use super::names::Names;
use super::object::Object;
use super::value::Value;
use super::{matrix, warehouse};
use crate::instance::require;
use crate::read::ReadOptions;
use crate::read::fault::Fault;
use crate::read::limits::{MAX_STORAGE_LINES, Total};
use crate::{
    Layout, Location, MAX_ARTICLES, MAX_LOCATIONS, MAX_MATRIX_ORDER_LINES, MAX_ORDER_LINES, Policy,
    StorageAssignment, StorageOrder, StoredArticle,
};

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

pub(super) fn read(file: Object, options: &ReadOptions) -> Result<StorageAssignment, Fault> {
    let file = file.with_keys(KEYS)?;
    let objects = |key, entry, most, keys: &[&str]| file.required(key)?.objects(entry, most, keys);

    let places = location_objects(file.required("locations")?)?;
    let layout = layout(&file, &places, options)?;
    let (locations, location_names) = locations(&places)?;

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
    let mut total = Total::new("order lines", MAX_STORAGE_LINES);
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

pub(super) fn location_objects(list: Value) -> Result<Vec<Object>, Fault> {
    list.objects("a location", MAX_LOCATIONS, &["id", "capacity", "aisle", "y", "cell"])
}

pub(super) fn locations(places: &[Object]) -> Result<(Vec<Location>, Names), Fault> {
    let mut names = Names::new("location", "locations");
    let location = |object: &Object| {
        let capacity = object.read_optional("capacity", |value| value.whole(0..=MAX_LOCATIONS))?;
        Ok(Location { id: names.add(object)?, capacity: capacity.unwrap_or(1) })
    };
    Ok((places.iter().map(location).collect::<Result<_, Fault>>()?, names))
}

fn layout(file: &Object, places: &[Object], options: &ReadOptions) -> Result<Layout, Fault> {
    match (file.optional("warehouse"), file.optional("distances")) {
        (Some(value), None) => {
            let floor = warehouse::floor(value, options)?;
            let spots = places.iter().map(|place| warehouse::spot(place, &floor));
            let spots = spots.collect::<Result<Vec<_>, _>>()?;
            let warehouse = floor.warehouse(spots.iter().copied())?;
            let policy = warehouse::policy(file, options, |policy| match policy {
                Policy::Return => Ok(()),
                _ => policy.validate(&warehouse),
            })?;
            let points = spots.iter().map(|spot| spot.point_in(&warehouse)).collect();
            Ok(Layout::Aisles { warehouse, policy, points })
        }
        (None, Some(value)) => {
            warehouse::policy(file, options, |policy| {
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
            matrix::distances(value, places.len(), options).map(Layout::Matrix)
        }
        (Some(_), Some(value)) => Err(value.fault("give `warehouse` or `distances`, not both")),
        (None, None) => Err(file.fault("the file lacks the key `warehouse` or `distances`")),
    }
}
