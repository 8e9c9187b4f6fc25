//! Tour lengths against brute force and the formulas of the specification.

use pickproof_check::{Tours, tour_length};
use pickproof_instances::{Depot, Length, Point, Policy, Scale, Warehouse};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

/// A warehouse with uneven spacings, all multiples of `unit`, and the depot anywhere.
fn random_warehouse(rng: &mut ChaCha8Rng, blocks: usize, unit: Length) -> Warehouse {
    let aisles = rng.random_range(1..=7);
    let mut lines = |count: usize, widest: Length| {
        let mut lines = vec![0];
        (1..count).for_each(|i| lines.push(lines[i - 1] + unit * rng.random_range(1..=widest)));
        lines
    };
    let (aisles, cross_aisles) = (lines(aisles, 5), lines(blocks + 1, 12));
    let depot = Depot {
        x: unit * rng.random_range(0..=aisles[aisles.len() - 1] / unit),
        cross_aisle: rng.random_range(0..=blocks),
        spur: unit * rng.random_range(0..3),
    };
    Warehouse::new(Scale::default(), aisles, cross_aisles, depot).unwrap()
}

fn random_picks(
    rng: &mut ChaCha8Rng,
    warehouse: &Warehouse,
    most: usize,
    unit: Length,
) -> Vec<Point> {
    let count = rng.random_range(0..=most);
    let pick = |_| Point {
        aisle: rng.random_range(0..warehouse.aisles().len()),
        y: unit * rng.random_range(0..=warehouse.depth() / unit),
    };
    (0..count).map(pick).collect()
}

fn held_karp(warehouse: &Warehouse, picks: &[Point]) -> Length {
    let distance = |a: (Length, Length), b: (Length, Length)| {
        let via = warehouse.cross_aisles().iter().map(|y| (a.1 - y).abs() + (b.1 - y).abs());
        if a.0 == b.0 { (a.1 - b.1).abs() } else { (a.0 - b.0).abs() + via.min().unwrap() }
    };
    let depot = warehouse.depot();
    let start = (depot.x, warehouse.cross_aisles()[depot.cross_aisle]);
    let places: Vec<_> =
        picks.iter().map(|pick| (warehouse.aisles()[pick.aisle], pick.y)).collect();
    let count = places.len();
    let mut best = vec![vec![Length::MAX / 2; count]; 1 << count];
    for set in 1..1usize << count {
        for last in (0..count).filter(|last| set >> last & 1 == 1) {
            let rest = set ^ 1 << last;
            let steps = (0..count).map(|i| best[rest][i] + distance(places[i], places[last]));
            best[set][last] =
                if rest == 0 { distance(start, places[last]) } else { steps.min().unwrap() };
        }
    }
    let closed =
        (0..count).map(|last| best[(1 << count) - 1][last] + distance(places[last], start));
    closed.min().map_or(0, |length| length + 2 * depot.spur)
}

#[test]
fn the_optimal_tour_is_the_shortest_order_of_the_picks() {
    let mut rng = ChaCha8Rng::seed_from_u64(1);
    for (blocks, cases) in [(1, 2000), (2, 1000), (3, 500), (4, 300), (5, 40), (6, 20)] {
        for _ in 0..cases {
            let warehouse = random_warehouse(&mut rng, blocks, 1);
            let picks = random_picks(&mut rng, &warehouse, 9, 1);
            let length = tour_length(&warehouse, Policy::Optimal, &picks);
            assert_eq!(length, held_karp(&warehouse, &picks), "{warehouse:?} {picks:?}");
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
        assert_eq!(lengths.collect::<Vec<_>>(), [74, 94, 82, 76, 76, 82]);
    }
}

#[test]
fn midpoint_serves_a_pick_in_the_middle_from_the_depots_side() {
    let depot = Depot { x: 0, cross_aisle: 0, spur: 0 };
    let warehouse = Warehouse::new(Scale::default(), vec![0, 1, 2], vec![0, 10], depot).unwrap();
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
        let warehouse = random_warehouse(&mut rng, 1, unit);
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
        let warehouse = random_warehouse(&mut rng, 1, 500);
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
