//! Evaluating a solution, whichever the problem.

use pickproof_instances::Problem;
use pickproof_instances::solution::Solution;

/// The check of a problem's solutions. Its data implements it in `problems/*/solution.rs`.
///
/// Like all of the checker, it computes through [`pickproof_proof::arithmetic`].
pub trait Evaluate {
    /// The cost of a valid solution in cost units, or its first violation. The cost of a
    /// maximisation is its negated value.
    fn evaluate(&self, solution: &Solution) -> Result<i64, String>;
}

/// The violation of a solution that has the form of another problem's.
pub(crate) fn not_a_solution_of(problem: Problem) -> String {
    format!("it is not a solution of {problem}")
}
