//! The `foodmart` format of Valle, Beasley and da Cunha, as `docs/formats.md` describes it.

mod layout;

use std::collections::BTreeMap;

use super::orders::{self, Basket, ListedOrder, Product};
use crate::text::{
    Evidence, Fault, MAX_ENTRIES, Number, Outline, TextLines, TotalLimit, Words, parse_file,
    require_end,
};
use crate::{MAX_ORDERS, OrderBatching, Point, Problem, ReadOption, Source};

pub const PROBLEMS: &[Problem] = &[Problem::OrderBatching, Problem::MinMaxBatching];
const ITEMS_PER_BOX: u64 = 40;
const BOXES_PER_TROLLEY: i64 = 8;
const HEADING: &str = "numProducts";

pub fn evidence(outline: &Outline) -> Option<Evidence> {
    let [count, heading, ..] = outline.opening[..] else { return None };
    (heading.starts_with(HEADING) && count.words().nth(1).is_none()).then_some(Evidence::Signature)
}

pub fn read(Source { text, options, .. }: Source) -> Result<OrderBatching, Fault> {
    options.refuse(ReadOption::GEOMETRY, "the foodmart format")?;
    let baskets = baskets(text)?;
    let needs = |what| Err(Fault::in_file(format!("a foodmart order file needs {what}")));
    let (layout, products) = match (&options.layout, &options.products) {
        (Some(layout), Some(products)) => (layout, products),
        (None, Some(_)) => return needs("its warehouse file: give --layout"),
        (Some(_), None) => return needs("its products file: give --products"),
        (None, None) => return needs("two more files: give --layout and --products"),
    };
    let (warehouse, locations) = parse_file(layout, layout::parse)?;
    let products = parse_file(products, |text| placed_products(text, &locations))?;

    let order = |(basket, position): (&Basket, u64)| {
        let order = basket.order(position, &products, "the products file")?;
        Ok(ListedOrder { weight: (order.items as u64).div_ceil(ITEMS_PER_BOX) as i64, ..order })
    };
    let listed = baskets.iter().zip(0..).map(order).collect::<Result<_, Fault>>()?;
    let batching = orders::batching(warehouse, BOXES_PER_TROLLEY.into(), listed, options)?;
    Ok(batching.with_convention(
        "The arcs of the warehouse file, after Valle et al.: the depot is linked to every aisle.",
    ))
}

fn baskets(text: &str) -> Result<Vec<Basket>, Fault> {
    let mut lines = TextLines::new(text);
    let count = Words::single(&mut lines, "the number of orders")?.whole(0..=MAX_ORDERS)?;
    lines.require(HEADING, |line| line.starts_with(HEADING).then_some(()))?;
    let mut total = TotalLimit::of_order_lines();
    let basket = |nth| {
        Words::read(&mut lines, format_args!("order {nth} of {count}"), |words| {
            Basket::parse(words, &mut total)
        })
    };
    let baskets = (1..=count).map(basket).collect::<Result<_, _>>()?;
    require_end(&mut lines)?;
    Ok(baskets)
}

/// Reads the products file. `locations` has the point of each location, from 1.
fn placed_products(text: &str, locations: &[Point]) -> Result<BTreeMap<u64, Product>, Fault> {
    let mut lines = TextLines::new(text);
    let count = Words::single(&mut lines, "the number of products")?.whole(0..=MAX_ENTRIES)?;
    lines.require("the heading `id location`", |line| line.starts_with("id").then_some(()))?;
    let products = orders::read_products(&mut lines, count, |words| {
        let location = words.field("a product's location").whole(1..=locations.len())?;
        Ok(Product { point: locations[location - 1], size: 1 })
    })?;
    require_end(&mut lines)?;
    Ok(products)
}
