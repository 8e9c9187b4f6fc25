//! Evaluating a solution of picker routing.

use pickproof_instances::PickerRouting;
use pickproof_instances::solution::Route;
use pickproof_proof::arithmetic::cast;

use crate::tour::{route::check_route, tour_length};
use crate::violations::{Evaluate, RejectFirst, Violations, count};

impl Evaluate for PickerRouting {
    /// For each pick, whether it is made.
    type Decisions = Vec<bool>;
    type Derived = ();

    fn evaluate_decisions(
        &self,
        made: &Vec<bool>,
        violations: &mut dyn Violations,
    ) -> Result<(i128, ()), String> {
        let mut points = Vec::new();
        for (pick, &made) in self.picks().iter().zip(made) {
            count(violations, ("article", &pick.article), made.into(), 1)?;
            points.extend(made.then_some(pick.point));
        }
        Ok((tour_length(self.warehouse(), self.policy(), &points).into(), ()))
    }

    fn check_solution(&self, route: &Route) -> Result<i64, String> {
        // The check of the route shows that it makes every pick.
        let all = vec![true; self.picks().len()];
        let length = cast(self.evaluate_decisions(&all, &mut RejectFirst("pick"))?.0);
        check_route(self.warehouse(), &Vec::from_iter(self.picks()), length, route)?;
        Ok(length)
    }
}
