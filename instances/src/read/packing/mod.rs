//! The text formats for bin packing, and what they share.

pub(super) mod bpplib;
pub(super) mod conflicts;
pub(super) mod cutting_stock;
pub(super) mod setups;

use super::ReadOptions;
use super::fault::Fault;
use super::lines::{Line, Lines};
use super::tokens::Tokens;
use crate::{BinPacking, Decimal, Instance, Item, Variant};

/// Whether the first lines hold so many numbers each.
fn opens_with(text: &str, widths: &[usize]) -> bool {
    let holds = |line: Line, width| {
        line.words().count() == width && line.words().all(|word| word.parse::<Decimal>().is_ok())
    };
    let mut lines = Lines::new(text);
    widths.iter().all(|&width| lines.next().is_some_and(|line| holds(line, width)))
}

/// The first number, which counts the items in all four formats.
fn announced_count(text: &str) -> Option<usize> {
    Tokens::new(text).field("").ok()?.whole(1..=usize::MAX).ok()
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
) -> Result<Instance, Fault> {
    let capacity = options.capacity.unwrap_or(capacity);
    Ok(Instance::BinPacking(BinPacking::new(capacity, items, variant)?))
}
