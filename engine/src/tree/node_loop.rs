//! The work on one node: column generation, cuts, reductions, heuristics and a branch.

use std::sync::Arc;

use super::node::Node;
use super::worker::{NodeExit, Worker};
use crate::bounds::{DualProof, Fixings};
use crate::branching::Decision;
use crate::colgen::{ColumnSource, PricingRound, PricingState, Scope};
use crate::cuts::Separation;
use crate::lp::Status;
use crate::model::{Candidate, Effort, MasterProblem, Point, Smoothing};
use crate::outcome::Termination;

impl<M: MasterProblem> Worker<'_, '_, M> {
    /// Bounds a node and chooses its branch. Every step that raises the bound or finds a solution
    /// returns early, with a [`NodeExit`], once that closes the node or a limit is reached.
    pub fn process(&mut self, node: &mut Node<M>) -> Result<Decision<M>, NodeExit> {
        self.enter(node)?;
        let is_root = node.depth == 0;
        if is_root {
            self.run_root_heuristic(node)?;
            self.generate_columns(node, Effort::Exact)?;
            self.run_heuristics(node)?;
        } else {
            self.generate_columns(node, Effort::Heuristic)?;
        }
        let mut was_enumerated = node.enumeration.is_some();
        loop {
            self.separate_cuts(node)?;
            let proof = self.generate_columns(node, Effort::Exact)?.ok_or(NodeExit::Stalled)?;
            let point = self.relaxation.master.point();
            let candidates = self.relaxation.candidates(&point)?;
            if candidates.is_empty() {
                self.accept_integer_point(node, &point)?;
                continue;
            }
            self.fix_and_enumerate(node, &proof)?;
            self.run_heuristics(node)?;
            // Once the columns are enumerated, pricing is cheap enough for further rounds of cuts.
            if !is_root || was_enumerated || node.enumeration.is_none() {
                return self.branch(node, candidates, point.objective);
            }
            was_enumerated = true;
        }
    }

    /// Makes the restricted master that of the node.
    fn enter(&mut self, node: &mut Node<M>) -> Result<(), NodeExit> {
        self.check_node_limit()?;
        if !node.bound.reaches(self.cutoff()) {
            self.renew_list(node)?;
        }
        self.check_termination(node)?;
        self.relaxation.counts.nodes += 1;
        self.relaxation.enter(node.start.take().as_deref(), &node.domain);
        if (1..self.first_new_node).contains(&node.id) {
            self.restore_cuts(node);
        }
        Ok(())
    }

    /// Solves the node's LP by column generation, raising its bound on the way. With exact effort,
    /// returns the proof from the final duals.
    pub fn generate_columns(
        &mut self,
        node: &mut Node<M>,
        effort: Effort,
    ) -> Result<Option<Arc<DualProof<M>>>, NodeExit> {
        let is_first = node.depth == 0 && !std::mem::replace(&mut self.has_solved_lp, true);
        let mut state = match self.tuning.smoothing {
            Smoothing::FirstLp if is_first => PricingState::smoothing_towards(
                self.relaxation.master.duals_of(&node.proof),
                node.bound.to_f64(),
            ),
            smoothing => PricingState::new(smoothing),
        };
        loop {
            if self.relaxation.solve_lp(None)? != Status::Optimal {
                return Err(NodeExit::Stalled);
            }
            node.estimate = self.relaxation.master.objective();
            let (node_cutoff, is_infeasible) =
                (self.node_cutoff(node), self.relaxation.master.uses_artificials());
            // An LP value that would close the node is worth an exact round.
            let is_decisive = is_infeasible || self.would_reach(node.estimate, node_cutoff);
            let effort = if is_decisive { Effort::Exact } else { effort };
            let source = match &node.enumeration {
                Some(enumeration) => ColumnSource::Enumerated(&enumeration.list, self.cutoff()),
                None => ColumnSource::Pricer,
            };
            let scope =
                Scope { domain: &node.domain, fixings: &Fixings::none(), source, node_cutoff };
            let PricingRound { added, proof } =
                self.relaxation.price(&scope, effort, &mut state)?;
            match &proof {
                Some(proof) => self.raise_bound(node, proof)?,
                None => self.check_termination(node)?,
            }
            if added {
                continue;
            }
            if !is_infeasible {
                return Ok(proof);
            }
            // With an incumbent, the ordinary bound closes the node as the penalty grows.
            if self.cutoff().is_none()
                && let Some(farkas) = self.relaxation.try_farkas(&node.domain)?
            {
                self.raise_bound(node, &farkas)?;
            }
            if !self.relaxation.master.raise_penalty() {
                return Err(NodeExit::Stalled);
            }
            state = PricingState::new(self.tuning.smoothing);
        }
    }

    /// Adds cuts to the solved LP and solves it again, for as long as that narrows the gap.
    fn separate_cuts(&mut self, node: &mut Node<M>) -> Result<(), NodeExit> {
        let at_root = node.depth == 0;
        let (least_share, patience) =
            if at_root { self.tuning.root_cuts } else { self.tuning.node_cuts };
        let mut weak_rounds = 0;
        for round in 0.. {
            let (point, pool) =
                (self.relaxation.master.point(), (round == 0).then_some(&self.cuts));
            let cuts =
                self.relaxation.separate(&point, at_root, Separation::Strengthening(pool))?;
            if cuts.is_empty() {
                break;
            }
            self.relaxation.master.drop_idle_cuts(self.tuning.idle_rounds);
            self.add_cuts(cuts);
            self.generate_columns(node, Effort::Heuristic)?;
            let rows = self.relaxation.master.row_count();
            log::trace!("cut round {round}: LP {:.1}, {rows} rows", node.estimate);
            // The incumbent may be far from optimal, so a gap counts as at most 1 % of the bound.
            let cap = 0.01 * point.objective.abs() + self.program.grid as f64;
            let gap = self
                .node_cutoff(node)
                .map_or(cap, |cutoff| cap.min(cutoff as f64 - point.objective));
            weak_rounds += u32::from(node.estimate - point.objective <= least_share * gap.max(0.0));
            if weak_rounds >= patience {
                break;
            }
        }
        Ok(())
    }

    /// Adds those of the cuts that the LP lacks, and returns how many that is.
    pub fn add_cuts(&mut self, cuts: Vec<M::Constraint>) -> usize {
        let fresh = self.relaxation.add_cuts(&mut self.cuts, cuts);
        self.updates.iter_mut().for_each(|updates| updates.cuts.extend_from_slice(&fresh));
        fresh.len()
    }

    /// Takes the solution of an integer point, which closes the node unless the point violates
    /// lazy cuts.
    fn accept_integer_point(
        &mut self,
        node: &mut Node<M>,
        point: &Point<M>,
    ) -> Result<(), NodeExit> {
        self.decode(point);
        self.check_termination(node)?;
        let lazy = self.relaxation.separate(point, node.depth == 0, Separation::Lazy)?;
        if self.add_cuts(lazy) == 0 {
            return Err(NodeExit::Stalled);
        }
        self.generate_columns(node, Effort::Heuristic).map(drop)
    }

    fn branch(
        &mut self,
        node: &Node<M>,
        candidates: Vec<Candidate<M>>,
        objective: f64,
    ) -> Result<Decision<M>, NodeExit> {
        log::debug!(
            "node {} at depth {}: LP {objective:.1}, {} rows, {} columns, {:?} listed, cutoff {:?}",
            node.id,
            node.depth,
            self.relaxation.master.row_count(),
            self.relaxation.master.column_count(),
            node.enumeration.as_ref().map(|enumeration| enumeration.list.len()),
            self.node_cutoff(node),
        );
        self.check_node_limit()?;
        let (place, cutoff) = ((&node.domain, node.depth), self.cutoff());
        let (decision, trials) = self.relaxation.choose_branch(
            place,
            candidates,
            &self.pseudo_costs,
            objective,
            cutoff,
        )?;
        trials.iter().for_each(|trial| self.pseudo_costs.observe(trial));
        if let Some(updates) = &mut self.updates {
            updates.trials.extend(trials);
        }
        Ok(decision)
    }

    /// Adopts a proof if it gives a better bound.
    pub fn raise_bound(
        &mut self,
        node: &mut Node<M>,
        proof: &Arc<DualProof<M>>,
    ) -> Result<(), NodeExit> {
        if let Some(lagrangian) = proof.lagrangian(self.program, &node.domain) {
            // Dearer solutions than a list is complete for may use columns that it lacks.
            let within = node.enumeration.iter().filter(|_| proof.within.is_some());
            let bound =
                within.map(|own| own.list.complete_below).fold(lagrangian.bound(), Ord::min);
            if bound > node.bound {
                (node.bound, node.proof) = (bound, Arc::clone(proof));
            }
        }
        self.check_termination(node)
    }

    fn check_node_limit(&self) -> Result<(), NodeExit> {
        let nodes = self.relaxation.counts.nodes + self.rest.nodes;
        let is_reached = self.limits.nodes.is_some_and(|limit| nodes >= limit);
        if is_reached { Err(NodeExit::Stop(Termination::NodeLimit)) } else { Ok(()) }
    }
}
