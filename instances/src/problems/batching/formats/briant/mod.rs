//! The `briant` format, with a warehouse as a graph, as `docs/formats.md` describes it.

mod header;
mod labels;
mod warehouse;

use std::collections::BTreeMap;

use super::orders::{self, Basket, ListedOrder, Product};
use crate::text::{
    Evidence, Fault, Field, Number, Outline, TextLines, TotalLimit, Words, require_end,
};
use crate::{
    Decimal, InvalidInstance, MAX_ORDERS, MAX_WEIGHT, OrderBatching, Problem, ReadOption, Source,
    Times,
};
use header::{Header, Kind};
use labels::{is_label, require_label, value};

pub const PROBLEMS: &[Problem] =
    &[Problem::OrderBatching, Problem::MinMaxBatching, Problem::DeadlineBatching];

pub fn evidence(outline: &Outline) -> Option<Evidence> {
    let first = *outline.opening.first()?;
    (is_label(first, "alpha") || is_label(first, "NbLocations")).then_some(Evidence::Signature)
}

pub fn read(Source { text, options, .. }: Source) -> Result<OrderBatching, Fault> {
    options.refuse(ReadOption::GEOMETRY, "the briant format")?;
    let mut lines = TextLines::new(text);
    let header = Header::parse(&mut lines)?;
    require_label(&mut lines, "Products")?;
    let products = orders::read_products(&mut lines, header.products, |words| {
        let location = words.field("a product's location");
        Ok((location, words.field("a product's size").whole(0..=MAX_WEIGHT)?))
    })?;
    let entries = entries(&mut lines, &header.kind)?;
    let (warehouse, locations) = warehouse::parse(&mut lines, header.last_vertex)?;
    require_end(&mut lines)?;

    let place = |(id, (location, size)): (u64, (Field, i64))| {
        Ok((id, Product { point: locations[location.whole(1..=locations.len())? - 1], size }))
    };
    let products = products.into_iter().map(place).collect::<Result<_, Fault>>()?;
    let listed = entries.iter().map(|entry| entry.order(&products, &header.kind));
    let listed = listed.collect::<Result<Vec<_>, _>>()?;
    let items: Vec<i64> = listed.iter().map(|order| order.items).collect();
    let convention = match warehouse.depot_links() {
        Some(_) => "The arcs of the file, after Briant et al.: the depot is linked to every aisle.",
        None => "The arcs of the file, after Briant et al.: the depot is at the end of a spur.",
    };
    let mut batching = orders::batching(warehouse, header.capacity, listed, options)?;
    let is_timed = options.problem.is_none_or(|problem| problem == Problem::DeadlineBatching);
    if let (Kind::Deadlines { pickers, travel, setup, pick }, true) = (header.kind, is_timed) {
        let too_large = || InvalidInstance("the picking times are too large".to_owned());
        let picking =
            items.iter().map(|&items| pick.checked_mul(items.into()).ok_or_else(too_large));
        batching = batching.timed(&Times {
            pickers: options.pickers.unwrap_or(pickers),
            setup,
            travel,
            picking: picking.collect::<Result<_, _>>()?,
            due: Some(entries.iter().map(|entry| entry.due).collect()),
        })?;
    }
    Ok(batching.with_convention(convention))
}

/// The line of an order. Of `boxes` and `due`, the one that its kind of file lacks is 0.
struct Entry {
    id: u64,
    boxes: i64,
    due: Decimal,
    basket: Basket,
}

fn entries(lines: &mut TextLines, kind: &Kind) -> Result<Vec<Entry>, Fault> {
    let count = value(lines, "NbOrders")?.whole(0..=MAX_ORDERS)?;
    require_label(lines, "Idx")?;
    let mut total = TotalLimit::of_order_lines();
    let mut entry = |words: &mut Words| {
        let id = words.field("an order's number").whole(0..=u64::MAX)?;
        let (mut boxes, mut due) = (0, Decimal::default());
        if let Kind::Boxes { .. } = kind {
            boxes = words.field("the number of boxes").whole(0..=MAX_WEIGHT)?;
        } else {
            due = words.field("the due date").non_negative()?;
            let penalty = words.field("the tardiness penalty");
            penalty.decimal("0, since late orders are not supported", |cost| cost == 0.into())?;
        }
        Ok(Entry { id, boxes, due, basket: Basket::parse(words, &mut total)? })
    };
    (1..=count)
        .map(|nth| Words::read(lines, format_args!("order {nth} of {count}"), &mut entry))
        .collect()
}

impl Entry {
    fn order(&self, products: &BTreeMap<u64, Product>, kind: &Kind) -> Result<ListedOrder, Fault> {
        let order = self.basket.order(self.id, products, "the list of products")?;
        let &Kind::Boxes { box_volume } = kind else { return Ok(order) };
        let (boxes, volume) = (self.boxes, order.weight);
        if boxes.saturating_mul(box_volume) < volume {
            let cause =
                format!("a volume of {volume} does not fit into {boxes} boxes of {box_volume}");
            return Err(Fault::at(order.line, cause));
        }
        Ok(ListedOrder { weight: boxes, ..order })
    }
}
