//! What a node's reduced costs rule out: values of variables, and columns.

use std::sync::Arc;

use pickproof_pricing::Stopped;

use super::bound::{ColumnSet, Lagrangian, Proof};
use super::enumeration::{Allowance, Source};
use super::model::{Model, Range};
use super::recorder::Number;
use super::search::{Exit, Search};
use super::tree::{Listing, Node};

const WORK_PER_LISTED_COLUMN: u64 = 3000;
/// The share of the work for enumerations that give no list.
const FAILED_LISTING_SHARE: f64 = 0.1;

impl<M: Model> Search<'_, '_, M> {
    /// Shrinks a node by a proof from its solved LP, whose solution stays feasible.
    pub fn reduce(&mut self, node: &mut Node<M>, proof: &Arc<Proof<M>>) -> Result<(), Exit> {
        let (Some(cutoff), Some(lagrangian)) =
            (self.cutoff(), proof.lagrangian(self.shape, &node.domain))
        else {
            return Ok(());
        };
        if self.horizon(node) == Some(cutoff) {
            self.fix_variables(node, proof, &lagrangian, cutoff);
        }
        if !self.tactics.keeps_columns || !self.elsewhere.has_room(self.listed_bytes) {
            return Ok(());
        }
        let set = ColumnSet { node: node.id, proof: Arc::clone(proof), number: Number::default() };
        if let Some(Listing { list, .. }) = &mut node.listing {
            self.budget.spend(20 * list.len())?;
            // A list that shrinks by less than half is not worth its memory, or the checker's time.
            let most = list.len() / 2;
            if let Some(narrowed) =
                list.narrowed(self.model, &node.domain, set, &lagrangian, cutoff, most)
            {
                self.listed_bytes += narrowed.storage()[1].1;
                *list = Arc::new(narrowed);
            }
        } else if (self.heuristic_work.failed_listing as f64)
            < FAILED_LISTING_SHARE * self.budget.work() as f64
            && let Some(source) = Source::new(self.shape, &node.domain, set)
        {
            // The list may cost about as much as the search so far.
            let most = if node.depth == 0 { 500_000 } else { 100_000 };
            let size = (self.budget.work() / WORK_PER_LISTED_COLUMN).clamp(20_000, most) as usize;
            let start = self.budget.work();
            self.list_from(node, Arc::new(source), cutoff, size, self.crew.threads)?;
            if node.listing.is_none() {
                self.heuristic_work.failed_listing += self.budget.work() - start;
            }
        }
        self.review(node)
    }

    fn fix_variables(
        &mut self,
        node: &mut Node<M>,
        proof: &Proof<M>,
        lagrangian: &Lagrangian,
        cutoff: i64,
    ) {
        let slack = lagrangian.slack(cutoff).max(0);
        let ranges = node
            .domain
            .ranges
            .iter()
            .enumerate()
            .filter(|(index, _)| self.shape.variables[*index].integer);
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
    pub fn renew_list(&mut self, node: &mut Node<M>) -> Result<(), Stopped> {
        let outgrown = node.listing.take_if(|listing| node.bound >= listing.list.ceiling);
        let Some(Listing { source, .. }) = outgrown else { return Ok(()) };
        // Other workers share the source, and will soon want the longer list as well. So they wait,
        // and this one has all threads.
        let mut turn = self.turn();
        let Some(cutoff) = self.cutoff() else { return Ok(()) };
        let listed = self.list_from(node, source, cutoff, 0, self.limits.threads);
        turn.stop_clock_until(self.budget.work());
        listed
    }

    fn list_from(
        &mut self,
        node: &mut Node<M>,
        source: Arc<Source<M>>,
        cutoff: i64,
        first_size: usize,
        threads: usize,
    ) -> Result<(), Stopped> {
        let target = node.bound.cost().map_or(cutoff, |bound| cutoff.min(bound + self.shape.grid));
        let allowance =
            Allowance { first_size, has_room: self.elsewhere.has_room(self.listed_bytes), threads };
        let before = source.longest();
        if let Some(list) =
            source.list_reaching(self.model, target, cutoff, allowance, self.budget)?
        {
            if before.is_none_or(|before| !Arc::ptr_eq(&before, &list)) {
                self.listed_bytes += list.storage().iter().map(|part| part.1).sum::<usize>();
            }
            self.counts.enumerated_columns = self.counts.enumerated_columns.max(list.len() as u64);
            node.listing = Some(Listing { list, source });
        }
        Ok(())
    }
}
