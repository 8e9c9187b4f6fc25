//! The restricted master LP.
//!
//! Its rows are the model's own, one per block that counts its columns, and then derived rows. Its
//! columns are the explicit variables and then *slots*. Artificial slots at a high cost keep it
//! feasible, so it always has duals.

use std::sync::Arc;

use pickproof_pricing::{Budget, Stopped};
use rustc_hash::FxHashSet;

use super::bound::{Multipliers, Proof};
use super::domain::{Branch, Derived, Domain, Fixings, Sides};
use super::model::{INTEGRALITY, Model, Point, Range, Shape, Split};
use super::scaling::{LARGEST_COST, Scaling, artificial_signs};
use crate::lp::{self, Backends, Basis, Factory, Lines, Lp, Outcome, Simplex, Tableau, remove_all};

const FIRST_PENALTY: f64 = LARGEST_COST;
const LAST_PENALTY: f64 = 1e7 * LARGEST_COST;
/// No value in a sound solution is that large. Heuristics would turn it into an integer.
const ABSURD: f64 = 1e15;
const FREE: (f64, f64) = (0.0, f64::INFINITY);

#[derive(Clone)]
enum Slot<C> {
    Artificial { row: usize, sign: f64 },
    Column { column: Arc<C>, bounds: (f64, f64) },
}

struct ActiveRow<M: Model> {
    derived: Arc<Derived<M>>,
    sides: Sides,
    factor: f64,
    is_cut: bool,
    /// For how many rounds of cuts it has been slack.
    idle: u32,
}

impl<M: Model> Clone for ActiveRow<M> {
    fn clone(&self) -> Self {
        Self { derived: Arc::clone(&self.derived), ..*self }
    }
}

/// All that is needed to set the LP up again.
pub struct Snapshot<M: Model> {
    rows: Vec<ActiveRow<M>>,
    slots: Vec<Slot<M::Column>>,
    ranges: Vec<Range>,
    counts: Vec<Range>,
    basis: Option<Basis>,
}

pub struct Master<'a, M: Model> {
    lp: Box<dyn Lp>,
    /// Makes the general back end, while the one for small LPs is in use.
    successor: Option<&'a Factory<'a>>,
    shape: Arc<Shape>,
    scaling: Scaling,
    /// The factors on the model's own rows.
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

impl<'a, M: Model> Master<'a, M> {
    pub fn new(model: &M, shape: Arc<Shape>, backends: &Backends<'a>) -> Self {
        let small = backends
            .small
            .filter(|_| shape.rows.len() + shape.blocks.len() <= Backends::SMALL_ROWS);
        let scaling = Scaling::new(&shape);
        let (mut slots, mut factors) = (Vec::new(), Vec::new());
        for (index, row) in shape.rows.iter().enumerate() {
            let signs = artificial_signs(&shape, row, (row.lower, row.upper));
            slots.extend(signs.map(|sign| Slot::Artificial { row: index, sign }));
            factors.push(scaling.row_factor(row, (row.lower, row.upper)));
        }
        let count_rows = shape.rows.len()..shape.rows.len() + shape.blocks.len();
        slots.extend(count_rows.map(|row| Slot::Artificial { row, sign: 1.0 }));
        let (ranges, counts) = (shape.ranges.clone(), shape.blocks.clone());
        let mut master = Self {
            lp: small.unwrap_or(backends.general)(),
            successor: small.and(Some(backends.general)),
            scaling,
            factors,
            shape,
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
        master.restore(model, &Snapshot { rows: Vec::new(), slots, ranges, counts, basis: None });
        master
    }

    pub fn snapshot(&self) -> Snapshot<M> {
        let (ranges, counts) = (self.ranges.clone(), self.counts.clone());
        Snapshot {
            rows: self.rows.clone(),
            slots: self.slots.clone(),
            ranges,
            counts,
            basis: self.lp.basis(),
        }
    }

    pub fn restore(&mut self, model: &M, snapshot: &Snapshot<M>) {
        self.lp.clear();
        self.rows.clone_from(&snapshot.rows);
        self.ranges.clone_from(&snapshot.ranges);
        self.counts.clone_from(&snapshot.counts);
        self.penalty = FIRST_PENALTY;
        self.slots.clear();
        self.present.clear();

        let mut variables = Lines::default();
        let scaling = &self.scaling;
        for (index, variable) in self.shape.variables.iter().enumerate() {
            let cost = variable.cost as f64 * scaling.variables[index] / scaling.cost;
            variables.start(scaling.range(index, self.ranges[index]), cost);
        }
        self.lp.add_columns(&variables);
        let mut rows = Lines::default();
        for (row, &factor) in self.shape.rows.iter().zip(&self.factors) {
            scaling.start_row(&mut rows, row, (row.lower, row.upper), factor);
        }
        self.counts.iter().for_each(|&range| rows.start(lp_range(range), 0.0));
        self.rows
            .iter()
            .for_each(|row| scaling.start_row(&mut rows, &row.derived.row, row.sides, row.factor));
        self.lp.add_rows(&rows);
        self.add_slots(model, snapshot.slots.clone());
        self.reset_basis(snapshot.basis.as_ref());
    }

    pub fn basis(&self) -> Option<Basis> {
        self.lp.basis()
    }

    pub fn reset_basis(&mut self, basis: Option<&Basis>) {
        basis.inspect(|basis| self.lp.set_basis(basis));
        self.simplex = Simplex::Dual;
    }

    fn first_derived(&self) -> usize {
        self.shape.rows.len() + self.shape.blocks.len()
    }

    pub fn row_count(&self) -> usize {
        self.first_derived() + self.rows.len()
    }

    pub fn column_count(&self) -> usize {
        self.present.len()
    }

    pub fn has_column(&self, column: &M::Column) -> bool {
        self.present.contains(column)
    }

    pub fn has_cut(&self, cut: &Arc<Derived<M>>) -> bool {
        // Another thread may have found the same cut.
        self.rows
            .iter()
            .any(|row| Arc::ptr_eq(&row.derived, cut) || row.is_cut && row.derived.cut == cut.cut)
    }

    /// Adds those of the columns that are new, and returns how many that is.
    pub fn add_columns(&mut self, model: &M, columns: Vec<Arc<M::Column>>) -> usize {
        let fresh = columns.into_iter().filter(|column| self.present.insert(Arc::clone(column)));
        let slots: Vec<_> = fresh.map(|column| Slot::Column { column, bounds: FREE }).collect();
        let count = slots.len();
        self.add_slots(model, slots);
        count
    }

    fn add_slots(&mut self, model: &M, slots: Vec<Slot<M::Column>>) {
        let mut lines = Lines::default();
        for slot in &slots {
            match slot {
                Slot::Artificial { row, sign } => {
                    lines.start(FREE, self.penalty);
                    lines.entry(*row, *sign);
                }
                Slot::Column { column, bounds } => {
                    self.present.insert(Arc::clone(column));
                    lines.start(*bounds, model.column_cost(column) as f64 / self.scaling.cost);
                    model.column_entries(column, |row, value| {
                        lines.entry(row, value as f64 * self.factors[row])
                    });
                    lines.entry(self.shape.rows.len() + model.column_block(column), 1.0);
                    for (index, row) in (self.first_derived()..).zip(&self.rows) {
                        lines.entry(
                            index,
                            model.cut_coefficient(&row.derived.cut, column) as f64 * row.factor,
                        );
                    }
                }
            }
        }
        if !slots.is_empty() {
            self.lp.add_columns(&lines);
            self.slots.extend(slots);
        }
    }

    pub fn add_cuts(&mut self, model: &M, cuts: Vec<Arc<Derived<M>>>) {
        let rows = cuts.iter().map(|cut| self.activate(cut, (cut.row.lower, cut.row.upper), true));
        self.add_rows(model, rows.collect());
    }

    fn activate(&self, derived: &Arc<Derived<M>>, sides: Sides, is_cut: bool) -> ActiveRow<M> {
        let factor = self.scaling.row_factor(&derived.row, sides);
        ActiveRow { derived: Arc::clone(derived), sides, factor, is_cut, idle: 0 }
    }

    fn add_rows(&mut self, model: &M, rows: Vec<ActiveRow<M>>) {
        if rows.is_empty() {
            return;
        }
        let (mut lines, mut slots) = (Lines::default(), Vec::new());
        for (index, ActiveRow { derived, sides, factor, .. }) in (self.row_count()..).zip(&rows) {
            self.scaling.start_row(&mut lines, &derived.row, *sides, *factor);
            for (position, column, _) in self.columns() {
                lines.entry(position, model.cut_coefficient(&derived.cut, column) as f64 * factor);
            }
            let signs = artificial_signs(&self.shape, &derived.row, *sides);
            slots.extend(signs.map(|sign| Slot::Artificial { row: index, sign }));
        }
        self.lp.add_rows(&lines);
        self.rows.extend(rows);
        self.add_slots(model, slots);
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
    pub fn restrict(&mut self, model: &M, domain: &Domain<M>, fixings: &Fixings<M>) {
        let same = |row: &ActiveRow<M>, (derived, sides): &(Arc<Derived<M>>, Sides)| {
            Arc::ptr_eq(&row.derived, derived) && row.sides == *sides
        };
        let stale = |row: &ActiveRow<M>| {
            !row.is_cut && !domain.expressions.iter().any(|own| same(row, own))
        };
        self.delete_rows((0..self.rows.len()).filter(|&index| stale(&self.rows[index])).collect());
        let missing =
            domain.expressions.iter().filter(|own| !self.rows.iter().any(|row| same(row, own)));
        self.add_rows(
            model,
            missing.map(|(derived, sides)| self.activate(derived, *sides, false)).collect(),
        );

        for (block, &range) in domain.counts.iter().enumerate() {
            if std::mem::replace(&mut self.counts[block], range) != range {
                self.lp.set_row_bounds(self.shape.rows.len() + block, lp_range(range));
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
            let usable = domain.admits(model, column) && fixings.admit(model, column);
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
        model: &M,
        tableau: &mut Tableau,
        branch: &Branch<M>,
        side: usize,
        steps: usize,
        enough: f64,
    ) -> f64 {
        let changes = match &branch.split {
            &Split::Variable(variable) => {
                vec![(
                    variable,
                    self.scaling.range(variable, branch.half(self.ranges[variable], side)),
                )]
            }
            &Split::Count(block) => {
                let row = self.ranges.len() + self.slots.len() + self.shape.rows.len() + block;
                vec![(row, lp_range(branch.half(self.counts[block], side)))]
            }
            Split::Rule(rule) => {
                let broken =
                    self.columns().filter(|(_, column, _)| !model.admits(rule, side == 1, column));
                broken.map(|(position, ..)| (position, (0.0, 0.0))).collect()
            }
            Split::Expression(derived) => {
                let terms = derived.row.terms.iter().map(|&(variable, value)| {
                    (variable, value as f64 * self.scaling.variables[variable])
                });
                let columns = self.columns().map(|(position, column, _)| {
                    (position, model.cut_coefficient(&derived.cut, column) as f64)
                });
                vec![(
                    tableau.set_extra_row(terms.chain(columns)),
                    lp_range(branch.half((i64::MIN, i64::MAX), side)),
                )]
            }
        };
        tableau.gain(&changes, steps, enough / self.scaling.cost) * self.scaling.cost
    }

    /// Deletes the cuts that have been slack for more than `patience` calls.
    pub fn drop_idle_cuts(&mut self, patience: u32) {
        let Some(basis) = self.lp.basis() else { return };
        for (index, row) in (self.first_derived()..).zip(&mut self.rows) {
            row.idle = if row.is_cut && basis.has_row(index) { row.idle + 1 } else { 0 };
        }
        self.delete_rows(
            (0..self.rows.len()).filter(|&index| self.rows[index].idle > patience).collect(),
        );
    }

    /// Deletes derived rows, given by their rising positions among those.
    fn delete_rows(&mut self, doomed: Vec<usize>) {
        if doomed.is_empty() {
            return;
        }
        let lp_rows: Vec<usize> = doomed.iter().map(|index| self.first_derived() + index).collect();
        let mut orphans = Vec::new();
        for (position, slot) in (self.ranges.len()..).zip(&mut self.slots) {
            if let Slot::Artificial { row, .. } = slot {
                match lp_rows.binary_search(row) {
                    Ok(_) => orphans.push(position),
                    Err(before) => *row -= before,
                }
            }
        }
        self.delete_slots(&orphans);
        self.lp.delete_rows(&lp_rows);
        remove_all(&mut self.rows, doomed.into_iter());
        remove_all(&mut self.solution.duals, lp_rows.into_iter());
    }

    /// Deletes the non-basic columns that are ruled out, those with a reduced cost above `slack`,
    /// and the dearest of the others until `keep` are left. The LP must be solved.
    pub fn drop_columns(&mut self, keep: usize, slack: f64) {
        let Some(basis) = self.lp.basis() else { return };
        let idle = self
            .columns()
            .filter(|(position, _, bounds)| !basis.has_column(*position) && bounds.0 == 0.0);
        let cost = |(position, _, bounds): (usize, _, (f64, f64))| match bounds.1 {
            0.0 => (f64::INFINITY, position),
            _ => (self.solution.reduced_costs[position] * self.scaling.cost, position),
        };
        let mut idle: Vec<(f64, usize)> = idle.map(cost).collect();
        idle.sort_by(|a, b| a.0.total_cmp(&b.0));
        let useful = idle.partition_point(|entry| entry.0 < slack).min(keep);
        let mut doomed: Vec<usize> = idle[useful..].iter().map(|entry| entry.1).collect();
        doomed.sort_unstable();
        self.delete_slots(&doomed);
    }

    fn delete_slots(&mut self, positions: &[usize]) {
        if positions.is_empty() {
            return;
        }
        let indices = positions.iter().map(|position| position - self.ranges.len());
        for index in indices.clone() {
            if let Slot::Column { column, .. } = &self.slots[index] {
                self.present.remove(column);
            }
        }
        self.lp.delete_columns(positions);
        remove_all(&mut self.slots, indices);
        remove_all(&mut self.solution.values, positions.iter().copied());
        remove_all(&mut self.solution.reduced_costs, positions.iter().copied());
    }

    /// Makes artificials dearer. Returns false once that cannot help.
    pub fn raise_penalty(&mut self) -> bool {
        if self.penalty >= LAST_PENALTY {
            return false;
        }
        self.penalty *= 10.0;
        for (position, slot) in (self.ranges.len()..).zip(&self.slots) {
            if let Slot::Artificial { .. } = slot {
                self.lp.set_cost(position, self.penalty);
            }
        }
        true
    }

    pub fn solve(
        &mut self,
        model: &M,
        iteration_limit: Option<u32>,
        budget: &Budget,
    ) -> Result<Outcome, Stopped> {
        if self.row_count() > Backends::SMALL_ROWS {
            self.hand_over(model);
        }
        loop {
            let simplex = std::mem::replace(&mut self.simplex, Simplex::Primal);
            let mut outcome =
                self.lp.solve(simplex, iteration_limit, budget, &mut self.solution)?;
            if !self.solution.values.iter().all(|value| value.abs() < ABSURD) {
                outcome = Outcome::Failed;
            }
            self.solves += 1;
            self.iterations += self.solution.iterations;
            if outcome != Outcome::Failed || iteration_limit.is_some() || !self.hand_over(model) {
                return Ok(outcome);
            }
        }
    }

    /// Sets the LP up again without its basis, in the general back end.
    pub fn start_afresh(&mut self, model: &M) {
        self.hand_over(model);
        self.restore(model, &Snapshot { basis: None, ..self.snapshot() });
    }

    /// Changes to the general back end for good. Returns false if that is in use already.
    fn hand_over(&mut self, model: &M) -> bool {
        let Some(successor) = self.successor.take() else { return false };
        log::debug!("the general LP solver takes over at {} rows", self.row_count());
        let snapshot = self.snapshot();
        self.lp = successor();
        self.restore(model, &snapshot);
        true
    }

    /// In the model's cost units.
    pub fn objective(&self) -> f64 {
        self.solution.objective * self.scaling.cost
    }

    /// One for each row, in the model's cost units.
    pub fn duals(&self) -> Vec<f64> {
        let counts = self.counts.iter().map(|_| 1.0);
        let factors = self
            .factors
            .iter()
            .copied()
            .chain(counts)
            .chain(self.rows.iter().map(|row| row.factor));
        self.solution
            .duals
            .iter()
            .zip(factors)
            .map(|(dual, factor)| dual * self.scaling.cost * factor)
            .collect()
    }

    /// A proof's multipliers as a vector like [`Self::duals`], without those of rows that are gone.
    pub fn duals_of(&self, Proof { multipliers, least, .. }: &Proof<M>) -> Vec<f64> {
        let of = |row: &ActiveRow<M>| {
            multipliers
                .derived
                .iter()
                .find(|own| Arc::ptr_eq(&own.0, &row.derived))
                .map_or(0, |own| own.1)
        };
        let all = multipliers.rows.iter().chain(least).copied().chain(self.rows.iter().map(of));
        all.map(|y| y as f64 / multipliers.scale.max(1) as f64).collect()
    }

    /// Rounds a vector like [`Self::duals`]. Also returns each block's dual, times the scale: the
    /// reduced cost below which a column improves the LP.
    pub fn multipliers(&self, scale: i64, duals: &[f64]) -> (Multipliers<M>, Vec<i64>) {
        let (own, rest) = duals.split_at(self.shape.rows.len());
        let (blocks, derived) = rest.split_at(self.counts.len());
        let derived =
            self.rows.iter().zip(derived).map(|(row, &dual)| (&row.derived, row.sides, dual));
        let multipliers = Multipliers::round(&self.shape, scale, own, derived);
        let limit =
            |dual: &f64| ((dual * multipliers.scale as f64) as i64).clamp(-1 << 60, 1 << 60);
        let limits = blocks.iter().map(limit).collect();
        (multipliers, limits)
    }

    pub fn point(&self) -> Point<M> {
        let values = &self.solution.values;
        let used = self.columns().filter(|(position, ..)| values[*position] > INTEGRALITY / 100.0);
        let variable = |(index, &range): (usize, &Range)| {
            (values[index] * self.scaling.variables[index])
                .max(lp_range(range).0)
                .min(lp_range(range).1)
        };
        Point {
            objective: self.objective(),
            variables: self.ranges.iter().enumerate().map(variable).collect(),
            columns: used
                .map(|(position, column, _)| (Arc::clone(column), values[position]))
                .collect(),
        }
    }

    pub fn uses_artificials(&self) -> bool {
        let mut slots = self.slots.iter().zip(&self.solution.values[self.ranges.len()..]);
        slots.any(|(slot, &value)| {
            matches!(slot, Slot::Artificial { .. }) && value > INTEGRALITY / 10.0
        })
    }
}
