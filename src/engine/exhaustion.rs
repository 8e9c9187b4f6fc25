//! The way on where the LP is too inexact for a model without columns: to branch until single rows
//! decide. A Benders cut at a point whose decisions are all fixed gives that point's exact bound.

use std::sync::Arc;

use super::bound::{Multipliers, Proof};
use super::branching::Decision;
use super::domain::{Branch, Derived};
use super::model::{Model, Point, Split};
use super::search::{Exit, Search};
use super::tree::Node;

impl<M: Model> Search<'_, '_, M> {
    /// Closes or splits a node without the LP.
    pub fn exhaust(&mut self, node: &mut Node<M>) -> Result<Decision<M>, Exit> {
        let (variables, ranges) = (&self.shape.variables, node.domain.ranges.clone());
        let free =
            (0..ranges.len()).filter(|&at| variables[at].integer && ranges[at].0 < ranges[at].1);
        let dearest = free.max_by_key(|&at| variables[at].cost);
        let least = ranges.iter().map(|range| range.0 as f64).collect();
        let point = Point { objective: 0.0, variables: least, columns: Vec::new() };
        if dearest.is_none()
            && let Some(solution) = self.model.round(&point, 0, self.budget)
        {
            self.offer(solution);
        }

        let alone = |scale, rows, derived| {
            let multipliers = Multipliers { scale, rows, derived };
            Arc::new(Proof { multipliers, least: Vec::new(), within: None })
        };
        let rows = self.shape.rows.len();
        for (row, sign) in (0..rows).flat_map(|row| [(row, 1), (row, -1)]) {
            let own = (0..rows).map(|other| if other == row { sign } else { 0 });
            self.raise(node, &alone(0, own.collect(), Vec::new()))?;
        }
        for cut in self.model.separate_lazy(&point, self.budget)? {
            let cut = Derived::new(self.model, cut);
            let Some(side) = cut.row.lower else { continue };
            // At this scale the cost of the continuous variable cancels. Without one, it is 0.
            let continuous = cut.row.terms.iter().find(|term| !variables[term.0].integer);
            let scale = continuous.map_or(0, |term| term.1.max(0));
            self.raise(node, &alone(scale, vec![0; rows], vec![(cut, 1, side)]))?;
        }
        self.raise(node, &alone(1, vec![0; rows], Vec::new()))?;

        let variable = dearest.ok_or(Exit::Stalled)?;
        let branch = Branch::new(self.model, &Split::Variable(variable), ranges[variable].0);
        Ok(Decision { branch, estimates: [node.bound.to_f64(); 2] })
    }
}
