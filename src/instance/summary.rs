//! What a result says of its instance.

use std::collections::BTreeMap;

use pickproof_instances as data;
use serde::{Deserialize, Serialize};

use crate::{Decimal, Instance, Policy, ReadOptions};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct InstanceSummary {
    file: Option<String>,
    pub sha256: String,
    options: ReadOptions,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    policy: Option<Policy>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    capacity: Option<Decimal>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    times: Option<Times>,
    /// How many orders, picks, sites and so on it has.
    counts: BTreeMap<String, usize>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    geometry: Option<Geometry>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Geometry {
    convention: String,
    aisles: Vec<Decimal>,
    cross_aisles: Vec<Decimal>,
    depot: [Decimal; 2],
    depot_distance: Decimal,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    depot_links: Option<Vec<Decimal>>,
}

/// What a batch takes besides its picking. Turning takes no time.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct Times {
    setup: Decimal,
    /// For one of the input's units of length.
    travel: Option<Decimal>,
}

impl Times {
    fn of(timing: &data::Timing, warehouse: &data::Warehouse) -> Self {
        let units = warehouse.scale().to_units(1.into());
        let travel = units
            .and_then(|units| timing.scale.to_decimal(timing.travel).checked_mul(units.into()));
        Self { setup: timing.scale.to_decimal(timing.setup), travel }
    }
}

impl InstanceSummary {
    pub fn of(instance: &Instance) -> Self {
        let (mut policy, mut capacity, mut source, mut times) = (None, None, None, None);
        let counts = match &instance.data {
            data::Instance::PickerRouting(routing) => {
                policy = Some(routing.policy());
                vec![("picks", routing.picks().len())]
            }
            data::Instance::OrderBatching(batching) => {
                policy = Some(batching.policy());
                capacity = Some(batching.weight_scale().to_decimal(batching.capacity()));
                let picks = batching.orders().iter().map(|order| order.picks.len()).sum();
                source = batching.convention();
                times = batching.timing().map(|timing| Times::of(timing, batching.warehouse()));
                let pickers = batching.timing().map(|timing| ("pickers", timing.pickers));
                [("orders", batching.orders().len()), ("picks", picks)]
                    .into_iter()
                    .chain(pickers)
                    .collect()
            }
            data::Instance::ScatteredRouting(scattered) => {
                policy = Some(Policy::Optimal);
                let places = scattered.demands().iter().map(|demand| demand.stock.len()).sum();
                vec![("articles", scattered.demands().len()), ("places", places)]
            }
            data::Instance::StorageAssignment(storage) => {
                policy = Some(storage.layout().policy());
                vec![
                    ("articles", storage.articles().len()),
                    ("locations", storage.locations().len()),
                    ("orders", storage.orders().len()),
                ]
            }
            data::Instance::BinPacking(packing) => {
                capacity = Some(packing.weight_scale().to_decimal(packing.capacity()));
                let copies = packing.items().iter().map(|item| item.count as usize).sum();
                vec![("items", packing.items().len()), ("copies", copies)]
            }
            data::Instance::FacilityLocation(facilities) => {
                vec![
                    ("sites", facilities.sites().len()),
                    ("customers", facilities.customers().len()),
                ]
            }
            data::Instance::NetworkFlow(network) => {
                vec![("nodes", network.demands().len()), ("arcs", network.arcs().len())]
            }
        };
        Self {
            file: instance.file.as_ref().map(|file| file.display().to_string()),
            sha256: instance.sha256(),
            options: instance.options.clone(),
            policy,
            capacity,
            times,
            counts: counts.into_iter().map(|(name, count)| (name.to_owned(), count)).collect(),
            geometry: instance
                .data
                .warehouse()
                .map(|warehouse| Geometry::of(warehouse, policy, source)),
        }
    }
}

impl Geometry {
    fn of(warehouse: &data::Warehouse, policy: Option<Policy>, source: Option<&str>) -> Self {
        let mut convention = format!(
            "centre lines; aisle 0 at x = 0, front cross aisle at y = 0{}",
            source.map_or(", cell 0 at the back".to_owned(), |source| format!("; {source}"))
        );
        if policy == Some(Policy::Midpoint) {
            convention += "; a pick at the midpoint belongs to the depot's half";
        }
        let depot = warehouse.depot();
        let decimal = |&units: &data::Length| warehouse.scale().to_decimal(units);
        Self {
            convention,
            aisles: warehouse.aisles().iter().map(decimal).collect(),
            cross_aisles: warehouse.cross_aisles().iter().map(decimal).collect(),
            depot: [&depot.x, &warehouse.cross_aisles()[depot.cross_aisle]].map(decimal),
            depot_distance: decimal(&depot.spur),
            depot_links: warehouse.depot_links().map(|links| links.iter().map(decimal).collect()),
        }
    }
}
