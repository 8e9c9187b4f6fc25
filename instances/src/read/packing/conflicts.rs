//! The `conflicts` format for bin packing with a conflict graph, as `docs/formats.md` describes it.

use std::collections::HashMap;

use super::{announced_count, instance, opens_with};
use crate::read::fault::Fault;
use crate::read::lines::{Line, Lines};
use crate::read::row::{self, Row};
use crate::read::tokens::line_widths;
use crate::read::{Evidence, ReadOptions};
use crate::{Instance, Item, MAX_CONFLICTS, MAX_ITEMS, Variant};

/// The mark of the format is that its lines are numbered, from 0 or 1. Pairs of numbers with other
/// ids fit the OR-Library and cutting stock formats as well.
pub(in crate::read) fn evidence(text: &str) -> Option<Evidence> {
    if !opens_with(text, &[2]) || line_widths(text).next()? < 2 {
        return None;
    }
    let ids = || {
        let id = |line: Line| line.field("", line.words().next()?).whole(0..=u64::MAX).ok();
        Lines::new(text).skip(1).map(id)
    };
    let is_numbered = (0..=1).any(|first| ids().zip(first..).all(|(id, next)| id == Some(next)));
    let is_complete =
        announced_count(text) == Some(ids().count()) && line_widths(text).all(|width| width >= 2);
    if is_numbered && is_complete {
        return Some(Evidence::Signature);
    }
    let has_no_edge = line_widths(text).all(|width| width == 2);
    Evidence::of(is_numbered || (is_complete && has_no_edge), is_complete)
}

pub(in crate::read) fn read(text: &str, options: &ReadOptions) -> Result<Instance, Fault> {
    let mut lines = Lines::new(text);
    let (count, capacity) = Row::read(&mut lines, "the number of items and the capacity", |row| {
        let count = row.field("the number of items").whole(1..=MAX_ITEMS)?;
        Ok((count, row.field("the capacity").positive()?))
    })?;
    let item_lines = lines.clone();
    let mut positions = HashMap::new();
    let item = |position| {
        Row::read(&mut lines, "a line with an item's id and weight", |row| {
            let id = row.field("an item's id").whole(0..=u64::MAX)?;
            if positions.insert(id, position).is_some() {
                return Err(row.line.fault(format!("two items have the id {id}")));
            }
            let weight = row.field("an item's weight").non_negative()?;
            row.skip_rest();
            Ok(Item { id: id.into(), weight, count: 1 })
        })
    };
    let items = (0..count).map(item).collect::<Result<_, _>>()?;
    row::finish(&mut lines)?;
    let pairs = pairs(item_lines, &positions)?;
    instance(capacity, items, Variant::Conflicts { groups: Vec::new(), pairs }, options)
}

/// The conflicts on the items' lines. `positions` has the position of each id.
fn pairs(item_lines: Lines, positions: &HashMap<u64, usize>) -> Result<Vec<[usize; 2]>, Fault> {
    let mut pairs = Vec::new();
    for (position, line) in item_lines.enumerate() {
        for word in line.words().skip(2) {
            let id = line.field("the id of an item in conflict", word).whole(0..=u64::MAX)?;
            match positions.get(&id) {
                None => return Err(line.fault(format!("no item has the id {id}"))),
                Some(&other) if other == position => {
                    return Err(line.fault(format!("item {id} is in conflict with itself")));
                }
                Some(&other) => pairs.push([position, other]),
            }
            // Each conflict may be listed at both ends.
            if pairs.len() > 2 * MAX_CONFLICTS {
                return Err(line.fault(format!("at most {MAX_CONFLICTS} conflicts are supported")));
            }
        }
    }
    Ok(pairs)
}
