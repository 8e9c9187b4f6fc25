//! The text formats for bin packing, and what they share.

pub mod bpplib;
pub mod conflicts;
pub mod cutting_stock;
pub mod setups;

use super::data::{BinPacking, Item, Variant};
use crate::text::{Fault, Number, Outline, Tokens};
use crate::{Decimal, ReadOptions};

/// Whether the first number, which counts the items in all four formats, is this one.
fn announces(outline: &Outline, items: usize) -> bool {
    items > 0 && outline.count(0) == Some(items as u64)
}

/// So many weights, as items that are named by their positions.
fn single_items(tokens: &mut Tokens, count: usize) -> Result<Vec<Item<Decimal>>, Fault> {
    let item = |position| {
        let weight = tokens.field("an item's weight")?.non_negative()?;
        Ok(Item { id: (position as u64).into(), weight, count: 1 })
    };
    (0..count).map(item).collect()
}

fn instance(
    capacity: Decimal,
    items: Vec<Item<Decimal>>,
    variant: Variant<Decimal>,
    options: &ReadOptions,
) -> Result<BinPacking, Fault> {
    let capacity = options.capacity.unwrap_or(capacity);
    Ok(BinPacking::new(capacity, items, variant)?)
}
