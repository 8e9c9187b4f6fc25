//! From a tour's edges to its walk.

use rustc_hash::FxHashMap;

use super::Corner;

/// A walk over all edges, which must be connected to `start`. All degrees must be even, or else those
/// of `start` and the other end odd (Hierholzer's algorithm).
pub(super) fn circuit(start: Corner, edges: &[[Corner; 2]]) -> Vec<Corner> {
    let mut incident: FxHashMap<Corner, Vec<(usize, Corner)>> = FxHashMap::default();
    for (index, &[a, b]) in edges.iter().enumerate().filter(|(_, [a, b])| a != b) {
        incident.entry(a).or_default().push((index, b));
        incident.entry(b).or_default().push((index, a));
    }
    let mut used = vec![false; edges.len()];
    let mut trail = vec![start];
    let mut walk = Vec::new();
    while let Some(&here) = trail.last() {
        match incident.get_mut(&here).and_then(Vec::pop) {
            Some((edge, _)) if used[edge] => {}
            Some((edge, there)) => {
                used[edge] = true;
                trail.push(there);
            }
            None => walk.extend(trail.pop()),
        }
    }
    walk.reverse();
    walk
}
