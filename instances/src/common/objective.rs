//! The objective of a problem, and how its values relate to the costs that models minimise.
//!
//! Solver and checker always minimise a *cost*, in whole cost units. The cost of a maximisation is
//! its negated value. The *primal bound* is the cost of a solution, and the *dual bound* is proven.
//! They become a lower and an upper bound only where they are written or read.

use serde::{Deserialize, Serialize};

use crate::{Decimal, Scale};

/// The direction of an objective.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Sense {
    /// The solution gives the upper bound, and the lower bound is proven.
    #[default]
    Minimise,
    /// The solution gives the lower bound, and the upper bound is proven.
    Maximise,
}

impl Sense {
    /// Whether it is the default, which files do not state.
    pub fn is_minimise(&self) -> bool {
        *self == Self::Minimise
    }

    /// Turns `(dual, primal)` into `(lower, upper)`, and back.
    pub fn arrange<T>(self, (first, second): (T, T)) -> (T, T) {
        match self {
            Self::Minimise => (first, second),
            Self::Maximise => (second, first),
        }
    }
}

/// How the costs of a model relate to the true ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Values {
    /// They are the true ones.
    Exact,
    /// True costs lie on no grid, and the model rounds them up to whole cost units.
    RoundedUp,
}

/// What a problem optimises.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Objective {
    /// Its direction.
    pub sense: Sense,
    /// The scale on which costs are integers.
    pub unit: Scale,
    /// Whether the model's costs are the true ones.
    pub values: Values,
    /// A cost that no solution lies below, where the problem's definition gives one.
    pub trivial_bound: Option<i64>,
}

impl Objective {
    /// The minimum of exact costs that are never negative.
    pub fn least_cost(unit: Scale) -> Self {
        Self { sense: Sense::Minimise, unit, values: Values::Exact, trivial_bound: Some(0) }
    }

    /// The objective value that a cost stands for. The least integer, which stands for "no bound
    /// yet", becomes the greatest under a maximum.
    pub fn value(&self, cost: i64) -> Decimal {
        self.unit.to_decimal(if self.sense.is_minimise() { cost } else { cost.saturating_neg() })
    }

    /// The cost that an objective value stands for, if that is a whole 64-bit number of cost units.
    pub fn cost(&self, value: Decimal) -> Option<i64> {
        let units = self.unit.to_units(value)?;
        if self.sense.is_minimise() { Some(units) } else { units.checked_neg() }
    }

    /// The bound on the true cost that a bound on the model's cost gives. Rounding up adds less
    /// than one unit.
    pub fn stated_bound(&self, model_bound: i64) -> i64 {
        let rounding = i64::from(self.values == Values::RoundedUp);
        model_bound.saturating_sub(rounding).max(self.trivial_bound.unwrap_or(i64::MIN))
    }

    /// The bound on the model's cost that proves a stated bound, unless that is beyond 64 bits.
    pub fn model_bound(&self, stated: i64) -> Option<i64> {
        let is_trivial = self.trivial_bound.is_some_and(|trivial| stated <= trivial);
        stated.checked_add(i64::from(self.values == Values::RoundedUp && !is_trivial))
    }

    /// The `(lower, upper)` bounds to report for a dual bound on the model's cost, where `None` is
    /// infeasibility, and for the cost of a solution.
    pub fn bounds(
        &self,
        dual: Option<i64>,
        primal: Option<i64>,
    ) -> (Option<Decimal>, Option<Decimal>) {
        let dual = dual.map(|bound| self.value(self.stated_bound(bound)));
        self.sense.arrange((dual, primal.map(|cost| self.value(cost))))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn number(text: &str) -> Option<Decimal> {
        Some(text.parse().unwrap())
    }

    fn in_tenths() -> Objective {
        Objective::least_cost(Scale::fitting(number("0.1")))
    }

    #[test]
    fn a_minimum_has_the_proven_bound_below_and_never_under_the_trivial_one() {
        assert_eq!(in_tenths().bounds(Some(15), Some(20)), (number("1.5"), number("2")));
        assert_eq!(in_tenths().bounds(Some(-3), None), (number("0"), None));
        assert_eq!(in_tenths().bounds(None, None), (None, None));
    }

    #[test]
    fn a_maximum_has_the_solution_below_and_the_proven_bound_above() {
        let profit = Objective { sense: Sense::Maximise, trivial_bound: None, ..in_tenths() };
        assert_eq!(profit.bounds(Some(-20), Some(-15)), (number("1.5"), number("2")));
        assert_eq!(profit.value(i64::MIN), profit.unit.to_decimal(i64::MAX));
        let costs = ["1.5", "1.55"].map(|value| profit.cost(number(value).unwrap()));
        assert_eq!(costs, [Some(-15), None]);
    }

    #[test]
    fn a_rounded_up_cost_states_one_unit_less_than_its_model_proves() {
        let rounded = Objective { values: Values::RoundedUp, ..in_tenths() };
        assert_eq!([0, 1, 20].map(|bound| rounded.stated_bound(bound)), [0, 0, 19]);
        let needed = [0, 19, i64::MAX].map(|stated| rounded.model_bound(stated));
        assert_eq!(needed, [Some(0), Some(20), None]);
        assert_eq!(in_tenths().model_bound(19), Some(19));
    }
}
