//! The `bpplib` format for classic bin packing, as `docs/formats.md` describes it.

use super::{announces, instance, single_items};
use crate::text::{Evidence, Fault, Number, Outline, Tokens};
use crate::{BinPacking, MAX_ITEMS, Problem, Source, Variant};

pub const PROBLEMS: &[Problem] = &[Problem::BinPacking];

/// Lines of two numbers are no evidence: they may be half of a file in another format.
pub fn evidence(outline: &Outline) -> Option<Evidence> {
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

pub fn read(Source { text, options, .. }: Source) -> Result<BinPacking, Fault> {
    let mut tokens = Tokens::new(text);
    let count = tokens.field("the number of items")?.whole(1..=MAX_ITEMS)?;
    let capacity = tokens.field("the capacity")?.positive()?;
    let items = single_items(&mut tokens, count)?;
    tokens.finish()?;
    instance(capacity, items, Variant::Classic, options)
}
