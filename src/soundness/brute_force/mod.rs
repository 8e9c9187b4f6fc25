//! Optima by trying everything. Of the solver and the checker, only the latter's tour lengths are used.

mod flows;
mod packing;
mod picking;

use pickproof_instances::Instance;

pub use packing::trade_off;

/// An optimum in cost units, rounded both ways. They differ only in facility location.
#[derive(Clone, Copy, Debug)]
pub struct Optimum {
    pub floor: i64,
    pub ceiling: i64,
}

/// `None` if there is no solution.
pub fn optimum(instance: &Instance) -> Option<Optimum> {
    let cost = match instance {
        Instance::PickerRouting(data) => picking::routing(data),
        Instance::OrderBatching(data) => picking::batching(data)?,
        Instance::ScatteredRouting(data) => picking::scattered(data)?,
        Instance::StorageAssignment(data) => picking::storage(data)?,
        Instance::BinPacking(data) => packing::optimum(data)?,
        Instance::NetworkFlow(data) => flows::network(data)?,
        Instance::FacilityLocation(data) => return flows::facilities(data),
    };
    Some(Optimum { floor: cost, ceiling: cost })
}

fn members(set: usize) -> impl Iterator<Item = usize> + Clone {
    (0..usize::BITS as usize - set.leading_zeros() as usize).filter(move |bit| set >> bit & 1 == 1)
}

/// The subsets that are not empty.
fn parts(set: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(set), move |part| Some(part.checked_sub(1)? & set))
        .take_while(|&part| part > 0)
}

/// The least cost of a partition of everything, given the cost of each set that is allowed.
fn cheapest_partition(costs: &[Option<i64>]) -> Option<i64> {
    let mut best = vec![Some(0)];
    for set in 1..costs.len() {
        best.push(parts(set).filter_map(|part| Some(costs[part]? + best[set ^ part]?)).min());
    }
    best[costs.len() - 1]
}
