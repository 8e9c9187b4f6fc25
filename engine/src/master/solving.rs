//! Solving the LP, and reading its solution in the problem's units.

use std::sync::Arc;

use pickproof_budget::{Budget, Stopped};

use super::scaling::LARGEST_COST;
use super::{ActiveRow, RestrictedMaster, Slot, Snapshot, lp_range};
use crate::bounds::{DualProof, Multipliers};
use crate::lp::{Backends, Simplex, Status};
use crate::model::{INTEGRALITY, MasterProblem, Point, Range};

const LAST_PENALTY: f64 = 1e7 * LARGEST_COST;
/// No value in a sound solution is that large. Heuristics would turn it into an integer.
const ABSURD: f64 = 1e15;

impl<M: MasterProblem> RestrictedMaster<'_, M> {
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
        problem: &M,
        iteration_limit: Option<u32>,
        budget: &Budget,
    ) -> Result<Status, Stopped> {
        if self.row_count() > Backends::SMALL_ROWS {
            self.hand_over(problem);
        }
        loop {
            let simplex = std::mem::replace(&mut self.simplex, Simplex::Primal);
            let mut status = self.lp.solve(simplex, iteration_limit, budget, &mut self.solution)?;
            if !self.solution.values.iter().all(|value| value.abs() < ABSURD) {
                status = Status::Failed;
            }
            self.solves += 1;
            self.iterations += self.solution.iterations;
            if status != Status::Failed || iteration_limit.is_some() || !self.hand_over(problem) {
                return Ok(status);
            }
        }
    }

    /// Sets the LP up again without its basis, in the general back end.
    pub fn start_afresh(&mut self, problem: &M) {
        self.hand_over(problem);
        self.restore(problem, &Snapshot { basis: None, ..self.snapshot() });
    }

    /// Changes to the general back end for good. Returns false if that is in use already.
    fn hand_over(&mut self, problem: &M) -> bool {
        let Some(successor) = self.successor.take() else { return false };
        log::debug!("the general LP solver takes over at {} rows", self.row_count());
        let snapshot = self.snapshot();
        self.lp = successor();
        self.restore(problem, &snapshot);
        true
    }

    /// In the problem's cost units.
    pub fn objective(&self) -> f64 {
        self.solution.objective * self.scaling.cost
    }

    /// One for each row, in the problem's cost units.
    pub fn duals(&self) -> Vec<f64> {
        let counts = self.counts.iter().map(|_| 1.0);
        let added = self.rows.iter().map(|row| row.factor);
        let factors = self.factors.iter().copied().chain(counts).chain(added);
        let duals = self.solution.duals.iter().zip(factors);
        duals.map(|(dual, factor)| dual * self.scaling.cost * factor).collect()
    }

    /// A proof's multipliers as a vector like [`Self::duals`], without those of rows that are gone.
    pub fn duals_of(&self, DualProof { multipliers, least, .. }: &DualProof<M>) -> Vec<f64> {
        let of = |row: &ActiveRow<M>| {
            let own = multipliers.added.iter().find(|own| Arc::ptr_eq(&own.0, &row.added));
            own.map_or(0, |own| own.1)
        };
        let all = multipliers.rows.iter().chain(least).copied().chain(self.rows.iter().map(of));
        all.map(|y| y as f64 / multipliers.scale.max(1) as f64).collect()
    }

    /// Rounds a vector like [`Self::duals`]. Also returns each block's dual, times the scale: the
    /// reduced cost below which a column improves the LP.
    pub fn multipliers(&self, scale: i64, duals: &[f64]) -> (Multipliers<M>, Vec<i64>) {
        let (own, rest) = duals.split_at(self.program.rows.len());
        let (blocks, added) = rest.split_at(self.counts.len());
        let added = self.rows.iter().zip(added).map(|(row, &dual)| (&row.added, row.sides, dual));
        let multipliers = Multipliers::round(&self.program, scale, own, added);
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
