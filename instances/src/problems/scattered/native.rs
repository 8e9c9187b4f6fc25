//! Scattered storage in the native format.

use serde_json::json;

use super::data::{Demand, MAX_UNITS, ScatteredRouting, Stock};
use super::unscaled::{self, UnscaledDemand};
use crate::json::{Names, Object, nested, one_a_line};
use crate::picking::{place_keys, read_floor, read_labelled_spot, warehouse_entry};
use crate::text::{Fault, MAX_ENTRIES, Number, TotalLimit};
use crate::{Problem, ReadOptions};

pub fn read(file: Object, _: Problem, options: &ReadOptions) -> Result<ScatteredRouting, Fault> {
    file.refuse(&["policy"], "to scattered-routing, whose tour is the shortest")?;
    let file = file.with_keys(&["format_version", "problem", "warehouse", "articles"])?;
    let floor = read_floor(file.required("warehouse")?, options)?;
    let units = |object: &Object, key| {
        Ok::<_, Fault>(object.read_optional(key, |n| n.whole(1..=MAX_UNITS))?.unwrap_or(1))
    };
    let stock =
        |place: &Object| Ok((read_labelled_spot(place, &floor)?, units(place, "quantity")?));
    let mut names = Names::new("article", "articles");
    let mut total = TotalLimit::new("places with stock", MAX_ENTRIES);
    let mut demand = |object: &Object| {
        let keys = ["aisle", "y", "cell", "quantity"];
        let places = object.required("stock")?.entries("a place with stock", MAX_ENTRIES)?;
        total.add(places.len()).map_err(|cause| object.fault(cause))?;
        Ok(UnscaledDemand {
            article: names.add(object)?,
            quantity: units(object, "demand")?,
            stock: places
                .map(|place| stock(&place.object(&keys)?))
                .collect::<Result<_, Fault>>()?,
        })
    };
    let keys = ["id", "demand", "stock"];
    let articles = file.required("articles")?.entries("an article", MAX_ENTRIES)?;
    let demands =
        articles.map(|value| demand(&value.object(&keys)?)).collect::<Result<_, Fault>>()?;
    unscaled::scale(&floor, options.policy, demands)
}

pub fn entries(scattered: &ScatteredRouting) -> Vec<String> {
    let (warehouse, demands) = (scattered.warehouse(), scattered.demands());
    let stock = |&Stock { point, cell, quantity }: &Stock| {
        format!(r#"{{{}, "cell": {cell}, "quantity": {quantity}}}"#, place_keys(warehouse, point))
    };
    let article = |Demand { article, quantity, stock: places }: &Demand| {
        let places = nested("stock", places.iter().map(stock));
        format!(r#"{{"id": {}, "demand": {quantity}, {places}}}"#, json!(article))
    };
    let points = demands.iter().flat_map(|demand| &demand.stock).map(|stock| stock.point);
    vec![warehouse_entry(warehouse, points), one_a_line("articles", demands.iter().map(article))]
}
