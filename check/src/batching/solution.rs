//! Checking a solution of order batching.

use std::collections::BTreeMap;

use pickproof_instances::solution::Batch;
use pickproof_instances::{Id, Length, OrderBatching};

use crate::Tours;
use crate::error::require;
use crate::route::check_route;

/// The cost of a solution, if it is valid.
pub(crate) fn cost(instance: &OrderBatching, batches: &[Batch]) -> Result<Length, String> {
    let mut tours = super::tours(instance);
    let mut unserved = instance.orders().iter().map(|order| &order.id).zip(0..).collect();
    let mut total = 0;
    for (index, batch) in batches.iter().enumerate() {
        // There are no more valid batches than orders, so the sum stays below 2^56.
        total += batch_cost(instance, &mut tours, &mut unserved, batch)
            .map_err(|cause| format!("batch {index}: {cause}"))?;
    }
    match unserved.first_key_value() {
        Some((id, _)) => Err(format!("order {id} is in no batch")),
        None => Ok(total),
    }
}

/// Checks one batch, and takes its orders out of `unserved`, which maps them to their positions.
fn batch_cost(
    instance: &OrderBatching,
    tours: &mut Tours,
    unserved: &mut BTreeMap<&Id, usize>,
    batch: &Batch,
) -> Result<Length, String> {
    require!(!batch.orders.is_empty(), "it is empty");
    let mut take =
        |id| unserved.remove(id).ok_or_else(|| format!("order {id} is unknown or listed twice"));
    let positions = batch.orders.iter().map(&mut take).collect::<Result<Vec<_>, _>>()?;
    let orders = positions.iter().map(|&position| &instance.orders()[position]);

    let units = orders.clone().map(|order| order.weight).sum();
    let [weight, capacity] =
        [units, instance.capacity()].map(|units| instance.weight_scale().to_decimal(units));
    require!(batch.weight == weight, "it weighs {weight}, not {}", batch.weight);
    require!(weight <= capacity, "it weighs {weight}, above the capacity {capacity}");

    let picks: Vec<_> = orders.flat_map(|order| &order.picks).collect();
    let length = tours.length_with(&positions);
    check_route(instance.warehouse(), &picks, length, &batch.route)?;
    Ok(length)
}
