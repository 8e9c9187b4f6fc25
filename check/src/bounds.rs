//! What the two bounds of a header claim, in either sense of the objective.

use pickproof_instances::{Decimal, Objective};
use pickproof_proof::no_overflow;

/// The bounds of a header. The objective is the instance's, so a certificate cannot choose it.
pub(crate) struct Bounds {
    objective: Objective,
    /// The proven bound. `None` claims that there is no solution.
    dual: Option<Decimal>,
    /// The value of the solution, if there is one.
    primal: Option<Decimal>,
}

impl Bounds {
    pub fn new(objective: Objective, lower: Option<Decimal>, upper: Option<Decimal>) -> Self {
        let (dual, primal) = objective.sense.arrange((lower, upper));
        Self { objective, dual, primal }
    }

    /// The lower bound that the proof must show for the model's cost, or `None` for infeasibility.
    pub fn model_bound(&self) -> Result<Option<i64>, String> {
        let Some(dual) = self.dual else {
            let (article, side) = self.primal_side();
            require!(self.primal.is_none(), "a claim of infeasibility has {article} {side} bound");
            return Ok(None);
        };
        if let Some(primal) = self.primal {
            let (lower, upper) = self.objective.sense.arrange((dual, primal));
            require!(lower <= upper, "the lower bound {lower} exceeds the upper bound {upper}");
        }
        let cost = self.objective.cost(dual).ok_or_else(|| {
            let (side, _) = self.objective.sense.arrange(("lower", "upper"));
            let unit = self.objective.unit.to_decimal(1);
            format!("the {side} bound {dual} is not a whole 64-bit number of cost units of {unit}")
        })?;
        no_overflow(self.objective.model_bound(cost)).map(Some)
    }

    /// Checks the primal bound against the solution, if there is one. `cost` evaluates it.
    pub fn check_primal(
        &self,
        cost: Option<impl FnOnce() -> Result<i64, String>>,
    ) -> Result<(), String> {
        let (article, side) = self.primal_side();
        let Some(cost) = cost else {
            require!(self.primal.is_none(), "there is {article} {side} bound but no solution");
            return Ok(());
        };
        let stated = self.primal.ok_or(format!("there is a solution but no {side} bound"))?;
        let cost = cost()?;
        let (verb, _) = self.objective.sense.arrange(("costs", "is worth"));
        // Going from the value to the cost is exact, while the other way saturates.
        let (is_stated, value) =
            (self.objective.cost(stated) == Some(cost), self.objective.value(cost));
        require!(is_stated, "it {verb} {value}, but the {side} bound is {stated}");
        Ok(())
    }

    /// The name of the primal bound, with its indefinite article.
    fn primal_side(&self) -> (&str, &str) {
        self.objective.sense.arrange((("a", "lower"), ("an", "upper"))).1
    }
}

#[cfg(test)]
mod tests {
    use pickproof_instances::{Scale, Sense, Values};

    use super::*;

    fn maximum(lower: Option<i64>, upper: Option<i64>) -> Bounds {
        let plain = Objective::least_cost(Scale::default());
        let objective = Objective { sense: Sense::Maximise, trivial_bound: None, ..plain };
        Bounds::new(objective, lower.map(Decimal::from), upper.map(Decimal::from))
    }

    #[test]
    fn the_proof_of_a_maximum_gives_its_upper_bound() {
        assert_eq!(maximum(Some(7), Some(9)).model_bound(), Ok(Some(-9)));
        assert_eq!(maximum(None, Some(-9)).model_bound(), Ok(Some(9)));
        assert_eq!(maximum(None, None).model_bound(), Ok(None));
        let cause = |lower, upper| maximum(lower, upper).model_bound().unwrap_err();
        assert_eq!(cause(Some(7), None), "a claim of infeasibility has a lower bound");
        assert_eq!(cause(Some(9), Some(7)), "the lower bound 9 exceeds the upper bound 7");
        assert!(cause(None, Some(i64::MIN)).starts_with("the upper bound -9223372036854775808 is"));
    }

    #[test]
    fn the_solution_of_a_maximum_gives_its_lower_bound() {
        let check = |lower, cost: Option<i64>| {
            maximum(lower, Some(i64::MAX)).check_primal(cost.map(|cost| move || Ok(cost)))
        };
        assert_eq!([check(Some(7), Some(-7)), check(None, None)], [Ok(()), Ok(())]);
        assert_eq!(
            check(Some(7), Some(7)).unwrap_err(),
            "it is worth -7, but the lower bound is 7"
        );
        assert_eq!(check(Some(7), None).unwrap_err(), "there is a lower bound but no solution");
        assert_eq!(check(None, Some(-7)).unwrap_err(), "there is a solution but no lower bound");
        assert!(check(Some(i64::MAX), Some(i64::MIN)).is_err());
    }

    #[test]
    fn costs_that_are_rounded_up_need_a_bound_of_one_unit_more() {
        let rounded =
            Objective { values: Values::RoundedUp, ..Objective::least_cost(Scale::default()) };
        let bound = |lower: i64| Bounds::new(rounded, Some(lower.into()), None).model_bound();
        assert_eq!([bound(0), bound(5)], [Ok(Some(0)), Ok(Some(6))]);
        assert_eq!(bound(i64::MAX).unwrap_err(), "the numbers overflow");
    }
}
