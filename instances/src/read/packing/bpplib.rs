//! The `bpplib` format for classic bin packing, as `docs/formats.md` describes it.

use super::{announces, instance, single_items};
use crate::read::fault::Fault;
use crate::read::tokens::Tokens;
use crate::read::{Evidence, Outline, ReadOptions};
use crate::{Instance, MAX_ITEMS, Variant};

/// Lines of two numbers are no evidence: they may be half of a file in another format.
pub(in crate::read) fn evidence(outline: &Outline) -> Option<Evidence> {
    let has_two_lines = outline.opens_with(&[1, 1]);
    if !has_two_lines && !outline.opens_with(&[2]) {
        return None;
    }
    if outline.later_widths().get(usize::from(has_two_lines)) == Some(&2) {
        return None;
    }
    let is_complete = announces(outline, outline.words - 2);
    Evidence::of(is_complete && has_two_lines, is_complete)
        .or(has_two_lines.then_some(Evidence::Opening))
}

pub(in crate::read) fn read(text: &str, options: &ReadOptions) -> Result<Instance, Fault> {
    let mut tokens = Tokens::new(text);
    let count = tokens.field("the number of items")?.whole(1..=MAX_ITEMS)?;
    let capacity = tokens.field("the capacity")?.positive()?;
    let items = single_items(&mut tokens, count)?;
    tokens.finish()?;
    instance(capacity, items, Variant::Classic, options)
}
