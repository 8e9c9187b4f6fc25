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
