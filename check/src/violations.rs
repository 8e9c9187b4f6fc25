//! The constraints and the cost of a solution, which certificates and `grade` share.

use std::collections::HashMap;

use pickproof_instances::solution::{OwnSolution, Solution};
use pickproof_instances::{Decimal, Id, Problem, Scale};

/// The check of a problem's solutions. Its data implements it in `problems/*/solution.rs`.
///
/// The cost of a maximisation is its negated value.
pub trait Evaluate: OwnSolution {
    /// What a solution decides, in positions that the instance has and in its integer units.
    type Decisions;
    /// What follows from the decisions beside their cost, such as loads and times.
    type Derived;

    /// Reports each violated constraint, and returns the cost of what is there in cost units.
    fn evaluate_decisions(
        &self,
        decisions: &Self::Decisions,
        violations: &mut dyn Violations,
    ) -> Result<(i128, Self::Derived), String>;

    /// The cost of a certificate's solution, or its first fault. Its decisions must violate
    /// nothing, and all else that it states must follow from them.
    fn check_solution(&self, solution: Self::Solution<'_>) -> Result<i64, String>;

    /// As [`Self::check_solution`], for a solution that may be of any problem.
    fn evaluate(&self, solution: &Solution) -> Result<i64, String> {
        let Some(own) = self.own_solution(solution) else {
            return not_a_solution_of(self.problem());
        };
        self.check_solution(own)
    }
}

/// Takes the violations that an evaluation finds.
pub trait Violations {
    /// `part` is the position among the decisions of the one at fault, if it is not the whole.
    /// An error ends the evaluation.
    fn report(&mut self, part: Option<usize>, what: String) -> Result<(), String>;
}

/// Ends an evaluation at its first violation. It holds the word for a part.
pub(crate) struct RejectFirst(pub &'static str);

impl Violations for RejectFirst {
    fn report(&mut self, part: Option<usize>, what: String) -> Result<(), String> {
        Err(part.map(|part| format!("{} {part}: ", self.0)).unwrap_or_default() + what.as_str())
    }
}

/// Reports a thing that does not occur as often as it must.
pub(crate) fn count(
    violations: &mut dyn Violations,
    (sort, id): (&str, &Id),
    found: i128,
    wanted: i64,
) -> Result<(), String> {
    let what = match found {
        _ if found == wanted.into() => return Ok(()),
        0 => format!("{sort} {id} is missing"),
        _ => format!("{sort} {id} occurs {found} times instead of {wanted}"),
    };
    violations.report(None, what)
}

/// The fault of a solution that has the form of another problem's.
pub(crate) fn not_a_solution_of(problem: Problem) -> Result<i64, String> {
    Err(format!("it is not a solution of {problem}"))
}

/// A quantity that a certificate states, in the units of its scale.
pub(crate) fn positive_units(scale: Scale, quantity: Decimal) -> Result<i64, String> {
    let units = scale.to_units(quantity).filter(|&units| units > 0);
    units.ok_or_else(|| format!("{quantity} is not a positive whole number of quantity units"))
}

/// The position of each identifier.
pub(crate) fn positions<'a>(ids: impl Iterator<Item = &'a Id>) -> HashMap<&'a Id, usize> {
    ids.enumerate().map(|(position, id)| (id, position)).collect()
}
