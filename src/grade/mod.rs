//! Grading a solution from elsewhere: what it violates, what it costs, and how far it is from optimal.

mod entry;
mod json;
mod names;
mod plan;
mod submission;
mod text;
mod violations;

pub use entry::{AMOUNT_LIMIT, Entry, Malformed};
pub use names::{Names, plain};
use pickproof_instances::solution::Solution;
use pickproof_instances::{Decimal, Objective, Problem, dispatch};
use serde::Serialize;
use submission::Form;
pub use submission::{SubmissionError, SubmittedSolution};
pub use violations::ViolationList;

use crate::instance::Instance;
use crate::output::table::Tabulate;

/// How a problem reads a submitted solution. Its constraints and costs are the checker's.
pub trait Gradable: Tabulate {
    /// The decisions in one of our results. Unlike its table, they keep unknown and repeated names.
    fn entries(&self, solution: Self::Solution<'_>) -> Vec<Entry>;

    /// Resolves the entries' names, completes what they leave open, and has it evaluated.
    fn grade(&self, entries: &[Entry], violations: &mut ViolationList) -> Graded;
}

/// A cost in cost units, and the solution that has it, if one can be stated.
pub type Graded = Result<(i128, Option<Solution>), Malformed>;

/// The verdict on a [`SubmittedSolution`]. It serialises to part of `pickproof grade --json`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Grade {
    /// The kind of problem.
    pub problem: Problem,
    /// Whether there is no violation.
    pub feasible: bool,
    /// The value, recomputed from the instance. If infeasible, it is that of what is there.
    pub objective: Decimal,
    /// Each constraint that is violated.
    pub violations: Vec<String>,
    /// A feasible solution in full, with its cost in cost units.
    #[serde(skip)]
    pub(crate) solution: Option<(i64, Solution)>,
}

impl Grade {
    /// Why the solution is infeasible, in one sentence.
    pub(crate) fn first_violation(&self) -> Option<String> {
        let (first, others) = self.violations.split_first()?;
        let more = format!(" (and {} more, which `grade` lists)", others.len());
        Some(format!("it is infeasible: {first}{}", if others.is_empty() { "" } else { &more }))
    }

    /// The share of the objective by which it can miss the optimum, given a proven bound: the lower
    /// one of a minimum, or the upper one of a maximum. `None` if the solution is infeasible.
    pub fn gap(&self, instance: &Instance, bound: Decimal) -> Option<f64> {
        gap(instance.data.objective(), bound, self.objective).filter(|_| self.feasible)
    }
}

/// `(primal - dual) / |primal|` in costs, dividing by at least one cost unit.
pub fn gap(objective: Objective, proven: Decimal, value: Decimal) -> Option<f64> {
    let (dual, primal) = (objective.cost(proven)?, objective.cost(value)?);
    Some((i128::from(primal) - i128::from(dual)) as f64 / primal.unsigned_abs().max(1) as f64)
}

/// Names all that a solution violates, and recomputes its cost. Nothing that it claims is trusted.
/// For a lower bound, [`check`](crate::check) a certificate or [solve](crate::Solver).
///
/// ```
/// use pickproof::{PackingBuilder, Solver, SubmittedSolution, grade};
///
/// let crates = PackingBuilder::new(10.into()).item("a", 6.into(), 2).item("b", 4.into(), 2);
/// let instance = crates.classic()?;
///
/// let heavy = grade(&instance, &SubmittedSolution::from_text("a a\nb b")?)?;
/// assert_eq!(heavy.violations, ["line 1: the load 12 is above the capacity 10"]);
///
/// let mine = grade(&instance, &SubmittedSolution::from_text("a\na\nb b")?)?;
/// let bound = Solver::new(&instance).solve()?.lower_bound.unwrap();
/// assert_eq!((mine.feasible, mine.objective, bound), (true, 3.into(), 2.into()));
/// assert_eq!(mine.gap(&instance, bound), Some(1.0 / 3.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn grade(instance: &Instance, solution: &SubmittedSolution) -> Result<Grade, SubmissionError> {
    dispatch!(&instance.data, data => grade_form(data, &solution.form))
        .map_err(|(line, cause)| solution.error(line, cause))
}

fn grade_form<P: Gradable>(instance: &P, form: &Form) -> Result<Grade, Malformed> {
    let (problem, objective) = (instance.problem(), instance.objective());
    let entries = match form {
        Form::Entries(entries) => entries,
        Form::Plan(sheet) => {
            &plan::entries::<P>(sheet, problem).map_err(|fault| (Some(fault.line), fault.cause))?
        }
        Form::Solution(solution) => {
            let foreign = || (None, format!("it is not a solution of {problem}"));
            &instance.entries(instance.own_solution(solution).ok_or_else(foreign)?)
        }
    };
    let mut violations = ViolationList::default();
    let (cost, solution) = instance.grade(entries, &mut violations)?;
    let cost = i64::try_from(cost).map_err(|_| (None, "its cost is beyond 64 bits".to_owned()))?;
    let violations = violations.into_sorted();
    let feasible = violations.is_empty();
    let solution = solution.filter(|_| feasible).map(|solution| (cost, solution));
    Ok(Grade { problem, feasible, objective: objective.value(cost), violations, solution })
}

#[test]
fn the_gap_of_a_maximum_lies_above_the_value() {
    let least = Objective::least_cost(Default::default());
    let most = Objective { sense: pickproof_instances::Sense::Maximise, ..least };
    assert_eq!([gap(least, 6.into(), 8.into()), gap(most, 10.into(), 8.into())], [Some(0.25); 2]);
}
