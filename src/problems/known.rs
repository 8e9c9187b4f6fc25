//! The model of a problem whose optimum a recursion has found: one block with one column. Its
//! opening bound closes the root, and the checker repeats the recursion as its pricing problem.

use pickproof_check::format::Nothing;
use pickproof_instances::solution::Solution;
use pickproof_pricing::{Budget, Stopped};

use super::Presentation;
use crate::engine::{Candidate, Effort, Model, Opening, Point, Priced, Request, Row, Shape};

#[derive(Clone)]
pub struct Known {
    cost: i64,
    grid: i64,
    solution: Solution,
}

impl Known {
    pub fn new(cost: i64, grid: i64, solution: Solution) -> Self {
        Self { cost, grid, solution }
    }
}

impl Presentation for Known {
    type Found = ();

    fn present(&self, (): &()) -> Solution {
        self.solution.clone()
    }
}

impl Model for Known {
    type Column = ();
    type Cut = Nothing;
    type Rule = Nothing;
    /// The column's reduced cost.
    type Prices = i64;
    type Solution = ();

    fn fork(&self, _: u64) -> Self {
        self.clone()
    }

    fn shape(&self) -> Shape {
        Shape { blocks: vec![(1, 1)], grid: self.grid, largest_cost: self.cost, ..Shape::default() }
    }

    fn opening(&mut self, scale: i64) -> Opening {
        Opening { scale, multipliers: Vec::new(), least: vec![scale * self.cost] }
    }

    fn start(&mut self, _: &Budget) -> Option<()> {
        Some(())
    }

    fn round(&mut self, _: &Point<Self>, _: u64, _: &Budget) -> Option<()> {
        Some(())
    }

    fn solution_cost(&self, (): &()) -> i64 {
        self.cost
    }

    fn solution_columns(&self, (): &()) -> Vec<()> {
        vec![()]
    }

    fn column_cost(&self, (): &()) -> i64 {
        self.cost
    }

    fn column_entries(&self, (): &(), _: impl FnMut(usize, i64)) {}

    fn admits(&self, rule: &Nothing, _: bool, (): &()) -> bool {
        match *rule {}
    }

    fn prices(&self, scale: i64, _: &[i64], _: &[(&Nothing, i64)]) -> i64 {
        scale * self.cost
    }

    fn reduced_cost(&self, prices: &i64, (): &(), _: i64) -> i64 {
        *prices
    }

    fn price(&mut self, request: &Request<Self>, _: Effort) -> Result<Priced<()>, Stopped> {
        let least = *request.prices;
        Ok(Priced {
            columns: Vec::from_iter((least < request.limit).then_some((least, ()))),
            least: Some(least),
        })
    }

    fn cut_row(&self, cut: &Nothing) -> Row {
        match *cut {}
    }

    fn cut_coefficient(&self, cut: &Nothing, (): &()) -> i64 {
        match *cut {}
    }

    fn candidates(&self, _: &Point<Self>) -> Vec<Candidate<Self>> {
        Vec::new()
    }
}
