//! When each primal heuristic runs: the problem's prelude, rounding and polishing, and the dives.
//!
//! They only find solutions. A model's prelude may also bring multipliers, which count like any others.

use std::sync::Arc;

use pickproof_pricing::Budget;

use super::bound::Proof;
use super::domain::Derived;
use super::model::{Effort, Model, Point};
use super::search::{Exit, Search};
use super::tree::Node;

/// The most columns of a restricted master.
const RESTRICTED_COLUMNS: usize = 20_000;
/// Times the cube of the rows, the work after which an LP over given columns costs little.
const PARTITIONING_WORK: u64 = 300;
/// The work without a better solution, beyond all work before, at which a search has stalled.
const STALLED_WORK: u64 = 1_000_000_000;
/// Beyond this work a rounding gets no more. Many short ones from different points beat a long one.
const LONG_SEARCH: u64 = 1_000_000_000;

/// The work that each heuristic has had. Each runs again when its share of the whole has fallen.
#[derive(Clone, Copy, Default)]
pub struct HeuristicWork {
    rounding: u64,
    diving: u64,
    restricted: u64,
    polishing: u64,
    /// On enumerations that gave no list.
    pub failed_listing: u64,
    /// The work of the whole search when the incumbent last changed.
    pub last_success: u64,
}

impl<M: Model> Search<'_, '_, M> {
    /// Lets the model work without the LP for as long as it wants to.
    pub fn run_prelude(&mut self, node: &mut Node<M>) -> Result<(), Exit> {
        let (mut columns, mut partitioned_at) = (Vec::new(), 0);
        while let Some(mut found) =
            self.model.prelude(self.incumbent.as_ref().map(|best| &best.1), self.scale, self.budget)
        {
            columns.append(&mut found.columns);
            found.solution.into_iter().for_each(|solution| self.offer(solution));
            if let Some(proof) = found
                .cost_cut
                .and_then(|cut| Proof::of_cost_cut(self.shape, Derived::new(self.model, cut)))
            {
                self.raise(node, &Arc::new(proof))?;
            }
            match found.opening {
                Some(opening) => self.raise(node, &Arc::new(Proof::opening(opening)))?,
                None => self.review(node)?,
            }
            columns.drain(..columns.len().saturating_sub(RESTRICTED_COLUMNS));
            let (rows, work) = (self.shape.rows.len(), self.budget.work());
            if columns.len() > rows
                && work > 3 * partitioned_at + PARTITIONING_WORK * (rows as u64).pow(3)
            {
                partitioned_at = work;
                self.partition(node, &columns, work / 20)?;
            }
        }
        for column in columns {
            self.columns.insert(column);
        }
        Ok(())
    }

    /// Looks for the best solution from some columns and the incumbent's.
    fn partition(
        &mut self,
        node: &mut Node<M>,
        columns: &[M::Column],
        work: u64,
    ) -> Result<(), Exit> {
        let own: Vec<_> =
            self.incumbent.iter().flat_map(|best| self.model.solution_columns(&best.1)).collect();
        self.master.add_columns(self.model, own.iter().cloned().map(Arc::new).collect());
        let admitted =
            columns.iter().chain(&own).filter(|column| node.domain.admits(self.model, column));
        let admitted = admitted.collect();
        self.dive(node, Some(admitted), 2, work)
    }

    /// Runs the heuristics that are due, from the node's solved LP, and leaves that as it was.
    pub fn seek_solutions(&mut self, node: &mut Node<M>) -> Result<(), Exit> {
        let total = self.budget.work();
        let due = |spent: u64, share: f64| (spent as f64) < share * total as f64;
        let point = self.master.point();
        if due(self.heuristic_work.rounding, self.tactics.rounding) {
            self.round(&point, self.tactics.rounding);
            self.heuristic_work.rounding += self.budget.work() - total;
            self.review(node)?;
        }

        let has_stalled = total > 2 * self.heuristic_work.last_success + STALLED_WORK;
        if let Some((_, incumbent)) = &self.incumbent
            && has_stalled
            && due(self.heuristic_work.polishing, 0.03)
        {
            let start = self.budget.work();
            if let Some(found) = self.model.polish(incumbent, total / 25, self.budget) {
                found.columns.into_iter().for_each(|column| drop(self.columns.insert(column)));
                found.solution.into_iter().for_each(|solution| self.offer(solution));
            }
            self.heuristic_work.polishing += self.budget.work() - start;
            self.review(node)?;
        }

        if !self.tactics.dives {
            return Ok(());
        }
        let start = self.budget.work();
        let may_price = node.listing.is_none()
            && (total >= self.tactics.first_dive || self.incumbent.is_none());
        if may_price && due(self.heuristic_work.diving, self.tactics.diving) {
            self.dive(node, None, 0, total)?;
            self.relax(node, Effort::Quick)?;
            self.heuristic_work.diving += self.budget.work() - start;
        } else if !self.shape.blocks.is_empty() && due(self.heuristic_work.restricted, 0.07) {
            let columns = self.best_known_columns(node, RESTRICTED_COLUMNS);
            self.dive(node, Some(columns.iter().collect()), 2, total / 5)?;
            self.relax(node, Effort::Quick)?;
            self.heuristic_work.restricted += self.budget.work() - start;
        }
        self.review(node)
    }

    /// Lets the problem make a solution from a point, with work in proportion to the search's.
    pub fn round(&mut self, point: &Point<M>, share: f64) {
        let work = (share * self.budget.work().min(LONG_SEARCH) as f64) as u64;
        let round = |_, model: &mut M, budget: &Budget| model.round(point, work, budget);
        for solution in
            self.crew.run(self.model, usize::MAX, work, self.budget, round).into_iter().flatten()
        {
            self.offer(solution);
        }
    }

    /// The columns of a restricted master: the head of the node's list, or those generated.
    fn best_known_columns(&self, node: &Node<M>, most: usize) -> Vec<M::Column> {
        let admitted = |column: &&M::Column| node.domain.admits(self.model, column);
        match &node.listing {
            Some(listing) => {
                listing.list.below(self.cutoff()).filter(admitted).take(most).cloned().collect()
            }
            None => self.columns.iter().filter(admitted).take(most).cloned().collect(),
        }
    }
}
