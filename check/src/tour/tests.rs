//! Tour lengths against brute force and the formulas of the specification.

use pickproof_instances::{Depot, Length, Point, Policy, Scale, Warehouse};

use super::{Tours, tour_length};
use crate::testing::*;

fn uneven(rng: &mut ChaCha8Rng, blocks: usize, unit: Length) -> Warehouse {
    let aisles = rng.random_range(1..=7);
    random_warehouse(rng, [aisles, blocks], [5, 12], unit)
}

fn random_picks(
    rng: &mut ChaCha8Rng,
    warehouse: &Warehouse,
    most: usize,
    unit: Length,
) -> Vec<Point> {
    let count = rng.random_range(0..=most);
    random_points(rng, warehouse, count, unit)
}

/// The same aisles with links. These are the distances to a point in front, rounded up.
fn with_links(rng: &mut ChaCha8Rng, warehouse: &Warehouse) -> Warehouse {
    let (x, y) = (rng.random_range(-2..=warehouse.width() + 2), rng.random_range(0..9));
    let link = |aisle: &Length| (0..).find(|e| e * e >= (aisle - x).pow(2) + y * y).unwrap();
    let (aisles, cross_aisles) = (warehouse.aisles().to_vec(), warehouse.cross_aisles().to_vec());
    let links = aisles.iter().map(link).collect();
    Warehouse::with_depot_links(Scale::default(), aisles, cross_aisles, links).unwrap()
}

/// The best sequence of the picks or, for `no-reversal`, of their sub-aisles in either direction.
fn held_karp(warehouse: &Warehouse, policy: Policy, picks: &[Point]) -> Length {
    let (xs, ys, depot) = (warehouse.aisles(), warehouse.cross_aisles(), warehouse.depot());
    let distance = |a: (Length, Length), b: (Length, Length)| {
        let via = ys.iter().map(|y| (a.1 - y).abs() + (b.1 - y).abs());
        if a.0 == b.0 { (a.1 - b.1).abs() } else { (a.0 - b.0).abs() + via.min().unwrap() }
    };
    let home = |place| match warehouse.depot_links() {
        Some(links) => {
            xs.iter().zip(links).map(|(&x, e)| e + distance((x, 0), place)).min().unwrap()
        }
        None => depot.spur + distance((depot.x, ys[depot.cross_aisle]), place),
    };
    let ends = |pick: &Point| {
        let block = ys.windows(2).find(|block| pick.y <= block[1]).unwrap();
        let ends = if policy == Policy::NoReversal { [block[0], block[1]] } else { [pick.y; 2] };
        ends.map(|y| (xs[pick.aisle], y))
    };
    let mut pieces: Vec<_> = picks.iter().map(ends).collect();
    pieces.sort_unstable();
    pieces.dedup();
    // The ends `i` and `i ^ 1` belong to piece `i / 2`.
    let (ends, all) = (pieces.concat(), (1usize << pieces.len()) - 1);
    let mut best = vec![vec![Length::MAX / 2; ends.len()]; all + 1];
    for set in 1..=all {
        for exit in (0..ends.len()).filter(|exit| set >> (exit / 2) & 1 == 1) {
            let (rest, entry) = (set ^ 1 << (exit / 2), ends[exit ^ 1]);
            let before = (0..ends.len()).filter(|i| rest >> (i / 2) & 1 == 1);
            let there = before.map(|i| best[rest][i] + distance(ends[i], entry)).min();
            best[set][exit] = there.unwrap_or_else(|| home(entry)) + distance(entry, ends[exit]);
        }
    }
    (0..ends.len()).map(|exit| best[all][exit] + home(ends[exit])).min().unwrap_or(0)
}

#[test]
fn a_general_tour_is_the_shortest_order_of_the_picks() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for (blocks, cases) in [(1, 2000), (2, 1000), (3, 500), (4, 300), (5, 40), (6, 20)] {
        for case in 0..cases {
            let plain = uneven(&mut rng, blocks, 1);
            let warehouse = if case % 2 == 0 { plain } else { with_links(&mut rng, &plain) };
            let picks = random_picks(&mut rng, &warehouse, 9, 1);
            for policy in [Policy::Optimal, Policy::NoReversal] {
                let length = tour_length(&warehouse, policy, &picks);
                let expected = held_karp(&warehouse, policy, &picks);
                assert_eq!(length, expected, "{policy} {warehouse:?} {picks:?}");
            }
        }
    }
}

#[test]
fn the_policies_give_the_known_lengths_from_either_cross_aisle() {
    let picks = [(0, 2), (0, 9), (1, 3), (2, 1), (2, 8), (2, 10), (3, 6), (5, 2), (5, 4)];
    for cross_aisle in [0, 1] {
        let depot = Depot { x: 0, cross_aisle, spur: 0 };
        let aisles = vec![0, 3, 6, 9, 12, 15];
        let warehouse = Warehouse::new(Scale::default(), aisles, vec![0, 11], depot).unwrap();
        let picks = picks.map(|(aisle, y)| Point { aisle, y: [y, 11 - y][cross_aisle] });
        let lengths = Policy::ALL.iter().map(|&policy| tour_length(&warehouse, policy, &picks));
        assert_eq!(lengths.collect::<Vec<_>>(), [74, 94, 82, 76, 76, 82, 96]);
    }
}

#[test]
fn return_enters_each_aisle_in_both_directions_from_the_depots_cross_aisle() {
    let mut rng = ChaCha8Rng::seed_from_u64(4);
    for case in 0..2000 {
        let warehouse = uneven(&mut rng, 1 + case % 4, 1);
        let picks = random_picks(&mut rng, &warehouse, 9, 1);
        let Depot { x, cross_aisle, spur } = warehouse.depot();
        let y = warehouse.cross_aisles()[cross_aisle];
        let span = |values: Vec<Length>| {
            values.iter().copied().fold(0, Length::max) - values.into_iter().fold(0, Length::min)
        };
        let mut half = spur + span(picks.iter().map(|p| warehouse.aisles()[p.aisle] - x).collect());
        for aisle in 0..warehouse.aisles().len() {
            half += span(picks.iter().filter(|p| p.aisle == aisle).map(|p| p.y - y).collect());
        }
        let expected = if picks.is_empty() { 0 } else { 2 * half };
        assert_eq!(tour_length(&warehouse, Policy::Return, &picks), expected);
    }
}

#[test]
fn midpoint_serves_a_pick_in_the_middle_from_the_depots_side() {
    let warehouse = warehouse(&[0, 1, 2], &[0, 10], 0, 0);
    let length = |inner: [Length; 2]| {
        let picks = [(0, 1), (1, inner[0]), (1, inner[1]), (2, 1)];
        tour_length(&warehouse, Policy::Midpoint, &picks.map(|(aisle, y)| Point { aisle, y }))
    };
    assert_eq!(length([4, 5]), 24 + 2 * 5);
    assert_eq!(length([5, 6]), 24 + 2 * 5 + 2 * 4);
    assert_eq!(length([0, 10]), 24);
}

#[test]
fn tours_never_fall_lie_on_the_grid_and_are_no_shorter_than_the_optimal_one() {
    let mut rng = ChaCha8Rng::seed_from_u64(2);
    for _ in 0..1000 {
        let unit = rng.random_range(1..=3);
        let warehouse = uneven(&mut rng, 1, unit);
        let picks = random_picks(&mut rng, &warehouse, 12, unit);
        for &policy in Policy::ALL {
            let mut previous = 0;
            for picks in (0..=picks.len()).map(|count| &picks[..count]) {
                let length = tour_length(&warehouse, policy, picks);
                let floor = previous.max(tour_length(&warehouse, Policy::Optimal, picks));
                let fits = (floor..=warehouse.longest_tour()).contains(&length);
                assert!(fits && length % (2 * unit) == 0, "{policy} {warehouse:?} {picks:?}");
                previous = length;
            }
        }
    }
}

#[test]
fn a_stack_of_lists_has_the_tour_of_their_union() {
    let mut rng = ChaCha8Rng::seed_from_u64(3);
    for &policy in Policy::ALL {
        // The lists have hundreds of places in each aisle, so these span several words.
        let warehouse = uneven(&mut rng, 1, 500);
        let lists: Vec<_> = (0..400).map(|_| random_picks(&mut rng, &warehouse, 6, 1)).collect();
        let mut tours = Tours::new(&warehouse, policy, &lists);
        let mut stack = Vec::new();
        for _ in 0..500 {
            let list = rng.random_range(0..lists.len());
            let union: Vec<_> =
                stack.iter().chain([&list]).flat_map(|&i| lists[i].clone()).collect();
            assert_eq!(tours.length_with(&[list]), tour_length(&warehouse, policy, &union));
            if stack.len() < 4 && rng.random() {
                stack.push(list);
                tours.push(list);
            } else {
                stack.pop();
                tours.pop();
            }
        }
    }
}
