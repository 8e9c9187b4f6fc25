//! What turns the batches' tours into times, and who works them.

use crate::{
    Decimal, InvalidInstance, Length, Scale, TimingSummary, Warehouse, require, require_count,
};

/// The most pickers.
pub const MAX_PICKERS: usize = 60_000;
/// The limit on a due time, and on the time of a batch with all orders and the longest tour.
pub const MAX_TIME: i64 = 1 << 40;

/// Times in the input's own unit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Times {
    /// The number of pickers.
    pub pickers: usize,
    /// What every batch takes before its tour.
    pub setup: Decimal,
    /// What one unit of length takes.
    pub travel: Decimal,
    /// For each order, what picking it takes.
    pub picking: Vec<Decimal>,
    /// For each order, when its batch must end. `None` for min-max batching.
    pub due: Option<Vec<Decimal>>,
}

/// [`Times`] in integer units of their scale.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Timing {
    /// The scale of all times.
    pub scale: Scale,
    /// The number of pickers.
    pub pickers: usize,
    /// What every batch takes before its tour.
    pub setup: i64,
    /// What one integer unit of length takes. It is positive.
    pub travel: i64,
    /// For each order, what picking it takes.
    pub picking: Vec<i64>,
    /// For each order, when its batch must end. `None` for min-max batching.
    pub due: Option<Vec<i64>>,
}

impl Timing {
    pub(crate) fn new(
        times: &Times,
        warehouse: &Warehouse,
        orders: usize,
    ) -> Result<Self, InvalidInstance> {
        let Times { pickers, setup, travel, ref picking, ref due } = *times;
        require_count(pickers, "pickers", MAX_PICKERS)?;
        require!(travel > 0.into(), "the travel time must be positive");
        require!(
            picking.len() == orders && due.as_ref().is_none_or(|due| due.len() == orders),
            "there must be one picking time and one due time for each order"
        );
        let too_large = || {
            InvalidInstance(
                "the times are too large or have too many decimals: a due time, and a batch with all \
                 orders and the longest tour, must stay within 2^40 of the finest decimal unit".to_owned(),
            )
        };
        let travel = travel.checked_mul(warehouse.scale().to_decimal(1)).ok_or_else(too_large)?;
        let all = || picking.iter().chain(due.iter().flatten()).copied().chain([setup, travel]);
        require!(all().all(|time| time >= 0.into()), "a time is negative");
        let scale = Scale::fitting(all());
        let units = |&time: &Decimal| {
            scale.to_units(time).filter(|&units| units <= MAX_TIME).ok_or_else(too_large)
        };
        let timing = Self {
            scale,
            pickers,
            setup: units(&setup)?,
            travel: units(&travel)?,
            picking: picking.iter().map(units).collect::<Result<_, _>>()?,
            due: due.as_ref().map(|due| due.iter().map(units).collect()).transpose()?,
        };
        let walking = timing.travel.saturating_mul(warehouse.longest_tour());
        let longest = walking.saturating_add(timing.setup + timing.picking.iter().sum::<i64>());
        (longest <= MAX_TIME).then_some(timing).ok_or_else(too_large)
    }

    pub(super) fn summary(&self, warehouse: &Warehouse) -> TimingSummary {
        let [setup, travel] = [self.setup, self.travel].map(|units| self.scale.to_decimal(units));
        let units = warehouse.scale().to_units(1.into());
        TimingSummary { setup, travel: units.and_then(|units| travel.checked_mul(units.into())) }
    }

    /// The time of a batch of distinct orders whose tour has this length.
    pub fn of_batch(&self, orders: impl IntoIterator<Item = usize>, length: Length) -> i64 {
        self.setup
            + self.travel * length
            + orders.into_iter().map(|order| self.picking[order]).sum::<i64>()
    }
}
