//! The model of a problem whose optimum the checker computes itself.

use crate::format::Nothing;
use crate::{Interval, Model, Pricing, Row, product};

/// One block with one column, whose cost is the optimum.
pub struct OneColumn {
    /// What a rejection calls the column.
    pub name: &'static str,
    /// The optimum.
    pub cost: i64,
    /// A positive number that divides the cost of every solution.
    pub grid: i64,
}

impl Model for OneColumn {
    type Cut = Nothing;
    type Rule = Nothing;
    type Expression = Nothing;
    type Column = &'static str;
    type Coefficients = Nothing;

    fn grid(&self) -> i64 {
        self.grid
    }

    fn blocks(&self) -> Vec<Interval> {
        vec![Interval::ONE]
    }

    fn rows(&self) -> Vec<Row<Nothing>> {
        Vec::new()
    }

    fn cut(&self, cut: Nothing) -> Result<Row<Nothing>, String> {
        match cut {}
    }

    fn reduced_costs(
        &self,
        pricing: &Pricing<Self>,
    ) -> Result<impl FnMut(&Self::Column) -> Option<i128>, String> {
        Ok(|_: &Self::Column| Some(product(pricing.scale, self.cost)))
    }

    fn search(
        &self,
        _: &Pricing<Self>,
        _: i128,
        mut visit: impl FnMut(Self::Column) -> Result<(), String>,
    ) -> Result<(), String> {
        visit(self.name)
    }
}
