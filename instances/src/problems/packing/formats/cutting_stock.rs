//! The `cutting-stock` format for items with demands, as `docs/formats.md` describes it.

use super::{announces, instance};
use crate::text::{Evidence, Fault, Number, Outline, TextLines, Words, require_end};
use crate::{BinPacking, Item, MAX_COPIES, MAX_ITEMS, Problem, Source, Variant};

pub const PROBLEMS: &[Problem] = &[Problem::BinPacking];
const COUNT: &str = "the number of items";
const CAPACITY: &str = "the capacity";

/// With both numbers of the header on one line, the file looks like the start of an OR-Library file.
pub fn evidence(outline: &Outline) -> Option<Evidence> {
    let has_two_lines = outline.opens_with(&[1, 1, 2]);
    if !has_two_lines && !outline.opens_with(&[2, 2]) {
        return None;
    }
    let widths = &outline.later_widths()[has_two_lines.into()..];
    let is_complete = widths.iter().all(|&width| width == 2) && announces(outline, widths.len());
    Evidence::of(is_complete, false).or(has_two_lines.then_some(Evidence::Opening))
}

pub fn read(Source { text, options, .. }: Source) -> Result<BinPacking, Fault> {
    let mut lines = TextLines::new(text);
    let (count, beside) = Words::read(&mut lines, COUNT, |words| {
        Ok((words.field(COUNT).whole(1..=MAX_ITEMS)?, words.optional_field(CAPACITY)))
    })?;
    let capacity = beside.map_or_else(|| Words::single(&mut lines, CAPACITY), Ok)?.positive()?;
    let item = |position| {
        Words::read(&mut lines, "a line with a weight and a demand", |words| {
            let weight = words.field("an item's weight").non_negative()?;
            let count = words.field("an item's demand").whole(1..=MAX_COPIES)?;
            Ok(Item { id: (position as u64).into(), weight, count })
        })
    };
    let items = (0..count).map(item).collect::<Result<_, _>>()?;
    require_end(&mut lines)?;
    instance(capacity, items, Variant::Classic, options)
}
