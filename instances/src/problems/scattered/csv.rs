//! A pick list with the stock of each place.

use super::data::ScatteredRouting;
use super::unscaled::{self, UnscaledDemand};
use crate::csv::{ById, Cell, Fact, Role, quantity_of, quoted_id};
use crate::picking::{OrderLines, PlaceColumns, SkuIndex, Tables};
use crate::text::{Fault, MAX_QUANTITY, Number};

pub fn read(tables: &Tables) -> Result<ScatteredRouting, Fault> {
    let input = &tables.order_lines()?;
    let demands = demands(input, &SkuIndex::new(input)?)?;
    unscaled::scale(&input.layout.floor, input.options.policy, demands)
}

/// Without a column of stock, each place has all that is wanted.
fn demands(input: &OrderLines, skus: &SkuIndex) -> Result<Vec<UnscaledDemand>, Fault> {
    let wanted = wanted(input)?;
    let mut columns = Vec::new();
    for table in input.tables() {
        let stock = input.optional(table, Role::Stock)?;
        let has_places = PlaceColumns::find(table)?.is_some();
        if stock.is_some() && !has_places {
            return Err(table.header_fault("the stock needs its places in the same file"));
        }
        columns.extend(has_places.then_some(stock));
    }
    if columns.len() > 1 {
        let cause = "give the places of the stock here or in the --products file, not in both";
        return Err(input.lines.header_fault(cause));
    }

    let mut stock = ById::new();
    skus.visit_places(|sku, spot, _, row| {
        let units = match columns[0] {
            Some(column) => column.of(row).whole(0..=MAX_QUANTITY)?,
            None => wanted.get(sku.id).map_or(0, |&(quantity, _)| quantity),
        };
        stock.entry(sku.id, Vec::new).extend((units > 0).then_some((spot, units)));
        Ok(())
    })?;
    let demand = |(article, (quantity, mention))| {
        let places = stock.get(&article).ok_or_else(|| skus.lacks(mention, &article, "place"));
        Ok(UnscaledDemand { stock: places?.clone(), article, quantity })
    };
    wanted.entries.into_iter().filter(|(_, (quantity, _))| *quantity > 0).map(demand).collect()
}

/// The demand for each SKU, and its first mention. The lines of a pick list add up, whereas rows
/// that are there for their place repeat the demand, or leave it empty.
fn wanted<'a>(OrderLines { lines, .. }: &OrderLines<'a>) -> Result<ById<(i64, Cell<'a>)>, Fault> {
    let (sku, quantities) = (lines.required(Role::Sku)?, lines.optional(Role::Quantity)?);
    let mut wanted = ById::new();
    let Some(places) = PlaceColumns::find(lines)? else {
        for row in lines.rows() {
            wanted.entry(&sku.of(row).id()?, || (0, sku.of(row))).0 +=
                quantity_of(quantities, row)?;
        }
        return Ok(wanted);
    };

    let (mut stated, stock) = (ById::new(), lines.optional(Role::Stock)?);
    for row in lines.rows() {
        let id = sku.of(row).id()?;
        if let (Some(cell), None) = (Cell::filled(stock, row), places.first_cell(row)) {
            return Err(cell.fault("the stock of this row has no place"));
        }
        let (demand, _) = stated.entry(&id, || (Fact::default(), sku.of(row)));
        if let Some(cell) = Cell::filled(quantities, row) {
            let conflict = format_args!("SKU {} has two demands", quoted_id(&id));
            demand.state(cell.whole(0..=MAX_QUANTITY)?, cell, conflict)?;
        }
    }
    for (id, (demand, mention)) in stated.entries {
        let missing =
            || mention.fault(format!("SKU {} has no demand; 0 leaves it out", quoted_id(&id)));
        let demand = demand.value().or(quantities.is_none().then_some(1)).ok_or_else(missing)?;
        wanted.position(&id, || (demand, mention));
    }
    Ok(wanted)
}
