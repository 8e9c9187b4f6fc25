//! One exact round of each pricer, at frozen duals under which some columns are worth adding.

use criterion::Criterion;
use pickproof_budget::Budget;
use pickproof_instances::{AisleLayout, Distances, Instance, Point, Policy};
use pickproof_pricing::lanes::BatchRoutes;
use pickproof_pricing::storage::{
    ElementaryPaths, FillingCosts, Fillings, Labels, PlaceSet, RouteGraph, StopPrizes,
};
use pickproof_pricing::{batch, packing, scattered, storage};

use crate::inputs::{batching, in_blocks, numbers, seeded, subset};

const SCALE: i64 = 1000;

/// Measures a round, which tells whether it found a column.
fn measure(criterion: &mut Criterion, name: &str, mut round: impl FnMut(&Budget) -> bool) {
    assert!(round(&Budget::unlimited()), "{name} finds no column");
    criterion.bench_function(&format!("pricing/{name}"), |bencher| {
        bencher.iter(|| round(&Budget::unlimited()))
    });
}

/// An order's dual is its share, by weight, of a long tour.
fn batches(criterion: &mut Criterion) {
    const ORDERS: usize = 60;
    let data = batching(&format!("henn-waescher --orders {ORDERS} --capacity 45"), 1);
    let routes = BatchRoutes::new(data.warehouse(), data.policy(), data.orders());
    let weights = Vec::from_iter(data.orders().iter().map(|order| order.weight));
    let tour = routes.clone().length_of(&[0, 1, 2]);
    let shares = Vec::from_iter(weights.iter().map(|own| SCALE * tour * own / data.capacity()));
    let mut duals = batch::Duals::new(SCALE, batch::BatchTimes::of(&data).into(), &shares);
    let (rules, random) = (batch::Rules::new(ORDERS, &[], []), &mut seeded());
    for name in ["batches", "batches under 100 rank-1 cuts"] {
        measure(criterion, name, |budget| {
            // A copy remembers no tours.
            let (mut routes, mut best) = (routes.clone(), batch::BestPerOrder::new(ORDERS, 0));
            let capacity = data.capacity();
            batch::Search::new(&mut routes, &weights, capacity, &duals, &rules, budget)
                .all(&mut best)
                .unwrap();
            best.least() < 0
        });
        (0..100)
            .for_each(|_| duals.add_rank_one(&subset(random, ORDERS, 3), &[1; 3], 2, 10 * tour));
    }
}

/// An item's dual is near its weight. The capacity decides between a dense table and labels.
fn bins(criterion: &mut Criterion) {
    const KINDS: usize = 400;
    for (name, capacity) in [("bins, dense table", 1000), ("bins, labels", 1_000_000)] {
        let random = &mut seeded();
        let mut weights = numbers(random, KINDS, capacity / 10..capacity / 2);
        weights.sort_unstable_by_key(|weight| -weight);
        let noise = numbers(random, KINDS, -20..5);
        let profits = weights.iter().zip(noise).map(|(own, by)| SCALE * own + by * capacity);
        let kind = |&weight: &i64| packing::Kind { weight, demand: 1, section: 0 };
        let data = &packing::PackingData {
            capacity,
            kinds: weights.iter().map(kind).collect(),
            sections: vec![packing::Section { kinds: 0..KINDS, setup: 0, exclusive: false }],
            conflicts: vec![Vec::new(); KINDS],
        };
        let cost = packing::CostSegment { fixed: SCALE * capacity, slope: 0, sizes: 0..=i64::MAX };
        let duals = &packing::Duals::new(data, vec![cost], profits.collect());
        let (rules, mut pricer) = (&packing::Rules::default(), packing::Pricer::default());
        measure(criterion, name, |budget| {
            let query = packing::Query { data, duals, rules, limit: 0, budget };
            !pricer.price(query, true).unwrap().patterns.is_empty()
        });
    }
}

fn scattered_tours(criterion: &mut Criterion) {
    for blocks in [1, 3] {
        let instance = in_blocks("scattered --articles 100", blocks);
        let Instance::ScatteredRouting(data) = &instance else { panic!("{instance:?}") };
        let stock = scattered::PresolvedStock::new(data);
        let (rules, mut prizes) =
            (scattered::Rules::new(&stock), scattered::Prizes::new(&stock, 1));
        prizes.positions =
            numbers(&mut seeded(), stock.positions.len(), 0..data.warehouse().depth());
        let mut planner = scattered::Planner::new(data.warehouse());
        measure(criterion, &format!("scattered storage, {blocks} block(s)"), |_| {
            planner.best(&stock, &prizes, &rules).is_some_and(|(value, _)| value < 0)
        });
    }
}

/// Tours of five stops among 30 places, with 20 cuts on sets of them, by both labelling algorithms.
fn storage_tours(criterion: &mut Criterion) {
    const PLACES: usize = 30;
    let (warehouse, cells) = AisleLayout::new(5, 6).lay_out().unwrap();
    let points = Vec::from_iter((0..PLACES).map(|at| Point { aisle: at / 6, y: cells[at % 6] }));
    let (random, most) = (&mut seeded(), SCALE * warehouse.depth());
    let sets = Vec::from_iter((0..20).map(|_| PlaceSet::from_iter(subset(random, PLACES, 4))));
    let amounts = sets.iter().zip(numbers(random, sets.len(), 0..most / 4));
    let prizes = &StopPrizes::new(&[1; PLACES], &numbers(random, PLACES, 0..most), amounts, []);
    let query = |budget| storage::Query {
        stop_prizes: prizes,
        stops: 5,
        scale: SCALE,
        limit: 0,
        width: usize::MAX,
        budget,
    };
    let budget = &Budget::unlimited();

    let graph = RouteGraph::new(&warehouse, Policy::Optimal, &points, &[]);
    let mut labels = Labels::default();
    measure(criterion, "storage, route graph", |_| {
        !labels.search(&graph, &query(budget)).unwrap().tours.is_empty()
    });

    let nodes =
        [(0, 0)].into_iter().chain(points.iter().map(|own| (warehouse.aisles()[own.aisle], own.y)));
    let distance = |(x, y): (i64, i64), (to_x, to_y): (i64, i64)| {
        let around = (x - to_x).abs() + (y + to_y).min(2 * warehouse.depth() - y - to_y);
        if x == to_x { (y - to_y).abs() } else { around }.into()
    };
    let rows = nodes.clone().map(|from| nodes.clone().map(|to| distance(from, to)).collect());
    let distances = Distances::new(&Vec::from_iter(rows)).unwrap();
    let paths = ElementaryPaths::new(&distances, &Vec::from_iter(0..PLACES), &[]);
    measure(criterion, "storage, elementary paths", |_| {
        !paths.search(&query(budget)).unwrap().tours.is_empty()
    });
}

/// An aisle of 20 slots, for 10 orders of 25 classes of articles.
fn aisle_fillings(criterion: &mut Criterion) {
    let random = &mut seeded();
    let users = (0..25).map(|_| subset(random, 10, 2).iter().map(|order| 1 << order).sum());
    let mut fillings = Fillings::new(10, &Vec::from_iter(users));
    let classes = Vec::from_iter(numbers(random, 25, 0..40).into_iter().map(|dual| vec![0, -dual]));
    let costs = FillingCosts {
        classes: [classes.clone(), classes],
        depths: vec![(0..=20).map(|count| 2 * count).collect(); 10],
        crossings: numbers(random, 10, 20..40),
    };
    measure(criterion, "storage, aisle fillings", |budget| {
        !fillings.search(&costs, 0, 10, budget).unwrap().1.is_empty()
    });
}

pub fn benchmarks(criterion: &mut Criterion) {
    batches(criterion);
    bins(criterion);
    scattered_tours(criterion);
    storage_tours(criterion);
    aisle_fillings(criterion);
}
