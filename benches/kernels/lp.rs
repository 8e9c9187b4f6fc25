//! A set partitioning LP, solved again from its last basis as after a branch.

use criterion::Criterion;
use pickproof_budget::Budget;
use pickproof_engine::lp::{Dense, Highs, Lp, Simplex, Solution, SparseVectors, Status};

use crate::inputs::{numbers, seeded, subset};

const ROWS: usize = 100;
const FREE: (f64, f64) = (0.0, f64::INFINITY);

/// A column for each row alone, and 1,000 on four rows.
fn fill(lp: &mut dyn Lp) {
    let random = &mut seeded();
    let (mut rows, mut columns) = (SparseVectors::default(), SparseVectors::default());
    for row in 0..ROWS {
        rows.start((1.0, 1.0), 0.0);
        columns.start(FREE, 100.0);
        columns.entry(row, 1.0);
    }
    for cost in numbers(random, 1000, 100..200) {
        columns.start(FREE, cost as f64);
        subset(random, ROWS, 4).into_iter().for_each(|row| columns.entry(row.into(), 1.0));
    }
    lp.add_rows(&rows);
    lp.add_columns(&columns);
}

pub fn benchmarks(criterion: &mut Criterion) {
    let backends: [(_, &mut dyn Lp); 2] =
        [("dense", &mut Dense::default()), ("highs", &mut Highs::new())];
    for (name, lp) in backends {
        fill(lp);
        let (budget, mut solution) = (&Budget::unlimited(), Solution::default());
        assert_eq!(lp.solve(Simplex::Dual, None, budget, &mut solution), Ok(Status::Optimal));
        let used =
            Vec::from_iter((ROWS..solution.values.len()).filter(|&at| solution.values[at] > 0.01));
        // Each turn forbids one of the optimum's columns, and allows the one before it again.
        let mut turns = used.iter().cycle().zip(used.iter().cycle().skip(1));
        let mut branch = || {
            let (&allowed, &forbidden) = turns.next().unwrap();
            lp.set_column_bounds(&[(allowed, FREE)]);
            lp.set_column_bounds(&[(forbidden, (0.0, 0.0))]);
            assert_eq!(lp.solve(Simplex::Dual, None, budget, &mut solution), Ok(Status::Optimal));
            solution.iterations
        };
        assert!(branch() > 0);
        criterion.bench_function(&format!("warm LP/{name}"), |bencher| bencher.iter(&mut branch));
    }
}
