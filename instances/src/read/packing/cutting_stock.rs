//! The `cutting-stock` format for items with demands, as `docs/formats.md` describes it.

use super::{announces, instance};
use crate::read::fault::Fault;
use crate::read::lines::Lines;
use crate::read::row::{self, Row};
use crate::read::{Evidence, Outline, ReadOptions};
use crate::{Instance, Item, MAX_COPIES, MAX_ITEMS, Variant};

const COUNT: &str = "the number of items";
const CAPACITY: &str = "the capacity";

/// With both numbers of the header on one line, the file looks like the start of an OR-Library file.
pub(in crate::read) fn evidence(outline: &Outline) -> Option<Evidence> {
    let has_two_lines = outline.opens_with(&[1, 1, 2]);
    if !has_two_lines && !outline.opens_with(&[2, 2]) {
        return None;
    }
    let widths = &outline.later_widths()[has_two_lines.into()..];
    let is_complete = widths.iter().all(|&width| width == 2) && announces(outline, widths.len());
    Evidence::of(is_complete, false).or(has_two_lines.then_some(Evidence::Opening))
}

pub(in crate::read) fn read(text: &str, options: &ReadOptions) -> Result<Instance, Fault> {
    let mut lines = Lines::new(text);
    let (count, beside) = Row::read(&mut lines, COUNT, |row| {
        Ok((row.field(COUNT).whole(1..=MAX_ITEMS)?, row.optional_field(CAPACITY)))
    })?;
    let capacity = beside.map_or_else(|| Row::single(&mut lines, CAPACITY), Ok)?.positive()?;
    let item = |position| {
        Row::read(&mut lines, "a line with a weight and a demand", |row| {
            let weight = row.field("an item's weight").non_negative()?;
            let count = row.field("an item's demand").whole(1..=MAX_COPIES)?;
            Ok(Item { id: (position as u64).into(), weight, count })
        })
    };
    let items = (0..count).map(item).collect::<Result<_, _>>()?;
    row::finish(&mut lines)?;
    instance(capacity, items, Variant::Classic, options)
}
