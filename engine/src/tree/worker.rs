//! One worker's search: its state, and its view of the bounds.

use std::sync::Arc;

use pickproof_budget::{Budget, Stopped};

use super::io::Checkpoints;
use super::node::Node;
use super::shared::{Incumbent, RestOfTree, Shared, SharedUpdates};
use crate::bounds::Bound;
use crate::branching::PseudoCosts;
use crate::colgen::{Relaxation, Setup};
use crate::cuts::CutPool;
use crate::model::{Failure, MasterProblem, PluginError, Plugins, Program, Tuning};
use crate::outcome::{Limits, SearchBounds, Termination};
use crate::threads::{DeterministicLock, Turn};

/// The work after which a worker with a long node takes a turn all the same.
const LONGEST_SILENCE: u64 = 200_000_000;

/// Why the work on a node ends before it is split.
pub enum NodeExit {
    /// Its bound reaches the incumbent.
    Closed,
    /// Its bound reaches the cost below which its list of columns is complete.
    Outgrown,
    /// It can be neither closed nor split.
    Stalled,
    /// The whole search ends.
    Stop(Termination),
    /// A plug-in has failed, which also ends the whole search.
    Failed(Failure),
}

impl From<Stopped> for NodeExit {
    fn from(_: Stopped) -> Self {
        Self::Stop(Termination::Budget)
    }
}

impl From<PluginError> for NodeExit {
    fn from(error: PluginError) -> Self {
        match error {
            PluginError::Stopped => Stopped.into(),
            PluginError::Failed(cause) => Self::Failed(cause),
        }
    }
}

/// The work that each heuristic has had. Each runs again when its share of the whole has fallen.
#[derive(Clone, Copy, Default)]
pub struct HeuristicWork {
    pub rounding: u64,
    pub diving: u64,
    pub restricted: u64,
    pub polishing: u64,
    /// On enumerations that gave no list.
    pub failed_enumeration: u64,
    /// The work of the whole search when the incumbent last changed.
    pub last_success: u64,
}

/// What is the same for all workers.
pub struct WorkerSetup<'a, 'p, M: MasterProblem> {
    pub lock: &'a DeterministicLock<Shared<'p, M>>,
    pub limits: Limits,
    pub relaxation: Setup<'a>,
}

/// Through this the first worker tells the caller of progress.
pub struct Reporter<'p, M: MasterProblem> {
    pub report: &'p mut dyn FnMut(SearchBounds),
    pub checkpoints: Option<Checkpoints<'p, M>>,
    /// The last report. A look out of turn can be ahead of the worker's own view.
    pub shown: Option<SearchBounds>,
}

/// A thread that works on one node at a time.
pub struct Worker<'a, 'p, M: MasterProblem> {
    pub setup: &'a WorkerSetup<'a, 'p, M>,
    /// Its place at the lock.
    pub index: usize,
    pub reporter: Option<Reporter<'p, M>>,
    pub budget: &'a Budget<'a>,
    pub limits: Limits,
    pub program: &'a Program,
    pub tuning: Tuning,
    pub relaxation: Relaxation<'a, 'p, M>,
    pub cuts: CutPool<M>,
    pub pseudo_costs: PseudoCosts<M>,
    pub heuristic_work: HeuristicWork,
    /// Whether the first LP of the root is behind.
    pub has_solved_lp: bool,
    /// The nodes before this one, but for the root, come from an earlier search.
    pub first_new_node: u64,
    pub incumbent: Option<Incumbent<M>>,
    /// The rest of the tree, as it was at the last turn.
    pub rest: RestOfTree,
    /// Of the lists made since then.
    pub listed_bytes: usize,
    /// What was learnt since then, if there are other workers to tell.
    pub updates: Option<SharedUpdates<M>>,
    /// The work at which the next turn is due.
    next_turn: u64,
}

pub fn upper_bound<S>(incumbent: Option<&(i64, S)>, limits: Limits) -> Option<i64> {
    incumbent.map(|(cost, _)| *cost).into_iter().chain(limits.known).min()
}

/// The bound that closes a node: the incumbent's cost less the problem's tolerance, or the limit.
pub fn cutoff_for(program: &Program, limits: Limits, upper: Option<i64>) -> Option<i64> {
    let own = upper.map(|cost| cost - (program.tolerance * cost.abs() as f64) as i64);
    own.into_iter().chain(limits.cutoff).min()
}

impl<'a, 'p, M: MasterProblem> Worker<'a, 'p, M> {
    /// A worker who knows nothing yet.
    pub fn new(
        setup: &'a WorkerSetup<'a, 'p, M>,
        problem: &'a mut M,
        plugins: &'a mut Plugins<'p, M>,
        budget: &'a Budget<'a>,
    ) -> Self {
        Self {
            setup,
            index: 0,
            reporter: None,
            budget,
            limits: setup.limits,
            program: &setup.relaxation.program,
            tuning: setup.relaxation.tuning,
            relaxation: Relaxation::new(&setup.relaxation, problem, plugins, budget),
            cuts: CutPool::new(),
            pseudo_costs: PseudoCosts::new(),
            heuristic_work: HeuristicWork::default(),
            has_solved_lp: false,
            first_new_node: 1,
            incumbent: None,
            rest: RestOfTree::default(),
            listed_bytes: 0,
            updates: None,
            next_turn: 0,
        }
    }

    /// From now on, keeps what it learns for the other workers.
    pub fn start_sharing(&mut self) {
        (self.updates, self.relaxation.unshared) =
            (Some(SharedUpdates::default()), Some(Vec::new()));
    }

    /// Waits for this worker's turn at the shared state, and trades what has been learnt. So the
    /// steps written in a turn never rest on a solution that the others lack.
    pub fn turn(&mut self) -> Turn<'a, Shared<'p, M>> {
        let mut turn = self.setup.lock.take(self.index, self.budget.work());
        self.next_turn = self.budget.work() + LONGEST_SILENCE;
        let cost = |best: &Option<Incumbent<M>>| best.as_ref().map_or(i64::MAX, |best| best.0);
        if cost(&self.incumbent) < cost(&turn.incumbent) {
            turn.incumbent.clone_from(&self.incumbent);
        } else if let Some((_, solution)) =
            turn.incumbent.as_ref().filter(|best| best.0 < cost(&self.incumbent))
        {
            self.keep(solution.clone());
        }
        turn.note_lists(std::mem::take(&mut self.listed_bytes));
        if let Some(own) = &mut self.updates {
            own.columns = self.relaxation.unshared.replace(Vec::new()).unwrap_or_default();
            for updates in turn.trade(self.index, std::mem::take(own)) {
                for column in &updates.columns {
                    self.relaxation.columns.insert(Arc::clone(column));
                }
                updates.cuts.iter().for_each(|cut| self.cuts.adopt(cut));
                updates.trials.iter().for_each(|trial| self.pseudo_costs.observe(trial));
            }
        }
        self.rest = turn.seen_from(self.index);
        turn
    }

    /// Closes a node if its bound allows, and queues it otherwise.
    pub fn enqueue(&mut self, node: Node<M>) {
        let mut turn = self.turn();
        match node.bound.reaches(self.cutoff()) {
            true => turn.recorder.leaf(node.id, &node.proof, false),
            false => turn.queue.push(node),
        }
    }

    /// The bound that closes a node.
    pub fn cutoff(&self) -> Option<i64> {
        cutoff_for(self.program, self.limits, upper_bound(self.incumbent.as_ref(), self.limits))
    }

    /// The bound at which the work on a node ends: the cutoff, or the cost below which its list of columns is complete.
    pub fn node_cutoff(&self, node: &Node<M>) -> Option<i64> {
        let cutoff = self.cutoff()?;
        Some(
            node.enumeration
                .as_ref()
                .map_or(cutoff, |enumeration| enumeration.list.node_cutoff(cutoff)),
        )
    }

    /// Whether an LP value, if it were proven, would round up to a cutoff.
    pub fn would_reach(&self, objective: f64, cutoff: Option<i64>) -> bool {
        let margin = (1.0 - self.tuning.resolution) * self.program.grid as f64;
        cutoff.is_some_and(|cutoff| objective > cutoff as f64 - margin)
    }

    /// Keeps a solution if it is the best so far.
    pub fn submit(&mut self, solution: Option<M::Solution>) {
        let Some(solution) = solution else { return };
        let cost = self.relaxation.problem.cost(&solution);
        if self.incumbent.as_ref().is_none_or(|best| cost < best.0) {
            log::debug!("new incumbent {cost}");
            self.keep(solution);
            self.next_turn = 0;
        }
    }

    fn keep(&mut self, solution: M::Solution) {
        if let Some(heuristic) = &mut self.relaxation.plugins.heuristic {
            heuristic.observe(self.relaxation.problem, &solution);
        }
        self.relaxation.remember(self.relaxation.problem.columns(&solution));
        self.incumbent = Some((self.relaxation.problem.cost(&solution), solution));
        self.heuristic_work.last_success = self.budget.work();
    }

    pub fn incumbent_columns(&self) -> Vec<M::Column> {
        self.incumbent.iter().flat_map(|best| self.relaxation.problem.columns(&best.1)).collect()
    }

    /// The global bounds, given that of the node in hand.
    pub fn bounds(&self, current: Option<Bound>) -> SearchBounds {
        self.bounds_with(self.rest, self.incumbent.as_ref(), current)
    }

    fn bounds_with(
        &self,
        rest: RestOfTree,
        best: Option<&Incumbent<M>>,
        current: Option<Bound>,
    ) -> SearchBounds {
        let upper = upper_bound(best, self.limits);
        let least = current.into_iter().chain(rest.least).min();
        let cutoff = cutoff_for(self.program, self.limits, upper);
        SearchBounds {
            lower: least.and_then(Bound::cost).into_iter().chain(cutoff).min(),
            upper,
            nodes: self.relaxation.counts.nodes + rest.nodes,
            open_nodes: rest.open + usize::from(current.is_some()),
        }
    }

    /// Tells the caller how things stand, and stores a checkpoint if one is due. This looks at the
    /// shared state out of turn, so no decision may depend on it.
    pub fn show(&mut self, node: Option<&Node<M>>) {
        let Some(reporter) = &self.reporter else { return };
        let due = reporter.checkpoints.as_ref().filter(|own| (own.is_due)());
        let current = node.map(|node| node.bound);
        let bounds = match (due, node) {
            (None, Some(_)) => self.bounds(current),
            _ => self.setup.lock.peek(|shared| {
                let best = self.incumbent.iter().chain(&shared.incumbent).min_by_key(|best| best.0);
                let bounds = self.bounds_with(shared.seen_from(self.index), best, current);
                // Within the tolerance, the final proof may claim less, and must not lose to this one.
                let lower = bounds
                    .lower
                    .and_then(|lower| cutoff_for(self.program, Limits::default(), Some(lower)));
                let leaves = || shared.open_leaves(self.index, node);
                due.inspect(|own| {
                    (own.store)(
                        self.relaxation.problem,
                        SearchBounds { lower, ..bounds },
                        best,
                        &leaves(),
                    )
                });
                bounds
            }),
        };
        if let Some(Reporter { report, shown, .. }) = &mut self.reporter {
            let best = shown.map_or(bounds, |earlier| bounds.at_least(earlier));
            report(*shown.insert(best));
        }
    }

    /// Reports progress, and ends the work on a node whose bound, or the gap, allows it.
    pub fn check_termination(&mut self, node: &Node<M>) -> Result<(), NodeExit> {
        if self.updates.is_some() && self.budget.work() >= self.next_turn {
            let mut turn = self.turn();
            turn.hold(self.index, Some(node));
            turn.stop.map_or(Ok(()), |end| Err(NodeExit::Stop(end)))?;
        }
        self.show(Some(node));
        let bounds = self.bounds(Some(node.bound));
        if node.bound.reaches(self.cutoff()) {
            return Err(NodeExit::Closed);
        }
        let is_good_enough =
            bounds.lower.and(bounds.upper).is_some() && bounds.upper <= self.limits.good_enough;
        if bounds.is_within(self.limits.gap) || is_good_enough {
            return Err(NodeExit::Stop(Termination::Gap));
        }
        if node.has_outgrown_its_list() {
            return Err(NodeExit::Outgrown);
        }
        Ok(self.budget.spend(0)?)
    }
}
