//! The tree search: its start, the order of its nodes, and the workers who take them.

use std::panic::resume_unwind;
use std::sync::Arc;
use std::thread::{Scope, ScopedJoinHandle};

use pickproof_budget::{Budget, new_thread};

use super::io::{ResumedProof, SearchIo};
use super::node::Node;
use super::shared::Shared;
use super::worker::{NodeExit, Reporter, Worker, WorkerSetup, cutoff_for, upper_bound};
use crate::bounds::{Bound, Domain, DualProof, Recorder, scale_for};
use crate::branching::Decision;
use crate::colgen::{Relaxation, Setup};
use crate::lp::Backends;
use crate::model::{Failure, MasterProblem, PluginError, Plugins, Program};
use crate::outcome::{Counts, Limits, Outcome, SearchBounds, Termination};
use crate::threads::{DeterministicLock, NodeThreads, fork};
use crate::timers::{Phase, Timers};

/// The search dives into a child whose estimate is within this share of the gap.
const DIVING_SHARE: f64 = 0.15;

/// A node, and what became of it.
type Done<M> = (Node<M>, Result<Decision<M>, NodeExit>);

/// Solves a problem. The LP is made only if the initial duals and the first solution leave a gap.
pub fn solve<M: MasterProblem>(
    problem: &mut M,
    plugins: Plugins<M>,
    backends: &Backends,
    limits: Limits,
    budget: &Budget,
    SearchIo { proof, report, checkpoints, resumed }: SearchIo<M>,
) -> Outcome<M::Solution> {
    let (program, mut plugins, timers) = (Arc::new(problem.program()), plugins, Timers::default());
    let timer = timers.start(Phase::Heuristics);
    let (scale, root) = match root(problem, &program, plugins.tuning.resolution) {
        Ok(root) => root,
        Err(cause) => {
            let recorded = Err(std::io::Error::other("the search ended before its first bound"));
            return Outcome {
                recorded,
                failure: Some(cause),
                ..Outcome::without_search(Termination::Failed, i64::MIN)
            };
        }
    };
    let proof = proof.map(|output| output as _);
    let mut shared = Shared::new(Recorder::new(proof, program.rows.len()), limits.threads);
    let heuristic = plugins.heuristic.as_mut().filter(|_| !root.bound.reaches(None));
    match heuristic.map_or(Ok(None), |heuristic| heuristic.start(problem, budget)) {
        Ok(first) => shared.incumbent = first.map(|solution| (problem.cost(&solution), solution)),
        Err(PluginError::Stopped) => {}
        Err(PluginError::Failed(cause)) => shared.fail(cause),
    }
    drop(timer);

    let (tuning, certified) = (plugins.tuning, plugins.certified);
    let cutoff = cutoff_for(&program, limits, upper_bound(shared.incumbent.as_ref(), limits));
    let mut counts =
        Counts { nodes: 1, root_bound: cutoff, phases: timers.times(), ..Counts::default() };
    if root.bound.reaches(cutoff) {
        shared.recorder.leaf(0, &root.proof, false);
    } else {
        let incumbent = shared.incumbent.take();
        let lock = DeterministicLock::new(shared, limits.threads);
        let relaxation =
            Setup { backends: *backends, program: Arc::clone(&program), tuning, scale };
        let setup = WorkerSetup { lock: &lock, limits, relaxation };
        let budget = budget.fork().shown_on(lock.work_counter(0));
        let mut first = Worker::new(
            &setup,
            Relaxation::new(&setup.relaxation, (problem, &mut plugins), &budget),
        );
        (first.incumbent, first.relaxation.timers) = (incumbent, timers);
        first.reporter = Some(Reporter { report, checkpoints, shown: None });
        counts = first.run_first_worker(root, resumed);
        shared = lock.into_inner();
    }
    Outcome { certified, ..finish(shared, &program, limits, counts) }
}

/// The scale of the multipliers, and the root with the bound of the initial duals.
fn root<M: MasterProblem>(
    problem: &mut M,
    program: &Program,
    resolution: f64,
) -> Result<(i64, Node<M>), Failure> {
    program.validate()?;
    let (scale, domain) = (scale_for(program, resolution), Domain::whole(program));
    let proof = Arc::new(DualProof::of_initial_duals(problem.initial_duals(scale)));
    let lagrangian = proof.lagrangian(program, &domain);
    let bound = lagrangian.ok_or("the initial duals overflow, or do not suit the rows")?.bound();
    let estimate = bound.to_f64();
    Ok((
        scale,
        Node { id: 0, depth: 0, domain, bound, proof, estimate, enumeration: None, start: None },
    ))
}

/// Ends the proof with a leaf for each open node.
fn finish<M: MasterProblem>(
    mut shared: Shared<M>,
    program: &Program,
    limits: Limits,
    counts: Counts,
) -> Outcome<M::Solution> {
    let (upper, open_nodes) = (upper_bound(shared.incumbent.as_ref(), limits), shared.queue.len());
    let cutoff = cutoff_for(program, limits, upper);
    while let Some(open) = shared.queue.pop() {
        shared.abandon(&open);
    }
    let lower = shared.abandoned.and_then(Bound::cost).into_iter().chain(cutoff).min();
    let closed = shared.abandoned.is_none_or(|bound| bound.reaches(cutoff));
    Outcome {
        end: if closed {
            Termination::Finished
        } else {
            shared.stop.unwrap_or(Termination::Stalled)
        },
        bounds: SearchBounds { lower, upper, nodes: counts.nodes, open_nodes },
        solution: shared.incumbent.filter(|best| Some(best.0) == upper).map(|best| best.1),
        counts: Counts { recording: shared.recorder.spent, ..counts },
        recorded: shared.recorder.finish(),
        certified: false,
        failure: shared.failure,
    }
}

impl<M: MasterProblem> Worker<'_, '_, M> {
    /// Works alone, with all threads inside the node, until there are nodes for others.
    fn run_first_worker(mut self, root: Node<M>, resumed: Option<ResumedProof>) -> Counts {
        let known = self
            .incumbent
            .iter()
            .flat_map(|(_, solution)| self.relaxation.problem.columns(solution));
        let known = known.map(|column| self.relaxation.columns.insert(column)).collect();
        self.relaxation.master.add_columns(self.relaxation.problem, known);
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
            let others = Vec::from_iter(
                (1..self.limits.threads).filter_map(|worker| self.spawn_worker(scope, worker)),
            );
            let mut turn = self.turn();
            let waiting = turn.queue.len();
            turn.call(waiting);
            drop(turn);
            let own = self.worker_loop(next);
            let counts = others
                .into_iter()
                .map(|other| other.join().unwrap_or_else(|panic| resume_unwind(panic)));
            counts.fold(own, Counts::followed_by)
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
            let mut other = Worker::new(
                setup,
                Relaxation::new(&setup.relaxation, (&mut problem, &mut plugins), &budget),
            );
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
        let lower = shared
            .queue
            .least_bound()
            .map_or(better.bound, |least| least.min(better.bound))
            .to_f64();
        if self
            .node_cutoff(&better)
            .is_none_or(|cutoff| better.estimate - lower <= DIVING_SHARE * (cutoff as f64 - lower))
        {
            return Some(better);
        }
        shared.queue.push(Node { start: node.start, ..better });
        None
    }
}
