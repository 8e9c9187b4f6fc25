//! Random instances, merges and lists.

use std::collections::BTreeMap;

use pickproof_instances::{
    Decimal, Depot, Distances, Layout, Location, Point, Policy, Scale, StorageAssignment,
    StorageOrder, StoredArticle, Warehouse,
};

use crate::problems::storage::Merge;
use crate::testing::*;

/// The policies of storage assignment.
pub const POLICIES: [Policy; 6] = [
    Policy::Optimal,
    Policy::Return,
    Policy::SShape,
    Policy::Midpoint,
    Policy::LargestGap,
    Policy::Combined,
];

/// The number of kinds of layout: each policy in one block, `optimal` and `return` in several, and
/// an asymmetric matrix.
pub const KINDS: usize = POLICIES.len() + 3;

pub fn layout(rng: &mut ChaCha8Rng, kind: usize, locations: usize) -> Layout {
    let (policy, blocks) = match kind.checked_sub(POLICIES.len()) {
        None => (POLICIES[kind], 1),
        Some(0) => (Policy::Optimal, rng.random_range(2..=3)),
        Some(1) => (Policy::Return, rng.random_range(2..=3)),
        Some(_) => {
            let unit = rng.random_range(1..=3);
            let mut entry = |a, b| if a == b { 0 } else { unit * rng.random_range(0..20i64) };
            let row = |a| (0..=locations).map(|b| Decimal::from(entry(a, b))).collect();
            let rows: Vec<_> = (0..=locations).map(row).collect();
            return Layout::Matrix(Distances::new(&rows).unwrap());
        }
    };
    let cross_aisle = rng.random_range(0..=blocks);
    let depot = Depot { x: rng.random_range(0..=9), cross_aisle, spur: rng.random_range(0..2) };
    let cross_aisles = (0..=blocks as i64).map(|block| 6 * block).collect();
    let warehouse = Warehouse::new(Scale::default(), vec![0, 2, 5, 7, 9], cross_aisles, depot);
    let warehouse = warehouse.unwrap();
    Layout::Aisles { points: random_points(rng, &warehouse, locations, 1), warehouse, policy }
}

/// Up to `most` aisles, unevenly spaced. The depot is anywhere on any cross aisle, and the locations
/// may or may not keep away from the outer ones.
pub fn uneven_layout(
    rng: &mut ChaCha8Rng,
    policy: Policy,
    blocks: usize,
    most: usize,
    locations: usize,
) -> Layout {
    let count = rng.random_range(1..=most).max(rng.random_range(1..=most));
    let warehouse = random_warehouse(rng, [count, blocks], [5, 14], 1);
    let depth = warehouse.depth();
    let mut ends =
        [0, depth].map(|end| if rng.random() { end } else { rng.random_range(0..=depth) });
    ends.sort_unstable();
    let point =
        |_| Point { aisle: rng.random_range(0..count), y: rng.random_range(ends[0]..=ends[1]) };
    Layout::Aisles { warehouse, policy, points: (0..locations).map(point).collect() }
}

/// An instance in which everything is named by its position.
pub fn assemble(
    layout: Layout,
    capacities: &[usize],
    fixed: &[Option<usize>],
    orders: &[Vec<usize>],
) -> StorageAssignment {
    let locations =
        (0..).zip(capacities).map(|(id, &capacity)| Location { id: id.into(), capacity });
    let articles =
        (0..).zip(fixed).map(|(id, &fixed_at)| StoredArticle { id: id.into(), fixed_at });
    let orders =
        (0..).zip(orders.to_vec()).map(|(id, articles)| StorageOrder { id: id.into(), articles });
    StorageAssignment::new(layout, locations.collect(), articles.collect(), orders.collect())
        .unwrap()
}

/// An instance whose articles may or may not fit.
pub fn instance(rng: &mut ChaCha8Rng, kind: usize, locations: usize) -> StorageAssignment {
    let capacities: Vec<_> = (0..locations).map(|_| rng.random_range(1..=3)).collect();
    let fixed = |_| rng.random_bool(0.3).then(|| rng.random_range(0..locations));
    let fixed: Vec<_> = (0..6).map(fixed).collect();
    let order = |_| {
        let share = rng.random_range(1..=4);
        (0..6).filter(|_| rng.random_ratio(share, 5)).collect()
    };
    let orders: Vec<_> = (0..4).map(order).collect();
    assemble(layout(rng, kind, locations), &capacities, &fixed, &orders)
}

/// A valid merge, which now and then merges less than it could or leaves an article out.
pub fn merge(rng: &mut ChaCha8Rng, instance: &StorageAssignment) -> Merge {
    let (articles, orders) = (instance.articles(), instance.orders());
    let is_free = |article: &usize| articles[*article].fixed_at.is_none();
    let mut classes = BTreeMap::<_, Vec<_>>::new();
    for article in (0..articles.len()).filter(is_free) {
        let key: Vec<_> = orders.iter().map(|order| order.articles.contains(&article)).collect();
        if rng.random_bool(0.85) {
            classes.entry((key, rng.random_bool(0.1))).or_default().push(article);
        }
    }
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for (position, order) in orders.iter().enumerate() {
        let free: Vec<_> = order.articles.iter().copied().filter(is_free).collect();
        let may_be_loose = free.len() == 1 && classes.values().any(|class| *class == free);
        if !(free.is_empty() || may_be_loose && rng.random_bool(0.7)) {
            groups.entry((free, rng.random_bool(0.1))).or_default().push(position);
        }
    }
    Merge { classes: classes.into_values().collect(), groups: groups.into_values().collect() }
}

/// A rising list below `count` that is not empty, and often has one number.
pub fn list(rng: &mut ChaCha8Rng, count: usize) -> Vec<usize> {
    let (sure, share) = (rng.random_range(0..count), rng.random_range(0..3));
    (0..count).filter(|&number| number == sure || rng.random_ratio(share, 4)).collect()
}
