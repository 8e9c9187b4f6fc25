//! Instances: read from a file, or built in code.

mod assortment;
mod consignment;
pub mod summary;

pub use assortment::Assortment;
pub use consignment::Consignment;

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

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
    /// The result, the certificate and every checkpoint state it.
    digest: OnceLock<String>,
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
    picking_time: Decimal,
    due: Option<Decimal>,
}

impl Order {
    /// An order that takes `weight` of the picker's capacity.
    pub fn new(id: impl Into<Id>, weight: Decimal, picks: impl IntoIterator<Item = Pick>) -> Self {
        Self {
            id: id.into(),
            weight,
            picks: picks.into_iter().collect(),
            picking_time: 0.into(),
            due: None,
        }
    }

    /// Sets what picking the order takes, where times count. It is 0 by default.
    #[must_use]
    pub fn picking_time(self, picking_time: Decimal) -> Self {
        Self { picking_time, ..self }
    }

    /// Sets when the order's batch must end, for [`Instance::deadline_batching`].
    #[must_use]
    pub fn due(self, due: Decimal) -> Self {
        Self { due: Some(due), ..self }
    }
}

/// The pickers who work the batches, all from time 0.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub struct Pickers {
    count: usize,
    setup_time: Decimal,
    travel_time: Decimal,
}

impl Pickers {
    /// So many pickers, who need no setup and walk a unit of length in a unit of time.
    pub fn new(count: usize) -> Self {
        Self { count, setup_time: 0.into(), travel_time: 1.into() }
    }

    /// Sets what every batch takes before its tour.
    pub fn setup_time(self, setup_time: Decimal) -> Self {
        Self { setup_time, ..self }
    }

    /// Sets what a unit of length takes.
    pub fn travel_time(self, travel_time: Decimal) -> Self {
        Self { travel_time, ..self }
    }

    fn times(&self, orders: &[Order], due: Option<Vec<Decimal>>) -> data::Times {
        let picking = orders.iter().map(|order| order.picking_time).collect();
        data::Times {
            pickers: self.count,
            setup: self.setup_time,
            travel: self.travel_time,
            picking,
            due,
        }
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
        Ok(Self {
            file: Some(path.as_ref().to_owned()),
            options: options.clone(),
            ..Self::built(data)
        })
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
        let batching = batching(racks, policy, capacity, orders.into_iter().collect())?;
        Ok(Self::built(data::Instance::OrderBatching(batching)))
    }

    /// Builds an instance of batching with deadlines. Every order must be [due](Order::due).
    pub fn deadline_batching(
        racks: &Racks,
        policy: Policy,
        capacity: Decimal,
        pickers: &Pickers,
        orders: impl IntoIterator<Item = Order>,
    ) -> Result<Self, InvalidInstance> {
        let orders: Vec<Order> = orders.into_iter().collect();
        let due = |order: &Order| {
            order
                .due
                .ok_or_else(|| InvalidInstance::new(format!("order {} has no due time", order.id)))
        };
        let times = pickers.times(&orders, Some(orders.iter().map(due).collect::<Result<_, _>>()?));
        Ok(Self::built(data::Instance::OrderBatching(
            batching(racks, policy, capacity, orders)?.timed(&times)?,
        )))
    }

    /// Builds an instance of min-max batching. The orders are shared out evenly, so their weights
    /// and due times play no part.
    pub fn min_max_batching(
        racks: &Racks,
        policy: Policy,
        pickers: &Pickers,
        orders: impl IntoIterator<Item = Order>,
    ) -> Result<Self, InvalidInstance> {
        let orders: Vec<Order> =
            orders.into_iter().map(|order| Order { weight: 1.into(), ..order }).collect();
        let times = pickers.times(&orders, None);
        let wave = batching(racks, policy, 1.into(), orders)?
            .in_one_wave(pickers.count, times.picking.clone())?;
        Ok(Self::built(data::Instance::OrderBatching(wave.timed(&times)?)))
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

    pub(crate) fn built(data: data::Instance) -> Self {
        Self { data, file: None, options: ReadOptions::default(), digest: OnceLock::new() }
    }

    /// The reading options, with paths that count from the instance file's folder.
    pub(crate) fn portable_options(&self) -> ReadOptions {
        let resolved = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let folder = self
            .file
            .as_deref()
            .and_then(Path::parent)
            .map(|folder| resolved(&Path::new(".").join(folder)));
        let relative = |path: &Path| pathdiff::diff_paths(resolved(path), folder.as_ref()?);
        self.options.clone().with_paths(|path| relative(path).unwrap_or_else(|| resolved(path)))
    }

    /// The kind of problem.
    pub fn problem(&self) -> Problem {
        self.data.problem()
    }

    /// The digest by which results and certificates name the instance.
    pub fn sha256(&self) -> String {
        self.digest.get_or_init(|| self.data.sha256()).clone()
    }
}

fn batching(
    racks: &Racks,
    policy: Policy,
    capacity: Decimal,
    orders: Vec<Order>,
) -> Result<data::OrderBatching, InvalidInstance> {
    let (warehouse, cells) = racks.lay_out()?;
    let scale = Scale::fitting(orders.iter().map(|order| order.weight).chain([capacity]));
    // What does not fit an integer is above the limit on weights, which is checked below.
    let units = |weight| scale.to_units(weight).unwrap_or(i64::MAX);
    let order = |Order { id, weight, picks, .. }| {
        Ok(data::Order { id, weight: units(weight), picks: locate(picks, &cells)? })
    };
    let orders = orders.into_iter().map(order).collect::<Result<_, InvalidInstance>>()?;
    data::OrderBatching::new(warehouse, policy, scale, units(capacity), orders)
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
