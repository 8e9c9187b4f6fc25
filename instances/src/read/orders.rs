//! What the batching formats share: from orders to the problem that the options ask for.

use std::collections::{BTreeMap, BTreeSet};

use super::ReadOptions;
use super::fault::Fault;
use super::limits::{MAX_ENTRIES, MAX_QUANTITY, Total};
use super::row::Row;
use super::weights::{TOO_HEAVY, Weights};
use crate::{Decimal, Order, OrderBatching, Pick, Point, Problem, Warehouse};

pub(super) const WAVE_NEEDS_PICKERS: &str =
    "min-max batching needs the number of pickers: give --pickers";

/// An order as a file lists it.
pub(super) struct ListedOrder {
    pub line: usize,
    pub id: u64,
    pub weight: i64,
    pub items: i64,
    pub picks: Vec<Pick>,
}

/// Where a product lies, and the room that one item of it takes.
#[derive(Clone, Copy)]
pub(super) struct Product {
    pub point: Point,
    pub size: i64,
}

/// The products that an order asks for, with the quantity of each.
pub(super) struct Basket {
    pub line: usize,
    contents: Vec<(u64, i64)>,
}

impl Basket {
    /// Reads a count, and that many pairs of a product and its quantity.
    pub fn parse(row: &mut Row, total: &mut Total) -> Result<Self, Fault> {
        let count = row.field("the number of products in the order").whole(0..=MAX_ENTRIES)?;
        total.add(count).map_err(|cause| row.line.fault(cause))?;
        let pair = |_| {
            let product = row.field("a product").whole(0..=u64::MAX)?;
            Ok((product, row.field("a quantity").whole(1..=MAX_QUANTITY)?))
        };
        let contents = (0..count).map(pair).collect::<Result<_, Fault>>()?;
        Ok(Self { line: row.line.number, contents })
    }

    /// The order, weighing the room that its items take. `catalogue` says where `products` are from.
    pub fn order(
        &self,
        id: u64,
        products: &BTreeMap<u64, Product>,
        catalogue: &str,
    ) -> Result<ListedOrder, Fault> {
        let mut order = ListedOrder { line: self.line, id, weight: 0, items: 0, picks: Vec::new() };
        for &(article, quantity) in &self.contents {
            let unknown =
                || Fault::at(self.line, format!("product {article} is not in {catalogue}"));
            let product = products.get(&article).ok_or_else(unknown)?;
            order.weight = order.weight.saturating_add(product.size.saturating_mul(quantity));
            order.items += quantity;
            order.picks.push(Pick { article: article.into(), point: product.point });
        }
        Ok(order)
    }
}

/// Order batching, or min-max batching if the options ask for it. `capacity` is the file's own.
pub(super) fn batching(
    warehouse: Warehouse,
    capacity: Decimal,
    listed: Vec<ListedOrder>,
    options: &ReadOptions,
) -> Result<OrderBatching, Fault> {
    let wave = wave_pickers(options)?;
    let weights = Weights::fitting(options.capacity.unwrap_or(capacity), [])?;

    let items = listed.iter().map(|order| order.items.into()).collect();
    let mut ids = BTreeSet::new();
    let order = |ListedOrder { line, id, weight, picks, .. }| {
        if !ids.insert(id) {
            return Err(Fault::at(line, format!("two orders are named {id}")));
        }
        let too_heavy = || Fault::at(line, format!("the weight of this order {TOO_HEAVY}"));
        Ok(Order {
            id: id.into(),
            weight: weights.units(weight.into()).ok_or_else(too_heavy)?,
            picks,
        })
    };
    let orders = listed.into_iter().map(order).collect::<Result<_, _>>()?;
    let policy = options.policy.unwrap_or_default();
    let batching = OrderBatching::new(warehouse, policy, weights.scale, weights.capacity, orders)?;
    Ok(match wave {
        Some(pickers) => batching.in_one_wave(pickers, items)?,
        None => batching,
    })
}

/// The number of pickers, if the options ask for min-max batching.
pub(super) fn wave_pickers(options: &ReadOptions) -> Result<Option<usize>, Fault> {
    if options.problem != Some(Problem::MinMaxBatching) {
        return Ok(None);
    }
    if options.capacity.is_some() {
        return Err(Fault::in_file(
            "--capacity does not apply to min-max batching, which shares the orders out evenly",
        ));
    }
    let missing = || Fault::in_file(WAVE_NEEDS_PICKERS);
    options.pickers.ok_or_else(missing).map(Some)
}
