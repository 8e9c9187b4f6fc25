//! The `conflicts` format for bin packing with a conflict graph, as `docs/formats.md` describes it.

use std::collections::HashMap;

use super::{announces, instance};
use crate::text::{
    Evidence, Fault, Number, Outline, TextLines, Words, has_final_line_end, line_at, require_end,
};
use crate::{BinPacking, Item, MAX_CONFLICTS, MAX_ITEMS, Problem, Source, Variant};

pub const PROBLEMS: &[Problem] = &[Problem::ConflictPacking];

/// The mark of the format is that its lines are numbered, from 0 or 1. Pairs of numbers with other
/// ids fit the OR-Library and cutting stock formats as well.
pub fn evidence(outline: &Outline) -> Option<Evidence> {
    let widths = outline.later_widths();
    if !outline.opens_with(&[2]) || *widths.first()? < 2 {
        return None;
    }
    let is_complete = announces(outline, widths.len()) && widths.iter().all(|&width| width >= 2);
    if outline.is_numbered() && is_complete {
        return Some(Evidence::Signature);
    }
    let has_no_edge = widths.iter().all(|&width| width == 2);
    Evidence::of(outline.is_numbered() || (is_complete && has_no_edge), is_complete)
}

pub fn read(Source { text, options, .. }: Source) -> Result<BinPacking, Fault> {
    let mut lines = TextLines::new(text);
    let (count, capacity) =
        Words::read(&mut lines, "the number of items and the capacity", |words| {
            let count = words.field("the number of items").whole(1..=MAX_ITEMS)?;
            Ok((count, words.field("the capacity").positive()?))
        })?;
    let item_lines = lines.clone();
    let mut positions = HashMap::new();
    let item = |position| {
        Words::read(&mut lines, "a line with an item's id and weight", |words| {
            let id = words.field("an item's id").whole(0..=u64::MAX)?;
            if positions.insert(id, position).is_some() {
                return Err(words.line.fault(format!("two items have the id {id}")));
            }
            let weight = words.field("an item's weight").non_negative()?;
            words.skip_rest();
            Ok(Item { id: id.into(), weight, count: 1 })
        })
    };
    let items = (0..count).map(item).collect::<Result<_, _>>()?;
    require_end(&mut lines)?;
    let mut pairs = pairs(item_lines, &positions)?;
    if !has_final_line_end(text) && lacks_only_last_reverses(&mut pairs, count - 1) {
        return Err(Fault::at(
            line_at(text, text.len()),
            "the file seems cut off: all conflicts stand at both their ends, except some of this \
             item. If that is meant, end the line with a line break",
        ));
    }
    instance(capacity, items, Variant::Conflicts { groups: Vec::new(), pairs }, options)
}

/// The conflicts on the items' lines. `positions` has the position of each id.
fn pairs(item_lines: TextLines, positions: &HashMap<u64, usize>) -> Result<Vec<[usize; 2]>, Fault> {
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

/// Whether other items list their conflicts at both ends, and the last one departs from that.
fn lacks_only_last_reverses(pairs: &mut [[usize; 2]], last: usize) -> bool {
    pairs.sort_unstable();
    let has_reverse = |&[item, other]: &[usize; 2]| pairs.binary_search(&[other, item]).is_ok();
    let mut of_others = pairs.iter().filter(|pair| !pair.contains(&last)).peekable();
    of_others.peek().is_some()
        && of_others.all(has_reverse)
        && !pairs.iter().filter(|pair| pair[1] == last).all(has_reverse)
}
