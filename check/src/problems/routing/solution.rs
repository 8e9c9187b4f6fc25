//! Checking a solution of picker routing.

use pickproof_instances::solution::{Route, Solution};
use pickproof_instances::{Length, PickerRouting, Problem};

use crate::tour::route::check_route;
use crate::violations::{Evaluate, not_a_solution_of};

impl Evaluate for PickerRouting {
    fn evaluate(&self, solution: &Solution) -> Result<i64, String> {
        match solution {
            Solution::Route(route) => cost(self, route),
            _ => Err(not_a_solution_of(Problem::PickerRouting)),
        }
    }
}

/// The cost of a solution, if it is valid.
pub(super) fn cost(instance: &PickerRouting, route: &Route) -> Result<Length, String> {
    let length = super::model(instance).cost;
    let picks: Vec<_> = instance.picks().iter().collect();
    check_route(instance.warehouse(), &picks, length, route)?;
    Ok(length)
}
