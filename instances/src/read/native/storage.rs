//! Storage assignment in the native format.

use std::collections::BTreeSet;

use super::names::Names;
use super::value::{Object, Value};
use super::warehouse;
use crate::read::ReadOptions;
use crate::read::fault::Fault;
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
    let objects = |key, entry, most, keys: &[&str]| -> Result<Vec<_>, Fault> {
        file.required(key)?.list(entry, most)?.into_iter().map(|value| value.object(keys)).collect()
    };

    let places =
        objects("locations", "a location", MAX_LOCATIONS, &["id", "capacity", "aisle", "y"])?;
    let layout = layout(&file, &places, options)?;
    let mut location_names = Names::new("location", "locations");
    let location = |object: &Object| {
        let capacity = object.optional("capacity");
        let capacity = capacity.map_or(Ok(1), |capacity| capacity.whole(0..=MAX_LOCATIONS))?;
        Ok(Location { id: location_names.add(object)?, capacity })
    };
    let locations = places.iter().map(location).collect::<Result<_, Fault>>()?;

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
    let order = |object: &Object| {
        let id = order_names.add(object)?;
        let mut articles = BTreeSet::new();
        for line in object.required("articles")?.list("an order's article", most_lines)? {
            if !articles.insert(article_names.position(line)?) {
                return Err(line.fault(format!("the order lists article {} twice", line.quoted())));
            }
        }
        Ok(StorageOrder { id, articles: articles.into_iter().collect() })
    };
    let orders = objects("orders", "an order", MAX_ARTICLES, &["id", "articles"])?;
    let orders = orders.iter().map(order).collect::<Result<_, Fault>>()?;
    Ok(StorageAssignment::new(layout, locations, articles, orders)?)
}

fn layout(file: &Object, places: &[Object], options: &ReadOptions) -> Result<Layout, Fault> {
    let written = file.optional("policy");
    let policy = options.policy.or(written.map(Value::choice).transpose()?).unwrap_or_default();
    let policy_fault = |cause: String| match written {
        Some(written) if options.policy.is_none() => written.fault(cause),
        _ => Fault::in_file(cause),
    };
    match (file.optional("warehouse"), file.optional("distances")) {
        (Some(value), None) => {
            let (warehouse, points) = warehouse::with_points(value, places, options)?;
            if policy != Policy::Return {
                policy.validate(&warehouse).map_err(|invalid| policy_fault(invalid.0))?;
            }
            Ok(Layout::Aisles { warehouse, policy, points })
        }
        (None, Some(value)) => {
            if policy != Policy::Optimal {
                let cause = format!("a distance matrix needs the policy optimal, not {policy}");
                return Err(policy_fault(cause));
            }
            let coordinate = |place: &Object| {
                let stray = place.optional("aisle").or(place.optional("y"))?;
                Some(stray.fault("`aisle` and `y` do not apply to a distance matrix"))
            };
            places.iter().find_map(coordinate).map_or(Ok(()), Err)?;
            warehouse::distances(value, places.len(), options).map(Layout::Matrix)
        }
        (Some(_), Some(value)) => Err(value.fault("give `warehouse` or `distances`, not both")),
        (None, None) => Err(file.fault("the file lacks the key `warehouse` or `distances`")),
    }
}
