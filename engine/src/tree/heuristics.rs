//! When each heuristic runs: the problem's own, and the dives.

use std::sync::Arc;

use super::node::Node;
use super::worker::{NodeExit, Worker};
use crate::bounds::{AddedRow, DualProof};

use crate::model::{Effort, MasterProblem, PluginResult, Point};
use crate::timers::Phase;

/// The most columns of a restricted master.
const RESTRICTED_COLUMNS: usize = 20_000;
/// Times the cube of the rows, the work after which an LP over given columns costs little.
const PARTITIONING_WORK: u64 = 300;
/// The work without a better solution, beyond all work before, at which a search has stalled.
const STALLED_WORK: u64 = 1_000_000_000;
/// Beyond this work a rounding gets no more. Many short ones from different points beat a long one.
const LONG_SEARCH: u64 = 1_000_000_000;

impl<M: MasterProblem> Worker<'_, '_, M> {
    /// Runs the root heuristic for as long as it wants to.
    pub fn run_root_heuristic(&mut self, node: &mut Node<M>) -> Result<(), NodeExit> {
        let _timer = self.relaxation.timers.start(Phase::Heuristics);
        let (mut columns, mut partitioned_at, scale) = (Vec::new(), 0, self.relaxation.setup.scale);
        while let Some(heuristic) = &mut self.relaxation.plugins.root_heuristic
            && let incumbent = self.incumbent.as_ref().map(|best| &best.1)
            && let Some(mut found) =
                heuristic.step(self.relaxation.problem, incumbent, scale, self.budget)?
        {
            columns.append(&mut found.columns);
            self.submit(found.solution);
            let cut = found.cost_cut.map(|cut| AddedRow::new(self.relaxation.problem, cut));
            let by_cut = cut.and_then(|cut| DualProof::of_cost_cut(self.program, cut));
            if let Some(proof) = by_cut {
                self.raise_bound(node, &Arc::new(proof))?;
            }
            match found.duals.map(DualProof::of_initial_duals) {
                Some(proof) => self.raise_bound(node, &Arc::new(proof))?,
                None => self.check_termination(node)?,
            }
            columns.drain(..columns.len().saturating_sub(RESTRICTED_COLUMNS));
            let (rows, work) = (self.program.rows.len(), self.budget.work());
            if columns.len() > rows
                && work > 3 * partitioned_at + PARTITIONING_WORK * (rows as u64).pow(3)
            {
                partitioned_at = work;
                self.partition(node, &columns, work / 20)?;
            }
        }
        self.relaxation.remember(columns);
        Ok(())
    }

    /// Looks for the best solution from some columns and the incumbent's.
    fn partition(
        &mut self,
        node: &mut Node<M>,
        columns: &[M::Column],
        work: u64,
    ) -> Result<(), NodeExit> {
        let own = self.incumbent_columns();
        self.relaxation.add_columns(own.iter().cloned().map(Arc::new).collect());
        let admits = |column: &&M::Column| node.domain.admits(self.relaxation.problem, column);
        let admitted = columns.iter().chain(&own).filter(admits).collect();
        self.dive(node, Some(admitted), 2, work)
    }

    /// Runs the heuristics that are due, from the node's solved LP, and leaves that as it was.
    pub fn run_heuristics(&mut self, node: &mut Node<M>) -> Result<(), NodeExit> {
        let _timer = self.relaxation.timers.start(Phase::Heuristics);
        let total = self.budget.work();
        let due = |spent: u64, share: f64| (spent as f64) < share * total as f64;
        let point = self.relaxation.master.point();
        if due(self.heuristic_work.rounding, self.tuning.rounding) {
            self.round(&point, self.tuning.rounding)?;
            self.heuristic_work.rounding += self.budget.work() - total;
            self.check_termination(node)?;
        }

        let has_stalled = total > 2 * self.heuristic_work.last_success + STALLED_WORK;
        if let Some((_, incumbent)) = &self.incumbent
            && has_stalled
            && due(self.heuristic_work.polishing, 0.03)
        {
            let start = self.budget.work();
            if let Some(heuristic) = &mut self.relaxation.plugins.heuristic {
                let (problem, work) = (&mut *self.relaxation.problem, total / 25);
                let found = heuristic.polish(problem, incumbent, work, self.budget)?;
                self.relaxation.remember(found.columns);
                self.submit(found.solution);
            }
            self.heuristic_work.polishing += self.budget.work() - start;
            self.check_termination(node)?;
        }

        if !self.tuning.dives {
            return Ok(());
        }
        let start = self.budget.work();
        let may_price = node.enumeration.is_none()
            && (total >= self.tuning.first_dive || self.incumbent.is_none());
        if may_price && due(self.heuristic_work.diving, self.tuning.diving) {
            self.dive(node, None, 0, total)?;
            self.generate_columns(node, Effort::Heuristic)?;
            self.heuristic_work.diving += self.budget.work() - start;
        } else if !self.program.blocks.is_empty() && due(self.heuristic_work.restricted, 0.07) {
            let columns = self.best_known_columns(node, RESTRICTED_COLUMNS);
            self.dive(node, Some(columns.iter().collect()), 2, total / 5)?;
            self.generate_columns(node, Effort::Heuristic)?;
            self.heuristic_work.restricted += self.budget.work() - start;
        }
        self.check_termination(node)
    }

    /// Lets each thread round a point, with work in proportion to the search's.
    pub fn round(&mut self, point: &Point<M>, share: f64) -> PluginResult<()> {
        let work = (share * self.budget.work().min(LONG_SEARCH) as f64) as u64;
        let found = self.relaxation.in_shares(usize::MAX, work, |_, problem, plugins, budget| {
            match &mut plugins.heuristic {
                Some(heuristic) => heuristic.round(problem, point, work, budget),
                None => Ok(problem.decode(point, budget)),
            }
        });
        for solution in found {
            self.submit(solution?);
        }
        Ok(())
    }

    /// Takes the solution of an integer point, if it has one.
    pub fn decode(&mut self, point: &Point<M>) {
        let _timer = self.relaxation.timers.start(Phase::Heuristics);
        let solution = self.relaxation.problem.decode(point, self.budget);
        self.submit(solution);
    }

    /// The columns of a restricted master: the head of the node's list, or those generated.
    fn best_known_columns(&self, node: &Node<M>, most: usize) -> Vec<M::Column> {
        let admitted = |column: &&M::Column| node.domain.admits(self.relaxation.problem, column);
        match &node.enumeration {
            Some(enumeration) => {
                enumeration.list.below(self.cutoff()).filter(admitted).take(most).cloned().collect()
            }
            None => self.relaxation.columns.iter().filter(admitted).take(most).cloned().collect(),
        }
    }
}
