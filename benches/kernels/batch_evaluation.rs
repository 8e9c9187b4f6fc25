//! The tours of a batch of four orders plus each other order, in ten aisles: the solver's SIMD
//! lanes against the checker's plain recursion.

use std::hint::black_box;

use criterion::{Criterion, Throughput};
use pickproof_check::Tours;
use pickproof_instances::{Length, Order, Point};
use pickproof_pricing::lanes::{BatchRoutes, OrderIndex};

use crate::inputs::batching;

const ORDERS: OrderIndex = 100;
const BATCH: usize = 4;

pub fn benchmarks(criterion: &mut Criterion) {
    for blocks in [1, 2] {
        let instance = batching(&format!("henn-waescher --orders {ORDERS}"), blocks);
        let (warehouse, policy, orders) =
            (instance.warehouse(), instance.policy(), instance.orders());
        let candidates: Vec<OrderIndex> = (0..ORDERS).collect();
        // More batches take turns than the lanes remember, so each is computed afresh.
        let batches = || {
            let pairs = (0..ORDERS - 1)
                .flat_map(|a| (a + 2..ORDERS - 1).map(move |b| [a, a + 1, b, b + 1]));
            pairs.cycle()
        };

        let mut routes = BatchRoutes::new(warehouse, policy, orders);
        let mut in_lanes = |batch, lengths: &mut Vec<Length>| {
            routes.set(batch);
            routes.lengths_with(&candidates, lengths);
        };
        let points =
            |order: &Order| order.picks.iter().map(|pick| pick.point).collect::<Vec<Point>>();
        let mut tours = Tours::new(warehouse, policy, &Vec::from_iter(orders.iter().map(points)));
        let mut plainly = |batch: [OrderIndex; BATCH], lengths: &mut Vec<Length>| {
            batch.into_iter().for_each(|order| tours.push(order.into()));
            lengths.clear();
            lengths.extend(candidates.iter().map(|&order| tours.length_with(&[order.into()])));
            (0..BATCH).for_each(|_| tours.pop());
        };
        let (mut fast, mut plain) = (Vec::new(), Vec::new());
        in_lanes([0, 1, 2, 3], &mut fast);
        plainly([0, 1, 2, 3], &mut plain);
        assert_eq!(fast, plain);

        let mut group = criterion.benchmark_group(format!("batch evaluation, {blocks} block(s)"));
        group.throughput(Throughput::Elements(ORDERS.into()));
        let mut measure = |name, evaluate: &mut dyn FnMut(_, &mut _)| {
            let mut batches = batches();
            group.bench_function(name, |bencher| {
                bencher.iter(|| batches.next().map(|batch| evaluate(batch, black_box(&mut fast))));
            });
        };
        measure("lanes", &mut in_lanes);
        measure("checker", &mut plainly);
        group.finish();
    }
}
