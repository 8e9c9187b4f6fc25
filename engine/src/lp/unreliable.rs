//! An LP for tests, which now and then fails or returns nonsense.

use pickproof_budget::{Budget, Stopped};
use rand::{Rng, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{Basis, Lp, Simplex, Solution, SparseVectors, Status};
use crate::faults::{Fault, seed_of};

struct Unreliable(Box<dyn Lp>, ChaCha8Rng);

/// The LP, made unreliable if a test has planted that fault.
pub fn if_planted(lp: Box<dyn Lp>) -> Box<dyn Lp> {
    match seed_of(Fault::UnreliableLp) {
        Some(seed) => Box::new(Unreliable(lp, ChaCha8Rng::seed_from_u64(seed))),
        None => lp,
    }
}

impl Lp for Unreliable {
    fn clear(&mut self) {
        self.0.clear();
    }
    fn add_rows(&mut self, rows: &SparseVectors) {
        self.0.add_rows(rows);
    }
    fn add_columns(&mut self, columns: &SparseVectors) {
        self.0.add_columns(columns);
    }
    fn delete_rows(&mut self, rows: &[usize]) {
        self.0.delete_rows(rows);
    }
    fn delete_columns(&mut self, columns: &[usize]) {
        self.0.delete_columns(columns);
    }
    fn set_row_bounds(&mut self, row: usize, bounds: (f64, f64)) {
        self.0.set_row_bounds(row, bounds);
    }
    fn set_column_bounds(&mut self, changes: &[(usize, (f64, f64))]) {
        self.0.set_column_bounds(changes);
    }
    fn set_cost(&mut self, column: usize, cost: f64) {
        self.0.set_cost(column, cost);
    }
    fn basis(&self) -> Option<Basis> {
        self.0.basis()
    }
    fn set_basis(&mut self, basis: &Basis) {
        self.0.set_basis(basis);
    }

    fn solve(
        &mut self,
        simplex: Simplex,
        limit: Option<u32>,
        budget: &Budget,
        solution: &mut Solution,
    ) -> Result<Status, Stopped> {
        let (status, random) = (self.0.solve(simplex, limit, budget, solution)?, &mut self.1);
        let Solution { objective, values, reduced_costs, duals, .. } = solution;
        let numbers = match random.random_range(0..30) {
            0 => return Ok(Status::Failed),
            1 => std::slice::from_mut(objective),
            2 => reduced_costs,
            3..6 => values,
            6..12 => duals,
            _ => return Ok(status),
        };
        let kind = random.random_range(0..4);
        for number in numbers {
            *number = match kind {
                0 => *number * random.random_range(0.9..1.1),
                1 => *number + random.random_range(-1.0..1.0),
                2 => number.round(),
                _ => {
                    [*number, 0.0, f64::NAN, f64::INFINITY, -1e300, 1e30][random.random_range(0..6)]
                }
            };
        }
        Ok(status)
    }
}
