//! The `briant` format, with a warehouse as a graph, as `docs/formats.md` describes it.

mod labels;
mod warehouse;

use std::collections::BTreeMap;

use super::orders::{self, Basket, ListedOrder, Product};
use crate::text::{
    Evidence, Fault, Field, MAX_ENTRIES, Number, Outline, TextLines, TotalLimit, Words, require_end,
};
use crate::{
    Decimal, InvalidInstance, MAX_ORDERS, MAX_PICKERS, MAX_WEIGHT, OrderBatching, Problem,
    ReadOption, Source, Times,
};
use labels::{is_label, require_label, value};

pub const PROBLEMS: &[Problem] =
    &[Problem::OrderBatching, Problem::MinMaxBatching, Problem::DeadlineBatching];

/// With more, the table of shortest paths would not fit into the largest file.
const MAX_VERTICES: usize = 5_000;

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

/// What sets the two kinds of file apart.
enum Kind {
    /// Foodmart: orders fill boxes, and a trolley holds some of those.
    Boxes { box_volume: i64 },
    /// Van Gils et al.: orders are due at some time.
    Deadlines { pickers: usize, travel: Decimal, setup: Decimal, pick: Decimal },
}

/// The values before the products.
struct Header {
    last_vertex: usize,
    products: usize,
    capacity: Decimal,
    kind: Kind,
}

impl Header {
    fn parse(lines: &mut TextLines) -> Result<Self, Fault> {
        let has_deadlines = lines.peek().is_some_and(|line| is_label(line, "alpha"));
        if has_deadlines {
            let wanted = "1, since only the total time can be minimised";
            value(lines, "alpha")?.decimal(wanted, |alpha| alpha == 1.into())?;
        }
        let last_vertex = value(lines, "NbLocations")?.whole(3..=MAX_VERTICES)?;
        let products = value(lines, "NbProducts")?.whole(0..=MAX_ENTRIES)?;
        let (capacity, kind) = if has_deadlines { deadlines(lines) } else { boxes(lines) }?;
        Ok(Self { last_vertex, products, capacity, kind })
    }
}

fn deadlines(lines: &mut TextLines) -> Result<(Decimal, Kind), Fault> {
    let pickers = value(lines, "NbPickers")?.whole(1..=MAX_PICKERS)?;
    let capacity = value(lines, "CapaPicker")?.positive()?;
    let travel = value(lines, "TimeToTravelOneDistanceUnit")?.positive()?;
    let setup = value(lines, "SetupTime")?.non_negative()?;
    let pick = value(lines, "PickTime")?.non_negative()?;
    Ok((capacity, Kind::Deadlines { pickers, travel, setup, pick }))
}

fn boxes(lines: &mut TextLines) -> Result<(Decimal, Kind), Fault> {
    let capacity = value(lines, "K: NbBoxesTrolley")?.positive()?;
    let wanted = "1, since several dimensions are not supported";
    value(lines, "NbDimensionsCapacity")?.decimal(wanted, |count| count == 1.into())?;
    let box_volume = value(lines, "B: CapaBox")?.whole(1..=MAX_WEIGHT)?;
    // The public files allow mixed boxes, but their published optima keep orders apart.
    value(lines, "A box can accept mixed orders")?.whole(0..=1)?;
    Ok((capacity, Kind::Boxes { box_volume }))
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
