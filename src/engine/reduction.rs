//! What a node's reduced costs rule out: values of variables, and columns.

use std::cell::Cell;
use std::rc::Rc;

use pickproof_pricing::Stopped;

use super::bound::{ColumnSet, Lagrangian, Proof};
use super::enumeration::Source;
use super::model::{Model, Range};
use super::search::{Exit, Search};
use super::tree::{Listing, Node};

const WORK_PER_LISTED_COLUMN: u64 = 3000;
/// The share of the work for enumerations that give no list.
const FAILED_LISTING_SHARE: f64 = 0.1;

impl<M: Model> Search<'_, M> {
    /// Shrinks a node by a proof from its solved LP, whose solution stays feasible.
    pub fn reduce(&mut self, node: &mut Node<M>, proof: &Rc<Proof<M>>) -> Result<(), Exit> {
        let (Some(cutoff), Some(lagrangian)) =
            (self.cutoff(), proof.lagrangian(&self.shape, &node.domain))
        else {
            return Ok(());
        };
        if self.horizon(node) == Some(cutoff) {
            self.fix_variables(node, proof, &lagrangian, cutoff);
        }
        if !self.tactics.keeps_columns || !self.memory.has_room() {
            return Ok(());
        }
        let set = ColumnSet { node: node.id, proof: Rc::clone(proof), number: Cell::new(None) };
        if let Some(Listing { list, .. }) = &mut node.listing {
            self.budget.spend(20 * list.len())?;
            // A list that shrinks by less than half is not worth its memory, or the checker's time.
            let most = list.len() / 2;
            if let Some(narrowed) =
                list.narrowed(self.model, &node.domain, set, &lagrangian, cutoff, most)
            {
                *list = Rc::new(narrowed);
            }
        } else if (self.heuristic_work.failed_listing as f64)
            < FAILED_LISTING_SHARE * self.budget.work() as f64
            && let Some(source) = Source::new(&self.shape, &node.domain, set, &self.memory)
        {
            // The list may cost about as much as the search so far.
            let most = if node.depth == 0 { 500_000 } else { 100_000 };
            let size = (self.budget.work() / WORK_PER_LISTED_COLUMN).clamp(20_000, most) as usize;
            let start = self.budget.work();
            self.list_from(node, Rc::new(source), cutoff, size)?;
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
            self.recorder.fix(node.id, proof, &changes);
            changes.into_iter().for_each(|(index, range)| node.domain.ranges[index] = range);
        }
    }

    /// Gives a node that has outgrown its list a longer one, or else sends it back to the pricer.
    pub fn renew_list(&mut self, node: &mut Node<M>) -> Result<(), Stopped> {
        let outgrown = node.listing.take_if(|listing| node.bound >= listing.list.ceiling);
        match outgrown.zip(self.cutoff()) {
            Some((listing, cutoff)) => self.list_from(node, listing.source, cutoff, 0),
            None => Ok(()),
        }
    }

    fn list_from(
        &mut self,
        node: &mut Node<M>,
        source: Rc<Source<M>>,
        cutoff: i64,
        first_size: usize,
    ) -> Result<(), Stopped> {
        let target = node.bound.cost().map_or(cutoff, |bound| cutoff.min(bound + self.shape.grid));
        if let Some(list) =
            source.list_reaching(self.model, target, cutoff, first_size, self.budget)?
        {
            self.counts.enumerated_columns = self.counts.enumerated_columns.max(list.len() as u64);
            node.listing = Some(Listing { list, source });
        }
        Ok(())
    }
}
