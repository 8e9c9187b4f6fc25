//! Linear programming back ends. They only suggest points and multipliers: nothing that they
//! return is trusted.

#[cfg(feature = "cbc")]
mod cbc;
#[cfg(feature = "cbc")]
#[expect(unsafe_code, reason = "Clp has a C interface")]
mod clp;
mod compact;
mod dense;
#[expect(unsafe_code, reason = "HiGHS has a C interface")]
mod highs;
pub mod mip;
mod mip_io;
#[cfg(test)]
mod tests;
#[cfg(any(test, feature = "testing"))]
mod unreliable;

use pickproof_budget::{Budget, Stopped};

#[cfg(feature = "cbc")]
pub use clp::Clp;
pub use compact::Compact;
pub use dense::{Dense, Tableau};
pub use highs::Highs;

/// Whose general solvers to use.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Vendor {
    /// HiGHS, for LPs and MIPs.
    Highs,
    /// Clp and CBC, where the feature `cbc` is on.
    CoinOr,
}

/// Makes an empty LP.
pub type Factory<'a> = dyn Fn() -> Box<dyn Lp> + Sync + 'a;

/// An LP for problems of any size.
pub fn general(vendor: Vendor) -> Box<dyn Lp> {
    let lp: Box<dyn Lp> = match vendor {
        #[cfg(feature = "cbc")]
        Vendor::CoinOr => Box::new(Clp::new()),
        _ => Box::new(Highs::new()),
    };
    #[cfg(any(test, feature = "testing"))]
    let lp = unreliable::if_planted(lp);
    lp
}

/// An LP for problems of up to [`Backends::SMALL_ROWS`] rows.
pub fn small() -> Box<dyn Lp> {
    let lp: Box<dyn Lp> = Box::<Dense>::default();
    #[cfg(any(test, feature = "testing"))]
    let lp = unreliable::if_planted(lp);
    lp
}

/// The back ends of a run.
#[derive(Clone, Copy)]
pub struct Backends<'a> {
    /// For LPs of few rows, until it fails.
    pub small: Option<&'a Factory<'a>>,
    pub general: &'a Factory<'a>,
}

impl Backends<'_> {
    /// The most rows for [`Self::small`].
    pub const SMALL_ROWS: usize = dense::MOST_ROWS;
}

/// Removes the entries at some rising positions.
pub(crate) fn remove_all<T>(entries: &mut Vec<T>, positions: impl Iterator<Item = usize>) {
    let (mut positions, mut index) = (positions.peekable(), 0..);
    entries.retain(|_| index.next().is_none_or(|index| positions.next_if_eq(&index).is_none()));
}

/// A batch of rows, or of columns.
#[derive(Default)]
pub struct SparseVectors {
    lower: Vec<f64>,
    upper: Vec<f64>,
    costs: Vec<f64>,
    starts: Vec<i32>,
    indices: Vec<i32>,
    values: Vec<f64>,
}

impl SparseVectors {
    /// Starts a row or a column. The cost of a row is ignored.
    pub fn start(&mut self, (lower, upper): (f64, f64), cost: f64) {
        self.lower.push(lower);
        self.upper.push(upper);
        self.costs.push(cost);
        self.starts.push(self.indices.len() as i32);
    }

    /// Adds an entry to the last line, unless it is zero.
    pub fn entry(&mut self, index: usize, value: f64) {
        if value != 0.0 {
            self.indices.push(index as i32);
            self.values.push(value);
        }
    }

    /// The bounds, the cost and the entries of each line.
    fn iter(
        &self,
    ) -> impl Iterator<Item = ((f64, f64), f64, impl Iterator<Item = (usize, f64)> + Clone)> {
        (0..self.starts.len()).map(|line| {
            let end = self.starts.get(line + 1).map_or(self.indices.len(), |&end| end as usize);
            let entries = (self.starts[line] as usize..end)
                .map(|at| (self.indices[at] as usize, self.values[at]));
            ((self.lower[line], self.upper[line]), self.costs[line], entries)
        })
    }
}

/// Which simplex method suits the last change.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Simplex {
    /// After new columns or costs.
    Primal,
    /// After new rows or bounds.
    Dual,
}

/// How a solve ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Optimal,
    /// The objective is that of the last basis.
    IterationLimit,
    Failed,
}

/// The result of a solve. A positive dual belongs to a row's lower side.
#[derive(Clone, Default)]
pub struct Solution {
    pub objective: f64,
    pub iterations: u64,
    pub values: Vec<f64>,
    pub reduced_costs: Vec<f64>,
    pub duals: Vec<f64>,
}

/// The status of each column and row, in the codes of HiGHS.
#[derive(Clone, Default, PartialEq)]
pub struct Basis {
    columns: Vec<i32>,
    rows: Vec<i32>,
}

impl Basis {
    const LOWER: i32 = 0;
    const BASIC: i32 = 1;
    const UPPER: i32 = 2;

    pub fn has_column(&self, column: usize) -> bool {
        self.columns[column] == Self::BASIC
    }

    pub fn has_row(&self, row: usize) -> bool {
        self.rows[row] == Self::BASIC
    }
}

/// A minimisation problem that is changed and solved again from its last basis.
///
/// Lists of indices rise. Deleting closes the gaps in the numbering.
pub trait Lp: Send {
    fn clear(&mut self);
    fn add_rows(&mut self, rows: &SparseVectors);
    fn add_columns(&mut self, columns: &SparseVectors);
    fn delete_rows(&mut self, rows: &[usize]);
    fn delete_columns(&mut self, columns: &[usize]);
    fn set_row_bounds(&mut self, row: usize, bounds: (f64, f64));
    fn set_column_bounds(&mut self, changes: &[(usize, (f64, f64))]);
    fn set_cost(&mut self, column: usize, cost: f64);
    fn basis(&self) -> Option<Basis>;
    fn set_basis(&mut self, basis: &Basis);

    /// The tableau of an optimal basis, if the back end can give it.
    fn tableau(&mut self) -> Option<Tableau> {
        None
    }

    /// Solves, and sizes `solution` to the problem whatever the outcome.
    fn solve(
        &mut self,
        simplex: Simplex,
        iteration_limit: Option<u32>,
        budget: &Budget,
        solution: &mut Solution,
    ) -> Result<Status, Stopped>;
}
