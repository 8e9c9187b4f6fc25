//! A mixed-integer program written out in full, for MIP solvers and for MPS files.

use std::io::{self, Write};

use super::{Lp, SparseVectors};

/// Minimises. Its costs are in the input's own units, and no variable is negative.
pub struct Compact {
    /// Turns integer cost units into the input's.
    value_of: Box<dyn Fn(i64) -> f64 + Send>,
    /// A divisor of every optimal cost, in integer cost units, if there is one.
    pub grid: Option<i64>,
    names: Vec<String>,
    pub(super) integer: Vec<bool>,
    /// Without entries.
    pub(super) columns: SparseVectors,
    pub(super) rows: SparseVectors,
}

impl Compact {
    /// An empty program.
    pub fn new(value_of: impl Fn(i64) -> f64 + Send + 'static, grid: Option<i64>) -> Self {
        Self {
            value_of: Box::new(value_of),
            grid,
            names: Vec::new(),
            integer: Vec::new(),
            columns: SparseVectors::default(),
            rows: SparseVectors::default(),
        }
    }

    /// One integer cost unit, in the model's own.
    pub fn cost_unit(&self) -> f64 {
        (self.value_of)(1)
    }

    pub fn variable_count(&self) -> usize {
        self.names.len()
    }

    pub fn row_count(&self) -> usize {
        self.rows.starts.len()
    }

    fn variable(&mut self, name: String, cost: i64, bounds: (f64, f64), integer: bool) -> usize {
        self.columns.start(bounds, (self.value_of)(cost));
        self.integer.push(integer);
        self.names.push(name);
        self.names.len() - 1
    }

    /// Adds a variable, with a cost in integer units, and returns its index.
    pub fn binary(&mut self, name: String, cost: i64, fixed_at_one: bool) -> usize {
        self.variable(name, cost, (fixed_at_one.into(), 1.0), true)
    }

    pub fn continuous(&mut self, name: String, cost: i64, most: f64) -> usize {
        self.variable(name, cost, (0.0, most), false)
    }

    fn row(&mut self, terms: impl IntoIterator<Item = (usize, f64)>, sides: (f64, f64)) {
        self.rows.start(sides, 0.0);
        terms.into_iter().for_each(|(variable, value)| self.rows.entry(variable, value));
    }

    pub fn equal(&mut self, terms: impl IntoIterator<Item = (usize, f64)>, side: f64) {
        self.row(terms, (side, side));
    }

    pub fn at_most(&mut self, terms: impl IntoIterator<Item = (usize, f64)>, side: f64) {
        self.row(terms, (f64::NEG_INFINITY, side));
    }

    /// Puts the relaxation into an empty LP.
    pub fn load_into(&self, lp: &mut dyn Lp) {
        lp.add_columns(&self.columns);
        lp.add_rows(&self.rows);
    }

    /// For each variable, its `(row, coefficient)`.
    pub(super) fn by_columns(&self) -> Vec<Vec<(usize, f64)>> {
        let mut columns = vec![Vec::new(); self.names.len()];
        for (row, (_, _, entries)) in self.rows.iter().enumerate() {
            entries.for_each(|(variable, value)| columns[variable].push((row, value)));
        }
        columns
    }

    /// Writes free-format MPS.
    pub fn write_mps(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "NAME pickproof FREE\nROWS\n N cost")?;
        for (row, ((lower, upper), ..)) in self.rows.iter().enumerate() {
            writeln!(out, " {} r{row}", if lower == upper { 'E' } else { 'L' })?;
        }
        writeln!(out, "COLUMNS")?;
        let mut in_integers = false;
        for (variable, entries) in self.by_columns().into_iter().enumerate() {
            if std::mem::replace(&mut in_integers, self.integer[variable]) != in_integers {
                writeln!(
                    out,
                    " marker{variable} 'MARKER' '{}'",
                    if in_integers { "INTORG" } else { "INTEND" }
                )?;
            }
            let name = &self.names[variable];
            writeln!(out, " {name} cost {}", self.columns.costs[variable])?;
            entries
                .into_iter()
                .try_for_each(|(row, value)| writeln!(out, " {name} r{row} {value}"))?;
        }
        if in_integers {
            writeln!(out, " marker 'MARKER' 'INTEND'")?;
        }
        writeln!(out, "RHS")?;
        for (row, side) in self.rows.upper.iter().enumerate().filter(|(_, side)| **side != 0.0) {
            writeln!(out, " rhs r{row} {side}")?;
        }
        writeln!(out, "BOUNDS")?;
        for (name, ((lower, upper), ..)) in self.names.iter().zip(self.columns.iter()) {
            writeln!(out, " {} bound {name} {upper}", if lower == upper { "FX" } else { "UP" })?;
        }
        writeln!(out, "ENDATA")
    }
}
