//! What a node's reduced costs rule out: values of variables, and columns.

use std::sync::Arc;

use super::node::{Enumeration, Node};
use super::worker::{NodeExit, Worker};
use crate::bounds::{ColumnSet, DualProof, Lagrangian, ProofNumber};
use crate::colgen::{EnumerationLimits, Enumerator};
use crate::model::{MasterProblem, PluginResult, Range};
use crate::timers::Phase;

const WORK_PER_LISTED_COLUMN: u64 = 3000;
/// The share of the work for enumerations that give no list.
const FAILED_ENUMERATION_SHARE: f64 = 0.1;

impl<M: MasterProblem> Worker<'_, '_, M> {
    /// Shrinks a node by a proof from its solved LP, whose solution stays feasible.
    pub fn fix_and_enumerate(
        &mut self,
        node: &mut Node<M>,
        proof: &Arc<DualProof<M>>,
    ) -> Result<(), NodeExit> {
        let (Some(cutoff), Some(lagrangian)) =
            (self.cutoff(), proof.lagrangian(self.program, &node.domain))
        else {
            return Ok(());
        };
        if self.node_cutoff(node) == Some(cutoff) {
            self.fix_variables(node, proof, &lagrangian, cutoff);
        }
        if !self.tuning.keeps_columns || !self.rest.has_room(self.listed_bytes) {
            return Ok(());
        }
        let _timer = self.relaxation.timers.start(Phase::Enumeration);
        let set =
            ColumnSet { node: node.id, proof: Arc::clone(proof), number: ProofNumber::default() };
        if let Some(Enumeration { list, .. }) = &mut node.enumeration {
            self.budget.spend(20 * list.len())?;
            // A list that shrinks by less than half is not worth its memory, or the checker's time.
            let most = list.len() / 2;
            if let Some(narrowed) =
                list.narrowed(self.relaxation.problem, &node.domain, set, &lagrangian, cutoff, most)
            {
                self.listed_bytes += narrowed.storage()[1].1;
                *list = Arc::new(narrowed);
            }
        } else if (self.heuristic_work.failed_enumeration as f64)
            < FAILED_ENUMERATION_SHARE * self.budget.work() as f64
            && let Some(enumerator) = Enumerator::new(self.program, &node.domain, set)
        {
            // The list may cost about as much as the search so far.
            let most = if node.depth == 0 { 500_000 } else { 100_000 };
            let size = (self.budget.work() / WORK_PER_LISTED_COLUMN).clamp(20_000, most) as usize;
            let (start, threads) = (self.budget.work(), self.relaxation.threads.count);
            self.list_from(node, Arc::new(enumerator), cutoff, size, threads)?;
            if node.enumeration.is_none() {
                self.heuristic_work.failed_enumeration += self.budget.work() - start;
            }
        }
        self.check_termination(node)
    }

    fn fix_variables(
        &mut self,
        node: &mut Node<M>,
        proof: &DualProof<M>,
        lagrangian: &Lagrangian,
        cutoff: i64,
    ) {
        let slack = lagrangian.slack(cutoff).max(0);
        let is_integer = |(index, _): &(usize, _)| self.program.variables[*index].integer;
        let ranges = node.domain.ranges.iter().enumerate().filter(is_integer);
        let narrow = |(index, &range): (usize, &Range)| {
            Some((index, lagrangian.narrowed(index, range, slack)))
                .filter(|(_, narrowed)| *narrowed != range)
        };
        let changes: Vec<(usize, Range)> = ranges.filter_map(narrow).collect();
        if !changes.is_empty() {
            self.turn().recorder.fix(node.id, proof, &changes);
            changes.into_iter().for_each(|(index, range)| node.domain.ranges[index] = range);
        }
    }

    /// Gives a node that has outgrown its list a longer one, or else sends it back to the pricer.
    pub fn renew_list(&mut self, node: &mut Node<M>) -> PluginResult<()> {
        let outgrown = node.has_outgrown_its_list().then(|| node.enumeration.take()).flatten();
        let Some(Enumeration { enumerator, .. }) = outgrown else { return Ok(()) };
        // Other workers share the enumerator, and will soon want the longer list as well. So they
        // wait, and this one has all threads.
        let mut turn = self.turn();
        let Some(cutoff) = self.cutoff() else { return Ok(()) };
        let listed = self.list_from(node, enumerator, cutoff, 0, self.limits.threads);
        turn.stop_clock_until(self.budget.work());
        listed
    }

    fn list_from(
        &mut self,
        node: &mut Node<M>,
        enumerator: Arc<Enumerator<M>>,
        cutoff: i64,
        first_size: usize,
        threads: usize,
    ) -> PluginResult<()> {
        let _timer = self.relaxation.timers.start(Phase::Enumeration);
        let target =
            node.bound.cost().map_or(cutoff, |bound| cutoff.min(bound + self.program.grid));
        let own = (&mut *self.relaxation.problem, &mut *self.relaxation.plugins);
        let has_room = self.rest.has_room(self.listed_bytes);
        let (limits, before) =
            (EnumerationLimits { first_size, has_room, threads }, enumerator.longest());
        if let Some(list) = enumerator.list_reaching(own, target, cutoff, limits, self.budget)? {
            if before.is_none_or(|before| !Arc::ptr_eq(&before, &list)) {
                self.listed_bytes += list.storage().iter().map(|part| part.1).sum::<usize>();
            }
            let longest = &mut self.relaxation.counts.enumerated_columns;
            *longest = (list.len() as u64).max(*longest);
            node.enumeration = Some(Enumeration { list, enumerator });
        }
        Ok(())
    }
}
