//! Solutions as results and certificates state them: in the input's identifiers and units.

use serde::{Deserialize, Serialize};

use crate::{Decimal, Id};

/// One closed walk from the depot.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Route {
    /// The length of the walk, plus twice the spur to the depot. Zero without picks.
    pub length: Decimal,
    /// The article of each pick, in the order in which the walk reaches them.
    pub picks: Vec<Id>,
    /// The corners `[x, y]` of the walk, from the depot's place on its cross aisle and back to it.
    /// Aisle 0 has x = 0 and the front cross aisle y = 0. Empty without picks.
    pub walk: Vec<[Decimal; 2]>,
}

impl Route {
    /// A route from its fields.
    pub fn new(length: Decimal, picks: Vec<Id>, walk: Vec<[Decimal; 2]>) -> Self {
        Self { length, picks, walk }
    }
}

/// Orders that are fetched together.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Batch {
    /// The orders.
    pub orders: Vec<Id>,
    /// Their total weight.
    pub weight: Decimal,
    /// Their tour.
    pub route: Route,
}

impl Batch {
    /// A batch from its fields.
    pub fn new(orders: Vec<Id>, weight: Decimal, route: Route) -> Self {
        Self { orders, weight, route }
    }
}

/// A solution of any problem. In JSON it is an object with the one key `route` or `batches`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Solution {
    /// The solution of picker routing.
    Route(Route),
    /// The solution of order batching.
    Batches(Vec<Batch>),
}
