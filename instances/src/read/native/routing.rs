//! Picker routing, plain and with scattered storage, in the native format.

use super::names::Names;
use super::object::Object;
use super::value::Value;
use super::warehouse;
use crate::read::ReadOptions;
use crate::read::draft::{self, DraftDemand, DraftPick};
use crate::read::fault::Fault;
use crate::read::floor::Floor;
use crate::read::limits::{MAX_ENTRIES, Total};
use crate::{Instance, MAX_UNITS, Policy};

pub(super) fn plain(file: Object, options: &ReadOptions) -> Result<Instance, Fault> {
    let file = file.with_keys(&["format_version", "problem", "policy", "warehouse", "picks"])?;
    let (floor, policy) = floor_and_policy(&file, options)?;
    draft::routing(&floor, policy, picks(file.required("picks")?, &floor)?)
}

pub(super) fn scattered(file: Object, options: &ReadOptions) -> Result<Instance, Fault> {
    file.refuse(&["policy"], "to scattered-routing, whose tour is the shortest")?;
    let file = file.with_keys(&["format_version", "problem", "warehouse", "articles"])?;
    let floor = warehouse::floor(file.required("warehouse")?, options)?;
    let units = |object: &Object, key| {
        Ok::<_, Fault>(object.read_optional(key, |n| n.whole(1..=MAX_UNITS))?.unwrap_or(1))
    };
    let stock =
        |place: &Object| Ok((warehouse::labelled_spot(place, &floor)?, units(place, "quantity")?));
    let mut names = Names::new("article", "articles");
    let mut total = Total::new("places with stock", MAX_ENTRIES);
    let mut demand = |object: &Object| {
        let keys = ["aisle", "y", "cell", "quantity"];
        let places = object.required("stock")?.entries("a place with stock", MAX_ENTRIES)?;
        total.add(places.len()).map_err(|cause| object.fault(cause))?;
        Ok(DraftDemand {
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
    draft::scattered(&floor, options.policy, demands)
}

pub(super) fn floor_and_policy(
    file: &Object,
    options: &ReadOptions,
) -> Result<(Floor, Policy), Fault> {
    let floor = warehouse::floor(file.required("warehouse")?, options)?;
    let empty = floor.warehouse([])?;
    Ok((floor, warehouse::policy(file, options, |policy| policy.validate(&empty))?))
}

pub(super) fn picks(list: Value, floor: &Floor) -> Result<Vec<DraftPick>, Fault> {
    let pick = |value: Value| {
        let object = value.object(&["article", "aisle", "y", "cell"])?;
        Ok((object.required("article")?.id()?, warehouse::spot(&object, floor)?))
    };
    list.entries("a pick", MAX_ENTRIES)?.map(pick).collect()
}
