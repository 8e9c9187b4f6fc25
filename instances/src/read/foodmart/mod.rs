//! The `foodmart` format of Valle, Beasley and da Cunha, as `docs/formats.md` describes it.

mod layout;

use std::collections::BTreeMap;

use super::fault::Fault;
use super::limits::{MAX_ENTRIES, Total};
use super::lines::Lines;
use super::orders::{self, Basket, ListedOrder, Product};
use super::row::{Row, finish};
use super::{Evidence, Outline, ReadOptions, text};
use crate::{Instance, MAX_ORDERS, Point};

const ITEMS_PER_BOX: u64 = 40;
const BOXES_PER_TROLLEY: i64 = 8;
const HEADING: &str = "numProducts";

pub(super) fn evidence(outline: &Outline) -> Option<Evidence> {
    let [count, heading, ..] = outline.opening[..] else { return None };
    (heading.starts_with(HEADING) && count.words().nth(1).is_none()).then_some(Evidence::Signature)
}

pub(super) fn read(text: &str, options: &ReadOptions) -> Result<Instance, Fault> {
    options.refuse_geometry_changes("the foodmart format")?;
    let baskets = baskets(text)?;
    let needs = |what| Err(Fault::in_file(format!("a foodmart order file needs {what}")));
    let (layout, products) = match (&options.layout, &options.products) {
        (Some(layout), Some(products)) => (layout, products),
        (None, Some(_)) => return needs("its warehouse file: give --layout"),
        (Some(_), None) => return needs("its products file: give --products"),
        (None, None) => return needs("two more files: give --layout and --products"),
    };
    let (warehouse, locations) = text::parse_file(layout, layout::parse)?;
    let products = text::parse_file(products, |text| catalogue(text, &locations))?;

    let order = |(basket, position): (&Basket, u64)| {
        let order = basket.order(position, &products, "the products file")?;
        Ok(ListedOrder { weight: (order.items as u64).div_ceil(ITEMS_PER_BOX) as i64, ..order })
    };
    let listed = baskets.iter().zip(0..).map(order).collect::<Result<_, Fault>>()?;
    let batching = orders::batching(warehouse, BOXES_PER_TROLLEY.into(), listed, options)?;
    Ok(Instance::OrderBatching(batching.with_convention(
        "The arcs of the warehouse file, after Valle et al.: the depot is linked to every aisle.",
    )))
}

fn baskets(text: &str) -> Result<Vec<Basket>, Fault> {
    let mut lines = Lines::new(text);
    let count = Row::single(&mut lines, "the number of orders")?.whole(0..=MAX_ORDERS)?;
    lines.require(HEADING, |line| line.starts_with(HEADING).then_some(()))?;
    let mut total = Total::of_order_lines();
    let basket = |nth| {
        Row::read(&mut lines, format_args!("order {nth} of {count}"), |row| {
            Basket::parse(row, &mut total)
        })
    };
    let baskets = (1..=count).map(basket).collect::<Result<_, _>>()?;
    finish(&mut lines)?;
    Ok(baskets)
}

/// Reads the products file. `locations` has the point of each location, from 1.
fn catalogue(text: &str, locations: &[Point]) -> Result<BTreeMap<u64, Product>, Fault> {
    let mut lines = Lines::new(text);
    let count = Row::single(&mut lines, "the number of products")?.whole(0..=MAX_ENTRIES)?;
    lines.require("the heading `id location`", |line| line.starts_with("id").then_some(()))?;
    let mut products = BTreeMap::new();
    for nth in 1..=count {
        Row::read(&mut lines, format_args!("product {nth} of {count}"), |row| {
            let id = row.field("a product").whole(0..=u64::MAX)?;
            let location = row.field("a product's location").whole(1..=locations.len())?;
            match products.insert(id, Product { point: locations[location - 1], size: 1 }) {
                Some(_) => Err(row.line.fault(format!("product {id} is listed twice"))),
                None => Ok(()),
            }
        })?;
    }
    finish(&mut lines)?;
    Ok(products)
}
