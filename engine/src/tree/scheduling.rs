//! The order of the nodes, and the workers who take them.

use std::panic::resume_unwind;
use std::sync::Arc;
use std::thread::{Scope, ScopedJoinHandle};

use pickproof_budget::new_thread;

use super::io::ResumedProof;
use super::node::Node;
use super::shared::Shared;
use super::worker::{NodeExit, Worker};
use crate::branching::Decision;
use crate::model::MasterProblem;
use crate::outcome::Counts;
use crate::threads::{NodeThreads, fork};

/// The search dives into a child whose estimate is within this share of the gap.
const DIVING_SHARE: f64 = 0.15;

/// A node, and what became of it.
type Done<M> = (Node<M>, Result<Decision<M>, NodeExit>);

impl<M: MasterProblem> Worker<'_, '_, M> {
    /// Works alone, with all threads inside the node, until there are nodes for others.
    pub fn run_first_worker(mut self, root: Node<M>, resumed: Option<ResumedProof>) -> Counts {
        let known = self.relaxation.remember(self.incumbent_columns());
        self.relaxation.add_columns(known);
        self.relaxation.threads = NodeThreads::new(self.limits.threads);
        match resumed {
            Some(resumed) => self.replay(root, resumed),
            None => self.turn().queue.push(root),
        }
        let mut next = self.pick(None);
        while let Some(node) = next.take_if(|_| self.limits.threads == 1 || self.rest.open == 0) {
            next = self.step(node);
        }
        if next.is_none() {
            return self.relaxation.counted();
        }
        self.relaxation.threads = NodeThreads::new(1);
        self.start_sharing();
        std::thread::scope(|scope| {
            let _guard = self.setup.lock.panic_guard();
            let workers = 1..self.limits.threads;
            let others = Vec::from_iter(workers.filter_map(|own| self.spawn_worker(scope, own)));
            let mut turn = self.turn();
            let waiting = turn.queue.len();
            turn.call(waiting);
            drop(turn);
            let own = self.worker_loop(next);
            let joined = others.into_iter().map(ScopedJoinHandle::join);
            joined
                .map(|counts| counts.unwrap_or_else(|panic| resume_unwind(panic)))
                .fold(own, Counts::followed_by)
        })
    }

    /// Starts a worker who knows what this one does, unless the system refuses a thread.
    fn spawn_worker<'s>(
        &mut self,
        scope: &'s Scope<'s, '_>,
        worker: usize,
    ) -> Option<ScopedJoinHandle<'s, Counts>>
    where
        Self: 's,
    {
        let setup = self.setup;
        let (mut problem, mut plugins) =
            fork(self.relaxation.problem, self.relaxation.plugins, worker);
        let budget = self.budget.fork().shown_on(setup.lock.work_counter(worker));
        let pools = (self.relaxation.columns.clone(), self.cuts.clone(), self.pseudo_costs.clone());
        let past = (self.heuristic_work, self.first_new_node, self.incumbent.clone());
        let work = move || {
            let _guard = setup.lock.panic_guard();
            let mut other = Worker::new(setup, &mut problem, &mut plugins, &budget);
            (other.relaxation.columns, other.cuts, other.pseudo_costs) = pools;
            (other.heuristic_work, other.first_new_node, other.incumbent) = past;
            other.index = worker;
            other.start_sharing();
            other.worker_loop(None)
        };
        let thread = new_thread().spawn_scoped(scope, work);
        let thread = thread
            .inspect_err(|cause| log::warn!("a thread could not be started: {cause}"))
            .ok()?;
        let mut turn = self.turn();
        turn.admit(worker);
        turn.open_inbox(worker);
        Some(thread)
    }

    /// Works on a node, and on those that follow, until all workers are at rest.
    fn worker_loop(&mut self, mut next: Option<Node<M>>) -> Counts {
        loop {
            next = match next {
                Some(node) => self.step(node),
                None if self.setup.lock.await_call(self.index, || self.show(None)) => {
                    self.pick(None)
                }
                None => return self.relaxation.counted(),
            };
        }
    }

    /// Works on a node. Returns the next one, or else goes to rest.
    fn step(&mut self, mut node: Node<M>) -> Option<Node<M>> {
        let mut result = self.process(&mut node);
        if let Err(NodeExit::Stalled) = result {
            // A warm start can leave an LP solver with a wrong basis, which it then calls optimal.
            self.relaxation.master.start_afresh(self.relaxation.problem);
            result = self.process(&mut node);
        }
        if matches!(result, Err(NodeExit::Stalled)) && self.program.blocks.is_empty() {
            result = self.branch_without_lp(&mut node);
        }
        if node.id == 0 {
            self.relaxation.counts.root_bound = self.bounds(Some(node.bound)).lower;
        }
        if matches!(result, Ok(_) | Err(NodeExit::Outgrown)) {
            node.start = Some(Arc::new(self.relaxation.master.snapshot()));
        }
        self.pick(Some((node, result)))
    }

    /// In one turn, hands in what became of a node, and takes the next one or goes to rest.
    fn pick(&mut self, done: Option<Done<M>>) -> Option<Node<M>> {
        let (mut turn, mut next) = (self.turn(), None);
        match done {
            Some((node, Ok(decision))) => next = self.split(&mut turn, node, decision),
            Some((node, Err(NodeExit::Closed))) => turn.recorder.leaf(node.id, &node.proof, false),
            Some((node, Err(NodeExit::Outgrown))) => turn.queue.push(node),
            Some((node, Err(NodeExit::Stalled))) => turn.abandon(&node),
            Some((node, Err(NodeExit::Stop(end)))) => {
                turn.queue.push(node);
                turn.stop.get_or_insert(end);
            }
            Some((node, Err(NodeExit::Failed(cause)))) => {
                turn.queue.push(node);
                turn.fail(cause);
            }
            None => {}
        }
        while let Some(beaten) = turn.queue.pop_beaten(self.cutoff()) {
            turn.recorder.leaf(beaten.id, &beaten.proof, false);
        }
        if turn.stop.is_some() || turn.is_over() {
            next.take().into_iter().for_each(|child| turn.queue.push(child));
        } else {
            next = next.or_else(|| turn.queue.pop());
            let waiting = turn.queue.len();
            turn.call(waiting);
        }
        turn.hold(self.index, next.as_ref());
        turn.count_nodes(self.index, self.relaxation.counts.nodes + u64::from(next.is_some()));
        self.rest = turn.seen_from(self.index);
        if next.is_none() {
            turn.rest();
        }
        next
    }

    /// Queues two children, but returns the better one if it is worth diving into: that reuses
    /// the LP and finds solutions early.
    fn split(
        &self,
        shared: &mut Shared<M>,
        node: Node<M>,
        Decision { branch, estimates }: Decision<M>,
    ) -> Option<Node<M>> {
        let ids = [shared.next_node, shared.next_node + 1];
        shared.next_node += 2;
        shared.recorder.branch(node.id, &branch, ids);
        let mut children = [0, 1].map(|side| node.child(ids[side], &branch, side, estimates[side]));
        children.sort_by(|a, b| a.estimate.total_cmp(&b.estimate));
        let [better, worse] = children;
        shared.queue.push(Node { start: node.start.clone(), ..worse });
        let lower = shared.queue.least_bound().into_iter().fold(better.bound, Ord::min).to_f64();
        let is_near = |cutoff| better.estimate - lower <= DIVING_SHARE * (cutoff as f64 - lower);
        if self.node_cutoff(&better).is_none_or(is_near) {
            return Some(better);
        }
        shared.queue.push(Node { start: node.start, ..better });
        None
    }
}
