//! What a result says of its instance.

use std::collections::BTreeMap;

use pickproof_instances::read::ReadOptions;
use pickproof_instances::{Decimal, Length, Policy, Summary, TimingSummary, Warehouse};
use serde::{Deserialize, Serialize};

use super::Instance;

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
    times: Option<TimingSummary>,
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

impl InstanceSummary {
    pub fn of(instance: &Instance) -> Self {
        let Summary { counts, policy, capacity, times, convention } = instance.data.summary();
        let geometry = |warehouse| Geometry::of(warehouse, policy, convention);
        Self {
            file: instance.file.as_ref().map(|file| file.display().to_string()),
            sha256: instance.sha256(),
            options: instance.options.clone(),
            policy,
            capacity,
            times,
            counts: counts.into_iter().map(|(name, count)| (name.to_owned(), count)).collect(),
            geometry: instance.data.warehouse().map(geometry),
        }
    }
}

impl Geometry {
    fn of(warehouse: &Warehouse, policy: Option<Policy>, source: Option<&str>) -> Self {
        let mut convention = format!(
            "centre lines; aisle 0 at x = 0, front cross aisle at y = 0{}",
            source.map_or(", cell 0 at the back".to_owned(), |source| format!("; {source}"))
        );
        if policy == Some(Policy::Midpoint) {
            convention += "; a pick at the midpoint belongs to the depot's half";
        }
        let depot = warehouse.depot();
        let decimal = |&units: &Length| warehouse.scale().to_decimal(units);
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
