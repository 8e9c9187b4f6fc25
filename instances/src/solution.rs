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

/// A batch in a picker's timetable.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Job {
    /// When its setup starts.
    pub start: Decimal,
    /// When its tour ends.
    pub end: Decimal,
    /// The batch.
    pub batch: Batch,
}

impl Job {
    /// A job from its fields.
    pub fn new(start: Decimal, end: Decimal, batch: Batch) -> Self {
        Self { start, end, batch }
    }
}

/// What one picker does.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Timetable {
    /// The jobs, one after another from time 0.
    pub jobs: Vec<Job>,
}

impl Timetable {
    /// A timetable from its jobs.
    pub fn new(jobs: Vec<Job>) -> Self {
        Self { jobs }
    }
}

/// Units of an article that are taken from one cell.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Take {
    /// The article.
    pub article: Id,
    /// The aisle.
    pub aisle: usize,
    /// The cell, as the input counts.
    pub cell: usize,
    /// The number of units.
    pub quantity: i64,
}

impl Take {
    /// A take from its fields.
    pub fn new(article: Id, aisle: usize, cell: usize, quantity: i64) -> Self {
        Self { article, aisle, cell, quantity }
    }
}

/// A tour under scattered storage.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Picking {
    /// What to take where, in the order of the walk.
    pub takes: Vec<Take>,
    /// The tour, with one pick for each take.
    pub route: Route,
}

impl Picking {
    /// A tour from its fields.
    pub fn new(takes: Vec<Take>, route: Route) -> Self {
        Self { takes, route }
    }
}

/// An open site, and whom it serves.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Facility {
    /// The site's position in the input, from 0.
    pub site: usize,
    /// Each customer's position in the input, from 0, and the quantity that it gets from here.
    pub shipments: Vec<(usize, Decimal)>,
}

impl Facility {
    /// A facility from its fields.
    pub fn new(site: usize, shipments: Vec<(usize, Decimal)>) -> Self {
        Self { site, shipments }
    }
}

/// The flow on an arc that is used.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Flow {
    /// The arc's position in the input, from 0.
    pub arc: usize,
    /// The node that it leaves, from 1 as in the input.
    pub tail: usize,
    /// The node that it enters, from 1 as in the input.
    pub head: usize,
    /// The quantity.
    pub flow: Decimal,
}

impl Flow {
    /// A flow from its fields.
    pub fn new(arc: usize, tail: usize, head: usize, flow: Decimal) -> Self {
        Self { arc, tail, head, flow }
    }
}

/// Where an article is stored.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Placement {
    /// The article.
    pub article: Id,
    /// Its location.
    pub location: Id,
}

impl Placement {
    /// A placement from its fields.
    pub fn new(article: Id, location: Id) -> Self {
        Self { article, location }
    }
}

/// The tour of one order.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct OrderTour {
    /// The order.
    pub order: Id,
    /// Its tour. Under a distance matrix it has no walk: the sequence of its picks describes it.
    pub route: Route,
}

impl OrderTour {
    /// A tour from its fields.
    pub fn new(order: Id, route: Route) -> Self {
        Self { order, route }
    }
}

/// A location for every article, and the tours that result.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct StoragePlan {
    /// One for each article, as the input lists them.
    pub placements: Vec<Placement>,
    /// One for each order, as the input lists them.
    pub tours: Vec<OrderTour>,
}

impl StoragePlan {
    /// A plan from its fields.
    pub fn new(placements: Vec<Placement>, tours: Vec<OrderTour>) -> Self {
        Self { placements, tours }
    }
}

/// One way to fill a bin, and how many bins are filled so.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Bin {
    /// The items, each once.
    pub items: Vec<Id>,
    /// How many copies of each the bin holds. Empty if that is 1 for all.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub copies: Vec<i64>,
    /// The weight of the items and of their setups.
    pub load: Decimal,
    /// The number of such bins.
    pub count: i64,
}

impl Bin {
    /// `count` bins with some copies of each of some items.
    pub fn new(contents: impl IntoIterator<Item = (Id, i64)>, load: Decimal, count: i64) -> Self {
        let (items, mut copies): (Vec<Id>, Vec<i64>) = contents.into_iter().unzip();
        if copies.iter().all(|&copies| copies == 1) {
            copies.clear();
        }
        Self { items, copies, load, count }
    }

    /// Each item with the number of its copies in one bin.
    pub fn contents(&self) -> impl Iterator<Item = (&Id, i64)> {
        self.items.iter().zip(self.copies.iter().copied().chain(std::iter::repeat(1)))
    }
}

/// Bins that are processed one in each period, from 1.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Sequence {
    /// The bins, in their order.
    pub bins: Vec<Bin>,
    /// The most by which an item's period exceeds its due date.
    pub lateness: i64,
    /// The trade-off between bins and lateness, if it was asked for.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub trade_off: Option<TradeOff>,
}

impl Sequence {
    /// A sequence without a trade-off.
    pub fn new(bins: Vec<Bin>, lateness: i64) -> Self {
        Self { bins, lateness, trade_off: None }
    }
}

/// The fewest bins that were found for each lateness.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct TradeOff {
    /// By rising lateness and falling number of bins. They have no trade-off of their own.
    pub points: Vec<Sequence>,
    /// Whether it is proven that every solution is matched in both respects by one of the points.
    pub complete: bool,
}

impl TradeOff {
    /// A trade-off from its fields.
    pub fn new(points: Vec<Sequence>, complete: bool) -> Self {
        Self { points, complete }
    }
}

/// A solution of any problem. In JSON it is an object whose one key is the variant's name.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Solution {
    /// The solution of picker routing.
    Route(Route),
    /// The solution of order batching.
    Batches(Vec<Batch>),
    /// The solution of batching with deadlines, and of min-max batching. Idle pickers are left out.
    Timetables(Vec<Timetable>),
    /// The solution of routing with scattered storage.
    Picking(Picking),
    /// The solution of facility location.
    Facilities(Vec<Facility>),
    /// The solution of network flow.
    Flows(Vec<Flow>),
    /// The solution of storage assignment.
    Storage(StoragePlan),
    /// The solution of bin packing, also with conflicts, concave costs or setups.
    Bins(Vec<Bin>),
    /// The solution of bin packing with due dates.
    Sequence(Sequence),
}
