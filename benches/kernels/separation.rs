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

/// The mean of three partitions, each of which splits every ten items in its own way.
fn fractional_partition() -> Vec<Vec<Item>> {
    let (mut random, mut columns) = (seeded(), Vec::new());
    for first in (0..ITEMS as Item).step_by(10).flat_map(|first| [first; 3]) {
        let parts = numbers(&mut random, 10, 0..3);
        let part =
            |part| (first..).zip(&parts).filter(|own| *own.1 == part).map(|own| own.0).collect();
        columns.extend((0..3).map(part).filter(|items: &Vec<Item>| !items.is_empty()));
    }
    columns
}

pub fn benchmarks(criterion: &mut Criterion) {
    let (random, columns) = (&mut seeded(), fractional_partition());
    let support = Support::new(ITEMS, columns.iter().map(|items| (&items[..], 1.0 / 3.0)));
    measure(criterion, "rank-1", |budget| {
        RankOneCut::select(&support, 0.01, 8, 3, 0, budget).unwrap().len()
    });
    let weights = numbers(random, ITEMS, 5..15);
    measure(criterion, "capacity", |budget| {
        CapacityCut::separate(&support, (&weights, 36), 0.01, 30, 0, budget).unwrap().len()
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
