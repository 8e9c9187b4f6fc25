//! The LP's units. A problem's integers can be huge, while LP tolerances suit numbers near 1.

use crate::bounds::Sides;
use crate::lp::SparseVectors;
use crate::model::{Program, Range, Row};

/// The LP's cost of the problem's dearest column.
pub const LARGEST_COST: f64 = 1000.0;
/// Rows with larger numbers are scaled down to about this.
const LARGEST_ENTRY: f64 = 256.0;

pub struct Scaling {
    /// The problem's cost units in one of the LP's.
    pub cost: f64,
    /// For each variable, the problem's units in one of the LP's. Integer variables keep theirs.
    pub variables: Vec<f64>,
}

impl Scaling {
    pub fn new(program: &Program) -> Self {
        let cost = program.largest_cost.max(1) as f64 / LARGEST_COST;
        let variables =
            program.variables.iter().map(|variable| match variable.integer || variable.cost == 0 {
                true => 1.0,
                false => cost / variable.cost.abs() as f64,
            });
        Self { cost, variables: variables.collect() }
    }

    pub fn range(&self, variable: usize, (lower, upper): Range) -> (f64, f64) {
        (lower as f64 / self.variables[variable], upper as f64 / self.variables[variable])
    }

    /// The power of two by which a row is multiplied.
    pub fn row_factor(&self, row: &Row, (lower, upper): Sides) -> f64 {
        let entries =
            row.terms.iter().map(|&(variable, value)| value as f64 * self.variables[variable]);
        let sides = lower.into_iter().chain(upper).map(|side| side as f64);
        let largest =
            entries.chain(sides).fold(LARGEST_ENTRY, |largest, value| largest.max(value.abs()));
        0.5f64.powi(((largest / LARGEST_ENTRY) as u128).ilog2() as i32)
    }

    /// Starts a row with its terms on the variables.
    pub fn start_row(
        &self,
        lines: &mut SparseVectors,
        row: &Row,
        (lower, upper): Sides,
        factor: f64,
    ) {
        let side =
            |side: Option<i64>, missing: f64| side.map_or(missing, |side| side as f64 * factor);
        lines.start((side(lower, f64::NEG_INFINITY), side(upper, f64::INFINITY)), 0.0);
        for &(variable, value) in &row.terms {
            lines.entry(variable, value as f64 * self.variables[variable] * factor);
        }
    }
}

/// The signs of a row's artificials: one for each side that some values of the variables violate
/// when no column is used.
pub fn artificial_signs(
    program: &Program,
    row: &Row,
    (lower, upper): Sides,
) -> impl Iterator<Item = f64> + use<> {
    let (mut least, mut most) = (0.0, 0.0);
    for &(variable, coefficient) in &row.terms {
        let ends = [program.ranges[variable].0, program.ranges[variable].1]
            .map(|end| coefficient as f64 * end as f64);
        least += ends[0].min(ends[1]);
        most += ends[0].max(ends[1]);
    }
    let below = lower.filter(|&lower| least < lower as f64).map(|_| 1.0);
    below.into_iter().chain(upper.filter(|&upper| most > upper as f64).map(|_| -1.0))
}
