//! From orders on a floor plan to an instance, and the scale that their weights share.

use super::data::{Order, OrderBatching, even_share};
use super::timing::Times;
use crate::picking::{FloorPlan, Pace, UnscaledPick, scaled_picks};
use crate::{Decimal, Fault, Id, MAX_WEIGHT, Policy, Problem, ReadOptions, Scale};

pub const WAVE_NEEDS_PICKERS: &str = "min-max batching needs the number of pickers: give --pickers";
/// Ends a sentence about a weight that is no number of [`weight_units`].
pub const TOO_HEAVY: &str = "is too large or has too many decimals: weights and the \
                             capacity must stay within 2^40 of their finest decimal unit";

pub struct UnscaledOrder {
    pub id: Id,
    pub weight: Decimal,
    /// The number of units, which is its picking time in a wave unless it has its own.
    pub items: i64,
    pub picking_time: Option<Decimal>,
    pub due: Option<Decimal>,
    pub picks: Vec<UnscaledPick>,
}

/// The kinds of batching, with what each needs besides the orders.
#[derive(Clone, Copy)]
pub enum BatchingKind {
    /// Only the tours count.
    Length { capacity: Decimal },
    /// Every order has a due time.
    Deadlines { capacity: Decimal, pickers: usize },
    /// The orders are shared out evenly, whatever their weight.
    Wave { pickers: usize },
}

pub fn scale(
    floor: &FloorPlan,
    policy: Policy,
    mut orders: Vec<UnscaledOrder>,
    kind: BatchingKind,
    Pace { setup, travel }: Pace,
) -> Result<OrderBatching, Fault> {
    let warehouse = floor.warehouse(orders.iter().flat_map(|o| &o.picks).map(|pick| pick.1))?;
    let times = |pickers, default: fn(&UnscaledOrder) -> i64, due| {
        let picking = orders.iter().map(|o| o.picking_time.unwrap_or_else(|| default(o).into()));
        Times { pickers, setup, travel, picking: picking.collect(), due }
    };
    let (capacity, times) = match kind {
        BatchingKind::Length { capacity } => (capacity, None),
        BatchingKind::Deadlines { capacity, pickers } => {
            let due = orders.iter().filter_map(|order| order.due).collect();
            (capacity, Some(times(pickers, |_| 0, Some(due))))
        }
        BatchingKind::Wave { pickers } => {
            let times = times(pickers, |order| order.items, None);
            orders.iter_mut().for_each(|order| order.weight = 1.into());
            (even_share(orders.len(), pickers).into(), Some(times))
        }
    };

    let (scale, capacity) = scaled_capacity(capacity, orders.iter().map(|order| order.weight))?;
    let order = |UnscaledOrder { id, weight, picks, .. }| {
        let too_heavy = || Fault::in_file(format!("the weight of order {id} {TOO_HEAVY}"));
        let weight = weight_units(scale, weight).ok_or_else(too_heavy)?;
        Ok(Order { id, weight, picks: scaled_picks(picks, &warehouse) })
    };
    let orders = orders.into_iter().map(order).collect::<Result<_, Fault>>()?;
    let batching = OrderBatching::new(warehouse, policy, scale, capacity, orders)?;
    Ok(match times {
        Some(times) => batching.timed(&times)?,
        None => batching,
    })
}

/// The number of pickers, if the options ask for min-max batching.
pub fn wave_pickers(options: &ReadOptions) -> Result<Option<usize>, Fault> {
    if options.problem != Some(Problem::MinMaxBatching) {
        return Ok(None);
    }
    if options.capacity.is_some() {
        return Err(Fault::in_file(
            "--capacity does not apply to min-max batching, which shares the orders out evenly",
        ));
    }
    let missing = || Fault::in_file(WAVE_NEEDS_PICKERS);
    options.pickers.ok_or_else(missing).map(Some)
}

/// The scale that fits the capacity and these weights, and the capacity on it.
pub fn scaled_capacity(
    capacity: Decimal,
    weights: impl IntoIterator<Item = Decimal>,
) -> Result<(Scale, i64), Fault> {
    let scale = Scale::fitting(weights.into_iter().chain([capacity]));
    let too_heavy = || Fault::in_file(format!("the capacity {TOO_HEAVY}"));
    Ok((scale, weight_units(scale, capacity).ok_or_else(too_heavy)?))
}

pub fn weight_units(scale: Scale, weight: Decimal) -> Option<i64> {
    scale.to_units(weight).filter(|&units| units <= MAX_WEIGHT)
}
