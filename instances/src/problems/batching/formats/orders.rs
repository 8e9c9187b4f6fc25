//! What the batching formats share: from orders to the problem that the options ask for.

use std::collections::{BTreeMap, BTreeSet};

use crate::problems::batching::unscaled::{TOO_HEAVY, scaled_capacity, wave_pickers, weight_units};
use crate::text::{Fault, MAX_ENTRIES, MAX_QUANTITY, Number, TextLines, TotalLimit, Words};
use crate::{Decimal, Order, OrderBatching, Pick, Point, ReadOptions, Warehouse};

/// An order as a file lists it.
pub struct ListedOrder<Weight = i64> {
    pub line: usize,
    pub id: u64,
    pub weight: Weight,
    pub items: i64,
    pub picks: Vec<Pick>,
}

/// Where a product lies, and the room that one item of it takes.
#[derive(Clone, Copy)]
pub struct Product {
    pub point: Point,
    pub size: i64,
}

/// Reads a line for each product: its number, and then what `read` makes a value of.
pub fn read_products<'a, T>(
    lines: &mut TextLines<'a>,
    count: usize,
    read: impl Fn(&mut Words<'a>) -> Result<T, Fault>,
) -> Result<BTreeMap<u64, T>, Fault> {
    let mut products = BTreeMap::new();
    for nth in 1..=count {
        Words::read(lines, format_args!("product {nth} of {count}"), |words| {
            let id = words.field("a product").whole(0..=u64::MAX)?;
            let twice = products.insert(id, read(words)?);
            twice.map_or(Ok(()), |_| Err(words.line.fault(format!("product {id} is listed twice"))))
        })?;
    }
    Ok(products)
}

/// The products that an order asks for, with the quantity of each.
pub struct Basket {
    pub line: usize,
    contents: Vec<(u64, i64)>,
}

impl Basket {
    /// Reads a count, and that many pairs of a product and its quantity.
    pub fn parse(words: &mut Words, total: &mut TotalLimit) -> Result<Self, Fault> {
        let count = words.field("the number of products in the order").whole(0..=MAX_ENTRIES)?;
        total.add(count).map_err(|cause| words.line.fault(cause))?;
        let pair = |_| {
            let product = words.field("a product").whole(0..=u64::MAX)?;
            Ok((product, words.field("a quantity").whole(1..=MAX_QUANTITY)?))
        };
        let contents = (0..count).map(pair).collect::<Result<_, Fault>>()?;
        Ok(Self { line: words.line.number, contents })
    }

    /// The order, weighing the room that its items take. `source` says where `products` are from.
    pub fn order(
        &self,
        id: u64,
        products: &BTreeMap<u64, Product>,
        source: &str,
    ) -> Result<ListedOrder, Fault> {
        let mut order =
            ListedOrder { line: self.line, id, weight: 0i64, items: 0, picks: Vec::new() };
        for &(article, quantity) in &self.contents {
            let unknown = || Fault::at(self.line, format!("product {article} is not in {source}"));
            let product = products.get(&article).ok_or_else(unknown)?;
            order.weight = order.weight.saturating_add(product.size.saturating_mul(quantity));
            order.items += quantity;
            order.picks.push(Pick { article: article.into(), point: product.point });
        }
        Ok(order)
    }
}

/// Order batching, or min-max batching if the options ask for it. `capacity` is the file's own.
pub fn batching(
    warehouse: Warehouse,
    capacity: Decimal,
    listed: Vec<ListedOrder<impl Into<Decimal> + Copy>>,
    options: &ReadOptions,
) -> Result<OrderBatching, Fault> {
    let wave = wave_pickers(options)?;
    let weights = listed.iter().map(|order| order.weight.into());
    let (scale, capacity) = scaled_capacity(options.capacity.unwrap_or(capacity), weights)?;

    let items = listed.iter().map(|order| order.items.into()).collect();
    let mut ids = BTreeSet::new();
    let order = |ListedOrder { line, id, weight, picks, .. }| {
        if !ids.insert(id) {
            return Err(Fault::at(line, format!("two orders are named {id}")));
        }
        let too_heavy = || Fault::at(line, format!("the weight of this order {TOO_HEAVY}"));
        let weight = weight_units(scale, Into::into(weight)).ok_or_else(too_heavy)?;
        Ok(Order { id: id.into(), weight, picks })
    };
    let orders = listed.into_iter().map(order).collect::<Result<_, _>>()?;
    let policy = options.policy.unwrap_or_default();
    let batching = OrderBatching::new(warehouse, policy, scale, capacity, orders)?;
    Ok(match wave {
        Some(pickers) => batching.in_one_wave(pickers, items)?,
        None => batching,
    })
}
