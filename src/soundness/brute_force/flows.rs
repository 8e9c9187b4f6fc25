//! Facility location and network flow, over all sets of open sites or arcs, in exact numbers.

use num_bigint::BigInt;
use pickproof_instances::{FacilityLocation, NetworkFlow};

use super::{Optimum, members};

/// The tail, the head, the capacity and the cost of a unit.
type Link = (usize, usize, i64, BigInt);

/// The least cost of meeting the demands, by successive shortest paths.
fn cheapest_flow(mut demands: Vec<i64>, links: impl Iterator<Item = Link>) -> Option<BigInt> {
    let both_ways =
        |(tail, head, room, cost): Link| [(head, tail, 0, -&cost), (tail, head, room, cost)];
    let (mut links, mut total) = (Vec::from_iter(links.flat_map(both_ways)), BigInt::ZERO);
    while let Some(sink) = demands.iter().position(|&demand| demand > 0) {
        let mut distances =
            Vec::from_iter(demands.iter().map(|&own| (own < 0).then_some(BigInt::ZERO)));
        let (mut via, mut has_changed) = (vec![None; demands.len()], true);
        while std::mem::take(&mut has_changed) {
            for (index, (tail, head, room, cost)) in links.iter().enumerate() {
                let Some(from) = distances[*tail].as_ref().filter(|_| *room > 0) else { continue };
                let distance = from + cost;
                if distances[*head].as_ref().is_none_or(|old| distance < *old) {
                    (distances[*head], via[*head], has_changed) =
                        (Some(distance), Some(index), true);
                }
            }
        }
        let path = Vec::from_iter(std::iter::successors(via[sink], |&link| via[links[link].0]));
        let source = links[*path.last()?].0;
        let amount =
            path.iter().map(|&at| links[at].2).fold(demands[sink].min(-demands[source]), i64::min);
        for link in path {
            links[link].2 -= amount;
            links[link ^ 1].2 += amount;
            total += &links[link].3 * amount;
        }
        demands[source] += amount;
        demands[sink] -= amount;
    }
    Some(total)
}

pub fn network(data: &NetworkFlow) -> Option<i64> {
    let cost = |set| {
        let open = members(set).map(|arc| &data.arcs()[arc]);
        let links =
            open.clone().map(|arc| (arc.tail, arc.head, arc.capacity, arc.unit_cost.into()));
        let flow = cheapest_flow(data.demands().to_vec(), links)?;
        Some(i64::try_from(flow).unwrap() + open.map(|arc| arc.fixed_cost).sum::<i64>())
    };
    (0..1 << data.arcs().len()).filter_map(cost).min()
}

pub fn facilities(data: &FacilityLocation) -> Option<Optimum> {
    let (sites, customers) = (data.sites(), data.customers());
    // The nodes are the sites, the customers, and a source. Costs count so often that rates are whole.
    let factor = &customers.iter().map(|customer| customer.demand).product::<BigInt>();
    let mut demands = vec![0; sites.len()];
    demands.extend(customers.iter().map(|customer| customer.demand));
    demands.push(-demands.iter().sum::<i64>());
    let links = |site: usize| {
        let served = customers.iter().zip(sites.len()..).map(move |(customer, node)| {
            (site, node, customer.demand, factor / customer.demand * customer.costs[site])
        });
        served.chain([(demands.len() - 1, site, sites[site].capacity, BigInt::ZERO)])
    };
    let cost = |set| {
        let fixed: i64 = members(set).map(|site| sites[site].fixed_cost).sum();
        Some(cheapest_flow(demands.clone(), members(set).flat_map(links))? + factor * fixed)
    };
    let least = (0..1 << sites.len()).filter_map(cost).min()?;
    let floor = i64::try_from(&least / factor).unwrap();
    Some(Optimum { floor, ceiling: floor + i64::from(least % factor != BigInt::ZERO) })
}
