//! Every back end against HiGHS, through random sequences of changes.

use rand::seq::index::sample;
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::*;

fn backends() -> Vec<Box<dyn Lp>> {
    vec![
        Box::new(Highs::new()),
        Box::<Dense>::default(),
        #[cfg(feature = "cbc")]
        Box::new(Clp::new()),
    ]
}

/// Cover three rows with their three pairs, at cost 2 each.
fn triangle(lp: &mut dyn Lp) {
    let (mut rows, mut columns) = (SparseVectors::default(), SparseVectors::default());
    for row in 0..3 {
        rows.start((1.0, f64::INFINITY), 0.0);
        columns.start((0.0, f64::INFINITY), 2.0);
        columns.entry(row, 1.0);
        columns.entry((row + 1) % 3, 1.0);
    }
    lp.add_rows(&rows);
    lp.add_columns(&columns);
}

#[test]
fn a_stored_basis_solves_again_without_an_iteration() {
    for mut lp in backends() {
        let (budget, mut solution) = (Budget::unlimited(), Solution::default());
        triangle(&mut *lp);
        assert_eq!(lp.solve(Simplex::Dual, None, &budget, &mut solution), Ok(Status::Optimal));
        assert!(solution.duals.iter().all(|dual| (dual - 1.0).abs() < 1e-9));
        let basis = lp.basis().unwrap();
        for _ in 0..2 {
            lp.set_column_bounds(&[(0, (0.0, 0.0))]);
            lp.solve(Simplex::Dual, None, &budget, &mut solution).unwrap();
            assert!((solution.objective - 4.0).abs() < 1e-9);
            lp.set_column_bounds(&[(0, (0.0, f64::INFINITY))]);
            lp.set_basis(&basis);
            lp.solve(Simplex::Primal, None, &budget, &mut solution).unwrap();
            assert!((solution.objective - 3.0).abs() < 1e-9 && solution.iterations == 0);
        }
    }
}

#[test]
fn an_ended_budget_stops_a_solve() {
    for mut lp in backends() {
        triangle(&mut *lp);
        let result =
            lp.solve(Simplex::Dual, None, &Budget::new(&|| true), &mut Solution::default());
        assert_eq!(result, Err(Stopped));
    }
}

/// SparseVectors with small integer entries, which make for much degeneracy.
fn random_lines(
    random: &mut impl Rng,
    count: usize,
    across: usize,
    bounds: &[(f64, f64)],
) -> SparseVectors {
    let mut lines = SparseVectors::default();
    for _ in 0..count {
        lines
            .start(bounds[random.random_range(0..bounds.len())], random.random_range(-9..9).into());
        for index in 0..across {
            lines.entry(
                index,
                if random.random_bool(0.3) { random.random_range(-1..3).into() } else { 0.0 },
            );
        }
    }
    lines
}

#[test]
fn all_back_ends_agree_after_every_change() {
    const ROW_BOUNDS: [(f64, f64); 4] =
        [(0.0, 0.0), (f64::NEG_INFINITY, 1.0), (-1.0, 4.0), (1.0, f64::INFINITY)];
    const COLUMN_BOUNDS: [(f64, f64); 3] = [(0.0, 1.0), (-2.0, 5.0), (0.0, 0.0)];
    let (budget, mut compared) = (Budget::unlimited(), 0);
    for seed in 0..40 {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let (mut lps, mut rows, mut columns) = (backends(), 0, 0);
        for step in 0..40 {
            let count = random.random_range(1..6);
            let mut some = |of: usize| {
                let mut chosen = sample(&mut random, of, count.min(of / 2)).into_vec();
                chosen.sort_unstable();
                chosen
            };
            let (some_rows, some_columns) = (some(rows), some(columns));
            let new_rows = random_lines(&mut random, count, columns, &ROW_BOUNDS);
            let new_columns = random_lines(&mut random, 3 * count, rows, &COLUMN_BOUNDS);
            let change = if step < 2 { step } else { random.random_range(0..7) };
            let mut results = Vec::new();
            for lp in &mut lps {
                match change {
                    0 | 5 => lp.add_columns(&new_columns),
                    1 | 6 => lp.add_rows(&new_rows),
                    2 => lp.delete_rows(&some_rows),
                    3 => lp.delete_columns(&some_columns),
                    _ => some_columns.iter().for_each(|&column| {
                        lp.set_column_bounds(&[(column, COLUMN_BOUNDS[step % 3])]);
                        lp.set_cost(column, step as f64 - 20.0);
                    }),
                }
                let mut solution = Solution::default();
                let status = lp.solve(Simplex::Dual, None, &budget, &mut solution).unwrap();
                results.push((status == Status::Optimal).then_some(solution.objective));
            }
            match change {
                0 | 5 => columns += 3 * count,
                1 | 6 => rows += count,
                2 => rows -= some_rows.len(),
                3 => columns -= some_columns.len(),
                _ => {}
            }
            for result in &results {
                assert_eq!(result.is_some(), results[0].is_some(), "seed {seed}, step {step}");
                assert!(
                    result.zip(results[0]).is_none_or(|(a, b)| (a - b).abs() < 1e-6),
                    "seed {seed}"
                );
            }
            compared += usize::from(results[0].is_some());
        }
    }
    assert!(compared > 1000);
}

#[test]
fn the_tableau_foresees_what_a_bound_or_a_new_row_costs() {
    let (budget, mut costly) = (Budget::unlimited(), 0);
    for seed in 0..300 {
        let (mut random, mut lp) = (ChaCha8Rng::seed_from_u64(seed), Dense::default());
        lp.add_columns(&random_lines(&mut random, 30, 0, &[(0.0, 1.0), (-2.0, 5.0), (0.0, 0.0)]));
        lp.add_rows(&random_lines(&mut random, 12, 30, &[(0.0, 0.0), (-1.0, 4.0)]));
        let optimum = |lp: &mut Dense| {
            let mut solution = Solution::default();
            let status = lp.solve(Simplex::Dual, None, &budget, &mut solution).unwrap();
            if status == Status::Optimal { solution.objective } else { f64::INFINITY }
        };
        let (before, mut tableau) = (optimum(&mut lp), lp.tableau().unwrap());
        let mut changes = Vec::from_iter(
            sample(&mut random, 30, 4).into_iter().map(|column| (column, (0.0, 0.0))),
        );
        changes.sort_by_key(|change| change.0);
        lp.set_column_bounds(&changes);
        if seed % 2 == 0 {
            let row = random_lines(&mut random, 1, 30, &[(1.0, 2.0)]);
            lp.add_rows(&row);
            changes.extend(
                row.iter().map(|(bounds, _, entries)| (tableau.set_extra_row(entries), bounds)),
            );
        }
        let (gain, guess) = (optimum(&mut lp) - before, tableau.gain(&changes, 200, f64::INFINITY));
        assert!(gain == guess || (gain - guess).abs() < 0.01, "seed {seed}: {gain}, {guess}");
        assert!(tableau.gain(&changes, 2, f64::INFINITY) <= guess);
        costly += usize::from(gain > 1.0 && gain.is_finite());
    }
    assert!(costly > 200);
}
