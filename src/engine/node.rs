//! The work on one node.

use std::sync::Arc;

use super::bound::Proof;
use super::branching::Decision;
use super::domain::Fixings;
use super::links::End;
use super::model::{Candidate, Effort, Model, Point, Split};
use super::search::{Exit, Search};
use super::tree::Node;

impl<M: Model> Search<'_, '_, M> {
    /// Bounds a node and splits it, unless something ends the work first.
    pub fn process(&mut self, node: &mut Node<M>) -> Result<Decision<M>, Exit> {
        self.enter(node)?;
        let is_root = node.depth == 0;
        if is_root {
            self.run_prelude(node)?;
        }
        self.relax(node, if is_root { Effort::Exact } else { Effort::Quick })?;
        if is_root {
            self.seek_solutions(node)?;
        }
        let mut was_listed = node.listing.is_some();
        loop {
            self.tighten(node)?;
            let proof = self.relax(node, Effort::Exact)?.ok_or(Exit::Stalled)?;
            let point = self.master.point();

            let candidates = self.candidates(&point);
            if candidates.is_empty() {
                self.settle(node, &point)?;
                continue;
            }
            self.reduce(node, &proof)?;
            self.seek_solutions(node)?;
            // With a list, pricing is cheap enough for further rounds of cuts.
            if is_root && node.listing.is_some() && !std::mem::replace(&mut was_listed, true) {
                continue;
            }
            log::debug!(
                "node {} at depth {}: LP {:.1}, {} rows, {} columns, {:?} listed, cutoff {:?}",
                node.id,
                node.depth,
                point.objective,
                self.master.row_count(),
                self.master.column_count(),
                node.listing.as_ref().map(|listing| listing.list.len()),
                self.horizon(node),
            );
            self.check_node_limit()?;
            return self.branch(node, candidates, point.objective);
        }
    }

    fn check_node_limit(&self) -> Result<(), Exit> {
        let reached = self
            .limits
            .nodes
            .is_some_and(|limit| self.counts.nodes + self.elsewhere.nodes >= limit);
        if reached { Err(Exit::Stop(End::NodeLimit)) } else { Ok(()) }
    }

    /// Makes the master that of the node.
    fn enter(&mut self, node: &mut Node<M>) -> Result<(), Exit> {
        self.check_node_limit()?;
        if !node.bound.reaches(self.cutoff()) {
            self.renew_list(node)?;
        }
        self.review(node)?;
        self.counts.nodes += 1;
        if let Some(start) = node.start.take() {
            self.master.restore(self.model, &start);
        }
        self.master.restrict(self.model, &node.domain, &Fixings::none());
        if (1..self.first_new_node).contains(&node.id) {
            self.restore_cuts(node);
        }
        Ok(())
    }

    /// Adopts a proof if it gives a better bound.
    pub fn raise(&mut self, node: &mut Node<M>, proof: &Arc<Proof<M>>) -> Result<(), Exit> {
        if let Some(lagrangian) = proof.lagrangian(self.shape, &node.domain) {
            // Solutions from the ceiling upwards may use columns that are not listed.
            let ceiling = node.listing.as_ref().filter(|_| proof.within.is_some());
            let bound = ceiling
                .map_or(lagrangian.bound(), |listing| listing.list.ceiling.min(lagrangian.bound()));
            if bound > node.bound {
                (node.bound, node.proof) = (bound, Arc::clone(proof));
            }
        }
        self.review(node)
    }

    /// The model's branching candidates, or else the fractional integer variables.
    pub fn candidates(&self, point: &Point<M>) -> Vec<Candidate<M>> {
        let mut candidates = self.model.candidates(point);
        if candidates.is_empty() {
            let integers =
                (0..point.variables.len()).filter(|&index| self.shape.variables[index].integer);
            let fractional =
                |index| Candidate::fractional(Split::Variable(index), point.variables[index]);
            candidates.extend(integers.filter_map(fractional));
            candidates.sort_by(|a, b| b.fractionality().total_cmp(&a.fractionality()));
        }
        candidates
    }

    /// At an integer point: takes the solution that it gives, which closes the node unless the
    /// point violates lazy cuts.
    fn settle(&mut self, node: &mut Node<M>, point: &Point<M>) -> Result<(), Exit> {
        if let Some(solution) = self.model.round(point, 0, self.budget) {
            self.offer(solution);
        }
        self.review(node)?;
        let lazy = self.model.separate_lazy(point, self.budget)?;

        if self.add_cuts(lazy) == 0 {
            return Err(Exit::Stalled);
        }
        self.relax(node, Effort::Quick).map(drop)
    }
}
