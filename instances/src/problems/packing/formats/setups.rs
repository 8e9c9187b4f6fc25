//! The `setups` format for bin packing with setups, as `docs/formats.md` describes it.

use super::{instance, single_items};
use crate::text::{Evidence, Fault, Number, Outline, Tokens};
use crate::{BinPacking, MAX_ITEMS, Problem, SetupClass, Source, Variant};

pub const PROBLEMS: &[Problem] = &[Problem::SetupPacking];

pub fn evidence(outline: &Outline) -> Option<Evidence> {
    let is_complete = |([items, classes], rest): ([u64; 2], u64)| 2 + 3 * classes + items == rest;
    let is_complete = outline.counts_and_rest().is_some_and(is_complete);
    let evidence = if is_complete { Evidence::Signature } else { Evidence::Opening };
    outline.opens_with(&[4, 3]).then_some(evidence)
}

pub fn read(Source { text, options, .. }: Source) -> Result<BinPacking, Fault> {
    let mut tokens = Tokens::new(text);
    let announced = tokens.field("the number of items")?;
    let count = announced.whole(1..=MAX_ITEMS)?;
    let class_count = tokens.field("the number of classes")?.whole(1..=MAX_ITEMS)?;
    let capacity = tokens.field("the capacity")?.positive()?;
    let bin_cost = tokens.field("the bin cost")?.positive()?;

    let (mut classes, mut class_of) = (Vec::new(), Vec::new());
    for class in 0..class_count {
        let negated = tokens.field("a class's first number")?;
        let negated = negated.decimal("minus its setup cost", |number| number <= 0.into())?;
        let cost = negated.checked_mul((-1).into()).expect("the sign adds no digit");
        let weight = tokens.field("a class's setup weight")?.non_negative()?;
        classes.push(SetupClass { id: (class as u64).into(), weight, cost });

        let size = tokens.field("a class's number of items")?;
        let total = class_of.len() + size.whole(0..=MAX_ITEMS)?;
        if total > count || (total < count && class + 1 == class_count) {
            let cause = format!(
                "the classes up to here have {total} items, but line {} announces {count}",
                announced.line
            );
            return Err(Fault::at(size.line, cause));
        }
        class_of.resize(total, class);
    }
    let items = single_items(&mut tokens, count)?;
    tokens.finish()?;
    instance(capacity, items, Variant::Setups { bin_cost, classes, class_of }, options)
}
