//! Brute force over sets, each given by its bits.

pub fn members(set: usize) -> impl Iterator<Item = usize> + Clone {
    (0..usize::BITS as usize - set.leading_zeros() as usize).filter(move |bit| set >> bit & 1 == 1)
}

/// The subsets that are not empty.
pub fn parts(set: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(set), move |part| Some(part.checked_sub(1)? & set))
        .take_while(|&part| part > 0)
}

/// The least cost of a partition of everything, given the cost of each set that is allowed.
pub fn cheapest_partition(costs: &[Option<i64>]) -> Option<i64> {
    let mut best = vec![Some(0)];
    for set in 1..costs.len() {
        best.push(parts(set).filter_map(|part| Some(costs[part]? + best[set ^ part]?)).min());
    }
    best[costs.len() - 1]
}

/// The shortest cycle through the depot, which is `None`, and each subset of some stops.
pub fn cycles(count: usize, distance: impl Fn(Option<usize>, Option<usize>) -> i64) -> Vec<i64> {
    // For each set, and each last stop in it, the shortest path from the depot.
    let mut paths = vec![vec![(None, 0)]];
    let onward = |paths: &[(Option<usize>, i64)], to| {
        paths.iter().map(|&(last, length)| length + distance(last, to)).min().unwrap()
    };
    for set in 1..1 << count {
        let ending = |last: usize| (Some(last), onward(&paths[set ^ 1 << last], Some(last)));
        paths.push(members(set).map(ending).collect());
    }
    paths.iter().map(|paths| onward(paths, None)).collect()
}
