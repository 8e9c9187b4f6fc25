//! The `bpplib` format for classic bin packing, as `docs/formats.md` describes it.

use super::{announced_count, instance, opens_with, single_items};
use crate::read::fault::Fault;
use crate::read::tokens::{Tokens, line_widths};
use crate::read::{Evidence, ReadOptions};
use crate::{Instance, MAX_ITEMS, Variant};

/// Lines of two numbers are no evidence: they may be half of a file in another format.
pub(in crate::read) fn evidence(text: &str) -> Option<Evidence> {
    let has_two_lines = opens_with(text, &[1, 1]);
    if !has_two_lines && !opens_with(text, &[2]) {
        return None;
    }
    let first_width = line_widths(text).nth(has_two_lines.into());
    if first_width == Some(2) {
        return None;
    }
    let count = announced_count(text);
    let is_complete = count == Some(text.split_ascii_whitespace().count() - 2);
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
