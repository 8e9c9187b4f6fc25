//! A solution as a table and as text, in the input's identifiers and units.

#[cfg(test)]
pub mod testing;

use std::fmt::Display;

use pickproof_instances::solution::{OwnSolution, Solution};
use pickproof_instances::{Instance, csv, dispatch};

/// How a problem shows its solutions.
pub trait Tabulate: OwnSolution {
    /// The columns of a plan. `grade` reads one back by their roles.
    const COLUMNS: &[Column];

    /// The plan.
    fn table(&self, solution: Self::Solution<'_>) -> Table;

    /// The lines that `solve` prints, each a heading and a text.
    fn lines(&self, solution: Self::Solution<'_>) -> Vec<(String, String)>;
}

/// A name, and what the cells below it mean.
pub type Column = (&'static str, Role);

/// What a column says about the decisions. A row fills all required columns, or none.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// Required: an identifier from the input.
    Name,
    /// Required: a number.
    Number,
    /// Required: a number, which may also be the only value in its row.
    Heading,
    /// Required, but it only numbers the rows.
    Serial,
    /// Required: the rows that agree in it make one decision.
    Group,
    /// Optional: whom the group belongs to. Each owner may number the groups anew.
    Owner,
    /// Optional: the number of such groups.
    Count,
    /// Optional: the copies of what the row names. Without this role, a repeated name counts once.
    Copies,
    /// It follows from the decisions, and is not read.
    Derived,
}

/// Rows of text below a header.
pub struct Table {
    header: Vec<String>,
    rows: Vec<Vec<String>>,
}

impl Table {
    pub fn new(columns: &[Column]) -> Self {
        Self { header: columns.iter().map(|&(name, _)| name.into()).collect(), rows: Vec::new() }
    }

    pub fn row(&mut self, cells: &[&dyn Display]) {
        assert_eq!(cells.len(), self.header.len(), "a row has a cell for each column");
        self.rows.push(cells.iter().map(ToString::to_string).collect());
    }
}

/// The plan as CSV. It is empty if the solution belongs to another problem.
pub fn csv(instance: &Instance, solution: &Solution) -> String {
    let table = dispatch!(instance, data => data.own_solution(solution).map(|own| data.table(own)));
    table.iter().flat_map(|own| [&own.header].into_iter().chain(&own.rows)).map(csv::line).collect()
}

/// The lines that `solve` prints. There are none if the solution belongs to another problem.
pub fn lines(instance: &Instance, solution: &Solution) -> Vec<(String, String)> {
    dispatch!(instance, data => data.own_solution(solution).map(|own| data.lines(own)))
        .unwrap_or_default()
}

/// Values with spaces between them.
pub fn joined(values: impl IntoIterator<Item = impl Display>) -> String {
    Vec::from_iter(values.into_iter().map(|value| value.to_string())).join(" ")
}
