//! HiGHS, through its C interface.
//!
//! Every call passes the live model, and arrays of the lengths that HiGHS documents for it. Where
//! HiGHS refuses a change, its size stops matching ours, and solves fail until it is cleared.

mod mip;

use std::ffi::{CStr, c_char, c_int, c_void};
use std::ptr::null_mut;

use highs_sys as sys;
use pickproof_budget::{Budget, Stopped};

use super::{Basis, Lp, Simplex, Solution, SparseVectors, Status};

const SIMPLEX_INTERRUPT_CALLBACK: c_int = 1;

/// One HiGHS model.
pub struct Highs {
    model: *mut c_void,
    rows: usize,
    columns: usize,
}

// SAFETY: the model has one owner, and with one thread of its own it is tied to none of ours.
unsafe impl Send for Highs {}

/// What the callback needs.
struct Watch<'a> {
    budget: &'a Budget<'a>,
    work_per_call: usize,
}

/// HiGHS calls this in every simplex iteration.
unsafe extern "C" fn watch_budget(
    _kind: c_int,
    _message: *const c_char,
    _output: *const sys::HighsCallbackDataOut,
    input: *mut sys::HighsCallbackDataIn,
    watch: *mut c_void,
) {
    // SAFETY: `run` registers a `Watch` that outlives the solve; `input` is HiGHS's own.
    let (watch, input) = unsafe { (&*watch.cast::<Watch>(), input.as_mut()) };
    if let Some(input) = input {
        input.user_interrupt = watch.budget.spend(watch.work_per_call).is_err().into();
    }
}

fn indices(list: impl IntoIterator<Item = usize>) -> Vec<c_int> {
    list.into_iter().map(|index| index as c_int).collect()
}

impl Highs {
    fn quiet() -> Self {
        // SAFETY: takes no arguments.
        let highs = Self { model: unsafe { sys::Highs_create() }, rows: 0, columns: 0 };
        // SAFETY: the name is a C string.
        unsafe { sys::Highs_setBoolOptionValue(highs.model, c"output_flag".as_ptr(), 0) };
        highs.set_option(c"threads", 1);
        highs
    }

    /// An empty problem, set up for warm starts on one thread.
    pub fn new() -> Self {
        let highs = Self::quiet();
        // SAFETY: the name and the value are C strings.
        unsafe {
            sys::Highs_setStringOptionValue(highs.model, c"presolve".as_ptr(), c"off".as_ptr())
        };
        // The master is scaled already, and Devex weights cost nothing to set up after a change.
        highs.set_option(c"simplex_scale_strategy", 0);
        highs.set_option(c"simplex_dual_edge_weight_strategy", 1);
        highs
    }

    fn set_option(&self, name: &CStr, value: c_int) {
        // SAFETY: the name is a C string.
        let status = unsafe { sys::Highs_setIntOptionValue(self.model, name.as_ptr(), value) };
        debug_assert_eq!(status, sys::STATUS_OK, "{name:?}");
    }

    fn is_intact(&self) -> bool {
        // SAFETY: both only read the model.
        let size = unsafe { (sys::Highs_getNumRow(self.model), sys::Highs_getNumCol(self.model)) };
        size == (self.rows as c_int, self.columns as c_int)
    }

    /// Solves, and returns the model's status. The callback must take its last argument for a `T`.
    fn run_with<T>(
        &mut self,
        callback: sys::HighsCCallbackType,
        kinds: &[c_int],
        data: &T,
    ) -> c_int {
        // SAFETY: the callbacks are stopped before `data` goes out of scope.
        unsafe {
            sys::Highs_setCallback(
                self.model,
                callback,
                std::ptr::from_ref(data).cast_mut().cast(),
            );
            kinds.iter().for_each(|&kind| _ = sys::Highs_startCallback(self.model, kind));
            sys::Highs_run(self.model);
            kinds.iter().for_each(|&kind| _ = sys::Highs_stopCallback(self.model, kind));
            sys::Highs_getModelStatus(self.model)
        }
    }

    fn run(&mut self, budget: &Budget, solution: &mut Solution) -> Result<Status, Stopped> {
        // SAFETY: only reads the model.
        let size = unsafe { sys::Highs_getNumNz(self.model) } as usize + 10 * self.rows;
        let status = self.run_with(
            Some(watch_budget),
            &[SIMPLEX_INTERRUPT_CALLBACK],
            &Watch { budget, work_per_call: 2000 + 2 * size },
        );
        let mut iterations = 0;
        // SAFETY: the name is a C string.
        unsafe {
            sys::Highs_getIntInfoValue(
                self.model,
                c"simplex_iteration_count".as_ptr(),
                &raw mut iterations,
            )
        };
        solution.iterations += iterations.max(0) as u64;
        budget.spend(50_000 + 60 * size)?;
        Ok(match status {
            sys::MODEL_STATUS_OPTIMAL => Status::Optimal,
            sys::MODEL_STATUS_REACHED_ITERATION_LIMIT => Status::IterationLimit,
            _ => Status::Failed,
        })
    }
}

impl Drop for Highs {
    fn drop(&mut self) {
        // SAFETY: the model is not used again.
        unsafe { sys::Highs_destroy(self.model) }
    }
}

impl Lp for Highs {
    fn clear(&mut self) {
        // SAFETY: takes only the model.
        unsafe { sys::Highs_clearModel(self.model) };
        (self.rows, self.columns) = (0, 0);
    }

    fn add_rows(&mut self, rows: &SparseVectors) {
        let SparseVectors { lower, upper, starts, indices, values, .. } = rows;
        // SAFETY: `SparseVectors` keeps a side and a start for each row, and a value for each index.
        unsafe {
            sys::Highs_addRows(
                self.model,
                starts.len() as c_int,
                lower.as_ptr(),
                upper.as_ptr(),
                indices.len() as c_int,
                starts.as_ptr(),
                indices.as_ptr(),
                values.as_ptr(),
            )
        };
        self.rows += starts.len();
    }

    fn add_columns(&mut self, columns: &SparseVectors) {
        let SparseVectors { lower, upper, costs, starts, indices, values } = columns;
        // SAFETY: as for rows.
        unsafe {
            sys::Highs_addCols(
                self.model,
                starts.len() as c_int,
                costs.as_ptr(),
                lower.as_ptr(),
                upper.as_ptr(),
                indices.len() as c_int,
                starts.as_ptr(),
                indices.as_ptr(),
                values.as_ptr(),
            )
        };
        self.columns += starts.len();
    }

    fn delete_rows(&mut self, rows: &[usize]) {
        let set = indices(rows.iter().copied());
        // SAFETY: the count is that of the set.
        unsafe { sys::Highs_deleteRowsBySet(self.model, set.len() as c_int, set.as_ptr()) };
        self.rows -= set.len();
    }

    fn delete_columns(&mut self, columns: &[usize]) {
        let set = indices(columns.iter().copied());
        // SAFETY: the count is that of the set.
        unsafe { sys::Highs_deleteColsBySet(self.model, set.len() as c_int, set.as_ptr()) };
        self.columns -= set.len();
    }

    fn set_row_bounds(&mut self, row: usize, (lower, upper): (f64, f64)) {
        // SAFETY: HiGHS checks the index.
        unsafe { sys::Highs_changeRowBounds(self.model, row as c_int, lower, upper) };
    }

    fn set_column_bounds(&mut self, changes: &[(usize, (f64, f64))]) {
        let set = indices(changes.iter().map(|change| change.0));
        let (lower, upper): (Vec<f64>, Vec<f64>) = changes.iter().map(|change| change.1).unzip();
        let count = set.len() as c_int;
        // SAFETY: all three arrays have `count` entries.
        unsafe {
            sys::Highs_changeColsBoundsBySet(
                self.model,
                count,
                set.as_ptr(),
                lower.as_ptr(),
                upper.as_ptr(),
            )
        };
    }

    fn set_cost(&mut self, column: usize, cost: f64) {
        // SAFETY: HiGHS checks the index.
        unsafe { sys::Highs_changeColCost(self.model, column as c_int, cost) };
    }

    fn basis(&self) -> Option<Basis> {
        let mut basis = Basis { columns: vec![0; self.columns], rows: vec![0; self.rows] };
        // SAFETY: the arrays have the model's size, and HiGHS's own are never longer.
        let copy = || unsafe {
            sys::Highs_getBasis(self.model, basis.columns.as_mut_ptr(), basis.rows.as_mut_ptr())
        };
        self.is_intact().then(copy)?;
        let basic =
            basis.columns.iter().chain(&basis.rows).filter(|&&status| status == Basis::BASIC);
        (basic.count() == self.rows).then_some(basis)
    }

    fn set_basis(&mut self, basis: &Basis) {
        if self.is_intact() && (basis.rows.len(), basis.columns.len()) == (self.rows, self.columns)
        {
            // SAFETY: the arrays have the model's size.
            unsafe { sys::Highs_setBasis(self.model, basis.columns.as_ptr(), basis.rows.as_ptr()) };
        }
    }

    fn solve(
        &mut self,
        simplex: Simplex,
        iteration_limit: Option<u32>,
        budget: &Budget,
        solution: &mut Solution,
    ) -> Result<Status, Stopped> {
        solution.iterations = 0;
        solution.values.resize(self.columns, 0.0);
        solution.reduced_costs.resize(self.columns, 0.0);
        solution.duals.resize(self.rows, 0.0);
        if !self.is_intact() {
            return Ok(Status::Failed);
        }
        // A solve far longer than the problem's size warrants is cycling.
        let patience = 10_000 + 50 * (self.rows + self.columns);
        let limit = iteration_limit.map_or(patience, |limit| limit as usize);
        self.set_option(c"simplex_iteration_limit", limit.try_into().unwrap_or(c_int::MAX));
        self.set_option(c"simplex_strategy", if simplex == Simplex::Primal { 4 } else { 1 });
        let mut status = self.run(budget, solution)?;
        if status != Status::Optimal && iteration_limit.is_none() {
            // Warm starts fail now and then.
            // SAFETY: takes only the model.
            unsafe { sys::Highs_clearSolver(self.model) };
            self.set_option(c"simplex_strategy", 1);
            status = self.run(budget, solution)?;
        }
        if status != Status::Failed {
            // SAFETY: after a solve, HiGHS's arrays have the model's size, as ours do.
            solution.objective = unsafe {
                sys::Highs_getSolution(
                    self.model,
                    solution.values.as_mut_ptr(),
                    solution.reduced_costs.as_mut_ptr(),
                    null_mut(),
                    solution.duals.as_mut_ptr(),
                );
                sys::Highs_getObjectiveValue(self.model)
            };
        }
        Ok(status)
    }
}

#[cfg(any(test, feature = "testing"))]
impl Highs {
    /// The optimum of a model in a file.
    pub fn optimum_of(file: &std::path::Path) -> f64 {
        let (highs, name) =
            (Self::quiet(), std::ffi::CString::new(file.to_str().unwrap()).unwrap());
        // SAFETY: the name is a C string.
        unsafe {
            assert_eq!(sys::Highs_readModel(highs.model, name.as_ptr()), sys::STATUS_OK);
            sys::Highs_run(highs.model);
            sys::Highs_getObjectiveValue(highs.model)
        }
    }
}
