//! A simplex method with an explicit, dense basis inverse.
//!
//! A search solves thousands of LPs of at most a few hundred rows, each a few pivots from the last.
//! There a sparse solver spends most of its time on setting up and factorising. The inverse instead
//! survives every change to the problem, and is restored by copying.

mod inverse;
mod simplex;
mod tableau;

use pickproof_budget::{Budget, Stopped};

use super::{Basis, Lp, Simplex, Solution, SparseVectors, Status, remove_all};
use inverse::Inverse;
pub use tableau::Tableau;

/// Above this many rows, a pivot on the dense inverse costs more than a sparse solver's.
pub const MOST_ROWS: usize = 500;

/// A column, or a row's value. The constraints are `A x - (row values) = 0`.
struct Variable {
    entries: Vec<(u32, f64)>,
    cost: f64,
    bounds: (f64, f64),
    status: i32,
}

/// A basis that was set, for when it is set again.
struct Saved {
    basis: Basis,
    basic: Vec<usize>,
    inverse: Inverse,
}

/// One LP.
#[derive(Default)]
pub struct Dense {
    /// The columns, and then the rows.
    variables: Vec<Variable>,
    columns: usize,
    /// The variable at each position of the basis.
    basic: Vec<usize>,
    inverse: Inverse,
    saved: Option<Saved>,
}

impl Dense {
    /// Replaces the variable at a position of the basis. `column` is the new one's image.
    fn exchange(&mut self, position: usize, entering: usize, column: &[f64], leaving_status: i32) {
        self.inverse.pivot(position, column);
        self.variables[self.basic[position]].status = leaving_status;
        self.variables[entering].status = Basis::BASIC;
        self.basic[position] = entering;
    }

    /// Pivots a variable into the best of the positions whose variables may leave, if any will do.
    fn force_in(
        &mut self,
        entering: usize,
        may_leave: impl Fn(usize) -> Option<i32>,
        column: &mut Vec<f64>,
    ) {
        self.inverse.image(&self.variables[entering].entries, column);
        let open = (0..column.len()).filter(|&position| column[position].abs() > 1e-9);
        let open = open.filter_map(|position| Some((position, may_leave(self.basic[position])?)));
        if let Some((position, status)) =
            open.max_by(|a, b| column[a.0].abs().total_cmp(&column[b.0].abs()))
        {
            self.exchange(position, entering, column, status);
        }
    }

    /// Inverts the basis of the given statuses afresh. Rows stand in for dependent columns.
    fn invert(&mut self, wanted: &[i32]) {
        let columns = self.columns;
        for (index, variable) in self.variables.iter_mut().enumerate() {
            let own = if wanted[index] == Basis::BASIC { Basis::LOWER } else { wanted[index] };
            variable.status = if index < columns { own } else { Basis::BASIC };
        }
        self.basic = (columns..self.variables.len()).collect();
        self.inverse = Inverse::default();
        self.inverse.extend(&vec![Vec::new(); self.basic.len()]);

        let mut entering: Vec<usize> =
            (0..columns).filter(|&index| wanted[index] == Basis::BASIC).collect();
        entering.sort_by_key(|&index| self.variables[index].entries.len());
        let may_leave = |index: usize| Some(wanted[index]).filter(|&status| status != Basis::BASIC);
        let mut column = Vec::new();
        entering.into_iter().for_each(|index| self.force_in(index, may_leave, &mut column));
        self.inverse.pivots = 0;
    }

    fn reinvert(&mut self) {
        self.invert(&Vec::from_iter(self.variables.iter().map(|variable| variable.status)));
    }

    /// Removes variables that are not in the basis.
    fn remove_variables(&mut self, doomed: &[usize]) {
        remove_all(&mut self.variables, doomed.iter().copied());
        self.basic
            .iter_mut()
            .for_each(|index| *index -= doomed.partition_point(|other| other < index));
        self.saved = None;
    }
}

impl Lp for Dense {
    fn clear(&mut self) {
        *self = Self::default();
    }

    fn add_rows(&mut self, rows: &SparseVectors) {
        let mut position_of = vec![None; self.variables.len()];
        for (position, &index) in self.basic.iter().enumerate() {
            position_of[index] = Some(position);
        }
        let mut in_basis = Vec::new();
        for (bounds, _, entries) in rows.iter() {
            let row = self.basic.len() as u32;
            entries
                .clone()
                .for_each(|(column, value)| self.variables[column].entries.push((row, value)));
            in_basis.push(
                entries.filter_map(|(column, value)| Some((position_of[column]?, value))).collect(),
            );
            self.basic.push(self.variables.len());
            self.variables.push(Variable {
                entries: vec![(row, -1.0)],
                cost: 0.0,
                bounds,
                status: Basis::BASIC,
            });
        }
        self.inverse.extend(&in_basis);
        self.saved = None;
    }

    fn add_columns(&mut self, columns: &SparseVectors) {
        let (first, count) = (self.columns, columns.starts.len());
        let variables = columns.iter().map(|(bounds, cost, entries)| {
            let entries = entries.map(|(row, value)| (row as u32, value)).collect();
            Variable { entries, cost, bounds, status: Basis::LOWER }
        });
        self.variables.splice(first..first, variables);
        self.basic.iter_mut().filter(|index| **index >= first).for_each(|index| *index += count);
        self.columns += count;
        self.saved = None;
    }

    fn delete_rows(&mut self, rows: &[usize]) {
        // A row whose value is basic can be struck from the inverse.
        let doomed: Vec<usize> = rows.iter().map(|row| self.columns + row).collect();
        let is_doomed = |index: usize| doomed.binary_search(&index).is_ok();
        for &index in &doomed {
            if self.variables[index].status != Basis::BASIC {
                self.force_in(
                    index,
                    |other| (!is_doomed(other)).then_some(Basis::LOWER),
                    &mut Vec::new(),
                );
            }
        }
        if doomed.iter().any(|&index| self.variables[index].status != Basis::BASIC) {
            self.invert(&vec![Basis::LOWER; self.variables.len()]);
        }
        let positions: Vec<usize> =
            (0..self.basic.len()).filter(|&at| is_doomed(self.basic[at])).collect();
        self.inverse.remove(&positions, rows);
        remove_all(&mut self.basic, positions.into_iter());

        let renumber = |row| rows.binary_search(&row).err().map(|before| (row - before) as u32);
        let numbers: Vec<Option<u32>> =
            (0..self.variables.len() - self.columns).map(renumber).collect();
        self.remove_variables(&doomed);
        for variable in &mut self.variables {
            variable.entries.retain_mut(|(row, _)| {
                numbers[*row as usize].map(|number| *row = number).is_some()
            });
        }
    }

    fn delete_columns(&mut self, columns: &[usize]) {
        if columns.iter().any(|&index| self.variables[index].status == Basis::BASIC) {
            columns.iter().for_each(|&index| self.variables[index].status = Basis::LOWER);
            self.reinvert();
        }
        self.remove_variables(columns);
        self.columns -= columns.len();
    }

    fn set_row_bounds(&mut self, row: usize, bounds: (f64, f64)) {
        self.variables[self.columns + row].bounds = bounds;
    }

    fn set_column_bounds(&mut self, changes: &[(usize, (f64, f64))]) {
        changes.iter().for_each(|&(column, bounds)| self.variables[column].bounds = bounds);
    }

    fn set_cost(&mut self, column: usize, cost: f64) {
        self.variables[column].cost = cost;
    }

    fn basis(&self) -> Option<Basis> {
        let mut columns: Vec<i32> = self.variables.iter().map(|variable| variable.status).collect();
        let rows = columns.split_off(self.columns);
        Some(Basis { columns, rows })
    }

    fn set_basis(&mut self, basis: &Basis) {
        if (basis.columns.len(), basis.rows.len()) != (self.columns, self.basic.len()) {
            return;
        }
        let statuses = [&basis.columns[..], &basis.rows[..]].concat();
        if let Some(saved) = self.saved.as_ref().filter(|saved| saved.basis == *basis) {
            self.basic.clone_from(&saved.basic);
            self.inverse.copy_from(&saved.inverse);
            for (variable, status) in self.variables.iter_mut().zip(statuses) {
                variable.status = status;
            }
            return;
        }
        if self.basis().as_ref() != Some(basis) || self.inverse.pivots > simplex::REINVERSION / 2 {
            self.invert(&statuses);
        }
        let (basic, inverse) = (self.basic.clone(), self.inverse.clone());
        self.saved = self.basis().map(|basis| Saved { basis, basic, inverse });
    }

    fn tableau(&mut self) -> Option<Tableau> {
        let vertex = simplex::vertex(self)?;
        Tableau::new(self, vertex)
    }

    fn solve(
        &mut self,
        _: Simplex,
        iteration_limit: Option<u32>,
        budget: &Budget,
        solution: &mut Solution,
    ) -> Result<Status, Stopped> {
        simplex::solve(self, iteration_limit, budget, solution)
    }
}
