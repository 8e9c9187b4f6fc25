//! Order lines whose SKUs are to be given locations.

use std::collections::BTreeSet;

use super::Input;
use super::by_id::ById;
use super::cell::{Cell, Fact, named};
use super::columns::Column;
use super::places::LocationIndex;
use crate::read::fault::Fault;
use crate::{Instance, Layout, MAX_ARTICLES, StorageAssignment, StorageOrder, StoredArticle};

/// Every SKU of the products file needs a location too, even if no order names it.
pub(super) fn read(input: &Input) -> Result<Instance, Fault> {
    let locations = input.layout.storage_locations()?;
    let index = LocationIndex::new(&locations)?;
    let mut articles = ById::new();
    for table in input.tables() {
        let sku = table.required(Column::Sku)?.limit("SKUs", MAX_ARTICLES)?;
        let fixed = table.optional(Column::FixedLocation)?;
        for row in table.rows() {
            let id = sku.of(row).id()?;
            let location = articles.entry(&id, Fact::default);
            if let Some(cell) = Cell::filled(fixed, row) {
                let conflict = format_args!("SKU {} is fixed at two locations", named(&id));
                location.state(index.position(cell)?, cell, conflict)?;
            }
        }
    }

    let order = input.lines.required(Column::Order)?.limit("orders", MAX_ARTICLES)?;
    let sku = input.lines.required(Column::Sku)?;
    let mut orders = ById::new();
    for row in input.lines.rows() {
        let article = articles.position(&sku.of(row).id()?, Fact::default);
        orders.entry(&order.of(row).id()?, BTreeSet::new).insert(article);
    }
    let orders = orders.entries.into_iter();
    let orders = orders.map(|(id, lines)| StorageOrder { id, articles: Vec::from_iter(lines) });
    let articles = articles.entries.into_iter();
    let articles = articles.map(|(id, location)| StoredArticle { id, fixed_at: location.value() });

    let (locations, spots): (Vec<_>, Vec<_>) = locations.into_iter().unzip();
    let warehouse = input.layout.floor.warehouse(spots.iter().copied())?;
    let points = spots.iter().map(|spot| spot.point_in(&warehouse)).collect();
    let policy = input.options.policy.unwrap_or_default();
    let layout = Layout::Aisles { warehouse, policy, points };
    let storage = StorageAssignment::new(layout, locations, articles.collect(), orders.collect())?;
    Ok(Instance::StorageAssignment(storage))
}
