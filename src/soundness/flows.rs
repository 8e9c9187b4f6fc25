//! Minimum-cost flows in exact numbers.

use num_bigint::BigInt;

/// The tail, the head, the capacity and the cost of a unit.
type Link = (usize, usize, i64, BigInt);

/// The least cost of meeting the demands, by successive shortest paths.
pub fn cheapest_flow(mut demands: Vec<i64>, links: impl Iterator<Item = Link>) -> Option<BigInt> {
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
