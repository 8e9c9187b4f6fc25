//! The way on where the LP is too inexact for a problem without columns: to branch until single rows
//! decide. A Benders cut at a point whose decisions are all fixed gives that point's exact bound.

use std::sync::Arc;

use super::node::Node;
use super::worker::{NodeExit, Worker};
use crate::bounds::{AddedRow, Branch, DualProof, Multipliers};
use crate::branching::Decision;
use crate::cuts::Separation;
use crate::model::{MasterProblem, Point, Split};

impl<M: MasterProblem> Worker<'_, '_, M> {
    /// Closes or splits a node without the LP.
    pub fn branch_without_lp(&mut self, node: &mut Node<M>) -> Result<Decision<M>, NodeExit> {
        let (variables, ranges) = (&self.program.variables, node.domain.ranges.clone());
        let free =
            (0..ranges.len()).filter(|&at| variables[at].integer && ranges[at].0 < ranges[at].1);
        let costliest = free.max_by_key(|&at| variables[at].cost);
        let least = ranges.iter().map(|range| range.0 as f64).collect();
        let point = Point { objective: 0.0, variables: least, columns: Vec::new() };
        if costliest.is_none() {
            self.decode(&point);
        }

        let alone = |scale, rows, added| {
            let multipliers = Multipliers { scale, rows, added };
            Arc::new(DualProof { multipliers, least: Vec::new(), within: None })
        };
        let rows = self.program.rows.len();
        for (row, sign) in (0..rows).flat_map(|row| [(row, 1), (row, -1)]) {
            let own = (0..rows).map(|other| if other == row { sign } else { 0 });
            self.raise_bound(node, &alone(0, own.collect(), Vec::new()))?;
        }
        for cut in self.relaxation.separate(&point, false, Separation::Lazy)? {
            let cut = AddedRow::new(self.relaxation.problem, cut);
            let Some(side) = cut.row.lower else { continue };
            // At this scale the cost of the continuous variable cancels. Without one, it is 0.
            let continuous = cut.row.terms.iter().find(|term| !variables[term.0].integer);
            let scale = continuous.map_or(0, |term| term.1.max(0));
            self.raise_bound(node, &alone(scale, vec![0; rows], vec![(cut, 1, side)]))?;
        }
        self.raise_bound(node, &alone(1, vec![0; rows], Vec::new()))?;

        let variable = costliest.ok_or(NodeExit::Stalled)?;
        let branch =
            Branch::new(self.relaxation.problem, &Split::Variable(variable), ranges[variable].0);
        Ok(Decision { branch, estimates: [node.bound.to_f64(); 2] })
    }
}
