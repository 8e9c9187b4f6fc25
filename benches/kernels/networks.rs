//! The subproblems of Benders decomposition, at a fractional point of the master.

use criterion::Criterion;
use pickproof_budget::Budget;
use pickproof_pricing::network::{FlowOutcome, Network, Transport};

use crate::inputs::{numbers, seeded};

pub fn benchmarks(criterion: &mut Criterion) {
    let (random, budget) = (&mut seeded(), &Budget::unlimited());
    let (demands, costs) = (numbers(random, 200, 5..35), numbers(random, 200 * 50, 10..1000));
    let transport = Transport::between(&[180; 50], demands.into_iter().zip(costs.chunks(50)));
    let open = Vec::from_iter(numbers(random, 50, 1..10).into_iter().map(|own| own as f64 / 10.0));
    // A copy starts from duals of 0.
    let solve = || transport.clone().solve(&open, budget).unwrap();
    assert!(solve().feasible);
    criterion.bench_function("subproblem/transportation", |bencher| bencher.iter(solve));

    let mut demands = numbers(random, 50, 1..20);
    demands.extend(demands.clone().iter().map(|demand| -demand));
    let ends = numbers(random, 2000, 0..100);
    let network = Network::new(
        &demands,
        ends.chunks(2).map(|own| [own[0] as usize, own[1] as usize]).collect(),
    );
    let costs = numbers(random, 1000, 1..100);
    let solve = || network.solve(&costs, &[12.5; 1000], budget).unwrap();
    assert!(matches!(solve(), FlowOutcome::Optimal { .. }));
    criterion.bench_function("subproblem/minimum-cost flow", |bencher| bencher.iter(solve));
}
