//! Grading a solution from elsewhere: what it violates, what it costs, and how far it is from optimal.

mod batching;
mod candidate;
mod facility;
mod json;
mod line;
mod names;
mod network;
mod packing;
mod plan;
mod result;
mod review;
mod routing;
mod scattered;
mod storage;
mod text;

use pickproof_instances as data;
use serde::Serialize;

use crate::{Decimal, Instance, Problem, Solution};
pub use candidate::{Candidate, CandidateError};
use review::Review;

/// The verdict on a [`Candidate`]. It serialises to part of the JSON of `pickproof grade --json`.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Grade {
    /// The kind of problem.
    pub problem: Problem,
    /// Whether there is no violation.
    pub feasible: bool,
    /// The cost, recomputed from the instance. For an infeasible solution it is that of what is there.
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
        let more = if others.is_empty() {
            String::new()
        } else {
            format!(" (and {} more, which `grade` lists)", others.len())
        };
        Some(format!("it is infeasible: {first}{more}"))
    }

    /// The share of the objective by which it can exceed the optimum, given a proven lower bound.
    /// `None` if the solution is infeasible.
    pub fn gap(&self, instance: &Instance, lower_bound: Decimal) -> Option<f64> {
        let units = |number| instance.data.cost_scale().to_units(number);
        let (lower, upper) =
            units(lower_bound).zip(units(self.objective)).filter(|_| self.feasible)?;
        Some(crate::report::gap(lower, upper))
    }
}

/// Names all that a solution violates, and recomputes its cost. Nothing that it claims is trusted.
/// For a lower bound, [`check`](crate::check) a certificate or [solve](crate::Solver).
///
/// ```
/// use pickproof::{Candidate, Consignment, Solver, grade};
///
/// let crates = Consignment::new(10.into()).item("a", 6.into(), 2).item("b", 4.into(), 2);
/// let instance = crates.classic()?;
///
/// let heavy = grade(&instance, &Candidate::from_text("a a\nb b")?)?;
/// assert_eq!(heavy.violations, ["line 1: the load 12 is above the capacity 10"]);
///
/// let mine = grade(&instance, &Candidate::from_text("a\na\nb b")?)?;
/// let bound = Solver::new(&instance).solve()?.lower_bound.unwrap();
/// assert_eq!((mine.feasible, mine.objective, bound), (true, 3.into(), 2.into()));
/// assert_eq!(mine.gap(&instance, bound), Some(1.0 / 3.0));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn grade(instance: &Instance, candidate: &Candidate) -> Result<Grade, CandidateError> {
    let (problem, mut review) = (instance.problem(), Review::new(candidate));
    let lines = &candidate.lines(&instance.data)?;
    let (cost, solution) = match &instance.data {
        data::Instance::PickerRouting(own) => routing::assess(own, lines, &mut review),
        data::Instance::ScatteredRouting(own) => scattered::assess(own, lines, &mut review),
        data::Instance::StorageAssignment(own) => storage::assess(own, lines, &mut review),
        data::Instance::OrderBatching(own) => batching::assess(own, lines, &mut review),
        data::Instance::BinPacking(own) => packing::assess(own, lines, &mut review),
        data::Instance::FacilityLocation(own) => facility::assess(own, lines, &mut review),
        data::Instance::NetworkFlow(own) => network::assess(own, lines, &mut review),
    }?;
    let cost = i64::try_from(cost)
        .map_err(|_| candidate.error(None, "its cost is beyond 64 bits".to_owned()))?;
    let feasible = review.violations.is_empty();
    Ok(Grade {
        problem,
        feasible,
        objective: instance.data.cost_scale().to_decimal(cost),
        violations: review.violations,
        solution: solution.filter(|_| feasible).map(|solution| (cost, solution)),
    })
}

/// A cost in cost units, and the solution that has it, if one can be stated.
type Assessed = Result<(i128, Option<Solution>), CandidateError>;
