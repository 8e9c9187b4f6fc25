//! The mathematics of a problem: its master, columns, added constraints and branching rules.

use std::hash::Hash;
use std::sync::Arc;

use pickproof_budget::Budget;
use pickproof_proof::format::Nothing;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::program::{InitialDuals, Program, Row};

/// A minimisation problem over explicit variables and priced columns, in integers.
///
/// The value also holds whatever its plug-ins share, and each further thread works on a clone.
pub trait MasterProblem: Clone + Send {
    /// [`Nothing`] if there is no pricing block.
    type Column: Column<Self>;
    /// [`Nothing`] if no row is ever added.
    type Constraint: Constraint<Self>;
    /// [`Nothing`] if no branch rules out columns.
    type Rule: BranchingRule<Self>;
    /// A feasible solution, in any form.
    type Solution: Clone + Send;

    /// Called once, at the start of a search.
    fn program(&self) -> Program;

    /// Called once before any LP, so that a search that is stopped at once still has a bound. The
    /// scale is the one that the engine's own multipliers will have.
    fn initial_duals(&mut self, scale: i64) -> InitialDuals;

    /// Called at an LP point without branching candidates. Unless the point violates a lazy cut,
    /// the solution must cost no more than the point, or the node stays open.
    fn decode(&mut self, point: &Point<Self>, budget: &Budget) -> Option<Self::Solution>;

    /// Called for each solution that is found.
    fn cost(&self, solution: &Self::Solution) -> i64;

    /// Called for each new incumbent, whose columns then join the pool. By default none do.
    fn columns(&self, _solution: &Self::Solution) -> Vec<Self::Column> {
        Vec::new()
    }

    /// Called on the clone of each further thread, with a number above 0, so that its heuristics
    /// can draw other random numbers.
    fn reseed(&mut self, _thread: u64) {}
}

/// A solution of the restricted master's LP.
pub struct Point<M: MasterProblem> {
    /// Its cost.
    pub objective: f64,
    /// The values of the explicit variables.
    pub variables: Vec<f64>,
    /// The columns with a positive value.
    pub columns: Vec<(Arc<M::Column>, f64)>,
}

/// Multipliers in the form that a problem's pricer needs.
pub type Duals<M> = <<M as MasterProblem>::Column as Column<M>>::Duals;

/// A priced column.
///
/// The engine keeps the sum of the multipliers' absolute values below `2^60`, counting each
/// `rows + 32` or [`Row::largest_entry`] times, so that reduced costs fit an `i64`.
pub trait Column<M: MasterProblem>: Clone + Eq + Hash + Send + Sync {
    /// Multipliers in the form from which reduced costs are quickest to compute.
    type Duals;

    /// Called before each round of pricing, with the multipliers of [`Program::rows`] and the
    /// non-zero ones of added constraints. Costs count `scale` times.
    fn duals(problem: &M, scale: i64, rows: &[i64], added: &[(&M::Constraint, i64)])
    -> Self::Duals;

    /// Called for each column of a pool or a list that is priced by inspection. At or above
    /// `limit`, any number that is not below `limit` will do.
    fn reduced_cost(&self, problem: &M, duals: &Self::Duals, limit: i64) -> i64;

    /// Called when the column enters the LP.
    fn cost(&self, problem: &M) -> i64;

    /// Called then as well, to visit its coefficients in [`Program::rows`].
    fn entries(&self, problem: &M, visit: impl FnMut(usize, i64));

    /// Its pricing block, which is the first by default.
    fn block(&self) -> usize {
        0
    }

    /// Called in dives, only to speed them up: whether a solution can use the column beside others
    /// that add `used` to each of [`Program::rows`].
    fn fits(&self, _problem: &M, _used: &[i64]) -> bool {
        true
    }
}

/// A row beyond the program: a cut, or the expression of a branch. It serialises to its family and
/// parameters, as certificates state them.
pub trait Constraint<M: MasterProblem>: Clone + Eq + Hash + Serialize + Send + Sync {
    /// What it serialises to.
    type Record: DeserializeOwned;

    /// Called once, when it is added. A branch gives an expression its sides.
    fn row(&self, problem: &M) -> Row;

    /// Called for each column of the LP, and when the cut pool is separated.
    fn coefficient(&self, problem: &M, column: &M::Column) -> i64;

    /// Called when a search resumes, for a record that the checker has accepted. `None` if the
    /// problem would not make that constraint; the rest of the old tree is then searched again.
    fn from_record(problem: &mut M, record: Self::Record, budget: &Budget) -> Option<Self>;
}

/// A quantity of 0 or 1 whose value rules out columns, such as a pair of Ryan and Foster.
pub trait BranchingRule<M: MasterProblem>:
    Clone + Eq + Hash + Serialize + DeserializeOwned + Send + Sync
{
    /// Called for known columns at each node: whether one may be used where the quantity is 1
    /// (`holds`) or 0.
    fn admits(&self, problem: &M, holds: bool, column: &M::Column) -> bool;

    /// Called when a search resumes: whether the pricer can obey a rule of the old tree.
    fn is_priceable(&self, _problem: &M) -> bool {
        true
    }
}

impl<M: MasterProblem> Column<M> for Nothing {
    type Duals = ();

    fn duals(_: &M, _: i64, _: &[i64], _: &[(&M::Constraint, i64)]) {}

    fn reduced_cost(&self, _: &M, (): &(), _: i64) -> i64 {
        match *self {}
    }

    fn cost(&self, _: &M) -> i64 {
        match *self {}
    }

    fn entries(&self, _: &M, _: impl FnMut(usize, i64)) {}
}

impl<M: MasterProblem> Constraint<M> for Nothing {
    type Record = Self;

    fn row(&self, _: &M) -> Row {
        match *self {}
    }

    fn coefficient(&self, _: &M, _: &M::Column) -> i64 {
        match *self {}
    }

    fn from_record(_: &mut M, record: Self, _: &Budget) -> Option<Self> {
        Some(record)
    }
}

impl<M: MasterProblem> BranchingRule<M> for Nothing {
    fn admits(&self, _: &M, _: bool, _: &M::Column) -> bool {
        match *self {}
    }
}
