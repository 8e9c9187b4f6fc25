//! A pick list, plain or with the stock of each place.

use super::Input;
use super::by_id::ById;
use super::catalogue::Catalogue;
use super::cell::{Cell, Fact, named, quantity};
use super::columns::Column;
use super::places::{PlaceColumns, Places};
use crate::read::draft::{self, DraftDemand, DraftPick};
use crate::read::fault::Fault;
use crate::read::limits::MAX_QUANTITY;
use crate::{Instance, Problem};

pub(super) fn read(input: &Input) -> Result<Instance, Fault> {
    let (catalogue, floor, options) = (Catalogue::new(input)?, &input.layout.floor, input.options);
    let mut is_scattered = options.problem == Some(Problem::ScatteredRouting);
    for table in input.tables().filter(|_| options.problem.is_none()) {
        is_scattered |= catalogue.optional(table, Column::Stock)?.is_some();
    }
    if is_scattered {
        return draft::scattered(floor, options.policy, demands(input, &catalogue)?);
    }
    draft::routing(floor, options.policy.unwrap_or_default(), picks(input, &catalogue)?)
}

fn picks(input: &Input, catalogue: &Catalogue) -> Result<Vec<DraftPick>, Fault> {
    let (lines, sku) = (input.lines, input.lines.required(Column::Sku)?);
    // A tour does not depend on quantities, but a row that wants nothing is no pick.
    let quantities = lines.optional(Column::Quantity)?;
    lines.rows().iter().try_for_each(|row| quantity(quantities, row).map(drop))?;

    let is_named = input.options.problem.is_some();
    if is_named
        && input.products.is_none()
        && let Some(columns) = PlaceColumns::find(lines)?
    {
        let places = Places::new(input.layout)?;
        let pick = |row| Ok((sku.of(row).id()?, places.spot(columns, row)?));
        return lines.rows().iter().map(pick).collect();
    }
    let spots = catalogue.spots(match input.products {
        None => " (--problem picker-routing visits both, and scattered-routing either)",
        Some(_) => " (--problem scattered-routing visits either)",
    })?;
    Ok(catalogue.lines().map(|(sku, _)| (sku.id.clone(), spots[sku.position])).collect())
}

/// Without a column of stock, each place has all that is wanted.
fn demands(input: &Input, catalogue: &Catalogue) -> Result<Vec<DraftDemand>, Fault> {
    let wanted = wanted(input)?;
    let mut columns = Vec::new();
    for table in input.tables() {
        let stock = catalogue.optional(table, Column::Stock)?;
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
    catalogue.visit_places(|sku, spot, _, row| {
        let units = match columns[0] {
            Some(column) => column.of(row).whole(0..=MAX_QUANTITY)?,
            None => wanted[sku.id].0,
        };
        stock.entry(sku.id, Vec::new).extend((units > 0).then_some((spot, units)));
        Ok(())
    })?;
    let demand = |(article, (quantity, mention))| {
        let places = stock.get(&article).ok_or_else(|| catalogue.lacks(mention, &article, "place"));
        Ok(DraftDemand { stock: places?.clone(), article, quantity })
    };
    wanted.entries.into_iter().filter(|(_, (quantity, _))| *quantity > 0).map(demand).collect()
}

/// The demand for each SKU, and its first mention. The lines of a pick list add up, whereas rows
/// that are there for their place repeat the demand, or leave it empty.
fn wanted<'a>(Input { lines, .. }: &Input<'a>) -> Result<ById<(i64, Cell<'a>)>, Fault> {
    let (sku, quantities) = (lines.required(Column::Sku)?, lines.optional(Column::Quantity)?);
    let mut wanted = ById::new();
    let Some(places) = PlaceColumns::find(lines)? else {
        for row in lines.rows() {
            wanted.entry(&sku.of(row).id()?, || (0, sku.of(row))).0 += quantity(quantities, row)?;
        }
        return Ok(wanted);
    };

    let (mut stated, stock) = (ById::new(), lines.optional(Column::Stock)?);
    for row in lines.rows() {
        let id = sku.of(row).id()?;
        if let (Some(cell), None) = (Cell::filled(stock, row), places.first_cell(row)) {
            return Err(cell.fault("the stock of this row has no place"));
        }
        let (demand, _) = stated.entry(&id, || (Fact::default(), sku.of(row)));
        if let Some(cell) = Cell::filled(quantities, row) {
            let conflict = format_args!("SKU {} has two demands", named(&id));
            demand.state(cell.whole(0..=MAX_QUANTITY)?, cell, conflict)?;
        }
    }
    for (id, (demand, mention)) in stated.entries {
        let missing =
            || mention.fault(format!("SKU {} has no demand; 0 leaves it out", named(&id)));
        let demand = demand.value().or(quantities.is_none().then_some(1)).ok_or_else(missing)?;
        wanted.position(&id, || (demand, mention));
    }
    Ok(wanted)
}
