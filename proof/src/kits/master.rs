//! What the Benders master problems share: they have variables and cuts, but no columns.

use std::convert::Infallible;

use serde::de::DeserializeOwned;

use crate::format::Nothing;
use crate::{Interval, Model, Pricing, Row, Terms, Variable};

type Derive<'a, Cut> = dyn Fn(Cut) -> Result<Row<()>, String> + Sync + 'a;

/// A model without blocks, rules and expressions.
pub struct Master<'a, Cut> {
    /// A positive number that divides the cost of every solution.
    pub grid: i64,
    /// The variables.
    pub variables: Vec<Variable>,
    /// The rows before any cut.
    pub rows: Vec<Row<()>>,
    /// Validates a cut, and derives a row that every solution satisfies.
    pub derive: Box<Derive<'a, Cut>>,
}

/// A variable that is 0 or 1.
pub fn binary(cost: i64) -> Variable {
    Variable { cost, range: Interval { lower: 0, upper: 1 }, integer: true }
}

/// The variable `z`, which carries the subproblem's cost.
pub fn subproblem_cost(most: i64) -> Variable {
    Variable { cost: 1, range: Interval { lower: 0, upper: most }, integer: false }
}

/// The row in which the pairs `(variable, coefficient)` sum to at least `side`.
pub fn at_least(terms: impl IntoIterator<Item = (usize, i64)>, side: i64) -> Row<()> {
    let variables = terms.into_iter().filter(|&(_, coefficient)| coefficient != 0).collect();
    Terms { variables, columns: () }.at_least(side)
}

/// The row `z + sum of savings[j] * (variable j) >= side`, for binary variables, `z >= 0` and
/// savings that are not negative. A saving is cut to the side, since that alone satisfies the row.
pub fn optimality_cut(
    z: usize,
    savings: impl IntoIterator<Item = i128>,
    side: i128,
) -> Result<Row<()>, String> {
    let side = i64::try_from(side).map_err(|_| format!("the side {side} does not fit 64 bits"))?;
    let clipped = |saving| i64::try_from(saving).unwrap_or(i64::MAX).min(side.max(0));
    Ok(at_least(savings.into_iter().map(clipped).enumerate().chain([(z, 1)]), side))
}

/// The factor that brings a row with a positive `size` near to the greatest cost.
pub fn row_factor(greatest_cost: i64, size: i64) -> i64 {
    checked!(greatest_cost / size).max(1)
}

impl<Cut: DeserializeOwned> Model for Master<'_, Cut> {
    type Cut = Cut;
    type Rule = Nothing;
    type Expression = Nothing;
    type Column = Infallible;
    type Coefficients = ();

    fn grid(&self) -> i64 {
        self.grid
    }

    fn variables(&self) -> Vec<Variable> {
        self.variables.clone()
    }

    fn blocks(&self) -> Vec<Interval> {
        Vec::new()
    }

    fn rows(&self) -> Vec<Row<()>> {
        self.rows.clone()
    }

    fn cut(&self, cut: Cut) -> Result<Row<()>, String> {
        (self.derive)(cut)
    }

    fn reduced_costs(
        &self,
        _: &Pricing<Self>,
    ) -> Result<impl FnMut(&Infallible) -> Option<i128>, String> {
        Ok(|column: &Infallible| match *column {})
    }

    fn search(
        &self,
        _: &Pricing<Self>,
        _: i128,
        _: impl FnMut(Infallible) -> Result<(), String>,
    ) -> Result<(), String> {
        Ok(())
    }
}
