//! The restricted master LP.
//!
//! Its rows are the problem's own, one per block that counts its columns, and then added rows. Its
//! columns are the explicit variables and then *slots*. Artificial slots at a high cost keep it
//! feasible, so it always has duals.

mod ageing;
mod scaling;
mod solving;

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::bounds::{AddedRow, Branch, Domain, Fixings, Sides};
use crate::lp::{self, Backends, Basis, Factory, Lp, Simplex, SparseVectors, Tableau};
use crate::model::{BranchingRule, Column, Constraint, MasterProblem, Program, Range, Split};
use scaling::{LARGEST_COST, Scaling, artificial_signs};

const FIRST_PENALTY: f64 = LARGEST_COST;
const FREE: (f64, f64) = (0.0, f64::INFINITY);

#[derive(Clone)]
enum Slot<C> {
    Artificial { row: usize, sign: f64 },
    Column { column: Arc<C>, bounds: (f64, f64) },
}

#[derive(Clone)]
struct ActiveRow<M: MasterProblem> {
    added: Arc<AddedRow<M>>,
    sides: Sides,
    factor: f64,
    is_cut: bool,
    /// For how many rounds of cuts it has been slack.
    idle: u32,
}

/// All that is needed to set the LP up again.
pub struct Snapshot<M: MasterProblem> {
    rows: Vec<ActiveRow<M>>,
    slots: Vec<Slot<M::Column>>,
    ranges: Vec<Range>,
    counts: Vec<Range>,
    basis: Option<Basis>,
}

pub struct RestrictedMaster<'a, M: MasterProblem> {
    lp: Box<dyn Lp>,
    /// Makes the general back end, while the one for small LPs is in use.
    successor: Option<&'a Factory<'a>>,
    program: Arc<Program>,
    scaling: Scaling,
    /// The factors on the problem's own rows.
    factors: Vec<f64>,
    penalty: f64,
    rows: Vec<ActiveRow<M>>,
    slots: Vec<Slot<M::Column>>,
    ranges: Vec<Range>,
    counts: Vec<Range>,
    present: FxHashSet<Arc<M::Column>>,
    simplex: Simplex,
    /// Entries are deleted along with their rows and columns. New ones have none before a solve.
    solution: lp::Solution,
    pub solves: u64,
    pub iterations: u64,
}

fn lp_range((lower, upper): Range) -> (f64, f64) {
    (lower as f64, upper as f64)
}

impl<'a, M: MasterProblem> RestrictedMaster<'a, M> {
    pub fn new(problem: &M, program: Arc<Program>, backends: &Backends<'a>) -> Self {
        let small = backends
            .small
            .filter(|_| program.rows.len() + program.blocks.len() <= Backends::SMALL_ROWS);
        let scaling = Scaling::new(&program);
        let (mut slots, mut factors) = (Vec::new(), Vec::new());
        for (index, row) in program.rows.iter().enumerate() {
            let signs = artificial_signs(&program, row, (row.lower, row.upper));
            slots.extend(signs.map(|sign| Slot::Artificial { row: index, sign }));
            factors.push(scaling.row_factor(row, (row.lower, row.upper)));
        }
        let count_rows = program.rows.len()..program.rows.len() + program.blocks.len();
        slots.extend(count_rows.map(|row| Slot::Artificial { row, sign: 1.0 }));
        let (ranges, counts) = (program.ranges.clone(), program.blocks.clone());
        let mut master = Self {
            lp: small.unwrap_or(backends.general)(),
            successor: small.and(Some(backends.general)),
            scaling,
            factors,
            program,
            penalty: FIRST_PENALTY,
            rows: Vec::new(),
            slots: Vec::new(),
            ranges: Vec::new(),
            counts: Vec::new(),
            present: FxHashSet::default(),
            simplex: Simplex::Dual,
            solution: lp::Solution::default(),
            solves: 0,
            iterations: 0,
        };
        master.restore(problem, &Snapshot { rows: Vec::new(), slots, ranges, counts, basis: None });
        master
    }

    pub fn snapshot(&self) -> Snapshot<M> {
        let (ranges, counts) = (self.ranges.clone(), self.counts.clone());
        let (rows, slots) = (self.rows.clone(), self.slots.clone());
        Snapshot { rows, slots, ranges, counts, basis: self.lp.basis() }
    }

    pub fn restore(&mut self, problem: &M, snapshot: &Snapshot<M>) {
        self.lp.clear();
        self.rows.clone_from(&snapshot.rows);
        self.ranges.clone_from(&snapshot.ranges);
        self.counts.clone_from(&snapshot.counts);
        self.penalty = FIRST_PENALTY;
        self.slots.clear();
        self.present.clear();

        let mut variables = SparseVectors::default();
        let scaling = &self.scaling;
        for (index, variable) in self.program.variables.iter().enumerate() {
            let cost = variable.cost as f64 * scaling.variables[index] / scaling.cost;
            variables.start(scaling.range(index, self.ranges[index]), cost);
        }
        self.lp.add_columns(&variables);
        let mut rows = SparseVectors::default();
        for (row, &factor) in self.program.rows.iter().zip(&self.factors) {
            scaling.start_row(&mut rows, row, (row.lower, row.upper), factor);
        }
        self.counts.iter().for_each(|&range| rows.start(lp_range(range), 0.0));
        self.rows
            .iter()
            .for_each(|row| scaling.start_row(&mut rows, &row.added.row, row.sides, row.factor));
        self.lp.add_rows(&rows);
        self.add_slots(problem, snapshot.slots.clone());
        self.reset_basis(snapshot.basis.as_ref());
    }

    pub fn basis(&self) -> Option<Basis> {
        self.lp.basis()
    }

    pub fn reset_basis(&mut self, basis: Option<&Basis>) {
        basis.inspect(|basis| self.lp.set_basis(basis));
        self.simplex = Simplex::Dual;
    }

    fn first_added(&self) -> usize {
        self.program.rows.len() + self.program.blocks.len()
    }

    pub fn row_count(&self) -> usize {
        self.first_added() + self.rows.len()
    }

    pub fn column_count(&self) -> usize {
        self.present.len()
    }

    pub fn has_column(&self, column: &M::Column) -> bool {
        self.present.contains(column)
    }

    pub fn has_cut(&self, cut: &Arc<AddedRow<M>>) -> bool {
        // Another thread may have found the same cut.
        self.rows.iter().any(|row| {
            Arc::ptr_eq(&row.added, cut) || row.is_cut && row.added.constraint == cut.constraint
        })
    }

    /// Adds those of the columns that are new, and returns how many that is.
    pub fn add_columns(&mut self, problem: &M, columns: Vec<Arc<M::Column>>) -> usize {
        let fresh = columns.into_iter().filter(|column| self.present.insert(Arc::clone(column)));
        let slots: Vec<_> = fresh.map(|column| Slot::Column { column, bounds: FREE }).collect();
        let count = slots.len();
        self.add_slots(problem, slots);
        count
    }

    fn add_slots(&mut self, problem: &M, slots: Vec<Slot<M::Column>>) {
        let mut lines = SparseVectors::default();
        for slot in &slots {
            match slot {
                Slot::Artificial { row, sign } => {
                    lines.start(FREE, self.penalty);
                    lines.entry(*row, *sign);
                }
                Slot::Column { column, bounds } => {
                    self.present.insert(Arc::clone(column));
                    lines.start(*bounds, column.cost(problem) as f64 / self.scaling.cost);
                    column.entries(problem, |row, value| {
                        lines.entry(row, value as f64 * self.factors[row])
                    });
                    lines.entry(self.program.rows.len() + column.block(), 1.0);
                    for (index, row) in (self.first_added()..).zip(&self.rows) {
                        let coefficient = row.added.constraint.coefficient(problem, column);
                        lines.entry(index, coefficient as f64 * row.factor);
                    }
                }
            }
        }
        if !slots.is_empty() {
            self.lp.add_columns(&lines);
            self.slots.extend(slots);
        }
    }

    pub fn add_cuts(&mut self, problem: &M, cuts: Vec<Arc<AddedRow<M>>>) {
        let rows = cuts.iter().map(|cut| self.activate(cut, (cut.row.lower, cut.row.upper), true));
        self.add_rows(problem, rows.collect());
    }

    fn activate(&self, added: &Arc<AddedRow<M>>, sides: Sides, is_cut: bool) -> ActiveRow<M> {
        let factor = self.scaling.row_factor(&added.row, sides);
        ActiveRow { added: Arc::clone(added), sides, factor, is_cut, idle: 0 }
    }

    fn add_rows(&mut self, problem: &M, rows: Vec<ActiveRow<M>>) {
        if rows.is_empty() {
            return;
        }
        let (mut lines, mut slots) = (SparseVectors::default(), Vec::new());
        for (index, ActiveRow { added, sides, factor, .. }) in (self.row_count()..).zip(&rows) {
            self.scaling.start_row(&mut lines, &added.row, *sides, *factor);
            for (position, column, _) in self.columns() {
                lines
                    .entry(position, added.constraint.coefficient(problem, column) as f64 * factor);
            }
            let signs = artificial_signs(&self.program, &added.row, *sides);
            slots.extend(signs.map(|sign| Slot::Artificial { row: index, sign }));
        }
        self.lp.add_rows(&lines);
        self.rows.extend(rows);
        self.add_slots(problem, slots);
        self.simplex = Simplex::Dual;
    }

    /// The priced columns, each with its position in the LP and its bounds.
    fn columns(&self) -> impl Iterator<Item = (usize, &Arc<M::Column>, (f64, f64))> {
        (self.ranges.len()..).zip(&self.slots).filter_map(|(position, slot)| match slot {
            Slot::Column { column, bounds } => Some((position, column, *bounds)),
            Slot::Artificial { .. } => None,
        })
    }

    /// Makes the LP that of a domain. Columns that are ruled out stay, at zero, to keep the basis.
    pub fn restrict(&mut self, problem: &M, domain: &Domain<M>, fixings: &Fixings<M>) {
        let same = |row: &ActiveRow<M>, (added, sides): &(Arc<AddedRow<M>>, Sides)| {
            Arc::ptr_eq(&row.added, added) && row.sides == *sides
        };
        let stale = |row: &ActiveRow<M>| {
            !row.is_cut && !domain.expressions.iter().any(|own| same(row, own))
        };
        self.delete_rows((0..self.rows.len()).filter(|&index| stale(&self.rows[index])).collect());
        let missing =
            domain.expressions.iter().filter(|own| !self.rows.iter().any(|row| same(row, own)));
        let missing = missing.map(|(added, sides)| self.activate(added, *sides, false));
        self.add_rows(problem, missing.collect());

        for (block, &range) in domain.counts.iter().enumerate() {
            if std::mem::replace(&mut self.counts[block], range) != range {
                self.lp.set_row_bounds(self.program.rows.len() + block, lp_range(range));
            }
        }
        let mut changes = Vec::new();
        for (variable, &range) in domain.ranges.iter().enumerate() {
            if std::mem::replace(&mut self.ranges[variable], range) != range {
                changes.push((variable, self.scaling.range(variable, range)));
            }
        }
        for (position, slot) in (self.ranges.len()..).zip(&mut self.slots) {
            let Slot::Column { column, bounds } = slot else { continue };
            let times = fixings.least.get(column).map_or(0.0, |&times| times as f64);
            let usable = domain.admits(problem, column) && fixings.admit(problem, column);
            let wanted = (times, if usable { f64::INFINITY } else { times });
            if std::mem::replace(bounds, wanted) != wanted {
                changes.push((position, wanted));
            }
        }
        if !changes.is_empty() {
            self.lp.set_column_bounds(&changes);
        }
        self.simplex = Simplex::Dual;
    }

    pub fn tableau(&mut self) -> Option<Tableau> {
        self.lp.tableau()
    }

    /// A guess at the rise of the objective on one side of a branch.
    pub fn gain(
        &self,
        problem: &M,
        tableau: &mut Tableau,
        branch: &Branch<M>,
        side: usize,
        steps: usize,
        enough: f64,
    ) -> f64 {
        let changes = match &branch.split {
            &Split::Variable(variable) => {
                let half = branch.half(self.ranges[variable], side);
                vec![(variable, self.scaling.range(variable, half))]
            }
            &Split::Count(block) => {
                let row = self.ranges.len() + self.slots.len() + self.program.rows.len() + block;
                vec![(row, lp_range(branch.half(self.counts[block], side)))]
            }
            Split::Rule(rule) => {
                let broken = self
                    .columns()
                    .filter(|(_, column, _)| !rule.admits(problem, side == 1, column));
                broken.map(|(position, ..)| (position, (0.0, 0.0))).collect()
            }
            Split::Expression(added) => {
                let terms = added.row.terms.iter().map(|&(variable, value)| {
                    (variable, value as f64 * self.scaling.variables[variable])
                });
                let columns = self.columns().map(|(position, column, _)| {
                    (position, added.constraint.coefficient(problem, column) as f64)
                });
                let row = tableau.set_extra_row(terms.chain(columns));
                vec![(row, lp_range(branch.half((i64::MIN, i64::MAX), side)))]
            }
        };
        tableau.gain(&changes, steps, enough / self.scaling.cost) * self.scaling.cost
    }
}
