//! Order lines whose SKUs are to be given locations.

use std::collections::BTreeSet;

use super::data::{Layout, MAX_ARTICLES, StorageAssignment, StorageOrder, StoredArticle};
use crate::csv::{ById, Cell, Fact, Role, quoted_id};
use crate::picking::{LayoutFile, LocationIndex, Spot, Tables};
use crate::{Fault, Id, Location, MAX_LOCATIONS};

/// Every SKU of the products file needs a location too, even if no order names it.
pub fn read(tables: &Tables) -> Result<StorageAssignment, Fault> {
    let input = &tables.order_lines()?;
    let locations = locations(input.layout)?;
    let index = LocationIndex::new(&locations)?;
    let mut articles = ById::new();
    for table in input.tables() {
        let sku = table.required(Role::Sku)?.limit("SKUs", MAX_ARTICLES)?;
        let fixed = table.optional(Role::FixedLocation)?;
        for row in table.rows() {
            let id = sku.of(row).id()?;
            let location = articles.entry(&id, Fact::default);
            if let Some(cell) = Cell::filled(fixed, row) {
                let conflict = format_args!("SKU {} is fixed at two locations", quoted_id(&id));
                location.state(index.position(cell)?, cell, conflict)?;
            }
        }
    }

    let order = input.lines.required(Role::Order)?.limit("orders", MAX_ARTICLES)?;
    let sku = input.lines.required(Role::Sku)?;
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
    Ok(StorageAssignment::new(layout, locations, articles.collect(), orders.collect())?)
}

/// The named locations, or else one for each cell of each aisle.
fn locations(layout: &LayoutFile) -> Result<Vec<(Location, Spot)>, Fault> {
    let LayoutFile { floor, locations, cell_capacity, .. } = layout;
    if !locations.is_empty() {
        return Ok(locations.clone());
    }
    let count = floor.aisles.len() * floor.cells.len();
    if !(1..=MAX_LOCATIONS).contains(&count) {
        return Err(Fault::in_file(format!(
            "storage assignment needs a layout with `locations`, or with 1 to {MAX_LOCATIONS} \
             `cells` in all its aisles; this one has {count}"
        )));
    }
    let warehouse = floor.warehouse([])?;
    let location = |(aisle, cell)| {
        // A spreadsheet would turn `2-5` or `2/5` into a date.
        let id = Id::Text(format!("{}_{cell}", warehouse.aisle_name(aisle)));
        (Location { id, capacity: *cell_capacity }, floor.cell(aisle, cell))
    };
    let cells = |aisle| floor.cell_numbers().map(move |cell| (aisle, cell));
    Ok((0..floor.aisles.len()).flat_map(cells).map(location).collect())
}
