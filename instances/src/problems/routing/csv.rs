//! A pick list.

use super::data::PickerRouting;
use crate::Fault;
use crate::csv::{Role, quantity_of};
use crate::picking::{OrderLines, PlaceColumns, Places, SkuIndex, Tables, UnscaledPick};

pub fn read(tables: &Tables) -> Result<PickerRouting, Fault> {
    let input = &tables.order_lines()?;
    let picks = picks(input, &SkuIndex::new(input)?)?;
    PickerRouting::on(&input.layout.floor, input.options.policy.unwrap_or_default(), picks)
}

fn picks(input: &OrderLines, skus: &SkuIndex) -> Result<Vec<UnscaledPick>, Fault> {
    let (lines, sku) = (input.lines, input.lines.required(Role::Sku)?);
    // A tour does not depend on quantities, but a row that wants nothing is no pick.
    let quantities = lines.optional(Role::Quantity)?;
    lines.rows().iter().try_for_each(|row| quantity_of(quantities, row).map(drop))?;

    let is_named = input.options.problem.is_some();
    if is_named
        && input.products.is_none()
        && let Some(columns) = PlaceColumns::find(lines)?
    {
        let places = Places::new(input.layout)?;
        let pick = |row| Ok((sku.of(row).id()?, places.spot(columns, row)?));
        return lines.rows().iter().map(pick).collect();
    }
    let spots = skus.spots(match input.products {
        None => " (--problem picker-routing visits both, and scattered-routing either)",
        Some(_) => " (--problem scattered-routing visits either)",
    })?;
    Ok(skus.lines().map(|(sku, _)| (sku.id.clone(), spots[sku.position])).collect())
}
