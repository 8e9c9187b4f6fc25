//! The text format of the Mainz benchmark sets, as `docs/formats.md` describes it.

mod header;
mod sections;

use crate::problems::batching::formats::orders::{self, ListedOrder};
use crate::problems::batching::unscaled::{TOO_HEAVY, wave_pickers};
use crate::problems::scattered::unscaled::require_optimal;
use crate::text::{Fault, TextLines};
use crate::{
    AisleLayout, Decimal, Demand, Instance, Length, Pick, PickerRouting, Point, Problem,
    ReadOptions, ScatteredRouting, Source, Stock,
};
use header::{DepotLocation, Header};
use sections::{OrderLine, OrderSection, Sections, StockLine};

pub const PROBLEMS: &[Problem] = &[
    Problem::OrderBatching,
    Problem::MinMaxBatching,
    Problem::PickerRouting,
    Problem::ScatteredRouting,
];

pub use header::evidence;

/// Parses the text, and builds the instance that it and the options describe.
pub fn read(Source { text, options, .. }: Source) -> Result<Instance, Fault> {
    let mut lines = TextLines::new(text);
    let header = Header::parse(&mut lines)?;
    let sections = Sections::parse(&mut lines, &header)?;

    let (warehouse, ordinates) = racks(&header, options)?.lay_out()?;
    let inventory = Inventory::new(&sections, &ordinates);
    let policy = options.policy.unwrap_or_default();
    if header.problem == Problem::OrderBatching {
        let wave = wave_pickers(options)?;
        // Min-max batching replaces the capacity, so any will do.
        let capacity =
            wave.map(|_| 1.into()).or(options.capacity).or(header.capacity).ok_or_else(|| {
                Fault::in_file("PICKER_CAPACITY is missing: add it, or give --capacity")
            })?;
        let listed = sections.orders.iter().zip(0..).map(|(order, id)| inventory.order(id, order));
        let listed = listed.collect::<Result<_, _>>()?;
        return Ok(orders::batching(warehouse, capacity, listed, options)?.into());
    }

    // A list is plain routing if each article lies at one point, and there is enough of it.
    let list = &sections.orders[0];
    let plain =
        inventory.picks(list).and_then(|picks| inventory.check_supply(list).map(|()| picks));
    let is_scattered =
        options.problem.map_or(plain.is_err(), |problem| problem == Problem::ScatteredRouting);
    if !is_scattered {
        return Ok(PickerRouting::new(warehouse, policy, plain?)?.into());
    }
    require_optimal(options.policy)?;
    Ok(ScatteredRouting::new(warehouse, demands(&sections, list, &ordinates))?.into())
}

/// The demanded articles by their first mention, each with its total demand and all its stock.
fn demands(sections: &Sections, list: &OrderSection, ordinates: &[Length]) -> Vec<Demand> {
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
            let point = Point { aisle, y: ordinates[cell] };
            demands[position].stock.push(Stock { point, cell, quantity });
        }
    }
    demands
}

fn racks(header: &Header, options: &ReadOptions) -> Result<AisleLayout, Fault> {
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
    Ok(AisleLayout {
        blocks,
        front_distance: options.end_distance.unwrap_or(file.front_distance),
        back_distance: options.end_distance.unwrap_or(file.back_distance),
        depot_cross_aisle,
        depot_distance: options.depot_distance.unwrap_or(file.depot_distance),
        ..*file
    })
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

    fn order(&self, id: u64, order: &OrderSection) -> Result<ListedOrder<Decimal>, Fault> {
        let add = |sum: Decimal, &OrderLine { article, quantity, .. }| {
            sum.checked_add(self.sections.articles[article].weight.checked_mul(quantity.into())?)
        };
        let too_heavy = || Fault::at(order.line, format!("the weight of this order {TOO_HEAVY}"));
        let weight = order.lines.iter().try_fold(0.into(), add).ok_or_else(too_heavy)?;
        let items = order.lines.iter().map(|line| line.quantity).sum();
        Ok(ListedOrder { line: order.line, id, weight, items, picks: self.picks(order)? })
    }

    fn picks(&self, order: &OrderSection) -> Result<Vec<Pick>, Fault> {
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

    fn check_supply(&self, list: &OrderSection) -> Result<(), Fault> {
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
