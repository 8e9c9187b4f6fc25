//! Clp, through its C interface.
//!
//! Every call passes the live model, and arrays of the lengths that Clp documents for it. Clp does
//! not check indices, so they are checked here.

use std::ffi::{c_int, c_void};

use pickproof_budget::{Budget, Stopped};

use super::{Basis, Lp, Simplex, Solution, SparseVectors, Status};

type Model = *mut c_void;

#[link(name = "Clp")]
unsafe extern "C" {
    fn Clp_newModel() -> Model;
    fn Clp_deleteModel(model: Model);
    fn Clp_setLogLevel(model: Model, level: c_int);
    fn Clp_numberRows(model: Model) -> c_int;
    fn Clp_numberColumns(model: Model) -> c_int;
    fn Clp_addRows(
        model: Model,
        count: c_int,
        lower: *const f64,
        upper: *const f64,
        starts: *const c_int,
        columns: *const c_int,
        values: *const f64,
    );
    fn Clp_addColumns(
        model: Model,
        count: c_int,
        lower: *const f64,
        upper: *const f64,
        costs: *const f64,
        starts: *const c_int,
        rows: *const c_int,
        values: *const f64,
    );
    fn Clp_deleteRows(model: Model, count: c_int, rows: *const c_int);
    fn Clp_deleteColumns(model: Model, count: c_int, columns: *const c_int);
    fn Clp_rowLower(model: Model) -> *mut f64;
    fn Clp_rowUpper(model: Model) -> *mut f64;
    fn Clp_columnLower(model: Model) -> *mut f64;
    fn Clp_columnUpper(model: Model) -> *mut f64;
    fn Clp_objective(model: Model) -> *mut f64;
    fn Clp_statusExists(model: Model) -> c_int;
    fn Clp_getColumnStatus(model: Model, column: c_int) -> c_int;
    fn Clp_getRowStatus(model: Model, row: c_int) -> c_int;
    fn Clp_copyinStatus(model: Model, statuses: *const u8);
    fn Clp_setMaximumIterations(model: Model, iterations: c_int);
    fn Clp_primal(model: Model, values_pass: c_int) -> c_int;
    fn Clp_dual(model: Model, values_pass: c_int) -> c_int;
    fn Clp_status(model: Model) -> c_int;
    fn Clp_numberIterations(model: Model) -> c_int;
    fn Clp_objectiveValue(model: Model) -> f64;
    fn Clp_primalColumnSolution(model: Model) -> *mut f64;
    fn Clp_dualColumnSolution(model: Model) -> *mut f64;
    fn Clp_dualRowSolution(model: Model) -> *mut f64;
}

/// The iterations between two looks at the budget.
const SLICE: u32 = 500;
/// Clp's codes for the end of a solve, and for a variable at its lower bound.
const OPTIMAL: c_int = 0;
const STOPPED_ON_ITERATIONS: c_int = 3;
const AT_LOWER: c_int = 3;

/// One Clp model.
pub struct Clp(Model);

type Array = unsafe extern "C" fn(Model) -> *mut f64;

// SAFETY: the model has one owner, and Clp keeps nothing per thread.
unsafe impl Send for Clp {}

impl Clp {
    /// An empty problem.
    pub fn new() -> Self {
        // SAFETY: the level is set on the model just made.
        unsafe {
            let model = Clp_newModel();
            Clp_setLogLevel(model, 0);
            Self(model)
        }
    }

    /// The numbers of rows and of columns.
    fn size(&self) -> (usize, usize) {
        // SAFETY: both only read the model.
        unsafe { (Clp_numberRows(self.0) as usize, Clp_numberColumns(self.0) as usize) }
    }

    /// One of the model's arrays, which has `length` entries.
    fn array(&mut self, array: Array, length: usize) -> &mut [f64] {
        // SAFETY: the array lives until the model changes, which the borrow rules out.
        unsafe {
            let start = array(self.0);
            if start.is_null() { &mut [] } else { std::slice::from_raw_parts_mut(start, length) }
        }
    }
}

impl Drop for Clp {
    fn drop(&mut self) {
        // SAFETY: the model is not used again.
        unsafe { Clp_deleteModel(self.0) }
    }
}

/// The starts of the lines and the end of the last, once all indices are known to be below `across`.
fn checked_starts(lines: &SparseVectors, across: usize) -> Vec<c_int> {
    assert!(lines.indices.iter().all(|&index| (index as usize) < across));
    lines.starts.iter().copied().chain([lines.indices.len() as c_int]).collect()
}

fn checked_list(list: &[usize], size: usize) -> Vec<c_int> {
    assert!(list.iter().all(|&index| index < size));
    list.iter().map(|&index| index as c_int).collect()
}

impl Lp for Clp {
    fn clear(&mut self) {
        *self = Self::new();
    }

    fn add_rows(&mut self, rows: &SparseVectors) {
        let (starts, SparseVectors { lower, upper, indices, values, .. }) =
            (checked_starts(rows, self.size().1), rows);
        // SAFETY: there is a side for each row, a start for each and the end, and a value for each index.
        unsafe {
            Clp_addRows(
                self.0,
                lower.len() as c_int,
                lower.as_ptr(),
                upper.as_ptr(),
                starts.as_ptr(),
                indices.as_ptr(),
                values.as_ptr(),
            )
        }
    }

    fn add_columns(&mut self, columns: &SparseVectors) {
        let (starts, SparseVectors { lower, upper, costs, indices, values, .. }) =
            (checked_starts(columns, self.size().0), columns);
        // SAFETY: as for rows.
        unsafe {
            Clp_addColumns(
                self.0,
                lower.len() as c_int,
                lower.as_ptr(),
                upper.as_ptr(),
                costs.as_ptr(),
                starts.as_ptr(),
                indices.as_ptr(),
                values.as_ptr(),
            )
        }
    }

    fn delete_rows(&mut self, rows: &[usize]) {
        let list = checked_list(rows, self.size().0);
        // SAFETY: the count is that of the list.
        unsafe { Clp_deleteRows(self.0, list.len() as c_int, list.as_ptr()) }
    }

    fn delete_columns(&mut self, columns: &[usize]) {
        let list = checked_list(columns, self.size().1);
        // SAFETY: the count is that of the list.
        unsafe { Clp_deleteColumns(self.0, list.len() as c_int, list.as_ptr()) }
    }

    fn set_row_bounds(&mut self, row: usize, (lower, upper): (f64, f64)) {
        self.array(Clp_rowLower, self.size().0)[row] = lower.max(f64::MIN);
        self.array(Clp_rowUpper, self.size().0)[row] = upper.min(f64::MAX);
    }

    fn set_column_bounds(&mut self, changes: &[(usize, (f64, f64))]) {
        for &(column, (lower, upper)) in changes {
            self.array(Clp_columnLower, self.size().1)[column] = lower.max(f64::MIN);
            self.array(Clp_columnUpper, self.size().1)[column] = upper.min(f64::MAX);
        }
    }

    fn set_cost(&mut self, column: usize, cost: f64) {
        self.array(Clp_objective, self.size().1)[column] = cost;
    }

    fn basis(&self) -> Option<Basis> {
        let (rows, columns) = self.size();
        let code = |status| {
            if matches!(status, Basis::BASIC | Basis::UPPER) { status } else { Basis::LOWER }
        };
        // SAFETY: the statuses exist, and the indices are in range.
        unsafe {
            (Clp_statusExists(self.0) != 0).then(|| Basis {
                columns: (0..columns as c_int)
                    .map(|column| code(Clp_getColumnStatus(self.0, column)))
                    .collect(),
                rows: (0..rows as c_int).map(|row| code(Clp_getRowStatus(self.0, row))).collect(),
            })
        }
    }

    fn set_basis(&mut self, basis: &Basis) {
        if (basis.rows.len(), basis.columns.len()) == self.size() {
            let code = |&status: &i32| if status == Basis::LOWER { AT_LOWER } else { status } as u8;
            let statuses: Vec<u8> = basis.columns.iter().chain(&basis.rows).map(code).collect();
            // SAFETY: there is a status for each column and then each row.
            unsafe { Clp_copyinStatus(self.0, statuses.as_ptr()) }
        }
    }

    fn solve(
        &mut self,
        simplex: Simplex,
        iteration_limit: Option<u32>,
        budget: &Budget,
        solution: &mut Solution,
    ) -> Result<Status, Stopped> {
        let (rows, columns) = self.size();
        let mut left = iteration_limit.unwrap_or(10_000 + 50 * (rows + columns) as u32);
        solution.iterations = 0;
        let status = loop {
            // SAFETY: all take only the model.
            let (status, iterations) = unsafe {
                Clp_setMaximumIterations(self.0, left.min(SLICE) as c_int);
                if simplex == Simplex::Primal {
                    Clp_primal(self.0, 0)
                } else {
                    Clp_dual(self.0, 0)
                };
                solution.objective = Clp_objectiveValue(self.0);
                (Clp_status(self.0), Clp_numberIterations(self.0).max(0) as usize)
            };
            solution.iterations += iterations as u64;
            budget.spend((iterations + 20) * (2000 + 20 * (rows + columns)))?;
            left = left.saturating_sub(SLICE);
            match status {
                OPTIMAL => break Status::Optimal,
                STOPPED_ON_ITERATIONS if left > 0 => {}
                STOPPED_ON_ITERATIONS if iteration_limit.is_some() => {
                    break Status::IterationLimit;
                }
                _ => break Status::Failed,
            }
        };
        let Solution { values, reduced_costs, duals, .. } = solution;
        let copies: [(_, Array, _); 3] = [
            (values, Clp_primalColumnSolution, columns),
            (reduced_costs, Clp_dualColumnSolution, columns),
            (duals, Clp_dualRowSolution, rows),
        ];
        for (target, array, length) in copies {
            *target = self.array(array, length).to_vec();
            target.resize(length, 0.0);
        }
        Ok(status)
    }
}
