//! From a parsed file and the reading options to an instance.

use super::header::{DepotLocation, Header};
use super::sections::{ListedOrder, OrderLine, Sections, StockLine};
use crate::read::ReadOptions;
use crate::read::fault::Fault;
use crate::read::orders::wave_pickers;
use crate::read::weights::{TOO_HEAVY, Weights};
use crate::{
    Decimal, Demand, Instance, Length, Order, OrderBatching, Pick, PickerRouting, Point, Policy,
    Problem, Racks, ScatteredRouting, Stock,
};

/// Builds and validates the instance.
pub(super) fn instance(
    header: &Header,
    sections: &Sections,
    options: &ReadOptions,
) -> Result<Instance, Fault> {
    let (warehouse, ordinates) = racks(header, options)?.lay_out()?;
    let inventory = Inventory::new(sections, &ordinates);
    let policy = options.policy.unwrap_or_default();
    if header.problem == Problem::OrderBatching {
        let wave = wave_pickers(options)?;
        // Min-max batching replaces the capacity, so any will do.
        let capacity =
            wave.map(|_| 1.into()).or(options.capacity).or(header.capacity).ok_or_else(|| {
                Fault::in_file("PICKER_CAPACITY is missing: add it, or give --capacity")
            })?;
        let (Weights { scale, capacity }, orders) = weighed_orders(sections, &inventory, capacity)?;
        let mut batching = OrderBatching::new(warehouse, policy, scale, capacity, orders)?;
        if let Some(pickers) = wave {
            let items = |order: &ListedOrder| {
                order.lines.iter().map(|line| line.quantity).sum::<i64>().into()
            };
            batching =
                batching.in_one_wave(pickers, sections.orders.iter().map(items).collect())?;
        }
        return Ok(Instance::OrderBatching(batching));
    }

    // A list is plain routing if each article lies at one point, and there is enough of it.
    let list = &sections.orders[0];
    let plain =
        inventory.picks(list).and_then(|picks| inventory.check_supply(list).map(|()| picks));
    let is_scattered =
        options.problem.map_or(plain.is_err(), |problem| problem == Problem::ScatteredRouting);
    if !is_scattered {
        return Ok(Instance::PickerRouting(PickerRouting::new(warehouse, policy, plain?)?));
    }
    if policy != Policy::Optimal {
        return Err(Fault::in_file(format!(
            "scattered storage needs the policy optimal, not {policy}"
        )));
    }
    Ok(Instance::ScatteredRouting(ScatteredRouting::new(
        warehouse,
        demands(sections, list, &ordinates),
    )?))
}

/// The demanded articles by their first mention, each with its total demand and all its stock.
fn demands(sections: &Sections, list: &ListedOrder, ordinates: &[Length]) -> Vec<Demand> {
    let mut demands = Vec::new();
    let mut position_of = vec![None; sections.articles.len()];
    for line in &list.lines {
        let position = *position_of[line.article].get_or_insert_with(|| {
            let article = sections.articles[line.article].id.into();
            demands.push(Demand { article, quantity: 0, stock: Vec::new() });
            demands.len() - 1
        });
        demands[position].quantity += line.quantity;
    }
    for &StockLine { article, aisle, cell, quantity, .. } in &sections.stock {
        if let Some(position) = position_of[article] {
            demands[position].stock.push(Stock {
                point: Point { aisle, y: ordinates[cell] },
                cell,
                quantity,
            });
        }
    }
    demands
}

fn racks(header: &Header, options: &ReadOptions) -> Result<Racks, Fault> {
    let file = &header.racks;
    let blocks = options.blocks.unwrap_or(file.blocks);
    let depot_cross_aisle = match header.depot_location {
        DepotLocation::Top => blocks,
        DepotLocation::CrossAisle { number, .. } if number <= blocks => number,
        DepotLocation::CrossAisle { number, line } => {
            let cause =
                format!("the depot is on cross aisle {number}, but the last one is {blocks}");
            return Err(Fault::at(line, cause));
        }
    };
    Ok(Racks {
        blocks,
        front_distance: options.end_distance.unwrap_or(file.front_distance),
        back_distance: options.end_distance.unwrap_or(file.back_distance),
        depot_cross_aisle,
        depot_distance: options.depot_distance.unwrap_or(file.depot_distance),
        ..*file
    })
}

/// The scale of the weights, the capacity on it, and the orders.
fn weighed_orders(
    sections: &Sections,
    inventory: &Inventory,
    capacity: Decimal,
) -> Result<(Weights, Vec<Order>), Fault> {
    let too_heavy = |order: &ListedOrder| {
        Fault::at(order.line, format!("the weight of this order {TOO_HEAVY}"))
    };
    let add_line = |sum: Decimal, line: &OrderLine| {
        sum.checked_add(sections.articles[line.article].weight.checked_mul(line.quantity.into())?)
    };
    let weigh = |order: &ListedOrder| {
        order.lines.iter().try_fold(0.into(), add_line).ok_or_else(|| too_heavy(order))
    };
    let weights = sections.orders.iter().map(weigh).collect::<Result<Vec<_>, _>>()?;

    let scaled = Weights::fitting(capacity, weights.iter().copied())?;
    let orders = sections.orders.iter().zip(weights).zip(0..).map(|((order, weight), position)| {
        Ok(Order {
            id: u64::into(position),
            weight: scaled.units(weight).ok_or_else(|| too_heavy(order))?,
            picks: inventory.picks(order)?,
        })
    });
    Ok((scaled, orders.collect::<Result<_, Fault>>()?))
}

/// The stock of one article.
#[derive(Clone, Copy, Default)]
struct Holding {
    /// The point of its first stock line.
    point: Option<Point>,
    /// The first stock line that puts it at another point.
    scattered_on_line: Option<usize>,
    supply: i64,
}

/// Where each article lies, and how much of it there is.
struct Inventory<'a> {
    sections: &'a Sections,
    holdings: Vec<Holding>,
}

impl<'a> Inventory<'a> {
    fn new(sections: &'a Sections, ordinates: &[Length]) -> Self {
        let mut holdings = vec![Holding::default(); sections.articles.len()];
        for stock in &sections.stock {
            let holding = &mut holdings[stock.article];
            let point = Point { aisle: stock.aisle, y: ordinates[stock.cell] };
            if *holding.point.get_or_insert(point) != point {
                holding.scattered_on_line.get_or_insert(stock.line);
            }
            holding.supply += stock.quantity;
        }
        Self { sections, holdings }
    }

    fn picks(&self, order: &ListedOrder) -> Result<Vec<Pick>, Fault> {
        order.lines.iter().map(|line| self.pick(line)).collect()
    }

    fn pick(&self, demand: &OrderLine) -> Result<Pick, Fault> {
        let id = self.sections.articles[demand.article].id;
        match self.holdings[demand.article] {
            Holding { scattered_on_line: Some(line), .. } => Err(Fault::at(
                line,
                format!(
                    "article {id} lies at several points: only scattered-routing allows scattered storage"
                ),
            )),
            Holding { point: Some(point), .. } => Ok(Pick { article: id.into(), point }),
            Holding { point: None, .. } => {
                Err(Fault::at(demand.line, format!("article {id} has no line in SKU_SECTION")))
            }
        }
    }

    fn check_supply(&self, list: &ListedOrder) -> Result<(), Fault> {
        let mut demands = vec![0; self.holdings.len()];
        for &OrderLine { line, article, quantity } in &list.lines {
            demands[article] += quantity;
            let (demand, supply) = (demands[article], self.holdings[article].supply);
            if demand > supply {
                let id = self.sections.articles[article].id;
                let cause =
                    format!("the demand for article {id} is {demand}, above its stock of {supply}");
                return Err(Fault::at(line, cause));
            }
        }
        Ok(())
    }
}
