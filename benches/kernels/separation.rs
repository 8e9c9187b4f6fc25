//! One round of separation, at a point that violates cuts of the family.

use criterion::Criterion;
use pickproof_budget::Budget;
use pickproof_cuts::linking::violated_sets;
use pickproof_cuts::{CapacityCut, CrowdingCut, DeadlineCut, Item, RankOneCut, Support};
use rand::Rng;

use crate::inputs::{numbers, seeded, subset};

const ITEMS: usize = 100;

/// Measures a round, which tells how many cuts it found.
fn measure(criterion: &mut Criterion, name: &str, round: impl Fn(&Budget) -> usize) {
    assert!(round(&Budget::unlimited()) > 0, "{name} finds no cut");
    criterion.bench_function(&format!("separation/{name}"), |bencher| {
        bencher.iter(|| round(&Budget::unlimited()))
    });
}

/// Random columns of three items near each other, at values that cover no item more than once.
/// Single items make up the rest.
fn fractional_partition() -> Vec<(Vec<Item>, f64)> {
    let (mut random, mut uncovered, mut columns) = (seeded(), [1.0f64; ITEMS], Vec::new());
    for _ in 0..20 * ITEMS {
        let first = random.random_range(0..=ITEMS as Item - 8);
        let items = Vec::from_iter(subset(&mut random, 8, 3).into_iter().map(|at| first + at));
        let value = items.iter().map(|&item| uncovered[usize::from(item)]).fold(0.375, f64::min);
        items.iter().for_each(|&item| uncovered[usize::from(item)] -= value);
        columns.push((items, value));
    }
    columns.extend((0..).zip(uncovered).map(|(item, rest)| (vec![item], rest)));
    columns.retain(|column| column.1 > 0.0);
    columns
}

pub fn benchmarks(criterion: &mut Criterion) {
    let (random, columns) = (&mut seeded(), fractional_partition());
    let support = Support::new(ITEMS, columns.iter().map(|(items, value)| (&items[..], *value)));
    measure(criterion, "rank-1", |budget| {
        RankOneCut::select(&support, 0.01, 8, 3, 0, budget).unwrap().len()
    });
    let weights = numbers(random, ITEMS, 9..13);
    measure(criterion, "capacity", |budget| {
        CapacityCut::separate(&support, (&weights, 32), 0.01, 30, 0, budget).unwrap().len()
    });

    let jobs =
        Vec::from_iter(numbers(random, 60, 20..80).into_iter().map(|time| ((100, time), 0.5)));
    measure(criterion, "deadlines", |_| {
        DeadlineCut::separate(&jobs, 100, 14).iter().flatten().count()
    });

    let stops = Vec::from_iter((0..20).map(|_| subset(random, 30, 3)));
    let tours = Vec::from_iter(stops.iter().map(|own| (&own[..], 0.05)));
    let shares =
        Vec::from_iter((0..30).map(|place| f64::from(place % 2) * random.random_range(0.0..0.13)));
    measure(criterion, "linking", |_| violated_sets(&shares, &tours).len());

    let articles = (0..CrowdingCut::MOST_ORDERS).map(|_| subset(random, 30, 4));
    let articles =
        Vec::from_iter(articles.map(|own| Vec::from_iter(own.into_iter().map(usize::from))));
    let orders = Vec::from_iter(articles.iter().map(|own| (&own[..], 0.6)));
    measure(criterion, "crowding", |_| CrowdingCut::separate(&orders, 10).iter().count());
}
