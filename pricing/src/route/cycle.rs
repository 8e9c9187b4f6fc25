//! The shortest tour under a distance matrix, by the recursion of Held and Karp.

use pickproof_instances::{Distances, Length};

use super::services::UNREACHABLE;

/// The length of a shortest cycle through the depot and some distinct locations, which are sorted
/// into its sequence. The time is exponential in their number.
pub fn shortest_cycle(distances: &Distances, locations: &mut [usize]) -> Length {
    let nodes: Vec<usize> = locations.iter().map(|location| location + 1).collect();
    let (count, all) = (nodes.len(), (1usize << nodes.len()) - 1);
    // The shortest way from each node through a set of others to the depot.
    let mut onward = vec![UNREACHABLE; count << count];
    let best_next = |onward: &[Length], from: usize, set: usize| {
        let row = distances.from(from);
        let members = (0..count).filter(|next| set >> next & 1 == 1);
        let via = |next: usize| (row[nodes[next]] + onward[(set ^ 1 << next) * count + next], next);
        members.map(via).min().unwrap_or((row[0], 0))
    };
    for set in 0..all {
        for from in (0..count).filter(|from| set >> from & 1 == 0) {
            onward[set * count + from] = best_next(&onward, nodes[from], set).0;
        }
    }
    let (mut at, mut set) = (0, all);
    for location in locations {
        let next = best_next(&onward, at, set).1;
        (at, set, *location) = (nodes[next], set ^ 1 << next, nodes[next] - 1);
    }
    best_next(&onward, 0, all).0
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{random_distances, seeded};

    fn along(distances: &Distances, locations: &[usize]) -> Length {
        let nodes: Vec<usize> =
            [0].into_iter().chain(locations.iter().map(|l| l + 1)).chain([0]).collect();
        nodes.windows(2).map(|leg| distances.from(leg[0])[leg[1]]).sum()
    }

    fn best_permutation(distances: &Distances, locations: &mut [usize], done: usize) -> Length {
        let mut best = along(distances, locations);
        for next in done..locations.len() {
            locations.swap(done, next);
            best = best.min(best_permutation(distances, locations, done + 1));
            locations.swap(done, next);
        }
        best
    }

    #[test]
    fn the_cycle_is_the_best_of_all_permutations() {
        let mut random = seeded(4);
        for round in 0..200 {
            let distances = random_distances(&mut random, 8);
            let mut locations: Vec<usize> = (2..2 + round % 7).collect();
            let length = shortest_cycle(&distances, &mut locations);
            assert_eq!(length, along(&distances, &locations));
            locations.sort_unstable();
            assert_eq!(locations, Vec::from_iter(2..2 + round % 7));
            assert_eq!(length, best_permutation(&distances, &mut locations, 0));
        }
    }
}
