//! Random instances and brute force, for the tests.

use pickproof_instances::{Depot, Length, Order, Pick, Point, Scale, Warehouse};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

pub fn seeded(seed: u64) -> ChaCha8Rng {
    ChaCha8Rng::seed_from_u64(seed)
}

/// Uneven spacings of up to `12 * stretch`, and the depot anywhere on any cross aisle.
pub fn random_warehouse(random: &mut impl Rng, blocks: usize, stretch: Length) -> Warehouse {
    let aisle_count = random.random_range(1..=7);
    let mut lines = |count: usize, widest: Length| {
        let mut lines = vec![0];
        for index in 1..count {
            lines.push(lines[index - 1] + random.random_range(1..=widest * stretch));
        }
        lines
    };
    let (aisles, cross_aisles) = (lines(aisle_count, 5), lines(blocks + 1, 12));
    let x = match random.random_bool(0.5) {
        true => aisles[random.random_range(0..aisle_count)],
        false => random.random_range(0..=aisles[aisle_count - 1]),
    };
    let depot =
        Depot { x, cross_aisle: random.random_range(0..=blocks), spur: random.random_range(0..3) };
    Warehouse::new(Scale::default(), aisles, cross_aisles, depot).unwrap()
}

pub fn random_picks(random: &mut impl Rng, warehouse: &Warehouse, count: usize) -> Vec<Point> {
    let pick = |_| Point {
        aisle: random.random_range(0..warehouse.aisles().len()),
        y: random.random_range(0..=warehouse.depth()),
    };
    (0..count).map(pick).collect()
}

/// Orders of up to five picks, some without picks or weight.
pub fn random_orders(
    random: &mut impl Rng,
    warehouse: &Warehouse,
    count: usize,
    heaviest: i64,
) -> Vec<Order> {
    let order = |id: usize| {
        let size = random.random_range(0..=5);
        let points = random_picks(random, warehouse, size);
        let picks = points.into_iter().map(|point| Pick { article: 0.into(), point }).collect();
        Order { id: (id as u64).into(), weight: random.random_range(0..=heaviest), picks }
    };
    (0..count).map(order).collect()
}

pub fn points_of(orders: &[Order], members: &[u16]) -> Vec<Point> {
    members.iter().flat_map(|&order| &orders[order as usize].picks).map(|pick| pick.point).collect()
}

/// The travelling salesman's tour over shortest distances, by the recursion of Held and Karp.
pub fn brute_force_tour(warehouse: &Warehouse, picks: &[Point]) -> Length {
    let (depot, cross_aisles) = (warehouse.depot(), warehouse.cross_aisles());
    let home = (depot.x, cross_aisles[depot.cross_aisle]);
    let places: Vec<_> =
        picks.iter().map(|pick| (warehouse.aisles()[pick.aisle], pick.y)).collect();
    let distance = |(x, y): (Length, Length), (to_x, to_y): (Length, Length)| {
        let via = cross_aisles.iter().map(|cross| (y - cross).abs() + (to_y - cross).abs());
        if x == to_x { (y - to_y).abs() } else { (x - to_x).abs() + via.min().unwrap() }
    };
    let count = places.len();
    let mut best = vec![vec![Length::MAX / 2; count]; 1 << count];
    for set in 1usize..1 << count {
        for last in (0..count).filter(|last| set >> last & 1 == 1) {
            let rest = set ^ 1 << last;
            let via = (0..count).map(|via| best[rest][via] + distance(places[via], places[last]));
            best[set][last] =
                if rest == 0 { distance(home, places[last]) } else { via.min().unwrap() };
        }
    }
    let closed = (0..count).map(|last| best[(1 << count) - 1][last] + distance(places[last], home));
    closed.min().unwrap() + 2 * depot.spur
}
