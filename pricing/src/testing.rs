//! Random instances and brute force, for the tests.

use pickproof_instances::{Depot, Distances, Length, Order, Pick, Point, Policy, Scale, Warehouse};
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

/// The same aisles with links to a depot somewhere in front of them.
pub fn linked(random: &mut impl Rng, warehouse: &Warehouse) -> Warehouse {
    let x = random.random_range(-2..=warehouse.width() + 2);
    let y = random.random_range(0..=warehouse.depth() / 2) as f64;
    let (aisles, cross_aisles) = (warehouse.aisles().to_vec(), warehouse.cross_aisles().to_vec());
    let links = aisles.iter().map(|aisle| ((aisle - x) as f64).hypot(y).ceil() as Length).collect();
    Warehouse::with_depot_links(warehouse.scale(), aisles, cross_aisles, links).unwrap()
}

pub fn random_picks(random: &mut impl Rng, warehouse: &Warehouse, count: usize) -> Vec<Point> {
    let pick = |_| Point {
        aisle: random.random_range(0..warehouse.aisles().len()),
        y: random.random_range(0..=warehouse.depth()),
    };
    (0..count).map(pick).collect()
}

/// Asymmetric, and with ties and zeros.
pub fn random_distances(random: &mut impl Rng, locations: usize) -> Distances {
    let mut entry = |from, to| if from == to { 0 } else { random.random_range(0..25i64) }.into();
    let rows = (0..=locations).map(|from| (0..=locations).map(|to| entry(from, to)).collect());
    Distances::new(&rows.collect::<Vec<_>>()).unwrap()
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

type Place = (Length, Length);

/// The shortest way between two places `(x, y)`, each in an aisle or on a cross aisle.
pub fn distance(warehouse: &Warehouse, (x, y): Place, (to_x, to_y): Place) -> Length {
    let via = warehouse.cross_aisles().iter().map(|cross| (y - cross).abs() + (to_y - cross).abs());
    if x == to_x { (y - to_y).abs() } else { (x - to_x).abs() + via.min().unwrap() }
}

/// The best sequence of the picks over shortest distances, by the recursion of Held and Karp.
/// Without reversals, each sub-aisle with a pick is walked in one of its directions instead.
pub fn brute_force_tour(warehouse: &Warehouse, policy: Policy, picks: &[Point]) -> Length {
    let (depot, cross_aisles, xs) =
        (warehouse.depot(), warehouse.cross_aisles(), warehouse.aisles());
    let ends = |pick: &Point| {
        let back = cross_aisles.iter().skip(1).position(|&y| y >= pick.y).unwrap() + 1;
        let ordinates = if policy == Policy::NoReversal {
            [cross_aisles[back - 1], cross_aisles[back]]
        } else {
            [pick.y; 2]
        };
        ordinates.map(|y| (xs[pick.aisle], y))
    };
    let mut tasks: Vec<[Place; 2]> = picks.iter().map(ends).collect();
    tasks.sort_unstable();
    tasks.dedup();
    let distance = |from, to| distance(warehouse, from, to);
    let home = |place: Place| match warehouse.depot_links() {
        Some(links) => {
            xs.iter().zip(links).map(|(&x, link)| link + distance((x, 0), place)).min().unwrap()
        }
        None => depot.spur + distance((depot.x, cross_aisles[depot.cross_aisle]), place),
    };
    let (count, end) = (2 * tasks.len(), |index: usize| tasks[index / 2][index % 2]);
    let mut best = vec![vec![Length::MAX / 2; count]; 1 << tasks.len()];
    for set in 1usize..best.len() {
        for last in (0..count).filter(|last| set >> (last / 2) & 1 == 1) {
            let (rest, entry) = (set ^ 1 << (last / 2), end(last ^ 1));
            let via = (0..count).map(|via| best[rest][via] + distance(end(via), entry));
            best[set][last] = distance(entry, end(last))
                + if rest == 0 { home(entry) } else { via.min().unwrap() };
        }
    }
    (0..count).map(|last| best[best.len() - 1][last] + home(end(last))).min().unwrap()
}
