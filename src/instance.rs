//! Instances: read from a file, or built in code.

use std::path::{Path, PathBuf};

use pickproof_instances as data;
use pickproof_instances::read::{ReadError, ReadOptions, read_file};
use pickproof_instances::{
    Arc, Customer, Decimal, Id, InvalidInstance, Policy, Problem, Racks, Scale, Site,
};

/// A validated instance of any problem.
#[derive(Clone, Debug)]
pub struct Instance {
    pub(crate) data: data::Instance,
    pub(crate) file: Option<PathBuf>,
    pub(crate) options: ReadOptions,
}

/// An article to fetch, and the cell in which it lies.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pick {
    article: Id,
    aisle: usize,
    cell: usize,
}

impl Pick {
    /// Aisles count from 0 at the left, and cells from 0 at the back.
    pub fn new(article: impl Into<Id>, aisle: usize, cell: usize) -> Self {
        Self { article: article.into(), aisle, cell }
    }
}

/// Picks that must be fetched in one tour.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Order {
    id: Id,
    weight: Decimal,
    picks: Vec<Pick>,
}

impl Order {
    /// An order that takes `weight` of the picker's capacity.
    pub fn new(id: impl Into<Id>, weight: Decimal, picks: impl IntoIterator<Item = Pick>) -> Self {
        Self { id: id.into(), weight, picks: picks.into_iter().collect() }
    }
}

/// An article to fetch from scattered storage.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Article {
    id: Id,
    quantity: i64,
    stock: Vec<(usize, usize, i64)>,
}

impl Article {
    /// An article of which `quantity` units are wanted. Its stock is `(aisle, cell, units)`.
    pub fn new(
        id: impl Into<Id>,
        quantity: i64,
        stock: impl IntoIterator<Item = (usize, usize, i64)>,
    ) -> Self {
        Self { id: id.into(), quantity, stock: stock.into_iter().collect() }
    }
}

impl Instance {
    /// Reads a file. Its format and problem are detected unless the options name them.
    pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Self, ReadError> {
        let data = read_file(path.as_ref(), options)?;
        Ok(Self { data, file: Some(path.as_ref().to_owned()), options: options.clone() })
    }

    /// Builds a picker routing instance.
    pub fn picker_routing(
        racks: &Racks,
        policy: Policy,
        picks: impl IntoIterator<Item = Pick>,
    ) -> Result<Self, InvalidInstance> {
        let (warehouse, cells) = racks.lay_out()?;
        let routing = data::PickerRouting::new(warehouse, policy, locate(picks, &cells)?)?;
        Ok(Self::built(data::Instance::PickerRouting(routing)))
    }

    /// Builds an order batching instance.
    pub fn order_batching(
        racks: &Racks,
        policy: Policy,
        capacity: Decimal,
        orders: impl IntoIterator<Item = Order>,
    ) -> Result<Self, InvalidInstance> {
        let (warehouse, cells) = racks.lay_out()?;
        let orders: Vec<Order> = orders.into_iter().collect();
        let scale = Scale::fitting(orders.iter().map(|order| order.weight).chain([capacity]));
        // What does not fit an integer is above the limit on weights, which is checked below.
        let units = |weight| scale.to_units(weight).unwrap_or(i64::MAX);
        let order = |Order { id, weight, picks }| {
            Ok(data::Order { id, weight: units(weight), picks: locate(picks, &cells)? })
        };
        let orders = orders.into_iter().map(order).collect::<Result<_, InvalidInstance>>()?;
        let batching = data::OrderBatching::new(warehouse, policy, scale, units(capacity), orders)?;
        Ok(Self::built(data::Instance::OrderBatching(batching)))
    }

    /// Builds an instance of picker routing with scattered storage.
    pub fn scattered_routing(
        racks: &Racks,
        articles: impl IntoIterator<Item = Article>,
    ) -> Result<Self, InvalidInstance> {
        let (warehouse, cells) = racks.lay_out()?;
        let demand = |Article { id, quantity, stock }| {
            let place = |(aisle, cell, quantity)| {
                Ok(data::Stock { point: point(&id, aisle, cell, &cells)?, cell, quantity })
            };
            let stock = stock.into_iter().map(place).collect::<Result<_, InvalidInstance>>()?;
            Ok(data::Demand { article: id, quantity, stock })
        };
        let demands = articles.into_iter().map(demand).collect::<Result<_, InvalidInstance>>()?;
        Ok(Self::built(data::Instance::ScatteredRouting(data::ScatteredRouting::new(
            warehouse, demands,
        )?)))
    }

    /// Builds a capacitated facility location instance.
    pub fn facility_location(
        sites: &[Site<Decimal>],
        customers: &[Customer<Decimal>],
    ) -> Result<Self, InvalidInstance> {
        Ok(Self::built(data::Instance::FacilityLocation(data::FacilityLocation::new(
            sites, customers,
        )?)))
    }

    /// Builds a fixed-charge network flow instance. A node's demand is its inflow less its outflow.
    pub fn network_flow(
        demands: &[Decimal],
        arcs: &[Arc<Decimal>],
    ) -> Result<Self, InvalidInstance> {
        Ok(Self::built(data::Instance::NetworkFlow(data::NetworkFlow::new(demands, arcs)?)))
    }

    fn built(data: data::Instance) -> Self {
        Self { data, file: None, options: ReadOptions::default() }
    }

    /// The kind of problem.
    pub fn problem(&self) -> Problem {
        self.data.problem()
    }

    /// The digest by which results and certificates name the instance.
    pub fn sha256(&self) -> String {
        self.data.sha256()
    }
}

fn locate(
    picks: impl IntoIterator<Item = Pick>,
    cells: &[data::Length],
) -> Result<Vec<data::Pick>, InvalidInstance> {
    let locate = |Pick { article, aisle, cell }| {
        Ok(data::Pick { point: point(&article, aisle, cell, cells)?, article })
    };
    picks.into_iter().map(locate).collect()
}

fn point(
    article: &Id,
    aisle: usize,
    cell: usize,
    cells: &[data::Length],
) -> Result<data::Point, InvalidInstance> {
    let outside = || {
        InvalidInstance::new(format!("article {article} lies in cell {cell} of {}", cells.len()))
    };
    cells.get(cell).map(|&y| data::Point { aisle, y }).ok_or_else(outside)
}
