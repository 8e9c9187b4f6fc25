//! One picker's tour: its length and its walk, under any policy.

mod cycle;
mod euler;
pub(crate) mod frontier;
mod lengths;
mod optimal;
mod policies;
pub(crate) mod services;
pub mod states;

use pickproof_instances::{Length, Point, Policy, Warehouse};

pub use cycle::shortest_cycle;
pub use lengths::TourLengths;

/// A place `[x, y]` on the floor.
pub type Corner = [Length; 2];

/// A closed walk from the depot.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tour {
    /// Its length, with the way from the depot and back.
    pub length: Length,
    /// Its corners, from the depot's place on its cross aisle and back, or from one of its links to
    /// another. Empty without picks.
    pub walk: Vec<Corner>,
}

/// The tour that the policy prescribes. The policy must suit the warehouse, as instances ensure.
pub fn tour(warehouse: &Warehouse, policy: Policy, picks: &[Point]) -> Tour {
    if picks.is_empty() {
        return Tour::default();
    }
    let aisles = occupied_aisles(warehouse, picks);
    let points = match policy {
        Policy::Optimal | Policy::NoReversal => optimal::walk(warehouse, policy, &aisles),
        Policy::Return => policies::returns(warehouse, &aisles),
        _ => policies::walk(warehouse, policy, aisles),
    };
    let walk = corners(points);
    let legs = walk.windows(2).map(|leg| distance(leg[0], leg[1]));
    let ends = [walk[0], walk[walk.len() - 1]].map(|[x, _]| depot_distance(warehouse, x));
    Tour { length: legs.chain(ends).sum(), walk }
}

/// The length of the spur, or of the link to the aisle at `x`.
pub(crate) fn depot_distance(warehouse: &Warehouse, x: Length) -> Length {
    let link = |links: &[Length]| links[warehouse.aisles().partition_point(|&other| other < x)];
    warehouse.depot_links().map_or(warehouse.depot().spur, link)
}

/// Tells when a walk first reaches a place.
pub struct Arrivals {
    /// The legs along aisles and along cross aisles, by their x or y, and then in the walk's order:
    /// that coordinate, the length walked before, and the ends.
    legs: [Vec<(Length, Length, Corner, Corner)>; 2],
}

impl Arrivals {
    /// Those of a walk whose legs run along aisles and cross aisles.
    pub fn new(walk: &[Corner]) -> Self {
        let (mut legs, mut walked) = ([Vec::new(), Vec::new()], 0);
        for (&from, &to) in walk.iter().take(1).chain(walk).zip(walk) {
            let axis = usize::from(from[0] != to[0]);
            legs[axis].push((from[axis], walked, from, to));
            walked += distance(from, to);
        }
        legs.iter_mut().for_each(|own| own.sort_unstable());
        Self { legs }
    }

    /// How far the picker has walked on first reaching a place, if the walk passes it.
    pub fn at(&self, place: Corner) -> Option<Length> {
        let along = |(legs, line): (&Vec<(Length, Length, Corner, Corner)>, Length)| {
            let start = legs.partition_point(|leg| leg.0 < line);
            let mut own = legs[start..].iter().take_while(|leg| leg.0 == line);
            let &(_, walked, from, _) = own.find(|leg| lies_between(leg.2, place, leg.3))?;
            Some(walked + distance(from, place))
        };
        self.legs.iter().zip(place).filter_map(along).min()
    }
}

/// An aisle with picks.
struct OccupiedAisle {
    x: Length,
    /// Distinct and rising.
    ordinates: Vec<Length>,
}

fn occupied_aisles(warehouse: &Warehouse, picks: &[Point]) -> Vec<OccupiedAisle> {
    let mut picks = picks.to_vec();
    picks.sort_unstable();
    picks.dedup();
    let aisle = |picks: &[Point]| OccupiedAisle {
        x: warehouse.aisles()[picks[0].aisle],
        ordinates: picks.iter().map(|pick| pick.y).collect(),
    };
    picks.chunk_by(|a, b| a.aisle == b.aisle).map(aisle).collect()
}

/// The block that serves an ordinate. One on a cross aisle goes to the block in front of it.
pub(crate) fn block_of(warehouse: &Warehouse, y: Length) -> usize {
    warehouse.cross_aisles()[1..].partition_point(|&back| back < y)
}

/// The ends of the largest gap among `front`, the rising ordinates and `back`.
fn largest_gap(front: Length, ordinates: &[Length], back: Length) -> (Length, Length) {
    let starts = std::iter::once(front).chain(ordinates.iter().copied());
    let ends = ordinates.iter().copied().chain([back]);
    starts.zip(ends).max_by_key(|(start, end)| end - start).unwrap_or((front, back))
}

fn distance(a: Corner, b: Corner) -> Length {
    (a[0] - b[0]).abs() + (a[1] - b[1]).abs()
}

fn lies_between(a: Corner, place: Corner, b: Corner) -> bool {
    (a[0] == b[0] || a[1] == b[1]) && distance(a, place) + distance(place, b) == distance(a, b)
}

/// Drops the points at which a walk neither turns nor reverses.
fn corners(points: Vec<Corner>) -> Vec<Corner> {
    let mut walk: Vec<Corner> = Vec::new();
    for point in points {
        match walk[..] {
            [.., last] if last == point => continue,
            [.., before, last] if lies_between(before, last, point) => drop(walk.pop()),
            _ => {}
        }
        walk.push(point);
    }
    walk
}

#[cfg(test)]
mod tests {
    use pickproof_instances::{Depot, Scale};

    use super::*;
    use crate::testing::{brute_force_tour, linked, random_picks, random_warehouse, seeded};

    #[test]
    fn the_policies_give_the_known_lengths() {
        let depot = Depot { x: 0, cross_aisle: 0, spur: 0 };
        let aisles = (0..6).map(|aisle| 3 * aisle).collect();
        let warehouse = Warehouse::new(Scale::default(), aisles, vec![0, 11], depot).unwrap();
        let picks = [(0, 2), (0, 9), (1, 3), (2, 1), (2, 8), (2, 10), (3, 6), (5, 2), (5, 4)]
            .map(|(aisle, y)| Point { aisle, y });
        let lengths: Vec<_> =
            Policy::ALL.iter().map(|&policy| tour(&warehouse, policy, &picks).length).collect();
        assert_eq!(lengths, [74, 94, 82, 76, 76, 82, 96]);
    }

    fn assert_walkable(warehouse: &Warehouse, tour: &Tour, picks: &[Point]) {
        let depot = warehouse.depot();
        let home = [depot.x, warehouse.cross_aisles()[depot.cross_aisle]];
        for end in [tour.walk[0], tour.walk[tour.walk.len() - 1]] {
            assert!(end == home || warehouse.depot_links().is_some() && end[1] == 0);
        }
        for leg in tour.walk.windows(2) {
            let ([x, y], [to_x, to_y]) = (leg[0], leg[1]);
            let along_aisle = x == to_x && warehouse.aisles().contains(&x);
            assert!(along_aisle || (y == to_y && warehouse.cross_aisles().contains(&y)), "{leg:?}");
        }
        for pick in picks {
            let place = [warehouse.aisles()[pick.aisle], pick.y];
            let ends = (0..tour.walk.len()).map(|end| (end.saturating_sub(1), end));
            let (from, _) =
                { ends }.find(|&(a, b)| lies_between(tour.walk[a], place, tour.walk[b])).unwrap();
            let before: Length =
                tour.walk[..=from].windows(2).map(|leg| distance(leg[0], leg[1])).sum();
            let arrival = before + distance(tour.walk[from], place);
            assert_eq!(Arrivals::new(&tour.walk).at(place), Some(arrival));
        }
    }

    #[test]
    fn optimal_tours_equal_brute_force_for_every_block_count_and_depot() {
        let mut random = seeded(1);
        for (blocks, rounds) in [(1, 1500), (2, 800), (3, 300), (4, 60), (5, 12), (6, 3)] {
            for round in 0..rounds {
                let mut warehouse = random_warehouse(&mut random, blocks, 1);
                if round % 2 == 1 && blocks < 5 {
                    warehouse = linked(&mut random, &warehouse);
                }
                let picks = random_picks(&mut random, &warehouse, 9 - round % 9);
                for policy in [Policy::Optimal, Policy::NoReversal] {
                    let tour = tour(&warehouse, policy, &picks);
                    let shortest = brute_force_tour(&warehouse, policy, &picks);
                    assert_eq!(tour.length, shortest, "{policy} {warehouse:?} {picks:?}");
                    assert_walkable(&warehouse, &tour, &picks);
                }
            }
        }
    }

    #[test]
    fn policies_are_walkable_ordered_and_never_shortened_by_a_pick() {
        let mut random = seeded(2);
        for round in 0..1500 {
            let warehouse = random_warehouse(&mut random, 1, 1);
            let picks = random_picks(&mut random, &warehouse, 1 + round % 14);
            let length = |policy| tour(&warehouse, policy, &picks).length;
            for &policy in Policy::ALL {
                assert_walkable(&warehouse, &tour(&warehouse, policy, &picks), &picks);
                assert!(tour(&warehouse, policy, &picks[1..]).length <= length(policy));
                assert!(length(Policy::Optimal) <= length(policy));
                assert!(length(policy) <= warehouse.longest_tour());
            }
            assert!(length(Policy::LargestGap) <= length(Policy::Midpoint));
            assert!(length(Policy::Combined) <= length(Policy::Return).min(length(Policy::SShape)));
        }
    }
}
