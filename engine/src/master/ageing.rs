//! Deleting the cuts and columns that the LP has no use for.

use super::{RestrictedMaster, Slot};
use crate::lp::remove_all;
use crate::model::MasterProblem;

impl<M: MasterProblem> RestrictedMaster<'_, M> {
    /// Deletes the cuts that have been slack for more than `patience` calls.
    pub fn drop_idle_cuts(&mut self, patience: u32) {
        let Some(basis) = self.lp.basis() else { return };
        for (index, row) in (self.first_added()..).zip(&mut self.rows) {
            row.idle = if row.is_cut && basis.has_row(index) { row.idle + 1 } else { 0 };
        }
        self.delete_rows(
            (0..self.rows.len()).filter(|&index| self.rows[index].idle > patience).collect(),
        );
    }

    /// Deletes added rows, given by their rising positions among those.
    pub(super) fn delete_rows(&mut self, doomed: Vec<usize>) {
        if doomed.is_empty() {
            return;
        }
        let lp_rows: Vec<usize> = doomed.iter().map(|index| self.first_added() + index).collect();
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
}
